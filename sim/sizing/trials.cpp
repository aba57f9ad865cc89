#include "sim/sizing/trials.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/sizing/estimate_ranges.hpp"
#include "sim/study/compare.hpp"

namespace relsim::sizing {
namespace {

constexpr double first_effort_events = 1e5;
constexpr int max_effort = 20;
/// Formulas and chains state this error, and are in truth good to rounding.
constexpr double full_accuracy = 1e-9;
/// Where simulation can stand in, one design's exact solution gets this share of the time left.
constexpr double solver_share_of_time = 0.1;

/// A simulator stops 16 times in each doubling of its blocks, and 2^25 blocks hold 1e14
/// replications. The doublings before its first stop make up for the looks at a screening run and
/// at a postponed one. One more look comes when the time runs out.
constexpr double max_looks = 16 * 20 + 1;

/// The chance of error allowed in each look at one measure of the design with this number. Over
/// all looks, measures and designs, these add up to at most 1 - confidence.
double level_of_look(const Problem& problem, std::size_t number) {
  constexpr double usual_designs = 32;
  const double rank = usual_designs + static_cast<double>(number);
  const double of_design = (1 - problem.settings.confidence) * usual_designs / (rank * (rank + 1));
  const double level = of_design / max_looks / static_cast<double>(problem.measures.size());
  return std::max(level, std::numeric_limits<double>::epsilon());
}

}  // namespace

Trials::Trials(const Problem& problem, Sides sides, const Deadline& deadline)
    : problem_(&problem), sides_(sides), deadline_(deadline) {}

const Trial& Trials::test(const Position& position) {
  deadline_.check();
  auto found = trials_.find(position);
  if (found == trials_.end()) {
    Trial trial{position};
    start(trial);
    found = trials_.emplace(position, std::move(trial)).first;
    order_.push_back(&found->second);
  }
  Trial& trial = found->second;
  const bool was_best = &trial == best_;
  if (!trial.runs.empty()) simulate(trial);
  if (was_best && !trial.runs.empty()) {
    best_ = nullptr;
    for (const Trial* each : order_) consider(*each);
  }
  consider(trial);
  deadline_.check();
  return trial;
}

Assessment Trials::assess(const Position& position) const {
  return problem_->goal.judge(problem_->variables(position, position, problem_->natural_ranges()));
}

bool Trials::raise_effort() {
  if (effort_ == max_effort) return false;
  if (problem_->settings.replications && !has_postponed_work()) return false;
  ++effort_;
  return true;
}

bool Trials::can_be_pruned(const Assessment& assessment) const {
  return assessment.feasible == false ||
         (best_ != nullptr &&
          problem_->goal.compare_costs(assessment.cost.low, best_->sure.cost.high) >= 0);
}

bool Trials::is_precise(const Trial& trial) const {
  const double factor = student_factor(1e6, 1 - problem_->settings.confidence);
  return std::ranges::all_of(trial.runs, [&](const MeasureRun& run) {
    const std::optional<Estimate> estimate = run.estimate();
    return estimate && estimate->doubt.empty() &&
           factor * estimate->std_error <=
               problem_->settings.precision *
                   scale_of(problem_->measures[run.measure()].kind, *estimate);
  });
}

bool Trials::has_postponed_work() const {
  return std::ranges::any_of(order_, [&](const Trial* trial) {
    return trial->postponed_at == effort_ && !is_settled(*trial);
  });
}

void Trials::start(Trial& trial) {
  const std::span<const GoalMeasure> measures = problem_->measures;
  trial.measures = trial.intervals = trial.guesses = problem_->natural_ranges();
  std::vector<std::size_t> unsolved(measures.size());
  std::iota(unsolved.begin(), unsolved.end(), 0);
  try {
    const Design design = problem_->space.design(trial.position, measures);
    if (sides_ != Sides::simulated_only) solve(trial, design, unsolved);
  } catch (const InputError& error) {
    trial.invalid = error.what();
    unsolved.clear();
  }
  if (simulates() && !unsolved.empty()) {
    trial.no_value.clear();
    const double level = level_of_look(*problem_, simulated_++);
    for (const std::size_t measure : unsolved) {
      Design design = problem_->space.design(trial.position, measures.subspan(measure, 1));
      design.settings.confidence = 1 - level;
      // The chosen design is measured afresh, or the luck that got it chosen would be reported.
      design.settings.seed = ~problem_->settings.seed;
      trial.runs.emplace_back(measure, std::move(design));
    }
  }
  judge(trial);
}

void Trials::solve(Trial& trial, const Design& design, std::vector<std::size_t>& unsolved) const {
  const std::vector<Solution> solutions =
      solutions_of(design, simulates() ? deadline_.share(solver_share_of_time) : deadline_);
  deadline_.check();
  std::vector<Range> with_errors = trial.measures;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    if (const auto& exact = solutions[i].exact) {
      trial.measures[i] = trial.intervals[i] = trial.guesses[i] =
          Range::at(DoubleDouble::of(exact->value, exact->complement));
      const DoubleDouble error{exact->relative_error > full_accuracy
                                   ? exact->relative_error *
                                         scale_of(design.measures[i].kind, *exact)
                                   : 0};
      with_errors[i] = {trial.measures[i].low - error, trial.measures[i].high + error};
      std::erase(unsolved, i);
    } else {
      trial.no_value =
          "`" + design.measures[i].name + "` has no exact value: " + solutions[i].no_exact;
    }
  }
  const Position& at = trial.position;
  trial.is_borderline =
      unsolved.empty() && !problem_->goal.judge(problem_->variables(at, at, with_errors)).feasible;
}

