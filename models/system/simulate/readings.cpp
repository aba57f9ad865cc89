#include "models/system/simulate/readings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/system/measure_traits.hpp"

namespace relsim::system {
namespace {

using Seen = Observable::Kind;
using Owner = Measure::Owner;

double planned_jobs(NodeId part, const SystemSimulator& simulator) {
  return static_cast<double>(
      simulator.times_out_for(JobTable::of_part(part, Job::Kind::replacement)) +
      simulator.times_out_for(JobTable::of_part(part, Job::Kind::service)));
}

double cost_of_failures(NodeId id, const Layout& layout, const SystemSimulator& simulator) {
  const Part& part = layout.spec.parts[id];
  std::int64_t outside_modes = simulator.unit_failures(id);
  double cost = 0;
  for (std::size_t mode = 0; mode < part.modes.size(); ++mode) {
    const std::int64_t failures = simulator.times_out_for(layout.of_mode(id, mode));
    outside_modes -= failures;
    cost += static_cast<double>(failures) * part.modes[mode].upkeep.failure_cost;
  }
  return cost + static_cast<double>(outside_modes) * part.failure_cost;
}

double count_of_part(const Observable& observable, NodeId part, const Layout& layout,
                     const SystemSimulator& simulator) {
  const Seen kind = observable.kind;
  if (kind == Seen::unit_failures || kind == Seen::unit_failure_rate) {
    return static_cast<double>(
        observable.detail ? simulator.times_out_for(layout.of_mode(part, *observable.detail))
                          : simulator.unit_failures(part));
  }
  if (kind == Seen::planned) return planned_jobs(part, simulator);
  const double of_failures =
      kind == Seen::planned_cost ? 0 : cost_of_failures(part, layout, simulator);
  const double each_job = kind == Seen::failure_cost ? 0 : layout.spec.parts[part].planned_cost;
  return of_failures + each_job * planned_jobs(part, simulator);
}

/// Sums `cost` over the things of one kind that the observable's owner stands for.
template <class Cost>
double sum_for(const Observable& observable, Owner kind, std::size_t things, const Cost& cost) {
  if (observable.owner == kind) return cost(observable.subject);
  double sum = 0;
  for (std::size_t id = 0; id < things && observable.owner == Owner::whole; ++id) sum += cost(id);
  return sum;
}

double money_paid(const Observable& observable, const Layout& layout,
                  const SystemSimulator& simulator) {
  const Spec& spec = layout.spec;
  double paid = sum_for(observable, Owner::stock, spec.stocks.size(), [&](std::size_t id) {
    const Stock& stock = spec.stocks[id];
    return stock.cost.initial * stock.spares +
           stock.cost.order * static_cast<double>(simulator.inventory().bought(id));
  });
  if (observable.owner != Owner::whole || !spec.system) return paid;
  for (NodeId part = 0; part < spec.parts.size(); ++part)
    paid += count_of_part(observable, part, layout, simulator);
  const auto outages = simulator.structure().census(layout.census_of[*spec.system]).failures;
  return paid + spec.outage_cost * static_cast<double>(outages);
}

}  // namespace

double count_of(const Observable& observable, const Layout& layout,
                const SystemSimulator& simulator) {
  const std::size_t subject = observable.subject;
  const Spec& spec = layout.spec;
  switch (observable.kind) {
    case Seen::demands:
      return static_cast<double>(simulator.inventory().demands(subject));
    case Seen::shortages:
      return static_cast<double>(simulator.inventory().shortages(subject));
    case Seen::jobs:
      return static_cast<double>(simulator.crew(subject).jobs);
    case Seen::failures:
    case Seen::outage_rate:
      return static_cast<double>(simulator.structure().census(layout.census_of[subject]).failures) /
             static_cast<double>(spec.copies[layout.census_of[subject]].nodes.size());
    default:
      break;
  }
  if (observable.kind == Seen::cost && observable.owner != Owner::part)
    return money_paid(observable, layout, simulator);
  if (!spec.is_copied(subject)) return count_of_part(observable, subject, layout, simulator);
  double sum = 0;
  for (const NodeId part : spec.copies[*spec.copy_group[subject]].nodes)
    sum += count_of_part(observable, part, layout, simulator);
  return sum;
}

double cost_rate_of(const Observable& observable, const Layout& layout,
                    const SystemSimulator& simulator) {
  const Spec& spec = layout.spec;
  const auto of_crew = [&](std::size_t id) {
    return spec.crews[id].cost_rate * simulator.members_at_work(id);
  };
  const auto of_stock = [&](std::size_t id) {
    return spec.stocks[id].cost.holding * static_cast<double>(simulator.inventory().on_hand(id));
  };
  const bool pays_for_downtime =
      observable.owner == Owner::whole && spec.system && !simulator.is_up(*spec.system);
  return sum_for(observable, Owner::crew, spec.crews.size(), of_crew) +
         sum_for(observable, Owner::stock, spec.stocks.size(), of_stock) +
         (pays_for_downtime ? spec.down_cost_rate : 0);
}

void read_reward_inputs(std::span<const std::size_t> inputs, const Layout& layout,
                        const SystemSimulator& simulator, std::vector<double>& values) {
  const Spec& spec = layout.spec;
  values.resize(spec.nodes() + 1 + spec.phases.size());
  for (const std::size_t input : inputs) {
    if (input >= spec.nodes()) {
      const bool holds = input == spec.nodes()
                             ? simulator.is_up(*spec.system)
                             : simulator.structure().phase() == input - spec.nodes() - 1;
      values[input] = holds ? 1 : 0;
    } else if (!spec.is_copied(input)) {
      values[input] = spec.is_part(input) ? simulator.sound_units(input)
                                          : static_cast<int>(simulator.is_up(input));
    } else {
      const Index group = layout.census_of[input];
      const auto copies = static_cast<int>(spec.copies[group].nodes.size());
      values[input] = spec.is_part(input)
                          ? copies * spec.parts[input].count - simulator.units_out_of_copies(group)
                          : copies - simulator.structure().census(group).down;
    }
  }
}

double reward_level(const Spec& spec, std::size_t reward, std::span<const double> values) {
  const double level = spec.rewards[reward].level.evaluate(values);
  if (std::isfinite(level)) return level;
  const auto measure = std::ranges::find_if(spec.measures, [&](const Measure& each) {
    return each.subject == reward &&
           measure_traits(each.kind).subject == MeasureTraits::Subject::reward;
  });
  throw InputError(measure != spec.measures.end() ? measure->place : Place(),
                   fmt::format("the reward `{}` is undefined in a state that occurs; guard its "
                               "divisions, as in `a / max(b, 1)`",
                               spec.rewards[reward].name));
}

}  // namespace relsim::system
