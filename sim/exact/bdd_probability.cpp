#include "sim/exact/bdd_probability.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/core.h>

namespace relsim {
namespace {

using Ref = DecisionDiagram::Ref;

constexpr Ref never = DecisionDiagram::never;
constexpr Ref always = DecisionDiagram::always;
constexpr std::size_t max_branches = 40'000'000;
constexpr std::size_t max_open_falls = 2'000'000;
/// A difference may be this much smaller than its terms, and still has eleven digits.
constexpr double bearable_cancellation = 1e-4;

/// Where a path from `ref` leaves the group whose variables begin at `first`.
Ref follow(const DecisionDiagram& diagram, Ref ref, std::size_t first, const Outcome& outcome) {
  while (diagram[ref].variable < first + outcome.size()) {
    ref = outcome[diagram[ref].variable - first] ? diagram[ref].high : diagram[ref].low;
  }
  return ref;
}

}  // namespace

bool covers(const Outcome& upper, const Outcome& lower) {
  return std::equal(upper.begin(), upper.end(), lower.begin(), std::greater_equal());
}

BddProbability::BddProbability(const DecisionDiagram& diagram, const std::vector<Ref>& roots,
                               std::vector<const std::vector<Outcome>*> groups,
                               const Deadline& deadline)
    : groups_(std::move(groups)), deadline_(deadline) {
  std::vector<Index> group_of;
  std::vector<std::size_t> first_variable;
  for (Index group = 0; group < groups_.size(); ++group) {
    first_variable.push_back(group_of.size());
    group_of.insert(group_of.end(), groups_[group]->front().size(), group);
  }

  std::vector<Index> index_of(diagram.size(), 0);  // At first, 1 marks the needed nodes.
  for (const Ref root : roots) index_of[root] = 1;
  for (auto ref = static_cast<Ref>(diagram.size() - 1); ref > always; --ref) {
    if (index_of[ref] == 0) continue;
    const Index group = group_of[diagram[ref].variable];
    nodes_.push_back({group, static_cast<Index>(children_.size())});
    for (const Outcome& outcome : *groups_[group]) {
      children_.push_back(follow(diagram, ref, first_variable[group], outcome));
      index_of[children_.back()] = 1;
    }
    if (children_.size() > max_branches) {
      throw NoExact(fmt::format("the decision diagram has more than {} branches", max_branches));
    }
  }
  nodes_.insert(nodes_.end(), 2, {static_cast<Index>(groups_.size()), 0});
  std::reverse(nodes_.begin(), nodes_.end());

  Index next = 0;
  for (Ref ref = 0; ref < diagram.size(); ++ref) {
    if (ref <= always || index_of[ref] != 0) index_of[ref] = next++;
  }
  for (Index& entry : children_) entry = index_of[entry];
  for (const Ref root : roots) roots_.push_back(index_of[root]);
  values_.resize(nodes_.size());
  values_[always] = {1, 0};
}

void BddProbability::evaluate(const std::vector<GroupDistribution>& odds) {
  odds_ = &odds;
  for (Index node = always + 1; node < nodes_.size(); ++node) {
    const std::vector<double>& probabilities = odds[nodes_[node].group].probabilities;
    Probability sum{0, 0};
    for (std::size_t outcome = 0; outcome < probabilities.size(); ++outcome) {
      const Probability value = values_[child(node, outcome)];
      sum.yes += probabilities[outcome] * value.yes;
      sum.no += probabilities[outcome] * value.no;
    }
    // Rounding in the larger one would pile up over thousands of groups.
    values_[node] =
        sum.yes < sum.no ? Probability{sum.yes, 1 - sum.yes} : Probability{1 - sum.no, sum.no};
  }
}

/// Each flow at each node, weighted by its rate and the probability of coming to that node.
std::vector<std::pair<BddProbability::Fall, double>> BddProbability::falls_of(Index root) const {
  std::vector<std::pair<Fall, double>> falls;
  std::vector<double> reach(nodes_.size(), 0);
  reach[root] = 1;
  for (Index node = root; node > always; --node) {
    if (reach[node] == 0) continue;
    const GroupDistribution& odds = (*odds_)[nodes_[node].group];
    const std::vector<Outcome>& outcomes = *groups_[nodes_[node].group];
    for (std::size_t outcome = 0; outcome < outcomes.size(); ++outcome) {
      reach[child(node, outcome)] += reach[node] * odds.probabilities[outcome];
    }
    for (const auto& [from, to, rate] : odds.flows) {
      const Fall fall{child(node, from), child(node, to), covers(outcomes[from], outcomes[to])};
      if (rate != 0 && fall.before != fall.after) falls.emplace_back(fall, reach[node] * rate);
    }
  }
  return falls;
}

/// The probability of the fall, unless that takes a difference that cancels between terms above
/// `harmless_size`.
std::optional<double> BddProbability::by_difference(Fall fall, double harmless_size) const {
  const Probability before = values_[fall.before];
  const Probability after = values_[fall.after];
  if (fall.before == fall.after || before.yes == 0 || after.no == 0) return 0;
  if (fall.before == always) return after.no;
  if (fall.after == never) return before.yes;
  if (!fall.nested) return std::nullopt;

  const double size = std::min(before.yes, after.no);
  const double difference = size - (before.yes < after.no ? after.yes : before.no);
  if (difference < bearable_cancellation * size && size > harmless_size) return std::nullopt;
  return std::max(difference, 0.0);
}

double BddProbability::rate_of_falling(std::size_t root) const {
  double total = 0;
  std::map<std::tuple<Index, Index, Index, bool>, double> open;  // The next group comes first.
  const auto add = [&](Fall fall, double weight) {
    if (const auto probability = by_difference(fall, total / weight)) {
      total += weight * *probability;
    } else {
      const Index group = std::min(nodes_[fall.before].group, nodes_[fall.after].group);
      open[{group, fall.before, fall.after, fall.nested}] += weight;
    }
  };
  for (const auto& [fall, weight] : falls_of(roots_[root])) add(fall, weight);

  // What a difference cannot give is followed down both diagrams at once.
  while (!open.empty()) {
    deadline_.check();
    if (open.size() > max_open_falls) throw NoExact("the decision diagram is too large");
    const auto entry = open.extract(open.begin());
    const auto [group, before, after, nested] = entry.key();
    const std::vector<double>& probabilities = (*odds_)[group].probabilities;
    for (std::size_t outcome = 0; outcome < probabilities.size(); ++outcome) {
      if (probabilities[outcome] == 0) continue;
      add({nodes_[before].group == group ? child(before, outcome) : before,
           nodes_[after].group == group ? child(after, outcome) : after, nested},
          entry.mapped() * probabilities[outcome]);
    }
  }
  return total;
}

}  // namespace relsim
