#include "models/system/simulate/foregone.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/ageing_speeds.hpp"
#include "models/system/costs.hpp"
#include "models/system/measure_traits.hpp"
#include "sim/events/calendar.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

std::optional<double> value_if(bool holds, double value) {
  return holds ? std::optional(value) : std::nullopt;
}

std::optional<double> fixed_for_crew(const Measure& measure, const Layout& layout,
                                     const QualitativeAnalysis& analysis) {
  const Spec& spec = layout.spec;
  const Crew& crew = spec.crews[measure.subject];
  bool takes_time = false;
  bool may_queue = false;
  int units = 0;
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    bool is_served = false;
    for (const Index index : layout.in_use_for(id)) {
      const Job& job = layout.jobs[index];
      if (job.crew != measure.subject || job.work == nullptr) continue;
      is_served = true;
      takes_time |= job.work->max() > 0 || crew.travel;
      may_queue |= job.kind == Job::Kind::repair || !spec.parts[id].defer;
    }
    units += is_served ? spec.parts[id].count : 0;
  }
  if (measure.kind == Kind::utilization) return value_if(!takes_time || analysis.repairs_end, 0);
  const bool pauses = !crew.shifts.empty() || !std::ranges::all_of(spec.phases, &Phase::repairs);
  return value_if(!may_queue || (!pauses && (!takes_time || units <= crew.size)), 0);
}

std::optional<double> fixed_for_stock(const Measure& measure, const Stock& stock,
                                      const StockProperties& properties) {
  if (properties.is_never_short && measure.kind != Kind::on_hand)
    return measure.kind == Kind::fill_rate || measure.kind == Kind::sufficiency ? 1 : 0;
  if (measure.kind == Kind::sufficiency) return std::nullopt;
  if (properties.is_never_short && !stock.reorder) return stock.spares;
  if (measure.kind == Kind::backorders || measure.kind == Kind::stock_wait)
    return value_if(!properties.has_waiting_demand, 0);
  const bool always_bare = stock.spares == 0 && !stock.reorder &&
                           !(stock.refill_every && stock.resupply) &&
                           (!stock.resupply || stock.resupply->cdf(0) == 0);
  return value_if(always_bare, 0);
}

/// Whether the second node is up whenever the first is, as far as a look at their logic shows.
bool implies(const Spec& spec, NodeId first, NodeId second, int& steps_left) {
  if (first == second) return true;
  const auto counting = [&](NodeId node) -> const Block* {
    const bool only_counts = !spec.is_part(node) && spec.block(node).kind == Block::Kind::at_least;
    return only_counts && --steps_left > 0 ? &spec.block(node) : nullptr;
  };
  const Block* const weak = counting(second);
  const Block* const strong = counting(first);
  if (weak != nullptr && std::ranges::count_if(weak->members, [&](NodeId member) {
                           return implies(spec, first, member, steps_left);
                         }) >= weak->need) {
    return true;
  }
  if (strong == nullptr || strong->time_reserve > 0) return false;
  const auto others = [&](const auto& is_enough) {
    return std::ssize(strong->members) - std::ranges::count_if(strong->members, is_enough);
  };
  const auto is_shared = [&](NodeId member) {
    return std::ranges::count(weak->members, member) > 0;
  };
  return (weak != nullptr && strong->need - others(is_shared) >= weak->need) ||
         strong->need >
             others([&](NodeId member) { return implies(spec, member, second, steps_left); });
}

/// Says which parts, shocks and phases may begin an outage of the system.
class PossibleCauses {
 public:
  PossibleCauses(const Measure& measure, const Spec& spec, const QualitativeAnalysis& analysis)
      : spec_(spec),
        analysis_(analysis),
        parts_(spec.parts_in(*spec.system)),
        is_long_run_(measure.kind == Kind::downtime_share) {}

  [[nodiscard]] bool includes(Measure::Owner owner, std::size_t id) const {
    if (owner == Measure::Owner::part) return includes_part(id);
    if (owner == Measure::Owner::shock) {
      return spec_.shocks[id].probability > 0 &&
             std::ranges::any_of(spec_.shocks[id].parts,
                                 [&](NodeId part) { return matters(part); });
    }
    if (owner != Measure::Owner::phase || spec_.phases[id].uses.empty()) return false;
    if (!phases_repeat(spec_) && (id == 0 || is_long_run_)) return false;
    const std::vector<NodeId>& systems = spec_.block(*spec_.system).members;
    int steps = 10'000;
    return !implies(spec_, systems[(id + systems.size() - 1) % systems.size()], systems[id], steps);
  }

  /// The copies of a part count as one.
  [[nodiscard]] int count() const {
    int causes = 0;
    for (const NodeId id : parts_) {
      const bool is_first =
          !spec_.is_copied(id) || spec_.copies[*spec_.copy_group[id]].nodes[0] == id;
      causes += is_first && includes_part(id) ? 1 : 0;
    }
    for (std::size_t id = 0; id < spec_.shocks.size(); ++id)
      causes += includes(Measure::Owner::shock, id) ? 1 : 0;
    for (std::size_t id = 0; id < spec_.phases.size(); ++id)
      causes += includes(Measure::Owner::phase, id) ? 1 : 0;
    return causes;
  }

