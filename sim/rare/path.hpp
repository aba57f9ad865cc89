#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "sim/random/choices.hpp"
#include "sim/run/experiment.hpp"

namespace relsim {

/// Levels from `low` to `high`, both included.
struct Band {
  int low = 0;
  int high = 0;

  [[nodiscard]] bool holds(int level) const { return level >= low && level <= high; }
};

/// A model's ordinary state machine, seen as something that can be copied in mid-course. Its
/// importance function gives each state a *level*, which rises with what the state is expected to
/// add to the measure. Levels only steer the effort: a poor choice never biases an estimate.
class Path {
 public:
  virtual ~Path() = default;

  /// `stratum` is as for `Replication::start_in_stratum`.
  virtual void start(StreamAddress address, double stratum) = 0;
  /// Draws another initial state, going on with the same streams.
  virtual void restart() = 0;
  /// The highest level that there can be. It need not be reachable.
  [[nodiscard]] virtual int top() const = 0;
  [[nodiscard]] virtual int level() const = 0;
  /// About what an entry into this level adds to the method's `rare_column`.
  [[nodiscard]] virtual double size_of(int level) const = 0;
  /// About how many events are sure to pass before the level falls again.
  [[nodiscard]] virtual double events_ahead() const { return 0; }
  /// What makes the present state important, in the words of a `Cause`.
  [[nodiscard]] virtual std::string cause() const = 0;
  /// Whether the path has nothing more to show: its mission or its life has ended.
  [[nodiscard]] virtual bool is_over() const { return false; }
  /// The events of all copies since `start`.
  [[nodiscard]] virtual std::uint64_t events() const = 0;
  /// About how many events of a plain run one step or one copy costs.
  [[nodiscard]] virtual double step_cost() const = 0;

  struct Step {
    double length = 0;
    bool complete = false;  ///< The whole duration passed.
    bool forcible = false;  ///< It ended with an event of the kind that `force` brings about.
  };
  /// Runs until the level leaves the band or the duration has passed. It may stop sooner. Where
  /// anything can be forced, it stops after each event, or each instant that has any.
  virtual Step advance(double duration, Band band, const Deadline& deadline) = 0;
  /// The time until the next event, as it has been drawn.
  [[nodiscard]] virtual double until_next_event() const = 0;
  /// Runs unobserved and at the speed of a plain run. Returns the time that passed, which falls
  /// short of the duration only if the path is over.
  virtual double skip(double duration, const Deadline& deadline) = 0;
  /// Adds what was seen since the last call. What the last instant counted gets `last_weight`.
  virtual void collect(std::span<double> sums, double weight, double last_weight) = 0;

  /// Copies of the state are kept in numbered places. Nothing uncollected is left when one is made.
  virtual void save(std::size_t place) = 0;
  virtual void restore(std::size_t place) = 0;
  /// Draws each pending time anew, given its age. Copies would otherwise share one fate.
  virtual void redraw() = 0;

  /// Makes all the discrete choices of the path.
  virtual Choices& choices() = 0;
  /// The share of steps that should also be tried with biased choices; 0 if none can be rare.
  [[nodiscard]] virtual double biasing_share() const { return 0; }
  /// How often to try `force` in the present state; 0 if there is nothing to force.
  [[nodiscard]] virtual double forcing_pace() const { return 0; }
  /// Brings about, now, one of the events that could happen at any moment, favouring those that
  /// raise the level. Returns its true rate over the chance that it was picked.
  virtual double force() { return 0; }
  /// Takes account of the time that has passed, for a level that depends on it.
  virtual void refresh_level() {}
};

/// An event is forced only while its rate is at most this share of the pace. A likelier one comes
/// sooner by itself than a try would find it.
inline constexpr double max_forced_share_of_pace = 0.2;

/// How a model offers to estimate one measure that rare events may decide.
struct RareEventMethod {
  /// The experiment to be run on paths. It has one target, and no `make_replication` yet.
  Experiment experiment;
  /// The column that the rare events add to.
  std::size_t rare_column = 0;
  /// A `coarse` path has only the levels 0 and 1, and no forcing. It is quick to make and to run.
  /// A model that turns out to have no usable levels returns null.
  std::function<std::unique_ptr<Path>(bool coarse, const Deadline&)> make_path;

  /// A mean life is found in the long run, from paths that are over at their first failure. The
  /// statistic is then the time up over the failures.
  enum class Life {
    not_measured,
    /// The start is a state that the path often comes back to, so each life starts a new cycle.
    renews,
    /// Early failures may be far likelier than later ones, and are counted apart.
    has_early_phase,
  };
  Life life = Life::not_measured;

  /// A method made for this very model, which is taken in place of splitting.
  std::optional<Experiment> specialised;
  /// The calibration costs at most so many events of a plain run, by default a few seconds.
  double max_pilot_events = 1e8;
};

}  // namespace relsim
