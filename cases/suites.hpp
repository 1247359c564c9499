#pragma once

#include "cases/case.hpp"

namespace mhdbench {

/// Gives a case of the catalogue what cases/suites says of it: the suites that hold it, their
/// rules, and its known failures.
void add_suite_rules(Case& problem);

}  // namespace mhdbench
