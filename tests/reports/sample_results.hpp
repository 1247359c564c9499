#pragma once

#include <string>
#include <vector>

#include "reports/records/records.hpp"

namespace mhdbench::test {

/// Text that means something to HTML, LaTeX, gnuplot, a spreadsheet, a shell or a file system.
inline const std::string hostile_name = "=1+1 ../<script>`touch pwned`\"'%_&$(id)\\{#";

/// Adds a passing sweep of a tube over 32, 64 and 128 cells, with profiles and waves. The errors
/// are `size` (32 / cells)^order.
void add_sweep(Results& results, const std::string& case_name, const std::string& scheme,
               double order, double size = 0.1);

/// A result with a record of every kind, all of which pass.
[[nodiscard]] Results sample_results(const std::string& case_name = "tube",
                                     const std::string& scheme = "plm-hlld");

/// Eighteen schemes of three methods on each of `cases` cases.
[[nodiscard]] Results large_results(int cases);

}  // namespace mhdbench::test
