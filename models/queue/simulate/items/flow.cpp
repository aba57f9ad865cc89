// The path of every item. All that is off it stands in the other files.
#include "models/queue/simulate/items/send.hpp"

namespace relsim::queue {

[[gnu::always_inline]] inline void ItemNetwork::tally_time(std::size_t station) {
  Tally& tally = tallies_[station];
  const StationLayout& plan = layout_.stations[station];
  if (!plan.tallied || !tally.timed()) return;
  StationState& here = state_.stations[station];
  const StationDetail& more = detail(station);
  const double time = state_.now - here.tallied_until;
  here.tallied_until = state_.now;
  const bool is_shared = plan.mechanism == Mechanism::shared;
  const auto on_duty = static_cast<double>(more.on_duty);
  auto blocked = static_cast<double>(more.blocked);
  if (is_shared && here.items > more.on_duty) blocked *= on_duty / static_cast<double>(here.items);
  tally.add_time(time, here.items, is_shared ? more.on_duty : more.under_way);
  tally.add_server_time(time * on_duty, time * blocked);
}

[[gnu::always_inline]] inline void ItemNetwork::start_service(std::size_t station, Waiting item) {
  const StationLayout& plan = layout_.stations[station];
  StationDetail& here = detail(station);
  const double service = service_time(station, item.item.source, record(item.item).size);
  const double wait = state_.now - item.since;
  if (plan.tallied) tallies_[station].add_start(belonging(item.item), wait);
  if (plan.mechanism == Mechanism::plain) {
    const std::size_t slot = state_.free_slots[plan.first_slot + here.under_way++];
    state_.calendar.set(slot, state_.now + service);
    state_.jobs[slot] = {wait, service, item.item};
  } else if (plan.mechanism == Mechanism::shared) {
    here.sharing = here.shares.empty() ? Sharing{state_.now} : here.sharing.at(state_.now);
    here.shares.push_back(
        {here.sharing.attained + service, {-here.sharing.slowing, service, item.item}});
    std::push_heap(here.shares.begin(), here.shares.end());
    set_speed(station);
  } else if (plan.mechanism == Mechanism::pool) {
    ++here.under_way;
    add_to_pool(station, item, service);
  } else {
    ++here.under_way;
    take_job(free_server(station, here.on_duty), {0, service, item.item}, {item.since, service});
  }
}

[[gnu::always_inline]] inline void ItemNetwork::leave(ItemRef item, bool is_served) {
  const SourceRules& rules = source_rules_[item.source];
  if (rules.is_tallied && is_served) {
    const double sojourn = rules.is_timed ? state_.now - record(item).born : 0;
    source_tallies_[item.source].add_served({sojourn, 0, item});
  } else if (rules.is_tallied) {
    source_tallies_[item.source].add_late_loss({item.source}, 0, true);
  }
  if (rules.is_closed) return_to_population(item);
  state_.detail.free_records.push_back(item.record);
}

[[gnu::always_inline]] inline void ItemNetwork::enter(std::size_t station, ItemRef item) {
  tally_time(station);
  StationDetail& here = detail(station);
  const std::int64_t before = state_.stations[station].items++;
  here.bytes += record(item).size;
  const bool finds_server = before == here.under_way && before < here.on_duty;
  const Mechanism mechanism = layout_.stations[station].mechanism;
  if (finds_server || mechanism == Mechanism::shared)
    return start_service(station, {state_.now, item});
  if (mechanism != Mechanism::plain) return place_specially(station, item);
  enqueue(station, item);
  if (layout_.rules[station].is_impatient) begin_patience(station, item);
}

[[gnu::always_inline]] inline void ItemNetwork::offer(std::size_t station, ItemRef item) {
  const double size = record(item).size;
  const std::uint32_t phase = record(item).phase = detail(station).phase;
  const bool is_lost = !has_room(station, size) &&
                       !(layout_.rules[station].pushes_out && push_out_for(station, item));
  if (layout_.stations[station].tallied)
    tallies_[station].add_arrival({item.source, phase}, size, is_lost);
  if (is_lost) [[unlikely]] {
    note_loss(station);
    leave_unserved(item);
  } else {
    enter(station, item);
  }
  if (tracer_ != nullptr) [[unlikely]] {
    trace(station, is_lost ? "is lost" : "arrives", item.source);
  }
}

[[gnu::always_inline]] inline void ItemNetwork::emit(std::size_t index) {
  send(
      index, [&](std::uint32_t source, double size) __attribute__((always_inline)) {
        const SourceRules& rules = source_rules_[source];
        if (rules.is_tallied) source_tallies_[source].add_arrival(source, false);
        const ItemRef item{source, state_.detail.add_record()};
        ItemRecord& own = record(item);
        own.born = rules.is_timed ? state_.now : never;
        own.size = size;
        own.emitter = rules.is_closed ? static_cast<std::uint32_t>(index) : 0;
        own.leg = 0;
        offer(rules.has_choice ? choose_station(*rules.source, size) : rules.to, item);
      });
}

[[gnu::always_inline]] inline void ItemNetwork::vacate(std::size_t station, std::size_t slot,
                                                       const Job& job) {
  const StationLayout& plan = layout_.stations[station];
  const StationRules& rules = layout_.rules[station];
  StationDetail& here = detail(station);
  tally_time(station);
  const std::int64_t left = --state_.stations[station].items;
  const ItemRecord& leaving = record(job.item);
  here.bytes = left == 0 ? 0 : here.bytes - leaving.size;
  if (plan.tallied) tallies_[station].add_served(job, leaving.phase);
  if (tracer_ != nullptr) [[unlikely]] {
    trace(station, "departs", job.item.source);
  }
  if (plan.mechanism != Mechanism::plain) {
    vacate_specially(station, slot);
  } else {
    state_.free_slots[plan.first_slot + --here.under_way] = static_cast<std::uint32_t>(slot);
    if (left > here.under_way && !rules.is_scheduled && !rules.is_impatient) {
      start_service(station, dequeue(station));
    } else {
      state_.calendar.cancel(slot);
      if (left > here.under_way) start_waiting_items(station);
    }
  }
  if (rules.blocks) note_new_room(station);
}

[[gnu::always_inline]] inline void ItemNetwork::finish(std::size_t slot) {
  const std::size_t station = layout_.station_of[slot];
  const StationLayout& plan = layout_.stations[station];
  const Job job =
      plan.mechanism == Mechanism::plain ? state_.jobs[slot] : finish_specially(station, slot);
  ++events_;
  std::optional<std::size_t> next;
  if (const SourceRules& rules = source_rules_[job.item.source]; rules.has_route) {
    const std::size_t leg = ++record(job.item).leg;
    if (leg < rules.source->route.size()) next = rules.source->route[leg];
  } else if (plan.routes) {
    next = draws_.route(station);
  }
  if (next && layout_.rules[*next].blocks && block(station, slot, job, *next)) return;
  vacate(station, slot, job);
  if (!next) return leave(job.item, true);
  if (!layout_.ties || layout_.rules[*next].blocks) return offer_apart(*next, job.item);
  // The next station may have a departure of its own at this instant, which must come first.
  state_.transit.push_back({*next, job.item});
  state_.calendar.set(layout_.transit_slot, state_.now);
}

[[gnu::always_inline]] inline void ItemNetwork::fire(std::size_t slot) {
  if (slot < layout_.departure_slots) {
    finish(slot);
  } else if (slot >= layout_.first_source_slot) {
    emit(slot - layout_.first_source_slot);
  } else if (slot < layout_.first_phase_slot) {
    break_or_mend_server(slot);
  } else if (slot < layout_.unblock_slot) {
    change_station_phase(layout_.station_of[slot]);
  } else if (slot < layout_.first_patience_slot) {
    unblock();
  } else if (slot < layout_.transit_slot) {
    abandon(layout_.station_of[slot]);
  } else {
    const Transit transit = state_.transit.pop_front();
    if (state_.transit.empty()) state_.calendar.cancel(layout_.transit_slot);
    offer_apart(transit.station, transit.item);
  }
}

void ItemNetwork::handle_events(double until) {
  if (is_port()) return handle_port_events(until);
  last_event_ = is_halted_ ? 0 : events_ + events_per_burst;
  double aligned = -1;
  while (state_.calendar.next_time() <= until && events_ < last_event_) {
    if (layout_.ties && state_.calendar.next_time() > aligned) aligned = align_ties();
    state_.now = state_.calendar.next_time();
    fire(state_.calendar.next_slot());
  }
}

std::size_t ItemNetwork::handle_next_event() {
  if (layout_.ties) align_ties();
  state_.now = state_.calendar.next_time();
  const std::size_t slot = state_.calendar.next_slot();
  fire(slot);
  return slot;
}

/// A change of phase at this very instant comes before any start.
void ItemNetwork::start_waiting_items(std::size_t station) {
  const StationRules& rules = layout_.rules[station];
  if (rules.is_scheduled && state_.calendar.time_of(rules.phase_slot) <= state_.now) return;
  const StationDetail& here = detail(station);
  while (here.under_way < std::min(here.on_duty, state_.stations[station].items)) {
    if (rules.preempts && resume_displaced(station)) continue;
    const Waiting item = dequeue(station);
    if (rules.is_impatient) end_patience(station, item.item);
    start_service(station, item);
  }
}

/// Returns whether the arrival has taken the server of a less urgent item.
bool ItemNetwork::preempt(std::size_t station, ItemRef item) {
  StationDetail& here = detail(station);
  if (here.under_way != here.on_duty) return false;
  const std::optional<std::size_t> slot = weakest_server(station);
  if (!slot || rank_of(state_.jobs[*slot].item) <= rank_of(item)) return false;
  displace(station, *slot);
  const double service = service_time(station, item.source, record(item).size);
  if (layout_.stations[station].tallied) tallies_[station].add_start(belonging(item), 0);
  take_job(*slot, {0, service, item}, {state_.now, service});
  return true;
}

void ItemNetwork::offer_apart(std::size_t station, ItemRef item) { offer(station, item); }

void ItemNetwork::vacate_apart(std::size_t station, std::size_t slot, const Job& job) {
  vacate(station, slot, job);
}

void ItemNetwork::leave_unserved(ItemRef item) { leave(item, false); }

Tally& ItemNetwork::updated_tally(std::size_t station) {
  is_port() ? update_port() : tally_time(station);
  return tallies_[station];
}

}  // namespace relsim::queue
