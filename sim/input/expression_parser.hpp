#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/input/expression.hpp"
#include "sim/input/tokens.hpp"
#include "sim/input/unit_powers.hpp"

namespace relsim {

/// Recursive descent. A ready-made parser would not know units, nor names in any script.
class ExpressionParser {
 public:
  using Operation = Expression::Operation;

  ExpressionParser(std::string_view text, const Place& place, const Scope& scope,
                   const Variables& variables)
      : text_(text), tokens_(tokenize(text)), place_(place), scope_(scope), variables_(variables) {}

  Expression parse();

 private:
  struct Value {
    std::size_t term;
    UnitPowers unit;
    bool is_truth = false;  ///< It is 0 or 1.
  };

  Value disjunction();
  Value conjunction();
  Value negation();
  static Value as_truth(Value value) { return {value.term, {}, true}; }
  Value truth(Value value);
  Value opposite(Value value) { return as_truth(join(Operation::subtract, number(1), value, {})); }

  Value comparison();

  /// A unit belongs to all the terms before it, back to the last that has a unit of its own:
  /// `1 + 2 h` is three hours, and `1 d + 2 h` is twenty-six.
  Value quantity();
  Value product();
  Value signed_power();
  Value raised(Value base, Value exponent);
  Value operand();
  Value literal(const std::string& digits);
  Value call(const std::string& name, Operation operation);
  Value choice(const std::vector<Value>& arguments);
  static bool rounds(Operation operation);

  /// A reward named `floor` keeps its measure `floor(t)`.
  [[nodiscard]] bool yields_to_variable(Operation function, const std::string& name) const;
  [[nodiscard]] bool is_users_name(const std::string& word) const;
  UnitPowers powers_of(Dimension dimension);
  UnitPowers powers_of_variable(std::size_t index);
  Value reference(const std::string& name);
  std::string bracketed_text();

  /// Whether the "/" ahead starts a unit such as `/h`, and is no division by a parameter `h`.
  [[nodiscard]] bool at_rate_unit() const;
  std::optional<std::string> take_unit();
  Value in_unit(Value value, const std::string& unit);
  [[nodiscard]] double constant(std::size_t term) const;

  /// Joins two operands that must have the same unit.
  Value join_like(Operation operation, Value left, Value right);
  Value join(Operation operation, Value left, Value right, UnitPowers unit);
  Value apply(Operation operation, Value value, UnitPowers unit);
  Value number(double value) { return add({.number = value}, {}); }
  Value add(const Expression::Term& term, UnitPowers unit);
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  bool take(std::string_view symbol);
  void expect_closing();
  [[noreturn]] void fail_unexpected() const;
  [[noreturn]] void fail(const std::string& message) const;

  std::string_view text_;
  std::vector<Token> tokens_;
  const Place& place_;
  const Scope& scope_;
  const Variables& variables_;
  std::vector<Expression::Term> terms_;
  std::vector<int> heights_;
  std::vector<std::size_t> steps_;
  std::size_t next_ = 0;
  int depth_ = 0;
  bool has_variables_ = false;
  bool has_bandwidth_ = false;
};

}  // namespace relsim
