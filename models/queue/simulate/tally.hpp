#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "models/queue/simulate/state.hpp"
#include "sim/stats/histogram.hpp"

namespace relsim::queue {

/// What became of the items at a station, or of one source's items there.
struct Flow {
  double arrived = 0;
  double lost = 0;
  double served = 0;
  double wait = 0;     ///< Summed over the served items.
  double service = 0;  ///< Likewise.

  void add_served(const Job& job) {
    ++served;
    wait += job.wait;
    service += job.service;
  }
};

/// What a station has seen since it was last cleared. Beside the flow of all items, it keeps only
/// what has been asked for with `watch`.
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

  void add_arrival(std::size_t source, bool lost) {
    ++all_.arrived;
    if (lost) ++all_.lost;
    if (details_) add_arrival_in_detail(source, lost);
  }

  void add_served(const Job& job) {
    all_.add_served(job);
    if (details_) add_served_in_detail(job);
  }

  /// Many items at once. Their waits and services are also the time in the queue and on servers.
  void add_totals(const Flow& flow);
  void add_time_in_state(double time, std::int64_t items);

  [[nodiscard]] const Flow& flow(std::optional<std::size_t> source = std::nullopt) const;
  [[nodiscard]] double busy_time() const { return busy_time_; }
  [[nodiscard]] double queue_time() const { return queue_time_; }
  [[nodiscard]] double time_holding(std::int64_t items) const;
  [[nodiscard]] double waits_beyond(double limit) const;
  [[nodiscard]] const Histogram& waits() const { return *details_->waits; }

 private:
  /// Sorted by key.
  template <class Key, class Value>
  using Table = std::vector<std::pair<Key, Value>>;

  struct Details {
    Table<std::int64_t, double> states;
    Table<std::size_t, Flow> sources;
    Table<double, double> tails;
    double rounding = 0;
    std::optional<Histogram> waits;
  };

  Details& details();
  void add_arrival_in_detail(std::size_t source, bool lost);
  void add_served_in_detail(const Job& job);

  Flow all_;
  double busy_time_ = 0;
  double queue_time_ = 0;
  bool timed_ = false;
  std::unique_ptr<Details> details_;  ///< Most stations of a large network have none.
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

/// What a tally that covers `time` says of a long-run measure that it watches.
Fraction observed(const Measure& measure, const Station& station, const Tally& tally, double time);

}  // namespace relsim::queue
