#include <fmt/format.h>

#include "harness/io/fit/alignment.hpp"
#include "harness/io/fit/diagnosis.hpp"

namespace mhdbench {

std::optional<Diagnosis> diagnose_branch(const FittedFile& file, const MisfitGauge& gauge,
                                         const Hypothesis& given, const FileFlags& flags) {
  // Below this share of the misfit, one branch is the nearer; the rest is the scheme's smearing.
  constexpr double nearer_share = 0.95;
  const PreparedCase& prepared = *given.prepared;
  if (!prepared.tube || prepared.tube->branches.size() < 2 || given.time == 0) return std::nullopt;
  const PreparedCase other = prepare_case(
      with_branch(prepared.setup, prepared.tube->branch == Branch::regular ? TubeBranch::compound
                                                                           : TubeBranch::regular));
  if (!other.tube) return std::nullopt;
  Hypothesis guess = given;
  guess.prepared = &other;
  // The mean over a cell with a rotation in it looks like a compound wave, so the sampling counts.
  const auto misfit = [&](const Hypothesis& branch) {
    return gauge.cell_misfit(branch, file.fields.header.sampling).value_or(gauge.misfit(branch));
  };
  const double present = misfit(given), left = misfit(guess);
  const std::string_view reference = name_of(prepared.tube->branch);
  const std::string_view rival = name_of(other.tube->branch);
  if (left < nearer_share * present) {
    return Diagnosis{
        fmt::format("the tube has two solutions, and it follows the {0} branch, not the {1} one: "
                    "that leaves {2:.2g}% of the error. If so, give --branch {0}",
                    rival, reference, 100 * left / present),
        left < telling_share * present && !flags.branch_given};
  }
  return Diagnosis{
      present < nearer_share * left
          ? fmt::format("the tube has two solutions, and it follows the {} branch, which is the "
                        "reference (--branch)",
                        reference)
          : fmt::format("the tube has two solutions, and it is as near to the {} branch as to the "
                        "{} one, which is the reference (--branch)",
                        rival, reference),
      false};
}

std::optional<Diagnosis> diagnose_length(const FittedFile& file, const MisfitGauge& whole,
                                         const Hypothesis& given, const FileFlags& flags) {
  constexpr double length_share = 0.5, round_off = 1e-13;
  const LongerDomain& longer = *file.longer;
  const double present = whole.misfit(given);
  double least = length_share * present - round_off;
  const double rounding = 1e-9 + 10 * file.precision.value_or(0);
  std::string advice;
  const auto consider = [&](const Vector3& shift, double scale, double time, std::string text) {
    const double left = whole.misfit({given.prepared, given.interpretation, shift, time, scale});
    if (!(left < least)) return;
    least = 0.9 * left - rounding;
    advice = std::move(text);
  };
  const Case& setup = given.prepared->setup;
  const std::string centred = "It looks like a longer domain with the same middle; give " +
                              origin_flag(setup, longer.centring);
  // The flag divides a time that the file states, but not one that is given or assumed.
  const double divided = given.time / longer.factor;
  const bool is_divided = file.stated_time && !flags.time;
  const std::string scaled = "It looks like the case in other units; give " + longer.scale_flags;
  const double usual = is_divided ? divided : given.time, other = is_divided ? given.time : divided;
  // A tube looks the same at any scale, so of equal fits the one nearer the case's time comes
  // first.
  if (usual * given.time >= setup.time * setup.time && is_divided) {
    consider(longer.scaled_centring, longer.factor, usual, scaled);
  }
  consider(longer.centring, 1, given.time, centred);
  consider(longer.scaled_centring, longer.factor, usual, scaled);
  consider(longer.scaled_centring, longer.factor, other,
           fmt::format("{} --time {:.6g}", scaled, other));
  if (advice.empty()) return std::nullopt;
  return Diagnosis{fmt::format("{}. {}", longer.text, advice)};
}

}  // namespace mhdbench