 private:
  [[nodiscard]] bool matters(NodeId part) const {
    return std::ranges::binary_search(parts_, part) && analysis_.nodes[part].up_before < never;
  }
  [[nodiscard]] bool includes_part(NodeId id) const {
    const Part& part = spec_.parts[id];
    const auto has_life = [](const Mode& mode) { return mode.failure.has_life(); };
    return matters(id) &&
           (std::ranges::any_of(part.all_modes(), has_life) || part.has_planned_work() ||
            part.starts_down || part.survival || (part.fails_to_start > 0 && has_switch_delays()));
  }
  /// Without them, a failed start always follows another cause at the same instant.
  [[nodiscard]] bool has_switch_delays() const {
    const auto delays = [](const auto& node) { return node.switch_over.delay.has_value(); };
    return std::ranges::any_of(spec_.parts, delays) || std::ranges::any_of(spec_.blocks, delays);
  }

  const Spec& spec_;
  const QualitativeAnalysis& analysis_;
  std::vector<NodeId> parts_;
  bool is_long_run_;
};

std::optional<double> fixed_share(const Measure& measure, const Spec& spec,
                                  const QualitativeAnalysis& analysis) {
  const PossibleCauses causes(measure, spec, analysis);
  if (!causes.includes(measure.owner, measure.subject)) return 0;
  const bool is_part = measure.owner == Measure::Owner::part;
  return value_if(causes.count() == 1,
                  is_part ? 1 / static_cast<double>(spec.copies_of(measure.subject).size()) : 1);
}

bool units_can_fail(const Measure& measure, const Spec& spec) {
  const Part& part = spec.parts[measure.subject];
  const auto runs_out = [&](const Mode& mode) { return may_run_out(part, mode); };
  if (measure.mode) return runs_out(part.modes[*measure.mode]);
  const auto strikes = [&](const Shock& shock) {
    return shock.probability > 0 && std::ranges::count(shock.parts, measure.subject) > 0;
  };
  return part.fails_to_start > 0 || std::ranges::any_of(part.all_modes(), runs_out) ||
         std::ranges::any_of(spec.shocks, strikes);
}

std::optional<double> fixed_for_part(const Measure& measure, const Spec& spec,
                                     const QualitativeAnalysis& analysis) {
  const Part& part = spec.parts[measure.subject];
  const bool is_planned = measure.kind == Kind::planned || measure.kind == Kind::planned_rate;
  const bool can_happen = is_planned ? part.has_planned_work() : units_can_fail(measure, spec);
  // A count by a time keeps its place among the simulated measures.
  if (measure.kind == Kind::unit_failures) return value_if(!can_happen && measure.mode, 0);
  const bool has_ended =
      family_of(measure.kind) == Family::long_run && analysis.nodes[measure.subject].ends_down;
  return value_if(!can_happen || has_ended || analysis.no_unit_out_before[measure.subject] == never,
                  0);
}

std::optional<double> fixed_for_node(const Measure& measure, const NodeProperties& properties) {
  switch (measure.kind) {
    case Kind::availability:
    case Kind::interval_reliability:
      return value_if(properties.ends_up || properties.ends_down,
                      properties.ends_up != measure.complement ? 1 : 0);
    case Kind::failure_frequency:
      return value_if(!properties.may_alternate, 0);
    case Kind::outage_exceeds:
      if (measure.argument == 0) return 1;
      return value_if(measure.argument >= properties.longest_outage, 0);
    case Kind::downtime_exceeds:
      return value_if(measure.level >= measure.argument, 0);
    default:
      return std::nullopt;
  }
}

/// Whether the measure is settled by its subject being surely down at time 0.
bool has_failed_at_start(const Measure& measure, const Spec& spec) {
  const bool is_first_failure =
      measure.kind == Kind::reliability || family_of(measure.kind) == Family::lifetime;
  if (!is_first_failure && !(measure.kind == Kind::availability_at && measure.argument == 0))
    return false;
  std::vector<bool> may_be_up(spec.nodes());
  for (NodeId id = 0; id <= measure.subject; ++id) {
    if (spec.is_part(id)) {
      const Part& part = spec.parts[id];
      may_be_up[id] = !part.starts_down || (part.repair && part.repair->cdf(0) > 0);
    } else if (const Block& block = spec.block(id); block.kind == Block::Kind::phased) {
      may_be_up[id] = may_be_up[block.members.front()];
    } else {
      may_be_up[id] = block.time_reserve > 0 || could_work(block, may_be_up);
    }
  }
  return !may_be_up[measure.subject];
}

/// Whether chance has had no say in the parts and the phases by this time.
bool is_quiet_until(double time, const Spec& spec, const QualitativeAnalysis& analysis) {
  const auto is_fixed = [](const Phase& phase) {
    return !phase.lasts || phase.lasts->constant_value();
  };
  return std::ranges::all_of(analysis.no_unit_out_before,
                             [&](double first) { return time < first; }) &&
         (std::ranges::all_of(spec.phases, is_fixed) || time < spec.phases.front().lasts->min());
}

