#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/input/parameter_role.hpp"
#include "sim/input/units.hpp"

namespace relsim {

struct Parameter {
  std::string name;
  Quantity quantity;
};

class Descriptions;

/// What the text of a value may refer to.
struct Scope {
  TimeUnit time_unit;
  std::vector<Parameter> parameters;
  std::filesystem::path folder;  ///< Where relative file names start.
  /// If set, it is told of every expression that a field reads in this scope.
  std::function<void(std::string_view text, const Place& place, const ParameterRole& role)>
      on_expression;
  /// The names of all the file's parameters, those further down too. It may be null.
  std::shared_ptr<const std::vector<std::string>> declared;
  /// The parameters whose value is a law, and those that follow them. Each stands at one draw here.
  std::vector<std::string> uncertain;
  std::shared_ptr<Descriptions> descriptions;  ///< Collects those that are read. It may be null.

  [[nodiscard]] const Parameter* find(std::string_view name) const;
  [[nodiscard]] bool is_uncertain(std::string_view name) const;
};

/// Names whose values are only known later, such as parts in a reward or measures in a requirement.
struct Variables {
  /// Gets every reference as written (`cpu`, `buffer.loss`, `reliability(1 y)`) before the
  /// parameters do, and returns the index of its value, or nothing if it is no variable.
  std::function<std::optional<std::size_t>(const std::string& reference)> index_of;
  std::vector<std::string> suggestions;  ///< Offered for a misspelt name.
  /// Whether the variable of this index has a unit, so that a later one does not apply to it.
  std::function<bool(std::size_t index)> has_unit;
  /// In place of `has_unit`, where it is known what the variable measures. `bare` is a plain
  /// number.
  std::function<std::optional<Dimension>(std::size_t index)> dimension_of;
  /// Whether the user has given this word to a variable, so that it is no unit, operator or
  /// function. It is needed only if `index_of` accepts words that the user has not defined.
  std::function<bool(const std::string& word)> is_defined;
};

/// Arithmetic over variables, with parameters and units already turned into numbers.
class Expression {
 public:
  // clang-format off
  enum class Operation {
    number, variable,
    negate, exp, ln, log10, sqrt, abs, gamma, factorial, floor, ceil,
    add, subtract, multiply, divide, power, min, max, binomial,
    // Their left is 0 or 1. `only_if` is its right or else 0, and `or_else` is 1 or else its right.
    // A right that is not needed may be undefined. `if`, `and` and `or` are made of these.
    only_if, or_else,
    less, less_equal, greater, greater_equal, equal, not_equal,
  };
  // clang-format on

  /// `left` and `right` are indices of earlier terms; an operation of one operand has only `left`.
  struct Term {
    Operation operation = Operation::number;
    double number = 0;
    std::size_t variable = 0;
    std::size_t left = 0;
    std::size_t right = 0;
  };

  Expression(std::vector<Term> terms, Dimension dimension)
      : terms_(std::move(terms)), dimension_(dimension) {}

  [[nodiscard]] double evaluate(std::span<const double> variables = {}) const {
    return evaluate(terms_.size() - 1, variables);
  }
  [[nodiscard]] double evaluate(std::size_t term, std::span<const double> variables) const;

  /// The last term is the whole expression. Only the condition of an `if` is an operand twice.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// The indices of the variables that it reads, ascending.
  [[nodiscard]] std::vector<std::size_t> variables() const;
  [[nodiscard]] Dimension dimension() const { return dimension_; }

 private:
  std::vector<Term> terms_;
  Dimension dimension_;
};

Expression parse_expression(std::string_view text, const Place& place, const Scope& scope,
                            const Variables& variables = {});

/// Whether an expression can refer to something of this name.
bool is_identifier(std::string_view name);

}  // namespace relsim
