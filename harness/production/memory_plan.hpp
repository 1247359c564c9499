#pragma once

#include "harness/production/job.hpp"
#include "harness/production/parallel/decomposition.hpp"

namespace mhdbench {

/// An estimate of the most that the largest rank holds at one time.
[[nodiscard]] double bytes_per_rank(const Job& job, const Decomposition& cut);

/// "4 ranks as 1x2x2 blocks of up to 64x32x32 cells, 2 threads each".
[[nodiscard]] std::string describe_cut(const Job& job, const Decomposition& cut, int threads);

/// What `--dry-run` shows.
void print_plan(const Job& job, const Decomposition& cut, int threads, bool json);

}  // namespace mhdbench
