#include "models/queue/solve/markov_station.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

int rank_of(const Group& group) { return group.label / 2; }

int at_most_int(std::int64_t count) {
  return static_cast<int>(std::min<std::int64_t>(count, 1 << 29));
}

/// Makes one server of the group a group of its own.
Group& single_out(std::vector<Group>& servers, std::size_t index) {
  if (servers[index].count == 1) return servers[index];
  --servers[index].count;
  Group one = servers[index];
  one.count = 1;
  return servers.emplace_back(one);
}

/// Only the order of the turns within each rank matters.
void renumber_turns(std::vector<Group>& servers) {
  std::ranges::sort(servers, {}, &Group::turn);
  std::vector<int> taken(max_ranks);
  for (Group& server : servers)
    server.turn = server.label == no_item ? 0 : ++taken[rank_of(server)];
}

void write_groups(const std::vector<Group>& groups, State& code) {
  const std::size_t size_at = code.size();
  code.push_back(0);
  Group previous;
  for (const Group& group : groups) {
    if (code[size_at] > 0 && group.kind() == previous.kind()) {
      code.back() += group.count;
      continue;
    }
    code.insert(code.end(),
                {group.number, group.turn, group.label, group.phase, group.health, group.count});
    ++code[size_at];
    previous = group;
  }
}

std::vector<Group> read_groups(State::const_iterator& code) {
  std::vector<Group> groups(static_cast<std::size_t>(*code++));
  for (Group& group : groups) {
    group = {code[0], code[1], code[2], code[3], code[4], code[5]};
    code += 6;
  }
  return groups;
}

int count_items(const std::vector<Group>& groups) {
  int items = 0;
  for (const Group& group : groups) items += group.label == no_item ? 0 : group.count;
  return items;
}

}  // namespace

Law::Erlang phases_of(const Law& law, const std::string& what) {
  if (const auto erlang = law.erlang()) return *erlang;
  throw NoExact(fmt::format("{} is not exponential or Erlang", what));
}

int Contents::busy() const { return count_items(servers); }
int Contents::queued() const { return count_items(line); }

MarkovStation::MarkovStation(const Station& station, int cut, bool ranks_matter, bool marks_matter)
    : order_(station.order),
      service_(
          phases_of(station.service,
                    fmt::format("the {} of `{}`", station.clocked() ? "clock's period" : "service",
                                station.name))),
      servers_(station.servers == unlimited ? cut : at_most_int(station.servers)),
      capacity_(station.finite()               ? at_most_int(station.capacity())
                : station.servers == unlimited ? cut
                                               : servers_ + cut),
      is_cut_(!station.finite()) {
  if (station.breakdown) {
    life_ = phases_of(station.breakdown->life, fmt::format("the life at `{}`", station.name));
    repair_ = phases_of(station.breakdown->repair, fmt::format("the repair at `{}`", station.name));
    numbers_matter_ = life_.phases + repair_.phases > 2;
  }
  turns_matter_ = order_ == Order::preemptive && ranks_matter && capacity_ > servers_ &&
                  (service_.phases > 1 || marks_matter);
  waits_in_stages_ =
      station.serves_in_turn() && !station.breakdown && (servers_ == 1 || service_.phases == 1);
}

Contents MarkovStation::empty() const {
  if (!numbers_matter_) return {{{.count = servers_}}};
  Contents contents;
  for (int number = 0; number < servers_; ++number) contents.servers.push_back({number});
  return contents;
}

std::size_t MarkovStation::free_server(const Contents& contents) const {
  const auto found = std::ranges::min_element(contents.servers, {}, [this](const Group& server) {
    return std::tuple(server.label != no_item, !works(server), server.number);
  });
  return static_cast<std::size_t>(found - contents.servers.begin());
}

std::size_t MarkovStation::weakest_server(const Contents& contents) const {
  const auto found = std::ranges::max_element(contents.servers, {}, [this](const Group& server) {
    return std::tuple(rank_of(server), works(server), server.turn);
  });
  return static_cast<std::size_t>(found - contents.servers.begin());
}

void MarkovStation::assign(Group& server, Label label, int phase, const Contents& contents) const {
  if (turns_matter_) server.turn = std::ranges::max(contents.servers, {}, &Group::turn).turn + 1;
  server.label = label;
  server.phase = phase;
}

void MarkovStation::enqueue(Contents& contents, Group item, bool before_equals) const {
  const auto goes_before = [&](const Group& other) {
    if (order_ == Order::fifo || order_ == Order::lifo) return order_ == Order::lifo;
    return rank_of(item) < rank_of(other) + (before_equals ? 1 : 0);
  };
  contents.line.insert(std::ranges::find_if(contents.line, goes_before), item);
}

void MarkovStation::admit(Contents& contents, Label label) const {
  const Group item{.label = label};
  if (contents.busy() < servers_) {
    return assign(single_out(contents.servers, free_server(contents)), label, 0, contents);
  }
  const std::size_t weakest = weakest_server(contents);
  if (order_ != Order::preemptive || rank_of(contents.servers[weakest]) <= rank_of(item)) {
    return enqueue(contents, item, false);
  }
  Group& server = single_out(contents.servers, weakest);
  enqueue(contents, {.label = server.label, .phase = server.phase}, true);
  assign(server, label, 0, contents);
}

std::optional<Label> MarkovStation::serve(Contents& contents, std::size_t group) const {
  Group& server = single_out(contents.servers, group);
  if (++server.phase < service_.phases) return std::nullopt;
  const Label done = server.label;
  if (contents.line.empty()) {
    assign(server, no_item, 0, contents);
    return done;
  }
  Group& next = contents.line.front();
  assign(server, next.label, next.phase, contents);
  if (--next.count == 0) contents.line.erase(contents.line.begin());
  return done;
}

void MarkovStation::age(Contents& contents, std::size_t group) const {
  Group& server = single_out(contents.servers, group);
  server.health = (server.health + 1) % (life_.phases + repair_.phases);
}

int MarkovStation::stages_ahead(const Contents& contents, int earlier_in_batch) const {
  const int departures = contents.items() + earlier_in_batch - servers_ + 1;
  return std::max(0, departures * service_.phases - contents.servers.front().phase);
}

void MarkovStation::write(Contents contents, State& code) const {
  if (turns_matter_) renumber_turns(contents.servers);
  std::ranges::sort(contents.servers, {}, &Group::kind);
  write_groups(contents.servers, code);
  write_groups(contents.line, code);
}

Contents MarkovStation::read(State::const_iterator& code) {
  Contents contents;
  contents.servers = read_groups(code);
  contents.line = read_groups(code);
  return contents;
}

}  // namespace relsim::queue
