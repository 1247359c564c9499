#pragma once

#include <filesystem>
#include <vector>

#include "harness/outside/score/fitted_file.hpp"

namespace mhdbench {

/// The tables of `--faces`, each of which goes to the first scored file on its grid that has none.
class FaceFiles {
 public:
  explicit FaceFiles(const std::vector<std::filesystem::path>& files);

  void give_to(FittedFile& file);

  /// Throws InputError for a table that no file has taken.
  void require_all_taken() const;

 private:
  struct Table {
    std::filesystem::path file;
    Index3 cells;
  };

  std::vector<Table> left_;
};

}  // namespace mhdbench
