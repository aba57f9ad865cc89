#include "sim/study/derived/derivation.hpp"

#include <algorithm>
#include <array>
#include <variant>

#include <fmt/format.h>

#include "sim/input/tokens.hpp"
#include "sim/study/parameter_values.hpp"

namespace relsim {
namespace {

using intervals::Operation;
using intervals::Range;

constexpr std::size_t max_derived_terms = 100'000;
constexpr std::size_t max_derived_depth = 50;

Dimension dimension_of(MeasureKind kind) {
  if (kind == MeasureKind::time) return Dimension::time;
  if (kind == MeasureKind::rate) return Dimension::rate;
  return kind == MeasureKind::bytes ? Dimension::bytes : Dimension::bare;
}

MeasureKind kind_of(Dimension dimension) {
  if (dimension == Dimension::time) return MeasureKind::time;
  if (dimension == Dimension::rate) return MeasureKind::rate;
  return dimension == Dimension::bytes ? MeasureKind::bytes : MeasureKind::number;
}

class DerivationReader {
 public:
  DerivationReader(Design& design, std::optional<double> at) : design_(&design), at_(at) {}

  Derivation read(const Field& name) {
    const auto defined = design_->definitions.find(name.text());
    const Field& text = defined != design_->definitions.end() ? defined->second : name;
    const Dimension dimension = append(name.text(), with_time(text, at_)).dimension;
    Derivation made{text.text(), {std::move(terms_), 0}, inputs_, kind_of(dimension), dimension,
                    notes_};
    std::vector<Range> ranges;
    ranges.reserve(inputs_.size());
    for (const Derivation::Input& input : inputs_) {
      ranges.push_back(input.is_term ? natural_range_of(design_->terms[input.index].kind)
                                     : Range());
    }
    const Range whole = made.formula.evaluate(ranges).back();
    if (inputs_.empty() && !std::isfinite(whole.low.head)) {
      text.fail(fmt::format("`{}` is {}; a measure must be a finite number", text.text(),
                            whole.is_undefined() ? "undefined" : "infinite"));
    }
    if (made.kind == MeasureKind::number && whole.low.head == 0 && whole.high.head == 1) {
      made.kind = MeasureKind::probability;
    }
    return made;
  }

 private:
  /// What a name in an expression has become.
  struct Operand {
    std::size_t term;
    Dimension dimension;
    bool is_plain = false;  ///< It is known to have no unit.
  };

  Operand append(const std::string& name, const Field& text) {
    if (open_.size() == max_derived_depth) text.fail("derived measures use one another too deeply");
    open_.push_back(name);
    std::vector<Operand> operands;
    Variables variables;
    variables.index_of = [&](const std::string& reference) -> std::optional<std::size_t> {
      const auto found = operand(reference, text);
      if (!found) return std::nullopt;
      operands.push_back(*found);
      return operands.size() - 1;
    };
    variables.dimension_of = [&](std::size_t index) {
      const Operand& each = operands[index];
      return each.is_plain || each.dimension != Dimension::bare ? std::optional(each.dimension)
                                                                : std::nullopt;
    };
    variables.is_defined = [&](const std::string& word) {
      return design_->definitions.contains(word) || try_term(word, text).has_value();
    };
    const Expression parsed = text.expression(variables);
    open_.pop_back();

    std::vector<std::size_t> moved_to;
    for (Expression::Term term : parsed.terms()) {
      if (term.operation == Operation::variable) {
        moved_to.push_back(operands[term.variable].term);
        continue;
      }
      if (term.operation != Operation::number) {
        term.left = moved_to[term.left];
        term.right = moved_to[term.right];
      }
      moved_to.push_back(terms_.size());
      terms_.push_back(term);
    }
    // The last term must be the whole, also where that is just a name.
    if (moved_to.back() + 1 != terms_.size()) terms_.push_back(terms_[moved_to.back()]);
    if (terms_.size() > max_derived_terms)
      text.fail("with its measures written out, this is too long");
    return {terms_.size() - 1, parsed.dimension()};
  }

  /// Returns nothing for a word that is left to the parser: a parameter with one value, or a unit.
  std::optional<Operand> operand(const std::string& name, const Field& text) {
    if (const Parameter* parameter = text.scope().find(name)) {
      const bool may_be_measure = !yields_to_parameters(name) && !(at_ && name == "t");
      const auto term = may_be_measure ? try_term(name, text) : std::nullopt;
      if (term) {
        notes_.push_back(fmt::format(
            "Under `measure`, `{}` is the measure, not the parameter of that name.", name));
        return of_term(*term);
      }
      if (!text.scope().is_uncertain(name)) return std::nullopt;
      const auto index = static_cast<std::size_t>(parameter - text.scope().parameters.data());
      return Operand{variable({false, index}), parameter->quantity.dimension};
    }
    const auto defined = design_->definitions.find(name);
    if (defined != design_->definitions.end() && name != open_.back()) {
      if (std::ranges::count(open_, name) > 0) {
        text.fail(
            fmt::format("`{}` and `{}` are defined by each other; mend one", name, open_.back()));
      }
      return append(name, with_time(defined->second, at_));
    }
    if (TimeUnit::named(name) || is_near_other_name(name, text)) {
      const auto term = try_term(name, text);
      if (term || TimeUnit::named(name)) return term ? std::optional(of_term(*term)) : std::nullopt;
      text.fail(fmt::format("unknown name `{}`; {}", name, suggest(name, other_names(text))));
    }
    return of_term(term_for(name, text));
  }