double first_planned_work(NodeId id, const Spec& spec) {
  const Part& part = spec.parts[id];
  const double fastest = std::ranges::max(part.load) * std::max(1.0, part.idle_ageing) *
                         ageing_speeds(spec)[id].fastest;
  const double life_left = part.replace_at.value_or(never) - part.age;
  return std::min(part.service ? part.service->first : never,
                  life_left > 0 ? life_left / fastest : 0);
}

}  // namespace

std::optional<double> fixed_value(const Measure& measure, const Layout& layout,
                                  const QualitativeAnalysis& analysis) {
  using enum MeasureTraits::Subject;
  const Spec& spec = layout.spec;
  switch (measure_traits(measure.kind).subject) {
    case node:
      return fixed_for_node(measure, analysis.nodes[measure.subject]);
    case part:
      return fixed_for_part(measure, spec, analysis);
    case crew:
      return fixed_for_crew(measure, layout, analysis);
    case stock:
      return fixed_for_stock(measure, spec.stocks[measure.subject],
                             analysis.stocks[measure.subject]);
    case owner:
      if (!is_a_cost(measure.kind)) return fixed_share(measure, spec, analysis);
      return value_if(measure.kind == Kind::cost_rate &&
                          !has_running_costs(spec, measure.owner, measure.subject),
                      0);
    case reward:
      break;
  }
  return std::nullopt;
}

bool is_foregone(const Measure& measure, const Spec& spec, const QualitativeAnalysis& analysis) {
  if (has_failed_at_start(measure, spec)) return true;
  if (family_of(measure.kind) != Family::mission) return false;
  const double time = measure.argument;
  const auto is_untouched = [&](const StockProperties& stock) {
    return time < stock.no_demand_before;
  };
  using enum MeasureTraits::Subject;
  switch (measure_traits(measure.kind).subject) {
    case stock:
      return is_untouched(analysis.stocks[measure.subject]);
    case part:
      if (measure.kind == Kind::planned) return time < first_planned_work(measure.subject, spec);
      return (time == 0 && measure.kind == Kind::unit_failures) || !units_can_fail(measure, spec) ||
             (time < analysis.no_unit_out_before[measure.subject] &&
              measure.kind == Kind::unit_failures);
    case reward:
      return is_quiet_until(time, spec, analysis) || (time == 0 && measure.kind != Kind::reward_at);
    case owner:
      return is_a_cost(measure.kind) && (!has_running_costs(spec, measure.owner, measure.subject) ||
                                         (is_quiet_until(time, spec, analysis) &&
                                          std::ranges::all_of(analysis.stocks, is_untouched)));
    default:
      const NodeProperties& properties = analysis.nodes[measure.subject];
      const bool is_a_sum = measure.kind == Kind::downtime ||
                            measure.kind == Kind::downtime_quantile ||
                            measure.kind == Kind::downtime_exceeds;
      if (is_a_sum) return time <= properties.up_before || properties.down_from == 0;
      return time < properties.up_before || time >= properties.down_from;
  }
}

std::optional<std::string> slope_obstacle(const Measure& measure, const Spec& spec) {
  const bool is_of_outages = measure.kind != Kind::unit_failure_rate_at;
  bool may_not_start = false;
  bool has_delays = false;
  for (const Part& part : spec.parts) {
    may_not_start |= part.fails_to_start > 0;
    has_delays |= part.switch_over.delay.has_value();
  }
  for (const Block& block : spec.blocks) has_delays |= block.switch_over.delay.has_value();
  const bool follows_any_event = is_of_outages || may_not_start;
  for (const Part& part : spec.parts) {
    if (follows_any_event && part.replace_at)
      return "`" + part.name + "` can go out at a fixed age";
    if (follows_any_event && part.defer)
      return "`" + part.name + "` can go out when other work ends";
    for (const Mode& mode : part.all_modes()) {
      if (mode.failure.has_atoms()) return "`" + part.name + "` can go out at a fixed age";
      if (mode.failure.has_life() && measure.argument == 0 &&
          std::isinf(mode.failure.life->density(part.age))) {
        return "the life of `" + part.name + "` has an infinite density at 0";
      }
    }
  }
  if (may_not_start && has_delays) return "a unit can fail to start at the end of a switch-over";
  for (const Shock& shock : spec.shocks) {
    if (shock.every.has_atoms()) return "`" + shock.name + "` can strike after a fixed time";
  }
  for (const Block& block : spec.blocks) {
    if (follows_any_event && block.time_reserve > 0)
      return "a failure can come at the end of a time reserve";
  }
  const auto has_atoms = [](const Phase& phase) { return phase.lasts && phase.lasts->has_atoms(); };
  const auto is_random = [](const Phase& phase) {
    return phase.lasts && !phase.lasts->constant_value();
  };
  if (is_of_outages && std::ranges::any_of(spec.phases, has_atoms) &&
      std::ranges::any_of(spec.phases, is_random) && !spec.phases.front().uses.empty()) {
    return "a phase of fixed length can begin at a random time";
  }
  return std::nullopt;
}

}  // namespace relsim::system
