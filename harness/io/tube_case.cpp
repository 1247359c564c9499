#include "harness/io/tube_case.hpp"

#include <nlohmann/json.hpp>

#include "cases/model/case.hpp"

namespace mhdbench {

nlohmann::ordered_json tube_side_json(const State& w, const Gas& gas) {
  auto side = nlohmann::ordered_json::object();
  for (int v = 0; v < variable_count; ++v) {
    const auto member = primitive_members<double>[v];
    const bool implied = member == &State::bx || (member == &State::p && gas.is_isothermal());
    if (!implied && w.*member != 0) side[std::string(primitive_names[v])] = w.*member;
  }
  return side;
}

nlohmann::ordered_json tube_case_json(const std::string& name, const std::string& description,
                                      const State& left, const State& right, const Gas& gas) {
  nlohmann::ordered_json file = {{"version", case_format_version}};
  if (!name.empty()) file["name"] = name;
  file["description"] = description;
  if (gas.is_isothermal()) {
    file["eos"]["sound_speed"] = gas.sound_speed;
  } else {
    file["eos"]["gamma"] = gas.gamma;
  }
  file["initial"]["riemann"] = {{"bx", (left.bx + right.bx) / 2},
                                {"left", tube_side_json(left, gas)},
                                {"right", tube_side_json(right, gas)}};
  return file;
}

}  // namespace mhdbench
