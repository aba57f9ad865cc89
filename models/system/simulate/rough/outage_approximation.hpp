#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "models/system/simulate/rough/cut_set_approximation.hpp"
#include "models/system/simulate/rough/failure_approximation.hpp"

namespace relsim::system {

/// The profiles of all parts, blocks and stocks when everything is sound, at one epoch.
struct OutageApproximation {
  /// `blocks` are those whose profiles are wanted, ascending. Time reserves count between a part
  /// and `subject`; with no subject they are ignored, which gives upper bounds.
  OutageApproximation(const Spec& spec, const Epoch& epoch, std::optional<NodeId> subject,
                      const std::vector<CutSetApproximation>& blocks);
  OutageApproximation(const OutageApproximation&) = delete;
  OutageApproximation& operator=(const OutageApproximation&) = delete;

  /// Works out the blocks' profiles again, after their cuts have changed.
  void combine(const std::vector<CutSetApproximation>& blocks);

  TimeGrid grid;
  UnitRates rates;
  std::vector<FailureApproximation> parts;
  std::vector<StockoutApproximation> stocks;
  std::vector<std::size_t> stocks_in_order;  ///< Each after the one that it draws on.

  std::vector<double> reserves;  ///< By node, as `sum_reserves` gives them.
  std::vector<Stockout> stockouts;
  std::vector<Profile> profiles;  ///< By node.
  std::vector<Profile> cut_sums;  ///< In the order of the blocks.
};

/// For each node beneath `subject`, the least sum of time reserves on a way up to it. `reserve_of`
/// gives a block's own.
template <class ReserveOf>
void sum_reserves(const Spec& spec, NodeId subject, const ReserveOf& reserve_of,
                  std::vector<double>& sums) {
  sums.assign(spec.nodes(), never);
  sums[subject] = 0;
  for (NodeId node = subject; node >= spec.parts.size() && node < spec.nodes(); --node) {
    if (sums[node] == never) continue;
    const double sum = sums[node] + (spec.block(node).time_reserve > 0 ? reserve_of(node) : 0);
    for (const NodeId member : spec.block(node).members) sums[member] = std::min(sums[member], sum);
  }
  std::ranges::replace(sums, never, 0.0);
}

}  // namespace relsim::system
