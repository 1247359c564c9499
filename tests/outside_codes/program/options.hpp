// The switches of the command line. ../README.md lists their words.
#pragma once

#include <span>

#include "faults.hpp"

namespace outside_code {

enum class Reconstruction {
  constant,
  minmod,
  van_leer,
  mc,
  van_albada,
  superbee,
  koren,
  weno_z,
  mp5
};
/// What is reconstructed. Split fluxes make it a finite-difference scheme on centre values.
enum class Variables { primitive, conserved, split_fluxes };
enum class Flux { rusanov, hll, hlld };
enum class Stepping { euler, hancock, van_leer, rk2, rk3, rk4, rk5 };
enum class Divergence { none, powell, glm, ct };
enum class Emf { mean, contact };

struct Options {
  Reconstruction reconstruction = Reconstruction::van_leer;
  Variables variables = Variables::primitive;
  Flux flux = Flux::hlld;
  Stepping stepping = Stepping::hancock;
  Divergence divergence = Divergence::glm;
  Emf emf = Emf::contact;
  bool split = false;
  bool single_precision = false;
  int digits = 17;
  Fault fault = Fault::none;
};

/// Reads words of the form key=value. Throws at an unknown one, or at a pair that cannot work.
Options parse_options(std::span<char* const> words);

}  // namespace outside_code
