#include "sim/sizing/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace relsim::sizing {
namespace {

/// A space of up to this many designs is gone through to its end.
constexpr double max_enumerated = 200'000;
/// Otherwise this many boxes are opened, divided by the number of axes.
constexpr std::size_t max_boxes = 200'000;
constexpr std::size_t max_real_boxes = 4000;
constexpr std::size_t max_simulated_boxes = 300;
/// A box is first held against the designs that were tested last, which costs no solving.
constexpr std::size_t remembered = 64;

struct Box {
  Position low, high;
  std::vector<Range> measures;
};

/// Whether the measure is at least as great (for `side` rising) at this design as all over the box.
bool bounds(const Position& design, const Box& box, const std::vector<Monotonicity>& directions,
            Monotonicity side) {
  for (std::size_t i = 0; i < directions.size(); ++i) {
    const Monotonicity direction = chained(directions[i], side);
    if (direction == Monotonicity::flat) continue;
    if (direction != Monotonicity::falling && design[i] < box.high[i]) return false;
    if (direction != Monotonicity::rising && design[i] > box.low[i]) return false;
  }
  return true;
}

class BranchAndBound {
 public:
  explicit BranchAndBound(Trials& trials)
      : trials_(&trials), problem_(&trials.problem()), axes_(&problem_->space.axes) {
    const Box all{problem_->space.lowest(), problem_->space.highest(), problem_->natural_ranges()};
    const std::vector<Range> variables = problem_->variables(all.low, all.high, all.measures);
    for (std::size_t i = 0; i < all.measures.size(); ++i) {
      preferences_.push_back(problem_->goal.preference(axes_->size() + i, variables));
    }
    push(all);
  }

  Enumeration run() {
    for (std::size_t opened = 0; !open_.empty(); ++opened) {
      if (is_exhausted(opened)) return {};
      trials_->deadline().check();
      Box box = std::move(open_.extract(open_.begin()).mapped());
      if (is_ruled_out(box)) continue;
      if (box.low != box.high) {
        split(std::move(box));
      } else if (const Trial* undecided = undecided_at(box.low)) {
        return {false, undecided};
      }
    }
    return {true};
  }

 private:
  [[nodiscard]] bool is_exhausted(std::size_t opened) const {
    if (trials_->simulates() && trials_->all().size() > tested_before_ + max_simulated_boxes)
      return true;
    const Space& space = problem_->space;
    if (space.size() <= max_enumerated) return false;
    return opened >= (space.has_real_axis() ? max_real_boxes : max_boxes / axes_->size());
  }

  [[nodiscard]] Assessment assess(const Box& box) const {
    return problem_->goal.judge(problem_->variables(box.low, box.high, box.measures));
  }
  [[nodiscard]] bool can_be_pruned(const Box& box) const {
    return trials_->can_be_pruned(assess(box));
  }

  void push(const Box& box) {
    const Assessment found = assess(box);
    if (!trials_->can_be_pruned(found)) open_.emplace(found.cost.low, box);
  }

  void learn(Box& box, const Trial& trial) const {
    for (std::size_t i = 0; i < box.measures.size(); ++i) {
      const std::vector<Monotonicity>& directions = problem_->measures[i].directions;
      Range& range = box.measures[i];
      const Range& seen = trial.measures[i];
      // Rounding or chance may put the two bounds out of order.
      if (seen.high < range.high && bounds(trial.position, box, directions, Monotonicity::rising)) {
        range.high = seen.high < range.low ? range.low : seen.high;
      }
      if (seen.low > range.low && bounds(trial.position, box, directions, Monotonicity::falling)) {
        range.low = seen.low > range.high ? range.high : seen.low;
      }
    }
  }

