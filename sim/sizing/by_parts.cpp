#include "sim/sizing/by_parts.hpp"

#include <algorithm>
#include <cmath>

#include "sim/sizing/option_table.hpp"

namespace relsim::sizing {
namespace {

/// The curve runs over this many doublings of the load's price, to either side.
constexpr int curve_doublings = 6;

/// With one limit that cannot be kept: the choice that comes nearest.
Knapsack::Choice lightest(const Knapsack& knapsack) {
  Knapsack::Choice choice;
  for (const std::vector<Knapsack::Option>& options : knapsack.groups) {
    const auto best = std::ranges::min_element(options, {}, [](const Knapsack::Option& option) {
      return std::pair(option.loads[0], option.cost);
    });
    choice.push_back(static_cast<std::size_t>(best - options.begin()));
  }
  return choice;
}

/// The change in one group that saves something and adds the least load.
std::optional<Position> runner_up(const OptionTable& table, const Knapsack& knapsack,
                                  const Knapsack::Choice& best) {
  const Knapsack::Loads prices = knapsack.fair_prices();
  std::optional<Position> found;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t g = 0; g < best.size(); ++g) {
    const Knapsack::Option& taken = knapsack.groups[g][best[g]];
    Knapsack::Choice choice = best;
    for (choice[g] = 0; choice[g] < knapsack.groups[g].size(); ++choice[g]) {
      const Knapsack::Option& other = knapsack.groups[g][choice[g]];
      double added = 0;
      for (std::size_t k = 0; k < prices.size(); ++k) {
        added += prices[k] * (other.loads[k] - taken.loads[k]);
      }
      if (other.cost >= taken.cost || added >= least) continue;
      if (auto position = table.position_of(choice)) {
        found = std::move(position);
        least = added;
      }
    }
  }
  return found;
}

std::vector<const Trial*> curve_of(Trials& trials, OptionTable& table, double price) {
  std::vector<const Trial*> curve{trials.best()};
  try {
    // The costly end of the curve may lie beyond what the optimum needed.
    table.deepen(trials.deadline());
    const std::optional<Knapsack> knapsack = table.knapsack();
    for (int doublings = -curve_doublings; knapsack && doublings <= curve_doublings; ++doublings) {
      const auto position = table.position_of(knapsack->at_prices({std::ldexp(price, doublings)}));
      if (!position) continue;
      const Trial* trial = &trials.test(*position);
      if (std::ranges::count(curve, trial) == 0) curve.push_back(trial);
    }
  } catch (const NoExact&) {
    // The optimum stands without its curve.
  } catch (const OutOfTime&) {
    // Likewise.
  }
  return curve;
}

/// Nothing if the table must be deepened first.
std::optional<ByParts> try_table(Trials& trials, OptionTable& table, bool has_one_limit) {
  const std::optional<Knapsack> knapsack = table.knapsack();
  if (!knapsack) return std::nullopt;
  if (std::ranges::any_of(knapsack->groups, [](const auto& options) { return options.empty(); })) {
    return ByParts{.proven = true};
  }
  const Knapsack::Answer answer = knapsack->solve(trials.deadline());
  if (!answer.choice && (!has_one_limit || !answer.proven)) return ByParts{.proven = answer.proven};
  const auto position = table.position_of(answer.choice ? *answer.choice : lightest(*knapsack));
  if (!position) return std::nullopt;

  // The whole model has the last word: if it disagrees with the sum of its parts, nothing is
  // proven.
  const Trial& found = trials.test(*position);
  ByParts result{&found, answer.proven && found.sure.feasible == answer.choice.has_value()};
  if (!answer.choice || !result.proven || trials.best() != &found) return result;
  if (const auto next = runner_up(table, *knapsack, *answer.choice)) trials.test(*next);
  if (has_one_limit) result.curve = curve_of(trials, table, knapsack->fair_prices()[0]);
  return result;
}

}  // namespace

ByParts optimize_by_parts(Trials& trials) {
  const std::optional<Separation> separation = Separation::of(trials.problem());
  if (!separation) return {};
  OptionTable table(trials.problem(), *separation);
  try {
    while (table.is_small()) {
      table.deepen(trials.deadline());
      if (auto result = try_table(trials, table, separation->rows.size() == 2)) return *result;
    }
  } catch (const NoExact&) {
    // The general search can go round designs that have no exact value.
  }
  return {};
}

}  // namespace relsim::sizing
