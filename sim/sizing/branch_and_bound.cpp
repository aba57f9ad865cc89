#include "sim/sizing/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace relsim::sizing {
namespace {

/// A space of up to this many designs is gone through to its end.
constexpr double most_enumerated = 200'000;
/// Otherwise this many boxes are opened, divided by the number of axes.
constexpr std::size_t most_boxes = 200'000;
constexpr std::size_t most_real_boxes = 4000;
constexpr std::size_t most_simulated_boxes = 300;
/// A box is first held against the designs that were tested last, which costs no solving.
constexpr std::size_t remembered = 64;

struct Box {
  Position low, high;
  std::vector<Range> measures;
};

/// Whether the measure is at least as great (for `side` rising) at this design as all over the box.
bool bounds(const Position& design, const Box& box, const std::vector<Trend>& trends, Trend side) {
  for (std::size_t i = 0; i < trends.size(); ++i) {
    const Trend trend = chained(trends[i], side);
    if (trend == Trend::flat) continue;
    if (trend != Trend::falling && design[i] < box.high[i]) return false;
    if (trend != Trend::rising && design[i] > box.low[i]) return false;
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

  Census run() {
    for (std::size_t opened = 0; !open_.empty(); ++opened) {
      if (is_exhausted(opened)) return {};
      trials_->deadline().check();
      Box box = std::move(open_.extract(open_.begin()).mapped());
      if (is_ruled_out(box)) continue;
      if (box.low != box.high) {
        split(std::move(box));
      } else if (const Trial* rival = rival_at(box.low)) {
        return {false, rival};
      }
    }
    return {true};
  }

 private:
  [[nodiscard]] bool is_exhausted(std::size_t opened) const {
    if (trials_->simulates() && trials_->all().size() > tested_before_ + most_simulated_boxes)
      return true;
    const Space& space = problem_->space;
    if (space.size() <= most_enumerated) return false;
    return opened >= (space.has_real_axis() ? most_real_boxes : most_boxes / axes_->size());
  }

  [[nodiscard]] Outlook outlook(const Box& box) const {
    return problem_->goal.judge(problem_->variables(box.low, box.high, box.measures));
  }
  [[nodiscard]] bool is_hopeless(const Box& box) const {
    return trials_->is_hopeless(outlook(box));
  }

  void push(const Box& box) {
    const Outlook found = outlook(box);
    if (!trials_->is_hopeless(found)) open_.emplace(found.cost.low, box);
  }

  void learn(Box& box, const Trial& trial) const {
    for (std::size_t i = 0; i < box.measures.size(); ++i) {
      const std::vector<Trend>& trends = problem_->measures[i].trends;
      Range& range = box.measures[i];
      const Range& seen = trial.measures[i];
      // Rounding or chance may put the two bounds out of order.
      if (seen.high < range.high && bounds(trial.position, box, trends, Trend::rising)) {
        range.high = seen.high < range.low ? range.low : seen.high;
      }
      if (seen.low > range.low && bounds(trial.position, box, trends, Trend::falling)) {
        range.low = seen.low > range.high ? range.high : seen.low;
      }
    }
  }

  /// Cuts off the hopeless end of an axis, so that no needlessly large corner is solved.
  void trim(Box& box, std::size_t axis) const {
    Box end = box;
    end.low[axis] = box.high[axis];
    if (box.low[axis] == box.high[axis] || !is_hopeless(end)) return;
    std::int64_t kept = box.low[axis];
    std::int64_t cut = box.high[axis];
    while (cut - kept > 1) {
      end.low[axis] = kept + (cut - kept) / 2;
      (is_hopeless(end) ? cut : kept) = end.low[axis];
    }
    box.high[axis] = kept;
  }

  bool is_ruled_out(Box& box) {
    const std::vector<const Trial*>& tested = trials_->all();
    for (std::size_t i = tested.size() - std::min(remembered, tested.size()); i < tested.size();
         ++i) {
      learn(box, *tested[i]);
    }
    if (is_hopeless(box)) return true;
    for (std::size_t axis = 0; axis < axes_->size(); ++axis) trim(box, axis);
    if (box.low == box.high) return false;
    for (std::size_t i = 0; i < preferences_.size(); ++i) {
      const std::vector<Trend>& trends = problem_->measures[i].trends;
      for (const Trend side : {Trend::rising, Trend::falling}) {
        if (preferences_[i] == reversed(side)) continue;
        Position corner = box.low;
        for (std::size_t axis = 0; axis < corner.size(); ++axis) {
          if (trends[axis] == side) corner[axis] = box.high[axis];
        }
        if (!bounds(corner, box, trends, side)) continue;
        learn(box, trials_->test(corner));
        if (is_hopeless(box)) return true;
      }
    }
    return false;
  }

  const Trial* rival_at(const Position& position) {
    const Trial& trial = trials_->test(position);
    return &trial == trials_->best() || trials_->is_hopeless(trial.sure) ? nullptr : &trial;
  }

  /// An axis with no known trend is split first, since it keeps the corners from being bounds.
  void split(Box box) {
    std::size_t widest = 0;
    std::pair<bool, double> most{false, 0};
    for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
      if (box.low[axis] == box.high[axis]) continue;
      const auto is_unknown = [&](const GoalMeasure& each) {
        return each.trends[axis] == Trend::unknown;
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
  std::vector<Trend> preferences_;
  std::multimap<Precise, Box> open_;  ///< By the least cost that each may hold.
};

}  // namespace

Census rule_out_the_rest(Trials& trials) {
  const Problem& problem = trials.problem();
  for (std::size_t axis = 0; axis < problem.space.axes.size(); ++axis) {
    for (const GoalMeasure& measure : problem.measures) {
      if (problem.space.axes[axis].real && measure.trends[axis] == Trend::unknown) return {};
    }
  }
  const Trial* before = trials.best();
  const Census census = BranchAndBound(trials).run();
  // What lost to the earlier best has not lost to this one, unless that is surely better.
  const bool overtaken = before != nullptr && before != trials.best();
  if (census.complete && overtaken && !trials.is_hopeless(before->sure)) return {false, before};
  return census;
}

}  // namespace relsim::sizing
