#include "models/system/simulate/standby_groups.hpp"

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
  if (!std::exchange(disturbed_, false)) return;
  lists_.clear();
  for (const Index node : nodes_) {
    const Layout::Group& group = layout_->groups[node];
    places_[node] = {};
    for (Index i = 0; i < group.slots; ++i) {
      roles_[group.first_slot + i] = i < group.need ? Role::in_use : Role::spare;
      if (i >= group.need) lists_.push_back(spares(node), group.first_slot + i);
    }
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
  clock.trace_slot(slot, "goes into use");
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
  const Index node = layout_->node_of_slot[slot];
  Places& places = places_[node];
  if (places.unfilled == 0) {
    stand_by(node, slot, false);
    return;
  }
  if (places.abandoned > 0) {
    --places.abandoned;
  } else if (places.just_left > 0) {
    --places.just_left;
  } else {
    const Index released = lists_.back(promised(node));
    lists_.remove(released);
    clock.calendar.cancel(timer_of(released));
    stand_by(node, released, true);
    clock.trace_slot(released, "switch-over called off");
  }
  fill(node, slot, clock);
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
      fill(node, spare, clock);
      continue;
    }
    roles_[spare] = Role::promised;
    lists_.push_back(promised(node), spare);
    clock.set_after(timer_of(spare), delay);
    clock.trace_slot(spare, "switch-over starts");
  }
  places.restarted = 0;
}

void StandbyGroups::end_switch_over(Index slot, Clock& clock) {
  clock.calendar.cancel(timer_of(slot));
  lists_.remove(slot);
  fill(layout_->node_of_slot[slot], slot, clock);
}

}  // namespace relsim::system
