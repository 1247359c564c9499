#include "cases/read/json_node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <locale>
#include <nlohmann/json.hpp>
#include <set>

#include "cases/formula/expression.hpp"
#include "cases/limits.hpp"

namespace mhdbench {
namespace {

using PlainJson = nlohmann::json;

/// The user's text, short and free of control characters, for a message.
std::string shown(std::string_view text, std::size_t most_bytes = 60) {
  const std::string escaped = PlainJson(text.substr(0, most_bytes))
                                  .dump(-1, ' ', false, PlainJson::error_handler_t::ignore);
  return escaped.substr(1, escaped.size() - 2) + (text.size() > most_bytes ? "..." : "");
}

/// In lower case, with no blanks around it.
std::string folded_word(std::string word) {
  word.erase(word.find_last_not_of(' ') + 1);
  word.erase(0, word.find_first_not_of(' '));
  for (char& letter : word) letter = std::tolower(letter, std::locale::classic());
  return word;
}

/// What a writer probably meant by the text that the parser stopped in, which starts with `rest`.
std::string_view spelling_hint(std::string_view before, std::string_view rest) {
  const auto among = [](std::string_view text, std::string_view letters) {
    return !text.empty() && letters.find(text.front()) != std::string_view::npos;
  };
  const std::size_t last = before.find_last_not_of(" \t\n");
  if (last == std::string_view::npos) return {};
  if (before[last] == ',' && among(rest, "]}")) return "remove the comma before this bracket";
  if (among(rest, "'")) return "put text in double quotes";
  if (rest.starts_with("NaN") || rest.starts_with("Infinity")) return "a number must be finite";
  constexpr std::string_view numerals = "0123456789";
  // The parser takes a slash for the start of a comment, and stops one letter later.
  if (before.back() == '/' && among(rest, numerals)) return "put a formula in double quotes";
  if (!among(before.substr(before.size() - 1), "0123456789,")) return {};
  if (before.back() != ',' && among(rest, "dD")) return "write the exponent with e";
  if (before.back() != ',' && among(rest, "*^")) return "put a formula in double quotes";
  const std::size_t gap = before.find_last_not_of(numerals);
  if (gap != std::string_view::npos && gap > 0 && before[gap] == ',' &&
      among(before.substr(gap - 1), numerals) && among(rest, numerals)) {
    return "write decimals with a point";
  }
  return {};
}

/// A pass before parsing that finds what the parser would accept in silence, or at great cost.
class JsonInspector : public PlainJson::json_sax_t {
 public:
  JsonInspector(std::string_view text, std::string origin)
      : text_(text), origin_(std::move(origin)) {}

