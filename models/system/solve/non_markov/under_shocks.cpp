#include <algorithm>
#include <cmath>
#include <memory>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/structure/structure_function.hpp"
#include "sim/exact/binomial.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/exact/renewal.hpp"

// Given the number of shocks so far, the units are independent.

namespace relsim::system::solver {
namespace {

constexpr int max_shocks = 2000;

struct Target {
  int count, need;
  std::function<InstantValue(const Query&)> unit;
  bool is_exposed;
};

class ShockedStructure {
 public:
  ShockedStructure(BddProbability odds, std::vector<Target> targets, EventTimes shocks,
                   double log_spared)
      : odds_(std::move(odds)),
        targets_(std::move(targets)),
        shocks_(std::move(shocks)),
        log_spared_(log_spared) {}

  Probability at(const Query& query) {
    std::vector<Probability> units;
    units.reserve(targets_.size());
    for (const Target& target : targets_) units.push_back(target.unit(query).up);
    if (query.time == forever) return given(forever, units);

    const Lattice shocks = Lattice::of(shocks_.come_by(query.time, query.mesh));
    Probability up{0, 0};
    for (std::size_t number = 0;; ++number) {
      const bool is_rest = number == shocks.mass.size();
      const double weight = is_rest ? shocks.tail.back() : shocks.mass[number];
      const Probability now = given(static_cast<double>(number), units);
      up = {up.yes + weight * now.yes, up.no + weight * now.no};
      // More shocks can only lower the little that is left.
      const double rest = is_rest ? 0 : shocks.tail[number];
      const double doubt = is_rest && log_spared_ > -forever ? weight * now.yes : rest * now.yes;
      if (doubt <= 1e-15 * std::min(up.yes, up.no)) return {up.yes, up.no + rest * now.no};
      if (is_rest) throw NoExact("too many shocks can come by that time");
    }
  }

 private:
  Probability given(double shocks, const std::vector<Probability>& units) {
    const double log_spared = shocks == 0 || log_spared_ == 0 ? 0 : shocks * log_spared_;
    parts_.resize(targets_.size());
    for (std::size_t index = 0; index < targets_.size(); ++index) {
      Probability unit = units[index];
      if (targets_[index].is_exposed) {
        unit = {unit.yes * std::exp(log_spared), unit.no - unit.yes * std::expm1(log_spared)};
      }
      const Probability up = at_least(targets_[index].need, targets_[index].count, unit);
      parts_[index].probabilities = {up.no, up.yes};
    }
    odds_.evaluate(parts_);
    return odds_.probability(0);
  }

  BddProbability odds_;
  std::vector<Target> targets_;
  EventTimes shocks_;
  double log_spared_;
  std::vector<GroupDistribution> parts_;
};

bool only_one_shock_ties(const Context& context, const Module& module, View view) {
  const auto is_passive = [&](NodeId node) {
    if (!context.spec.is_part(node)) return !context.dependence.tracks_members(node);
    return units_are_independent(context, node);
  };
  return module.shocks.size() == 1 &&
         std::all_of(module.nodes.begin(), module.nodes.end(), is_passive) &&
         only_first_outage_matters(module, view);
}

/// Returns the odds that all outputs are up, with one variable for each of `parts`.
BddProbability odds_of_outputs(const Context& context, const std::vector<NodeId>& outputs,
                               const std::vector<NodeId>& parts) {
  static const std::vector<Outcome> down_or_up{{false}, {true}};
  DecisionDiagram diagram(context.deadline);
  NodeFunctions functions(context.spec.nodes());
  for (DecisionDiagram::Variable variable = 0; variable < parts.size(); ++variable) {
    functions[parts[variable]] = diagram.variable(variable);
  }
  build_blocks(context.spec, outputs, functions, diagram, context.deadline);
  std::vector<DecisionDiagram::Ref> each(outputs.size());
  std::transform(outputs.begin(), outputs.end(), each.begin(),
                 [&](NodeId node) { return *functions[node]; });
  const DecisionDiagram::Ref all = diagram.at_least(outputs.size(), each);
  return {diagram, {all}, std::vector(parts.size(), &down_or_up), context.deadline};
}

std::optional<Process> under_shocks_process(Context& context, const Module& module, View view) {
  if (!only_one_shock_ties(context, module, view)) return std::nullopt;
  const Spec& spec = context.spec;
  const Shock& shock = spec.shocks[module.shocks.front()];
  const auto shocks =
      EventTimes::of(shock.every, shock.probability == 1 ? 1 : max_shocks, context.deadline);
  if (!shocks || shocks->needs_mesh() || !shock.every.atoms().empty()) return std::nullopt;

  std::vector<NodeId> outputs;
  for (const Module::Output& output : module.outputs) outputs.push_back(output.node);
  const std::vector<NodeId> parts =
      leaves_in_order(spec, outputs, [&](NodeId node) { return spec.is_part(node); });
  Traits traits{"structure function, summed over the number of shocks"};
  traits.add_law(shock.every);
  std::vector<Target> targets;
  for (const NodeId node : parts) {
    const Part& part = spec.parts[node];
    const std::optional<Unit> unit = unit_of(spec, part, View::first_failure, context.deadline);
    if (!unit) return std::nullopt;
    traits.add(unit->traits);
    targets.push_back(
        {part.count, part.need, unit->read, !context.dependence.shocks_on(node).empty()});
  }
  const auto structure = std::make_shared<ShockedStructure>(
      odds_of_outputs(context, outputs, parts), targets, *shocks, std::log1p(-shock.probability));
  Process process = up_or_down(traits, [structure](const Query& query) {
    if (query.with_flows && query.time != forever) {
      throw NoExact("under shocks, the density is known only from a Markov chain");
    }
    return InstantValue{structure->at(query)};
  });
  return for_all_outputs(std::move(process), module);
}

}  // namespace

constexpr Method under_shocks{
    {"a sum over the number of shocks",
     {Feature::redundancy, Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor,
      Feature::load_sharing, Feature::starts_down, Feature::voting_block, Feature::standby_block,
      Feature::network_block, Feature::shock, Feature::failure_probability, Feature::failure_modes,
      Feature::initial_age}},
    under_shocks_process};

}  // namespace relsim::system::solver
