#include "sim/sizing/local_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace relsim::sizing {
namespace {

/// In designs times axes, since a design with more axes takes longer to read and solve.
constexpr std::size_t max_solved = 200'000;
constexpr std::size_t max_simulated = 10'000;
constexpr int first_real_step = 5;  // Each is a power of two of the whole range.
constexpr int finest_simulated_step = 14;
constexpr int finest_trade = 20;
/// Trades between axes start this many halvings below the coarsest step.
constexpr int trade_level = 3;

struct Score {
  enum class Rank { feasible, infeasible, unknown, invalid };

  Rank rank;
  DoubleDouble cost;
  /// Rounded, so that where it has stopped falling the cheapest design is best.
  double shortfall;
};

double rounded(double value) {
  constexpr int bits = 36;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(mantissa, bits)), exponent - bits);
}

Score score_of(const Trial& trial, Criterion criterion) {
  using enum Score::Rank;
  const Assessment& assessment = criterion == Criterion::by_bounds ? trial.sure : trial.estimated;
  const bool has_values = trial.estimated.feasible.has_value() && trial.estimated.cost.is_point();
  const Score::Rank rank = !trial.invalid.empty()        ? invalid
                           : !has_values                 ? unknown
                           : assessment.feasible == true ? feasible
                                                         : infeasible;
  return {rank, trial.estimated.cost.low, rounded(assessment.shortfall)};
}

class Search {
 public:
  Search(Trials& trials, Criterion criterion)
      : trials_(&trials), axes_(&trials.problem().space.axes), criterion_(criterion) {
    visits_left_ = (trials.simulates() ? max_simulated : max_solved) / (axes_->size() + 1);
  }

  const Trial* run(const Trial* best) {
    best = escape_noise(polish(best, std::nullopt, 0));
    if (axes_->size() < 2) return best;
    const Position origin = best->position;
    for (int level = trade_level; level <= finest_trade; ++level) {
      for (const Trial* before = nullptr; before != best;) {
        before = best;
        for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
          const std::int64_t stride = step(axis, origin, level);
          if (level > trade_level && stride == step(axis, origin, level - 1)) continue;
          best = trade(trade(best, axis, -stride), axis, stride);
        }
      }
    }
    return best;
  }

  /// Tries ever longer steps along each axis, and returns the first feasible design or else null.
  const Trial* nearest_feasible(const Trial* from) {
    for (int level = finest_trade; level >= 0; --level) {
      for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
        const std::int64_t stride = step(axis, from->position, level);
        if (level < finest_trade && stride == step(axis, from->position, level + 1)) continue;
        for (const std::int64_t by : {-stride, stride}) {
          const Trial* found = neighbour(from, axis, by);
          if (found != nullptr && score_of(*found, criterion_).rank == Score::Rank::feasible)
            return found;
        }
      }
    }
    return nullptr;
  }

 private:
  [[nodiscard]] std::int64_t step(std::size_t axis, const Position& origin, int level) const {
    const Axis& along = (*axes_)[axis];
    if (along.real) {
      const int halvings = first_real_step + level;
      return std::max<std::int64_t>(
          1, along.last >> std::min(halvings, trials_->simulates() ? finest_simulated_step : 62));
    }
    const auto first =
        static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(origin[axis])));
    return std::max<std::int64_t>(1, first / 2 >> level);
  }

  [[nodiscard]] bool better(const Trial* a, const Trial* b) const {
    return a != nullptr && is_better(*a, *b, trials_->problem().goal, criterion_);
  }

  [[nodiscard]] std::optional<Position> shifted(const Trial* from, std::size_t axis,
                                                std::int64_t by) const {
    Position position = from->position;
    position[axis] = std::clamp<std::int64_t>(position[axis] + by, 0, (*axes_)[axis].last);
    if (position[axis] == from->position[axis] || visits_left_ == 0) return std::nullopt;
    return position;
  }

  const Trial* visit(const Position& position) {
    --visits_left_;
    return &trials_->test(position);
  }

  /// A neighbour, unless its parameters alone show that it is no better.
  const Trial* neighbour(const Trial* from, std::size_t axis, std::int64_t by) {
    const std::optional<Position> position = shifted(from, axis, by);
    if (!position) return nullptr;
    if (const Score score = score_of(*from, criterion_); score.rank == Score::Rank::feasible) {
      const Assessment assessment = trials_->assess(*position);
      if (assessment.feasible == false || assessment.cost.low > score.cost) return nullptr;
    }
    return visit(*position);
  }

  /// What a step gains for what it spends: marginal analysis.
  [[nodiscard]] double yield(const Trial* from, const Trial* to) const {
    const Score before = score_of(*from, criterion_);
    const Score after = score_of(*to, criterion_);
    const double saved = (before.cost - after.cost).head;
    constexpr double free = 1e-200;
    if (before.rank == Score::Rank::feasible) {
      return saved / std::max(after.shortfall - before.shortfall, free);
    }
    return (before.shortfall - std::max(after.shortfall, 0.0)) / std::max(-saved, free);
  }

  const Trial* climb(const Trial* here, const std::vector<std::int64_t>& steps) {
    while (true) {
      const Trial* next = nullptr;
      for (std::size_t axis = 0; axis < steps.size(); ++axis) {
        for (const std::int64_t by : {-steps[axis], steps[axis]}) {
          const Trial* candidate = neighbour(here, axis, by);
          if (!better(candidate, here)) continue;
          if (next == nullptr || yield(here, candidate) > yield(here, next)) next = candidate;
        }
      }
      if (next == nullptr) return here;
      here = next;
    }
  }

  const Trial* polish(const Trial* here, std::optional<std::size_t> frozen, int level) {
    const Position origin = here->position;
    for (std::vector<std::int64_t> before;; ++level) {
      std::vector<std::int64_t> steps;
      for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
        steps.push_back(axis == frozen ? 0 : step(axis, origin, level));
      }
      if (steps == before) return here;
      here = climb(here, steps);
      before = std::move(steps);
    }
  }

  /// Noisy estimates can stall a climb among infeasible designs, where doubling an axis still
  /// gains.
  const Trial* escape_noise(const Trial* here) {
    if (!trials_->simulates() || criterion_ != Criterion::by_estimates) return here;
    for (std::size_t axis = 0; axis < axes_->size(); ++axis) {
      while (!(*axes_)[axis].real && score_of(*here, criterion_).rank == Score::Rank::infeasible) {
        const Trial* far = neighbour(here, axis, here->position[axis]);
        if (!better(far, here)) break;
        here = polish(far, std::nullopt, 0);
      }
    }
    return here;
  }

  /// Forces one axis to move, and lets the others make up for it.
  const Trial* trade(const Trial* best, std::size_t axis, std::int64_t by) {
    const std::optional<Position> position = shifted(best, axis, by);
    if (!position) return best;
    const Trial* found = polish(visit(*position), axis, trade_level);
    return better(found, best) ? polish(found, std::nullopt, trade_level) : best;
  }

  Trials* trials_;
  const std::vector<Axis>* axes_;
  Criterion criterion_;
  std::size_t visits_left_;
};

}  // namespace

