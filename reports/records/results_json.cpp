#include "reports/records/results_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "reports/records/json_text.hpp"
#include "reports/records/record_fields.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view results_format = "mhdbench-results";

template <class T>
concept Keyed = requires { typename T::mapped_type; };
template <class T>
concept Listed = !Keyed<T> && !std::same_as<T, std::string> && requires(T list) { list.begin(); };
template <class T>
concept Optional = requires(T maybe) { maybe.has_value(); };

/// Collects one record's fields.
struct FieldWriter {
  ResultsContent content;
  Json object = Json::object();

  template <class T>
  [[nodiscard]] Json json_of(const T& value) const {
    if constexpr (std::is_floating_point_v<T>) {
      return std::isfinite(value) ? Json(value) : Json();
    } else if constexpr (std::is_integral_v<T> || std::same_as<T, std::string>) {
      return value;
    } else if constexpr (std::is_enum_v<T>) {
      return record_fields::words_of(value).at(static_cast<std::size_t>(value));
    } else if constexpr (Keyed<T>) {
      Json json = Json::object();
      for (const auto& [key, item] : value) json[key] = json_of(item);
      return json;
    } else if constexpr (Listed<T>) {
      Json json = Json::array();
      for (const auto& item : value) json.push_back(json_of(item));
      return json;
    } else {
      FieldWriter inner{content};
      record_fields::fields(inner, value);
      return std::move(inner.object);
    }
  }

  void need(const std::string& key, const auto& value) { object[key] = json_of(value); }
  void keep(const std::string& key, const auto& value) { need(key, value); }

  template <class T>
  void extra(const std::string& key, const T& value) {
    if constexpr (Optional<T>) {
      if (value) need(key, *value);
    } else if (!value.empty()) {
      need(key, value);
    }
  }

  void status(const std::optional<FailureRecord>& failure) {
    object["status"] = failure ? "failed" : "ok";
    extra("failure", failure);
  }

  void orders(const std::vector<Order>& list) {
    Json values = Json::array();
    Json floors = Json::array();
    for (const Order& order : list) {
      values.push_back(json_of(order.at_floor ? not_measured : order.value));
      floors.push_back(order.at_floor);
    }
    object["orders"] = std::move(values);
    if (std::any_of(list.begin(), list.end(), [](const Order& order) { return order.at_floor; })) {
      object["at_floor"] = std::move(floors);
    }
  }
};

[[noreturn]] void refuse_at(const std::string& place, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", place.empty() ? "/" : place, cause));
}

void expect_type(bool right, const Json& json, const std::string& place, std::string_view wanted) {
  if (!right) refuse_at(place, fmt::format("expected {}, found {}", wanted, json.type_name()));
}

/// Fills one record's fields from an object.
struct FieldReader {
  const Json& object;
  std::string place;
  static constexpr ResultsContent content = {.times = true, .drawings = true};

  template <class T>
  static void read(const Json& json, const std::string& at, T& value) {
    if constexpr (std::is_floating_point_v<T>) {
      expect_type(json.is_number() || json.is_null(), json, at, "a number");
      value = json.is_null() ? not_measured : json.get<double>();
    } else if constexpr (std::same_as<T, bool>) {
      expect_type(json.is_boolean(), json, at, "true or false");
      value = json.get<bool>();
    } else if constexpr (std::is_integral_v<T>) {
      expect_type(json.is_number_integer(), json, at, "a whole number");
      value = json.get<T>();
    } else if constexpr (std::same_as<T, std::string>) {
      expect_type(json.is_string(), json, at, "text");
      value = json.get<std::string>();
    } else if constexpr (std::is_enum_v<T>) {
      value = static_cast<T>(word_index(json, at, record_fields::words_of(value)));
    } else if constexpr (Optional<T>) {
      read(json, at, value.emplace());
    } else if constexpr (Keyed<T>) {
      expect_type(json.is_object(), json, at, "an object");
      for (const auto& item : json.items()) {
        read(item.value(), at + '/' + item.key(), value[item.key()]);
      }
    } else if constexpr (Listed<T>) {
      expect_type(json.is_array(), json, at, "an array");
      if constexpr (requires { value.resize(0); }) value.resize(json.size());
      if (value.size() != json.size()) refuse_at(at, "the array has the wrong length");
      for (std::size_t i = 0; i < json.size(); ++i) {
        read(json[i], at + '/' + std::to_string(i), value[i]);
      }
    } else {
      expect_type(json.is_object(), json, at, "an object");
      const FieldReader inner{json, at};
      record_fields::fields(inner, value);
    }
  }

