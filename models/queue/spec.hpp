#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "models/queue/arrival_process.hpp"
#include "models/queue/features.hpp"
#include "models/queue/measure_traits.hpp"
#include "sim/base/error.hpp"
#include "sim/random/law.hpp"

namespace relsim::queue {

/// A number of servers or places that no count ever reaches.
inline constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

inline constexpr std::size_t max_ranks = 64;

/// The squared coefficient of variation: 0 for a constant, 1 for an exponential law.
inline double variability(const Law& law) { return law.variance() / (law.mean() * law.mean()); }

struct Source {
  std::string name;
  ArrivalProcess arrivals;
  std::size_t to = 0;
  std::size_t rank = 0;  ///< The place of its priority among those in use; 0 goes first.
};

enum class Order { priority, preemptive, fifo, lifo };

struct Breakdown {
  Law life;
  Law repair;
};

struct Route {
  std::size_t to = 0;
  double probability = 0;  ///< Positive.
};

/// The long-run flow into a station.
struct Traffic {
  std::vector<double> by_rank;  ///< Items per time, lost ones included.
  /// Not so where items may be lost upstream. The rates are then upper bounds or rough estimates.
  bool exact = true;
  /// A trial run has replaced the bounds. Neither the solver nor a structural value sees such
  /// rates.
  bool measured = false;

  /// Whether the rates can show that the station is overloaded.
  [[nodiscard]] bool is_known() const { return exact || measured; }
  [[nodiscard]] double total() const;
};

struct Station {
  std::string name;
  Place place;
  Law service;               ///< With a clock, its period.
  std::int64_t servers = 1;  ///< None with a clock.
  std::int64_t places = unlimited;
  Order order = Order::priority;
  std::optional<Breakdown> breakdown;
  std::vector<Route> next;
  double leaving = 1;  ///< The probability of taking none of the routes.
  std::optional<double> cell;

  // These follow from the rest of the spec.
  std::vector<std::size_t> sources;  ///< The sources that send straight to it.
  std::vector<std::size_t> feeders;  ///< The stations with a route to it.
  Traffic traffic;

  [[nodiscard]] bool clocked() const { return servers == 0; }
  /// The most items that it can hold.
  [[nodiscard]] std::int64_t capacity() const {
    return servers == unlimited || places == unlimited ? unlimited : servers + places;
  }
  [[nodiscard]] bool finite() const { return capacity() != unlimited; }
  [[nodiscard]] bool obeys_priority() const {
    return order == Order::priority || order == Order::preemptive;
  }
  /// Whether items of unequal priority meet here and are treated unequally.
  [[nodiscard]] bool ranks_items() const;
  [[nodiscard]] bool serves_in_turn() const { return order != Order::lifo && !ranks_items(); }
  /// Items per time that it serves while it never runs dry.
  [[nodiscard]] double greatest_throughput() const;
  /// The load of the items that compete on equal or better terms with those of this rank.
  [[nodiscard]] double load_up_to(std::size_t rank) const;
  [[nodiscard]] double load() const { return load_up_to(max_ranks); }
};

struct Spec {
  std::vector<Source> sources;
  std::vector<Station> stations;
  std::size_t ranks = 1;
  bool deterministic = false;  ///< Every time is constant and every route certain.
  /// Features of the whole model that no other member shows. Every method sees them.
  Features declared_features;

  /// Whether the queue of items of this rank, or by default the whole queue, grows without end.
  [[nodiscard]] bool overloaded(const Station& station, std::size_t rank = max_ranks) const;
  /// Arrivals at all stations and failures of all servers per unit of time, at most.
  [[nodiscard]] double activity() const;
  /// The stations from which an item can get to one of these, themselves included; ascending.
  [[nodiscard]] std::vector<std::size_t> upstream_of(std::vector<std::size_t> ends) const;
  /// Marks the stations that an item can get to after leaving one of these.
  [[nodiscard]] std::vector<bool> downstream_of(std::vector<std::size_t> starts) const;
};

struct Measure {
  Metric metric = Metric::loss;
  std::size_t station = 0;
  std::optional<std::size_t> source;
  double argument = 0;  ///< A time, a probability, or the k of `state(k)`; `idle` is `state(0)`.

  [[nodiscard]] MeasureTraits traits() const { return measure_traits(metric); }
  [[nodiscard]] std::int64_t items() const { return static_cast<std::int64_t>(argument); }
};

}  // namespace relsim::queue
