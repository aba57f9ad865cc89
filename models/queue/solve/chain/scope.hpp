#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <tuple>
#include <vector>

namespace relsim::queue {

/// The part of a network that a chain describes, and in what detail.
struct ChainScope {
  std::vector<std::size_t> stations;  ///< They ascend, and include all that bear on them.
  /// Its items are told from all others, even where they fare alike.
  std::optional<std::size_t> marked_source;
  int cut = 0;  ///< What stands in for unlimited places or servers.
  /// Items keep their priority and their size, even where the numbers of items do not depend on it.
  bool keeps_ranks = false;
  bool keeps_sizes = false;
  /// The chain is followed from the empty start, so the time of each first arrival matters.
  bool is_transient = false;
  /// The chain ends with the first loss at this station of the network.
  std::optional<std::size_t> stops_at_loss;

  /// A chain numbers its stations by their positions here.
  [[nodiscard]] std::optional<std::size_t> position_of(std::size_t station) const {
    const auto found = std::lower_bound(stations.begin(), stations.end(), station);
    if (found == stations.end() || *found != station) return std::nullopt;
    return static_cast<std::size_t>(found - stations.begin());
  }

  bool operator<(const ChainScope& other) const { return key() < other.key(); }

 private:
  using Key = std::tuple<const std::vector<std::size_t>&, std::optional<std::size_t>, int, bool,
                         bool, bool, std::optional<std::size_t>>;
  [[nodiscard]] Key key() const {
    return {stations, marked_source, cut, keeps_ranks, keeps_sizes, is_transient, stops_at_loss};
  }
};

}  // namespace relsim::queue
