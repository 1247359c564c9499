#pragma once

#include <mpi.h>

#include <exception>

#include "harness/io/hdf5_file.hpp"
#include "solvers/state/grid.hpp"

namespace mhdbench {

/// A group of ranks. All of them call each function together, unless it only reads.
class World {
 public:
  explicit World(MPI_Comm handle);

  [[nodiscard]] MPI_Comm handle() const { return handle_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }

  /// The first `count` ranks as a group; the others get a group of their own.
  [[nodiscard]] World first_ranks(int count) const;
  [[nodiscard]] int ranks_on_this_machine() const;

  /// In place.
  void maximum(std::span<double> values) const;
  void sum(std::span<Index> values) const;
  void sum(std::span<double> values) const;
  /// Gives all ranks the text of one.
  void broadcast(std::string& text, int from = 0) const;

  /// Runs `work`, which must not communicate, on each rank. If it throws on any, the first such
  /// rank's InputError or SystemError is thrown on all.
  void together(const std::function<void()>& work) const;
  /// The same for work that only the leader does.
  void by_leader(const std::function<void()>& work) const;

  /// One line on standard error, from the leader.
  void note(const std::string& line) const;

 private:
  MPI_Comm handle_;
  int rank_ = 0, size_ = 1;
};

/// The body of a `main`: starts and ends MPI. An exception on any ranks ends all of them with one
/// message, and all give the same exit code. Only the leader has a standard output.
[[nodiscard]] int run_on_all_ranks(const std::function<int(const World&)>& body);

/// Ends all ranks with one message from a place that cannot be left by throwing, because
/// destructors on the way would wait for the other ranks.
[[noreturn]] void abort_all_ranks(const std::exception_ptr& error);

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
