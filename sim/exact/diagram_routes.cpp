#include "sim/exact/diagram_routes.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <tuple>

#include <boost/multiprecision/cpp_int.hpp>

namespace relsim {
namespace {

using Node = DecisionDiagram::Node;
using Ref = DecisionDiagram::Ref;

constexpr std::size_t no_route = std::numeric_limits<std::size_t>::max() / 2;

/// Finds routes in order of cost. Each is the cheapest way on from a turning not yet taken.
class RouteSearch {
 public:
  RouteSearch(std::span<const Node> nodes, Ref root, bool costly)
      : nodes_(nodes), costly_(costly), least_cost_{no_route, 0} {
    for (Ref ref = 2; ref <= root; ++ref) {
      least_cost_.push_back(std::min(cost_by(ref, false), cost_by(ref, true)));
    }
    if (least_cost_[root] < no_route) turnings_.push({least_cost_[root], 0, 0, root});
  }

  [[nodiscard]] bool has_more() const { return !turnings_.empty(); }

  void find_next(std::vector<Route>& found) {
    const Deviation turning = turnings_.top();
    turnings_.pop();
    Route route;
    if (turning.length > 0) {
      route = found[turning.route];
      route.resize(turning.length);
      route.back().value = !route.back().value;
    }
    for (Ref ref = turning.to; ref != DecisionDiagram::always;) {
      const bool value = cost_by(ref, true) <= cost_by(ref, false);
      route.push_back({nodes_[ref].variable, value});
      if (const std::size_t other = cost_by(ref, !value); other < no_route) {
        turnings_.push({turning.cost + other - least_cost_[ref], found.size(), route.size(),
                        child(ref, !value)});
      }
      ref = child(ref, value);
    }
    found.push_back(std::move(route));
  }

 private:
  /// Follows a route that was found for `length` decisions, but reverses the last.
  struct Deviation {
    std::size_t cost, route, length;
    Ref to;

    bool operator<(const Deviation& other) const {
      return std::tie(other.cost, length, route) < std::tie(cost, other.length, other.route);
    }
  };

  [[nodiscard]] Ref child(Ref ref, bool value) const {
    return value ? nodes_[ref].high : nodes_[ref].low;
  }
  [[nodiscard]] std::size_t cost_by(Ref ref, bool value) const {
    return least_cost_[child(ref, value)] + (value == costly_ ? 1 : 0);
  }

  std::span<const Node> nodes_;
  bool costly_;
  std::vector<std::size_t> least_cost_;
  std::priority_queue<Deviation> turnings_;
};

}  // namespace

std::string count_routes(std::span<const Node> nodes, Ref root, const Deadline& deadline) {
  const std::vector<bool> needed = nodes_under(nodes, root);
  std::vector<boost::multiprecision::cpp_int> counts(needed.size());
  counts[DecisionDiagram::always] = 1;
  for (Ref ref = 2; ref <= root; ++ref) {
    if (ref % 4096 == 0) deadline.check();
    if (needed[ref]) counts[ref] = counts[nodes[ref].low] + counts[nodes[ref].high];
  }
  return counts[root].str();
}

std::vector<Route> cheapest_routes(std::span<const Node> nodes, Ref root, bool costly,
                                   std::size_t most, const Deadline& deadline) {
  constexpr std::size_t max_decisions = 20'000'000;
  std::vector<Route> found;
  std::size_t decisions = 0;
  RouteSearch search(nodes, root, costly);
  while (search.has_more() && found.size() < most && decisions < max_decisions) {
    deadline.check();
    search.find_next(found);
    decisions += found.back().size();
  }
  return found;
}

std::vector<Node> nodes_of(const DecisionDiagram& diagram, Ref root) {
  std::vector<Node> nodes;
  for (Ref ref = 0; ref <= std::max(root, DecisionDiagram::always); ++ref)
    nodes.push_back(diagram[ref]);
  return nodes;
}

std::vector<bool> nodes_under(std::span<const Node> nodes, Ref root) {
  std::vector<bool> under(std::max(root, DecisionDiagram::always) + 1, false);
  under[root] = true;
  for (Ref ref = root; ref > DecisionDiagram::always; --ref) {
    if (under[ref]) under[nodes[ref].low] = under[nodes[ref].high] = true;
  }
  return under;
}

}  // namespace relsim
