#include "sim/sizing/structure.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "sim/input/tokens.hpp"
#include "sim/study/derived/derivation.hpp"

namespace relsim::sizing {
namespace {

/// One expression of the scenario that depends on the design.
struct Use {
  AxisSet axes;
  std::vector<Monotonicity> directions;  ///< Along each of those axes.
  bool is_plain = false;                 ///< It is just the name of a varied parameter.
};

bool names_uncertain(std::string_view text, const Scope& scope) {
  return !scope.uncertain.empty() && std::ranges::any_of(tokenize(text), [&](const Token& token) {
    return scope.is_uncertain(token.text);
  });
}

class Uses {
 public:
  Uses(const Problem& problem, const VaryingParameters& varying, const Scope& scope)
      : varying_(&varying),
        scope_(&scope),
        box_(problem.variables(problem.space.lowest(), problem.space.highest(), {})) {}

  [[nodiscard]] Use of(std::string_view text, const Place& place) const {
    Use use{varying_->axes_in(text)};
    use.directions.assign(use.axes.size(), Monotonicity::unknown);
    if (names_uncertain(text, *scope_)) return use;
    try {
      const Formula formula = varying_->parse(text, place, *scope_);
      use.is_plain = formula.terms().size() == 1;
      for (std::size_t i = 0; i < use.axes.size(); ++i) {
        use.directions[i] = formula.direction(use.axes[i], box_);
      }
    } catch (const InputError&) {
      // It has variables of its own, as a reward does, so its trends stay unknown.
    }
    return use;
  }

 private:
  const VaryingParameters* varying_;
  const Scope* scope_;
  std::vector<Range> box_;
};

struct Inputs {
  std::vector<ParameterRole> inputs;
  std::vector<Use> uses;
};

/// The model is read once more, since only its reader knows which texts are expressions and what
/// role each plays. An alias lets one text play several.
Inputs find_inputs(const Problem& problem, const VaryingParameters& varying, const Scope& scope,
                   const Uses& uses) {
  using InputUse = std::tuple<int, int, std::string, decltype(ParameterRole().key())>;
  std::map<InputUse, ParameterRole> readings;
  const auto watched = std::make_shared<Scope>(scope);
  watched->on_expression = [&](std::string_view text, const Place& place,
                               const ParameterRole& role) {
    // A rule must hold for every draw of an uncertain number too.
    if (varying.axes_in(text).empty() && !names_uncertain(text, scope)) return;
    readings.emplace(InputUse(place.line, place.column, text, role.key()), role);
  };
  std::ignore = problem.space.scenario->read_model(watched);
  Inputs found;
  for (const auto& [reading, role] : readings) {
    found.inputs.push_back(role);
    found.uses.push_back(uses.of(std::get<std::string>(reading), {}));
  }
  return found;
}

void add_directions(GoalMeasure& measure, Monotonicity direction, const Use& use) {
  for (std::size_t i = 0; i < use.axes.size(); ++i) {
    Monotonicity& along = measure.directions[use.axes[i]];
    along = combined(along, chained(direction, use.directions[i]));
  }
}

void learn_measure(GoalMeasure& measure, const MeasureMonotonicity& monotonicity,
                   const Inputs& found, const Uses& uses) {
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    add_directions(measure, monotonicity.directions[i], found.uses[i]);
  }
  const auto argument = MeasureName::parse(measure.name).argument;
  const Use of_argument = argument ? uses.of(argument->text(), argument->place()) : Use();
  add_directions(measure, monotonicity.argument, of_argument);
  if (!monotonicity.product || !of_argument.axes.empty()) return;
  measure.complement = monotonicity.product->complement;
  measure.factors.resize(monotonicity.product->factors);
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    if (const auto factor = monotonicity.product->factor_of[i]) {
      AxisSet& axes = measure.factors[*factor];
      axes.insert(axes.end(), found.uses[i].axes.begin(), found.uses[i].axes.end());
    }
  }
}

