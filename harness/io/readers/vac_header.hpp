#pragma once

#include <string>

namespace mhdbench {

/// The ASCII output of VAC, which BATSRUS and MPI-AMRVAC took over, has before each snapshot:
///
///     a headline
///     step, time, number of dimensions (negative if curvilinear), of parameters and of variables
///     the cells along each axis
///     the parameters, if there are any
///     the names of the coordinates, the variables and the parameters
///
/// If the text starts so, each such header becomes as many lines of comments, which state the
/// time, gamma and the columns' names as any other table does.
void restate_vac_headers(std::string& text);

}  // namespace mhdbench
