#pragma once

// The path at which release 0.1.0 installed this header.
#include "solvers/engine/scheme.hpp"  // IWYU pragma: export
