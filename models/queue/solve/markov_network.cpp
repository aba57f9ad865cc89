#include "models/queue/solve/markov_network.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace relsim::queue {
namespace {

constexpr Support<Feature> markov_chain{"a Markov chain", core_features};

/// All items are served alike, so the numbers of items do not depend on who goes first, unless a
/// service that is partly done is set aside.
bool ranks_matter(const Spec& spec, const ChainScope& scope) {
  return std::ranges::any_of(scope.stations, [&](std::size_t index) {
    const Station& station = spec.stations[index];
    const bool sets_aside =
        station.order == Order::preemptive && !station.service.exponential_rate();
    return station.obeys_priority() && spec.ranks > 1 && (scope.marked_source || sets_aside);
  });
}

}  // namespace

MarkovNetwork::MarkovNetwork(const Spec& spec, const ChainScope& scope) {
  const bool ranked = ranks_matter(spec, scope);
  for (const std::size_t index : scope.stations) {
    const Station& station = spec.stations[index];
    markov_chain.require<NoExact>(features_at(spec, station));
    for (const std::size_t number : station.sources) {
      const Source& source = spec.sources[number];
      inlets_.push_back(
          {phases_of(source.arrivals.gap,
                     fmt::format("the time between items of `{}`", source.name)),
           stations_.size(),
           2 * static_cast<int>(ranked ? source.rank : 0) + (scope.marked_source == number ? 1 : 0),
           static_cast<int>(source.arrivals.batch)});
    }
    stations_.emplace_back(station, scope.cut, ranked, scope.marked_source.has_value());
    Outlets& outlets = outlets_.emplace_back(Outlets{{}, station.leaving});
    for (const Route& route : station.next) {
      const auto to = std::ranges::lower_bound(scope.stations, route.to);
      if (to == scope.stations.end() || *to != route.to) {
        outlets.leaving += route.probability;
      } else {
        outlets.routes.push_back(
            {static_cast<std::size_t>(to - scope.stations.begin()), route.probability});
      }
    }
  }
}

double MarkovNetwork::min_states() const {
  double states = 1;
  for (const Inlet& inlet : inlets_) states *= inlet.gap.phases;
  for (const MarkovStation& station : stations_) {
    states *= 1 + static_cast<double>(station.capacity()) * station.service().phases;
  }
  return states;
}

MarkovNetwork::NetworkSnapshot MarkovNetwork::initial() const {
  NetworkSnapshot snapshot{std::vector<int>(inlets_.size())};
  for (const MarkovStation& station : stations_) snapshot.stations.push_back(station.empty());
  return snapshot;
}

void MarkovNetwork::offer(NetworkSnapshot next, std::size_t station, Label label, int items,
                          double rate, const Listener& listener) const {
  Contents& contents = next.stations[station];
  const int admitted = std::min(items, stations_[station].capacity() - contents.items());
  listener.on_offer({station, contents, label, admitted, items - admitted}, rate);
  for (int item = 0; item < admitted; ++item) stations_[station].admit(contents, label);
  listener.on_move(next, rate);
}

void MarkovNetwork::list_service_moves(const NetworkSnapshot& from, std::size_t station,
                                       std::size_t group, const Listener& listener) const {
  const double rate =
      from.stations[station].servers[group].count * stations_[station].service().rate;
  NetworkSnapshot next = from;
  const std::optional<Label> done = stations_[station].serve(next.stations[station], group);
  if (!done) return listener.on_move(next, rate);
  const Outlets& outlets = outlets_[station];
  for (const Route& route : outlets.routes) {
    offer(next, route.to, *done, 1, rate * route.probability, listener);
  }
  if (outlets.leaving > 0) listener.on_move(next, rate * outlets.leaving);
}

void MarkovNetwork::list_moves(const NetworkSnapshot& from, const Listener& listener) const {
  for (std::size_t index = 0; index < inlets_.size(); ++index) {
    const Inlet& inlet = inlets_[index];
    NetworkSnapshot next = from;
    next.source_phases[index] = (from.source_phases[index] + 1) % inlet.gap.phases;
    if (next.source_phases[index] > 0) {
      listener.on_move(next, inlet.gap.rate);
    } else {
      offer(std::move(next), inlet.to, inlet.label, inlet.batch, inlet.gap.rate, listener);
    }
  }
  for (std::size_t station = 0; station < stations_.size(); ++station) {
    const MarkovStation& rules = stations_[station];
    for (std::size_t group = 0; group < from.stations[station].servers.size(); ++group) {
      const Group& servers = from.stations[station].servers[group];
      if (servers.label != no_item && rules.works(servers)) {
        list_service_moves(from, station, group, listener);
      }
      if (rules.ageing_rate(servers) == 0) continue;
      NetworkSnapshot next = from;
      rules.age(next.stations[station], group);
      listener.on_move(next, servers.count * rules.ageing_rate(servers));
    }
  }
}

State MarkovNetwork::encode(const NetworkSnapshot& snapshot) const {
  State code = snapshot.source_phases;
  for (std::size_t station = 0; station < stations_.size(); ++station) {
    stations_[station].write(snapshot.stations[station], code);
  }
  return code;
}

MarkovNetwork::NetworkSnapshot MarkovNetwork::decode(const State& code) const {
  auto position = code.begin() + std::ssize(inlets_);
  NetworkSnapshot snapshot{{code.begin(), position}};
  while (position != code.end()) snapshot.stations.push_back(MarkovStation::read(position));
  return snapshot;
}

}  // namespace relsim::queue
