#include "models/queue/solve/chain/markov_network.hpp"

#include <algorithm>
#include <tuple>

#include "models/queue/solve/chain/step.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

constexpr Support<Feature> markov_chain{
    "a Markov chain", core_features.with(item_features).without({Feature::trace})};

const Spec& if_supported(const Spec& spec, const ChainScope& scope) {
  for (const std::size_t index : scope.stations) {
    markov_chain.require<NoExact>(features_at(spec, spec.stations[index]));
    // A refusal names the first law on the items' way that has no stages.
    for (const std::size_t source : spec.stations[index].sources) {
      std::ignore = MarkovSource(spec.sources[source], scope.is_transient);
    }
  }
  return spec;
}

}  // namespace

void NetworkState::add_senders(int source, int state, int count) {
  if (state == MarkovSource::inside) return;
  const auto at = std::lower_bound(senders.begin(), senders.end(), Senders{source, state, 0});
  if (at == senders.end() || at->source != source || at->state != state) {
    senders.insert(at, {source, state, count});
  } else if ((at->count += count) == 0) {
    senders.erase(at);
  }
}

MarkovNetwork::MarkovNetwork(const Spec& spec, const ChainScope& scope, const Deadline& deadline)
    : deadline_(deadline), classes_(if_supported(spec, scope), scope) {
  if (scope.stops_at_loss) stops_at_loss_ = scope.position_of(*scope.stops_at_loss);
  bool has_choice_or_population = false;
  std::vector<std::vector<double>> schedules;
  for (const auto& [index, entries] : classes_.entries()) {
    const Source& source = spec.sources[index];
    inlets_.push_back({index, source, MarkovSource(source, scope.is_transient), entries});
    schedules.push_back(fixed_lengths(source.arrivals.phases));
    has_choice_or_population |= source.arrivals.is_closed || !source.choices.empty();
  }
  for (std::size_t position = 0; position < scope.stations.size(); ++position) {
    const std::size_t index = scope.stations[position];
    stations_.emplace_back(spec, scope, classes_, position);
    schedules.push_back(fixed_lengths(spec.stations[index].phases));
    int most_urgent = max_ranks;
    int least_urgent = 0;
    for (const ItemClass* each : classes_.at(position)) {
      most_urgent = std::min(most_urgent, each->rank);
      least_urgent = std::max(least_urgent, each->rank);
    }
    surroundings_.push_back({spec.can_be_blocked(spec.stations[index]),
                             has_choice_or_population || spec.downstream_of({index})[index],
                             most_urgent, least_urgent > most_urgent});
  }
  timetable_ = timetable_of(schedules);
}

double MarkovNetwork::min_states() const {
  double states = std::max(1.0, static_cast<double>(timetable_.size()));
  for (const Inlet& inlet : inlets_) {
    const auto items = static_cast<double>(inlet.source.arrivals.count);
    if (!inlet.source.arrivals.is_closed) {
      states *= multisets(items, inlet.timing.states_at_a_time());
      continue;
    }
    double ample_stations = 0;
    for (const MarkovStation& rules : stations_) {
      const Station& station = rules.station();
      const bool is_ample =
          !station.byte_capacity && station.capacity() >= inlet.source.arrivals.count;
      if (is_ample && station.traffic.by_source[inlet.index] > 0) ++ample_stations;
    }
    states *= multisets(items, std::max(1.0, ample_stations));
  }
  for (const MarkovStation& station : stations_) states *= station.min_states();
  return states;
}

bool MarkovNetwork::is_at_cut(const NetworkState& state) const {
  for (std::size_t station = 0; station < state.stations.size(); ++station) {
    if (stations_[station].is_at_cut(state.stations[station])) return true;
  }
  return false;
}

NetworkState MarkovNetwork::initial() const {
  NetworkState state;
  for (std::size_t index = 0; index < inlets_.size(); ++index) {
    state.add_senders(static_cast<int>(index), inlets_[index].timing.start(),
                      static_cast<int>(inlets_[index].source.arrivals.count));
  }
  for (const MarkovStation& station : stations_) state.stations.push_back(station.empty());
  return state;
}

void MarkovNetwork::apply(const NetworkState& from, double rate, const Listener& listener,
                          const Change& change) const {
  for (int number_to_tag = -1, candidates = 0; number_to_tag < candidates; ++number_to_tag) {
    Step step(*this, from, listener, rate, number_to_tag);
    change(step);
    if (number_to_tag < 0) candidates = step.candidates();
    if (step.state().fate == Fate::inside || step.state().fate == Fate::alone) {
      follow_tagged(step.state(), *listener.tagging);
    }
    listener.on_move(step.state(), rate);
  }
}

