#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "models/queue/solve/chain/markov_network.hpp"
#include "models/queue/solve/counts.hpp"

namespace relsim::queue {

/// The long-run rates and means of some of the items at a station.
struct ItemSums {
  std::array<double, static_cast<std::size_t>(Event::Kind::count)> items{};
  std::array<double, static_cast<std::size_t>(Event::Kind::count)> bytes{};
  double present = 0;
  double delayed = 0;  ///< Each item counts by how much its wait grows per time.

  [[nodiscard]] double rate(Event::Kind kind, bool in_bytes = false) const {
    return (in_bytes ? bytes : items)[static_cast<std::size_t>(kind)];
  }
};

struct StationSums {
  ItemSums all;
  std::map<std::size_t, ItemSums> by_source;  ///< See `Event::source`.
  std::map<std::size_t, ItemSums> by_phase;   ///< Only arrivals have a phase.
  double queued = 0;
  double busy = 0;
  double blocked = 0;
  std::vector<ExtendedRange> weights;  ///< The weight of each number of items.

  [[nodiscard]] ItemSums of(std::optional<std::size_t> source,
                            std::optional<std::size_t> phase = {}) const;
};

struct LongRunSums {
  std::vector<StationSums> stations;
  double at_cut = 0;  ///< The probability that a station with unlimited room is full.

  void add_state(const MarkovNetwork& network, const NetworkState& state, double probability);
  void add_event(const Event& event, double rate);
};

}  // namespace relsim::queue
