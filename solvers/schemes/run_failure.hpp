#pragma once

// The path at which release 0.1.0 installed this header.
#include "solvers/state/run_failure.hpp"  // IWYU pragma: export
