#pragma once

#include "harness/io/snapshot.hpp"

// A snapshot has one checksum for its header and coordinates, and one for each variable in each
// plane of constant z, so that a slice can be checked without reading the rest.
namespace mhdbench {

/// Gathers them while a snapshot is written.
class SnapshotChecksums {
 public:
  SnapshotChecksums(const FieldHeader& header, const SnapshotBlock& block);

  /// The block's values of one variable, as they are stored.
  void add(int variable, std::span<const double> values);
  /// All processes call it together.
  void write(hdf5::Group& root);

 private:
  const FieldHeader& header_;
  const SnapshotBlock& block_;
  std::vector<Index> planes_;  ///< [variable][z]
};

/// Throws InputError if the header, or a plane from `first` up to `end`, is not as it was written.
/// A snapshot without checksums passes.
void check_snapshot(const hdf5::Group& root, const FieldHeader& header, Index first, Index end,
                    const std::string& origin);

}  // namespace mhdbench
