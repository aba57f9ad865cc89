// The course of an instant, and units that go out and come back.
#include "models/system/solve/markov/immediate_transitions.hpp"

#include <set>

#include "models/system/solve/symmetry.hpp"

namespace relsim::system::solver {

ImmediateTransitions::ImmediateTransitions(const ChainLayout& layout, Chance& chance)
    : layout_(layout),
      spec_(layout.spec),
      chance_(chance),
      was_up_(layout.module, true),
      was_idle_(layout.module, false),
      idle_(layout.module, false) {
  if (layout.use.blames) parts_of_system_ = spec_.parts_in(*spec_.system);
}

void ImmediateTransitions::stand_at(StateEncoding before, bool is_time_zero) {
  before_ = std::move(before);
  events_.before = is_time_zero ? nullptr : &before_;
  if (layout_.tracks_members()) was_idle_ = layout_.idle_nodes(before_);
  if (layout_.watches_nodes()) was_up_ = layout_.up_nodes(before_);
}

void ImmediateTransitions::begin() {
  state_ = before_;
  if (layout_.tracks_members()) idle_ = was_idle_;
  going_out_.clear();
  vacancies_.clear();
  sightings_.clear();
  events_.outs.clear();
  events_.demands.clear();
  events_.lost_demands.clear();
  events_.spares_bought.clear();
  events_.jobs.clear();
  events_.shock = events_.phase = std::nullopt;
}

// A failed start is a new failure, so all that follows a failure begins again.
void ImmediateTransitions::finish() {
  do {
    send_out();
    start_deferred_work();
  } while (switch_over_parts() || settle_blocks());
  if (layout_.use.blames) charge_outage();
}

void ImmediateTransitions::units_went_out(List list, int life, int count, Cause cause,
                                          std::size_t mode) {
  const NodeId part = list.owner;
  events_.outs.push_back({part, cause, mode, count});
  if (cause != Cause::service && spec_.parts[part].defer) cancel_services(part, count);
  const Job& job =
      layout_.job(cause == Cause::mode      ? layout_.first_job(part) + static_cast<int>(mode)
                  : cause == Cause::service ? layout_.service_job(part)
                                            : layout_.other_failure_job(part));
  for (int unit = 0; unit < count && job.time; ++unit) {
    std::optional<int> kept;
    if (!job.kept.empty()) kept = layout_.lives(part).renewed(life, job.kept, chance_);
    going_out_.push_back(layout_.unit_out(job.alike, kept));
  }
  if (list.role == Role::spares || layout_.is_pooled(part)) return;
  vacancies_.insert(vacancies_.end(), static_cast<std::size_t>(count),
                    {part, list.role == Role::switching});
}

void ImmediateTransitions::strike_list(List list, Probability chance, Cause cause,
                                       std::size_t mode) {
  if (chance.yes == 0) return;
  const auto listed = state_[list];
  int position = 0;
  for (const StateEncoding::Run& run : std::vector(listed.begin(), listed.end())) {
    const int struck = chance_.successes(run.count, chance);
    if (struck > 0) {
      state_.take(list, position, struck);
      units_went_out(list, run.item.who, struck, cause, mode);
    }
    position += run.count - struck;
  }
}

void ImmediateTransitions::strike(NodeId part, Probability chance, Cause cause, std::size_t mode) {
  for (const Role role : {Role::in_use, Role::switching, Role::spares}) {
    strike_list({role, part}, chance, cause, mode);
  }
}

void ImmediateTransitions::shock_came(std::size_t shock) {
  const double chance = spec_.shocks[shock].probability;
  for (const NodeId part : layout_.parts()) {
    const std::vector<std::size_t>& shocks = layout_.dependence.shocks_on(part);
    if (std::find(shocks.begin(), shocks.end(), shock) == shocks.end()) continue;
    strike(part, {chance, 1 - chance}, Cause::shock);
  }
  if (!events_.outs.empty()) events_.shock = shock;
}

void ImmediateTransitions::repaired(int unit) {
  const NodeId part = layout_.job(unit).part;
  const std::optional<int> kept = layout_.kept_life(unit);
  const int life = kept ? *kept : layout_.lives(part).renewed(0, {}, chance_);
  if (layout_.is_pooled(part)) {
    state_.add({Role::in_use, part}, {life});
  } else if (!fill_place(part, spec_.parts[part].need, life)) {
    state_.append({Role::spares, part}, {life});
  }
}

void ImmediateTransitions::phase_began(std::size_t phase) {
  events_.phase = phase;
  state_.clear({Role::phase, 0});
  state_.add({Role::phase, 0},
             {static_cast<int>(phase), layout_.phases(Timer::phase, phase).first(chance_)});
  if (layout_.tracks_members()) idle_ = layout_.idle_nodes(state_);
  resume_work();
}

void ImmediateTransitions::keep_date(std::span<const Action> actions) {
  using enum Action::Kind;
  const auto each = [&](Action::Kind kind, const auto& act) {
    for (const Action& action : actions) {
      if (action.kind == kind) act(action.owner);
    }
  };
  each(shift_ends, [&](std::size_t crew) {
    if (state_[{Role::off_shift, crew}].empty()) state_.add({Role::off_shift, crew});
  });
  each(shift_begins, [&](std::size_t crew) { state_.clear({Role::off_shift, crew}); });
  each(phase, [&](std::size_t index) { phase_began(index); });
  each(shift_begins, [&](std::size_t crew) { start_repairs(crew); });
  each(Action::Kind::refill, [&](std::size_t stock) { this->refill(stock); });
  send_out();
  std::vector<int> services;
  each(service, [&](NodeId part) { services.push_back(layout_.service_job(part)); });
  sort_by_urgency(services);
  for (const int job : services) service_falls_due(layout_.job(job).part);
  send_out();
  inspect(actions);
}

// An outage that several share is charged to the subject by lot, which gives the same mean.
void ImmediateTransitions::charge_outage() {
  const NodeId system = *spec_.system;
  if (layout_.up_nodes(state_)[system]) {
    state_.clear({Role::blamed, 0});
  } else if (was_up_[system]) {
    state_.add({Role::blamed, 0}, {}, chance_.successes(1, share_of_blame(*layout_.use.blames)));
  }
}

double ImmediateTransitions::share_of_blame(const Measure& measure) const {
  using Owner = Measure::Owner;
  if (events_.shock)
    return measure.owner == Owner::shock && events_.shock == measure.subject ? 1 : 0;
  std::set<NodeId> parts;
  for (const InstantEvents::Out& out : events_.outs) {
    if (out.cause != Cause::failed_start &&
        std::binary_search(parts_of_system_.begin(), parts_of_system_.end(), out.part))
      parts.insert(out.part);
  }
  if (parts.empty())
    return measure.owner == Owner::phase && events_.phase == measure.subject ? 1 : 0;
  const auto own = std::count_if(parts.begin(), parts.end(), [&](NodeId part) {
    return measure.owner == Owner::part && written_order(spec_, part).first == measure.subject;
  });
  return static_cast<double>(own) / static_cast<double>(parts.size());
}

}  // namespace relsim::system::solver
