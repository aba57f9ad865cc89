#include "models/system/solve/dependence.hpp"

#include <algorithm>
#include <cstdint>
#include <set>

namespace relsim::system::solver {
namespace {

bool has_phased_system(const Spec& spec) {
  return !spec.blocks.empty() && spec.blocks.back().kind == Block::Kind::phased;
}

std::vector<bool> nodes_that_can_be_idle(const Spec& spec) {
  std::vector<bool> can_be_idle(spec.nodes(), false);
  const auto can_leave_idle = [&](NodeId holder) {
    return can_be_idle[holder] || spec.block(holder).kind == Block::Kind::standby ||
           has_phased_system(spec);
  };
  for (NodeId node = spec.holders.size(); node-- > 0;) {
    const std::vector<NodeId>& holders = spec.holders[node];
    can_be_idle[node] =
        !holders.empty() && std::all_of(holders.begin(), holders.end(), can_leave_idle);
  }
  return can_be_idle;
}

template <class Value>
void append_once(std::vector<Value>& values, Value value) {
  if (values.empty() || values.back() != value) values.push_back(value);
}

}  // namespace

Dependence::Dependence(const Spec& spec)
    : spec_(&spec),
      facts_(spec.nodes()),
      crew_users_(spec.crews.size()),
      stock_users_(spec.stocks.size()),
      linked_stocks_(spec.stocks.size()),
      preempts_(spec.crews.size()),
      has_fixed_phases_(std::ranges::all_of(
          spec.phases,
          [](const Phase& phase) { return !phase.lasts || phase.lasts->constant_value(); })),
      work_pauses_(!std::ranges::all_of(spec.phases, &Phase::repairs)) {
  list_users();
  list_blocks_above();
  for (std::size_t crew = 0; crew < spec.crews.size(); ++crew) tie_to_crew(crew);
  const std::vector<bool> can_be_idle = nodes_that_can_be_idle(spec);
  for (NodeId node = 0; node < spec.nodes(); ++node) {
    if (spec.is_part(node)) {
      study_part(node, can_be_idle[node]);
    } else {
      study_block(node, can_be_idle[node]);
    }
    facts_[node].feels_phases |= feels_idleness(node) && has_phased_system(spec);
  }
}

const Switch* Dependence::imperfect_switch(NodeId node) const {
  if (spec_->is_part(node)) {
    const Part& part = spec_->parts[node];
    const bool is_sure = part.switch_over.is_perfect() && part.fails_to_start == 0;
    return part.count > part.need && !is_sure ? &part.switch_over : nullptr;
  }
  const Block& block = spec_->block(node);
  const bool has_spares = std::ssize(block.members) > block.need;
  return has_spares && !block.switch_over.is_perfect() ? &block.switch_over : nullptr;
}

/// Whether the work can leave a unit out for some time, although a spare is at hand.
bool Dependence::is_held_up(NodeId part, const Task& task) const {
  const auto is_its_crew = [&](const CrewTie& tie) { return tie.crew == task.crew; };
  return !is_zero(*task.time) || task.is_inspected || work_pauses_ ||
         std::ranges::any_of(crew_ties(part), is_its_crew);
}

bool Dependence::is_renewed_at_once(NodeId part) const {
  return std::ranges::all_of(tasks(part), [&](const Task& task) {
    return task.time != nullptr && !is_held_up(part, task);
  });
}

bool Dependence::stops_with_system(NodeId part) const {
  // A lone unit is out whenever its system is down.
  const bool is_alone = spec_->parts.size() == 1 && spec_->parts[part].count == 1;
  return spec_->stops_while_down && can_fail_by_itself(spec_->parts[part]) && !is_alone;
}

bool Dependence::has_rivals(NodeId part) const {
  return std::ranges::any_of(crew_ties(part), [](const CrewTie& tie) { return tie.rivals > 0; });
}

void Dependence::list_users() {
  for (std::size_t shock = 0; shock < spec_->shocks.size(); ++shock) {
    for (const NodeId part : spec_->shocks[shock].parts) facts_[part].shocks.push_back(shock);
  }
  for (NodeId node = 0; node < spec_->parts.size(); ++node) {
    for (const Task& task : tasks(node)) {
      if (task.crew) append_once(crew_users_[*task.crew], node);
      if (task.stock) append_once(stock_users_[*task.stock], node);
      if (task.stock) append_once(facts_[node].stocks, *task.stock);
    }
  }
  for (std::size_t stock = 0; stock < spec_->stocks.size(); ++stock) {
    if (const auto supplier = spec_->stocks[stock].from) {
      linked_stocks_[stock].push_back(*supplier);
      linked_stocks_[*supplier].push_back(stock);
    }
  }
}

void Dependence::list_blocks_above() {
  for (NodeId node = spec_->parts.size(); node < spec_->nodes(); ++node) {
    const Block& block = spec_->block(node);
    for (std::size_t position = 0; position < block.members.size(); ++position) {
      const NodeId member = block.members[position];
      if (block.exclusive) append_once(facts_[member].exclusive_users, node);
      if (!block.stops_while_down && block.load.empty()) continue;
      for (const NodeId part : spec_->parts_in(member)) {
        if (!can_fail_by_itself(spec_->parts[part])) continue;
        std::vector<Governor>& governors = facts_[part].governors;
        if (governors.empty() || governors.back().block != node) governors.push_back({node, {}});
        governors.back().members.push_back(position);
      }
    }
  }
  for (Facts& facts : facts_) {
    std::sort(facts.exclusive_users.begin(), facts.exclusive_users.end(), [&](NodeId a, NodeId b) {
      return *spec_->block(a).exclusive < *spec_->block(b).exclusive;
    });
  }
}

void Dependence::tie_to_crew(std::size_t index) {
  const Crew& crew = spec_->crews[index];
  std::vector<NodeId>& users = crew_users_[index];
  const auto priority = [&](NodeId part) { return spec_->parts[part].priority; };
  std::stable_sort(users.begin(), users.end(),
                   [&](NodeId a, NodeId b) { return priority(a) < priority(b); });
  // A preemptive crew keeps a part waiting only for those at least as urgent.
  const bool spares_the_urgent =
      crew.order == Crew::Order::preemptive && std::ranges::all_of(users, [&](NodeId part) {
        return spec_->parts[part].modes.empty() && !spec_->parts[part].defer;
      });
  const bool always_matters = crew.travel || !crew.shifts.empty() || work_pauses_;
  std::set<int> priorities;
  std::int64_t units = 0;
  bool takes_time = crew.travel.has_value();
  for (std::size_t first = 0, end = 1; end <= users.size(); ++end) {
    const NodeId user = users[end - 1];
    units += spec_->parts[user].count;
    for (const Task& task : tasks(user)) {
      if (task.crew != index || task.time == nullptr) continue;
      takes_time |= !is_zero(*task.time);
      priorities.insert(task.priority);
    }
    if (end < users.size() && (!spares_the_urgent || priority(users[end]) == priority(user)))
      continue;
    const bool can_wait = takes_time && units > crew.size;
    for (; first < end; ++first) {
      if (can_wait || always_matters)
        facts_[users[first]].crew_ties.push_back({index, can_wait ? end : 0});
    }
  }
  preempts_[index] = crew.order == Crew::Order::preemptive && priorities.size() > 1;
}

void Dependence::study_part(NodeId node, bool can_be_idle) {
  const Part& part = spec_->parts[node];
  Facts& facts = facts_[node];
  const Switch* switch_over = imperfect_switch(node);
  bool is_worked_on = false;
  for (const Task& task : tasks(node)) {
    if (task.time == nullptr) continue;
    is_worked_on = true;
    facts.recovers |= is_held_up(node, task) || (task.stock && !is_kit(spec_->stocks[*task.stock]));
  }
  // A spare that comes back at once still fills a place that a failed switch-over has left.
  const bool spares_return = part.has_planned_work() || (is_worked_on && !part.modes.empty());
  facts.recovers |= switch_over != nullptr && (switch_over->delay || spares_return);
  facts.feels_idleness = can_be_idle && ((can_fail_by_itself(part) && part.idle_ageing != 1) ||
                                         switch_over != nullptr || part.fails_to_start > 0);
  const auto has_load = [node](const Phase& phase) {
    return !phase.load.empty() && phase.load[node] != 1;
  };
  facts.feels_phases = (is_worked_on && work_pauses_) ||
                       (can_fail_by_itself(part) && std::ranges::any_of(spec_->phases, has_load));
  some_part_recovers_ |= facts.recovers;
}

void Dependence::study_block(NodeId node, bool can_be_idle) {
  const Block& block = spec_->block(node);
  Facts& facts = facts_[node];
  const Switch* switch_over = imperfect_switch(node);
  bool is_sensitive = switch_over != nullptr;
  bool shares_members = false;
  facts.feels_phases = block.kind == Block::Kind::phased;
  facts.recovers = facts.feels_phases || (switch_over != nullptr && switch_over->delay);
  for (const NodeId member : block.members) {
    facts.recovers |= recovers(member);
    is_sensitive |= feels_idleness(member);
    shares_members |= block.exclusive && exclusive_users(member).size() > 1;
  }
  // Another block may hand a member back.
  facts.recovers |= shares_members && (some_part_recovers_ ||
                                       std::ranges::any_of(spec_->blocks, [](const Block& other) {
                                         return other.switch_over.delay.has_value();
                                       }));
  facts.feels_idleness = can_be_idle && is_sensitive;
  facts.tracks_members = block.kind == Block::Kind::standby && (is_sensitive || shares_members);
}

}  // namespace relsim::system::solver
