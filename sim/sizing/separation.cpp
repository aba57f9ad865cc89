#include "sim/sizing/separation.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/disjoint_sets.hpp"

namespace relsim::sizing {
namespace {

using Summand = Separation::Summand;
using Row = Separation::Row;

class Separator {
 public:
  explicit Separator(const Problem& problem)
      : problem_(&problem), axes_(problem.space.axes.size()) {}

  [[nodiscard]] AxisSet axes_of(const Formula& formula, std::size_t term) const {
    AxisSet axes;
    for (const std::size_t variable : formula.variables(term)) {
      if (variable < axes_) {
        axes.push_back(variable);
        continue;
      }
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        if (problem_->measures[variable - axes_].directions[axis] != Monotonicity::flat)
          axes.push_back(axis);
      }
    }
    return axes;
  }

  /// A row that is small where the sum is, and within its limit where the sum is at most 0.
  [[nodiscard]] Row row_of(const Formula& formula, const Formula::Sum& sum, bool is_limited) const {
    if (auto row = product_row(formula, sum); row && (!is_limited || std::isfinite(row->limit))) {
      return *row;
    }
    Row row{&formula, {}, -sum.constant.head};
    for (const auto& [coefficient, term] : sum.summands) {
      row.summands.push_back({Summand::Form::term, coefficient, term, 0, axes_of(formula, term)});
    }
    return row;
  }

 private:
  [[nodiscard]] const GoalMeasure* measure_at(const Formula& formula, std::size_t term) const {
    const Formula::Term& found = formula.terms()[term];
    const bool is_measure = found.operation == Operation::variable && found.variable >= axes_;
    return is_measure ? &problem_->measures[found.variable - axes_] : nullptr;
  }

  void add_factors(Row& row, const GoalMeasure& measure, double sign) const {
    const auto index = static_cast<std::size_t>(&measure - problem_->measures.data());
    for (std::size_t factor = 0; factor < measure.factors.size(); ++factor) {
      row.summands.push_back(
          {Summand::Form::log_of_factor, sign, index, factor, measure.factors[factor]});
    }
  }

  /// Adds the logarithm of a term; false unless it is a product of probabilities.
  bool add_logarithms(Row& row, std::size_t term, double sign) const {
    const Formula& formula = *row.formula;
    for (std::vector<std::size_t> open{term}; !open.empty();) {
      const std::size_t index = open.back();
      open.pop_back();
      const Formula::Term& each = formula.terms()[index];
      const GoalMeasure* measure = measure_at(formula, index);
      if (each.operation == Operation::multiply) {
        open.insert(open.end(), {each.left, each.right});
      } else if (measure == nullptr || measure->kind != MeasureKind::probability) {
        return false;
      } else if (!measure->factors.empty() && !measure->complement) {
        add_factors(row, *measure, sign);
      } else {
        row.summands.push_back(
            {Summand::Form::log_of_term, sign, index, 0, axes_of(formula, index)});
      }
    }
    return true;
  }

  /// For c P + k, where P is a product or 1 minus one.
  [[nodiscard]] std::optional<Row> product_row(const Formula& formula,
                                               const Formula::Sum& sum) const {
    if (sum.summands.size() != 1 || sum.summands[0].coefficient == 0) return std::nullopt;
    const auto [coefficient, term] = sum.summands[0];
    DoubleDouble threshold = -sum.constant / DoubleDouble{coefficient};
    double sign = coefficient > 0 ? 1 : -1;
    Row row{&formula};
    if (const GoalMeasure* measure = measure_at(formula, term);
        measure != nullptr && measure->complement) {
      sign = -sign;
      threshold = DoubleDouble{1} - threshold;
      add_factors(row, *measure, sign);
    } else if (!add_logarithms(row, term, sign)) {
      return std::nullopt;
    }
    row.limit = sign * logarithm(threshold);
    return row;
  }

  const Problem* problem_;
  std::size_t axes_;
};

/// Nothing for a requirement that cannot be taken apart.
std::optional<Row> requirement_row(const Separator& separator, const Formula& requirement) {
  const auto sides = Inequality::of(requirement);
  if (!sides) return std::nullopt;
  Formula::Sum sum;
  requirement.add_to(sum, 1, sides->small);
  requirement.add_to(sum, -1, sides->large);
  Row row = separator.row_of(requirement, sum, true);
  // Sums that tie with the limit must get the same verdict here as in the goal itself.
  const double slack = tie_share * (row.limit == 0 ? 1 : std::abs(row.limit));
  row.limit += sides->strict ? -slack : slack;
  return row;
}

}  // namespace

std::optional<Separation> Separation::of(const Problem& problem) {
  if (problem.space.has_real_axis() || problem.space.axes.size() < 2) return std::nullopt;
  const Separator separator(problem);
  const Goal& goal = problem.goal;
  Formula::Sum cost;
  goal.objective.add_to(cost, goal.maximizes ? -1 : 1, goal.objective.whole());
  Separation separation{.rows = {separator.row_of(goal.objective, cost, false)}};

  DisjointSets sets(problem.space.axes.size());
  const auto join_summands = [&](const Row& row) {
    for (const Summand& summand : row.summands) sets.join_all(summand.axes);
  };
  for (const AxisSet& axes : problem.coupled) sets.join_all(axes);
  join_summands(separation.rows[0]);
  std::vector<std::optional<Row>> rows;
  for (const Formula& requirement : goal.requirements) {
    if (const auto& row = rows.emplace_back(requirement_row(separator, requirement))) {
      join_summands(*row);
    } else {
      sets.join_all(separator.axes_of(requirement, requirement.whole()));
    }
  }

  const std::vector<std::size_t> labels = sets.labels();
  separation.groups.resize(*std::ranges::max_element(labels) + 1);
  if (separation.groups.size() < 2) return std::nullopt;
  for (std::size_t axis = 0; axis < labels.size(); ++axis) {
    separation.groups[labels[axis]].push_back(axis);
  }
  // What depends on no axis is counted with the first group.
  const auto group_of = [&](const AxisSet& axes) { return axes.empty() ? 0 : labels[axes[0]]; };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Formula& requirement = goal.requirements[i];
    const AxisSet axes = separator.axes_of(requirement, requirement.whole());
    const auto is_with_first = [&](std::size_t axis) { return labels[axis] == group_of(axes); };
    if (const auto& row = rows[i]; row && !std::ranges::all_of(axes, is_with_first)) {
      separation.rows.push_back(*row);
    } else {
      separation.filters.push_back({&requirement, group_of(axes)});
    }
  }
  for (Row& row : separation.rows) {
    for (Summand& summand : row.summands) summand.group = group_of(summand.axes);
  }
  return separation;
}

}  // namespace relsim::sizing
