// Vacant places of parts and standby blocks, and what fills them.
#include <functional>

#include "models/system/solve/markov/immediate_transitions.hpp"

namespace relsim::system::solver {
namespace {

int position_in(const Block& block, NodeId member) {
  return static_cast<int>(std::find(block.members.begin(), block.members.end(), member) -
                          block.members.begin());
}

}  // namespace

/// Puts a repaired unit or member into a vacant place, if there is one.
bool ImmediateTransitions::fill_place(NodeId node, int need, int who) {
  const int vacant = need - state_.count({Role::in_use, node});
  if (vacant == 0) return false;
  state_.add({Role::in_use, node}, {who});
  const int switching = state_.count({Role::switching, node});
  if (switching == vacant) {
    const Item spare = state_.take({Role::switching, node}, switching - 1);
    if (spec_.is_part(node)) {
      state_.insert({Role::spares, node}, 0, {spare.who});
    } else {
      release(node, spare.who);
    }
    return true;
  }
  const auto is_here = [node](const Vacancy& vacancy) { return vacancy.node == node; };
  if (std::count_if(vacancies_.begin(), vacancies_.end(), is_here) == vacant - switching) {
    vacancies_.erase(std::find_if(vacancies_.begin(), vacancies_.end(), is_here));
  }
  return true;
}

std::optional<ImmediateTransitions::Vacancy> ImmediateTransitions::take_vacancy(NodeId node) {
  const auto found = std::find_if(vacancies_.begin(), vacancies_.end(),
                                  [node](const Vacancy& vacancy) { return vacancy.node == node; });
  if (found == vacancies_.end()) return std::nullopt;
  const Vacancy vacancy = *found;
  vacancies_.erase(found);
  return vacancy;
}

/// The first phase of the delay, unless the switch-over fails.
std::optional<int> ImmediateTransitions::try_switch(NodeId node, bool was_switching) {
  const Switch* switch_over = layout_.dependence.imperfect_switch(node);
  if (switch_over == nullptr || (idle_[node] && !was_switching)) return Phases::over;
  if (switch_over->part && !layout_.part_is_up(state_, *switch_over->part)) return std::nullopt;
  if (chance_.successes(1, switch_over->success) == 0) return std::nullopt;
  return layout_.phases(Timer::switch_over, node).first(chance_);
}

void ImmediateTransitions::begin_switch_over(NodeId node, Item spare) {
  if (spare.phase == Phases::over) {
    switched_over(node, spare.who);
  } else {
    state_.append({Role::switching, node}, spare);
  }
}

void ImmediateTransitions::switched_over(NodeId node, int who) {
  if (!spec_.is_part(node)) {
    start_member(node, who);
  } else if (!idle_[node] && chance_.successes(1, spec_.parts[node].fails_to_start) == 1) {
    units_went_out({Role::in_use, node}, who, 1, Cause::failed_start);
  } else {
    state_.add({Role::in_use, node}, {who});
  }
}

void ImmediateTransitions::start_member(NodeId block, int position) {
  if (!layout_.has_failed_starts()) {
    state_.add({Role::in_use, block}, {position});
    return;
  }
  const NodeFlags before = layout_.idle_nodes(state_);
  state_.add({Role::in_use, block}, {position});
  const NodeFlags after = layout_.idle_nodes(state_);
  for (const NodeId node : layout_.module.nodes) {
    if (!idle_[node] || !before[node] || after[node]) continue;
    idle_.set(node, false);
    if (!spec_.is_part(node)) continue;
    const double chance = spec_.parts[node].fails_to_start;
    strike_list({Role::in_use, node}, {chance, 1 - chance}, Cause::failed_start, 0);
  }
}

/// Returns true if it has broken off, because a unit failed to start.
bool ImmediateTransitions::switch_over_parts() {
  const auto turn_of = [&](const Vacancy& vacancy) {
    if (!spec_.is_part(vacancy.node)) return 2;
    return spec_.parts[vacancy.node].switch_over.part ? 1 : 0;
  };
  const std::size_t outs = events_.outs.size();
  while (!vacancies_.empty() && events_.outs.size() == outs) {
    const NodeId part = std::ranges::min_element(vacancies_, std::less(), turn_of)->node;
    if (!spec_.is_part(part)) break;
    const bool was_switching = take_vacancy(part)->was_switching;
    const List spares{Role::spares, part};
    if (state_[spares].empty()) continue;
    if (const auto phase = try_switch(part, was_switching)) {
      begin_switch_over(part, {state_.take(spares).who, *phase});
    }
  }
  return events_.outs.size() > outs;
}

/// Returns true if it has broken off, because something further down may have changed.
bool ImmediateTransitions::settle_blocks() {
  if (!layout_.tracks_members()) return false;
  const std::size_t outs = events_.outs.size();
  moved_between_blocks_ = false;
  NodeFlags up(layout_.module, true);
  for (const NodeId node : layout_.module.nodes) {
    if (layout_.dependence.tracks_members(node)) settle_block(node, up);
    if (moved_between_blocks_ || events_.outs.size() > outs) return true;
    up.set(node, layout_.is_up(state_, node, up));
  }
  return false;
}

void ImmediateTransitions::settle_block(NodeId node, const NodeFlags& up) {
  const std::vector<NodeId>& members = spec_.block(node).members;
  drop_failed_members(node, up);
  for (const NodeId member : members) {
    if (has_come_up(node, member, up[member])) place_member(node, member, up);
  }
  const auto is_spare = [&](NodeId member) { return up[member] && is_free_for(node, member); };
  for (const std::size_t outs = events_.outs.size(); events_.outs.size() == outs;) {
    const std::optional<Vacancy> vacancy = take_vacancy(node);
    if (!vacancy) return;
    const auto spare = std::find_if(members.begin(), members.end(), is_spare);
    if (spare == members.end()) continue;
    if (const auto phase = try_switch(node, vacancy->was_switching)) {
      begin_switch_over(node, {static_cast<int>(spare - members.begin()), *phase});
    }
  }
}

void ImmediateTransitions::drop_failed_members(NodeId block, const NodeFlags& up) {
  const std::vector<NodeId>& members = spec_.block(block).members;
  for (const List list : {List{Role::in_use, block}, List{Role::switching, block}}) {
    for (std::size_t position = state_[list].size(); position-- > 0;) {
      if (up[members[static_cast<std::size_t>(state_[list][position].item.who)]]) continue;
      state_.take(list, static_cast<int>(position));
      vacancies_.push_back({block, list.role == Role::switching});
    }
  }
}

/// Notes what the block sees of the member. All exclusive blocks see it as one.
bool ImmediateTransitions::has_come_up(NodeId block, NodeId member, bool is_up) {
  if (spec_.block(block).exclusive) block = layout_.dependence.exclusive_users(member).front();
  bool seen_up = was_up_[member];
  for (const Sighting& sighting : sightings_) {
    if (sighting.block == block && sighting.member == member) seen_up = sighting.is_up;
  }
  if (seen_up != is_up) sightings_.push_back({block, member, is_up});
  return is_up && !seen_up;
}

void ImmediateTransitions::place_member(NodeId block, NodeId member, const NodeFlags& up) {
  const std::vector<NodeId> takers = spec_.block(block).exclusive
                                         ? layout_.dependence.exclusive_users(member)
                                         : std::vector{block};
  for (const NodeId taker : takers) drop_failed_members(taker, up);
  for (const NodeId taker : takers) {
    if (offer_to(taker, member)) return;
  }
  for (const NodeId taker : takers) {
    if (displace_for(taker, member)) return;
  }
}

bool ImmediateTransitions::offer_to(NodeId block, NodeId member) {
  return fill_place(block, spec_.block(block).need, position_in(spec_.block(block), member));
}

bool ImmediateTransitions::displace_for(NodeId block, NodeId member) {
  const List in_use{Role::in_use, block};
  const int position = position_in(spec_.block(block), member);
  if (!spec_.block(block).switches_back || state_[in_use].back().item.who < position) return false;
  const Item displaced = state_.take(in_use, state_.count(in_use) - 1);
  state_.add(in_use, {position});
  release(block, displaced.who);
  return true;
}

/// A sound member that an exclusive block lets go fills a vacant place of another.
void ImmediateTransitions::release(NodeId block, int position) {
  if (!spec_.block(block).exclusive) return;
  const NodeId member = spec_.block(block).members[static_cast<std::size_t>(position)];
  for (const NodeId taker : layout_.dependence.exclusive_users(member)) {
    if (taker == block || !offer_to(taker, member)) continue;
    moved_between_blocks_ = true;
    return;
  }
}

bool ImmediateTransitions::is_free_for(NodeId block, NodeId member) const {
  const auto has_it = [&](NodeId holder) {
    return layout_.lists(state_, {Role::in_use, holder}, member) ||
           layout_.lists(state_, {Role::switching, holder}, member);
  };
  if (!spec_.block(block).exclusive) return !has_it(block);
  return std::ranges::none_of(layout_.dependence.exclusive_users(member), has_it);
}

}  // namespace relsim::system::solver
