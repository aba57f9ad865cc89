#include "models/system/simulate/starting_phases.hpp"

#include <algorithm>

namespace relsim::system {
namespace {

struct UnitCycle {
  double length;
  double work;  ///< The time out in a usual cycle.
  /// Sums of fixed times may keep their distance for good, and then the start does matter.
  bool drifts;
  bool is_fixed;
};

/// Nothing for units that soon forget their phases.
std::optional<UnitCycle> cycle_of(const Part& part, const Mode& mode) {
  if (!mode.failure.has_life() || !mode.upkeep.repair) return std::nullopt;
  const double failing = part.replace_at ? mode.failure.chance_by(*part.replace_at) : 1;
  const double life = std::min(mode.failure.mean_life(), part.replace_at.value_or(HUGE_VAL));
  const Law& usual_work = failing < 0.5 ? part.replacement : *mode.upkeep.repair;
  const double cycle = life + usual_work.mean() * part.load_with(0);
  const double lost =
      std::min(failing, phase_lost_per_round(mode.failure.life->variance(), cycle)) +
      phase_lost_per_round(usual_work.variance(), cycle);
  if (lost * max_rounds_to_forget > 1) return std::nullopt;
  const bool drifts =
      !usual_work.is_discrete() ||
      (failing > 0 && (!mode.failure.has_discrete_life() || !mode.upkeep.repair->is_discrete()));
  return UnitCycle{cycle, usual_work.mean(), drifts, lost == 0};
}

std::optional<UnitCycle> cycle_of(const Part& part) {
  // A service that renews the units keeps them in step with the calendar.
  if (part.service && part.service->restores > 0) return std::nullopt;
  for (const Mode& mode : part.all_modes()) {
    if (const auto cycle = cycle_of(part, mode)) return cycle;
  }
  return std::nullopt;
}

/// Returns the cycle of the phases, if they repeat.
std::optional<Cycle> cycle_of(const std::vector<Phase>& phases) {
  double mean = 0;
  double variance = 0;
  for (const Phase& phase : phases) {
    if (!phase.lasts) return std::nullopt;
    mean += phase.lasts->mean();
    variance += phase.lasts->variance();
  }
  if (phases.empty()) return std::nullopt;
  return variance == 0 ? Cycle::fixed(mean) : Cycle{mean, 0, keeps_phase(variance, mean)};
}

/// Whether nothing but its own life and repair decides when a unit's cycle ends.
bool is_on_its_own(const Layout& layout, NodeId id) {
  const Spec& spec = layout.spec;
  const Job& job = layout.jobs[JobTable::of_part(id)];
  const auto strikes_it = [&](const Shock& shock) {
    return std::ranges::count(shock.parts, id) > 0;
  };
  return layout.parts[id].steady && job.crew == no_index && job.stock == no_index &&
         job.inspection == no_index && std::ranges::none_of(spec.shocks, strikes_it);
}

}  // namespace

StartingPhases::StartingPhases(const Layout& layout) : layout_(&layout) {
  const Spec& spec = layout.spec;
  std::vector<Cycle> cycles;
  std::vector<Target> targets;
  const auto add = [&](const Cycle& cycle, Target::Kind kind, std::size_t index) {
    cycles.push_back(cycle);
    targets.push_back({kind, static_cast<Index>(index)});
  };
  // Fixed cycles that wait for each other cannot be put off one by one, so none then is.
  bool is_anchored = false;
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    for (const Index job : layout.in_use_for(id)) {
      if (const Index inspection = layout.jobs[job].inspection; inspection != no_index)
        add(Cycle::fixed(layout.inspections[inspection].every), Target::Kind::inspections,
            inspection);
    }
    if (part.service)
      add(Cycle::fixed(part.service->every), Target::Kind::timer, layout.service_timers[id]);
    const std::optional<UnitCycle> cycle = cycle_of(part);
    if (cycle && cycle->drifts) {
      drifting_.push_back({id, cycle->length, cycle->work / cycle->length});
    } else if (cycle && cycle->is_fixed && is_on_its_own(layout, id)) {
      add(Cycle::fixed(cycle->length), Target::Kind::lives, id);
    } else {
      is_anchored |= part.repair && part.failure.has_discrete_life() && part.repair->is_discrete();
      is_anchored |= cycle.has_value();
    }
  }
  for (std::size_t id = 0; id < spec.shocks.size(); ++id) {
    add(Cycle::of({&spec.shocks[id].every}), Target::Kind::timer, layout.shock_timers[id]);
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    const Stock& stock = spec.stocks[id];
    if (stock.demand)
      add(Cycle::of({&*stock.demand}), Target::Kind::timer, layout.stocks[id].demand);
    if (stock.refill_every)
      add(Cycle::fixed(*stock.refill_every), Target::Kind::timer, layout.stocks[id].refill);
  }
  for (const Layout::CrewShift& shift : layout.shifts)
    add(Cycle::fixed(shift.every), Target::Kind::timer, shift.timer);
  if (const auto cycle = cycle_of(spec.phases))
    add(*cycle, Target::Kind::timer, layout.phase_timer);

  std::vector<Cycle> kept;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    if (is_anchored && cycles[i].span > 0) continue;
    kept.push_back(cycles[i]);
    targets_.push_back(targets[i]);
  }
  for (const Drifting& each : drifting_) {
    kept.insert(kept.end(), std::min(spec.parts[each.part].count, 2), {each.cycle, 0, true});
  }
  phases_ = Phases(std::move(kept));
  if (!matter()) drifting_.clear();
}

void StartingPhases::apply(SystemSimulator& simulator, double stratum, Stream& stream) const {
  if (!matter()) return;
  const std::vector<double> delays = phases_.delays(stratum, stream);
  const auto for_each_unit = [&](NodeId part, const auto& delay) {
    const Layout::PartRules& rules = layout_->parts[part];
    for (int i = 0; i < rules.count; ++i) simulator.put_off_life(rules.first_unit + i, delay());
  };
  for (std::size_t i = 0; i < targets_.size(); ++i) {
    const auto [kind, index] = targets_[i];
    if (kind == Target::Kind::lives) for_each_unit(index, [&] { return delays[i]; });
    if (kind == Target::Kind::inspections) simulator.put_off_inspections(index, delays[i]);
    if (kind == Target::Kind::timer) simulator.put_off_timer(index, delays[i]);
  }
  // A unit's cycle is known only roughly. The sum of two random shares of it makes up for that.
  for (const Drifting& each : drifting_) {
    for_each_unit(each.part, [&] {
      const double first_share = stream.uniform();
      return each.cycle * (first_share + stream.uniform());
    });
  }
}

}  // namespace relsim::system
