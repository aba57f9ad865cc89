// Recursive descent. A ready-made parser would not know units, nor names in any script.
#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "sim/input/expression.hpp"
#include "sim/input/tokens.hpp"
#include "sim/input/unit_powers.hpp"

namespace relsim {
namespace {

using Operation = Expression::Operation;

constexpr int max_brackets = 100;
/// Evaluating goes one call deeper for each.
constexpr int max_chained = 10'000;
/// The condition of an `if` is evaluated twice, so nesting them there doubles the work each time.
constexpr std::size_t max_steps = 1'000'000;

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

class Parser {
 public:
  Parser(std::string_view text, const Place& place, const Scope& scope, const Variables& variables)
      : text_(text), tokens_(tokenize(text)), place_(place), scope_(scope), variables_(variables) {}

  Expression parse() {
    if (tokens_.size() > max_tokens + 1) {
      fail(fmt::format(
          "this is longer than the limit of {} numbers, names and signs; split it with parameters",
          max_tokens));
    }
    forbid_yaml_specials();
    const Value whole = disjunction();
    if (peek().kind != Token::Kind::end) fail_unexpected();
    // A size over a time that is written as a division stays a bare number, which fits anywhere.
    const Dimension dimension = whole.unit.dimension();
    return {std::move(terms_),
            dimension != Dimension::bandwidth || has_bandwidth_ ? dimension : Dimension::bare};
  }

 private:
  struct Value {
    std::size_t term;
    UnitPowers unit;
    bool is_truth = false;  ///< It is 0 or 1.
  };

  void forbid_yaml_specials() const {
    for (const char* word : {".nan", ".NaN", ".NAN", ".inf", ".Inf", ".INF"}) {
      if (!text_.ends_with(word) || tokens_.size() > 4 || tokens_[0].kind != Token::Kind::symbol)
        continue;
      fail(word[1] == 'n' || word[1] == 'N'
               ? "this is YAML's word for a missing number; write the number, or leave the key out"
               : "this is YAML's word for infinity; write a finite number, or leave the key out");
    }
  }

  Value disjunction() {
    Value value = conjunction();
    while (take("or")) {
      const Value left = truth(value);
      value = as_truth(join(Operation::or_else, left, truth(conjunction()), {}));
    }
    return value;
  }

  Value conjunction() {
    Value value = negation();
    while (take("and")) {
      const Value left = truth(value);
      value = as_truth(join(Operation::only_if, left, truth(negation()), {}));
    }
    return value;
  }

  Value negation() {
    int count = 0;
    for (; peek().text == "not" && !is_users_name("not"); ++next_) ++count;
    const Value value = comparison();
    if (count == 0) return value;
    return count % 2 == 0 ? truth(value) : opposite(truth(value));
  }

  static Value as_truth(Value value) { return {value.term, {}, true}; }
  Value truth(Value value) {
    return value.is_truth ? value : as_truth(join(Operation::not_equal, value, number(0), {}));
  }
  Value opposite(Value value) { return as_truth(join(Operation::subtract, number(1), value, {})); }

  Value comparison() {
    const Value left = quantity();
    const auto operation = look_up(comparisons, peek().text);
    if (!operation) return left;
    ++next_;
    const Value compared = join_like(*operation, left, quantity());
    if (look_up(comparisons, peek().text)) fail("compare two things at a time");
    return as_truth(compared);
  }

