#include "models/system/simulate/job_table.hpp"

#include <algorithm>

namespace relsim::system {
namespace {

Index index_or_none(std::optional<std::size_t> index) {
  return index ? static_cast<Index>(*index) : no_index;
}

bool needs_tracking(const Part& part) {
  return !part.modes.empty() || part.failure.common_cause > 0 || part.age > 0 ||
         part.restores < 1 || part.service || part.defer;
}

}  // namespace

/// `keys` is a part or the upkeep of a mode, which name their members alike.
template <class Keys>
void JobTable::add_repair(Index id, NodeId part, const Keys& keys) {
  jobs[id] = {.part = static_cast<Index>(part),
              .work = keys.repair ? &*keys.repair : nullptr,
              .crew = index_or_none(keys.crew),
              .stock = index_or_none(keys.stock),
              .priority = keys.priority,
              .restores = keys.restores,
              .cost = keys.failure_cost};
  if (!keys.inspect_every) return;
  jobs[id].inspection = static_cast<Index>(inspections.size());
  inspections.push_back(
      {id, *keys.inspect_every, keys.inspect_first.value_or(*keys.inspect_every)});
}

void JobTable::add_life(Index job, const FailureMode& failure) {
  if (!failure.life) return;
  const double shared = failure.common_cause;
  const double rate = failure.constant_rate().value_or(0);
  if (shared > 0) common_causes.push_back({job, Law::exponential(shared * rate)});
  if (shared == 1) return;
  jobs[job].life = static_cast<Index>(lives.size());
  lives.push_back(
      {jobs[job].part, job, shared > 0 ? Law::exponential((1 - shared) * rate) : *failure.life});
}

JobTable::JobTable(const Spec& spec) : jobs(per_part * spec.parts.size()) {
  const bool any_tracks = std::ranges::any_of(spec.parts, needs_tracking);
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    // Lives that can end at one instant need timers of one kind, to come in their order.
    tracks_lives_.push_back(needs_tracking(part) ||
                            (any_tracks && (part.failure.has_atoms() || part.replace_at)));
    first_life_.push_back(static_cast<Index>(lives.size()));
    first_mode_job_.push_back(static_cast<Index>(jobs.size()));
    add_repair(of_part(id), id, part);
    const auto add_planned = [&](Job::Kind kind, const Law* work) -> Job& {
      return jobs[of_part(id, kind)] = {.kind = kind,
                                        .part = static_cast<Index>(id),
                                        .work = work,
                                        .crew = index_or_none(part.crew),
                                        .priority = part.priority,
                                        .cost = part.planned_cost};
    };
    add_planned(Job::Kind::replacement, part.replace_at ? &part.replacement : nullptr).stock =
        index_or_none(part.stock);
    add_planned(Job::Kind::service, part.service ? &part.service->takes : nullptr).restores =
        part.service ? part.service->restores : 1;
    if (!tracks_lives_.back()) continue;
    add_life(of_part(id), part.failure);
    for (const Mode& mode : part.modes) {
      const auto job = static_cast<Index>(jobs.size());
      jobs.emplace_back();
      add_repair(job, id, mode.upkeep);
      jobs[job].renews_unit = mode.renews_unit;
      add_life(job, mode.failure);
    }
    if (part.replace_at)
      add_life(of_part(id, Job::Kind::replacement), {Law::constant(*part.replace_at)});
  }
  first_life_.push_back(static_cast<Index>(lives.size()));
  first_mode_job_.push_back(static_cast<Index>(jobs.size()));
}

std::vector<Index> JobTable::in_use_for(NodeId part) const {
  std::vector<Index> ids{of_part(part)};
  for (const Job::Kind kind : {Job::Kind::replacement, Job::Kind::service}) {
    if (jobs[of_part(part, kind)].work != nullptr) ids.push_back(of_part(part, kind));
  }
  for (Index id = first_mode_job_[part]; id < first_mode_job_[part + 1]; ++id) ids.push_back(id);
  return ids;
}

}  // namespace relsim::system
