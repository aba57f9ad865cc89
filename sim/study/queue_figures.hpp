#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/study/amount.hpp"

namespace relsim {

/// A measure at several values of its argument or of a setting, all exact or all simulated.
struct Tabulation {
  struct Point {
    double x;
    Amount y;
  };

  std::string subject;  ///< A station, or a source whose items are followed from end to end.
  std::string measure;
  std::vector<Point> points;

  [[nodiscard]] bool is_exact() const { return points.front().y.is_exact(); }
};

struct StationLoad {
  std::string name;
  std::string equipment;  ///< Such as "2 servers, 5 places".
  /// The work offered over the servers' time; absent if they are unlimited.
  std::optional<double> load;
  bool is_load_exact = true;
  std::optional<Amount> utilization, blocked;
  bool is_overloaded = false;  ///< Its queue grows without end.
  bool is_bottleneck = false;
};

/// The share of time for which a station holds so many items, from 0 in equal steps.
struct Occupancy {
  Tabulation shares;
  std::optional<std::int64_t> capacity;  ///< In items; absent if unlimited.
};

/// The loss that a station would have with more or less room, all else being equal.
struct LossCurve {
  Tabulation losses;
  bool is_in_bytes = false;  ///< Otherwise the room is in waiting places.
  double room = 0;           ///< What it has.
  /// The least room with which a short simulation saw too few losses to measure them.
  std::optional<double> unseen_from;
};

/// The fate of the items that arrive at a station in each phase of a schedule.
struct PhaseTable {
  struct Row {
    std::string phase;
    std::int64_t servers = 0;
    std::vector<std::optional<Amount>> values;  ///< By measure.
  };

  std::string station;
  std::string schedule;  ///< The station or the source whose phases these are.
  std::vector<std::string> measures;
  std::vector<Row> rows;
};

/// What is shown of a network of queues beside its measures.
struct QueueFigures {
  std::vector<StationLoad> stations;
  std::vector<Occupancy> occupancy;
  std::vector<Tabulation> delays;
  std::vector<LossCurve> losses;
  std::vector<PhaseTable> phases;
};

}  // namespace relsim
