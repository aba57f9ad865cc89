#pragma once

#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "models/queue/solve/markov_station.hpp"

namespace relsim::queue {

/// The part of a network that a chain describes, and in what detail.
struct ChainScope {
  std::vector<std::size_t> stations;  ///< They ascend, and include all upstream of them.
  std::optional<std::size_t> marked_source;
  int cut = 0;  ///< What stands in for unlimited places or servers.

  bool operator<(const ChainScope& other) const {
    return std::tie(stations, marked_source, cut) <
           std::tie(other.stations, other.marked_source, other.cut);
  }
};

/// The transitions of a network whose times are all sums of exponential phases. Its stations are
/// numbered as in the scope.
class MarkovNetwork {
 public:
  struct NetworkSnapshot {
    std::vector<int> source_phases;
    std::vector<Contents> stations;
  };
  /// Items that come to a station in one transition, and what they find there.
  struct Offer {
    std::size_t station;
    const Contents& found;
    Label label;
    int admitted;
    int lost;
  };
  struct Listener {
    std::function<void(const NetworkSnapshot& next, double rate)> on_move;
    std::function<void(const Offer& offer, double rate)> on_offer;
  };

  /// Throws NoExact for a law of another kind.
  MarkovNetwork(const Spec& spec, const ChainScope& scope);

  [[nodiscard]] const std::vector<MarkovStation>& stations() const { return stations_; }
  /// A lower bound on the number of states.
  [[nodiscard]] double min_states() const;

  [[nodiscard]] NetworkSnapshot initial() const;
  void list_moves(const NetworkSnapshot& from, const Listener& listener) const;

  [[nodiscard]] State encode(const NetworkSnapshot& snapshot) const;
  [[nodiscard]] NetworkSnapshot decode(const State& code) const;

 private:
  struct Inlet {
    Law::Erlang gap;
    std::size_t to;
    Label label;
    int batch;
  };
  struct Outlets {
    std::vector<Route> routes;
    double leaving = 0;  ///< The scope, that is.
  };

  void list_service_moves(const NetworkSnapshot& from, std::size_t station, std::size_t group,
                          const Listener& listener) const;
  void offer(NetworkSnapshot next, std::size_t station, Label label, int items, double rate,
             const Listener& listener) const;

  std::vector<Inlet> inlets_;
  std::vector<MarkovStation> stations_;
  std::vector<Outlets> outlets_;
};

}  // namespace relsim::queue