bool is_better(const Trial& a, const Trial& b, const Goal& goal, Criterion criterion) {
  const Score x = score_of(a, criterion);
  const Score y = score_of(b, criterion);
  if (x.rank != y.rank || x.rank > Score::Rank::infeasible) return x.rank < y.rank;
  const int by_cost = goal.compare_costs(x.cost, y.cost);
  const bool cost_decides =
      x.rank == Score::Rank::feasible ? by_cost != 0 : x.shortfall == y.shortfall;
  return cost_decides ? by_cost < 0 : x.shortfall < y.shortfall;
}

const Trial& best_on_diagonal(Trials& trials) {
  constexpr int patience = 2;
  const Problem& problem = trials.problem();
  const Trial* best = nullptr;
  int in_vain = 0;
  int postponed_in_a_row = 0;
  for (const Position& sample : diagonal_designs(problem.space.axes)) {
    if (best != nullptr && best->estimated.feasible == true) {
      // Large designs are costly to solve, and seldom good when two smaller ones were not.
      if (in_vain++ >= patience && !problem.space.has_real_axis()) break;
      const Assessment assessment = trials.assess(sample);
      if (assessment.feasible == false || assessment.cost.low > best->estimated.cost.high) continue;
    }
    const Trial& trial = trials.test(sample);
    // One slow design may lie on the edge of overload. After two, the larger ones are no quicker.
    postponed_in_a_row = trial.postponed_at ? postponed_in_a_row + 1 : 0;
    if (postponed_in_a_row == patience && trial.estimated.feasible != true) break;
    if (best != nullptr && !is_better(trial, *best, problem.goal, Criterion::by_estimates))
      continue;
    best = &trial;
    in_vain = 0;
  }
  if (best->estimated.feasible == true) return *best;
  const Trial& valid = trials.test(problem.valid);
  return is_better(valid, *best, problem.goal, Criterion::by_estimates) ? valid : *best;
}

const Trial& improve(Trials& trials, const Trial& start, Criterion criterion) {
  return *Search(trials, criterion).run(&trials.test(start.position));
}

void find_safe_design(Trials& trials, const Trial& marginal) {
  // A long first step could land where the event is so rare that no run can bound it in time.
  const Trial* safe = Search(trials, Criterion::by_bounds).nearest_feasible(&marginal);
  improve(trials, safe != nullptr ? *safe : marginal, Criterion::by_bounds);
}

}  // namespace relsim::sizing
