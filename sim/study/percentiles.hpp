#pragma once

#include <cstddef>
#include <vector>

#include "sim/study/amount.hpp"

namespace relsim {

/// The quantiles of values that come in independent groups, such as the years of each replication.
class Percentiles {
 public:
  /// There must be two groups at least, and they must outlive this.
  explicit Percentiles(const std::vector<std::vector<double>>& groups);

  [[nodiscard]] std::size_t count() const { return sorted_.size(); }
  /// The least value that this share of all stays within.
  [[nodiscard]] double at(double level) const;
  /// The same with Woodruff's interval, which allows for values of one group being alike.
  [[nodiscard]] Amount estimate(double level, double confidence) const;

 private:
  const std::vector<std::vector<double>>* groups_;
  std::vector<double> sorted_;
};

}  // namespace relsim
