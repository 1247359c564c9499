#include "harness/io/hdf5_fault.hpp"

#include <hdf5.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <vector>

namespace mhdbench::hdf5 {
namespace {

struct StackEntry {
  hid_t minor;
  std::string text;
};

/// Innermost first.
std::vector<StackEntry> error_stack() {
  std::vector<StackEntry> entries;
  const auto keep = [](unsigned, const H5E_error2_t* entry, void* list) -> herr_t {
    static_cast<std::vector<StackEntry>*>(list)->push_back(
        {entry->min_num, entry->desc != nullptr ? entry->desc : ""});
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &entries);
  return entries;
}

/// The library gives the errno of a failed system call only within its text. Zero if there is none.
int errno_in(const std::string& text) {
  constexpr std::string_view marker = ", errno = ";
  const std::size_t start = text.rfind(marker);
  if (start == std::string::npos) return 0;
  return static_cast<int>(std::strtol(&text[start + marker.size()], nullptr, 10));
}

/// An allocation also fails for an absurd size in a damaged file, but then a modest one succeeds.
bool is_memory_short() {
  constexpr std::size_t modest_bytes = 1 << 26;
  void* const volatile block = std::malloc(modest_bytes);
  const bool refused = block == nullptr;
  std::free(block);
  return refused;
}

}  // namespace

Fault last_fault() {
  const std::vector<StackEntry> stack = error_stack();
  if (stack.empty()) return {};
  for (const StackEntry& entry : stack) {
    const int error = errno_in(entry.text);
    if (error == 0) continue;
    if (!entry.text.starts_with("unable to lock"))
      return {Fault::Kind::system, std::strerror(error)};
    if (error == EWOULDBLOCK) return {Fault::Kind::system, "another program has locked it"};
    return {Fault::Kind::no_locks,
            std::string("its file system has no locks, so unset HDF5_USE_FILE_LOCKING: ") +
                std::strerror(error)};
  }
  const auto& [minor, text] = stack.front();
  const bool starved = (minor == H5E_NOSPACE || minor == H5E_CANTALLOC) && is_memory_short();
  return {starved ? Fault::Kind::system : Fault::Kind::content, text};
}

}  // namespace mhdbench::hdf5
