#include "models/system/explain/set_families.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/exact/diagram_routes.hpp"

namespace relsim::system {
namespace {

/// Folds the diagram from its constants up. `join` gets the values without and with a variable.
template <class Value, class Join>
std::vector<Value> fold_family(const MinimalSets& sets, const Value& of_none, const Value& of_empty,
                               const Deadline& deadline, const Join& join) {
  const std::vector<bool> needed = nodes_under(sets.nodes, sets.root);
  std::vector<Value> values(needed.size(), of_none);
  values[DecisionDiagram::always] = of_empty;
  for (DecisionDiagram::Ref ref = 2; ref <= sets.root; ++ref) {
    if (ref % 4096 == 0) deadline.check();
    const DecisionDiagram::Node& node = sets.nodes[ref];
    if (needed[ref]) values[ref] = join(values[node.low], values[node.high], node.variable);
  }
  return values;
}

}  // namespace

void count_by_size(const MinimalSets& cuts, Structure& structure, const Deadline& deadline) {
  constexpr std::size_t sizes = 10, no_size = SIZE_MAX / 2;
  struct Counts {
    std::size_t least = no_size, greatest = 0;
    std::array<double, sizes> from_least{};
  };
  const auto join = [](const Counts& without, const Counts& with, std::size_t /*variable*/) {
    Counts sum{std::min(without.least, with.least + 1),
               std::max(without.greatest, with.greatest + 1)};
    for (std::size_t i = 0; i < sizes; ++i) {
      const std::size_t size = sum.least + i;
      if (size >= without.least)
        sum.from_least.at(i) += without.from_least.at(size - without.least);
      if (size > with.least) sum.from_least.at(i) += with.from_least.at(size - with.least - 1);
    }
    return sum;
  };
  const Counts all = fold_family(cuts, Counts{}, Counts{0, 0, {1}}, deadline, join)[cuts.root];
  for (std::size_t i = 0; i < sizes; ++i) {
    if (all.from_least.at(i) > 0)
      structure.cuts_by_size.push_back({all.least + i, all.from_least.at(i)});
  }
  structure.has_larger_cuts = all.greatest >= all.least + sizes;
}

// The logarithm of the product of 1 - x is -(S1 + S2/2 + ...), where Sj sums the jth powers of the
// sets' chances x. That serves for the unlikely sets. The likely ones are taken one by one, and
// cannot be many before the product is 0.
Probability chance_of_no_set(const MinimalSets& sets, std::span<const Probability> events,
                             const Deadline& deadline) {
  constexpr std::size_t terms = 8;
  constexpr double unlikely = 0.01, log_of_least_double = -746;
  struct Sums {
    double greatest = 0;
    std::array<double, terms> of_powers{};
  };
  const auto join = [&](Sums sum, const Sums& with, std::size_t variable) {
    const double chance = events[variable].yes;
    sum.greatest = std::max(sum.greatest, chance * with.greatest);
    double power = 1;
    for (std::size_t j = 0; j < terms; ++j)
      sum.of_powers.at(j) += (power *= chance) * with.of_powers.at(j);
    return sum;
  };
  Sums of_empty{1};
  of_empty.of_powers.fill(1);
  const std::vector<Sums> sums = fold_family(sets, Sums{}, of_empty, deadline, join);

  double log_product = 0;
  std::vector<std::pair<DecisionDiagram::Ref, double>> open{{sets.root, 0}};
  for (std::size_t step = 1; !open.empty() && log_product > log_of_least_double; ++step) {
    if (step % 4096 == 0) deadline.check();
    const auto [ref, log_chance] = open.back();
    open.pop_back();
    const double chance = std::exp(log_chance);
    if (chance * sums[ref].greatest <= unlikely) {
      double power = 1;
      for (std::size_t j = 0; j < terms && (power *= chance) > 0; ++j)
        log_product -= power * sums[ref].of_powers.at(j) / static_cast<double>(j + 1);
    } else if (ref == DecisionDiagram::always) {
      log_product += std::log(-std::expm1(log_chance));
    } else {
      const DecisionDiagram::Node& node = sets.nodes[ref];
      const auto [yes, no] = events[node.variable];
      open.emplace_back(node.low, log_chance);
      open.emplace_back(node.high, log_chance + (no < yes ? std::log1p(-no) : std::log(yes)));
    }
  }
  return {std::exp(log_product), 0 - std::expm1(log_product)};
}

}  // namespace relsim::system
