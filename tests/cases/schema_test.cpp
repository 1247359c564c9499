// Walks example cases beside the schema, and at each place asks the loader what it accepts there.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "cases/read/catalogue.hpp"
#include "cases/read/json_node.hpp"
#include "tests/cases/examples.hpp"
#include "tests/support/files.hpp"

namespace mhdbench {
namespace {

using Json = nlohmann::json;
using Pointer = Json::json_pointer;

bool lists(const Json& list, const Json& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

class SchemaWalk {
 public:
  void walk(const std::string& text) {
    example_ = Json::parse(text, nullptr, true, true);
    visit(schema_, Pointer());
  }

  /// The keys that no example has, and the optional ones that the loader always demanded.
  [[nodiscard]] std::vector<std::string> unproven() const {
    std::vector<std::string> keys;
    find_unproven(schema_, "", keys);
    return keys;
  }

 private:
  /// The form of a schema that takes a value of this type; null if there is none.
  [[nodiscard]] const Json* form_for(const Json& schema, const Json& value) const {
    if (schema.contains("$ref")) {
      return form_for(schema_.at(Pointer(schema.at("$ref").get<std::string>().substr(1))), value);
    }
    if (schema.contains("anyOf")) {
      for (const Json& option : schema.at("anyOf")) {
        if (const Json* form = form_for(option, value)) return form;
      }
      return nullptr;
    }
    const Json types = schema.value("type", Json("string"));
    const bool fits =
        lists(types, value.type_name()) || (value.is_number_integer() && lists(types, "integer"));
    return fits ? &schema : nullptr;
  }

  [[nodiscard]] std::string example_with(const Pointer& place, const Json& value) const {
    Json changed = example_;
    changed[place] = value;
    return changed.dump();
  }

  [[nodiscard]] static std::vector<std::string> names_offered(const std::string& text) {
    try {
      std::ignore = parse_case(text, "case.json");
    } catch (const UnknownNameError& error) {
      return error.valid;
    }
    return {};
  }

  void visit(const Json& schema, const Pointer& place) {
    SCOPED_TRACE(place.to_string());
    const Json& value = example_.at(place);
    const Json* form = form_for(schema, value);
    ASSERT_NE(form, nullptr) << "the schema refuses " << value;
    if (seen_.insert(&schema).second) check_other_types(schema, place);
    if (form->contains("enum") && compared_.insert(form).second) {
      EXPECT_THAT(
          names_offered(example_with(place, "?")),
          testing::UnorderedElementsAreArray(form->at("enum").get<std::vector<std::string>>()));
    }
    if (value.is_object()) visit_object(*form, place);
    if (!value.is_array()) return;
    EXPECT_GE(value.size(), form->value("minItems", 0U));
    EXPECT_LE(value.size(), form->value("maxItems", value.size()));
    for (std::size_t i = 0; i < value.size(); ++i) visit(form->at("items"), place / i);
  }

  void check_other_types(const Json& schema, const Pointer& place) const {
    for (const Json& other : Json::parse(R"([null, true, 0.5, "?", [], {}])")) {
      if (form_for(schema, other) != nullptr) continue;
      EXPECT_NE(test::refusal_of(example_with(place, other)), "")
          << "only the loader takes " << other;
    }
  }

  void visit_object(const Json& form, const Pointer& place) {
    const Json& value = example_.at(place);
    if (!form.contains("properties")) {
      for (const auto& member : value.items())
        visit(form.at("additionalProperties"), place / member.key());
      return;
    }
    const bool is_new = compared_.insert(&form).second;
    std::vector<std::string> keys;
    for (const auto& [key, property] : form.at("properties").items()) {
      keys.push_back(key);
      const bool required = lists(form.value("required", Json::array()), key);
      if (value.contains(key)) visit(property, place / key);
      if (required ? !is_new : settled_.contains(&property)) continue;
      Json without = value;
      without.erase(key);
      const bool demanded = test::refusal_of(example_with(place, without))
                                .ends_with("the key '" + key + "' is missing");
      EXPECT_TRUE(demanded || !required) << "only the schema requires " << key;
      if (demanded == required) settled_.insert(&property);
    }
    if (!is_new) return;
    EXPECT_EQ(form.at("additionalProperties"), false);
    EXPECT_THAT(names_offered(example_with(place / "?", 1)),
                testing::UnorderedElementsAreArray(keys));
  }

  void find_unproven(const Json& node, const std::string& path,
                     std::vector<std::string>& keys) const {
    if (!node.is_structured()) return;
    for (const auto& [key, child] : node.items()) {
      const bool is_proven = seen_.contains(&child) && settled_.contains(&child);
      const std::string child_path = std::string(path).append("/").append(key);
      if (path.ends_with("/properties") && !is_proven) keys.push_back(child_path);
      find_unproven(child, child_path, keys);
    }
  }

  const Json schema_ = Json::parse(test::read_text(test::source_path("cases/case.schema.json")));
  Json example_;
  std::set<const Json*> seen_, compared_, settled_;
};

TEST(Schema, HasTheLoadersKeysWordsTypesAndRequiredKeys) {
  SchemaWalk walk;
  const auto rare = Json::parse(test::read_text(test::source_path("tests/cases/rare_keys.json")));
  for (const Json& example : rare) {
    ASSERT_EQ(test::refusal_of(example.dump()), "");
    walk.walk(example.dump());
  }
  for (const auto& example : test::documented_cases()) walk.walk(example.second);
  for (const Case& problem : load_catalogue()) walk.walk(problem.text);
  EXPECT_THAT(walk.unproven(), testing::IsEmpty()) << "give these an example in rare_keys.json";
}

TEST(Schema, EndsAtTheLoadersVersion) {
  EXPECT_EQ(Json::parse(test::read_text(
                test::source_path("cases/case.schema.json")))["properties"]["version"]["maximum"],
            case_format_version);
}

TEST(Schema, ReservesTheLoadersNamesOfMeasurements) {
  const Json schema = Json::parse(test::read_text(test::source_path("cases/case.schema.json")));
  const Json& names = schema.at(Pointer("/properties/measurements/propertyNames/not/enum"));
  EXPECT_THAT(names.get<std::vector<std::string>>(),
              testing::ElementsAreArray(reserved_measurements));
}

}  // namespace
}  // namespace mhdbench
