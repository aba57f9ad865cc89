#include "models/system/solve/markov/immediate_transitions.hpp"

#include <algorithm>
#include <functional>

// Failures, places and switch-overs. Crews and stocks are in supply.cpp.

namespace relsim::system::solver {

ImmediateTransitions::ImmediateTransitions(const ChainLayout& layout, Chance& chance)
    : layout_(layout),
      spec_(layout.spec),
      chance_(chance),
      was_up_(layout.module, true),
      was_idle_(layout.module, false) {}

void ImmediateTransitions::stand_at(StateEncoding before) {
  before_ = std::move(before);
  if (layout_.tracks_members()) was_idle_ = layout_.idle_nodes(before_);
  if (layout_.tracks_members() || layout_.module.stops_while_down) {
    was_up_ = layout_.up_nodes(before_);
  }
}

void ImmediateTransitions::begin() {
  state_ = before_;
  vacancies_.clear();
  events_.failed_units.clear();
  events_.demands.clear();
}

void ImmediateTransitions::finish() {
  for (const NodeId part : events_.failed_units) {
    if (!spec_.parts[part].repair) continue;
    if (spec_.parts[part].inspect_every) {
      state_.add({Role::unnoticed, part});
    } else {
      seek_spare(part);
    }
  }
  if (vacancies_.size() > 1) {
    const auto uses_switch_part = [&](const Vacancy& vacancy) {
      return spec_.parts[vacancy.node].switch_over.part.has_value();
    };
    std::stable_partition(vacancies_.begin(), vacancies_.end(), std::not_fn(uses_switch_part));
  }
  for (const Vacancy& vacancy : vacancies_) switch_over_part(vacancy.node, vacancy.was_switching);

  if (!layout_.tracks_members()) return;
  NodeFlags up = was_up_;
  for (const NodeId node : layout_.module.nodes) {
    if (layout_.dependence.tracks_members(node)) settle_block(node, up);
    up.set(node, layout_.is_up(state_, node, up));
  }
}

void ImmediateTransitions::units_failed(List list, int count) {
  const auto units = static_cast<std::size_t>(count);
  events_.failed_units.insert(events_.failed_units.end(), units, list.owner);
  if (list.role == Role::spares || layout_.is_pooled(list.owner)) return;
  vacancies_.insert(vacancies_.end(), units, {list.owner, list.role == Role::switching});
}

void ImmediateTransitions::strike(NodeId part, double probability) {
  for (const Role role : {Role::in_use, Role::switching, Role::spares}) {
    const List list{role, part};
    int position = 0;
    for (const StateEncoding::Run& run : before_[list]) {
      const int struck = chance_.successes(run.count, probability);
      if (struck > 0) state_.take(list, position, struck);
      units_failed(list, struck);
      position += run.count - struck;
    }
  }
}

void ImmediateTransitions::repaired(NodeId part) {
  const Item unit{layout_.phases(Timer::life, part).first(chance_)};
  if (layout_.is_pooled(part)) {
    state_.add({Role::in_use, part}, unit);
  } else if (!fill_place(part, spec_.parts[part].need, unit.who)) {
    state_.append({Role::spares, part}, unit);
  }
}

void ImmediateTransitions::switched_over(NodeId node, int who) {
  state_.add({Role::in_use, node}, {who});
}

/// Puts a repaired unit or member into a vacant place, if there is one.
bool ImmediateTransitions::fill_place(NodeId node, int need, int who) {
  const int vacant = need - state_.count({Role::in_use, node});
  if (vacant == 0) return false;
  state_.add({Role::in_use, node}, {who});

  const int switching = state_.count({Role::switching, node});
  if (switching == vacant) {
    const Item spare = state_.take({Role::switching, node}, switching - 1);
    if (spec_.is_part(node)) state_.insert({Role::spares, node}, 0, {spare.who});
    return true;
  }
  const auto is_here = [node](const Vacancy& vacancy) { return vacancy.node == node; };
  if (std::count_if(vacancies_.begin(), vacancies_.end(), is_here) == vacant - switching) {
    vacancies_.erase(std::find_if(vacancies_.begin(), vacancies_.end(), is_here));
  }
  return true;
}

/// The first phase of the delay, unless the switch-over fails.
std::optional<int> ImmediateTransitions::try_switch(NodeId node, bool was_switching) {
  const Switch* switch_over = layout_.dependence.imperfect_switch(node);
  if (switch_over == nullptr || (was_idle_[node] && !was_switching)) return Phases::over;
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

void ImmediateTransitions::switch_over_part(NodeId part, bool was_switching) {
  const List spares{Role::spares, part};
  if (state_[spares].empty()) return;
  if (const auto phase = try_switch(part, was_switching)) {
    begin_switch_over(part, {state_.take(spares).who, *phase});
  }
}

void ImmediateTransitions::drop_failed_members(List list, const NodeFlags& up) {
  const std::vector<NodeId>& members = spec_.block(list.owner).members;
  for (std::size_t position = state_[list].size(); position-- > 0;) {
    if (up[members[static_cast<std::size_t>(state_[list][position].item.who)]]) continue;
    state_.take(list, static_cast<int>(position));
    vacancies_.push_back({list.owner, list.role == Role::switching});
  }
}

void ImmediateTransitions::settle_block(NodeId node, const NodeFlags& up) {
  const Block& block = spec_.block(node);
  vacancies_.clear();
  drop_failed_members({Role::in_use, node}, up);
  drop_failed_members({Role::switching, node}, up);
  for (std::size_t position = 0; position < block.members.size(); ++position) {
    const NodeId member = block.members[position];
    if (up[member] && !was_up_[member]) fill_place(node, block.need, static_cast<int>(position));
  }

  const auto is_spare = [&](NodeId member) {
    return up[member] && !layout_.lists(state_, {Role::in_use, node}, member) &&
           !layout_.lists(state_, {Role::switching, node}, member);
  };
  for (const Vacancy& vacancy : vacancies_) {
    const auto spare = std::find_if(block.members.begin(), block.members.end(), is_spare);
    if (spare == block.members.end()) return;
    if (const auto phase = try_switch(node, vacancy.was_switching)) {
      begin_switch_over(node, {static_cast<int>(spare - block.members.begin()), *phase});
    }
  }
}

}  // namespace relsim::system::solver
