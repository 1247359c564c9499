#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cases/case.hpp"

namespace mhdbench {

/// The shift that `--origin` stands for: for each axis, where the file has the jump of a tube
/// along it, or else the lower end of the domain. Throws InputError for a wrong count.
[[nodiscard]] Vector3 shift_of_origin(const Case& setup, const std::vector<double>& origin);

/// The reverse, such as "--origin -0.5,0", with enough digits for cells of that `width`, if it is
/// given.
[[nodiscard]] std::string origin_flag(const Case& setup, const Vector3& shift,
                                      std::optional<double> width = {});

/// A number as a user would type it, without the noise of a file's rounding.
[[nodiscard]] double tidied(double value, double scale);

}  // namespace mhdbench
