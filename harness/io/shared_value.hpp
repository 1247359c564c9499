#pragma once

#include <sys/mman.h>

#include <new>
#include <type_traits>

namespace mhdbench {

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
