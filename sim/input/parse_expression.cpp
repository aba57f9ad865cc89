// The grammar of expressions.
#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "sim/input/expression_parser.hpp"

namespace relsim {
namespace {

using Operation = Expression::Operation;

constexpr int max_brackets = 100;

struct Spelling {
  std::string_view text;
  Operation operation;
};

constexpr std::array<Spelling, 13> functions{{{"exp", Operation::exp},
                                              {"ln", Operation::ln},
                                              {"log10", Operation::log10},
                                              {"sqrt", Operation::sqrt},
                                              {"abs", Operation::abs},
                                              {"gamma", Operation::gamma},
                                              {"factorial", Operation::factorial},
                                              {"min", Operation::min},
                                              {"max", Operation::max},
                                              {"binomial", Operation::binomial},
                                              {"floor", Operation::floor},
                                              {"ceil", Operation::ceil},
                                              {"if", Operation::only_if}}};

constexpr std::array<Spelling, 6> comparisons{{{"<", Operation::less},
                                               {"<=", Operation::less_equal},
                                               {">", Operation::greater},
                                               {">=", Operation::greater_equal},
                                               {"==", Operation::equal},
                                               {"!=", Operation::not_equal}}};

std::optional<Operation> look_up(std::span<const Spelling> table, std::string_view text) {
  for (const Spelling& each : table) {
    if (each.text == text) return each.operation;
  }
  return std::nullopt;
}

}  // namespace

Expression ExpressionParser::parse() {
  if (tokens_.size() > max_tokens + 1) {
    fail(fmt::format(
        "this is longer than the limit of {} numbers, names and signs; split it with parameters",
        max_tokens));
  }
  const Value whole = disjunction();
  if (peek().kind != Token::Kind::end) fail_unexpected();
  // A size over a time that is written as a division stays a bare number, which fits anywhere.
  const Dimension dimension = whole.unit.dimension();
  return {std::move(terms_),
          dimension != Dimension::bandwidth || has_bandwidth_ ? dimension : Dimension::bare};
}

ExpressionParser::Value ExpressionParser::disjunction() {
  Value value = conjunction();
  while (take("or")) {
    const Value left = truth(value);
    value = as_truth(join(Operation::or_else, left, truth(conjunction()), {}));
  }
  return value;
}

ExpressionParser::Value ExpressionParser::conjunction() {
  Value value = negation();
  while (take("and")) {
    const Value left = truth(value);
    value = as_truth(join(Operation::only_if, left, truth(negation()), {}));
  }
  return value;
}

ExpressionParser::Value ExpressionParser::negation() {
  int count = 0;
  for (; peek().text == "not" && !is_users_name("not"); ++next_) ++count;
  const Value value = comparison();
  if (count == 0) return value;
  return count % 2 == 0 ? truth(value) : opposite(truth(value));
}

ExpressionParser::Value ExpressionParser::truth(Value value) {
  return value.is_truth ? value : as_truth(join(Operation::not_equal, value, number(0), {}));
}

ExpressionParser::Value ExpressionParser::comparison() {
  const Value left = quantity();
  const auto operation = look_up(comparisons, peek().text);
  if (!operation) return left;
  ++next_;
  const Value compared = join_like(*operation, left, quantity());
  if (look_up(comparisons, peek().text)) fail("compare two things at a time");
  return as_truth(compared);
}

ExpressionParser::Value ExpressionParser::quantity() {
  std::optional<Value> settled;
  std::optional<Value> pending;
  const auto plus = [this](const std::optional<Value>& sum, Value term) {
    return sum ? join_like(Operation::add, *sum, term) : term;
  };
  for (bool minus = false;; minus = tokens_[next_++].text == "-") {
    const Value term = product();
    if (minus && pending) {
      pending = join_like(Operation::subtract, *pending, term);
    } else {
      pending = plus(pending, minus ? apply(Operation::negate, term, term.unit) : term);
    }
    if (const auto unit = take_unit()) pending = in_unit(*pending, *unit);
    if (pending->unit.has_unit() || pending->unit.holds_unit)
      settled = plus(settled, *std::exchange(pending, std::nullopt));
    if (peek().text != "+" && peek().text != "-")
      return pending ? plus(settled, *pending) : *settled;
  }
}

ExpressionParser::Value ExpressionParser::product() {
  Value value = signed_power();
  while (true) {
    if (take("*")) {
      const Value factor = signed_power();
      value = join(Operation::multiply, value, factor, value.unit.times(factor.unit));
    } else if (!at_rate_unit() && take("/")) {
      const Value divisor = signed_power();
      value = join(Operation::divide, value, divisor, value.unit.times(divisor.unit.raised_to(-1)));
    } else if (take("%")) {
      value = join(Operation::divide, value, number(100), value.unit);
    } else {
      return value;
    }
  }
}

ExpressionParser::Value ExpressionParser::signed_power() {
  if (++depth_ > max_brackets) {
    fail(fmt::format("this is nested deeper than the limit of {} levels; split it with parameters",
                     max_brackets));
  }
  Value value{};
  if (take("-")) {
    value = signed_power();
    value = apply(Operation::negate, value, value.unit);
  } else if (take("+")) {
    value = signed_power();
  } else {
    value = operand();
    if (take("^")) value = raised(value, signed_power());
  }
  --depth_;
  return value;
}

ExpressionParser::Value ExpressionParser::raised(Value base, Value exponent) {
  const Expression::Term& term = terms_[exponent.term];
  const bool known = term.operation == Operation::number || base.unit == UnitPowers{};
  return join(Operation::power, base, exponent,
              known ? base.unit.raised_to(term.number) : UnitPowers::of(Dimension::bare));
}

ExpressionParser::Value ExpressionParser::operand() {
  if (take("(")) {
    const Value inner = disjunction();
    expect_closing();
    return inner;
  }
  if (peek().kind == Token::Kind::number) return literal(tokens_[next_++].text);
  if (peek().kind != Token::Kind::name) fail_unexpected();
  const std::string& name = tokens_[next_++].text;
  const auto function = look_up(functions, name);
  if (function && !yields_to_variable(*function, name) && take("(")) return call(name, *function);
  return reference(peek().text == "(" ? name + bracketed_text() : name);
}

ExpressionParser::Value ExpressionParser::literal(const std::string& digits) {
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) {
    fail(fmt::format("`{}` is beyond what a number can hold, 1e-308 to 1e308", digits));
  }
  if (end != digits.data() + digits.size()) fail(fmt::format("`{}` is not a number", digits));
  return number(value);
}

