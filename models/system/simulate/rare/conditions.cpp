#include "models/system/simulate/rare/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace relsim::system {
namespace {

using UnitStatus = SystemSimulator::Status;

/// A busy crew changes the properties of a sound part only if it holds it up for this many repairs.
constexpr double least_telling_delay = 4;

}  // namespace

Conditions::Conditions(const Layout& layout, const Spec& rough)
    : layout_(&layout),
      rough_(&rough),
      has_reserves_(std::ranges::any_of(layout.spec.blocks,
                                        [](const Block& block) { return block.time_reserve > 0; })),
      away_for_(layout.crews.size()),
      share_on_shift_(layout.crews.size()),
      conditions_(layout.parts.size()),
      is_unusual_(layout.parts.size()),
      reserves_(layout.spec.nodes()),
      jobs_(layout.crews.size()) {
  for (const Layout::CrewShift& shift : layout.shifts)
    share_on_shift_[shift.crew] += shift.length / shift.every;
  for (double& share : share_on_shift_) share = share > 0 ? std::min(share, 1.0) : 1;
  for (const Job& job : layout.jobs) {
    const Law* const travel = job.crew != no_index ? layout.crews[job.crew].travel : nullptr;
    mean_work_.push_back(
        job.work == nullptr ? never : job.work->mean() + (travel != nullptr ? travel->mean() : 0));
  }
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
  bool is_any_busy = false;
  const auto is_busy = [&](Index crew) {
    return simulator.crews().busy(crew) >= layout_->crews[crew].size;
  };
  for (Index crew = 0; crew < jobs_.size(); ++crew) {
    jobs_[crew].clear();
    away_for_[crew] = simulator.until_at_work(crew);
    is_any_busy |= is_busy(crew);
  }
  for (NodeId id = 0; id < layout_->parts.size() && is_any_busy; ++id) {
    const Layout::PartRules& part = layout_->parts[id];
    if (simulator.sound_units(id) == part.count) continue;
    for (Index unit = part.first_unit; unit < part.first_unit + static_cast<Index>(part.count);
         ++unit) {
      const UnitStatus status = simulator.status(unit);
      if (status != UnitStatus::in_repair && status != UnitStatus::awaits_crew) continue;
      const Index index = simulator.job_of(unit);
      const Job& job = layout_->jobs[index];
      if (job.crew == no_index || !is_busy(job.crew)) continue;
      const std::optional<double> known = simulator.known_time_left(unit);
      jobs_[job.crew].push_back({known.value_or(mean_work_[index]) / share_on_shift_[job.crew],
                                 job.priority, status == UnitStatus::in_repair, known.has_value()});
    }
  }
}

/// Until the first repairer is free, or until the whole backlog is shared out if that is later.
double Conditions::crew_blocked_for(Index id, int priority) const {
  if (id == no_index) return 0;
  if (jobs_[id].empty()) return away_for_[id];
  const Crew& crew = layout_->spec.crews[id];
  double first_free = away_for_[id] > 0 ? away_for_[id] : never;
  double waiting = 0;
  for (const Work& job : jobs_[id]) {
    const bool yields = job.priority > priority && crew.order != Crew::Order::fifo;
    if (job.is_running && yields && crew.order == Crew::Order::preemptive) return 0;
    if (job.is_running) first_free = std::min(first_free, job.work);
    if (!job.is_running && !yields) waiting += job.work;
  }
  return crew.size == 1 ? first_free + waiting : first_free;
}

/// Whether the job that takes longest is one whose end is not known.
bool Conditions::has_unknown_job(Index crew) const {
  if (jobs_[crew].empty()) return away_for_[crew] > 0;
  return !std::ranges::max_element(jobs_[crew], {}, &Work::work)->is_known;
}