  /// Cuts off the end of an axis that can be pruned, so that no needlessly large corner is solved.
  void trim(Box& box, std::size_t axis) const {
    Box end = box;
    end.low[axis] = box.high[axis];
    if (box.low[axis] == box.high[axis] || !can_be_pruned(end)) return;
    std::int64_t kept = box.low[axis];
    std::int64_t cut = box.high[axis];
    while (cut - kept > 1) {
      end.low[axis] = kept + (cut - kept) / 2;
      (can_be_pruned(end) ? cut : kept) = end.low[axis];
    }
    box.high[axis] = kept;
  }

  bool is_ruled_out(Box& box) {
    const std::vector<const Trial*>& tested = trials_->all();
    for (std::size_t i = tested.size() - std::min(remembered, tested.size()); i < tested.size();
         ++i) {
      learn(box, *tested[i]);
    }
    if (can_be_pruned(box)) return true;
    for (std::size_t axis = 0; axis < axes_->size(); ++axis) trim(box, axis);
    if (box.low == box.high) return false;
    for (std::size_t i = 0; i < preferences_.size(); ++i) {
      const std::vector<Monotonicity>& directions = problem_->measures[i].directions;
      for (const Monotonicity side : {Monotonicity::rising, Monotonicity::falling}) {
        if (preferences_[i] == reversed(side)) continue;
        Position corner = box.low;
        for (std::size_t axis = 0; axis < corner.size(); ++axis) {
          if (directions[axis] == side) corner[axis] = box.high[axis];
        }
        if (!bounds(corner, box, directions, side)) continue;
        learn(box, trials_->test(corner));
        if (can_be_pruned(box)) return true;
      }
    }
    return false;
  }

  const Trial* undecided_at(const Position& position) {
    const Trial& trial = trials_->test(position);
    return &trial == trials_->best() || trials_->can_be_pruned(trial.sure) ? nullptr : &trial;
  }

  /// An axis with no known trend is split first, since it keeps the corners from being bounds.
  void split(Box box) {
    std::size_t widest = 0;
    std::pair<bool, double> most{false, 0};
    for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
      if (box.low[axis] == box.high[axis]) continue;
      const auto is_unknown = [&](const GoalMeasure& each) {
        return each.directions[axis] == Monotonicity::unknown;
      };
      const auto width = static_cast<double>(box.high[axis] - box.low[axis]);
      const std::pair claim{
          std::ranges::any_of(problem_->measures, is_unknown),
          (*axes_)[axis].real ? width / static_cast<double>((*axes_)[axis].last) : width};
      if (claim > most) std::tie(most, widest) = std::pair(claim, axis);
    }
    const std::int64_t low = box.low[widest];
    const std::int64_t high = box.high[widest];
    // Small designs are cheaper to solve, so a wide range of counts is cut near its low end.
    const std::int64_t half = (high - low) / 2;
    const std::int64_t middle = low + ((*axes_)[widest].real ? half : std::min(half, low + 8));
    box.high[widest] = middle;
    push(box);
    box.low[widest] = middle + 1;
    box.high[widest] = high;
    push(box);
  }

  Trials* trials_;
  const Problem* problem_;
  const std::vector<Axis>* axes_;
  std::size_t tested_before_ = trials_->all().size();
  std::vector<Monotonicity> preferences_;
  std::multimap<DoubleDouble, Box> open_;  ///< By the least cost that each may hold.
};

}  // namespace

Enumeration rule_out_the_rest(Trials& trials) {
  const Problem& problem = trials.problem();
  for (std::size_t axis = 0; axis < problem.space.axes.size(); ++axis) {
    for (const GoalMeasure& measure : problem.measures) {
      if (problem.space.axes[axis].real && measure.directions[axis] == Monotonicity::unknown)
        return {};
    }
  }
  const Trial* before = trials.best();
  const Enumeration enumeration = BranchAndBound(trials).run();
  // What lost to the earlier best has not lost to this one, unless that is surely better.
  const bool overtaken = before != nullptr && before != trials.best();
  if (enumeration.complete && overtaken && !trials.can_be_pruned(before->sure))
    return {false, before};
  return enumeration;
}

}  // namespace relsim::sizing
