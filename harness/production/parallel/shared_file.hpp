#pragma once

#include <filesystem>
#include <functional>

#include "harness/io/hdf5_file.hpp"
#include "harness/production/parallel/world.hpp"

namespace mhdbench {

using SharedWriter = std::function<void(const std::filesystem::path&, const hdf5::Access&)>;
using SharedCheck = std::function<void(const std::filesystem::path&)>;

/// All ranks write one HDF5 file, of about `bytes`, under a temporary name. It gets its own name
/// once it is on the disk and has passed `check`. Throws SystemError on all ranks, and then leaves
/// nothing.
void write_shared_file(const World& world, const std::filesystem::path& file, Index bytes,
                       const SharedWriter& write, const SharedCheck& check = {});

/// Returns when a file, or a folder's list of names, is on the disk. Throws SystemError.
void flush_to_disk(const std::filesystem::path& path);

}  // namespace mhdbench
