#include "models/system/solve/structure/link_order.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>

namespace relsim::system {
namespace {

using Links = std::vector<Network::Link>;
using Neighbours = std::vector<std::vector<std::size_t>>;

enum class Search { breadth_first, depth_first };

/// The vertices that are joined to `start`, in the order of the search.
std::vector<std::size_t> sweep(const Neighbours& neighbours, std::size_t start, Search search) {
  std::vector<std::size_t> order;
  std::vector<bool> seen(neighbours.size(), false);
  for (std::deque<std::size_t> open{start}; !open.empty();) {
    const std::size_t vertex = open.front();
    open.pop_front();
    if (seen[vertex]) continue;
    seen[vertex] = true;
    order.push_back(vertex);
    open.insert(search == Search::breadth_first ? open.end() : open.begin(),
                neighbours[vertex].begin(), neighbours[vertex].end());
  }
  return order;
}

/// Each link comes with the later of its vertices, or else with the earlier.
Links along(const Network& network, const std::vector<std::size_t>& order, bool with_later) {
  std::vector<std::size_t> rank(network.vertices.size(), order.size());
  for (std::size_t index = 0; index < order.size(); ++index) rank[order[index]] = index;
  const auto key = [&](const Network::Link& link) {
    const auto [earlier, later] = std::minmax(rank[link.from], rank[link.to]);
    return with_later ? std::pair(later, earlier) : std::pair(earlier, later);
  };
  Links links = network.links;
  std::stable_sort(links.begin(), links.end(),
                   [&](const auto& a, const auto& b) { return key(a) < key(b); });
  return links;
}

double expected_size(const Links& links, const Neighbours& neighbours) {
  std::vector<std::size_t> seen(neighbours.size(), 0);
  int frontier = 0;
  double size = 0;
  for (const Network::Link& link : links) {
    for (const std::size_t vertex : {link.from, link.to}) {
      if (seen[vertex]++ == 0) ++frontier;
      if (seen[vertex] == neighbours[vertex].size()) --frontier;
    }
    size += std::ldexp(1.0, 2 * std::min(frontier, 400));
  }
  return size;
}

}  // namespace

Links ordered_links(const Network& network) {
  Neighbours neighbours(network.vertices.size());
  for (const Network::Link& link : network.links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  const std::size_t farthest = sweep(neighbours, network.source, Search::breadth_first).back();

  Links best = network.links;
  double least = expected_size(best, neighbours);
  for (const std::size_t start : {network.source, farthest}) {
    for (const Search search : {Search::breadth_first, Search::depth_first}) {
      const std::vector<std::size_t> order = sweep(neighbours, start, search);
      for (const bool with_later : {true, false}) {
        Links links = along(network, order, with_later);
        if (const double size = expected_size(links, neighbours); size < least) {
          least = size;
          best = std::move(links);
        }
      }
    }
  }
  return best;
}

}  // namespace relsim::system
