#pragma once

// The path at which release 0.1.0 installed this header.
#include "solvers/engine/simulation.hpp"  // IWYU pragma: export
