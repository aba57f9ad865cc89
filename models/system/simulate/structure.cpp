#include "models/system/simulate/structure.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "sim/base/connectivity.hpp"

namespace relsim::system {

Structure::Structure(const Layout& layout, const StandbyGroups& standby_groups)
    : layout_(&layout),
      nodes_(layout.spec.nodes()),
      reserves_(layout.spec.blocks.size()),
      censuses_(layout.census_of.empty() ? 0 : layout.spec.copies.size() + 1),
      counted_down_(layout.census_of.size()) {
  for (NodeId id = nodes_.size(); id-- > 0;) {
    Node& node = nodes_[id];
    node.starts_idle = node.idle = should_idle(id, standby_groups);
    if (layout.spec.is_part(id)) continue;
    const Block& block = layout.spec.block(id);
    node.only_counts =
        block.kind == Block::Kind::at_least && block.time_reserve == 0 && block.load.empty();
    node.is_noted = block.stops_while_down;
    node.members = static_cast<int>(block.members.size());
    node.need = block.need;
  }
}

void Structure::restart() {
  touched_.clear();
  if (!std::exchange(disturbed_, false)) return;
  phase_ = 0;
  changed_governors.clear();
  uncounted_.clear();
  std::ranges::fill(censuses_, Census{});
  std::fill(counted_down_.begin(), counted_down_.end(), false);
  for (Node& node : nodes_) {
    node.members_up = node.members;
    node.up = node.works = true;
    node.idle = node.starts_idle;
    node.touched = false;
  }
  for (std::size_t block = 0; block < reserves_.size(); ++block) {
    reserves_[block] = layout_->spec.blocks[block].time_reserve;
  }
}

void Structure::set_up(NodeId node, bool up, const Clock& clock) {
  if (nodes_[node].up == up) return;
  disturbed_ = true;
  nodes_[node].up = up;
  if (nodes_[node].is_noted) note_change(node);
  if (clock.tracer != nullptr &&
      (!layout_->spec.name_of(node).empty() || node == layout_->spec.system)) {
    clock.trace_node(node, up ? "is up" : "is down");
  }
  for (const Layout::Parent& parent : layout_->parents[node]) {
    Node& block = nodes_[parent.block];
    block.members_up += up ? 1 : -1;
    if (block.only_counts) {
      if (block.has_enough() != block.works) touch(parent.block);
      continue;
    }
    // A block that works stays so when a member comes up, and the other way round.
    if (up != block.works || parent.slot != no_index) touch(parent.block);
    if (parent.is_loaded) changed_governors.push_back(parent.block);
  }
}

void Structure::note_change(NodeId node) {
  if (nodes_[node].watched) {
    watched_changed = true;
    if (!censuses_.empty() && layout_->census_of[node] != no_index)
      uncounted_.push_back(static_cast<Index>(node));
  }
  if (!layout_->governed[node].empty()) changed_governors.push_back(static_cast<Index>(node));
}

void Structure::count_changes() {
  for (const Index node : uncounted_) {
    const bool down = !is_up(node);
    if (counted_down_[node] == down) continue;
    counted_down_[node] = down;
    Census& census = censuses_[layout_->census_of[node]];
    census.down += down ? 1 : -1;
    census.failures += down ? 1 : 0;
  }
  uncounted_.clear();
}

void Structure::set_phase(Index phase, const StandbyGroups& standby_groups,
                          std::vector<Index>& changed_parts) {
  disturbed_ = true;
  phase_ = phase;
  const Spec& spec = layout_->spec;
  if (spec.phases[phase].uses.empty()) return;
  touch(static_cast<Index>(*spec.system));
  for (NodeId node = nodes_.size(); node-- > 0;) {
    if (!spec.holders[node].empty()) update_idleness(node, standby_groups, changed_parts);
  }
}

void Structure::touch(Index block) {
  if (nodes_[block].touched) return;
  disturbed_ = true;
  nodes_[block].touched = true;
  touched_.push_back(block);
  std::push_heap(touched_.begin(), touched_.end(), std::greater<>());
}

void Structure::spend_reserve(Index block, Clock& clock) {
  clock.calendar.cancel(layout_->reserve_timers[block]);
  reserves_[block - layout_->parts.size()] = 0;
  clock.trace_node(block, "time reserve is spent");
  touch(block);
}

bool Structure::propagate(StandbyGroups& standby_groups, Clock& clock) {
  while (!touched_.empty()) {
    std::pop_heap(touched_.begin(), touched_.end(), std::greater<>());
    const Index block = touched_.back();
    touched_.pop_back();
    nodes_[block].touched = false;
    if (Node& node = nodes_[block]; node.only_counts) {
      node.works = node.has_enough();
      set_up(block, node.works, clock);
      continue;
    }
    const bool works = evaluate(block, standby_groups, clock);
    for (const Index other : standby_groups.refilled) {
      if (other != block) touch(other);
    }
    standby_groups.refilled.clear();
    if (!standby_groups.started.empty()) {
      touch(block);
      return false;
    }
    const bool has_reserve = layout_->reserve_timers[block] != no_index;
    const bool up = has_reserve ? with_reserve(block, works, clock) : works;
    nodes_[block].works = works;
    set_up(block, up, clock);
  }
  return true;
}

bool Structure::evaluate(Index block, StandbyGroups& standby_groups, Clock& clock) {
  const Block& rules = layout_->spec.block(block);
  if (rules.kind == Block::Kind::at_least) return nodes_[block].has_enough();
  if (rules.kind == Block::Kind::phased) return is_up(rules.members[phase_]);
  if (rules.kind == Block::Kind::network)
    return is_connected(
        rules.network, [this](NodeId member) { return is_up(member); }, reached_);

  const Index first_slot = layout_->groups[block].first_slot;
  for (Index i = 0; i < rules.members.size(); ++i) {
    if (is_up(rules.members[i]) && standby_groups.is_out(first_slot + i))
      standby_groups.rejoin(first_slot + i, clock);
  }
  for (Index i = 0; i < rules.members.size(); ++i) {
    if (!is_up(rules.members[i]) && !standby_groups.is_out(first_slot + i))
      standby_groups.leave(first_slot + i, clock);
  }
  standby_groups.switch_over(block, is_idle(block), switch_is_up(block), clock);
  return standby_groups.is_full(block);
}

bool Structure::with_reserve(Index block, bool works, Clock& clock) {
  const Block& rules = layout_->spec.block(block);
  const Index timer = layout_->reserve_timers[block];
  double& left = reserves_[block - layout_->parts.size()];
  if (works && !nodes_[block].works) {
    if (left > 0) left = clock.calendar.time_of(timer) - clock.now;
    if (rules.reserve_refills) left = rules.time_reserve;
    clock.calendar.cancel(timer);
  } else if (!works && nodes_[block].works && left > 0) {
    clock.set_after(timer, left);
    clock.trace_node(block, "lives on its time reserve");
  }
  return works || left > 0;
}

bool Structure::should_idle(NodeId node, const StandbyGroups& standby_groups) const {
  if (layout_->spec.holders[node].empty()) return false;
  const std::span<const Layout::Parent> parents = layout_->parents[node];
  return std::none_of(parents.begin(), parents.end(), [&](const Layout::Parent& parent) {
    return parent.holds && !is_idle(parent.block) &&
           (parent.slot == no_index ? holds_in_phase(parent.block, node)
                                    : standby_groups.is_in_use(parent.slot));
  });
}

bool Structure::holds_in_phase(NodeId block, NodeId member) const {
  const Spec& spec = layout_->spec;
  if (spec.phases.empty() || spec.phases[phase_].uses.empty()) return true;
  if (block == spec.system) return spec.block(block).members[phase_] == member;
  return !spec.holders[block].empty() || spec.phases[phase_].uses[block];
}

void Structure::update_idleness(NodeId node, const StandbyGroups& standby_groups,
                                std::vector<Index>& changed_parts) {
  const bool idle = should_idle(node, standby_groups);
  if (idle == nodes_[node].idle) return;
  disturbed_ = true;
  nodes_[node].idle = idle;
  if (layout_->spec.is_part(node)) {
    changed_parts.push_back(static_cast<Index>(node));
    return;
  }
  for (const NodeId member : layout_->spec.block(node).members) {
    update_idleness(member, standby_groups, changed_parts);
  }
}

}  // namespace relsim::system
