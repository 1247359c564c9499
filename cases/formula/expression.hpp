#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

namespace mu {
class Parser;
}

namespace mhdbench {

/// The names in a formula that are not called as functions.
[[nodiscard]] std::set<std::string> names_in(std::string_view formula);

/// Whether a constant or definition may have this name: an identifier that is not built in.
[[nodiscard]] bool is_free_name(const std::string& name);

/// One compiled formula. It reads its variables where they lie, so they must outlive it.
class Expression {
 public:
  /// Throws InputError with the cause alone; the caller knows the place.
  Expression(const std::string& formula, const std::map<std::string, double>& constants,
             const std::map<std::string, double*>& variables = {});
  Expression(Expression&&) noexcept;
  Expression& operator=(Expression&&) noexcept;
  ~Expression();

  [[nodiscard]] double value() const;

 private:
  std::unique_ptr<mu::Parser> parser_;  ///< None if the value is fixed.
  double fixed_value_ = 0;
};

}  // namespace mhdbench
