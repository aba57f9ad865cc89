#include <bit>
#include <tuple>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

/// The first free server on duty that works, or else the first free one. There must be one.
std::size_t Network::free_server(std::size_t station, std::int64_t on_duty) const {
  const StationLayout& plan = layout_.stations[station];
  const std::size_t end = plan.first_slot + static_cast<std::size_t>(on_duty);
  std::size_t broken = end;
  for (std::size_t slot = plan.first_slot; slot < end; ++slot) {
    const Server& server = state_.servers[slot];
    if (server.turn > 0) continue;
    if (!server.broken) return slot;
    broken = std::min(broken, slot);
  }
  return broken;
}

/// The server to interrupt: that of the least urgent job; among equals one that works, and then the
/// one that took its job last. A blocked job is never interrupted.
std::optional<std::size_t> Network::weakest_server(std::size_t station) const {
  const auto weakness = [this](std::size_t slot) {
    const Server& server = state_.servers[slot];
    return std::tuple(spec_.sources[state_.jobs[slot].item.source].rank, !server.broken,
                      server.turn);
  };
  const StationLayout& plan = layout_.stations[station];
  const std::size_t end = plan.first_slot + static_cast<std::size_t>(plan.servers);
  std::optional<std::size_t> weakest;
  for (std::size_t slot = plan.first_slot; slot < end; ++slot) {
    if (state_.servers[slot].turn == 0 || state_.servers[slot].is_blocked) continue;
    if (!weakest || weakness(slot) > weakness(*weakest)) weakest = slot;
  }
  return weakest;
}

void Network::take_job(std::size_t slot, Job job, Pause pause) {
  Server& server = state_.servers[slot];
  state_.jobs[slot] = job;
  server.pause = pause;
  server.turn = ++state_.turns;
  if (!server.broken) resume(slot);
}

void Network::resume(std::size_t slot) {
  const Pause& pause = state_.servers[slot].pause;
  state_.jobs[slot].wait += state_.now - pause.since;
  state_.calendar.set(slot, state_.now + pause.work_left);
}

void Network::displace(std::size_t station, std::size_t slot) {
  const Server& server = state_.servers[slot];
  const Job& job = state_.jobs[slot];
  const std::size_t rank = spec_.sources[job.item.source].rank;
  const Pause pause =
      server.broken ? server.pause : Pause{state_.now, state_.calendar.time_of(slot) - state_.now};
  state_.displaced[layout_.stations[station].first_line + rank].push_back({job, pause});
  state_.stations[station].ranks_waiting |= std::uint64_t{1} << rank;
  if (tracer_ != nullptr) trace(station, "is interrupted", job.item.source);
}

void Network::place_interruptibly(std::size_t station, std::size_t source) {
  std::size_t slot = 0;
  if (state_.stations[station].items <= layout_.stations[station].servers) {
    slot = free_server(station, layout_.stations[station].servers);
  } else {
    if (spec_.stations[station].order != Order::preemptive)
      return enqueue(station, item_of(source));
    slot = *weakest_server(station);
    if (spec_.sources[state_.jobs[slot].item.source].rank <= spec_.sources[source].rank) {
      return enqueue(station, item_of(source));
    }
    displace(station, slot);
  }
  const double service = draws_.service(station);
  take_job(slot, {0, service, item_of(source)}, {state_.now, service});
}

Job Network::release_interruptibly(std::size_t station, std::size_t slot) {
  const StationLayout& plan = layout_.stations[station];
  StationState& here = state_.stations[station];
  const Job done = state_.jobs[slot];
  if (here.items < plan.servers) {
    state_.calendar.cancel(slot);
    state_.servers[slot].turn = 0;
    return done;
  }
  const std::size_t line =
      plan.first_line + (plan.ranked ? std::countr_zero(here.ranks_waiting) : 0);
  std::vector<Displaced>& displaced = state_.displaced[line];
  if (displaced.empty()) {
    const Waiting item = dequeue(station);
    const double service = draws_.service(station);
    take_job(slot, {0, service, item.item}, {item.since, service});
    return done;
  }
  take_job(slot, displaced.back().job, displaced.back().pause);
  displaced.pop_back();
  if (displaced.empty() && state_.lines[line].empty()) here.ranks_waiting &= here.ranks_waiting - 1;
  return done;
}

double Network::held_items(std::size_t station) const {
  const StationLayout& plan = layout_.stations[station];
  if (plan.mechanism != Mechanism::interruptible) return 0;
  const auto first = state_.servers.begin() + plan.first_slot;
  const auto holds = [](const Server& server) { return server.broken && server.turn > 0; };
  return static_cast<double>(std::count_if(first, first + plan.servers, holds));
}

void Network::break_or_mend(std::size_t breakdown_slot) {
  const std::size_t station = layout_.station_of[breakdown_slot];
  const std::size_t slot = layout_.server_slot(breakdown_slot);
  Server& server = state_.servers[slot];
  server.broken = !server.broken;
  server.span = server.broken ? draws_.repair(station) : draws_.life(station);
  state_.calendar.set(breakdown_slot, state_.now + server.span);
  const bool has_work = server.turn > 0 && !server.is_blocked;
  if (has_work && server.broken) {
    server.pause = {state_.now, state_.calendar.time_of(slot) - state_.now};
    state_.calendar.cancel(slot);
  } else if (has_work) {
    resume(slot);
  }
  ++events_;
  if (tracer_ != nullptr) trace_server(slot, server.broken ? "fails" : "is repaired");
}

}  // namespace relsim::queue
