// The way of a unit that is out through inspection and crew, and planned work.
#include <tuple>

#include "models/system/solve/markov/immediate_transitions.hpp"
#include "models/system/solve/symmetry.hpp"

namespace relsim::system::solver {
namespace {

constexpr List due_services{Role::due, 0};

}  // namespace

void ImmediateTransitions::sort_by_urgency(std::vector<int>& units) const {
  if (units.size() < 2) return;
  const auto urgency = [&](int unit) {
    const Job& job = layout_.job(unit);
    return std::pair(job.upkeep.priority, written_order(spec_, job.part));
  };
  std::stable_sort(units.begin(), units.end(),
                   [&](int a, int b) { return urgency(a) < urgency(b); });
}

void ImmediateTransitions::send_out() {
  sort_by_urgency(going_out_);
  for (const int unit : going_out_) {
    const Job& job = layout_.job(unit);
    if (job.upkeep.inspect_every) {
      state_.add({Role::unnoticed, job.part}, {unit});
    } else {
      seek_spare(unit);
    }
  }
  going_out_.clear();
}

void ImmediateTransitions::inspect(std::span<const Action> actions) {
  std::vector<int> found;
  for (const auto [kind, job] : actions) {
    if (kind != Action::Kind::inspection) continue;
    const List unnoticed{Role::unnoticed, layout_.jobs()[job].part};
    const auto listed = state_[unnoticed];
    int position = 0;
    for (const StateEncoding::Run& run : std::vector(listed.begin(), listed.end())) {
      if (layout_.job_number(run.item.who) != static_cast<int>(job)) {
        position += run.count;
        continue;
      }
      state_.take(unnoticed, position, run.count);
      found.insert(found.end(), static_cast<std::size_t>(run.count), run.item.who);
    }
  }
  sort_by_urgency(found);
  for (const int unit : found) seek_spare(unit);
}

void ImmediateTransitions::service_falls_due(NodeId part) {
  if (!spec_.parts[part].defer) {
    strike(part, {1, 0}, Cause::service);
    return;
  }
  const int job = layout_.service_job(part);
  int units = layout_.sound_units(state_, part);
  int ahead = 0;
  for (const StateEncoding::Run& run : state_[due_services]) {
    if (run.item.who == job) units -= run.count;
    if (layout_.job(run.item.who).upkeep.priority <= spec_.parts[part].priority) ahead += run.count;
  }
  state_.insert(due_services, ahead, {job}, units);
}

/// The units are alike, so each of those that were sound is as likely to be one that has failed.
void ImmediateTransitions::cancel_services(NodeId part, int failed) {
  for (; failed > 0; --failed) {
    int candidates = layout_.sound_units(state_, part) + failed;
    int position = 0;
    for (const StateEncoding::Run& run : state_[due_services]) {
      if (layout_.job(run.item.who).part == part) {
        if (chance_.successes(1, static_cast<double>(run.count) / candidates) == 1) {
          state_.take(due_services, position);
          break;
        }
        candidates -= run.count;
      }
      position += run.count;
    }
  }
}

void ImmediateTransitions::start_deferred_work() {
  const auto can_start = [&](const Job& job) {
    const std::optional<std::size_t> crew = job.upkeep.crew;
    return layout_.sound_units(state_, job.part) == spec_.parts[job.part].count &&
           layout_.works(state_, crew) &&
           (!crew || state_.count({Role::at_work, *crew}) + state_.count({Role::queue, *crew}) <
                         spec_.crews[*crew].size);
  };
  int position = 0;
  for (std::size_t run = 0; run < state_[due_services].size();) {
    const StateEncoding::Run due = state_[due_services][run];
    const Job& job = layout_.job(due.item.who);
    if (!can_start(job)) {
      position += due.count;
      ++run;
      continue;
    }
    state_.take(due_services, position);
    const List in_use{Role::in_use, job.part};
    units_went_out(in_use, state_.take(in_use).who, 1, Cause::service);
    send_out();
    run = 0;
    position = 0;
  }
}

void ImmediateTransitions::resume_work() {
  if (!layout_.works(state_, std::nullopt)) return;
  for (const NodeId part : layout_.parts()) {
    const List repairing{Role::repairing, part};
    const auto listed = state_[repairing];
    int position = 0;
    for (const StateEncoding::Run& run : std::vector(listed.begin(), listed.end())) {
      if (run.item.phase != Phases::over) {
        position += run.count;
        continue;
      }
      for (int unit = 0; unit < run.count; ++unit) repaired(state_.take(repairing, position).who);
    }
  }
  for (const std::size_t crew : layout_.module.crews) start_repairs(crew);
}

void ImmediateTransitions::seek_spare(int unit) {
  const Job& job = layout_.job(unit);
  unit = layout_.unit_out(job.alike_when_found, layout_.kept_life(unit));
  if (job.upkeep.stock) {
    demand(*job.upkeep.stock, unit);
  } else {
    seek_repairer(unit);
  }
}

void ImmediateTransitions::seek_repairer(int unit) {
  const Job& job = layout_.job(unit);
  if (!job.upkeep.crew) {
    const int phase = job.time->first(chance_);
    if (phase == Phases::over && layout_.works(state_, std::nullopt)) {
      repaired(unit);
    } else {
      state_.add({Role::repairing, job.part}, {unit, phase});
    }
    return;
  }
  const std::size_t crew = *job.upkeep.crew;
  events_.jobs.push_back(crew);
  int ahead = 0;
  for (const StateEncoding::Run& run : state_[{Role::queue, crew}]) {
    if (spec_.crews[crew].order == Crew::Order::fifo ||
        layout_.job(run.item.who).upkeep.priority <= job.upkeep.priority) {
      ahead += run.count;
    }
  }
  // A job that waits is the same state as one that was interrupted in its first phase.
  const bool is_drawn_now = layout_.dependence.preempts(crew) && !layout_.use.counts_waits;
  state_.insert({Role::queue, crew}, ahead,
                {unit, is_drawn_now ? job.time->first(chance_) : ChainLayout::unstarted});
  start_repairs(crew);
}

void ImmediateTransitions::start_repairs(std::size_t crew) {
  if (!layout_.works(state_, crew)) return;
  if (layout_.dependence.preempts(crew)) {
    start_most_urgent(crew);
    return;
  }
  const List queue{Role::queue, crew};
  while (!state_[queue].empty() && state_.count({Role::at_work, crew}) < spec_.crews[crew].size) {
    Item job = state_.take(queue);
    job.phase = layout_.job(job.who).time->first(chance_);
    if (job.phase == Phases::over) {
      repaired(job.who);
    } else {
      state_.add({Role::at_work, crew}, job);
    }
  }
}

void ImmediateTransitions::start_most_urgent(std::size_t crew) {
  const List queue{Role::queue, crew};
  int position = 0;
  for (std::size_t run = 0; run < state_[queue].size() && position < spec_.crews[crew].size;) {
    if (state_[queue][run].item.phase >= 0) {
      position += state_[queue][run++].count;
      continue;
    }
    Item job = state_.take(queue, position);
    if (job.phase == ChainLayout::unstarted) job.phase = layout_.job(job.who).time->first(chance_);
    if (job.phase == Phases::over) {
      repaired(job.who);
    } else {
      state_.insert(queue, position, job);
    }
    run = 0;
    position = 0;
  }
}

}  // namespace relsim::system::solver
