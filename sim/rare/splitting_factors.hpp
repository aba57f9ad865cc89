#pragma once

#include <vector>

#include "sim/rare/path.hpp"

namespace relsim {

/// How many copies of a path cover each level, on average. It never falls as the level rises.
class SplittingFactors {
 public:
  SplittingFactors() = default;
  explicit SplittingFactors(std::vector<double> copies)
      : copies_(std::move(copies)), bands_(copies_.size()) {
    const int levels = static_cast<int>(copies_.size());
    for (int level = 0; level < levels; ++level) {
      const bool continues = level > 0 && copies_[level] == copies_[level - 1];
      bands_[level].low = continues ? bands_[level - 1].low : level;
    }
    for (int level = levels - 1; level >= 0; --level) {
      const bool continues = level + 1 < levels && copies_[level] == copies_[level + 1];
      bands_[level].high = continues ? bands_[level + 1].high : level;
    }
  }

  [[nodiscard]] double copies(int level) const { return copies_[level]; }
  [[nodiscard]] const std::vector<double>& all_copies() const { return copies_; }
  [[nodiscard]] double max_copies() const { return copies_.back(); }
  /// The levels around this one that have as many copies: nothing splits or dies among them.
  [[nodiscard]] Band band(int level) const { return bands_[level]; }

 private:
  std::vector<double> copies_;
  std::vector<Band> bands_;
};

}  // namespace relsim
