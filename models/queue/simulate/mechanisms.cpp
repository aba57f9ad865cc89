#include <algorithm>
#include <cmath>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

void Network::place_specially(std::size_t station, std::size_t source) {
  const StationLayout& plan = layout_.stations[station];
  const std::int64_t items = state_.stations[station].items;
  if (plan.mechanism == Mechanism::interruptible) return place_interruptibly(station, source);
  if (items <= plan.servers)
    return add_to_pool(station, {state_.now, item_of(source)}, draws_.service(station));
  enqueue(station, item_of(source));
  if (plan.mechanism == Mechanism::clock && items == 1) set_next_tick(station);
}

Job Network::release_specially(std::size_t station, std::size_t slot) {
  switch (layout_.stations[station].mechanism) {
    case Mechanism::pool:
      return release_from_pool(station);
    case Mechanism::clock:
      return release_at_tick(station);
    default:
      return release_interruptibly(station, slot);
  }
}

void Network::add_to_pool(std::size_t station, Waiting item, double service) {
  std::vector<Pooled>& pool = state_.stations[station].pool;
  const double finish = state_.now + service;
  if (pool.empty() || finish < pool.front().finish) {
    state_.calendar.set(layout_.stations[station].first_slot, finish);
  }
  pool.push_back({finish, {state_.now - item.since, service, item.item}});
  std::push_heap(pool.begin(), pool.end());
}

Job Network::take_from_pool(std::size_t station) {
  const StationLayout& plan = layout_.stations[station];
  StationState& here = state_.stations[station];
  std::pop_heap(here.pool.begin(), here.pool.end());
  const Job job = here.pool.back().job;
  here.pool.pop_back();
  double next = never;
  if (!here.pool.empty()) next = here.pool.front().finish;
  state_.calendar.set(plan.first_slot, next <= state_.now + layout_.rounding ? state_.now : next);
  return job;
}

Job Network::release_from_pool(std::size_t station) {
  const Job job = take_from_pool(station);
  if (state_.stations[station].items >= layout_.stations[station].servers)
    add_to_pool(station, dequeue(station), draws_.service(station));
  return job;
}

/// Ticks that find the station empty are skipped. One at this very instant has passed.
void Network::set_next_tick(std::size_t station) {
  const double period = draws_.service(station);
  const double last_tick = state_.stations[station].last_tick;
  const double ticks = std::floor((state_.now - last_tick + layout_.rounding) / period) + 1;
  state_.calendar.set(layout_.stations[station].first_slot,
                      std::max(state_.now, last_tick + ticks * period));
}

Job Network::release_at_tick(std::size_t station) {
  StationState& here = state_.stations[station];
  here.last_tick = state_.now;
  state_.calendar.set(layout_.stations[station].first_slot,
                      here.items > 0 ? state_.now + draws_.service(station) : never);
  const Waiting item = dequeue(station);
  return {state_.now - item.since, 0, item.item};
}

}  // namespace relsim::queue