ExpressionParser::Value ExpressionParser::call(const std::string& name, Operation operation) {
  std::vector<Value> arguments{disjunction()};
  while (take(",")) arguments.push_back(disjunction());
  expect_closing();
  if (operation == Operation::only_if) return choice(arguments);
  Value value = arguments[0];
  if (operation == Operation::min || operation == Operation::max) {
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      value = join_like(operation, value, arguments[i]);
    }
    return value;
  }
  const bool takes_two = operation == Operation::binomial;
  if (arguments.size() != (takes_two ? 2 : 1)) {
    fail(fmt::format("`{}` takes {}", name, takes_two ? "two arguments" : "one argument"));
  }
  if (takes_two) return join(operation, value, arguments[1], {});
  if (operation == Operation::sqrt) return apply(operation, value, value.unit.raised_to(0.5));
  return apply(operation, value,
               operation == Operation::abs || rounds(operation) ? value.unit : UnitPowers{});
}

ExpressionParser::Value ExpressionParser::choice(const std::vector<Value>& arguments) {
  if (arguments.size() != 3) fail("`if` takes three arguments, as in `if(x > 1, 10, 20)`");
  const Value condition = truth(arguments[0]);
  const Value chosen = join(Operation::only_if, condition, arguments[1], arguments[1].unit);
  const Value other =
      join(Operation::only_if, opposite(condition), arguments[2], arguments[2].unit);
  Value either = join_like(Operation::add, chosen, other);
  either.is_truth = arguments[1].is_truth && arguments[2].is_truth;
  return either;
}

bool ExpressionParser::rounds(Operation operation) {
  return operation == Operation::floor || operation == Operation::ceil;
}

bool ExpressionParser::yields_to_variable(Operation function, const std::string& name) const {
  return (rounds(function) || function == Operation::only_if) && variables_.is_defined &&
         variables_.is_defined(name);
}

ExpressionParser::Value ExpressionParser::reference(const std::string& name) {
  if (const auto index = variables_.index_of ? variables_.index_of(name) : std::nullopt) {
    has_variables_ = true;
    return add({.operation = Operation::variable, .variable = *index}, powers_of_variable(*index));
  }
  if (const Parameter* parameter = scope_.find(name)) {
    return add({.number = parameter->quantity.value}, powers_of(parameter->quantity.dimension));
  }
  for (const char* quote : {"“", "„", "‘", "«"}) {
    if (name.starts_with(quote)) fail("YAML knows straight quotes only; remove these");
  }
  const std::string word = name.substr(0, name.find('('));
  std::vector<std::string> known = variables_.suggestions;
  if (word != name) {
    for (const Spelling& function : functions) known.emplace_back(function.text);
    fail(fmt::format("unknown function `{}`; {}", word, suggest(word, known)));
  }
  if (scope_.declared && std::ranges::count(*scope_.declared, name) > 0) {
    fail(fmt::format("unknown name `{}`; a parameter may use only those above it, so move it up",
                     name));
  }
  if (name == "not") fail("put `not` and what it denies in brackets, as in `2 * (not x)`");
  for (const Parameter& parameter : scope_.parameters) known.push_back(parameter.name);
  fail(fmt::format(
      "unknown name `{}`; {}", name,
      known.empty() ? "write a number, or define it under `parameters`" : suggest(name, known)));
}

bool is_function(std::string_view name) { return look_up(functions, name).has_value(); }

Expression parse_expression(std::string_view text, const Place& place, const Scope& scope,
                            const Variables& variables) {
  return ExpressionParser(text, place, scope, variables).parse();
}

}  // namespace relsim
