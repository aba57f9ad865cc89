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

/// The variance of a law. Where that is infinite, a rough figure that leaves out the far tail.
double finite_variance(const Law& law);

/// The squared coefficient of variation: 0 for a constant, 1 for an exponential law.
inline double variability(const Law& law) {
  return finite_variance(law) / (law.mean() * law.mean());
}

/// Sizes that add up to a capacity but for this share of it still fit.
inline constexpr double byte_tolerance = 1e-12;

/// How an item chooses among the stations of a list under `to`.
enum class Pick {
  first,     ///< The first with a free server and room, else the first with room.
  shortest,  ///< Of those with room, the first that holds fewest.
};

struct Source {
  std::string name;
  ArrivalProcess arrivals;
  std::size_t to = 0;    ///< Its only station, or the first of `choices` or of `route`.
  std::size_t rank = 0;  ///< The place of its priority among those in use; 0 goes first.
  /// The bytes of an item. With a trace that has sizes, it only sums them up.
  std::optional<Law> size;
  /// Empty, or at least two stations. An item for which none has room arrives at the first.
  std::vector<std::size_t> choices;
  Pick pick = Pick::first;
  /// The stations that its items visit in turn, in place of following `next`; mostly empty.
  std::vector<std::size_t> route;

  /// The stations at which its items can enter the network.
  [[nodiscard]] std::vector<std::size_t> entries() const {
    return choices.empty() ? std::vector{to} : choices;
  }
};

enum class Order { priority, preemptive, fifo, lifo, shared };

enum class WhenFull { lose, block, push_out };

/// No service starts while `servers` or more are under way, and none is cut short. A blocked item
/// and one on a broken server are under way. Only the first `servers` servers take items, and an
/// urgent item displaces another only while just that many are under way.
struct StationPhase {
  std::string name;
  Law lasts;
  std::int64_t servers = 0;
};

struct SourceService {
  std::size_t source = 0;
  Law law;
};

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
  /// Not so where items may be lost or held back on the way, or choose their station. The rates are
  /// then upper bounds or rough estimates.
  bool exact = true;
  /// A trial run has replaced the bounds. Neither the solver nor a structural value sees such
  /// rates.
  bool measured = false;

  // The rest is filled in only for a model that `has_item_features`.
  /// Items per time. It is positive for just those sources whose items can get here.
  std::vector<double> by_source;
  double mean_size = 0;              ///< Items without a size count as 0.
  std::vector<double> work_by_rank;  ///< Service time that is offered per time.
  /// For each rank, the load that decides whether its queue grows without end. It leaves out what
  /// a population holds back, and is 0 where `capacity` or `patience` bound the queue.
  std::vector<double> pressure;
  /// Whether only a trial run can tell if the queue grows without end.
  bool needs_trial = false;

  /// Whether the rates can show that the station is overloaded.
  [[nodiscard]] bool is_known() const { return exact || measured; }
  [[nodiscard]] double total() const;
};

struct Station {
  std::string name;
  Place place;
  /// With a clock, its period. Where `service_of` is not empty, the mixture of those laws by their
  /// traffic, which gives the load and is never drawn from.
  Law service;
  std::int64_t servers = 1;  ///< None with a clock; with `phases`, the most in any of them.
  std::int64_t places = unlimited;
  Order order = Order::priority;
  std::optional<Breakdown> breakdown;
  std::vector<Route> next;
  double leaving = 1;  ///< The probability of taking none of the routes.
  std::optional<double> cell;
  /// Empty, or the law of every source whose items can get here, by ascending source. With a
  /// `bandwidth` it is the law of the size over that, and an item takes its own size's time.
  std::vector<SourceService> service_of;
  std::optional<double> bandwidth;      ///< Bytes per time.
  std::optional<double> byte_capacity;  ///< The key `capacity`. It holds beside `places`.
  std::optional<Law> patience;
  /// Blocked items enter strictly in turn. An item that is sent back to its own station has the
  /// room that it leaves, ahead of them. At a shared station a blocked item keeps its share.
  WhenFull when_full = WhenFull::lose;
  std::vector<StationPhase> phases;

