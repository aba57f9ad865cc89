#include "sim/exact/minimal_sets.hpp"

#include <array>
#include <optional>
#include <unordered_map>

#include <boost/container_hash/hash.hpp>
#include <fmt/core.h>

#include "sim/exact/diagram_routes.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

using Node = DecisionDiagram::Node;
using Ref = DecisionDiagram::Ref;

/// Families of sets as zero-suppressed diagrams (Minato). A node stands for the sets of `low`, and
/// those of `high` with its variable added.
class Families {
 public:
  static constexpr Ref no_set = DecisionDiagram::never;
  static constexpr Ref empty_set = DecisionDiagram::always;

  explicit Families(const Deadline& deadline)
      : nodes_(2, Node{DecisionDiagram::no_variable, no_set, no_set}), deadline_(deadline) {}

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

  Ref node(Node wanted) {
    if (wanted.high == no_set) return wanted.low;
    const auto [entry, is_new] =
        refs_.try_emplace({wanted.variable, wanted.low, wanted.high}, nodes_.size());
    if (is_new) nodes_.push_back(wanted);
    if (nodes_.size() > DecisionDiagram::max_nodes) {
      throw NoExact(
          fmt::format("their diagram has more than {} nodes", DecisionDiagram::max_nodes));
    }
    return entry->second;
  }

  /// The sets of `a` that are not in `b`. It keeps its own stack, as diagrams can be very deep.
  Ref difference(Ref a, Ref b) {
    if (differences_.size() > DecisionDiagram::max_nodes) differences_.clear();
    for (std::vector<Pair> open{{a, b}}; !open.empty();) {
      if (++steps_ % 4096 == 0) check_effort();
      const Pair pair = open.back();
      const auto variable = std::min(nodes_[pair[0]].variable, nodes_[pair[1]].variable);
      const Node left = split(pair[0], variable);
      const Node right = split(pair[1], variable);
      if (known(pair)) {
        open.pop_back();
      } else if (const auto low = known({left.low, right.low}); !low) {
        open.push_back({left.low, right.low});
      } else if (const auto high = known({left.high, right.high}); !high) {
        open.push_back({left.high, right.high});
      } else {
        differences_[pair] = node({variable, *low, *high});
      }
    }
    return *known({a, b});
  }

 private:
  using Pair = std::array<Ref, 2>;
  template <class Key>
  using Table = std::unordered_map<Key, Ref, boost::hash<Key>>;

  [[nodiscard]] Node split(Ref ref, DecisionDiagram::Variable variable) const {
    return nodes_[ref].variable == variable ? nodes_[ref] : Node{variable, ref, no_set};
  }

  [[nodiscard]] std::optional<Ref> known(Pair pair) const {
    if (pair[0] == no_set || pair[0] == pair[1]) return no_set;
    if (pair[1] == no_set) return pair[0];
    const auto entry = differences_.find(pair);
    return entry == differences_.end() ? std::nullopt : std::optional(entry->second);
  }

  void check_effort() const {
    deadline_.check();
    if (differences_.size() > 3 * DecisionDiagram::max_nodes) {
      throw NoExact("finding them takes more than 500 MiB");
    }
  }

  std::vector<Node> nodes_;
  Table<std::array<Ref, 3>> refs_;
  Table<Pair> differences_;
  Deadline deadline_;
  std::size_t steps_ = 0;
};

}  // namespace

// A minimal set either does without the first variable, or is one that suffices with it and does
// not without it (Rauzy).
MinimalSets minimal_sets(const DecisionDiagram& diagram, Ref function, bool value,
                         std::size_t max_listed, const Deadline& deadline) {
  const std::vector<bool> needed = nodes_under(nodes_of(diagram, function), function);
  Families families(deadline);
  std::vector<Ref> minimal(needed.size(), Families::no_set);
  minimal[value ? DecisionDiagram::always : DecisionDiagram::never] = Families::empty_set;
  for (Ref ref = 2; ref <= function; ++ref) {
    if (!needed[ref]) continue;
    const Node& node = diagram[ref];
    const Ref with = minimal[value ? node.high : node.low];
    const Ref without = minimal[value ? node.low : node.high];
    minimal[ref] = families.node({node.variable, without, families.difference(with, without)});
  }
  const Ref root = minimal[function];
  MinimalSets sets{count_routes(families.nodes(), root, deadline)};
  for (const Route& route : cheapest_routes(families.nodes(), root, true, max_listed, deadline)) {
    VariableSet& set = sets.smallest.emplace_back();
    for (const Decision& decision : route) {
      if (decision.value) set.push_back(decision.variable);
    }
  }
  sets.nodes = families.nodes();
  sets.root = root;
  return sets;
}

MinimalSets minimal_hitting_sets(const std::vector<VariableSet>& sets, std::size_t max_listed,
                                 const Deadline& deadline) {
  DecisionDiagram diagram(deadline);
  Ref all_hit = DecisionDiagram::always;
  for (const VariableSet& set : sets) {
    Ref hit = DecisionDiagram::never;
    for (std::size_t member = set.size(); member-- > 0;) {
      hit = diagram.either(diagram.variable(set[member]), hit);
    }
    all_hit = diagram.both(all_hit, hit);
  }
  return minimal_sets(diagram, all_hit, true, max_listed, deadline);
}

}  // namespace relsim
