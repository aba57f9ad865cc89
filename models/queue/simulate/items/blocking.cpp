// Finished items that stay on their servers, and the deadlocks that they can make.
#include <algorithm>

#include <fmt/core.h>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

/// An item that is sent back to its own station has the room that it leaves.
bool ItemNetwork::has_room_for(std::size_t station, const Blocked& blocked,
                               std::int64_t on_duty) const {
  const StationDetail& here = detail(station);
  const StationRules& rules = layout_.rules[station];
  const std::int64_t own = blocked.from == station ? 1 : 0;
  return state_.stations[station].items - own - std::max(here.under_way - own, on_duty) <
             rules.places &&
         (own > 0 || here.bytes + record(blocked.job.item).size <= rules.byte_limit);
}

/// Returns false if the item can go on at once.
bool ItemNetwork::block(std::size_t station, std::size_t slot, const Job& job, std::size_t next) {
  const Blocked blocked{job, state_.now, static_cast<std::uint32_t>(station),
                        static_cast<std::uint32_t>(slot)};
  StationDetail& there = detail(next);
  const bool is_back = next == station;
  const bool may_go =
      has_room_for(next, blocked, there.on_duty) && (is_back || there.held_back.empty());
  // With ties, the next station may have a departure of its own that must come first.
  if (may_go && (is_back || !layout_.ties)) return false;
  updated_tally(station);
  ++detail(station).blocked;
  if (layout_.holds_job(slot)) state_.calendar.cancel(slot);
  state_.servers[slot].is_blocked = layout_.stations[station].mechanism == Mechanism::interruptible;
  there.held_back.push_back(blocked);
  note_new_room(next);
  if (tracer_ != nullptr && !may_go) trace(station, "is blocked", job.item.source);
  return true;
}

void ItemNetwork::note_new_room(std::size_t station) {
  if (detail(station).held_back.empty()) return;
  state_.detail.with_new_room.push_back(static_cast<std::uint32_t>(station));
  state_.calendar.set(layout_.unblock_slot, state_.now);
}

void ItemNetwork::unblock() {
  const std::size_t station = state_.detail.with_new_room.pop_front();
  if (state_.detail.with_new_room.empty()) state_.calendar.cancel(layout_.unblock_slot);
  StationDetail& here = detail(station);
  while (!here.held_back.empty() && has_room_for(station, here.held_back[0], here.on_duty)) {
    Blocked blocked = here.held_back.pop_front();
    blocked.job.wait += state_.now - blocked.since;
    updated_tally(blocked.from);
    --detail(blocked.from).blocked;
    vacate_apart(blocked.from, blocked.slot, blocked.job);
    offer_apart(station, blocked.job.item);
  }
  if (!here.held_back.empty()) check_for_deadlock(station);
}

/// Whether the first item that a station holds back may yet get in while no blocked item moves.
bool ItemNetwork::can_make_room_itself(std::size_t station) const {
  const StationDetail& here = detail(station);
  const StationLayout& plan = layout_.stations[station];
  const std::int64_t unfinished = state_.stations[station].items - here.blocked;
  const bool has_outlet =
      plan.mechanism == Mechanism::shared || here.blocked < std::max<std::int64_t>(plan.servers, 1);
  return (unfinished > 0 && has_outlet) || !here.impatient.empty() ||
         has_room_for(station, here.held_back[0], plan.servers);
}

/// Follows the blocked items from a station that holds some back. If none of the stations that they
/// wait for can make room, none ever will.
void ItemNetwork::check_for_deadlock(std::size_t station) {
  stuck_ = {station};
  for (std::size_t seen = 0; seen < stuck_.size(); ++seen) {
    const std::size_t from = stuck_[seen];
    if (can_make_room_itself(from)) return;
    for (const std::size_t next : spec_.stations[from].successors) {
      const Ring<Blocked>& held = detail(next).held_back;
      bool waits_for_it = false;
      for (std::size_t i = 0; i < held.size() && !waits_for_it; ++i)
        waits_for_it = held[i].from == from;
      if (waits_for_it && std::ranges::count(stuck_, next) == 0) stuck_.push_back(next);
    }
  }
  std::ranges::sort(stuck_);
  std::string names;
  for (std::size_t i = 0; i < stuck_.size(); ++i) {
    names += i == 0 ? "" : i + 1 < stuck_.size() ? ", " : " and ";
    names += fmt::format("`{}`", spec_.stations[stuck_[i]].name);
  }
  const Station& first = spec_.stations[stuck_.front()];
  if (state_.stations[stuck_.front()].items == 0 && stuck_.size() == 1) {
    throw InputError(first.place, fmt::format("deadlock: a blocked item does not fit into {} even "
                                              "when that is empty; give it more room, or write "
                                              "`when_full: lose`",
                                              names));
  }
  throw InputError(first.place,
                   fmt::format("deadlock: {} {} full, and the finished items there wait for room "
                               "that only they could make; write `when_full: lose` at one of these "
                               "stations, or leave its room unlimited",
                               names, stuck_.size() > 1 ? "are" : "is"));
}

}  // namespace relsim::queue
