#include "cases/read/catalogue.hpp"
#include "cases/read/text_file.hpp"
#include "tests/fuzz/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mhdbench;
  return fuzz::try_input(data, size, [](std::string_view bytes) {
    const Case problem = parse_case(decode_text(bytes, "case.json"), "case.json");
    for (const Resolution& resolution : problem.resolutions) {
      if (grid_for(problem, resolution).cell_count() < 1) std::abort();
    }
  });
}
