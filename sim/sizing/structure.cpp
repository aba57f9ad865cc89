#include "sim/sizing/structure.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace relsim::sizing {
namespace {

/// One expression of the scenario that depends on the design.
struct Use {
  AxisSet axes;
  std::vector<Monotonicity> directions;  ///< Along each of those axes.
  bool is_plain = false;                 ///< It is just the name of a varied parameter.
};

class Uses {
 public:
  Uses(const Problem& problem, const VaryingParameters& varying, const Scope& scope)
      : varying_(&varying),
        scope_(&scope),
        box_(problem.variables(problem.space.lowest(), problem.space.highest(), {})) {}

  [[nodiscard]] Use of(std::string_view text, const Place& place) const {
    Use use{varying_->axes_in(text)};
    use.directions.assign(use.axes.size(), Monotonicity::unknown);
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
    if (varying.axes_in(text).empty()) return;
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
    problem.measures[i].directions.assign(problem.space.axes.size(), Monotonicity::flat);
    learn_measure(problem.measures[i], design.model->monotonicity(i, found.inputs), found, uses);
  }
  problem.coupled = coupled_axes(found);
  name_counts(problem.space.axes, found);
}

}  // namespace relsim::sizing
