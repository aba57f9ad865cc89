#include "sim/sizing/read_goal.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/input/tokens.hpp"
#include "sim/study/derived/derivation.hpp"

namespace relsim::sizing {
namespace {

using Term = Formula::Term;

class GoalReader {
 public:
  GoalReader(const VaryingParameters& varying, Design& bare, std::vector<GoalMeasure>& measures)
      : varying_(&varying), bare_(&bare), measures_(&measures) {}

  Formula read(const Field& field) {
    Variables variables;
    variables.index_of = [&](const std::string& name) -> std::optional<std::size_t> {
      if (!means_measure(field, name)) return std::nullopt;
      const auto is_it = [&](const GoalMeasure& each) { return each.name.text() == name; };
      const auto index =
          static_cast<std::size_t>(std::ranges::find_if(*measures_, is_it) - measures_->begin());
      if (index == measures_->size()) measures_->push_back({field.with_text(field.key(), name)});
      return index;
    };
    variables.is_defined = [&](const std::string& word) { return model_knows(field, word); };
    variables.has_unit = [&](std::size_t index) {
      const MeasureKind kind = (*measures_)[index].kind;
      return kind != MeasureKind::probability && kind != MeasureKind::number;
    };
    return varying_->parse(field.text(), field.place(), *bare_->scope, variables);
  }

 private:
  [[nodiscard]] bool model_knows(const Field& field, const std::string& name) const {
    if (bare_->definitions.contains(name) && bare_->scope->find(name) == nullptr) return true;
    try {
      bare_->model->add_measure(MeasureName::parse(field.with_text(field.key(), name)));
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  [[nodiscard]] bool is_near_a_parameter(const std::string& name) const {
    std::vector<std::string> names;
    for (const Parameter& parameter : bare_->scope->parameters) names.push_back(parameter.name);
    return is_identifier(name) && suggest(name, names).ends_with('?');
  }

  /// Whether nothing else in the expression could make it differ between designs.
  [[nodiscard]] bool stands_alone(const Field& field, const std::string& name) const {
    const std::vector<Token> tokens = tokenize(field.text());
    const auto others = std::ranges::count_if(tokens, [&](const Token& token) {
      if (token.kind != Token::Kind::name) return false;
      const bool is_parameter = bare_->scope->find(token.text) != nullptr;
      return is_parameter ? token.text == name || varying_->has(token.text)
                          : !with_unit(1, token.text, {});
    });
    return others == 1;
  }

  [[nodiscard]] bool means_measure(const Field& field, const std::string& name) const {
    if (bare_->scope->find(name) == nullptr) {
      // A plain word that is near a parameter's name and no measure is left for the parser to
      // refuse.
      const bool is_unit = TimeUnit::named(name) && !yields_to_names(name);
      return !is_unit && (!is_near_a_parameter(name) || model_knows(field, name));
    }
    // An uncertain parameter is read as its mean, as a measure is.
    if (yields_to_parameters(name) || !model_knows(field, name))
      return bare_->scope->is_uncertain(name);
    if (varying_->has(name) && field.key() == "minimize") return false;
    if (!varying_->has(name) && stands_alone(field, name)) return true;
    field.fail(fmt::format("`{}` is both a parameter and a measure; rename the parameter", name));
  }

  const VaryingParameters* varying_;
  Design* bare_;
  std::vector<GoalMeasure>* measures_;
};

/// Comparisons may be combined, as in `max(a < 1, b < 1)`; the result must then be positive.
Formula as_comparison(const Formula& formula, const Field& field, std::size_t axes) {
  std::vector<Term> terms = formula.terms();
  if (is_comparison(terms.back().operation)) return formula;
  if (std::ranges::none_of(terms, is_comparison, &Term::operation)) {
    field.fail(fmt::format("a requirement compares two things, as in `{} <= 0.01`", field.text()));
  }
  terms.push_back({.number = 0});
  terms.push_back(
      {.operation = Operation::greater, .left = formula.whole(), .right = terms.size() - 1});
  return {std::move(terms), axes};
}

Formula sum_of_axes(std::size_t axes) {
  std::vector<Term> terms{{.number = 0}};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    terms.push_back({.operation = Operation::variable, .variable = axis});
    terms.push_back(
        {.operation = Operation::add, .left = terms.size() - 2, .right = terms.size() - 1});
  }
  return {std::move(terms), axes};
}

}  // namespace

Goal read_goal(const Fields& size, const Space& space, const VaryingParameters& varying,
               Design& bare, std::vector<GoalMeasure>& measures) {
  GoalReader reader(varying, bare, measures);
  Goal goal{.objective = sum_of_axes(space.axes.size())};
  for (const Field& item : size.has("require") ? size["require"].items() : std::vector<Field>()) {
    goal.requirements.push_back(as_comparison(reader.read(item), item, space.axes.size()));
    goal.requirement_texts.push_back(item.text());
  }
  if (size.has("minimize") || size.has("maximize")) {
    const Field objective = size.one_of({"minimize", "maximize"});
    goal.objective = reader.read(objective);
    goal.maximizes = objective.key() == "maximize";
    goal.objective_text = objective.text();
  } else if (goal.requirements.empty()) {
    size.whole().fail_at_key("`size` has no aim; add `require`, `minimize` or `maximize`");
  }
  return goal;
}

}  // namespace relsim::sizing
