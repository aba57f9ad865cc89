#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/sizing/measure_run.hpp"
#include "sim/sizing/problem.hpp"
#include "sim/study/evaluate.hpp"

namespace relsim::sizing {

/// What is known of one design.
struct Trial {
  Position position;
  std::string invalid;          ///< Why there is no such design.
  std::string no_value;         ///< Why some measure has neither an exact value nor an estimate.
  std::vector<Range> measures;  ///< Certain, but for the errors that the confidence allows.
  /// The confidence intervals. For an estimate with a doubt they claim more than `measures`.
  std::vector<Range> intervals;
  std::vector<Range> guesses;  ///< The best single values.
  Assessment sure;             ///< From `measures`.
  Assessment likely;           ///< From `intervals`.
  Assessment estimated;        ///< From `guesses`.
  /// The numerical error of an exact value is enough to change whether it is feasible.
  bool is_borderline = false;
  std::vector<MeasureRun> runs;
  /// The level of effort at which a run used up its share of the time. It waits for the next.
  std::optional<int> postponed_at;
  bool has_failed = false;  ///< A run ended with an error, which `no_value` gives.
};

/// Measures designs on demand, and remembers them. Each uses the same random numbers. A simulation
/// goes on only while it can change the choice, and the clock only postpones or ends it.
class Trials {
 public:
  Trials(const Problem& problem, Sides sides, const Deadline& deadline);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }
  [[nodiscard]] bool simulates() const { return sides_ != Sides::exact_only; }

  /// Solves the design, or simulates it up to the present effort. It may throw OutOfTime.
  const Trial& test(const Position& position);
  /// What the parameters alone say of a design.
  [[nodiscard]] Assessment assess(const Position& position) const;
  /// Allows each simulation four times the effort; false if there can be no more.
  bool raise_effort();

  /// The cheapest design that is surely feasible, if there is one.
  [[nodiscard]] const Trial* best() const { return best_; }
  /// Whether such designs are surely infeasible, or surely no better than the best.
  [[nodiscard]] bool can_be_pruned(const Assessment& assessment) const;
  /// Whether its estimates have the precision that the run asks for.
  [[nodiscard]] bool is_precise(const Trial& trial) const;
  /// Whether a design that may matter was postponed for lack of time.
  [[nodiscard]] bool has_postponed_work() const;
  /// In the order in which they were first tested.
  [[nodiscard]] const std::vector<const Trial*>& all() const { return order_; }

 private:
  void start(Trial& trial);
  void solve(Trial& trial, const Design& design, std::vector<std::size_t>& unsolved) const;
  void simulate(Trial& trial);
  void advance(Trial& trial, MeasureRun& run, double allowed);
  void take_estimate(Trial& trial, std::size_t measure, const Estimate& estimate) const;
  void judge(Trial& trial) const;
  [[nodiscard]] bool is_settled(const Trial& trial) const;
  void consider(const Trial& trial);

  const Problem* problem_;
  Sides sides_;
  Deadline deadline_;
  int effort_ = 0;
  std::size_t simulated_ = 0;
  std::map<Position, Trial> trials_;
  std::vector<const Trial*> order_;
  const Trial* best_ = nullptr;
};

}  // namespace relsim::sizing
