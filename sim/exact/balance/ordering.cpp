#include "sim/exact/balance/ordering.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

namespace relsim {

std::vector<StateIndex> minimum_degree_order(const Chain& chain) {
  const auto size = static_cast<int>(chain.size());
  std::vector<Eigen::Triplet<float>> entries;
  entries.reserve(chain.transitions() + chain.size());
  for (int state = 0; state < size; ++state) {
    // Eigen puts a state with no diagonal entry last.
    entries.emplace_back(state, state, 1);
    for (const Transition& transition : chain.from(state)) {
      entries.emplace_back(state, static_cast<int>(transition.to), 1);
    }
  }
  Eigen::SparseMatrix<float> pattern(size, size);
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  return {permutation.indices().begin(), permutation.indices().end()};
}

}  // namespace relsim
