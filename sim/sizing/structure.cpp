#include "sim/sizing/structure.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace relsim::sizing {
namespace {

/// One expression of the scenario that depends on the design.
struct Use {
  AxisSet axes;
  std::vector<Trend> trends;  ///< Along each of those axes.
  bool is_plain = false;      ///< It is just the name of a varied parameter.
};

using Site = std::tuple<std::string, int, int, std::string>;

Site site_of(const Place& place, std::string_view text) {
  return {place.source ? *place.source : "", place.line, place.column, std::string(text)};
}

class Uses {
 public:
  Uses(const Problem& problem, const Moving& moving, const Scope& scope)
      : moving_(&moving),
        scope_(&scope),
        box_(problem.variables(problem.space.lowest(), problem.space.highest(), {})) {}

  [[nodiscard]] Use of(std::string_view text, const Place& place) const {
    Use use{moving_->axes_in(text)};
    use.trends.assign(use.axes.size(), Trend::unknown);
    try {
      const Formula formula = moving_->parse(text, place, *scope_);
      use.is_plain = formula.terms().size() == 1;
      for (std::size_t i = 0; i < use.axes.size(); ++i) {
        use.trends[i] = formula.trend(use.axes[i], box_);
      }
    } catch (const InputError&) {
      // It has variables of its own, as a reward does, so its trends stay unknown.
    }
    return use;
  }

 private:
  const Moving* moving_;
  const Scope* scope_;
  std::vector<Range> box_;
};

/// Finds the paths of these sites. An alias gives one site several.
void locate(const Field& field, Input& here, std::map<Site, std::vector<Input>>& sites) {
  if (field.is_scalar()) {
    const auto found = sites.find(site_of(field.place(), field.text()));
    if (found != sites.end()) found->second.push_back(here);
    return;
  }
  if (!field.is_map() && !field.is_list()) return;
  const std::vector<Field> children = field.is_map() ? field.entries() : field.items();
  Input below{here.path};
  if (field.is_map()) {
    for (const Field& child : children) below.siblings.push_back(child.key());
  }
  below.path.emplace_back();
  for (std::size_t i = 0; i < children.size(); ++i) {
    below.path.back() = field.is_map() ? children[i].key() : std::to_string(i);
    locate(children[i], below, sites);
  }
}

struct Inputs {
  std::vector<Input> inputs;
  std::vector<Use> uses;
};

/// The model is read once under watch, since only its reader knows which texts are expressions.
Inputs find_inputs(const Problem& problem, const Moving& moving, const Scope& scope,
                   const Uses& uses) {
  std::map<Site, std::vector<Input>> sites;
  const auto watched = std::make_shared<Scope>(scope);
  watched->witness = [&](std::string_view text, const Place& place) {
    if (!moving.axes_in(text).empty()) sites[site_of(place, text)];
  };
  const Scenario& scenario = *problem.space.scenario;
  std::ignore = scenario.read_model(watched);
  for (const Field& section : scenario.model_fields()) {
    Input here{{section.key()}};
    locate(section, here, sites);
  }
  Inputs found;
  for (auto& [site, inputs] : sites) {
    if (inputs.empty()) inputs.emplace_back();
    found.inputs.insert(found.inputs.end(), inputs.begin(), inputs.end());
    found.uses.resize(found.inputs.size(), uses.of(std::get<3>(site), {}));
  }
  return found;
}

void add_trends(GoalMeasure& measure, Trend trend, const Use& use) {
  for (std::size_t i = 0; i < use.axes.size(); ++i) {
    Trend& along = measure.trends[use.axes[i]];
    along = combined(along, chained(trend, use.trends[i]));
  }
}

void learn_measure(GoalMeasure& measure, const Response& response, const Inputs& found,
                   const Uses& uses) {
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    add_trends(measure, response.trends[i], found.uses[i]);
  }
  const auto argument = MeasureName::parse(measure.name).argument;
  const Use of_argument = argument ? uses.of(argument->text(), argument->place()) : Use();
  add_trends(measure, response.argument, of_argument);
  if (!response.product || !of_argument.axes.empty()) return;
  measure.complement = response.product->complement;
  measure.factors.resize(response.product->factors);
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    if (const auto factor = response.product->factor_of[i]) {
      AxisSet& axes = measure.factors[*factor];
      axes.insert(axes.end(), found.uses[i].axes.begin(), found.uses[i].axes.end());
    }
  }
}

std::vector<AxisSet> entangled_axes(const Inputs& found) {
  std::map<std::vector<std::string>, AxisSet> by_owner;
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    std::vector<std::string> owner = found.inputs[i].path;
    owner.resize(std::min<std::size_t>(owner.size(), 2));
    AxisSet& axes = by_owner[owner];
    axes.insert(axes.end(), found.uses[i].axes.begin(), found.uses[i].axes.end());
  }
  std::vector<AxisSet> sets;
  sets.reserve(by_owner.size());
  for (auto& [owner, axes] : by_owner) sets.push_back(std::move(axes));
  return sets;
}

void name_counts(std::vector<Axis>& axes, const Inputs& found) {
  const std::set<std::string> plurals{"places", "servers", "spares", "channels"};
  std::vector<int> uses(axes.size());
  for (std::size_t i = 0; i < found.uses.size(); ++i) {
    const std::vector<std::string>& path = found.inputs[i].path;
    const bool counts = found.uses[i].is_plain && !path.empty() && plurals.contains(path.back());
    for (const std::size_t axis : found.uses[i].axes) {
      axes[axis].counts = ++uses[axis] == 1 && counts ? path.back() : "";
    }
  }
}

}  // namespace

void learn_structure(Problem& problem, const Moving& moving) {
  const Design design = problem.space.design(problem.valid, problem.measures);
  const Uses uses(problem, moving, *design.scope);
  const Inputs found = find_inputs(problem, moving, *design.scope, uses);
  for (std::size_t i = 0; i < problem.measures.size(); ++i) {
    problem.measures[i].trends.assign(problem.space.axes.size(), Trend::flat);
    learn_measure(problem.measures[i], design.model->response(i, found.inputs), found, uses);
  }
  problem.entangled = entangled_axes(found);
  name_counts(problem.space.axes, found);
}

}  // namespace relsim::sizing
