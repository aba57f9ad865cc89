#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "models/queue/simulate/state.hpp"
#include "sim/stats/histogram.hpp"

namespace relsim::queue {

/// What became of the items at a station, or of some of them.
struct Flow {
  double arrived = 0;
  double lost = 0;  ///< On arrival, or pushed out.
  double served = 0;
  double wait = 0;     ///< Summed over the items that left served or gave up.
  double service = 0;  ///< Summed over the served items.
  double abandoned = 0;
  double bytes_arrived = 0;
  double bytes_lost = 0;

  void add_served(const Job& job) {
    ++served;
    wait += job.wait;
    service += job.service;
  }
  /// The items whose waits count.
  [[nodiscard]] double left() const { return served + abandoned; }
  [[nodiscard]] double gained() const { return arrived - lost - left(); }
};

/// The groups to which an item belongs at a station.
struct Belonging {
  std::size_t source = 0;
  std::size_t phase = 0;
};

/// What a station has seen since it was last cleared. Beside the flow of all items, it keeps only
/// what has been asked for with `watch`. A source has one too, to which the whole network is one
/// station and a sojourn is a wait.
class Tally {
 public:
  /// Waits within `rounding` of a limit do not exceed it.
  void watch(const Measure& measure, double rounding);
  void watch_source(std::size_t source);
  void clear();

  [[nodiscard]] bool timed() const { return timed_; }
  void add_time(double time, std::int64_t items, std::int64_t servers) {
    const std::int64_t busy = std::min(items, servers);
    busy_time_ += time * static_cast<double>(busy);
    queue_time_ += time * static_cast<double>(items - busy);
    if (details_) add_time_in_state(time, items);
  }
  /// The same from the side of the items: their time in the queue, and on servers.
  void add_item_time(double wait, double service) {
    queue_time_ += wait;
    busy_time_ += service;
  }
  /// The time of the servers that were on duty, and of those that were blocked.
  void add_server_time(double scheduled, double blocked) {
    scheduled_time_ += scheduled;
    blocked_time_ += blocked;
  }
  /// The ticks of a clock that found a blocked item.
  void add_blocked_ticks(double ticks) { blocked_ticks_ += ticks; }

  void add_arrival(std::size_t source, bool lost) {
    ++all_.arrived;
    if (lost) ++all_.lost;
    if (details_) add_arrival_in_detail({source}, 0, lost);
  }
  void add_arrival(Belonging who, double size, bool lost) {
    ++all_.arrived;
    all_.bytes_arrived += size;
    if (lost) {
      ++all_.lost;
      all_.bytes_lost += size;
    }
    if (details_) add_arrival_in_detail(who, size, lost);
  }
  /// The first start of an item's service.
  void add_start(Belonging who, double wait) {
    if (details_) add_start_in_detail(who, wait);
  }
  void add_served(const Job& job, std::size_t phase = 0) {
    all_.add_served(job);
    if (details_) add_served_in_detail(job, phase);
  }
  void add_abandoned(Belonging who, double wait);
  /// The loss of an item that had been admitted.
  void add_late_loss(Belonging who, double size, bool has_begun);

  /// Many items at once. Their waits and services are also the time in the queue and on servers.
  void add_totals(const Flow& flow);
  void add_time_in_state(double time, std::int64_t items);

  [[nodiscard]] const Flow& flow(std::optional<std::size_t> source = std::nullopt) const;
  /// The flow of the items that a watched measure is about.
  [[nodiscard]] const Flow& flow_of(const Measure& measure) const;
  [[nodiscard]] double busy_time() const { return busy_time_; }
  [[nodiscard]] double queue_time() const { return queue_time_; }
  [[nodiscard]] double scheduled_time() const { return scheduled_time_; }
  [[nodiscard]] double blocked_time() const { return blocked_time_; }
  [[nodiscard]] double blocked_ticks() const { return blocked_ticks_; }
  [[nodiscard]] double time_holding(std::int64_t items) const;
  [[nodiscard]] double waits_beyond(const Measure& measure) const;
  /// The items whose service began later than a `service_level` allows, or never will.
  [[nodiscard]] double late_starts(const Measure& measure) const;
  /// The arrivals less the items whose service began or never will.
  [[nodiscard]] double open_starts(const Measure& measure) const;
  /// Adds the values of which the measure is a quantile.
  void add_values_to(Histogram& histogram, const Measure& measure) const;

 private:
  /// Sorted by key.
  template <class Key, class Value>
  using Table = std::vector<std::pair<Key, Value>>;

  /// All items, those of one source, or those that arrive in one phase.
  struct Group {
    Flow flow;  ///< For all items, `all_` is kept in its place.
    Table<double, double> tails;
    Table<double, double> late_starts;
    double started = 0;
    double never_started = 0;
    std::optional<Histogram> waits;

    void add_wait(double wait, double rounding);
    void clear();
  };

  struct Details {
    Table<std::int64_t, double> states;
    Group all;
    Table<std::size_t, Group> sources;
    Table<std::size_t, Group> phases;
    double rounding = 0;
    bool keeps_occupancy = false;
    std::vector<double> occupancy;  ///< The time for which each number of items was held.
  };

  Details& details();
  [[nodiscard]] Group& group_of(const Measure& measure) const;
  template <class Change>
  void change_groups(Belonging who, const Change& change);
  void add_arrival_in_detail(Belonging who, double size, bool lost);
  void add_start_in_detail(Belonging who, double wait);
  void add_served_in_detail(const Job& job, std::size_t phase);

  std::unique_ptr<Details> details_;  ///< Most stations of a large network have none.
  bool timed_ = false;
  double busy_time_ = 0;
  double queue_time_ = 0;
  Flow all_;
  double scheduled_time_ = 0;
  double blocked_time_ = 0;
  double blocked_ticks_ = 0;
};

struct Fraction {
  double numerator = 0;
  double denominator = 0;

  /// Each measure has two columns.
  void add_to(std::vector<double>& columns, std::size_t measure) const {
    columns[2 * measure] += numerator;
    columns[2 * measure + 1] += denominator;
  }
};

/// What a tally that covers `time` says of a long-run measure that it watches. A `service_level` is
/// seen as the share of items that miss it.
Fraction observed(const Measure& measure, const Station& station, const Tally& tally, double time);

}  // namespace relsim::queue