/// Learns of a measure of the model itself, which the goal reads or a derived measure does.
GoalMeasure learn_term(GoalMeasure measure, std::size_t term, const Design& design,
                       const Inputs& found, const Uses& uses) {
  learn_measure(measure, design.model->monotonicity(term, found.inputs), found, uses);
  // A mean of products is no product of means.
  if (design.uncertainty) measure.factors.clear();
  return measure;
}

/// A derived measure moves with each axis directly, and through each of its terms.
void learn_derived(GoalMeasure& measure, const Derivation& derivation, const Problem& problem,
                   const VaryingParameters& varying, const Design& design, const Inputs& found,
                   const Uses& uses) {
  const std::size_t axes = problem.space.axes.size();
  std::vector<GoalMeasure> parts;
  std::vector<Range> ranges =
      problem.variables(problem.space.lowest(), problem.space.highest(), {});
  for (const auto& [is_term, index] : derivation.inputs) {
    const std::string& name =
        is_term ? design.terms[index].name : design.scope->parameters[index].name;
    GoalMeasure part{measure.name.with_text("measure", name), MeasureKind::number,
                     std::vector(axes, Monotonicity::flat)};
    if (is_term) {
      part.kind = design.terms[index].kind;
      part = learn_term(std::move(part), index, design, found, uses);
    } else {
      add_directions(part, Monotonicity::unknown, uses.of(name, {}));
    }
    ranges.push_back(part.natural_range());
    parts.push_back(std::move(part));
  }
  Variables variables;
  variables.index_of = [&](const std::string& name) -> std::optional<std::size_t> {
    const auto part = std::ranges::find_if(
        parts, [&](const GoalMeasure& each) { return each.name.text() == name; });
    const bool is_redefined = design.definitions.contains(name) && name != measure.name.text();
    if (part == parts.end() || is_redefined) return std::nullopt;
    return part - parts.begin();
  };
  try {
    const Formula formula = varying.parse(derivation.text, {}, *design.scope, variables);
    for (std::size_t axis = 0; axis < axes; ++axis)
      measure.directions[axis] = formula.direction(axis, ranges);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Monotonicity in_part = formula.direction(axes + i, ranges);
      for (std::size_t axis = 0; axis < axes; ++axis) {
        measure.directions[axis] =
            combined(measure.directions[axis], chained(in_part, parts[i].directions[axis]));
      }
    }
  } catch (const InputError&) {
    // It uses other derived measures, so its trends stay unknown.
    measure.directions.assign(axes, Monotonicity::unknown);
  }
}

std::vector<AxisSet> coupled_axes(const Inputs& found) {
  std::map<std::pair<int, std::size_t>, AxisSet> by_owner;
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    AxisSet& axes = by_owner[{found.inputs[i].owner_kind, found.inputs[i].owner}];
    axes.insert(axes.end(), found.uses[i].axes.begin(), found.uses[i].axes.end());
  }
  std::vector<AxisSet> sets;
  sets.reserve(by_owner.size());
  for (auto& [owner, axes] : by_owner) sets.push_back(std::move(axes));
  return sets;
}

void name_counts(std::vector<Axis>& axes, const Inputs& found) {
  std::vector<int> uses(axes.size());
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    for (const std::size_t axis : found.uses[i].axes) {
      axes[axis].counts = ++uses[axis] == 1 && found.uses[i].is_plain ? found.inputs[i].counts : "";
    }
  }
}

}  // namespace

void learn_structure(Problem& problem, const VaryingParameters& varying) {
  const Design design = problem.space.design(problem.valid, problem.measures);
  const Uses uses(problem, varying, *design.scope);
  const Inputs found = find_inputs(problem, varying, *design.scope, uses);
  for (std::size_t i = 0; i < problem.measures.size(); ++i) {
    GoalMeasure& measure = problem.measures[i];
    measure.directions.assign(problem.space.axes.size(), Monotonicity::flat);
    if (const auto& derivation = design.measures[i].derivation) {
      learn_derived(measure, *derivation, problem, varying, design, found, uses);
    } else {
      measure = learn_term(measure, design.measures[i].term, design, found, uses);
    }
  }
  problem.coupled = coupled_axes(found);
  name_counts(problem.space.axes, found);
}

}  // namespace relsim::sizing
