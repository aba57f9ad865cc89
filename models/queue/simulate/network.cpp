#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

[[gnu::always_inline]] inline void Network::begin_service(std::size_t station, std::size_t slot,
                                                          Waiting item) {
  const double service = draws_.service(station);
  state_.calendar.set(slot, state_.now + service);
  state_.jobs[slot] = {state_.now - item.since, service, item.item};
}

[[gnu::always_inline]] inline void Network::admit(std::size_t station, std::size_t source) {
  const StationLayout& plan = layout_.stations[station];
  StationState& here = state_.stations[station];
  const bool lost = here.items >= plan.capacity;
  if (plan.tallied) tallies_[station].add_arrival(source, lost);
  if (!lost) {
    tally_time(station);
    const std::int64_t before = here.items++;
    if (plan.mechanism != Mechanism::plain) {
      place_specially(station, source);
    } else if (before < plan.servers) {
      begin_service(station, state_.free_slots[plan.first_slot + before],
                    {state_.now, item_of(source)});
    } else {
      enqueue(station, item_of(source));
    }
  }
  if (tracer_ != nullptr) [[unlikely]] {
    trace(station, lost ? "is lost" : "arrives", source);
  }
}

[[gnu::always_inline]] inline void Network::emit(std::size_t source) {
  state_.calendar.set(layout_.first_source_slot + source, state_.now + draws_.gap(source));
  const SourceLayout from = layout_.sources[source];
  for (std::uint32_t item = 0; item < from.batch; ++item) admit(from.to, source);
  events_ += from.batch;
}

[[gnu::always_inline]] inline void Network::depart(std::size_t slot) {
  const std::size_t station = layout_.station_of[slot];
  const StationLayout& plan = layout_.stations[station];
  tally_time(station);
  const std::int64_t left = --state_.stations[station].items;
  Job job = state_.jobs[slot];
  if (plan.mechanism != Mechanism::plain) {
    job = release_specially(station, slot);
  } else if (left >= plan.servers) {
    begin_service(station, slot, dequeue(station));
  } else {
    state_.calendar.cancel(slot);
    state_.free_slots[plan.first_slot + left] = static_cast<std::uint32_t>(slot);
  }
  if (plan.tallied) tallies_[station].add_served(job);
  ++events_;
  if (tracer_ != nullptr) [[unlikely]] {
    trace(station, "departs", job.item.source);
  }
  if (plan.routes) pass_on(station, job.item.source);
}

void Network::pass_on(std::size_t station, std::size_t source) {
  const std::optional<std::size_t> next = draws_.route(station);
  if (!next) return;
  if (!layout_.ties) return admit(*next, source);
  // The next station may have a departure of its own at this instant, which must come first.
  state_.transit.push_back({*next, item_of(source)});
  state_.calendar.set(layout_.transit_slot, state_.now);
}

void Network::deliver() {
  const Transit item = state_.transit.pop_front();
  if (state_.transit.empty()) state_.calendar.cancel(layout_.transit_slot);
  admit(item.station, item.item.source);
}

/// Gives all timers that are due with the next one, but for rounding, the very same time. The rules
/// then order them, and their errors cannot build up. Returns that time.
double Network::align_ties() {
  Calendar& calendar = state_.calendar;
  const double due = calendar.next_time();
  if (calendar.runner_up_time() > due + layout_.rounding) return due;

  tied_slots_.clear();
  while (calendar.next_time() <= due + layout_.rounding) {
    tied_slots_.push_back(calendar.next_slot());
    calendar.cancel(tied_slots_.back());
  }
  for (const std::size_t slot : tied_slots_) calendar.set(slot, due);
  return due;
}

[[gnu::always_inline]] inline void Network::fire(std::size_t slot, std::size_t departure_slots,
                                                 std::size_t first_source_slot) {
  if (slot < departure_slots) {
    depart(slot);
  } else if (slot >= first_source_slot) {
    emit(slot - first_source_slot);
  } else if (slot == layout_.transit_slot) {
    deliver();
  } else {
    break_or_mend(slot);
  }
}

std::size_t Network::handle_next_event() {
  if (layout_.ties) align_ties();
  state_.now = state_.calendar.next_time();
  const std::size_t slot = state_.calendar.next_slot();
  fire(slot, layout_.departure_slots, layout_.first_source_slot);
  return slot;
}

void Network::handle_events(double until) {
  const std::uint64_t last_event = events_ + events_per_burst;
  const std::size_t departure_slots = layout_.departure_slots;
  const std::size_t first_source_slot = layout_.first_source_slot;
  const bool looks_ahead = layout_.slots >= EventPrefetcher::min_timers;
  double aligned = -1;
  while (state_.calendar.next_time() <= until && events_ < last_event) {
    if (layout_.ties && state_.calendar.next_time() > aligned) aligned = align_ties();
    state_.now = state_.calendar.next_time();
    const std::size_t slot = state_.calendar.next_slot();
    fire(slot, departure_slots, first_source_slot);
    if (looks_ahead) look_ahead(slot);
  }
}

}  // namespace relsim::queue
