#include "models/system/simulate/layout.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace relsim::system {

Layout::Layout(const Spec& system)
    : spec(system),
      parts(system.parts.size()),
      groups(system.nodes()),
      reserve_timers(system.nodes(), no_index) {
  lay_out_units();
  lay_out_crews();
  lay_out_blocks();
  lay_out_other_timers();
  survey_laws();
}

Index Layout::add_timer(Timer::Kind kind, std::size_t subject) {
  timers.push_back({kind, static_cast<Index>(subject)});
  return static_cast<Index>(timers.size() - 1);
}

// The calendar breaks ties by number, so urgent parts report their failures first.
void Layout::lay_out_units() {
  parts_by_priority.resize(parts.size());
  std::iota(parts_by_priority.begin(), parts_by_priority.end(), 0);
  std::stable_sort(parts_by_priority.begin(), parts_by_priority.end(), [&](Index a, Index b) {
    return spec.parts[a].priority < spec.parts[b].priority;
  });
  for (const Index id : parts_by_priority) {
    const Part& part = spec.parts[id];
    PartRules& rules = parts[id];
    rules = {.first_unit = units, .count = part.count, .need = part.need};
    const bool hot = part.idle_ageing == 1;
    rules.seamless = part.count == part.need || (hot && part.switch_over.is_perfect());
    rules.steady = rules.seamless && (hot || spec.holders[id].empty()) && !spec.stops_while_down &&
                   part.load == std::vector{1.0};
    rules.direct = part.repair && !part.stock && !part.inspect_every;
    rules.never_ties = rules.steady && rules.direct && !part.replace_at &&
                       part.failure.has_continuous_life() && !part.repair->has_atoms();
    rules.has_life = part.failure.has_life();
    rules.is_replaced = part.replace_at.has_value();
    is_steady &= rules.steady;
    if (part.starts_down || part.survival) doubtful_parts.push_back(id);
    const auto count = static_cast<Index>(part.count);
    if (!rules.seamless)
      groups[id] = {units, count, static_cast<Index>(part.need), &part.switch_over};
    for (Index unit = 0; unit < count; ++unit) add_timer(Timer::Kind::unit, id);
    node_of_slot.insert(node_of_slot.end(), count, id);
    units += count;
  }
}

void Layout::lay_out_crews() {
  std::vector<std::vector<Index>> served(spec.crews.size());
  for (const Index id : parts_by_priority) {
    if (spec.parts[id].crew) served[*spec.parts[id].crew].push_back(id);
  }
  for (Index id = 0; id < spec.crews.size(); ++id) {
    const Crew& crew = spec.crews[id];
    const Index first_queue = queues;
    std::optional<int> priority;
    for (const Index part : served[id]) {
      const int own = crew.order == Crew::Order::fifo ? 0 : spec.parts[part].priority;
      if (own != priority) ++queues;
      priority = own;
      parts[part].crew = id;
      parts[part].queue = queues - 1;
    }
    const bool preemptive = crew.order == Crew::Order::preemptive && queues > first_queue + 1;
    crews.push_back({crew.size, preemptive, first_queue, queues});
  }
}

void Layout::lay_out_blocks() {
  std::vector<std::vector<Parent>> parents_of(spec.nodes());
  for (auto id = static_cast<Index>(parts.size()); id < spec.nodes(); ++id) {
    const Block& block = spec.block(id);
    const bool standby = block.kind == Block::Kind::standby;
    if (standby) {
      groups[id] = {static_cast<Index>(node_of_slot.size()),
                    static_cast<Index>(block.members.size()), static_cast<Index>(block.need),
                    &block.switch_over};
    }
    for (const NodeId member : block.members) {
      const std::vector<NodeId>& holders = spec.holders[member];
      parents_of[member].push_back({id,
                                    standby ? static_cast<Index>(node_of_slot.size()) : no_index,
                                    std::count(holders.begin(), holders.end(), id) > 0});
      if (standby) node_of_slot.push_back(id);
    }
    if (block.time_reserve > 0) reserve_timers[id] = add_timer(Timer::Kind::reserve, id);
    is_steady &= !standby;
  }
  parents = Rows(parents_of);
}

void Layout::lay_out_other_timers() {
  for (Group& group : groups) {
    if (group.slots == 0 || !group.switch_over->delay) continue;
    group.first_timer = static_cast<Index>(timers.size());
    for (Index i = 0; i < group.slots; ++i)
      add_timer(Timer::Kind::switch_over, group.first_slot + i);
  }
  for (const Index id : parts_by_priority) {
    if (spec.parts[id].inspect_every) parts[id].inspection = add_timer(Timer::Kind::inspection, id);
  }
  for (const Shock& shock : spec.shocks) {
    shock_timers.push_back(add_timer(Timer::Kind::shock, shock_timers.size()));
    std::vector<Index>& struck = struck_parts.emplace_back(shock.parts.begin(), shock.parts.end());
    std::sort(struck.begin(), struck.end(),
              [&](Index a, Index b) { return parts[a].first_unit < parts[b].first_unit; });
  }
  for (const Stock& stock : spec.stocks) {
    const std::size_t id = stocks.size();
    StockTimers& own = stocks.emplace_back();
    if (stock.resupply) own.delivery = add_timer(Timer::Kind::delivery, id);
    if (stock.refill_every) own.refill = add_timer(Timer::Kind::refill, id);
    if (stock.demand) own.demand = add_timer(Timer::Kind::demand, id);
  }
}

void Layout::survey_laws() {
  double shortest = std::numeric_limits<double>::max();
  const auto fixed_time = [&](std::optional<double> time) {
    if (time.value_or(0) == 0) return;
    has_ties = true;
    shortest = std::min(shortest, *time);
  };
  const auto random_time = [&](const std::optional<Law>& law) {
    if (!law || law->max() == 0) return;
    has_ties |= law->has_atoms();
    is_deterministic &= law->constant_value().has_value();
    shortest = std::min(shortest, law->mean());
  };
  const auto coin = [&](double chance) { is_deterministic &= chance == 0 || chance == 1; };

  for (const Part& part : spec.parts) {
    random_time(part.failure.life);
    random_time(part.repair);
    random_time(part.replacement);
    fixed_time(part.inspect_every);
    fixed_time(part.replace_at);
    coin(part.survival.value_or(1));
  }
  for (const Group& group : groups) {
    if (group.slots == 0) continue;
    random_time(group.switch_over->delay);
    coin(group.switch_over->success);
  }
  for (const Block& block : spec.blocks) fixed_time(block.time_reserve);
  for (const Shock& shock : spec.shocks) {
    random_time(shock.every);
    coin(shock.probability);
  }
  for (const Stock& stock : spec.stocks) {
    random_time(stock.resupply);
    random_time(stock.demand);
    fixed_time(stock.refill_every);
  }
  shortest_time = shortest;
  longest_clock = std::min(shortest * 0x1p24, std::numeric_limits<double>::max());
}

}  // namespace relsim::system
