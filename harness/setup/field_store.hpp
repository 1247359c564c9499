#pragma once

#include <deque>
#include <future>
#include <mutex>

#include "harness/setup/case_fields.hpp"

namespace mhdbench {

/// Keeps initial data and exact references, so that the schemes of a sweep share one quadrature.
/// Threads may share it. The cases must outlive it.
class FieldStore {
 public:
  /// For one thread, as `initial_fields` gives it.
  [[nodiscard]] std::unique_ptr<InitialData> initial(const PreparedCase& prepared, const Grid& grid,
                                                     Sampling sampling);
  [[nodiscard]] std::shared_ptr<const FieldData> reference(const PreparedCase& prepared,
                                                           const Grid& grid, Sampling sampling,
                                                           double time);

  /// What a stored thing is of.
  struct Key {
    const PreparedCase* prepared;
    Grid grid;
    Sampling sampling;
    double time;
    std::string what;
    bool operator==(const Key&) const = default;
  };

  /// Any small thing that the schemes of a sweep would each work out alike.
  template <class Thing>
  [[nodiscard]] std::shared_ptr<const Thing> remembered(const Key& key,
                                                        const std::function<Thing()>& make) {
    return std::static_pointer_cast<const Thing>(
        find_or_make(key, 0, [&] { return std::make_shared<Thing>(make()); }));
  }

 private:
  using Value = std::shared_ptr<const void>;
  struct Entry {
    Key key;
    Index cells;
    std::shared_future<Value> value;
  };

  Value find_or_make(const Key& key, Index cells, const std::function<Value()>& make);

  std::mutex mutex_;
  std::deque<Entry> entries_;  ///< Oldest first.
  Index held_cells_ = 0;
};

}  // namespace mhdbench
