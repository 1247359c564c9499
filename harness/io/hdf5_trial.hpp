#pragma once

#include <filesystem>
#include <functional>

namespace mhdbench::hdf5 {

/// The HDF5 library crashes or hangs on some damaged files. This lets a child process `read` the
/// file first, and throws InputError if the file ends that one, or SystemError if the system does.
void try_in_child(const std::filesystem::path& file, const std::function<void()>& read);

}  // namespace mhdbench::hdf5
