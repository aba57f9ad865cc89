#pragma once

#include <functional>
#include <optional>

#include "sim/run/experiment.hpp"
#include "sim/run/settings.hpp"
#include "sim/stats/estimate.hpp"
#include "sim/study/amount.hpp"

namespace relsim {

/// Runs an experiment for a report. Its work is counted in events, so its digits repeat unless the
/// deadline cuts it short.
class ShortRun {
 public:
  struct Term {
    std::size_t column;
    double factor = 1;
  };
  using Sum = std::vector<Term>;

  /// It takes the seed, the sampler and the confidence from the settings. Runs of one `purpose`
  /// use the same random numbers.
  ShortRun(Experiment experiment, const RunSettings& settings, std::uint64_t purpose);

  /// Chooses the lengths of the replications for so many events in all. Otherwise `run` does.
  void plan_for(double max_events, const Deadline& deadline);
  /// Goes on for about `max_events`, or until `is_enough`, which is asked now and then. It throws
  /// OutOfTime only if the deadline leaves it with nothing.
  void run(double max_events, const Deadline& deadline,
           const std::function<bool()>& is_enough = nullptr);

  /// Returns nothing if the run has no data for it.
  [[nodiscard]] std::optional<Amount> amount(const Statistic& statistic) const;
  [[nodiscard]] std::optional<Amount> ratio(const Sum& over, const Sum& under,
                                            double ceiling = HUGE_VAL) const;
  [[nodiscard]] double sum(const Sum& columns) const;
  /// Whether the events sufficed for no warm-up in which the model forgets its start.
  [[nodiscard]] bool is_unsettled() const {
    return horizon_ > 0 && warmup_ < experiment_.relaxation_time;
  }
  [[nodiscard]] std::uint64_t samples() const { return tally_.samples; }
  [[nodiscard]] std::uint64_t events() const { return events_; }

 private:
  [[nodiscard]] std::optional<Amount> amount_of(const std::optional<Estimate>& found) const;
  /// Returns the work that it took.
  double add_sample(const Deadline& deadline);

  Experiment experiment_;
  RunSettings settings_;
  StreamAddress address_;
  double warmup_ = 0, horizon_ = 0;
  Tally tally_;
  std::vector<double> sums_;
  std::unique_ptr<Replication> replication_;
  std::uint64_t events_ = 0;
};

/// The streams of a report's simulations, which no run for a measure uses.
StreamAddress address_for_reports(const RunSettings& settings);

}  // namespace relsim
