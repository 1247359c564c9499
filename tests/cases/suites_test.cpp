#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cases/read/catalogue.hpp"

namespace mhdbench {
namespace {

TEST(Suites, ACaseOfTheCatalogueHoldsOnlyPhysics) {
  for (const Case& problem : load_catalogue()) {
    const auto document = nlohmann::json::parse(problem.text);
    for (const char* key : {"suites", "schemes", "known_failures"}) {
      EXPECT_FALSE(document.contains(key)) << problem.name << " has " << key;
    }
  }
}

TEST(Suites, NoGridOrTimeGoesByASchemesNameOutsideThePapers) {
  for (const Case& problem : load_catalogue()) {
    for (const SchemeRule& rule : problem.rules) {
      EXPECT_TRUE(rule.scheme == "*" || rule.suite == "papers") << problem.name;
    }
  }
}

TEST(Suites, ARuleGoesByOrderAndSaysWhy) {
  const Case wave = load_case("linear-fast-1d");
  EXPECT_EQ(settings_for(wave, {"godunov-hlld", 2}).time, wave.time);
  const CaseSettings first_order = settings_for(wave, {"anyone", 1});
  EXPECT_LT(first_order.time, wave.time);
  EXPECT_THAT(first_order.reasons, testing::SizeIs(1));
}

TEST(Suites, AKnownFailureStatesItsWorstAndCoversNoOtherOptions) {
  int checked = 0;
  for (const Case& problem : load_catalogue()) {
    for (const KnownFailure& known : problem.known_failures) {
      EXPECT_TRUE(known.worst) << problem.name << " " << known.scheme;
      if (known.scheme.find_first_of("*:") != std::string::npos) continue;
      EXPECT_THAT(settings_for(problem, {known.scheme}).known_failures,
                  testing::Not(testing::IsEmpty()));
      EXPECT_THAT(settings_for(problem, {known.scheme + ":cfl=0.9"}).known_failures,
                  testing::IsEmpty());
      ++checked;
    }
  }
  EXPECT_GT(checked, 0);
}

}  // namespace
}  // namespace mhdbench
