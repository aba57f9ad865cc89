#include "models/system/explain/importance.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "models/system/explain/criticality.hpp"
#include "models/system/explain/drawings.hpp"
#include "models/system/explain/set_families.hpp"
#include "models/system/measure_traits.hpp"
#include "models/system/solve/solve.hpp"
#include "models/system/solve/structure/structure_function.hpp"

namespace relsim::system::solver {
namespace {

using Kind = Measure::Kind;
using Rows = std::map<NodeId, Importance::Row>;

std::optional<Moment> moment_of(const Measure& measure) {
  if (family_of(measure.kind) == Family::mission)
    return measure.argument > 0 ? std::optional(Moment{measure.argument}) : std::nullopt;
  const bool is_of_the_system = is_of_a_node(measure.kind) || measure.kind == Kind::reward;
  return family_of(measure.kind) == Family::long_run && is_of_the_system ? std::optional(Moment{})
                                                                         : std::nullopt;
}

/// Copies are alike, so the first stands for all.
bool has_row(const Spec& spec, NodeId node) {
  return !spec.is_copied(node) || spec.copies[*spec.copy_group[node]].nodes.front() == node;
}

/// Birnbaum's importance with every part up half of the time.
void add_structural_weights(Rows& rows, const Spec& spec, const Deadline& deadline) {
  const StructureFunction function = structure_function(spec, *spec.system, deadline);
  const std::vector<Outcome> down_or_up{{false}, {true}};
  BddProbability system(function.diagram, {function.root},
                        std::vector(function.parts.size(), &down_or_up), deadline);
  std::vector<GroupDistribution> odds(function.parts.size(), GroupDistribution{{0.5, 0.5}});
  system.evaluate(odds);
  for (std::size_t variable = 0; variable < odds.size(); ++variable) {
    deadline.check();
    if (!has_row(spec, function.parts[variable])) continue;
    odds[variable].flows.push_back({1, 0, 1});
    rows[function.parts[variable]].structural_weight = system.rate_of_falling(0);
    odds[variable].flows.clear();
  }
}

void add_failure_shares(Rows& rows, const Spec& spec, Criticality& criticality) {
  std::map<NodeId, double> rates;
  double total = 0;
  for (std::size_t element = 0; element < criticality.elements().size(); ++element) {
    const NodeId node = criticality.elements()[element];
    if (!has_row(spec, node)) continue;
    const auto copies = static_cast<double>(spec.copies_of(node).size());
    total += rates[node] = copies * criticality.failures_caused(element);
  }
  if (total <= 0) return;
  for (const auto& [node, rate] : rates) rows[node].failure_share = rate / total;
}

void add_bounds(Importance& importance, const Spec& spec, const PathsAndCuts& sets,
                Criticality& criticality, const Deadline& deadline) {
  if (!sets.paths || !sets.cuts) throw NoExact("the minimal sets were not found");
  const std::vector<NodeId>& elements = criticality.elements();
  const auto is_part = [&](NodeId node) { return spec.is_part(node); };
  if (!criticality.has_independent_elements() || !std::ranges::all_of(elements, is_part))
    throw NoExact("they hold for independent parts, and these are not");
  std::map<NodeId, std::size_t> element_of;
  for (std::size_t element = 0; element < elements.size(); ++element)
    element_of[elements[element]] = element;
  const auto no_set = [&](bool of_paths, double Probability::*side) {
    return criticality.mean_of([&](const std::vector<Probability>& ups) {
      std::vector<Probability> events;
      for (const NodeId part : sets.parts) {
        const Probability up = ups[element_of.at(part)];
        events.push_back(of_paths ? up : Probability{up.no, up.yes});
      }
      return chance_of_no_set(of_paths ? *sets.paths : *sets.cuts, events, deadline).*side;
    });
  };
  importance.bounds = {{no_set(false, &Probability::yes), no_set(false, &Probability::no)},
                       {no_set(true, &Probability::no), no_set(true, &Probability::yes)}};
}

/// Returns why the shares of failures are missing, if they are. All else is added whole or not at
/// all.
std::string add_probabilities(Importance& importance, Rows& rows, const Spec& spec,
                              Criticality& criticality) {
  const Probability system_up = criticality.system_up();
  Rows filled = rows;
  for (std::size_t element = 0; element < criticality.elements().size(); ++element) {
    if (!has_row(spec, criticality.elements()[element])) continue;
    Importance::Row& row = filled[criticality.elements()[element]];
    const double critical_and_down = criticality.critical_while(element, false);
    row.up = criticality.up(element);
    row.contribution = criticality.critical_while(element, true);
    row.birnbaum = *row.contribution + critical_and_down;
    if (system_up.no <= 0) continue;
    row.criticality = critical_and_down / system_up.no;
    row.achievement_worth = 1 + *row.contribution / system_up.no;
    // Near a criticality of 1, the difference would lose its digits.
    row.reduction_worth = *row.criticality < 0.5
                              ? 1 / (1 - *row.criticality)
                              : system_up.no / criticality.system_down_if_up(element);
  }
  importance.system_up = system_up;
  rows = std::move(filled);
  return obstacle_to([&] { add_failure_shares(rows, spec, criticality); });
}

std::vector<Importance::Row> ranked(const Spec& spec, const Rows& rows) {
  std::vector<Importance::Row> list;
  for (const auto& [node, row] : rows) {
    list.push_back(row);
    list.back().name = title_of(spec, node);
    list.back().copies = spec.copies_of(node).size();
  }
  // Rounded to floats, so that like parts keep the order in which they were written.
  const auto rank = [](const Importance::Row& row) {
    return std::array{static_cast<float>(row.failure_share.value_or(-1)),
                      static_cast<float>(row.criticality.value_or(-1))};
  };
  std::stable_sort(list.begin(), list.end(),
                   [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
  return list;
}

}  // namespace

Moment usual_moment(const Context& context) {
  const Spec& spec = context.spec;
  for (const Measure& measure : spec.measures) {
    if (const auto moment = moment_of(measure)) return *moment;
  }
  if (context.dependence.recovers(*spec.system)) return {};
  // In the long run all would be down.
  Spec asking = spec;
  asking.measures = {{.kind = Kind::mttf, .subject = *spec.system}};
  const std::optional<Exact> mttf = solve(asking, context.deadline).front().exact;
  return mttf && mttf->value != forever ? Moment{mttf->value} : Moment{};
}

Importance weigh_parts(const Context& context, Moment moment, const PathsAndCuts* sets) {
  if (!context.spec.phases.empty())
    return {.at = moment, .missing = "parts are not weighed exactly through phases"};
  const std::shared_ptr<Context> plain = context.variant([](Spec& spec) {
    for (Block& block : spec.blocks) block.time_reserve = 0;
  });
  const Spec& spec = plain->spec;
  const Dependence& dependence = plain->dependence;
  Importance importance{moment};
  Rows rows;
  importance.missing = obstacle_to([&] { add_structural_weights(rows, spec, context.deadline); });
  if (!importance.missing.empty()) return importance;

  // Behind a switch that can fail, or where another block can take a spare, the parts do not tell
  // whether a standby block is up. Other standby blocks are taken whole only if the joint law of
  // their parts is out of reach.
  for (const bool opens_standby : {true, false}) {
    const auto is_element = [&](NodeId node) {
      return spec.is_part(node) || spec.block(node).exclusive ||
             (opens_standby ? dependence.imperfect_switch(node) != nullptr
                            : dependence.tracks_members(node));
    };
    const std::string obstacle = obstacle_to([&] {
      Criticality criticality(*plain, is_element, moment);
      importance.missing = add_probabilities(importance, rows, spec, criticality);
      if (sets == nullptr) return;
      importance.no_bounds =
          obstacle_to([&] { add_bounds(importance, spec, *sets, criticality, context.deadline); });
    });
    if (obstacle.empty()) break;
    importance.missing = obstacle;
  }
  importance.rows = ranked(spec, rows);
  return importance;
}

void rank_by_simulation(Importance& importance, const Ranking& causes) {
  if (importance.system_up) return;
  std::ranges::stable_sort(importance.rows, {}, [&](const Importance::Row& row) {
    return std::ranges::find(causes.rows, row.name, &Ranking::Row::name) - causes.rows.begin();
  });
}

}  // namespace relsim::system::solver
