// Admitted items that leave unserved: they give up, or are pushed out.
#include <algorithm>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

/// Moves an entry up or down to where it belongs.
void ItemNetwork::sift(std::vector<Impatient>& heap, std::size_t position) {
  const Impatient moved = heap[position];
  const auto put = [&](const Impatient& entry) {
    heap[position] = entry;
    record(entry.item).heap_position = static_cast<std::uint32_t>(position);
  };
  while (position > 0 && moved.patience.end < heap[(position - 1) / 2].patience.end) {
    put(heap[(position - 1) / 2]);
    position = (position - 1) / 2;
  }
  for (std::size_t child = 2 * position + 1; child < heap.size(); child = 2 * position + 1) {
    if (child + 1 < heap.size() && heap[child + 1].patience.end < heap[child].patience.end) ++child;
    if (heap[child].patience.end >= moved.patience.end) break;
    put(heap[child]);
    position = child;
  }
  put(moved);
}

void ItemNetwork::time_patience(std::size_t station) {
  const std::vector<Impatient>& heap = detail(station).impatient;
  state_.calendar.set(layout_.rules[station].patience_slot,
                      heap.empty() ? never : snapped(heap.front().patience.end));
}

void ItemNetwork::begin_patience(std::size_t station, ItemRef item) {
  std::vector<Impatient>& heap = detail(station).impatient;
  const double length = item_draws_.station(station).patience->next();
  heap.push_back({{state_.now + length, length}, item});
  sift(heap, heap.size() - 1);
  if (record(item).heap_position == 0) time_patience(station);
}

void ItemNetwork::end_patience(std::size_t station, ItemRef item) {
  std::vector<Impatient>& heap = detail(station).impatient;
  const std::size_t position = record(item).heap_position;
  heap[position] = heap.back();
  heap.pop_back();
  if (position < heap.size()) sift(heap, position);
  if (position == 0) time_patience(station);
}

Waiting ItemNetwork::remove_from_line(std::size_t station, ItemRef item) {
  const StationLayout& plan = layout_.stations[station];
  const std::size_t rank = plan.ranked ? rank_of(item) : 0;
  Ring<Waiting>& line = state_.lines[plan.first_line + rank];
  // The oldest items give up, and the newest are pushed out, so both ends are searched.
  std::size_t front = 0;
  std::size_t back = line.size() - 1;
  for (; line[front].item.record != item.record && line[back].item.record != item.record; ++front)
    --back;
  const std::size_t index = line[front].item.record == item.record ? front : back;
  const Waiting removed = line[index];
  line.erase(index);
  if (line.empty() && state_.displaced[plan.first_line + rank].empty())
    state_.stations[station].ranks_waiting &= ~(std::uint64_t{1} << rank);
  if (layout_.rules[station].is_impatient) end_patience(station, item);
  return removed;
}

void ItemNetwork::remove_content(std::size_t station, ItemRef item) {
  updated_tally(station);
  const bool is_empty = --state_.stations[station].items == 0;
  StationDetail& here = detail(station);
  here.bytes = is_empty ? 0 : here.bytes - record(item).size;
  const StationLayout& plan = layout_.stations[station];
  if (is_empty && plan.mechanism == Mechanism::clock) state_.calendar.cancel(plan.first_slot);
}

void ItemNetwork::abandon(std::size_t station) {
  const ItemRef item = detail(station).impatient.front().item;
  const double wait = state_.now - remove_from_line(station, item).since;
  remove_content(station, item);
  if (layout_.stations[station].tallied) tallies_[station].add_abandoned(belonging(item), wait);
  ++events_;
  if (tracer_ != nullptr) trace(station, "gives up", item.source);
  leave_unserved(item);
  note_new_room(station);
}

void ItemNetwork::note_loss(std::size_t station) {
  if (halting_station_ != station) return;
  is_halted_ = true;
  last_event_ = 0;
}

/// Lists the newest of the least urgent items until they make room. Returns whether they do.
bool ItemNetwork::find_victims(std::size_t station, ItemRef item) {
  const StationLayout& plan = layout_.stations[station];
  const StationRules& rules = layout_.rules[station];
  const StationDetail& here = detail(station);
  std::int64_t items = state_.stations[station].items;
  double bytes = here.bytes + record(item).size;
  victims_.clear();
  const auto makes_room = [&](ItemRef victim, Victim::Where where) {
    victims_.push_back({victim, where});
    bytes -= record(victim).size;
    return --items - std::max(here.under_way, here.on_duty) < rules.places &&
           bytes <= rules.byte_limit;
  };
  for (std::size_t rank = spec_.ranks - 1; rank > rank_of(item); --rank) {
    const std::size_t index = plan.first_line + (plan.ranked ? rank : 0);
    const Ring<Waiting>& line = state_.lines[index];
    for (std::size_t i = 0; i < line.size(); ++i) {
      const ItemRef waiting = line[plan.lifo ? i : line.size() - 1 - i].item;
      if (rank_of(waiting) == rank && makes_room(waiting, Victim::Where::line)) return true;
    }
    for (const Displaced& displaced : state_.displaced[index]) {
      if (makes_room(displaced.job.item, Victim::Where::displaced)) return true;
    }
  }
  if (!rules.preempts || items != here.under_way || here.under_way != here.on_duty) return false;
  const std::optional<std::size_t> slot = weakest_server(station);
  return slot && rank_of(state_.jobs[*slot].item) > rank_of(item) &&
         makes_room(state_.jobs[*slot].item, Victim::Where::server);
}

bool ItemNetwork::push_out_for(std::size_t station, ItemRef item) {
  if (!find_victims(station, item)) return false;
  const StationLayout& plan = layout_.stations[station];
  for (const auto& [victim, where] : victims_) {
    remove_content(station, victim);
    if (where == Victim::Where::line) {
      remove_from_line(station, victim);
    } else if (where == Victim::Where::displaced) {
      std::vector<Displaced>& displaced = state_.displaced[plan.first_line + rank_of(victim)];
      displaced.erase(displaced.begin());
      if (displaced.empty())
        state_.stations[station].ranks_waiting &= ~(std::uint64_t{1} << rank_of(victim));
    } else {
      const std::size_t slot = *weakest_server(station);
      state_.calendar.cancel(slot);
      state_.servers[slot].turn = 0;
      --detail(station).under_way;
    }
    if (plan.tallied) {
      tallies_[station].add_late_loss(belonging(victim), record(victim).size,
                                      where != Victim::Where::line);
    }
    if (tracer_ != nullptr) trace(station, "is pushed out", victim.source);
    leave_unserved(victim);
  }
  note_loss(station);
  return true;
}

}  // namespace relsim::queue
