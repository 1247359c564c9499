#pragma once

#include <vector>

#include "harness/production/folder/run_folder.hpp"
#include "harness/production/parallel/world.hpp"
#include "harness/production/rewind.hpp"
#include "harness/production/run_state.hpp"
#include "solvers/engine/simulation.hpp"

namespace mhdbench {

/// Keeps other runs out of a folder until this process ends. Throws InputError if one is there.
void lock_folder(const RunFolder& folder);

/// Finds the newest good checkpoint of a folder. All ranks call each function together.
/// Each throws, with the folder unchanged, InputError if there is none, and SystemError if a newer
/// one cannot be read and yet is not known to be damaged.
class Restart {
 public:
  Restart(const World& world, RunFolder folder);

  /// That of the newest checkpoint whose head is good.
  [[nodiscard]] const Recipe& recipe() const { return state_.recipe; }
  [[nodiscard]] const Clock& clock() const { return state_.clock; }

  /// Loads the checkpoint, takes the folder's files back to it, and says what was lost.
  [[nodiscard]] Resumption resume(const World& world, Simulation& simulation, double end_time);

 private:
  void find_good_head(const World& world);
  void pass_over(const std::string& fault);

  RunFolder folder_;
  std::vector<std::filesystem::path> candidates_;  ///< Oldest first.
  std::vector<DamagedFile> damaged_;
  RunState state_;
};

}  // namespace mhdbench
