#include "harness/judge/check.hpp"

namespace mhdbench {
namespace {

/// It has a record only where the exact solver gave no answer.
Check check_reference(const Evidence& evidence) {
  if (evidence.facts.reference_fault.empty()) return std::nullopt;
  return CheckRecord{.reason = evidence.facts.reference_fault};
}

}  // namespace

CheckInfo reference_check() {
  return {
      .name = "reference", .judge = check_reference, .sees_failed_runs = true, .excusable = false};
}

}  // namespace mhdbench
