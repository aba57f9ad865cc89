#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/random/stream.hpp"
#include "sim/run/pack.hpp"
#include "sim/stats/statistic.hpp"
#include "sim/stats/tally.hpp"

namespace relsim {

/// Takes one replication's events, for a person to follow.
class Tracer {
 public:
  virtual ~Tracer() = default;
  /// Takes an event such as (12.5, "pump#2", "fails", "1 of 2 sound").
  virtual void record(double time, std::string_view subject, std::string_view event,
                      std::string_view detail) = 0;
};

/// A model's state machine together with what it observes. One object serves many replications,
/// on one thread. Calls are coarse, so that no event costs a virtual call.
class Replication {
 public:
  virtual ~Replication() = default;

  /// Returns to the initial state at time 0. All that follows is a pure function of `address`.
  virtual void start(StreamAddress address) = 0;
  /// The same for an experiment whose start is dispersed. `stratum` is uniform between 0 and 1, and
  /// decides the first of the choices that are made at the start.
  virtual void start_in_stratum(StreamAddress address, double /*stratum*/) { start(address); }
  /// Goes on for `duration`, or until there is nothing left to observe if that comes first.
  /// An experiment `from_start` passes infinity.
  virtual void advance(double duration, const Deadline& deadline) = 0;
  /// The same, before observing begins. `unused` takes what was seen.
  virtual void warm_up(double duration, Observations& unused, const Deadline& deadline) {
    advance(duration, deadline);
    collect(unused);
  }
  /// Adds to `sums` what was seen since the last call, or since `start`.
  virtual void collect(Observations& sums) = 0;
  /// Events that took place since `start`.
  [[nodiscard]] virtual std::uint64_t events() const = 0;
  /// Sends all later events to `tracer`.
  virtual void trace_to(Tracer& tracer) = 0;
};

/// One way to run a model, and the measures that it estimates. Each stops on its own, so measures
/// of very different cost belong in different experiments.
struct Experiment {
  enum class Span {
    from_start,  ///< Each replication is observed from time 0 and ends by itself.
    long_run,    ///< The engine chooses a warm-up, which is not observed, and a horizon.
  };
  struct Target {
    std::size_t measure;  ///< Measures are numbered in the order of `Model::add_measure`.
    Statistic statistic;
  };

  Span span = Span::long_run;
  std::size_t columns = 0;
  std::size_t histograms = 0;
  std::vector<Target> targets;
  /// For the long run: about the time in which the slowest part of the model forgets its start by
  /// a factor e. A pilot run lengthens it if the data ask for that, and never shortens it.
  double relaxation_time = 1;
  /// Whether a long-run replication makes choices at its start that it never forgets, such as the
  /// phases of clocks or which units are unsound. Many short replications are then run.
  bool is_dispersed = false;
  /// About how many events of a plain run one of its events costs.
  double event_cost = 1;
  std::function<std::unique_ptr<Replication>()> make_replication;
  /// A faster way to run many long-run replications, if the model has one.
  std::function<std::unique_ptr<Pack>()> make_pack;
  std::string method = "plain";  ///< The result gives this name.

  /// In the long run, each column has a twin that holds the first halves of the replications alone.
  [[nodiscard]] std::size_t tallied_columns() const {
    return span == Span::long_run ? 2 * columns : columns;
  }
  [[nodiscard]] Observations no_observations() const {
    return {std::vector<double>(tallied_columns()), std::vector<Histogram>(histograms)};
  }
};

struct RareEventMethod;

/// All that a model offers for estimating its measures. Each measure is in one of the lists.
struct Simulation {
  /// A value that needs no run, such as the loss of a buffer with unlimited places.
  struct Fixed {
    std::size_t measure;
    double value;
  };
  struct Unavailable {
    std::size_t measure;
    std::string reason;
  };

  std::vector<Experiment> experiments;
  std::vector<Fixed> fixed;
  std::vector<Unavailable> unavailable;
  /// Another way to a measure of `experiments`, for when its event is rare; null if there is none.
  std::function<std::shared_ptr<const RareEventMethod>(std::size_t measure)> rare_method;
};

}  // namespace relsim
