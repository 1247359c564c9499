#include "options.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <string>

namespace outside_code {
namespace {

template <class Value>
using Word = std::pair<std::string_view, Value>;

constexpr Word<Reconstruction> reconstructions[] = {{"constant", Reconstruction::constant},
                                                    {"minmod", Reconstruction::minmod},
                                                    {"van_leer", Reconstruction::van_leer},
                                                    {"mc", Reconstruction::mc},
                                                    {"van_albada", Reconstruction::van_albada},
                                                    {"superbee", Reconstruction::superbee},
                                                    {"koren", Reconstruction::koren},
                                                    {"weno_z", Reconstruction::weno_z},
                                                    {"mp5", Reconstruction::mp5}};
constexpr Word<Variables> variable_sets[] = {{"primitive", Variables::primitive},
                                             {"conserved", Variables::conserved},
                                             {"split_fluxes", Variables::split_fluxes}};
constexpr Word<Flux> fluxes[] = {
    {"rusanov", Flux::rusanov}, {"hll", Flux::hll}, {"hlld", Flux::hlld}};
constexpr Word<Stepping> steppings[] = {
    {"euler", Stepping::euler}, {"hancock", Stepping::hancock}, {"van_leer", Stepping::van_leer},
    {"rk2", Stepping::rk2},     {"rk3", Stepping::rk3},         {"rk4", Stepping::rk4},
    {"rk5", Stepping::rk5}};
constexpr Word<Divergence> divergences[] = {{"none", Divergence::none},
                                            {"powell", Divergence::powell},
                                            {"glm", Divergence::glm},
                                            {"ct", Divergence::ct}};
constexpr Word<Emf> emfs[] = {{"mean", Emf::mean}, {"contact", Emf::contact}};
constexpr Word<bool> splittings[] = {{"none", false}, {"strang", true}};
constexpr Word<bool> precisions[] = {{"double", false}, {"float", true}};

void apply(std::string_view word, Options& options) {
  const auto key = word.substr(0, word.find('='));
  const auto value = word.substr(word.find('=') + 1);
  const auto choose = [&](std::string_view name, const auto& choices, auto& target) {
    for (const auto& [spelling, choice] : choices) {
      if (key != name || value != spelling) continue;
      target = choice;
      return true;
    }
    return false;
  };
  if (key == "digits") {
    options.digits = std::stoi(std::string(value));
    if (options.digits < 1 || options.digits > 17) throw std::runtime_error("digits: give 1 to 17");
    return;
  }
  const bool known =
      choose("reconstruction", reconstructions, options.reconstruction) ||
      choose("variables", variable_sets, options.variables) ||
      choose("flux", fluxes, options.flux) || choose("stepping", steppings, options.stepping) ||
      choose("divergence", divergences, options.divergence) || choose("emf", emfs, options.emf) ||
      choose("splitting", splittings, options.split) ||
      choose("precision", precisions, options.single_precision) ||
      choose("fault", fault_words, options.fault);
  if (!known) throw std::runtime_error(fmt::format("unknown switch {}", word));
}

}  // namespace

Options parse_options(std::span<char* const> words) {
  Options options;
  for (const char* word : words) apply(word, options);
  const bool hancock = options.stepping == Stepping::hancock;
  if (options.divergence == Divergence::ct && (hancock || options.split)) {
    throw std::runtime_error("divergence=ct needs unsplit Runge-Kutta stages");
  }
  const bool needs_face_field =
      options.divergence == Divergence::ct || options.divergence == Divergence::powell;
  if (options.variables == Variables::split_fluxes && (hancock || needs_face_field)) {
    throw std::runtime_error("variables=split_fluxes suits neither hancock, ct nor powell");
  }
  return options;
}

}  // namespace outside_code