  /// A unit belongs to all the terms before it, back to the last that has a unit of its own:
  /// `1 + 2 h` is three hours, and `1 d + 2 h` is twenty-six.
  Value quantity() {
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

  Value product() {
    Value value = signed_power();
    while (true) {
      if (take("*")) {
        const Value factor = signed_power();
        value = join(Operation::multiply, value, factor, value.unit.times(factor.unit));
      } else if (!at_rate_unit() && take("/")) {
        const Value divisor = signed_power();
        value =
            join(Operation::divide, value, divisor, value.unit.times(divisor.unit.raised_to(-1)));
      } else if (take("%")) {
        value = join(Operation::divide, value, number(100), value.unit);
      } else {
        return value;
      }
    }
  }

  Value signed_power() {
    if (++depth_ > max_brackets) {
      fail(
          fmt::format("this is nested deeper than the limit of {} levels; split it with parameters",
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

  Value raised(Value base, Value exponent) {
    const Expression::Term& term = terms_[exponent.term];
    const bool known = term.operation == Operation::number || base.unit == UnitPowers{};
    return join(Operation::power, base, exponent,
                known ? base.unit.raised_to(term.number) : UnitPowers::of(Dimension::bare));
  }

  Value operand() {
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

  Value literal(const std::string& digits) {
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error == std::errc::result_out_of_range) {
      fail(fmt::format("`{}` is beyond what a number can hold, 1e-308 to 1e308", digits));
    }
    if (end != digits.data() + digits.size()) fail(fmt::format("`{}` is not a number", digits));
    return number(value);
  }

  Value call(const std::string& name, Operation operation) {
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

  Value choice(const std::vector<Value>& arguments) {
    if (arguments.size() != 3) fail("`if` takes three arguments, as in `if(x > 1, 10, 20)`");
    const Value condition = truth(arguments[0]);
    const Value chosen = join(Operation::only_if, condition, arguments[1], arguments[1].unit);
    const Value other =
        join(Operation::only_if, opposite(condition), arguments[2], arguments[2].unit);
    Value either = join_like(Operation::add, chosen, other);
    either.is_truth = arguments[1].is_truth && arguments[2].is_truth;
    return either;
  }

  static bool rounds(Operation operation) {
    return operation == Operation::floor || operation == Operation::ceil;
  }

  /// A reward named `floor` keeps its measure `floor(t)`.
  [[nodiscard]] bool yields_to_variable(Operation function, const std::string& name) const {
    return (rounds(function) || function == Operation::only_if) && variables_.is_defined &&
           variables_.is_defined(name);
  }

  [[nodiscard]] bool is_users_name(const std::string& word) const {
    if (scope_.find(word) != nullptr) return true;
    if (scope_.declared && std::ranges::count(*scope_.declared, word) > 0) return true;
    if (variables_.is_defined) return variables_.is_defined(word);
    return variables_.index_of && variables_.index_of(word);
  }

  UnitPowers powers_of(Dimension dimension) {
    has_bandwidth_ |= dimension == Dimension::bandwidth;
    return UnitPowers::of(dimension);
  }

  UnitPowers powers_of_variable(std::size_t index) {
    if (const auto known =
            variables_.dimension_of ? variables_.dimension_of(index) : std::nullopt) {
      return *known == Dimension::bare ? UnitPowers{} : powers_of(*known);
    }
    return {.unknown = true, .holds_unit = variables_.has_unit && variables_.has_unit(index)};
  }

  Value reference(const std::string& name) {
    if (const auto index = variables_.index_of ? variables_.index_of(name) : std::nullopt) {
      has_variables_ = true;
      return add({.operation = Operation::variable, .variable = *index},
                 powers_of_variable(*index));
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

  std::string bracketed_text() {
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

  /// Whether the "/" ahead starts a unit such as `/h`, and is no division by a parameter `h`.
  [[nodiscard]] bool at_rate_unit() const {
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

  std::optional<std::string> take_unit() {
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

  Value in_unit(Value value, const std::string& unit) {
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

  [[nodiscard]] double constant(std::size_t term) const {
    if (terms_[term].operation == Operation::number) return terms_[term].number;
    return Expression(terms_, Dimension::bare).evaluate(term, {});
  }

  /// Joins two operands that must have the same unit.
  Value join_like(Operation operation, Value left, Value right) {
    const auto unit = left.unit.plus(right.unit);
    if (!unit) fail("this adds or compares values of different units");
    return join(operation, left, right, *unit);
  }

  Value join(Operation operation, Value left, Value right, UnitPowers unit) {
    return add({.operation = operation, .left = left.term, .right = right.term}, unit);
  }
  Value apply(Operation operation, Value value, UnitPowers unit) {
    return add({.operation = operation, .left = value.term}, unit);
  }
  Value number(double value) { return add({.number = value}, {}); }
  Value add(const Expression::Term& term, UnitPowers unit) {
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

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  bool take(std::string_view symbol) {
    if (peek().text != symbol) return false;
    ++next_;
    return true;
  }
  void expect_closing() {
    if (take(")")) return;
    if (peek().kind != Token::Kind::end) fail_unexpected();
    fail("a `)` is missing; inside `[...]` or `{...}`, put an expression with a comma in quotes");
  }

  [[noreturn]] void fail_unexpected() const {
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
  [[noreturn]] void fail(const std::string& message) const {
    constexpr std::size_t longest_quoted = 120;
    const bool quoted = text_.size() <= longest_quoted;
    throw InputError(place_, quoted ? fmt::format("in `{}`: {}", text_, message) : message);
  }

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

}  // namespace

bool is_function(std::string_view name) { return look_up(functions, name).has_value(); }

Expression parse_expression(std::string_view text, const Place& place, const Scope& scope,
                            const Variables& variables) {
  return Parser(text, place, scope, variables).parse();
}

}  // namespace relsim
