#pragma once

#include "harness/io/field_data.hpp"

namespace mhdbench {

/// A finer run on a coarser grid of the same domain, with the same sampling. Cell averages are
/// exact where the faces coincide. Other values are interpolated: to sixth order if the flow is
/// `smooth`, and else to second, which cannot overshoot.
[[nodiscard]] FieldData restricted(const FieldData& fine, const Grid& coarse, bool smooth);

/// The means over the cells of a coarser grid, with centre values taken for averages.
[[nodiscard]] FieldData block_means(FieldData fine, const Grid& coarse);

}  // namespace mhdbench
