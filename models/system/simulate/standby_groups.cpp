#include "models/system/simulate/standby_groups.hpp"

#include <algorithm>
#include <utility>

namespace relsim::system {
namespace {

std::vector<Index> nodes_with_slots(const Layout& layout) {
  std::vector<Index> nodes;
  for (Index node = 0; node < layout.groups.size(); ++node) {
    if (layout.groups[node].slots > 0) nodes.push_back(node);
  }
  return nodes;
}

}  // namespace

// A system with no standby keeps no tables here, which makes its copies cheaper.
StandbyGroups::StandbyGroups(const Layout& layout)
    : layout_(&layout),
      nodes_(nodes_with_slots(layout)),
      roles_(nodes_.empty() ? 0 : layout.node_of_slot.size()),
      places_(nodes_.empty() ? 0 : layout.groups.size()),
      lists_(roles_.size(), 2 * places_.size()) {
  restart();
}

void StandbyGroups::restart() {
  moved.clear();
  started.clear();
  refilled.clear();
  if (!std::exchange(disturbed_, false)) return;
  lists_.clear();
  for (const Index node : nodes_) {
    const Layout::Group& group = layout_->groups[node];
    places_[node] = {};
    const bool is_part = layout_->spec.is_part(node);
    for (Index i = 0; i < group.slots; ++i) {
      const bool in_use =
          is_part ? i < group.need
                  : std::ranges::binary_search(layout_->spec.block(node).starts_in_use, i);
      roles_[group.first_slot + i] = in_use ? Role::in_use : Role::spare;
      if (!in_use) lists_.push_back(spares(node), group.first_slot + i);
    }
  }
  for (Index slot = layout_->units; slot < roles_.size() && layout_->has_exclusive_blocks; ++slot) {
    if (is_in_use(slot)) claim(slot);
  }
}

/// Empty for a slot that is not of an exclusive block; else the slot itself is among them.
std::span<const Index> StandbyGroups::rivals_of(Index slot) const {
  return layout_->has_exclusive_blocks ? layout_->rival_slots[slot] : std::span<const Index>();
}

/// The slot's member is no longer a spare for any other exclusive block.
void StandbyGroups::claim(Index slot) {
  for (const Index rival : rivals_of(slot)) {
    if (rival == slot) continue;
    if (roles_[rival] == Role::spare) lists_.remove(rival);
    roles_[rival] = Role::elsewhere;
  }
}

Index StandbyGroups::timer_of(Index slot) const {
  const Layout::Group& group = layout_->groups[layout_->node_of_slot[slot]];
  return group.first_timer + (slot - group.first_slot);
}

void StandbyGroups::fill(NodeId node, Index slot, const Clock& clock) {
  roles_[slot] = Role::in_use;
  --places_[node].unfilled;
  moved.push_back(slot);
  claim(slot);
  clock.trace_slot(slot, "goes into use");
}

void StandbyGroups::start(NodeId node, Index slot, const Clock& clock) {
  fill(node, slot, clock);
  if (!layout_->may_not_start.empty() && layout_->may_not_start[slot]) started.push_back(slot);
}

void StandbyGroups::stand_by(NodeId node, Index slot, bool has_waited) {
  roles_[slot] = Role::spare;
  Index successor = no_index;
  if (!layout_->spec.is_part(node)) {
    successor = lists_.front(spares(node));
    while (successor < slot) successor = lists_.after(successor);
  } else if (has_waited) {
    successor = lists_.front(spares(node));
  }
  if (successor == no_index) {
    lists_.push_back(spares(node), slot);
  } else {
    lists_.insert_before(successor, slot);
  }
}

void StandbyGroups::leave(Index slot, Clock& clock) {
  disturbed_ = true;
  Places& places = places_[layout_->node_of_slot[slot]];
  const Role role = roles_[slot];
  roles_[slot] = Role::out;
  if (role == Role::elsewhere) return;
  if (role == Role::in_use) {
    ++places.unfilled;
    moved.push_back(slot);
  } else {
    lists_.remove(slot);
  }
  if (role == Role::promised) {
    clock.calendar.cancel(timer_of(slot));
    ++places.restarted;
  }
  if (role != Role::spare) ++places.just_left;
}

void StandbyGroups::rejoin(Index slot, Clock& clock) {
  // A member of exclusive blocks comes up for all of them at once.
  const std::span<const Index> rivals = rivals_of(slot);
  const std::span<const Index> slots = rivals.empty() ? std::span<const Index>(&slot, 1) : rivals;
  for (const Index each : rivals) {
    if (each == slot || roles_[each] == Role::out) continue;
    // The other block has not heard that the member was down, and keeps it as it had it.
    if (roles_[each] == Role::in_use || roles_[each] == Role::promised) {
      roles_[slot] = Role::elsewhere;
      return;
    }
    if (roles_[each] == Role::spare) lists_.remove(each);
    roles_[each] = Role::out;
  }
  for (const Index each : slots) {
    if (!is_full(layout_->node_of_slot[each])) return take_vacant_place(each, clock);
  }
  for (const Index each : slots) {
    if (displace_with(each, clock)) return;
  }
  for (const Index each : slots) stand_by(layout_->node_of_slot[each], each, false);
}

void StandbyGroups::take_vacant_place(Index slot, Clock& clock) {
  const Index node = layout_->node_of_slot[slot];
  Places& places = places_[node];
  Index released = no_index;
  if (places.abandoned > 0) {
    --places.abandoned;
  } else if (places.just_left > 0) {
    --places.just_left;
  } else {
    released = lists_.back(promised(node));
    lists_.remove(released);
    clock.calendar.cancel(timer_of(released));
    clock.trace_slot(released, "switch-over called off");
  }
  fill(node, slot, clock);
  if (!rivals_of(slot).empty()) refilled.push_back(node);
  if (released != no_index) hand_on(released, clock);
}

bool StandbyGroups::displace_with(Index slot, Clock& clock) {
  const Index node = layout_->node_of_slot[slot];
  const Layout::Group& group = layout_->groups[node];
  if (!group.switches_back) return false;
  Index last = group.first_slot + group.slots - 1;
  while (last > slot && !is_in_use(last)) --last;
  if (last == slot) return false;
  ++places_[node].unfilled;
  moved.push_back(last);
  clock.trace_slot(last, "goes out of use");
  fill(node, slot, clock);
  hand_on(last, clock);
  return true;
}

/// A member that its block no longer needs fills a vacant place in another, or else stands by.
void StandbyGroups::hand_on(Index slot, Clock& clock) {
  roles_[slot] = Role::elsewhere;
  const std::span<const Index> rivals = rivals_of(slot);
  for (const Index each : rivals) {
    if (each != slot && is_elsewhere(each) && !is_full(layout_->node_of_slot[each]))
      return take_vacant_place(each, clock);
  }
  for (const Index each : rivals.empty() ? std::span<const Index>(&slot, 1) : rivals) {
    if (is_elsewhere(each)) stand_by(layout_->node_of_slot[each], each, true);
  }
}

void StandbyGroups::switch_over(NodeId node, bool idle, bool switch_is_up, Clock& clock) {
  const Switch& rules = *layout_->groups[node].switch_over;
  Places& places = places_[node];
  for (; places.just_left > 0; --places.just_left) {
    const Index spare = lists_.front(spares(node));
    if (spare == no_index) {
      ++places.abandoned;
      continue;
    }
    // Even while idle, a place that was vacant before needs its switch-over.
    const bool seamless = idle && places.just_left > places.restarted;
    if (!seamless && (!switch_is_up || clock.draws->choices().happens(1 - rules.success))) {
      ++places.abandoned;
      clock.trace_node(node,
                       switch_is_up ? "switch-over fails" : "switch-over fails: switch is down");
      continue;
    }
    lists_.remove(spare);
    const double delay = rules.delay && !seamless ? clock.draws->switch_delay(node).next() : 0;
    if (delay == 0) {
      start(node, spare, clock);
      continue;
    }
    roles_[spare] = Role::promised;
    claim(spare);
    lists_.push_back(promised(node), spare);
    clock.set_after(timer_of(spare), delay);
    clock.trace_slot(spare, "switch-over starts");
  }
  places.restarted = 0;
}

void StandbyGroups::end_switch_over(Index slot, Clock& clock) {
  clock.calendar.cancel(timer_of(slot));
  lists_.remove(slot);
  start(layout_->node_of_slot[slot], slot, clock);
}

}  // namespace relsim::system