/// The measures take turns at growing effort, since it may be any of them that settles the design.
void Trials::simulate(Trial& trial) {
  for (int effort = 0; effort <= effort_; ++effort) {
    for (MeasureRun& run : trial.runs) {
      if (trial.estimated.feasible && trial.estimated.cost.is_point() && is_settled(trial)) return;
      if (trial.postponed_at == effort_ || trial.has_failed) return;
      if (effort_ > 0) run.end_screening();
      try {
        advance(trial, run, first_effort_events * std::pow(4.0, effort));
      } catch (const InputError& error) {
        // This design is beyond what a simulation can hold, which says nothing of the others.
        trial.no_value = std::string("it cannot be simulated: ") + error.what();
        trial.has_failed = true;
      }
    }
  }
}

void Trials::advance(Trial& trial, MeasureRun& run, double allowed) {
  const StopRule enough = [&](std::size_t /*measure*/, const Estimate& estimate) {
    take_estimate(trial, run.measure(), estimate);
    return is_settled(trial) || run.effort() >= allowed;
  };
  bool had_time = run.advance(enough, deadline_);
  if (had_time && run.is_screening() && !run.estimate()) {
    run.end_screening();
    had_time = run.advance(enough, deadline_);
  }
  if (!had_time) trial.postponed_at = effort_;
  if (const auto estimate = run.estimate()) {
    take_estimate(trial, run.measure(), *estimate);
  } else if (had_time) {
    trial.no_value = run.no_estimate();
  }
}

void Trials::take_estimate(Trial& trial, std::size_t measure, const Estimate& estimate) const {
  const EstimateRanges ranges = EstimateRanges::of(estimate);
  trial.measures[measure] = ranges.bounds;
  trial.intervals[measure] = ranges.interval;
  trial.guesses[measure] = ranges.point;
  judge(trial);
}

void Trials::judge(Trial& trial) const {
  const Position& at = trial.position;
  trial.sure = problem_->goal.judge(problem_->variables(at, at, trial.measures));
  trial.estimated = trial.runs.empty()
                        ? trial.sure
                        : problem_->goal.judge(problem_->variables(at, at, trial.guesses));
  trial.likely = trial.runs.empty()
                     ? trial.sure
                     : problem_->goal.judge(problem_->variables(at, at, trial.intervals));
  if (trial.invalid.empty()) return;
  trial.sure.feasible = trial.likely.feasible = trial.estimated.feasible = false;
}

bool Trials::is_settled(const Trial& trial) const {
  if (trial.sure.feasible == true && trial.sure.cost.is_point()) return true;
  return trial.sure.feasible == false || (&trial != best_ && can_be_pruned(trial.sure));
}

void Trials::consider(const Trial& trial) {
  if (trial.sure.feasible != true || !trial.estimated.cost.is_point()) return;
  const int order = best_ == nullptr ? -1
                                     : problem_->goal.compare_costs(trial.estimated.cost.low,
                                                                    best_->estimated.cost.low);
  if (order < 0 || (order == 0 && trial.estimated.shortfall < best_->estimated.shortfall))
    best_ = &trial;
}

}  // namespace relsim::sizing