void MarkovNetwork::list_service_moves(const NetworkState& from, std::size_t station,
                                       const Listener& listener) const {
  const MarkovStation& rules = stations_[station];
  const std::vector<Group>& groups = rules.in_service(from.stations[station]);
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const Group& group = groups[index];
    const double pace =
        group.item.is_there() ? group.count * rules.speed(from.stations[station], group) : 0;
    if (pace == 0) continue;
    const ItemClass& own = classes_[group.item.label];
    for (const PhaseType::Move& move : own.service.from(group.item.stage)) {
      if (move.to != PhaseType::done) {
        apply(from, pace * move.rate, listener, [&](Step& step) {
          std::vector<Group>& changed = rules.in_service(step.contents(station));
          changed[single_out(changed, index)].item.stage = move.to;
        });
        continue;
      }
      for (const ItemClass::Onward& way : own.onward) {
        apply(from, pace * move.rate * way.probability, listener, [&](Step& step) {
          step.finish(station, single_out(rules.in_service(step.contents(station)), index),
                      way.label);
        });
      }
    }
  }
}

void MarkovNetwork::list_patience_moves(const NetworkState& from, std::size_t station,
                                        const Listener& listener) const {
  const std::vector<Group>& line = from.stations[station].line;
  for (std::size_t index = 0; index < line.size(); ++index) {
    const Group& group = line[index];
    if (group.item.patience == Item::has_begun) continue;
    for (const PhaseType::Move& move : stations_[station].patience().from(group.item.patience)) {
      // Whichever of a row of like items leaves, the same line is left.
      if (move.to == PhaseType::done) {
        apply(from, group.count * move.rate, listener, [&](Step& step) {
          step.abandon(station, single_out(step.contents(station).line, index));
        });
        continue;
      }
      for (int before = 0; before < group.count; ++before) {
        apply(from, move.rate, listener, [&](Step& step) {
          std::vector<Group>& changed = step.contents(station).line;
          changed[single_out(changed, index, before)].item.patience = move.to;
        });
      }
    }
  }
}

void MarkovNetwork::list_server_moves(const NetworkState& from, std::size_t station,
                                      const Listener& listener) const {
  const Contents& contents = from.stations[station];
  for (std::size_t index = 0; index < contents.servers.size(); ++index) {
    for (const PhaseType::Move& move : stations_[station].ageing(contents.servers[index])) {
      apply(from, contents.servers[index].count * move.rate, listener, [&](Step& step) {
        std::vector<Group>& changed = step.contents(station).servers;
        changed[single_out(changed, index)].health = move.to;
      });
    }
  }
  for (const PhaseType::Move& move :
       stations_[station].phase_length(contents).from(contents.phase_stage)) {
    apply(from, move.rate, listener, [&](Step& step) {
      if (move.to == PhaseType::done) return step.begin_next_phases({station});
      step.contents(station).phase_stage = move.to;
    });
  }
}

void MarkovNetwork::list_moves(const NetworkState& from, const Listener& listener) const {
  list_source_moves(from, listener);
  for (std::size_t station = 0; station < from.stations.size(); ++station) {
    if (from.stations[station].servers.empty()) continue;
    list_service_moves(from, station, listener);
    list_patience_moves(from, station, listener);
    list_server_moves(from, station, listener);
  }
}

void MarkovNetwork::end_segment(const NetworkState& from, const Listener& listener) const {
  NetworkState next = from;
  if (from.has_ended()) return listener.on_move(next, 1);
  const std::vector<bool>& ends = timetable_[from.segment].ends;
  next.segment = (from.segment + 1) % timetable_.size();
  for (const auto& [source, state, count] : from.senders) {
    const auto inlet = static_cast<std::size_t>(source);
    if (!ends[inlet]) continue;
    next.add_senders(source, state, -count);
    next.add_senders(source, inlets_[inlet].timing.start_of(timetable_[next.segment].phases[inlet]),
                     count);
  }
  std::vector<std::size_t> changing;
  for (std::size_t station = 0; station < stations_.size(); ++station) {
    if (ends[inlets_.size() + station] && !from.stations[station].servers.empty()) {
      changing.push_back(station);
    }
  }
  apply(next, 1, listener, [&](Step& step) { step.begin_next_phases(changing); });
}

State MarkovNetwork::encode(NetworkState& state) const {
  State code{static_cast<int>(state.fate)};
  if (state.has_ended()) return code;
  code.reserve(64);
  code.push_back(static_cast<int>(state.senders.size()));
  for (const auto& [source, stage, count] : state.senders) {
    code.insert(code.end(), {source, stage, count});
  }
  for (std::size_t station = 0; station < stations_.size(); ++station) {
    stations_[station].normalize(state.stations[station]);
    state.stations[station].write(code);
  }
  return code;
}

NetworkState MarkovNetwork::decode(const State& code) {
  auto position = code.begin();
  NetworkState state{.fate = static_cast<Fate>(*position++)};
  if (state.has_ended()) return state;
  state.senders.resize(static_cast<std::size_t>(*position++));
  for (NetworkState::Senders& senders : state.senders) {
    senders = {position[0], position[1], position[2]};
    position += 3;
  }
  while (position != code.end()) state.stations.push_back(Contents::read(position));
  return state;
}

}  // namespace relsim::queue
