// The rare causes of what crews do, of the counts of units that fail, and of what jobs cost.
#include <algorithm>

#include <fmt/format.h>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/causes/causes.hpp"
#include "models/system/simulate/rough/rough_spec.hpp"
#include "sim/random/tail.hpp"

namespace relsim::system {
namespace {

using Owner = Measure::Owner;

/// Calls `add` with each shock's name, its rate, and the sum of `size` over the jobs that it
/// brings.
template <class Size, class Add>
void for_each_shock(const JobRates& rates, const Size& size, const Add& add) {
  for (std::size_t id = 0; id < rates.rough.shocks.size(); ++id) {
    const Shock& shock = rates.rough.shocks[id];
    double sum = 0;
    for (const NodeId part : shock.parts)
      sum += rates.rough.parts[part].count * shock.probability * size(rates.job_after(id, part));
    if (sum > 0) add(shock, sum);
  }
}

bool is_of_subject(const Spec& spec, NodeId part, NodeId subject) {
  return part == subject ||
         (spec.is_copied(part) && spec.copy_group[part] == spec.copy_group[subject]);
}

}  // namespace

double JobRates::of(Index job) const {
  const Index id = layout.jobs[job].part;
  const Part& part = rough.parts[id];
  const UnitRates::Rates& own = units.parts[id];
  const double replaced = part.replace_at ? own.planned : 0;
  // Any failure may be the one that calls on a spare.
  const double failed_starts = job == JobTable::of_part(id) ? part.fails_to_start * units.total : 0;
  return part.count * rate_of_job(layout, rough, job, own.failures, replaced) + failed_starts;
}

Index JobRates::job_after(std::size_t shock, NodeId part) const {
  const std::size_t shocks = layout.spec.shocks.size();
  return shock < shocks ? JobTable::of_part(part) : layout.common_causes[shock - shocks].job;
}

void add_crew_causes(const JobRates& rates, const Measure& measure, CauseList& list) {
  const Layout& layout = rates.layout;
  const Crew& crew = layout.spec.crews[measure.subject];
  const auto is_served = [&](Index job) {
    return layout.jobs[job].crew == measure.subject && layout.jobs[job].work != nullptr;
  };
  double arrivals = 0;
  for (Index job = 0; job < layout.jobs.size(); ++job)
    arrivals += is_served(job) ? rates.of(job) : 0;
  // The jobs that come while the crew is tied up wait for half that time.
  const auto add = [&](std::string name, double frequency, double work, double jobs) {
    const double tied_up = work / crew.size;
    const double column = measure.kind == Measure::Kind::crew_wait
                              ? (jobs + arrivals * tied_up) * tied_up / 2
                              : tied_up;
    list.add({std::move(name), frequency, column, 0, jobs > 0 ? tied_up : work});
  };
  for (Index job = 0; job < layout.jobs.size(); ++job) {
    if (!is_served(job)) continue;
    for (const ValueBand& band : value_bands(*layout.jobs[job].work)) {
      add(fmt::format("the long repairs of `{}`", layout.spec.written_name(layout.jobs[job].part)),
          rates.of(job) * band.chance, band.most, 0);
    }
  }
  for (const ValueBand& band : crew.travel ? value_bands(*crew.travel) : std::vector<ValueBand>())
    add(fmt::format("the long journeys of `{}`", crew.name), arrivals * band.chance, band.most, 0);
  const auto work_of = [&](Index job) {
    return is_served(job) ? layout.jobs[job].work->mean() : 0;
  };
  for_each_shock(rates, work_of, [&](const Shock& shock, double work) {
    double units = 0;
    for (const NodeId part : shock.parts) units += layout.parts[part].count * shock.probability;
    add("the shock `" + shock.name + "`", 1 / shock.every.mean(), work, units);
  });
}

void add_unit_causes(const JobRates& rates, const Measure& measure, CauseList& list) {
  const Layout& layout = rates.layout;
  const auto counts = [&](Index job) {
    const Index part = layout.jobs[job].part;
    return is_of_subject(layout.spec, part, measure.subject) &&
           (!measure.mode || job == layout.of_mode(part, *measure.mode));
  };
  const bool is_mission = family_of(measure.kind) == Family::mission;
  for_each_shock(rates, counts, [&](const Shock& shock, double units) {
    const double time = measure.argument;
    list.add({"the shock `" + shock.name + "`",
              is_mission ? std::max(shock.every.cdf(time), time / shock.every.mean())
                         : 1 / shock.every.mean(),
              (is_mission ? 1 : 0) + units});
  });
}

void add_job_costs(const JobRates& rates, const Measure& measure, CauseList& list) {
  const Layout& layout = rates.layout;
  const Spec& spec = layout.spec;
  const auto order_cost = [&](std::optional<std::size_t> stock) {
    double cost = 0;
    for (double lot = 1; stock; stock = spec.stocks[*stock].from) {
      const Stock& rules = spec.stocks[*stock];
      lot = std::max<double>(lot, rules.reorder ? rules.reorder->quantity : 1);
      if (measure.owner == Owner::whole ||
          (measure.owner == Owner::stock && measure.subject == *stock))
        cost += lot * rules.cost.order;
    }
    return cost;
  };
  const auto cost_of = [&](Index index) {
    const Job& job = layout.jobs[index];
    const bool is_own =
        measure.owner == Owner::whole ||
        (measure.owner == Owner::part && is_of_subject(spec, job.part, measure.subject));
    return (is_own ? job.cost : 0) + (job.stock != no_index ? order_cost(job.stock) : 0);
  };
  for (NodeId part = 0; part < spec.parts.size(); ++part) {
    for (const Index job : layout.in_use_for(part)) {
      if (cost_of(job) > 0)
        list.add({fmt::format("the costly jobs of `{}`", spec.written_name(part)), rates.of(job),
                  cost_of(job)});
    }
  }
  for_each_shock(rates, cost_of, [&](const Shock& shock, double cost) {
    list.add({"the shock `" + shock.name + "`", 1 / shock.every.mean(), cost});
  });
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    const Stock& stock = spec.stocks[id];
    if (stock.demand && order_cost(id) > 0)
      list.add({"the orders of `" + stock.name + "`", 1 / stock.demand->mean(), order_cost(id)});
  }
}

}  // namespace relsim::system
