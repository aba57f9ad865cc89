#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace relsim {

/// Whether the source of a network reaches all its targets, through links and vertices that are up.
///
/// The network has `vertices`, `links` (each with `from`, `to`, `one_way` and `member`), a `source`
/// and `targets`. `is_up` is asked about the `member` of a link, or of a vertex that has one.
/// `marks` is working space, which a caller may keep to spare allocations.
template <class Network, class IsUp>
bool is_connected(const Network& network, const IsUp& is_up, std::vector<std::uint8_t>& marks) {
  enum : std::uint8_t { unreached, reached, broken };
  marks.resize(network.vertices.size());
  for (std::size_t vertex = 0; vertex < marks.size(); ++vertex) {
    const auto& member = network.vertices[vertex].member;
    marks[vertex] = member && !is_up(*member) ? broken : unreached;
  }
  if (marks[network.source] == broken) return false;
  marks[network.source] = reached;
  const auto cross = [&](const auto& link) {
    const int ends = marks[link.from] + marks[link.to];
    if (ends != reached || !is_up(link.member)) return false;
    if (link.one_way && marks[link.to] == reached) return false;
    marks[link.from] = marks[link.to] = reached;
    return true;
  };
  // Sweeping the links forth and back needs few passes, since users list them along the network.
  for (bool forth = true;; forth = !forth) {
    const auto crossed = forth ? std::count_if(network.links.begin(), network.links.end(), cross)
                               : std::count_if(network.links.rbegin(), network.links.rend(), cross);
    const bool joined = std::all_of(network.targets.begin(), network.targets.end(),
                                    [&](std::size_t target) { return marks[target] == reached; });
    if (joined || crossed == 0) return joined;
  }
}

template <class Network, class IsUp>
bool is_connected(const Network& network, const IsUp& is_up) {
  std::vector<std::uint8_t> marks;
  return is_connected(network, is_up, marks);
}

}  // namespace relsim
