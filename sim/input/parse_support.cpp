// How the parser of expressions takes tokens, adds terms and reports faults.
#include <algorithm>

#include <fmt/format.h>

#include "sim/input/expression_parser.hpp"

namespace relsim {
namespace {

/// Evaluating goes one call deeper for each.
constexpr int max_chained = 10'000;
/// The condition of an `if` is evaluated twice, so nesting them there doubles the work each time.
constexpr std::size_t max_steps = 1'000'000;

}  // namespace

ExpressionParser::Value ExpressionParser::join_like(Operation operation, Value left, Value right) {
  const auto unit = left.unit.plus(right.unit);
  if (!unit) fail("this adds or compares values of different units");
  return join(operation, left, right, *unit);
}

ExpressionParser::Value ExpressionParser::join(Operation operation, Value left, Value right,
                                               UnitPowers unit) {
  return add({.operation = operation, .left = left.term, .right = right.term}, unit);
}

ExpressionParser::Value ExpressionParser::apply(Operation operation, Value value, UnitPowers unit) {
  return add({.operation = operation, .left = value.term}, unit);
}

ExpressionParser::Value ExpressionParser::add(const Expression::Term& term, UnitPowers unit) {
  int height = term.operation > Operation::variable ? heights_[term.left] + 1 : 0;
  if (term.operation >= Operation::add) height = std::max(height, heights_[term.right] + 1);
  if (height > max_chained) {
    fail(fmt::format("this passes the limit of {} operations in a row; group them in brackets",
                     max_chained));
  }
  std::size_t steps = 1 + (term.operation > Operation::variable ? steps_[term.left] : 0);
  if (term.operation >= Operation::add) steps += steps_[term.right];
  if (steps > max_steps)
    fail("too many `if` stand in one another's conditions; split it with parameters");
  steps_.push_back(steps);
  heights_.push_back(height);
  terms_.push_back(term);
  return {terms_.size() - 1, unit};
}

const Token& ExpressionParser::peek(std::size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

bool ExpressionParser::take(std::string_view symbol) {
  if (peek().text != symbol) return false;
  ++next_;
  return true;
}

void ExpressionParser::expect_closing() {
  if (take(")")) return;
  if (peek().kind != Token::Kind::end) fail_unexpected();
  fail("a `)` is missing; inside `[...]` or `{...}`, put an expression with a comma in quotes");
}

std::string ExpressionParser::bracketed_text() {
  std::string text;
  int open = 0;
  do {
    if (peek().kind == Token::Kind::end) expect_closing();
    const Token& token = tokens_[next_++];
    open += static_cast<int>(token.text == "(") - static_cast<int>(token.text == ")");
    text += (token.after_space && !text.empty() ? " " : "") + token.text;
  } while (open > 0);
  return text;
}

void ExpressionParser::fail_unexpected() const {
  if (peek().kind == Token::Kind::end) fail("a number or a name is missing at the end");
  if (peek().text == ",") fail("write decimals with a point, and thousands with no comma");
  if (peek().text == ";") fail("separate items with commas, and write decimals with a point");
  if (peek().text == "=") fail("write `==`, `<=` or `>=` to compare");
  if (peek().kind == Token::Kind::number) fail("write a number with no spaces inside it");
  if (peek().text == "*" || peek().text == "/") {
    fail(
        fmt::format("`{}` is out of place; a unit goes last or in brackets, as in `(30 d) * 2`, "
                    "and a power is `^`",
                    peek().text));
  }
  fail(fmt::format("`{}` is out of place", peek().text));
}

void ExpressionParser::fail(const std::string& message) const {
  constexpr std::size_t longest_quoted = 120;
  const bool quoted = text_.size() <= longest_quoted;
  throw InputError(place_, quoted ? fmt::format("in `{}`: {}", text_, message) : message);
}

}  // namespace relsim