void Conditions::note_blocking(NodeId id) {
  const Part& part = rough_->parts[id];
  if (!part.crew) return;
  const auto crew = static_cast<Index>(*part.crew);
  const double blocked = crew_blocked_for(crew, part.priority);
  const double repair = part.repair ? part.repair->mean() : never;
  if (is_unusual_[id] == 0 && blocked <= least_telling_delay * repair) return;
  mark(id).crew_blocked_for = blocked;
  mark(id).is_blocking_rough = has_unknown_job(crew);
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

void Conditions::foresee_service(NodeId id, const SystemSimulator& simulator,
                                 const OutageApproximation& usual) {
  const Part& part = rough_->parts[id];
  const double time = simulator.until_timer(layout_->service_timers[id]);
  const double work = mean_work_[JobTable::of_part(id, Job::Kind::service)];
  if (part.defer && simulator.sound_units(id) < part.count) return;
  const int together =
      part.defer ? 1 : std::min(simulator.sound_units(id), part.count - part.need + 1);
  for (int i = 0; i < together; ++i)
    foresee(id, usual, {time, time + work * (part.defer ? part.count : 1)});
}

void Conditions::foresee_unit(Index unit, const SystemSimulator& simulator,
                              const OutageApproximation& usual) {
  const NodeId id = layout_->timers[unit].subject;
  const Part& part = rough_->parts[id];
  const std::optional<double> known = simulator.known_time_left(unit);
  if (known) foresee(id, usual, {*known, *known + usual.parts[id].outage()});
  if (const auto life = known ? simulator.known_life_of_spare(unit) : std::nullopt) {
    // A spare that will fail as soon as it is used is as good as missing until then.
    mark(id).absences.push_back(
        {.until = never,
         .chance = std::exp(-*life / std::max(usual.parts[id].outage(), layout_->shortest_time))});
    latent_for_ =
        std::max(latent_for_, std::min(*known, 1 / (part.need * usual.rates.parts[id].total())));
  }
  // Deferred work never overlaps another outage of the part, as a known one would be taken to.
  if (known || !part.replace_at || (part.defer && part.count > 1)) return;
  const double due = simulator.until_replacement(unit);
  foresee(id, usual, {due, due + part.replacement.mean()});
}

/// `queued` is the work of the part's units that have been found waiting for a crew.
PartCondition::Absence Conditions::absence_of(Index unit, const SystemSimulator& simulator,
                                              const OutageApproximation& usual, double& queued) {
  const Index index = simulator.job_of(unit);
  const Job& job = layout_->jobs[index];
  const double work = mean_work_[index];
  const std::optional<double> known = simulator.known_time_left(unit);
  knows_times_ |= known.has_value();
  PartCondition::Absence absence{.until = never};
  switch (simulator.status(unit)) {
    case UnitStatus::in_repair:
      completion_rate_ +=
          1 / std::max(known ? simulator.whole_length(unit) : work, layout_->shortest_time);
      if (simulator.crew_travels_to(unit)) return {0, work, never, 1, true};
      // The rough repair of a part with modes says little of any one of them.
      if (!known && !layout_->spec.parts[job.part].modes.empty()) return {0, work, never, 1, true};
      return {0, known.value_or(0), known ? 0 : simulator.longest_time_left(unit)};
    case UnitStatus::awaits_crew: {
      const double own = known.value_or(work) / share_on_shift_[job.crew];
      const double blocked = crew_blocked_for(job.crew, job.priority);
      const int repairers = layout_->crews[job.crew].size;
      // A lone repairer's backlog has all the waiting units in it, the last of them first.
      absence.until = repairers == 1 && !jobs_[job.crew].empty()
                          ? std::max(blocked - queued, own)
                          : blocked + queued / repairers + own;
      absence.is_rough = has_unknown_job(job.crew);
      queued += std::min(own, work / share_on_shift_[job.crew]);
      if (away_for_[job.crew] == 0) break;
      knows_times_ = true;
      completion_rate_ += 1 / std::max(absence.until, layout_->shortest_time);
      break;
    }
    case UnitStatus::awaits_spare:
      absence = {0, usual.stocks[job.stock].present_wait(simulator) + work, never};
      absence.is_rough = !usual.stocks[job.stock].knows_times(simulator);
      if (const auto& source = layout_->spec.stocks[job.stock].from;
          source && simulator.inventory().backorders(*source) > 0) {
        absence.until += usual.stocks[*source].present_wait(simulator);
      }
      break;
    case UnitStatus::awaits_inspection:
      knows_times_ = true;
      completion_rate_ += 2 / layout_->inspections[job.inspection].every;
      return {0, simulator.until_timer(layout_->inspections[job.inspection].timer) + work, never};
    default:
      break;
  }
  return absence;
}

void Conditions::read_units(const SystemSimulator& simulator, const OutageApproximation& usual,
                            NodeId id) {
  const Part& part = layout_->spec.parts[id];
  const Index first = layout_->parts[id].first_unit;
  const double longest_known = simulator.longest_known_life(id);
  double queued = 0;
  for (Index unit = first; unit < first + static_cast<Index>(part.count); ++unit) {
    const UnitStatus status = simulator.status(unit);
    if (status == UnitStatus::sound) {
      if (simulator.whole_length(unit) <= longest_known || part.replace_at)
        foresee_unit(unit, simulator, usual);
      continue;
    }
    const PartCondition::Absence absence = absence_of(unit, simulator, usual, queued);
    mark(id).absences.push_back(absence);
    if (part.survival) continue;
    const double length = std::max(
        absence.until, status == UnitStatus::in_repair ? mean_work_[simulator.job_of(unit)] : 0);
    if (length <= longest_absence_ && longest_absent_) continue;
    longest_absence_ = length;
    longest_absent_ = id;
  }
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
    const Part& part = rough_->parts[id];
    const int sound = simulator.sound_units(id);
    if (sound < part.count || part.replace_at || simulator.longest_known_life(id) >= 0) {
      read_units(simulator, usual, id);
    }
    if (part.service) foresee_service(id, simulator, usual);
    note_blocking(id);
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
