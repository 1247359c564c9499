#pragma once

#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solvers/state/errors.hpp"

namespace mhdbench {

/// A key or word that is not among those that its place allows.
struct UnknownNameError : InputError {
  UnknownNameError(const std::string& message, std::vector<std::string> names)
      : InputError(message), valid(std::move(names)) {}
  std::vector<std::string> valid;
};

template <class Value>
[[nodiscard]] std::vector<std::string> keys_of(const std::map<std::string, Value>& entries) {
  std::vector<std::string> keys;
  keys.reserve(entries.size());
  for (const auto& entry : entries) keys.push_back(entry.first);
  return keys;
}

class JsonNode;
class JsonObject;

/// A parsed file. Comments are allowed; a key given twice and deep nesting are not.
class JsonDocument {
 public:
  JsonDocument(std::string_view text, std::string origin);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;
  ~JsonDocument();

  [[nodiscard]] JsonNode root() const;

  /// The names that a number written as a formula may use.
  std::map<std::string, double> constants;

 private:
  friend class JsonNode;
  std::string origin_;
  std::unique_ptr<nlohmann::json> root_;
};

/// A value that knows its place. Every reader throws InputError as "file: $.json.path: cause".
class JsonNode {
 public:
  [[noreturn]] void fail(std::string_view cause) const;

  /// Runs `work`, and gives this place to an InputError from it.
  template <class Work>
  auto blame(const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

  /// "file: $.json.path".
  [[nodiscard]] std::string place() const;

  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_object() const;

  [[nodiscard]] bool truth() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string filled_text() const;
  /// A number or a formula, as the text of a formula.
  [[nodiscard]] std::string formula() const;
  /// A word, a number, or true or false as "on" or "off".
  [[nodiscard]] std::string option_value() const;
  /// A finite number, or a formula of the document's constants.
  [[nodiscard]] double number() const;
  [[nodiscard]] double positive_number() const;

  /// A word of a table that the loader does not have, in lower case.
  [[nodiscard]] std::string word() const;
  /// One of the `valid` words, in any letter case; `kind` says in a message what it is.
  [[nodiscard]] std::string word(std::string_view kind,
                                 const std::vector<std::string>& valid) const;

  template <class Value>
  [[nodiscard]] Value choice(std::string_view kind,
                             const std::map<std::string, Value>& meanings) const {
    return meanings.at(word(kind, keys_of(meanings)));
  }

  [[nodiscard]] std::vector<JsonNode> items() const;
  /// An object whose keys the user chooses.
  [[nodiscard]] std::map<std::string, JsonNode> members() const;
  /// An object that may have these keys and no other.
  [[nodiscard]] JsonObject object(const std::vector<std::string>& keys) const;

 private:
  friend class JsonDocument;
  JsonNode(const JsonDocument& document, const nlohmann::json& value, std::string path);

  [[nodiscard]] std::string placed(std::string_view cause) const;
  void expect_type(bool matches, std::string_view wanted) const;

  const JsonDocument* document_;
  const nlohmann::json* value_;
  std::string path_;
};

class JsonObject : public JsonNode {
 public:
  [[nodiscard]] std::optional<JsonNode> find(const std::string& key) const;
  /// A key that must be there.
  [[nodiscard]] JsonNode at(const std::string& key) const;
  /// The key and value of an object that must hold exactly one of its keys.
  [[nodiscard]] std::pair<std::string, JsonNode> only_member() const;

  [[nodiscard]] double number_or(const std::string& key, double fallback) const;
  [[nodiscard]] std::string text_or(const std::string& key, const std::string& fallback) const;
  /// The items of a list that may be absent.
  [[nodiscard]] std::vector<JsonNode> items_of(const std::string& key) const;

 private:
  friend class JsonNode;
  JsonObject(const JsonNode& node, std::vector<std::string> keys);

  std::vector<std::string> keys_;
  std::map<std::string, JsonNode> members_;
};

}  // namespace mhdbench
