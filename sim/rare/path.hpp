#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "sim/run/experiment.hpp"

namespace relsim {

/// Levels from `low` to `high`, both included.
struct Band {
  int low = 0;
  int high = 0;

  [[nodiscard]] bool holds(int level) const { return level >= low && level <= high; }
};

/// A model's ordinary state machine, seen as something that can be copied in mid-course. It tells
/// how near the rare event is by a *level*: 0 is ordinary, and `top()` is the event itself. Levels
/// only steer the effort; a poor choice costs time and never biases an estimate.
class Path {
 public:
  virtual ~Path() = default;

  virtual void start(StreamAddress address) = 0;
  [[nodiscard]] virtual int top() const = 0;
  [[nodiscard]] virtual int level() const = 0;
  /// Whether a path that is observed from the start has nothing more to show.
  [[nodiscard]] virtual bool is_over() const { return false; }
  /// Of all copies since `start`.
  [[nodiscard]] virtual std::uint64_t events() const = 0;

  struct Step {
    double length = 0;
    bool complete = false;  ///< The whole duration passed.
    bool forcible = false;  ///< It ended with an event of the kind that `force` brings about.
  };
  /// Runs until the level leaves the band or the duration has passed. It may stop sooner.
  virtual Step advance(double duration, Band band, const Deadline& deadline) = 0;

  /// Adds what was seen since the last call. What the last instant counted gets `last_weight`;
  /// a path with no forcing need not tell it from the rest.
  virtual void collect(std::span<double> sums, double weight, double last_weight) = 0;

  /// Copies of the state are kept in numbered places. Nothing uncollected is left when one is made.
  virtual void save(std::size_t place) = 0;
  virtual void restore(std::size_t place) = 0;
  /// Draws each pending time anew, given its age. Copies would otherwise share one fate.
  virtual void redraw() = 0;

  /// How often to try `force` in the present state; 0 for a model that offers no forcing.
  [[nodiscard]] virtual double forcing_pace() const { return 0; }
  /// Brings about, now, one of the events that could happen at any moment, favouring those that
  /// raise the level. Returns its true rate over the chance that it was picked.
  virtual double force() { return 0; }
  /// Takes account of the time that has passed, for a level that depends on it.
  virtual void refresh_level() {}
};

/// How a model offers to estimate one measure whose event may be rare.
struct RareWay {
  /// The experiment to be run on paths. It has one target, and no `make_replication` yet.
  Experiment experiment;
  /// A `coarse` path has only the levels 0 and 1, and no forcing. It is quick to make and to run.
  /// A model that turns out to have no usable levels returns null.
  std::function<std::unique_ptr<Path>(bool coarse, const Deadline&)> make_path;
  /// The estimator holds only if the events are at least this far apart, on average.
  double least_gap = 0;
  /// The mean time between the seldomest steps that cannot be forced. Splitting would miss an event
  /// that one of them brings about, so replications are made long enough to meet them.
  double longest_gap = 0;
  /// A method made for this very model, which is taken in place of splitting.
  std::optional<Experiment> specialised;
};

}  // namespace relsim
