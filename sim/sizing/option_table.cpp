#include "sim/sizing/option_table.hpp"

#include <algorithm>
#include <cmath>

#include "sim/study/evaluate.hpp"

namespace relsim::sizing {
namespace {

using Form = Separation::Summand::Form;

constexpr std::int64_t first_depth = 8;
/// This limits the combinations in a group of several axes, which is always worked out whole.
constexpr double max_settings = 20'000;
/// Stands for the logarithm of 0, and is far below that of any other double.
constexpr double least_logarithm = -1e4;

Range logarithms(const Range& probability) {
  return {{std::max(logarithm(probability.low), least_logarithm)},
          {std::max(logarithm(probability.high), least_logarithm)}};
}

bool is_finite(const Knapsack::Option& option) {
  return std::isfinite(option.cost) &&
         std::ranges::all_of(option.loads, [](double load) { return std::isfinite(load); });
}

}  // namespace

OptionTable::OptionTable(const Problem& problem, const Separation& separation)
    : problem_(&problem), separation_(&separation), factored_(problem.measures.size()) {
  for (const AxisSet& axes : separation.groups) {
    Group& group = groups_.emplace_back();
    for (const std::size_t axis : axes) {
      group.settings *= static_cast<double>(problem.space.axes[axis].last + 1);
    }
  }
  for (const Separation::Row& row : separation.rows) {
    for (const Separation::Summand& summand : row.summands) {
      if (summand.form == Form::log_of_factor) factored_[summand.index] = true;
      needs_measures_ |= summand.form != Form::log_of_factor && row.formula->reads_measures();
    }
  }
  for (const Separation::Filter& filter : separation.filters) {
    needs_measures_ |= filter.formula->reads_measures();
  }
}

bool OptionTable::is_small() const {
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    if (separation_->groups[g].size() > 1 && groups_[g].settings > max_settings) return false;
  }
  return static_cast<double>(depth_) <= max_settings &&
         separation_->rows.size() <= 1 + Knapsack::max_limits;
}

void OptionTable::deepen(const Deadline& deadline) {
  const std::int64_t depth = std::max(first_depth, 2 * depth_);
  for (std::int64_t setting = depth_;; ++setting) {
    std::vector<std::size_t> open;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const bool is_due = separation_->groups[g].size() > 1 ? depth_ == 0 : setting < depth;
      if (is_due && static_cast<double>(setting) < groups_[g].settings) open.push_back(g);
    }
    if (open.empty()) break;
    work_out(open, setting, deadline);
  }
  depth_ = depth;
}

void OptionTable::place(std::size_t group, std::int64_t setting, Position& position) const {
  for (const std::size_t axis : separation_->groups[group]) {
    const std::int64_t count = problem_->space.axes[axis].last + 1;
    position[axis] = setting % count;
    setting /= count;
  }
}

OptionTable::Values OptionTable::solve(const Position& position, const Deadline& deadline) const {
  const Design design = problem_->space.design(position, problem_->measures);
  std::vector<Range> measures = problem_->natural_ranges();
  if (needs_measures_) {
    const std::vector<Solution> solutions = solutions_of(design, deadline);
    deadline.check();
    for (std::size_t i = 0; i < measures.size(); ++i) {
      const auto& exact = solutions[i].exact;
      if (!exact) throw NoExact(solutions[i].no_exact);
      measures[i] = Range::at(DoubleDouble::of(exact->value, exact->complement));
    }
  }
  Values values{problem_->variables(position, position, measures)};
  for (std::size_t i = 0; i < measures.size(); ++i) {
    values.factors.push_back(factored_[i] ? factors_of(design, i, deadline)
                                          : std::vector<Probability>());
  }
  return values;
}

void OptionTable::work_out(std::span<const std::size_t> groups, std::int64_t setting,
                           const Deadline& deadline) {
  deadline.check();
  Position position = problem_->valid;
  for (const std::size_t g : groups) place(g, setting, position);
  std::vector<std::optional<Knapsack::Option>> options;
  try {
    options = least(solve(position, deadline));
  } catch (const InputError&) {
    // Halving finds the groups for which this setting is invalid.
    if (groups.size() == 1) return;
    work_out(groups.first(groups.size() / 2), setting, deadline);
    work_out(groups.subspan(groups.size() / 2), setting, deadline);
    return;
  }
  for (const std::size_t g : groups) {
    const auto& option = options[g];
    if (!option) continue;
    if (!is_finite(*option)) throw NoExact("a summand is not finite");
    groups_[g].known.push_back(setting);
    groups_[g].options.push_back(*option);
  }
}

std::vector<std::optional<Knapsack::Option>> OptionTable::least(const Values& values) const {
  std::vector<Knapsack::Option> sums(groups_.size());
  for (std::size_t r = 0; r < separation_->rows.size(); ++r) {
    const Separation::Row& row = separation_->rows[r];
    const std::vector<Range> terms = row.formula->evaluate(values.variables);
    for (const Separation::Summand& summand : row.summands) {
      Range range{{0}, {1}};
      if (summand.form != Form::log_of_factor) {
        range = terms[summand.index];
      } else if (!values.factors.empty()) {
        const Probability& factor = values.factors[summand.index].at(summand.factor);
        range = Range::at(DoubleDouble::of(factor.yes, factor.no));
      }
      if (summand.form != Form::term) range = logarithms(range);
      Knapsack::Option& sum = sums[summand.group];
      (r == 0 ? sum.cost : sum.loads.at(r - 1)) +=
          summand.coefficient * (summand.coefficient > 0 ? range.low : range.high).head;
    }
  }
  std::vector<std::optional<Knapsack::Option>> options(sums.begin(), sums.end());
  for (const Separation::Filter& filter : separation_->filters) {
    if (filter.formula->evaluate(values.variables).back().high.head != 1) {
      options[filter.group].reset();
    }
  }
  return options;
}

std::optional<Knapsack> OptionTable::knapsack() const {
  const Position highest = problem_->space.highest();
  Position beyond = highest;
  for (std::int64_t& index : beyond) index = std::min(index, depth_);
  const auto rest = least({problem_->variables(beyond, highest, problem_->natural_ranges())});
  Knapsack knapsack;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    std::vector<Knapsack::Option>& options = knapsack.groups.emplace_back(groups_[g].options);
    const bool has_rest =
        separation_->groups[g].size() == 1 && static_cast<double>(depth_) < groups_[g].settings;
    if (const auto& option = rest[g]; option && has_rest) {
      if (!is_finite(*option)) return std::nullopt;
      options.push_back(*option);
    }
  }
  for (std::size_t r = 1; r < separation_->rows.size(); ++r) {
    knapsack.limits.at(r - 1) = separation_->rows[r].limit;
  }
  return knapsack;
}

std::optional<Position> OptionTable::position_of(const Knapsack::Choice& choice) const {
  Position position = problem_->valid;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    if (choice[g] >= groups_[g].known.size()) return std::nullopt;
    place(g, groups_[g].known[choice[g]], position);
  }
  return position;
}

}  // namespace relsim::sizing
