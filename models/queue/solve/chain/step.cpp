#include "models/queue/solve/chain/step.hpp"

#include <algorithm>

#include "sim/exact/solution.hpp"

namespace relsim::queue {

void MarkovNetwork::Step::note(Event::Kind kind, std::size_t station, std::size_t source,
                               double bytes) const {
  if (!listener_.on_event) return;
  listener_.on_event({kind, station, source, bytes, state_.stations[station].phase}, rate_);
}

void MarkovNetwork::Step::note(Event::Kind kind, const Item& item) const {
  const ItemClass& own = class_of(item.label);
  note(kind, own.station, own.source, own.bytes);
}

MarkovStation::Room MarkovNetwork::Step::room_for(Label label) const {
  const std::size_t station = class_of(label).station;
  return rules(station).room_for(state_.stations[station], label);
}

Label MarkovNetwork::Step::choose(const Source& source, const std::vector<Label>& labels) const {
  if (labels.size() == 1) return labels.front();
  const auto drawback = [&](Label label) {
    const std::size_t station = class_of(label).station;
    const Contents& found = state_.stations[station];
    if (room_for(label) == Room::none) return std::pair(1, 0);
    if (source.pick == Pick::shortest) return std::pair(0, found.items());
    return std::pair(0, rules(station).has_free_server(found) ? 0 : 1);
  };
  return std::ranges::min(labels, {}, drawback);
}

bool MarkovNetwork::Step::takes_tag(std::size_t station, std::size_t source, bool is_from_source) {
  const Tagging* const tagging = listener_.tagging;
  if (tagging == nullptr || state_.fate != Fate::untagged) return false;
  const auto phase = static_cast<std::size_t>(state_.stations[station].phase);
  const bool is_wanted =
      tagging->source.value_or(source) == source && tagging->phase.value_or(phase) == phase &&
      (tagging->until == Tagging::Until::leaves_network ? is_from_source
                                                        : station == tagging->station);
  if (!is_wanted || candidates_++ != number_to_tag_) return false;
  state_.fate = Fate::inside;
  return true;
}

void MarkovNetwork::Step::leave(const Item& item, Fate fate) {
  if (item.is_tagged) state_.fate = fate;
  const ItemClass& own = class_of(item.label);
  const bool is_a_loss = fate == Fate::lost || fate == Fate::pushed_out;
  if (is_a_loss && network_.stops_at_loss_ == own.station) state_.fate = Fate::lost;
  if (!own.is_closed || state_.fate == Fate::alone) return;
  const auto inlet = std::ranges::find(network_.inlets_, own.source, &Inlet::index);
  const auto position = static_cast<std::size_t>(inlet - network_.inlets_.begin());
  const std::vector<Segment>& timetable = network_.timetable_;
  const int phase = timetable.empty() ? 0 : timetable[state_.segment].phases[position];
  state_.add_senders(static_cast<int>(position), inlet->timing.start_of(phase), 1);
}

void MarkovNetwork::Step::arrive(Item item, std::size_t source, double bytes, bool is_from_source) {
  const std::size_t station = class_of(item.label).station;
  const Room room = room_for(item.label);
  if (room == Room::beyond_cut) return leave(item, Fate::beyond_cut);
  item.is_tagged = item.is_tagged || takes_tag(station, source, is_from_source);
  std::vector<Item> victims;
  if (room == Room::enough) {
    rules(station).admit(contents(station), item);
  } else if (rules(station).station().when_full == WhenFull::push_out) {
    victims = rules(station).push_out(contents(station), item);
  }
  if (room == Room::none && victims.empty()) {
    note(Event::Kind::lost, station, source, bytes);
    note(is_from_source ? Event::Kind::refused : Event::Kind::dropped, station, source, bytes);
    return leave(item, Fate::lost);
  }
  note(Event::Kind::admitted, station, source, bytes);
  if (is_from_source) note(Event::Kind::entered, station, source, bytes);
  for (const Item& victim : victims) {
    note(Event::Kind::pushed_out, victim);
    leave(victim, Fate::pushed_out);
  }
}

void MarkovNetwork::Step::enter(const Inlet& inlet, const Entry& entry) {
  arrive({choose(inlet.source, entry.labels)}, inlet.index, entry.bytes, true);
}

void MarkovNetwork::Step::pass_on(Item item, Label onward) {
  note(Event::Kind::served, item);
  if (onward == no_item) note(Event::Kind::departed, item);
  if (onward == no_item || state_.fate == Fate::alone) return leave(item, Fate::served);
  if (item.is_tagged && listener_.tagging->until != Tagging::Until::leaves_network) {
    state_.fate = Fate::served;
    return;
  }
  const ItemClass& own = class_of(item.label);
  arrive({.label = onward, .is_tagged = item.is_tagged}, own.source, own.bytes, false);
}

int MarkovNetwork::Step::count_blocked_for(std::size_t station) const {
  int blocked = 0;
  for (std::size_t other = 0; other < state_.stations.size(); ++other) {
    for (const Group& group : rules(other).in_service(state_.stations[other])) {
      if (group.item.is_blocked() && class_of(group.item.onward).station == station) ++blocked;
    }
  }
  return blocked;
}

void MarkovNetwork::Step::finish(std::size_t station, std::size_t group, Label onward) {
  Item& served = rules(station).in_service(contents(station))[group].item;
  if (onward != no_item && state_.fate != Fate::alone) {
    const std::size_t next = class_of(onward).station;
    if (next != station && rules(next).station().blocks()) {
      const int ahead = count_blocked_for(next);
      if (ahead > 0 || room_for(onward) == Room::none) {
        served = {served.label, 0, 0, onward, ahead + 1, served.is_tagged};
        return;
      }
    }
  }
  const Item item = served;
  rules(station).release(contents(station), group);
  rules(station).start_services(contents(station));
  if (onward != no_item && state_.fate != Fate::alone && class_of(onward).station == station &&
      rules(station).station().blocks() && room_for(onward) == Room::none) {
    throw NoExact("an item that is served in overtime can be blocked by its own station");
  }
  pass_on(item, onward);
  let_blocked_in(station);
}

void MarkovNetwork::Step::let_blocked_in(std::size_t station) {
  if (!rules(station).station().blocks()) return;
  const auto waits_here = [&](const Group& group) {
    return group.item.is_blocked() && class_of(group.item.onward).station == station;
  };
  const auto is_first = [&](const Group& group) {
    return waits_here(group) && group.item.ticket == 1;
  };
  for (std::size_t from = 0; from < state_.stations.size(); ++from) {
    std::vector<Group>& groups = rules(from).in_service(contents(from));
    const auto first = std::ranges::find_if(groups, is_first);
    if (first == groups.end()) continue;
    const Item item = first->item;
    if (room_for(item.onward) == Room::none) return;
    rules(from).release(contents(from), static_cast<std::size_t>(first - groups.begin()));
    rules(from).start_services(contents(from));
    for (std::size_t other = 0; other < state_.stations.size(); ++other) {
      for (Group& group : rules(other).in_service(contents(other))) {
        if (waits_here(group)) --group.item.ticket;
      }
    }
    note(Event::Kind::unblocked, item);
    pass_on(item, item.onward);
    let_blocked_in(station);
    return let_blocked_in(from);
  }
}

void MarkovNetwork::Step::abandon(std::size_t station, std::size_t group) {
  std::vector<Group>& line = contents(station).line;
  const Item item = line[group].item;
  line.erase(line.begin() + static_cast<std::ptrdiff_t>(group));
  note(Event::Kind::abandoned, item);
  leave(item, Fate::abandoned);
  let_blocked_in(station);
}

void MarkovNetwork::Step::begin_next_phases(const std::vector<std::size_t>& stations) {
  for (const std::size_t station : stations) {
    Contents& own = contents(station);
    own.phase = (own.phase + 1) % static_cast<int>(rules(station).station().phases.size());
    own.phase_stage = 0;
    rules(station).start_services(own);
  }
  for (const std::size_t station : stations) let_blocked_in(station);
}

}  // namespace relsim::queue
