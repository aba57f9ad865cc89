#include "models/system/simulate/rare/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace relsim::system {
namespace {

using UnitPhase = SystemSimulator::Phase;

/// A busy crew changes the properties of a sound part only if it holds it up for this many repairs.
constexpr double least_telling_delay = 4;

}  // namespace

Conditions::Conditions(const Layout& layout)
    : layout_(&layout),
      has_reserves_(std::ranges::any_of(layout.spec.blocks,
                                        [](const Block& block) { return block.time_reserve > 0; })),
      conditions_(layout.parts.size()),
      is_unusual_(layout.parts.size()),
      reserves_(layout.spec.nodes()),
      jobs_(layout.crews.size()) {
  for (const Part& part : layout.spec.parts)
    mean_repairs_.push_back(part.repair ? part.repair->mean() : never);
}

PartCondition& Conditions::mark(NodeId part) {
  PartCondition& condition = conditions_[part];
  if (is_unusual_[part] != 0) return condition;
  is_unusual_[part] = 1;
  condition.absences.clear();
  condition = {.absences = std::move(condition.absences), .reserve = reserves_[part]};
  return condition;
}

void Conditions::read_jobs(const SystemSimulator& simulator) {
  const Spec& spec = layout_->spec;
  for (std::vector<Job>& jobs : jobs_) jobs.clear();
  for (NodeId id = 0; id < spec.parts.size() && !jobs_.empty(); ++id) {
    const Part& part = spec.parts[id];
    if (!part.crew || simulator.sound_units(id) == part.count ||
        simulator.crews().busy(*part.crew) < spec.crews[*part.crew].size) {
      continue;
    }
    const Index first = layout_->parts[id].first_unit;
    for (Index unit = first; unit < first + static_cast<Index>(part.count); ++unit) {
      const UnitPhase phase = simulator.phase(unit);
      if (phase != UnitPhase::in_repair && phase != UnitPhase::awaits_crew) continue;
      const std::optional<double> known = simulator.known_time_left(unit);
      jobs_[*part.crew].push_back({known.value_or(mean_repairs_[id]), part.priority,
                                   phase == UnitPhase::in_repair, known.has_value()});
    }
  }
}

/// Until the first repairer is free, or until the whole backlog is shared out if that is later.
double Conditions::crew_blocked_for(const Part& part) const {
  if (!part.crew || jobs_[*part.crew].empty()) return 0;
  const Crew& crew = layout_->spec.crews[*part.crew];
  double first_free = never;
  double waiting = 0;
  for (const Job& job : jobs_[*part.crew]) {
    const bool yields = job.priority > part.priority && crew.order != Crew::Order::fifo;
    if (job.is_running && yields && crew.order == Crew::Order::preemptive) return 0;
    if (job.is_running) first_free = std::min(first_free, job.work);
    if (!job.is_running && !yields) waiting += job.work;
  }
  return crew.size == 1 ? first_free + waiting : first_free;
}

/// Whether the job that takes longest is one whose end is not known.
bool Conditions::has_unknown_job(const Part& part) const {
  return part.crew && !jobs_[*part.crew].empty() &&
         !std::ranges::max_element(jobs_[*part.crew], {}, &Job::work)->is_known;
}

void Conditions::note_blocking(NodeId part, double blocked) {
  if (is_unusual_[part] == 0 && blocked <= least_telling_delay * mean_repairs_[part]) return;
  mark(part).crew_blocked_for = blocked;
  mark(part).is_blocking_rough = has_unknown_job(layout_->spec.parts[part]);
}

void Conditions::foresee(NodeId part, const OutageApproximation& usual,
                         PartCondition::Absence absence) {
  if (absence.until <= absence.from) return;
  knows_times_ = true;
  next_known_outage_ = std::min(next_known_outage_, absence.from);
  absence.from = std::max(absence.from, std::numeric_limits<double>::min());
  if (absence.from < usual.grid.end()) mark(part).absences.push_back(absence);
}

void Conditions::foresee_shocks(const SystemSimulator& simulator,
                                const OutageApproximation& usual) {
  const Spec& spec = layout_->spec;
  for (std::size_t id = 0; id < spec.shocks.size(); ++id) {
    const Shock& shock = spec.shocks[id];
    if (!shock.every.constant_value()) continue;
    const double time = simulator.until_timer(layout_->shock_timers[id]);
    for (const NodeId part : shock.parts) {
      const int struck =
          std::min(simulator.sound_units(part), spec.parts[part].count - spec.parts[part].need + 1);
      for (int i = 0; i < struck; ++i) {
        foresee(part, usual, {time, time + usual.parts[part].outage(), 0, shock.probability});
      }
    }
  }
}

