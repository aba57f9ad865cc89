#include "models/system/simulate/draws.hpp"

#include <algorithm>

namespace relsim::system {
namespace {

const Law* address_of(const std::optional<Law>& law) { return law ? &*law : nullptr; }

/// Returns the laws of the tracked lives, and then those of the modes' repairs.
std::vector<const Law*> laws_of_modes(const Layout& layout) {
  std::vector<const Law*> laws;
  for (const JobTable::Life& life : layout.lives) laws.push_back(&life.law);
  for (Index job = JobTable::of_part(layout.parts.size()); job < layout.jobs.size(); ++job)
    laws.push_back(layout.jobs[job].work);
  return laws;
}

std::vector<const Law*> lives_and_repairs(const Layout& layout) {
  std::vector<const Law*> laws;
  for (const Part& part : layout.spec.parts) {
    laws.insert(laws.end(), {address_of(part.failure.life), address_of(part.repair)});
  }
  const std::vector<const Law*> more = laws_of_modes(layout);
  laws.insert(laws.end(), more.begin(), more.end());
  return laws;
}

}  // namespace

Draws::Draws(const Layout& layout)
    : layout_(&layout),
      pools_(lives_and_repairs(layout)),
      purposes_(2 * (layout.parts.size() + layout.lives.size())),
      first_mode_job_(JobTable::of_part(layout.parts.size())),
      first_mode_work_(layout.lives.size()) {
  const Spec& spec = layout.spec;
  for (const Part& part : spec.parts) {
    add(address_of(part.failure.life));
    add(address_of(part.repair));
    add(part.replace_at ? &part.replacement : nullptr);
  }
  first_delay_ = variates_.size();
  for (const Part& part : spec.parts) add(address_of(part.switch_over.delay));
  for (const Block& block : spec.blocks) add(address_of(block.switch_over.delay));
  first_shock_ = variates_.size();
  for (const Shock& shock : spec.shocks) add(&shock.every);
  first_stock_ = variates_.size();
  for (const Stock& stock : spec.stocks) {
    add(address_of(stock.resupply));
    add(address_of(stock.demand));
  }
  // A model's streams are numbered by purpose, so it gets no number for what it does not have.
  first_extra_ = variates_.size();
  const auto extras = [this] { return variates_.size() - first_extra_; };
  for (const Law* law : laws_of_modes(layout)) add(law);
  first_service_ = extras();
  for (NodeId id = 0; id < layout.service_timers.size(); ++id)
    add(layout.jobs[JobTable::of_part(id, Job::Kind::service)].work);
  first_common_cause_ = extras();
  for (const JobTable::CommonCause& cause : layout.common_causes) add(&cause.every);
  first_travel_ = extras();
  if (std::ranges::any_of(spec.crews, [](const Crew& crew) { return crew.travel.has_value(); })) {
    for (const Crew& crew : spec.crews) add(address_of(crew.travel));
  }
  first_phase_ = extras();
  for (const Phase& each : spec.phases) add(address_of(each.lasts));
}

Variates& Draws::work(Index job) {
  if (job >= first_mode_job_) return extra(first_mode_work_ + job - first_mode_job_);
  const Job& rules = layout_->jobs[job];
  return rules.kind == Job::Kind::repair        ? repair(rules.part)
         : rules.kind == Job::Kind::replacement ? replacement(rules.part)
                                                : extra(first_service_ + rules.part);
}

void Draws::add(const Law* law) {
  std::optional<Variates>& variates = variates_.emplace_back();
  if (law == nullptr) return;
  variates.emplace(*law, purposes_);
  if (!law->constant_value()) random_.push_back(variates_.size() - 1);
}

bool Draws::let_force(double mission) {
  const Spec& spec = layout_->spec;
  pools_ = Pools();
  bool is_rare = false;
  const auto force = [&](Variates& variates, std::optional<Tail> tail) {
    is_rare |= tail.has_value();
    variates.let_force(std::move(tail), choices_);
  };
  // Only the far end of any law outlasts a long time reserve.
  const bool has_reserve =
      std::ranges::any_of(spec.blocks, [](const Block& block) { return block.time_reserve > 0; });
  const auto force_long = [&](Variates& variates) {
    if (has_reserve || has_long_tail(variates.law())) force(variates, Tail::upper(variates.law()));
  };
  const auto note_trial = [&](double chance) {
    is_rare |= chance > 0 && chance < Choices::rare_trial;
  };
  for (NodeId id = 0; id < spec.nodes(); ++id) {
    const Switch& rules =
        spec.is_part(id) ? spec.parts[id].switch_over : spec.block(id).switch_over;
    note_trial(1 - rules.success);
    if (rules.delay) force_long(switch_delay(id));
    if (!spec.is_part(id)) continue;
    const Part& part = spec.parts[id];
    note_trial(part.unsound_chance());
    note_trial(part.fails_to_start);
    const double longest_use = std::min(mission, part.replace_at.value_or(mission));
    if (layout_->parts[id].has_life && !part.survival)
      force(life(id), Tail::lower(*part.failure.life, longest_use));
    for (Index own = layout_->first_life(id); own < layout_->end_life(id); ++own)
      force(tracked_life(own), Tail::lower(layout_->lives[own].law, longest_use));
    for (const Index job : layout_->in_use_for(id)) {
      if (layout_->jobs[job].work != nullptr) force_long(work(job));
    }
  }
  for (std::size_t id = 0; id < spec.crews.size(); ++id) {
    if (spec.crews[id].travel) force_long(travel(id));
  }
  for (const Shock& shock : spec.shocks) note_trial(shock.probability);
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (spec.stocks[id].resupply) force_long(resupply(id));
  }
  return is_rare;
}

void Draws::restart(StreamAddress address) {
  for (const std::size_t purpose : random_) variates_[purpose]->restart(address / purpose);
  choices_.restart(address / variates_.size());
  if (pools_.in_use()) pools_.restart(address / (variates_.size() + 1));
}

}  // namespace relsim::system
