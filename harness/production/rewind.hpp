#pragma once

#include <string>
#include <vector>

#include "harness/production/folder/run_folder.hpp"
#include "harness/production/run_state.hpp"

namespace mhdbench {

struct DamagedFile {
  std::filesystem::path file;
  std::string fault;
};

/// Takes a folder's files back to a checkpoint, and says what that moves. Nothing is deleted:
/// damaged files are renamed, and later results go to a folder within. Gives the step of the last
/// row that stays in each log, or -1. If a log cannot be read or written, it throws before any
/// change.
[[nodiscard]] std::array<Index, 3> rewind_folder(const RunFolder& folder,
                                                 const std::filesystem::path& checkpoint,
                                                 const RunState& state,
                                                 const std::vector<DamagedFile>& later_checkpoints);

}  // namespace mhdbench
