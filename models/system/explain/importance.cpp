#include "models/system/explain/importance.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "models/system/explain/criticality.hpp"
#include "models/system/explain/drawings.hpp"
#include "models/system/solve/solve.hpp"
#include "models/system/solve/structure/structure_function.hpp"

namespace relsim::system::solver {
namespace {

using Kind = Measure::Kind;
using Rows = std::map<NodeId, Importance::Row>;

std::optional<Moment> moment_of(const Measure& measure) {
  switch (measure.kind) {
    case Kind::availability:
    case Kind::interval_reliability:
    case Kind::mean_up_time:
    case Kind::mean_down_time:
    case Kind::failure_frequency:
    case Kind::reward:
      return Moment{};
    case Kind::life_quantile:
      return std::nullopt;
    default:
      return measure.argument > 0 ? std::optional(Moment{measure.argument}) : std::nullopt;
  }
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
    odds[variable].flows.push_back({1, 0, 1});
    rows[function.parts[variable]].structural_weight = system.rate_of_falling(0);
    odds[variable].flows.clear();
  }
}

void add_failure_shares(Rows& rows, Criticality& criticality) {
  std::vector<double> rates(criticality.elements().size());
  for (std::size_t element = 0; element < rates.size(); ++element) {
    rates[element] = criticality.failures_caused(element);
  }
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  for (std::size_t element = 0; element < rates.size() && total > 0; ++element) {
    rows[criticality.elements()[element]].failure_share = rates[element] / total;
  }
}

/// Returns why the shares of failures are missing, if they are. All else is added whole or not at
/// all.
std::string add_probabilities(Importance& importance, Rows& rows, Criticality criticality) {
  const Probability system_up = criticality.system_up();
  Rows filled = rows;
  for (std::size_t element = 0; element < criticality.elements().size(); ++element) {
    Importance::Row& row = filled[criticality.elements()[element]];
    const double critical_and_down = criticality.critical_while(element, false);
    row.up = criticality.up(element);
    row.contribution = criticality.critical_while(element, true);
    row.birnbaum = *row.contribution + critical_and_down;
    if (system_up.no > 0) row.criticality = critical_and_down / system_up.no;
  }
  importance.system_up = system_up;
  rows = std::move(filled);
  return obstacle_to([&] { add_failure_shares(rows, criticality); });
}

std::vector<Importance::Row> ranked(const Spec& spec, const Rows& rows) {
  std::vector<Importance::Row> list;
  for (const auto& [node, row] : rows) {
    list.push_back(row);
    list.back().name = title_of(spec, node);
  }
  // Rounded to floats, so that like parts keep the order in which they were written.
  const auto rank = [](const Importance::Row& row) {
    return std::array{static_cast<float>(row.failure_share.value_or(-1)),
                      static_cast<float>(row.criticality.value_or(-1)),
                      static_cast<float>(row.structural_weight.value_or(-1))};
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

Importance weigh_parts(const Context& context, Moment moment) {
  const std::shared_ptr<Context> plain = context.variant([](Spec& spec) {
    for (Block& block : spec.blocks) block.time_reserve = 0;
  });
  const Spec& spec = plain->spec;
  const Dependence& dependence = plain->dependence;
  Importance importance{moment};
  Rows rows;
  importance.missing = obstacle_to([&] { add_structural_weights(rows, spec, context.deadline); });
  if (!importance.missing.empty()) return importance;

  // Behind a switch that can fail, the parts do not tell whether a standby block is up. Other
  // standby blocks are taken whole only if the joint law of their parts is out of reach.
  for (const bool opens_standby : {true, false}) {
    const auto is_element = [&](NodeId node) {
      return spec.is_part(node) || (opens_standby ? dependence.imperfect_switch(node) != nullptr
                                                  : dependence.tracks_members(node));
    };
    const std::string obstacle = obstacle_to([&] {
      importance.missing = add_probabilities(importance, rows, {*plain, is_element, moment});
    });
    if (obstacle.empty()) break;
    importance.missing = obstacle;
  }
  importance.rows = ranked(spec, rows);
  return importance;
}

}  // namespace relsim::system::solver