  // These follow from the rest of the spec.
  std::vector<std::size_t> sources;     ///< The sources that send, or may send, straight to it.
  std::vector<std::size_t> feeders;     ///< The stations that send to it, by `next` or a `route`.
  std::vector<std::size_t> successors;  ///< The stations to which it sends in either way.
  Traffic traffic;

  [[nodiscard]] bool clocked() const { return servers == 0; }
  /// The most items that it can hold.
  [[nodiscard]] std::int64_t capacity() const {
    return servers == unlimited || places == unlimited ? unlimited : servers + places;
  }
  [[nodiscard]] bool finite() const { return capacity() != unlimited; }
  /// Whether its places or its bytes can run out.
  [[nodiscard]] bool can_fill() const { return finite() || byte_capacity; }
  [[nodiscard]] bool blocks() const { return when_full == WhenFull::block && can_fill(); }
  /// The waiting places, or about how many items the `capacity` leaves room for if that is fewer.
  [[nodiscard]] double room_to_wait() const;
  /// Whether something other than service keeps its queue from growing without end.
  [[nodiscard]] bool is_bounded() const { return can_fill() || patience; }
  [[nodiscard]] const Law& service_for(std::size_t source) const;
  /// The servers on duty, as a mean over time. A clock counts as one.
  [[nodiscard]] double mean_servers() const;
  [[nodiscard]] bool obeys_priority() const {
    return order == Order::priority || order == Order::preemptive;
  }
  /// Whether items of unequal priority meet here and are treated unequally.
  [[nodiscard]] bool ranks_items() const;
  [[nodiscard]] bool serves_in_turn() const { return order != Order::lifo && !ranks_items(); }
  /// Items per time that it serves while it never runs dry.
  [[nodiscard]] double greatest_throughput() const;
  /// The offered load of the items that compete on equal or better terms with those of this rank.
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
  /// Whether a finished item may have to stay on its server.
  [[nodiscard]] bool can_be_blocked(const Station& station) const;
  /// Arrivals at all stations, failures and changes of phase per unit of time, at most.
  [[nodiscard]] double activity() const;
  /// The longest mean time in which phases or a trace come round again; 0 if there are none.
  [[nodiscard]] double longest_cycle() const;
  /// The stations from which an item can get to one of these, themselves included; ascending.
  [[nodiscard]] std::vector<std::size_t> upstream_of(std::vector<std::size_t> ends) const;
  /// Marks the stations that an item can get to after leaving one of these.
  [[nodiscard]] std::vector<bool> downstream_of(std::vector<std::size_t> starts) const;
  /// The stations that the items of a source can get to; ascending.
  [[nodiscard]] std::vector<std::size_t> stations_of(std::size_t source) const;
  /// The stations that bear on what happens at these, themselves included; ascending. Beside those
  /// upstream, they are those that block them, and those that share a population or a choice.
  [[nodiscard]] std::vector<std::size_t> bearing_on(std::vector<std::size_t> ends) const;
};

struct Measure {
  Metric metric = Metric::loss;
  std::size_t station = 0;  ///< For a measure from end to end, the source's first station.
  std::optional<std::size_t> source;
  double argument = 0;  ///< A time, a probability, or the k of `state(k)`; `idle` is `state(0)`.
  std::optional<std::size_t> phase;  ///< Only the items that arrive in this phase of the station.

  [[nodiscard]] MeasureTraits traits() const { return measure_traits(metric); }
  [[nodiscard]] std::int64_t items() const { return static_cast<std::int64_t>(argument); }
  /// Whether the methods for `core_features` were written for it.
  [[nodiscard]] bool is_core() const {
    return traits().is_core && !phase && !(source && traits().needs_each_wait());
  }
  /// The stations at which it is observed.
  [[nodiscard]] std::vector<std::size_t> stations(const Spec& spec) const {
    return traits().is_end_to_end ? spec.stations_of(*source) : std::vector{station};
  }
};

}  // namespace relsim::queue
