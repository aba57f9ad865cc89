#include "models/system/solve/dependence.hpp"

#include <algorithm>
#include <cstdint>

namespace relsim::system::solver {
namespace {

bool takes_time_to_renew(const Part& part) {
  return (part.repair && !is_zero(*part.repair)) || (part.replace_at && !is_zero(part.replacement));
}

std::vector<bool> nodes_that_can_be_idle(const Spec& spec) {
  std::vector<bool> can_be_idle(spec.nodes(), false);
  const auto can_leave_idle = [&](NodeId holder) {
    return can_be_idle[holder] || spec.block(holder).kind == Block::Kind::standby;
  };
  for (NodeId node = spec.holders.size(); node-- > 0;) {
    const std::vector<NodeId>& holders = spec.holders[node];
    can_be_idle[node] =
        !holders.empty() && std::all_of(holders.begin(), holders.end(), can_leave_idle);
  }
  return can_be_idle;
}

}  // namespace

Dependence::Dependence(const Spec& spec)
    : spec_(&spec),
      facts_(spec.nodes()),
      crew_users_(spec.crews.size()),
      stock_users_(spec.stocks.size()),
      linked_stocks_(spec.stocks.size()) {
  list_users();
  for (std::size_t crew = 0; crew < spec.crews.size(); ++crew) find_rivals(crew);
  const std::vector<bool> can_be_idle = nodes_that_can_be_idle(spec);
  for (NodeId node = 0; node < spec.nodes(); ++node) {
    if (spec.is_part(node)) {
      study_part(node, can_be_idle[node]);
    } else {
      study_block(node, can_be_idle[node]);
    }
  }
}

const Switch* Dependence::imperfect_switch(NodeId node) const {
  if (spec_->is_part(node)) {
    const Part& part = spec_->parts[node];
    return part.count > part.need && !part.switch_over.is_perfect() ? &part.switch_over : nullptr;
  }
  const Block& block = spec_->block(node);
  const bool has_spares = std::ssize(block.members) > block.need;
  return has_spares && !block.switch_over.is_perfect() ? &block.switch_over : nullptr;
}

bool Dependence::is_renewed_at_once(NodeId part) const {
  const Part& unit = spec_->parts[part];
  return unit.repair && !takes_time_to_renew(unit) && !unit.inspect_every && rivals(part) == 0;
}

bool Dependence::stops_with_system(NodeId part) const {
  // A lone unit is out whenever its system is down.
  const bool is_alone = spec_->parts.size() == 1 && spec_->parts[part].count == 1;
  return spec_->stops_while_down && spec_->parts[part].failure.has_life() && !is_alone;
}

void Dependence::list_users() {
  for (NodeId node = 0; node < spec_->parts.size(); ++node) {
    const Part& part = spec_->parts[node];
    if (part.crew) crew_users_[*part.crew].push_back(node);
    if (part.stock) stock_users_[*part.stock].push_back(node);
  }
  for (std::size_t stock = 0; stock < spec_->stocks.size(); ++stock) {
    if (const auto supplier = spec_->stocks[stock].from) {
      linked_stocks_[stock].push_back(*supplier);
      linked_stocks_[*supplier].push_back(stock);
    }
  }
  for (std::size_t shock = 0; shock < spec_->shocks.size(); ++shock) {
    for (const NodeId part : spec_->shocks[shock].parts) facts_[part].shocks.push_back(shock);
  }
}

void Dependence::find_rivals(std::size_t crew) {
  std::vector<NodeId>& users = crew_users_[crew];
  const auto priority = [&](NodeId part) { return spec_->parts[part].priority; };
  std::stable_sort(users.begin(), users.end(),
                   [&](NodeId a, NodeId b) { return priority(a) < priority(b); });

  // A preemptive crew keeps a part waiting only for those at least as urgent.
  const bool preempts = spec_->crews[crew].order == Crew::Order::preemptive;
  std::int64_t units = 0;
  bool takes_time = false;
  for (std::size_t first = 0, end = 1; end <= users.size(); ++end) {
    const Part& part = spec_->parts[users[end - 1]];
    units += part.count;
    takes_time |= takes_time_to_renew(part);
    if (end < users.size() && (!preempts || priority(users[end]) == part.priority)) continue;
    const bool can_wait = takes_time && units > spec_->crews[crew].size;
    for (; first < end; ++first) facts_[users[first]].rivals = can_wait ? end : 0;
  }
}

void Dependence::study_part(NodeId node, bool can_be_idle) {
  const Part& part = spec_->parts[node];
  const Switch* switch_over = imperfect_switch(node);
  const bool is_resupplied = part.stock && !is_kit(spec_->stocks[*part.stock]);
  const bool waits = is_resupplied || rivals(node) > 0 || part.inspect_every.has_value();
  const bool is_renewed = part.repair || part.replace_at;
  facts_[node].recovers = (is_renewed && (waits || takes_time_to_renew(part))) ||
                          (switch_over != nullptr && (switch_over->delay || part.replace_at));
  facts_[node].feels_idleness =
      can_be_idle && ((part.failure.has_life() && part.idle_ageing != 1) || switch_over != nullptr);
}

void Dependence::study_block(NodeId node, bool can_be_idle) {
  const Block& block = spec_->block(node);
  const Switch* switch_over = imperfect_switch(node);
  bool is_sensitive = switch_over != nullptr;
  facts_[node].recovers = switch_over != nullptr && switch_over->delay;
  for (const NodeId member : block.members) {
    facts_[node].recovers |= recovers(member);
    is_sensitive |= feels_idleness(member);
  }
  facts_[node].feels_idleness = can_be_idle && is_sensitive;
  facts_[node].tracks_members = block.kind == Block::Kind::standby && is_sensitive;
}

}  // namespace relsim::system::solver
