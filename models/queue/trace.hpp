#pragma once

#include <vector>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// Recorded arrivals. All designs of a sweep or a search share one copy.
class Trace {
 public:
  /// The times ascend from 0 or later, and there is at least one. `sizes` are in bytes: one for
  /// each time, or none.
  Trace(std::vector<double> times, std::vector<double> sizes);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }
  [[nodiscard]] std::size_t rows() const { return times_.size(); }
  [[nodiscard]] double span() const { return times_.back() - times_.front(); }
  /// The law of the size in a random row, if there are sizes. Where they are many, neighbours are
  /// merged, which keeps the mean and both extremes.
  [[nodiscard]] const std::optional<Law>& size_law() const { return size_law_; }

 private:
  std::vector<double> times_;
  std::vector<double> sizes_;
  std::optional<Law> size_law_;
};

}  // namespace relsim::queue
