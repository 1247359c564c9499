// Real output of Athena++ 24.0 and PLUTO 4.3, with the errors that were computed apart from ours.
#include "tests/support/json_result.hpp"

namespace mhdbench::test {
namespace {

struct Sample {
  std::string case_name;
  std::vector<std::string> files;
  /// L1 of all conserved variables in quadrature, then of rho, mx, my, mz, energy, by and bz.
  std::array<double, 8> errors;
};

const std::vector<Sample>& known_samples() {
  static const std::vector<Sample> samples = {
      {"ryu-jones-2a-centred",
       {"athena/rj2a_64.block0.out1.00001.tab"},
       {5.6339e-2, 1.5544e-2, 1.7931e-2, 1.3293e-2, 1.4156e-2, 4.2506e-2, 1.5874e-2, 1.3235e-2}},
      {"ryu-jones-2a-centred",
       {"athena/rj2a_128.block0.out1.00001.tab", "athena/rj2a_128.block0.out2.00001.vtk",
        "athena/rj2a_128.block0.out3.00001.vtk", "athena/rj2a_128.out4.00001.athdf",
        "athena/rj2a_128_4blocks.out1.00001.athdf"},
       {3.2623e-2, 9.0482e-3, 1.0614e-2, 9.4049e-3, 8.3657e-3, 2.3605e-2, 9.8551e-3, 7.5470e-3}},
      {"ryu-jones-2a-centred",
       {"athena/rj2a_256.block0.out1.00001.tab"},
       {1.7517e-2, 4.6853e-3, 5.1813e-3, 4.8263e-3, 5.5914e-3, 1.2392e-2, 5.1709e-3, 4.8131e-3}},
      {"ryu-jones-2a",
       {"pluto/rj2a_256/data.0001.dbl", "pluto/rj2a_256/data.0001.tab",
        "pluto/rj2a_256/data.0001.vtk"},
       {1.8874e-2, 5.1762e-3, 5.8411e-3, 5.1746e-3, 5.6830e-3, 1.3476e-2, 5.5457e-3, 4.8856e-3}},
      {"circular-alfven-2d",
       {"athena/cpaw_16x32.block0.out2.00001.vtk", "athena/cpaw_16x32.out1.00001.athdf"},
       {1.4396e-2, 4.1292e-3, 3.2615e-3, 6.1576e-3, 6.4875e-3, 1.3551e-3, 6.3142e-3, 6.6405e-3}},
      {"circular-alfven-2d",
       {"athena/cpaw_32x64_4blocks.out1.00001.athdf"},
       {4.7275e-3, 6.7122e-4, 1.1871e-3, 2.0885e-3, 2.2338e-3, 7.7351e-4, 2.0575e-3, 2.2251e-3}},
      {"circular-alfven-2d-wide",
       {"athena/cpaw_32x16.block0.out2.00001.vtk", "athena/cpaw_32x16.out1.00001.athdf"},
       {1.4562e-2, 4.0389e-3, 6.4001e-3, 2.9587e-3, 6.6128e-3, 1.3173e-3, 3.3665e-3, 6.7686e-3}}};
  return samples;
}

TEST(Samples, GiveTheErrorsThatTheirOwnCodesReport) {
  const auto samples = shared_path("samples");
  if (!samples) GTEST_SKIP() << "there is no ../shared/samples with other codes' output";
  const ScratchFolder folder;
  for (const Sample& sample : known_samples()) {
    for (const std::string& file : sample.files) {
      const JsonResult result = run_for_json({"score", sample.case_name, *samples / file}, folder);
      ASSERT_EQ(result.exit_code, 0) << file << result.err;
      const nlohmann::json& more = result.json["runs"][0]["measurements"];
      const std::array<double, 8> found = {
          more["conserved_l1"], result.l1("rho"),  more["l1_mx"],   more["l1_my"],
          more["l1_mz"],        more["l1_energy"], result.l1("by"), result.l1("bz")};
      for (std::size_t i = 0; i < found.size(); ++i) {
        // The tube's figures are against a table of five digits, whose rounding is in every cell.
        const double rounding = sample.case_name.starts_with("ryu") ? 5e-5 : 0;
        EXPECT_NEAR(found[i], sample.errors[i], rounding + 1e-4 * sample.errors[i]) << file << i;
      }
    }
  }
}

}  // namespace
}  // namespace mhdbench::test
