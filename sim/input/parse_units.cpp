// Which words of an expression are units, and what they make of its values.
#include <algorithm>

#include <fmt/format.h>

#include "sim/input/expression_parser.hpp"

namespace relsim {

bool ExpressionParser::is_users_name(const std::string& word) const {
  if (scope_.find(word) != nullptr) return true;
  if (scope_.declared && std::ranges::count(*scope_.declared, word) > 0) return true;
  if (variables_.is_defined) return variables_.is_defined(word);
  return variables_.index_of && variables_.index_of(word);
}

UnitPowers ExpressionParser::powers_of(Dimension dimension) {
  has_bandwidth_ |= dimension == Dimension::bandwidth;
  return UnitPowers::of(dimension);
}

UnitPowers ExpressionParser::powers_of_variable(std::size_t index) {
  if (const auto known = variables_.dimension_of ? variables_.dimension_of(index) : std::nullopt) {
    return *known == Dimension::bare ? UnitPowers{} : powers_of(*known);
  }
  return {.unknown = true, .holds_unit = variables_.has_unit && variables_.has_unit(index)};
}

bool ExpressionParser::at_rate_unit() const {
  if (peek().text != "/" || !TimeUnit::named(peek(1).text) || peek(2).text == "(") return false;
  const std::string& name = peek(1).text;
  if (yields_to_names(name)) return !is_users_name(name);
  if (scope_.find(name) == nullptr && !(variables_.index_of && variables_.index_of(name))) {
    return true;
  }
  const Token& before = tokens_[next_ - 1];
  const bool after_amount = before.kind == Token::Kind::number && before.text != "1";
  const bool at_end = peek(2).kind == Token::Kind::end;
  if (!peek(1).after_space && (peek().after_space || (after_amount && next_ == 1 && at_end))) {
    fail(
        fmt::format("`/{0}` is ambiguous beside the parameter `{0}`; write `/ {0}` to divide by "
                    "the parameter, or `/ (1 {0})` for the unit",
                    name));
  }
  return false;
}

std::optional<std::string> ExpressionParser::take_unit() {
  if (at_rate_unit()) {
    next_ += 2;
    return "/" + tokens_[next_ - 1].text;
  }
  if (peek().kind != Token::Kind::name || peek().text == "and" || peek().text == "or")
    return std::nullopt;
  const std::string& unit = tokens_[next_++].text;
  if (yields_to_names(unit) && is_users_name(unit)) {
    fail(
        fmt::format("`{0}` is a name in this file, and so no unit; write `*` before `{0}`, or "
                    "use another unit",
                    unit));
  }
  if (peek().text != "/" || !with_unit(1, unit + "/" + peek(1).text, {})) return unit;
  // Written with no space, `MB/s` is a unit even beside a parameter `s`.
  const bool is_joined =
      !peek().after_space && !peek(1).after_space && !yields_to_names(peek(1).text);
  if (!is_joined && !at_rate_unit()) return unit;
  next_ += 2;
  return unit + "/" + tokens_[next_ - 1].text;
}

ExpressionParser::Value ExpressionParser::in_unit(Value value, const std::string& unit) {
  const auto one = with_unit(1, unit, scope_.time_unit);
  if (!one && scope_.find(unit) != nullptr) fail(fmt::format("write `*` before `{}`", unit));
  if (!one) fail(fmt::format("unknown unit `{}`; {}", unit, suggest_unit(unit)));
  if (value.unit.has_unit() || value.unit.holds_unit) {
    fail(fmt::format("`{}` follows a value that has a unit already; remove it", unit));
  }
  const UnitPowers powers = powers_of(one->dimension);
  // Converting the value itself rounds best, but takes a copy of the terms so far.
  constexpr std::size_t max_copied = 1000;
  const bool is_slow =
      terms_.size() > max_copied && terms_[value.term].operation != Operation::number;
  if (has_variables_ || is_slow)
    return join(Operation::multiply, value, number(one->value), powers);
  return add({.number = with_unit(constant(value.term), unit, scope_.time_unit)->value}, powers);
}

double ExpressionParser::constant(std::size_t term) const {
  if (terms_[term].operation == Operation::number) return terms_[term].number;
  return Expression(terms_, Dimension::bare).evaluate(term, {});
}

}  // namespace relsim