  static std::size_t word_index(const Json& json, const std::string& at,
                                const std::vector<std::string>& words) {
    std::string word;
    read(json, at, word);
    const auto found = std::find(words.begin(), words.end(), word);
    if (found == words.end()) refuse_at(at, unknown_name("value", word, words));
    return found - words.begin();
  }

  [[nodiscard]] const Json& member(const std::string& key) const {
    if (!object.contains(key)) refuse_at(place, fmt::format("\"{}\" is missing", key));
    return object[key];
  }

  void need(const std::string& key, auto& value) const {
    read(member(key), place + '/' + key, value);
  }
  void keep(const std::string& key, auto& value) const {
    if (object.contains(key)) need(key, value);
  }
  void extra(const std::string& key, auto& value) const { keep(key, value); }

  void status(std::optional<FailureRecord>& failure) const {
    const bool failed = word_index(member("status"), place + "/status", {"ok", "failed"}) == 1;
    keep("failure", failure);
    if (failed && !failure) failure = FailureRecord{.cause = "unknown cause"};
  }

  void orders(std::vector<Order>& list) const {
    std::vector<double> values;
    need("orders", values);
    const Json floors = object.value("at_floor", Json::array());
    expect_type(floors.is_array(), floors, place + "/at_floor", "an array");
    for (std::size_t i = 0; i < values.size(); ++i) {
      list.push_back({values[i], i < floors.size() && floors[i] == true});
    }
  }
};

/// Not a callback of the parser, which then takes a time that grows as the records squared.
void check_depth(const Json& value, int depth) {
  // Far deeper than any record; copying a value recurses once for each level.
  constexpr int deepest = 32;
  if (depth > deepest) refuse_at("", "the document is nested too deeply");
  if (!value.is_structured()) return;
  for (const Json& part : value) check_depth(part, depth + 1);
}

}  // namespace

void check_format(const Json& document, std::string_view format, int newest) {
  check_depth(document, 0);
  expect_type(document.is_object(), document, "", "an object");
  const FieldReader reader{document, ""};
  if (!document.contains("format") || document["format"] != format) {
    refuse_at("/format", fmt::format("not a {} document, whose format is \"{}\"",
                                     format.substr(format.find('-') + 1), format));
  }
  std::int64_t version = 0;
  reader.need("version", version);
  if (version < 1) refuse_at("/version", "expected a whole number from 1");
  if (version > newest) {
    refuse_at("/version",
              fmt::format("version {} is newer than this mhdbench, which reads up to {}", version,
                          newest));
  }
}

Json run_json(const RunRecord& run) { return FieldWriter{}.json_of(run); }

Json case_json(const CaseRecord& info) { return FieldWriter{}.json_of(info); }

Json figure_json(const FigureRecord& figure) { return FieldWriter{}.json_of(figure); }

Json drawings_json(const Results& results) {
  FieldWriter writer;
  record_fields::drawings(writer, results);
  return std::move(writer.object);
}

Results parse_drawings(const Json& document) {
  Results results;
  const FieldReader reader{document, ""};
  record_fields::drawings(reader, results);
  return results;
}

Json results_json(const Results& results, ResultsContent content) {
  FieldWriter writer{content};
  writer.object["format"] = results_format;
  writer.object["version"] = results_format_version;
  writer.object["passed"] = results.passed();
  if (content.times) writer.object["outcome"] = outcome_of(results);
  record_fields::fields(writer, results);
  return std::move(writer.object);
}

std::string results_text(const Results& results, ResultsContent content) {
  const Json document = results_json(results, content);
  std::string text;
  for (const auto& item : document.items()) {
    text += fmt::format("{}\n  \"{}\": ", text.empty() ? '{' : ',', item.key());
    if (!item.value().is_array() || item.value().empty()) {
      text += json_line(item.value());
      continue;
    }
    char before = '[';
    for (const Json& record : item.value()) {
      text += std::exchange(before, ',') + ("\n    " + json_line(record));
    }
    text += "\n  ]";
  }
  return text + "\n}\n";
}

Results parse_results(const std::string& text, const std::string& origin) {
  try {
    const Json document = parse_json(text);
    check_format(document, results_format, results_format_version);
    Results results;
    FieldReader::read(document, "", results);
    return results;
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(
        fmt::format("{}: not valid JSON: {}", origin, message.substr(message.find("] ") + 2)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

}  // namespace mhdbench
