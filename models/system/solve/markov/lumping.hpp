#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "models/system/solve/markov/chain_layout.hpp"

namespace relsim::system::solver {

/// Sorts the copies in a state, so that states which differ only in the copies' numbers are one.
class Lumping {
 public:
  explicit Lumping(const ChainLayout& layout);

  [[nodiscard]] bool has_copies() const { return !levels_.empty(); }
  void sort_copies(StateEncoding& state);

  /// Finds the copies that are alike in a sorted state, of which only the first need be followed.
  void find_alike(const StateEncoding& state);
  /// Returns for how many nodes this one then stands; 0 if another stands for it.
  [[nodiscard]] double multiplicity(NodeId node) const {
    return has_copies() ? multiplicities_[node] : 1;
  }

 private:
  /// The sets of copies at one depth of nesting. Their copies are numbered together.
  struct Level {
    struct Place {
      int copy = -1;  ///< It is -1 for a node that lies in none.
      int node = 0;   ///< Its position within the copy.
    };
    std::vector<const std::vector<NodeId>*> copies;
    std::vector<std::size_t> set_ends;
    std::vector<Place> places;  ///< By node.
  };

  /// Describes each copy of the level by all that the state holds of it.
  void describe(const Level& level, const StateEncoding& state);
  [[nodiscard]] bool holds_units_out(const StateEncoding::Run& run) const;

  const ChainLayout& layout_;
  std::vector<Level> levels_;  ///< The innermost is first.
  std::vector<std::vector<std::array<int, 6>>> descriptions_;
  std::vector<double> multiplicities_;
};

}  // namespace relsim::system::solver
