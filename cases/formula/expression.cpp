#include "cases/formula/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "cases/limits.hpp"
#include "solvers/state/errors.hpp"

namespace mhdbench {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view name_letters =
    "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::string_view blanks = " \t\r\n";

/// muparser's own set changes with its version; these are the ones that the format promises.
const std::vector<std::string>& function_names() {
  static const std::vector<std::string> names = {
      "sin", "cos",   "tan",  "asin", "acos", "atan", "atan2", "sinh",  "cosh", "tanh", "exp",
      "log", "log10", "sqrt", "abs",  "sign", "min",  "max",   "floor", "mod",  "erf",  "ln"};
  return names;
}

void define_missing_functions(mu::Parser& parser) {
  parser.DefineFun("floor", +[](double a) { return std::floor(a); });
  parser.DefineFun("erf", +[](double a) { return std::erf(a); });
  parser.DefineFun("mod", +[](double a, double b) { return a - b * std::floor(a / b); });
}

bool is_function(const std::string& name) {
  return std::count(function_names().begin(), function_names().end(), name) > 0;
}

struct NameUse {
  std::string name;
  bool called;
};

std::vector<NameUse> name_uses(std::string_view formula) {
  std::vector<NameUse> uses;
  std::size_t start = formula.find_first_of(name_letters);
  while (start != std::string_view::npos) {
    const std::size_t end = formula.find_first_not_of(name_letters, start);
    const bool in_number = decimal_digits.find(formula[start]) != std::string_view::npos ||
                           (start > 0 && formula[start - 1] == '.');
    const std::size_t next = formula.find_first_not_of(blanks, end);
    if (!in_number) {
      uses.push_back({std::string(formula.substr(start, end - start)),
                      next != std::string_view::npos && formula[next] == '('});
    }
    start = formula.find_first_of(name_letters, end);
  }
  return uses;
}

/// Refuses what muparser would misread, or report obscurely.
void check_spelling(const std::string& formula) {
  if (formula.size() > most_formula_letters) {
    throw InputError(fmt::format("a formula of {} characters is past the limit of {}",
                                 formula.size(), most_formula_letters));
  }
  if (formula.find_first_not_of(blanks) == std::string::npos) {
    throw InputError("the formula is empty");
  }
  if (formula.find("**") != std::string::npos) throw InputError("write a power with ^, not **");
  constexpr std::string_view signs = "+-*/^().,<>=!&|?:";
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const auto among = [&](std::string_view set) { return set.find(formula[i]) < set.size(); };
    if (!among(name_letters) && !among(blanks) && !among(signs)) {
      throw InputError(
          fmt::format("character {} of the formula is not an ASCII letter, a digit or one of {}",
                      i + 1, signs));
    }
    if (among("<>=!") && formula[i + 1] == '=') {
      ++i;
    } else if (among("=")) {
      throw InputError("a formula cannot assign with =; compare with ==");
    }
  }
}

/// muparser reads a < b < c as (a < b) < c, which nobody means.
void refuse_chained_comparisons(const std::string& formula) {
  std::vector<bool> has_compared = {false};  // In the present operand, at each depth of brackets.
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const auto among = [&](std::string_view set) { return set.find(formula[i]) < set.size(); };
    if (among("(")) has_compared.push_back(false);
    if (among(")") && has_compared.size() > 1) has_compared.pop_back();
    if (among("&|?:,")) has_compared.back() = false;
    if (!among("<>=!")) continue;
    if (has_compared.back()) throw InputError("comparisons do not chain; write a < b && b < c");
    has_compared.back() = true;
    if (formula[i + 1] == '=') ++i;
  }
}

/// muparser wants a function's bracket right after its name.
std::string without_blanks_before_brackets(const std::string& formula) {
  std::string tight;
  for (const char letter : formula) {
    if (letter == '(') tight.erase(tight.find_last_not_of(blanks) + 1);
    tight += letter;
  }
  return tight;
}

/// Tells the parser what each name means, and returns whether any is a variable.
bool bind_names(mu::Parser& parser, const std::string& formula,
                const std::map<std::string, double>& constants,
                const std::map<std::string, double*>& variables) {
  bool varies = false;
  for (const auto& [name, called] : name_uses(formula)) {
    const bool known = name == "pi" || constants.contains(name) || variables.contains(name);
    if (called && known) throw InputError(fmt::format("write '{}*(' to multiply", name));
    if (called) {
      if (!is_function(name)) throw InputError(unknown_name("function", name, function_names()));
    } else if (!known) {
      std::vector<std::string> valid = {"pi"};
      for (const auto& constant : constants) valid.push_back(constant.first);
      for (const auto& variable : variables) valid.push_back(variable.first);
      throw InputError(unknown_name("name", name, valid));
    } else if (variables.contains(name)) {
      parser.DefineVar(name, variables.at(name));
      varies = true;
    } else {
      parser.DefineConst(name, name == "pi" ? std::numbers::pi : constants.at(name));
    }
  }
  return varies;
}

}  // namespace

std::set<std::string> names_in(std::string_view formula) {
  std::set<std::string> names;
  for (const NameUse& use : name_uses(formula)) {
    if (!use.called) names.insert(use.name);
  }
  return names;
}

bool is_free_name(const std::string& name) {
  const std::set<std::string> built_in = {"pi", "x", "y", "z", "t"};
  return name.size() <= mu::MaxLenIdentifier && names_in(name) == std::set{name} &&
         !built_in.contains(name) && !is_function(name);
}

Expression::Expression(const std::string& formula, const std::map<std::string, double>& constants,
                       const std::map<std::string, double*>& variables) {
  check_spelling(formula);
  refuse_chained_comparisons(formula);
  try {
    auto parser = std::make_unique<mu::Parser>();
    parser->ClearConst();
    // It would regroup the arithmetic, as (x - a)/b into x/b - a/b, which rounds otherwise on the
    // two sides of a. It would also cut constant operands of && and || to integers.
    parser->EnableOptimizer(false);
    define_missing_functions(*parser);
    const bool varies = bind_names(*parser, formula, constants, variables);
    parser->SetExpr(without_blanks_before_brackets(formula));
    fixed_value_ = parser->Eval();
    if (parser->GetNumResults() != 1) {
      throw InputError("a comma outside a function's brackets; write decimals with a point");
    }
    if (varies) parser_ = std::move(parser);
  } catch (const mu::ParserError& error) {
    throw InputError(fmt::format("not a number or a formula: {}", error.GetMsg()));
  }
}

Expression::Expression(Expression&&) noexcept = default;
Expression& Expression::operator=(Expression&&) noexcept = default;
Expression::~Expression() = default;

double Expression::value() const { return parser_ ? parser_->Eval() : fixed_value_; }

}  // namespace mhdbench
