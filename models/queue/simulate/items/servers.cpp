// Clocks, pools, shared and interruptible servers, and the phases of a station.
#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

void ItemNetwork::place_specially(std::size_t station, ItemRef item) {
  const StationRules& rules = layout_.rules[station];
  if (rules.preempts && preempt(station, item)) return;
  enqueue(station, item);
  if (rules.is_impatient) begin_patience(station, item);
  if (layout_.stations[station].mechanism == Mechanism::clock &&
      state_.stations[station].items == 1)
    set_next_tick(station);
}

/// Returns whether the most urgent waiting item is a displaced one, which then takes a server.
bool ItemNetwork::resume_displaced(std::size_t station) {
  const StationLayout& plan = layout_.stations[station];
  if (!plan.ranked) return false;
  std::uint64_t& ranks = state_.stations[station].ranks_waiting;
  const std::size_t line = plan.first_line + std::countr_zero(ranks);
  std::vector<Displaced>& displaced = state_.displaced[line];
  if (displaced.empty()) return false;
  StationDetail& here = detail(station);
  ++here.under_way;
  take_job(free_server(station, here.on_duty), displaced.back().job, displaced.back().pause);
  displaced.pop_back();
  if (displaced.empty() && state_.lines[line].empty()) ranks &= ranks - 1;
  return true;
}

Job ItemNetwork::finish_specially(std::size_t station, std::size_t slot) {
  const StationLayout& plan = layout_.stations[station];
  if (plan.mechanism == Mechanism::interruptible) return state_.jobs[slot];
  if (plan.mechanism == Mechanism::pool) return take_from_pool(station);
  StationDetail& here = detail(station);
  if (plan.mechanism == Mechanism::shared) {
    here.sharing = here.sharing.at(state_.now);
    std::pop_heap(here.shares.begin(), here.shares.end());
    Job job = here.shares.back().job;
    here.shares.pop_back();
    job.wait += here.sharing.slowing;
    time_shares(station);
    return job;
  }
  state_.stations[station].last_tick = state_.now;
  state_.calendar.cancel(slot);
  const Waiting item = dequeue(station);
  if (layout_.rules[station].is_impatient) end_patience(station, item.item);
  if (plan.tallied) tallies_[station].add_start(belonging(item.item), state_.now - item.since);
  return {state_.now - item.since, 0, item.item};
}

void ItemNetwork::vacate_specially(std::size_t station, std::size_t slot) {
  const StationLayout& plan = layout_.stations[station];
  if (plan.mechanism == Mechanism::shared) return set_speed(station);
  if (plan.mechanism == Mechanism::clock) {
    const double blocked = state_.now - state_.stations[station].last_tick;
    if (blocked > 0) {
      const double period = spec_.stations[station].service.mean();
      tallies_[station].add_blocked_ticks(std::floor((blocked + layout_.rounding) / period));
    }
    if (state_.stations[station].items > 0) set_next_tick(station);
    return;
  }
  if (plan.mechanism == Mechanism::interruptible) {
    state_.calendar.cancel(slot);
    state_.servers[slot].turn = 0;
    state_.servers[slot].is_blocked = false;
  }
  --detail(station).under_way;
  start_waiting_items(station);
}

/// To be called whenever the items or the working servers of a shared station have changed.
void ItemNetwork::set_speed(std::size_t station) {
  StationDetail& here = detail(station);
  here.sharing = here.sharing.at(state_.now);
  std::int64_t working = here.on_duty;
  if (spec_.stations[station].breakdown) {
    const auto first = state_.servers.begin() + layout_.stations[station].first_slot;
    working -= std::count_if(first, first + here.on_duty,
                             [](const Server& server) { return server.broken; });
  }
  const std::int64_t items = state_.stations[station].items;
  here.sharing.speed =
      items <= working ? 1 : static_cast<double>(working) / static_cast<double>(items);
  time_shares(station);
}

void ItemNetwork::time_shares(std::size_t station) {
  const StationDetail& here = detail(station);
  double end = never;
  if (!here.shares.empty() && here.sharing.speed > 0) {
    const double left = here.shares.front().finish - here.sharing.attained;
    end = snapped(state_.now + left / here.sharing.speed);
  }
  state_.calendar.set(layout_.stations[station].first_slot, end);
}

void ItemNetwork::break_or_mend_server(std::size_t slot) {
  break_or_mend(slot);
  const std::size_t station = layout_.station_of[slot];
  if (layout_.stations[station].mechanism == Mechanism::shared) set_speed(station);
}

void ItemNetwork::begin_station_phase(std::size_t station) {
  StationDetail& here = detail(station);
  here.on_duty = spec_.stations[station].phases[here.phase].servers;
  here.phase_length = item_draws_.station(station).phases[here.phase]->next();
}

void ItemNetwork::change_station_phase(std::size_t station) {
  updated_tally(station);
  const Station& described = spec_.stations[station];
  StationDetail& here = detail(station);
  if (++here.phase == described.phases.size()) here.phase = 0;
  begin_station_phase(station);
  state_.calendar.set(layout_.rules[station].phase_slot, state_.now + here.phase_length);
  ++events_;
  if (tracer_ != nullptr) {
    tracer_->record(
        time_since_start(), described.name,
        fmt::format("begins {}", described.phases[here.phase].name),
        fmt::format("{} inside, {} on duty", state_.stations[station].items, here.on_duty));
  }
  if (layout_.stations[station].mechanism == Mechanism::shared) {
    set_speed(station);
  } else {
    start_waiting_items(station);
  }
  note_new_room(station);
}

}  // namespace relsim::queue
