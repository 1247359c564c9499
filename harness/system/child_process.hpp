#pragma once

#include <sys/mman.h>

#include <functional>
#include <new>
#include <optional>
#include <string>
#include <type_traits>

namespace mhdbench {

struct ChildOutcome {
  std::optional<std::string> answer;  ///< What the work returned, if it came to its end.
  std::string fault;                  ///< Otherwise why not, such as "crashed (SIGSEGV: ...)".
  double cpu_seconds = 0;             ///< With those of the programs that it waited for.
  bool late = false;                  ///< Whether it reached its time limit.
  int status = 0;                     ///< As `waitpid` gives it.
};

/// Does `work` in a copy of this process, whose standard output goes to standard error. The copy
/// and all that it starts end at the time limit, with the work, and with this process.
/// An InputError of the work is thrown again here, and any other exception as SystemError.
/// The work must not need a lock that another thread may hold.
[[nodiscard]] ChildOutcome run_in_child(const std::function<std::string()>& work,
                                        std::optional<double> time_limit);

/// "exited with code 3" or "crashed (SIGSEGV: Segmentation fault)", from a status of `waitpid`.
[[nodiscard]] std::string describe_ending(int status);

/// Whether a process was ended by a fault of its own, and not by a signal from outside.
[[nodiscard]] bool is_crash(int status);

/// A value that this process shares with those that it forks.
template <class Value>
class SharedValue {
  static_assert(std::is_trivially_copyable_v<Value>);

 public:
  SharedValue() {
    void* const memory =
        mmap(nullptr, sizeof(Value), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    value_ = new (memory) Value{};
  }
  SharedValue(const SharedValue&) = delete;
  SharedValue& operator=(const SharedValue&) = delete;
  ~SharedValue() { munmap(value_, sizeof(Value)); }

  Value& operator*() const { return *value_; }
  Value* operator->() const { return value_; }

 private:
  Value* value_;
};

}  // namespace mhdbench