void Conditions::read_units(const SystemSimulator& simulator, const OutageApproximation& usual,
                            NodeId id) {
  const Part& part = layout_->spec.parts[id];
  const double repair = mean_repairs_[id];
  const double blocked = crew_blocked_for(part);
  const Index first = layout_->parts[id].first_unit;
  const double longest_known = simulator.longest_known_life(id);
  double queued = 0;
  for (Index unit = first; unit < first + static_cast<Index>(part.count); ++unit) {
    const UnitPhase phase = simulator.phase(unit);
    if (phase == UnitPhase::sound && simulator.whole_length(unit) > longest_known &&
        !part.replace_at)
      continue;
    const std::optional<double> known = simulator.known_time_left(unit);
    if (phase == UnitPhase::sound) {
      if (known) foresee(id, usual, {*known, *known + usual.parts[id].outage()});
      if (const auto life = known ? simulator.known_life_of_spare(unit) : std::nullopt) {
        // A spare that will fail as soon as it is used is as good as missing until then.
        mark(id).absences.push_back(
            {.until = never,
             .chance =
                 std::exp(-*life / std::max(usual.parts[id].outage(), layout_->shortest_time))});
        latent_for_ = std::max(latent_for_,
                               std::min(*known, 1 / (part.need * usual.rates.parts[id].total())));
      }
      if (known || !part.replace_at) continue;
      const double due = simulator.until_replacement(unit);
      foresee(id, usual, {due, due + part.replacement.mean()});
      continue;
    }
    PartCondition::Absence absence{.until = never};
    if (phase == UnitPhase::in_repair) {
      absence = {0, known.value_or(0), known ? 0 : simulator.longest_time_left(unit)};
      completion_rate_ +=
          1 / std::max(known ? simulator.whole_length(unit) : repair, layout_->shortest_time);
    } else if (phase == UnitPhase::awaits_crew) {
      const double own = known.value_or(repair);
      const int repairers = layout_->spec.crews[*part.crew].size;
      // A lone repairer's backlog has all the waiting units in it, the last of them first.
      absence.until =
          repairers == 1 ? std::max(blocked - queued, own) : blocked + queued / repairers + own;
      absence.is_rough = has_unknown_job(part);
      queued += std::min(own, repair);
    } else if (phase == UnitPhase::awaits_spare) {
      absence = {0, usual.stocks[*part.stock].present_wait(simulator) + repair, never};
      absence.is_rough = !usual.stocks[*part.stock].knows_times(simulator);
      if (const auto& source = layout_->spec.stocks[*part.stock].from;
          source && simulator.inventory().backorders(*source) > 0) {
        absence.until += usual.stocks[*source].present_wait(simulator);
      }
    } else if (phase == UnitPhase::awaits_inspection) {
      absence = {0, simulator.until_inspection(id) + repair, never};
      completion_rate_ += 2 / *part.inspect_every;
    }
    knows_times_ |= known.has_value() || phase == UnitPhase::awaits_inspection;
    mark(id).absences.push_back(absence);
    if (part.survival) continue;
    const double length = std::max(absence.until, phase == UnitPhase::in_repair ? repair : 0);
    if (length <= longest_absence_ && longest_absent_) continue;
    longest_absence_ = length;
    longest_absent_ = id;
  }
  note_blocking(id, blocked);
}

void Conditions::read(const SystemSimulator& simulator, const OutageApproximation& usual,
                      std::optional<NodeId> subject) {
  const Spec& spec = layout_->spec;
  std::ranges::fill(is_unusual_, 0);
  completion_rate_ = longest_absence_ = latent_for_ = 0;
  longest_absent_.reset();
  next_known_outage_ = never;
  knows_times_ = has_reserves_;
  if (has_reserves_ && subject) {
    sum_reserves(
        spec, *subject, [&](NodeId block) { return simulator.reserve_left(block); }, reserves_);
  }
  read_jobs(simulator);
  foresee_shocks(simulator, usual);
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    const int sound = simulator.sound_units(id);
    if (sound < part.count || part.replace_at || simulator.longest_known_life(id) >= 0) {
      read_units(simulator, usual, id);
    } else if (part.crew) {
      note_blocking(id, crew_blocked_for(part));
    }
    if (reserves_[id] < usual.parts[id].reserve() || part.stock || part.switch_over.part) mark(id);
    if (sound < part.need || simulator.is_up(id)) continue;
    PartCondition& condition = mark(id);
    condition.switching_for = simulator.until_switched(id);
    condition.awaits_repaired_unit = condition.switching_for == 0;
  }
}

std::string Conditions::describe() const {
  if (!longest_absent_) return "";
  return "states in which `" + layout_->spec.parts[*longest_absent_].name + "` has units out";
}

}  // namespace relsim::system