  bool null() override { return count_item(); }
  bool boolean(bool) override { return count_item(); }
  bool number_integer(number_integer_t) override { return count_item(); }
  bool number_unsigned(number_unsigned_t) override { return count_item(); }
  bool number_float(number_float_t, const string_t&) override { return count_item(); }
  bool string(string_t&) override { return count_item(); }
  bool binary(binary_t&) override { return count_item(); }
  bool start_object(std::size_t) override { return enter(false); }
  bool start_array(std::size_t) override { return enter(true); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(string_t& name) override {
    levels_.back().key = name;
    if (!levels_.back().keys.insert(name).second) refuse("the key is given twice");
    return true;
  }

  bool parse_error(std::size_t position, const std::string&,
                   const PlainJson::exception& error) override {
    // The library's message reads "[code] parse error at line, column: syntax error ... - cause".
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
    const std::string_view before = text_.substr(0, position - 1);
    const std::string_view hint = spelling_hint(before, text_.substr(before.size()));
    constexpr std::size_t most_cause_bytes = 200;
    throw InputError(fmt::format(
        "{}: line {}, column {}: not valid JSON: {}", origin_,
        1 + std::count(before.begin(), before.end(), '\n'), position - (before.rfind('\n') + 1),
        hint.empty() ? shown(cause, most_cause_bytes) : std::string(hint)));
  }

 private:
  struct Level {
    bool is_list;
    std::size_t items = 0;
    std::string key = {};
    std::set<std::string> keys = {};
  };

  bool count_item() {
    if (!levels_.empty()) ++levels_.back().items;
    return true;
  }

  bool enter(bool is_list) {
    if (levels_.size() == most_json_nesting) {
      refuse(fmt::format("nested deeper than the limit of {} levels", most_json_nesting));
    }
    levels_.push_back({is_list});
    return true;
  }

  bool leave() {
    levels_.pop_back();
    return count_item();
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    std::string path = "$";
    for (const Level& level : levels_) {
      path += level.is_list ? fmt::format("[{}]", level.items) : "." + shown(level.key);
    }
    throw InputError(fmt::format("{}: {}: {}", origin_, path, cause));
  }

  std::string_view text_;
  std::string origin_;
  std::vector<Level> levels_;
};

}  // namespace

JsonDocument::JsonDocument(std::string_view text, std::string origin) : origin_(std::move(origin)) {
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw InputError(fmt::format("{}: the file is empty", origin_));
  }
  constexpr bool strict = true, throwing = true, with_comments = true;
  JsonInspector inspector(text, origin_);
  PlainJson::sax_parse(text, &inspector, PlainJson::input_format_t::json, strict, with_comments);
  root_ = std::make_unique<PlainJson>(PlainJson::parse(text, nullptr, throwing, with_comments));
}

JsonDocument::~JsonDocument() = default;

JsonNode JsonDocument::root() const { return {*this, *root_, "$"}; }

JsonNode::JsonNode(const JsonDocument& document, const PlainJson& value, std::string path)
    : document_(&document), value_(&value), path_(std::move(path)) {}

std::string JsonNode::place() const { return document_->origin_ + ": " + path_; }

std::string JsonNode::placed(std::string_view cause) const {
  return fmt::format("{}: {}", place(), cause);
}

void JsonNode::fail(std::string_view cause) const { throw InputError(placed(cause)); }

void JsonNode::expect_type(bool matches, std::string_view wanted) const {
  if (matches) return;
  const std::string found = is_object() ? "an object"
                            : is_list() ? "a list"
                            : is_text() ? fmt::format("the text \"{}\"", shown(text()))
                                        : value_->dump();
  fail(fmt::format("expected {}, found {}", wanted, found));
}

bool JsonNode::is_text() const { return value_->is_string(); }
bool JsonNode::is_list() const { return value_->is_array(); }
bool JsonNode::is_object() const { return value_->is_object(); }

std::string JsonNode::text() const {
  expect_type(is_text(), "text in quotes");
  return value_->get<std::string>();
}

std::string JsonNode::filled_text() const {
  if (text().empty()) fail("must not be empty");
  return text();
}

bool JsonNode::truth() const {
  expect_type(value_->is_boolean(), "true or false");
  return value_->get<bool>();
}

std::string JsonNode::formula() const {
  expect_type(is_text() || value_->is_number(), "a number or a formula");
  return is_text() ? text() : value_->dump();
}

std::string JsonNode::option_value() const {
  if (value_->is_boolean()) return value_->get<bool>() ? "on" : "off";
  expect_type(is_text() || value_->is_number(), "a word, a number, true or false");
  return formula();
}

double JsonNode::number() const {
  if (value_->is_number()) return value_->get<double>();
  const std::string source = formula();
  const double result = blame([&] { return Expression(source, document_->constants).value(); });
  if (!std::isfinite(result)) fail(fmt::format("'{}' is not a finite number", shown(source)));
  return result;
}

double JsonNode::positive_number() const {
  const double result = number();
  if (result <= 0) fail(fmt::format("must be positive, but is {}", result));
  return result;
}

std::string JsonNode::word() const { return folded_word(filled_text()); }

std::string JsonNode::word(std::string_view kind, const std::vector<std::string>& valid) const {
  if (valid.empty()) fail(fmt::format("names a {}, but the case defines none", kind));
  expect_type(is_text(), fmt::format("one of {}", fmt::join(valid, ", ")));
  if (std::count(valid.begin(), valid.end(), text()) > 0) return text();
  const std::string plain = folded_word(text());
  if (std::count(valid.begin(), valid.end(), plain) > 0) return plain;
  throw UnknownNameError(placed(unknown_name(kind, shown(text()), valid)), valid);
}

std::vector<JsonNode> JsonNode::items() const {
  expect_type(is_list(), "a list in [ ]");
  if (value_->size() > most_list_items) {
    fail(fmt::format("{} items are past the limit of {}", value_->size(), most_list_items));
  }
  std::vector<JsonNode> nodes;
  for (const PlainJson& item : *value_) {
    nodes.push_back({*document_, item, fmt::format("{}[{}]", path_, nodes.size())});
  }
  return nodes;
}

std::map<std::string, JsonNode> JsonNode::members() const {
  expect_type(is_object(), "an object in { }");
  std::map<std::string, JsonNode> nodes;
  for (const auto& [key, member] : value_->get_ref<const PlainJson::object_t&>()) {
    nodes.emplace(key, JsonNode(*document_, member, path_ + "." + shown(key)));
  }
  return nodes;
}

JsonObject JsonNode::object(const std::vector<std::string>& keys) const {
  JsonObject checked(*this, keys);
  for (const auto& [key, member] : checked.members_) {
    if (std::count(keys.begin(), keys.end(), key) == 0) {
      throw UnknownNameError(member.placed(unknown_name("key", shown(key), keys)), keys);
    }
  }
  return checked;
}

JsonObject::JsonObject(const JsonNode& node, std::vector<std::string> keys)
    : JsonNode(node), keys_(std::move(keys)), members_(node.members()) {}

std::optional<JsonNode> JsonObject::find(const std::string& key) const {
  if (std::count(keys_.begin(), keys_.end(), key) == 0) {
    throw std::logic_error("the key '" + key + "' is read but not declared");
  }
  if (!members_.contains(key)) return std::nullopt;
  return members_.at(key);
}

JsonNode JsonObject::at(const std::string& key) const {
  if (!find(key)) fail(fmt::format("the key '{}' is missing", key));
  return members_.at(key);
}

std::pair<std::string, JsonNode> JsonObject::only_member() const {
  if (members_.size() != 1) fail(fmt::format("give exactly one of {}", fmt::join(keys_, ", ")));
  return *members_.begin();
}

double JsonObject::number_or(const std::string& key, double fallback) const {
  const auto node = find(key);
  return node ? node->number() : fallback;
}

std::string JsonObject::text_or(const std::string& key, const std::string& fallback) const {
  const auto node = find(key);
  return node ? node->text() : fallback;
}

std::vector<JsonNode> JsonObject::items_of(const std::string& key) const {
  const auto node = find(key);
  return node ? node->items() : std::vector<JsonNode>{};
}

}  // namespace mhdbench
