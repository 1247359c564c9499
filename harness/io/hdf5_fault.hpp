#pragma once

#include <string>

namespace mhdbench::hdf5 {

/// Why a call of the HDF5 library failed.
struct Fault {
  enum class Kind {
    content,   ///< The file's bytes are wrong.
    system,    ///< A lock, a permission, the disk or the memory: the file may well be whole.
    no_locks,  ///< The file system cannot lock files.
  };

  Kind kind = Kind::content;
  std::string cause;
};

/// That of the last call, which the next call of the library forgets.
[[nodiscard]] Fault last_fault();

}  // namespace mhdbench::hdf5
