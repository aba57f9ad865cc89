#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/exact/decision_diagram.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {

/// Values that a group of consecutive variables can take together.
using Outcome = std::vector<bool>;

/// Whether every variable that is true in `lower` is true in `upper`.
bool covers(const Outcome& upper, const Outcome& lower);

/// The law of one group of variables at some moment.
struct GroupDistribution {
  /// How often, per unit of time, the group passes from one outcome to another.
  struct Flow {
    std::size_t from, to;
    double rate;
  };

  std::vector<double> probabilities;  ///< Each outcome has an entry.
  std::vector<Flow> flows;
};

/// The probabilities of some functions of a diagram whose variables fall into independent groups.
/// Each and its complement are sums of products, and so keep their relative accuracy.
class BddProbability {
 public:
  /// The groups share out the variables in order. They must outlive this; the diagram need not.
  BddProbability(const DecisionDiagram& diagram, const std::vector<DecisionDiagram::Ref>& roots,
                 std::vector<const std::vector<Outcome>*> groups, const Deadline& deadline);

  /// Takes the law of each group, which must stay as it is while results are read.
  void evaluate(const std::vector<GroupDistribution>& odds);

  /// `root` is an index into `roots`.
  [[nodiscard]] Probability probability(std::size_t root) const { return values_[roots_[root]]; }
  /// How often the function turns false. No variable may make it false by turning true.
  [[nodiscard]] double rate_of_falling(std::size_t root) const;

 private:
  using Index = std::uint32_t;

  /// Decides a whole group at once, with a child for each outcome.
  struct Node {
    Index group;
    Index first_child;
  };
  /// Stands for the event that `before` is true and `after` is false.
  struct Fall {
    Index before, after;
    bool nested;  ///< Whether `after` implies `before`.
  };

  [[nodiscard]] Index child(Index node, std::size_t outcome) const {
    return children_[nodes_[node].first_child + outcome];
  }
  [[nodiscard]] std::vector<std::pair<Fall, double>> falls_of(Index root) const;
  [[nodiscard]] std::optional<double> by_difference(Fall fall, double harmless_size) const;

  std::vector<const std::vector<Outcome>*> groups_;
  std::vector<Node> nodes_;  ///< The two constants, then each node after its children.
  std::vector<Index> children_;
  std::vector<Index> roots_;
  std::vector<Probability> values_;
  const std::vector<GroupDistribution>* odds_ = nullptr;
  Deadline deadline_;
};

}  // namespace relsim