  [[nodiscard]] std::vector<std::string> other_names(const Field& text) const {
    std::vector<std::string> names;
    for (const Parameter& parameter : text.scope().parameters) names.push_back(parameter.name);
    for (const auto& [name, formula] : design_->definitions) {
      if (name != open_.back()) names.push_back(name);
    }
    return names;
  }

  [[nodiscard]] bool is_near_other_name(const std::string& name, const Field& text) const {
    return is_identifier(name) && suggest(name, other_names(text)).ends_with('?');
  }

  std::size_t term_for(const std::string& name, const Field& text) {
    const std::vector<Token> tokens = tokenize(name);
    const auto at = std::ranges::count(tokens, "t", &Token::text) > 0 ? at_ : std::nullopt;
    const std::vector<MeasureTerm>& terms = design_->terms;
    const auto known = std::ranges::find_if(
        terms, [&](const MeasureTerm& each) { return each.name == name && each.at == at; });
    if (known != terms.end()) return known - terms.begin();
    return design_->add_term(MeasureName::parse(text.with_text(text.key(), name)), at);
  }

  std::optional<std::size_t> try_term(const std::string& name, const Field& text) {
    try {
      return term_for(name, text);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  Operand of_term(std::size_t term) {
    const MeasureKind kind = design_->terms[term].kind;
    return {variable({true, term}), dimension_of(kind), kind == MeasureKind::probability};
  }

  std::size_t variable(const Derivation::Input& input) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(inputs_, input) - inputs_.begin());
    if (index == inputs_.size()) inputs_.push_back(input);
    terms_.push_back({.operation = Operation::variable, .variable = index});
    return terms_.size() - 1;
  }

  Design* design_;
  std::optional<double> at_;
  std::vector<std::string> open_;  ///< The measures that are being read, the innermost last.
  std::vector<Expression::Term> terms_;
  std::vector<Derivation::Input> inputs_;
  std::vector<std::string> notes_;
};

/// The tokens that stand outside all brackets.
std::vector<Token> outer_tokens(const std::string& text) {
  std::vector<Token> outer;
  int open = 0;
  for (Token& token : tokenize(text)) {
    const bool is_bracket = token.text == "(" || token.text == ")";
    open += static_cast<int>(token.text == "(") - static_cast<int>(token.text == ")");
    if (open == 0 && !is_bracket && token.kind != Token::Kind::end)
      outer.push_back(std::move(token));
  }
  return outer;
}

}  // namespace

bool has_jumps(const intervals::Formula& formula) {
  const std::vector<Expression::Term>& terms = formula.terms();
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Operation operation = terms[i].operation;
    const bool jumps = intervals::is_comparison(operation) || operation == Operation::floor ||
                       operation == Operation::ceil;
    if (jumps && !formula.is_constant(i)) return true;
  }
  return false;
}

Derivation read_derivation(Design& design, const Field& name, std::optional<double> at) {
  return DerivationReader(design, at).read(name);
}

bool looks_like_expression(const std::string& text) {
  const std::vector<Token> outer = outer_tokens(text);
  if (outer.size() != 1) return !text.empty();
  return outer[0].kind == Token::Kind::number || is_function(outer[0].text) ||
         outer[0].text == "not" || outer[0].text == "-";
}

bool may_be_one_name(const std::string& text) {
  const std::vector<Token> outer = outer_tokens(text);
  const auto is_operator = [](const Token& token) {
    if (token.kind != Token::Kind::symbol)
      return token.text == "and" || token.text == "or" || token.text == "not";
    return token.text == "-" ? token.after_space
                             : token.text.find_first_of("+*/^<>=") != std::string::npos;
  };
  return outer.size() > 1 && text.find(")-") == std::string::npos &&
         std::ranges::none_of(outer, is_operator);
}

bool yields_to_parameters(std::string_view measure) {
  constexpr std::array<std::string_view, 10> later{
      "mttr",      "cost_rate", "downtime_share", "unit_failure_rate", "planned_rate",
      "abandoned", "blocked",   "byte_loss",      "time_to_overflow",  "probability"};
  return std::ranges::count(later, measure) > 0;
}

Range natural_range_of(MeasureKind kind) {
  if (kind == MeasureKind::probability) return {{0}, {1}};
  // A reward may be negative.
  return kind == MeasureKind::number ? Range() : Range{.low = {0}};
}

}  // namespace relsim
