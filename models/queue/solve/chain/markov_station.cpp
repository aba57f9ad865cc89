#include "models/queue/solve/chain/markov_station.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "models/queue/solve/chain/timetable.hpp"

namespace relsim::queue {
namespace {

int at_most_int(std::int64_t count) {
  return static_cast<int>(std::min<std::int64_t>(count, 1 << 29));
}

/// A life and then a repair, round and round.
std::vector<std::vector<PhaseType::Move>> cycle_of(const PhaseType& life, const PhaseType& repair) {
  std::vector<std::vector<PhaseType::Move>> cycle;
  for (int stage = 0; stage < life.stages(); ++stage) {
    for (PhaseType::Move& move : cycle.emplace_back(life.from(stage))) {
      if (move.to == PhaseType::done) move.to = life.stages();
    }
  }
  for (int stage = 0; stage < repair.stages(); ++stage) {
    for (PhaseType::Move& move : cycle.emplace_back(repair.from(stage))) {
      move.to = move.to == PhaseType::done ? 0 : life.stages() + move.to;
    }
  }
  return cycle;
}

}  // namespace

MarkovStation::MarkovStation(const Spec& spec, const ChainScope& scope, const ItemClasses& classes,
                             std::size_t position)
    : station_(spec.stations[scope.stations[position]]),
      classes_(classes),
      own_classes_(classes.at(position)),
      ageing_(1) {
  const auto stages_of = [this](const Law& law, std::string_view what) {
    return PhaseType(law, fmt::format("{} at `{}`", what, station_.name));
  };
  set_limits(scope);
  const bool is_scheduled = !fixed_lengths(station_.phases).empty();
  for (const StationPhase& phase : station_.phases) {
    duty_.push_back(at_most_int(phase.servers));
    phase_lengths_.push_back(is_scheduled ? PhaseType()
                                          : stages_of(phase.lasts, "the length of a phase"));
  }
  if (station_.phases.empty()) {
    duty_.push_back(servers_);
    phase_lengths_.emplace_back();
  }
  if (station_.patience) patience_ = stages_of(*station_.patience, "the patience");
  if (station_.breakdown) {
    const PhaseType life = stages_of(station_.breakdown->life, "the life");
    ageing_ = cycle_of(life, stages_of(station_.breakdown->repair, "the repair"));
    life_stages_ = life.stages();
    numbers_matter_ = !station_.phases.empty() || (ageing_.size() > 2 && !is_shared());
  }
  std::vector<int> stages_by_rank(max_ranks);
  for (const ItemClass* each : own_classes_) {
    stages_by_rank[static_cast<std::size_t>(each->rank)] += each->service.stages();
  }
  const bool displaces = station_.order == Order::preemptive && servers_ > 1 &&
                         (places_ > 0 || station_.when_full == WhenFull::push_out) &&
                         std::ranges::count(stages_by_rank, 0) + 1 < std::ssize(stages_by_rank);
  turns_matter_ = displaces && (numbers_matter_ || std::ranges::max(stages_by_rank) > 1);
}

void MarkovStation::set_limits(const ChainScope& scope) {
  const auto is_limited = [this](const ItemClass* each) {
    return each->is_closed || (station_.byte_capacity && each->bytes > 0);
  };
  is_cut_ = !station_.finite() && !std::ranges::all_of(own_classes_, is_limited);
  servers_ = at_most_int(station_.servers);
  places_ = at_most_int(station_.places);
  if (!is_cut_) return;
  if (station_.servers == unlimited) servers_ = scope.cut;
  places_ = station_.servers == unlimited ? 0 : scope.cut;
}

double MarkovStation::min_states() const {
  double bytes = 0;
  double stages = 0;
  double kinds = 0;
  std::vector<double> by_rank(max_ranks);
  for (const ItemClass* each : own_classes_) {
    if (each->is_closed) continue;
    bytes += each->bytes;
    stages += each->service.stages();
    ++kinds;
    ++by_rank[station_.obeys_priority() ? static_cast<std::size_t>(each->rank) : 0];
  }
  if (kinds == 0) return 1;
  double items = static_cast<double>(servers_) + places_;
  if (station_.byte_capacity && bytes > 0) {
    items = std::min(items, std::floor(*station_.byte_capacity * kinds / bytes));
  }
  const double served = is_shared() ? items : std::min<double>(items, servers_);
  const double waiting = items - served;
  const auto ranks = static_cast<double>(std::ssize(by_rank) - std::ranges::count(by_rank, 0.0));
  const double lines =
      std::max({multisets(waiting, ranks + 1), std::pow(std::ranges::max(by_rank), waiting),
                std::pow(patience_.stages(), waiting)});
  const auto healths = static_cast<double>(ageing_.size());
  const double beside_a_line = station_.order == Order::preemptive ? stages / ranks : stages;
  return std::max(multisets(served, stages + 1), multisets(served, beside_a_line) * lines) *
         (numbers_matter_ ? std::pow(healths, servers_) : multisets(servers_, healths));
}

Contents MarkovStation::empty() const {
  if (!numbers_matter_) return {{{.count = servers_}}};
  Contents contents;
  for (int number = 0; number < servers_; ++number) contents.servers.push_back({number});
  return contents;
}

bool MarkovStation::has_place(const Contents& contents) const {
  if (is_shared()) return contents.queued() < on_duty(contents) + places_;
  return contents.busy() < on_duty(contents) || contents.queued() < places_;
}

bool MarkovStation::has_bytes_for(const Contents& contents, Label label) const {
  if (!station_.byte_capacity) return true;
  double bytes = classes_[label].bytes;
  for (const std::vector<Group>* groups : {&contents.servers, &contents.line}) {
    for (const Group& group : *groups) {
      if (group.item.is_there()) bytes += group.count * classes_[group.item.label].bytes;
    }
  }
  return bytes <= *station_.byte_capacity * (1 + byte_tolerance);
}

MarkovStation::Room MarkovStation::room_for(const Contents& contents, Label label) const {
  if (!has_bytes_for(contents, label)) return Room::none;
  if (has_place(contents)) return Room::enough;
  return is_cut_ ? Room::beyond_cut : Room::none;
}

int MarkovStation::working(const Contents& contents) const {
  if (!station_.breakdown) return on_duty(contents);
  int servers = 0;
  for (const Group& server : contents.servers) {
    if (works(server) && server.number < on_duty(contents)) servers += server.count;
  }
  return servers;
}

double MarkovStation::speed(const Contents& contents, const Group& group) const {
  if (group.item.is_blocked()) return 0;
  if (!is_shared()) return works(group) ? 1 : 0;
  return std::min(1.0, static_cast<double>(working(contents)) / contents.queued());
}

double MarkovStation::delay(const Contents& contents, const Group& group) const {
  if (!is_shared() || group.item.is_blocked()) return 1 - speed(contents, group);
  return std::max(0.0, contents.queued() - static_cast<double>(working(contents))) /
         contents.queued();
}

std::size_t MarkovStation::free_server(const Contents& contents) const {
  const auto found = std::ranges::min_element(contents.servers, {}, [&](const Group& server) {
    return std::tuple(server.item.is_there(), server.number >= on_duty(contents), !works(server),
                      server.number);
  });
  return static_cast<std::size_t>(found - contents.servers.begin());
}

std::optional<std::size_t> MarkovStation::displaced_by(const Contents& contents,
                                                       const Item& item) const {
  if (station_.order != Order::preemptive || contents.busy() != on_duty(contents)) {
    return std::nullopt;
  }
  const auto weakness = [this](const Group& server) {
    const bool can_go = server.item.is_there() && !server.item.is_blocked();
    return std::tuple(can_go ? rank_of(server.item) : -1, works(server), server.turn);
  };
  const auto weakest = std::ranges::max_element(contents.servers, {}, weakness);
  if (std::get<0>(weakness(*weakest)) <= rank_of(item)) return std::nullopt;
  return static_cast<std::size_t>(weakest - contents.servers.begin());
}

void MarkovStation::assign(Contents& contents, std::size_t server, Item item) const {
  const int turn = std::ranges::max(contents.servers, {}, &Group::turn).turn + 1;
  Group& taken = contents.servers[single_out(contents.servers, server)];
  item.patience = 0;
  taken.item = item;
  taken.turn = turn;
}

void MarkovStation::enqueue(Contents& contents, Item item, bool before_equals) const {
  const auto goes_before = [&](const Group& other) {
    if (!station_.obeys_priority()) return station_.order == Order::lifo;
    return rank_of(item) < rank_of(other.item) + (before_equals ? 1 : 0);
  };
  contents.line.insert(std::ranges::find_if(contents.line, goes_before), Group{.item = item});
}

void MarkovStation::admit(Contents& contents, Item item) const {
  if (!is_shared() && contents.busy() < on_duty(contents)) {
    return assign(contents, free_server(contents), item);
  }
  const std::optional<std::size_t> server = displaced_by(contents, item);
  if (!server) return enqueue(contents, item, false);
  Item displaced = contents.servers[*server].item;
  if (station_.patience || displaced.is_tagged) displaced.patience = Item::has_begun;
  enqueue(contents, displaced, true);
  assign(contents, *server, item);
}

std::vector<Item> MarkovStation::push_out(Contents& contents, Item item) const {
  Contents rest = contents;
  std::vector<Item> victims;
  while (room_for(rest, item.label) == Room::none) {
    std::optional<std::size_t> newest;
    for (std::size_t index = 0; index < rest.line.size(); ++index) {
      const int rank = rank_of(rest.line[index].item);
      const int to_beat = rank_of(newest ? rest.line[*newest].item : item);
      if (rank > to_beat || (newest && rank == to_beat && station_.order != Order::lifo)) {
        newest = index;
      }
    }
    if (!newest) break;
    victims.push_back(rest.line[*newest].item);
    if (--rest.line[*newest].count == 0) {
      rest.line.erase(rest.line.begin() + static_cast<std::ptrdiff_t>(*newest));
    }
  }
  if (room_for(rest, item.label) != Room::none) {
    admit(rest, item);
  } else {
    const std::optional<std::size_t> displaced = displaced_by(rest, item);
    if (!displaced) return {};
    const std::size_t server = single_out(rest.servers, *displaced);
    victims.push_back(std::exchange(rest.servers[server].item, {}));
    if (!has_bytes_for(rest, item.label)) return {};
    assign(rest, server, item);
  }
  contents = std::move(rest);
  return victims;
}

void MarkovStation::release(Contents& contents, std::size_t group) const {
  if (is_shared()) {
    contents.line.erase(contents.line.begin() + static_cast<std::ptrdiff_t>(group));
  } else {
    contents.servers[group].item = {};
  }
}

void MarkovStation::start_services(Contents& contents) const {
  while (!is_shared() && !contents.line.empty() && contents.busy() < on_duty(contents)) {
    assign(contents, free_server(contents), contents.line.front().item);
    if (--contents.line.front().count == 0) contents.line.erase(contents.line.begin());
  }
}

/// Only the order of the turns within each rank matters. Where the items of a rank are alike, all
/// that matters is which took their servers before a tagged one, and which after it.
void MarkovStation::renumber_turns(std::vector<Group>& servers) const {
  const auto can_be_displaced = [](const Group& server) {
    return server.item.is_there() && !server.item.is_blocked();
  };
  if (turns_matter_) {
    std::ranges::sort(servers, {}, &Group::turn);
    std::array<int, max_ranks> taken{};
    for (Group& server : servers) {
      server.turn =
          can_be_displaced(server) ? ++taken[static_cast<std::size_t>(rank_of(server.item))] : 0;
    }
    return;
  }
  const auto found = std::ranges::find_if(servers, [&](const Group& server) {
    return station_.order == Order::preemptive && server.item.is_tagged && can_be_displaced(server);
  });
  const int rank = found == servers.end() ? -1 : rank_of(found->item);
  const int turn = found == servers.end() ? 0 : found->turn;
  for (Group& server : servers) {
    const bool is_rival = can_be_displaced(server) && rank_of(server.item) == rank;
    server.turn = !is_rival || server.turn < turn ? 0 : server.item.is_tagged ? 1 : 2;
  }
}

void MarkovStation::normalize(Contents& contents) const {
  renumber_turns(contents.servers);
  std::sort(contents.servers.begin(), contents.servers.end());
  if (is_shared()) std::sort(contents.line.begin(), contents.line.end());
}

}  // namespace relsim::queue
