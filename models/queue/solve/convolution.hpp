#pragma once

#include <cstdint>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/balance/extended_range.hpp"

namespace relsim::queue {

/// A weight of a closed network, which may lie far beyond the range of any floating-point type.
using Weight = relsim::ExtendedRange;

/// A station of a product-form network.
struct ServiceCentre {
  std::vector<double> demands;  ///< For each population: its visits times its mean service.
  std::int64_t servers = 1;
  double open_load = 0;  ///< The servers that open sources keep busy; less than all.

  /// In proportion to the chances of 0, 1, 2... open items beside so many closed ones.
  [[nodiscard]] std::vector<Weight> open_weights(std::int64_t closed) const;
};

/// Buzen's convolution. A table has a weight for each choice of how many items of each population
/// there are, from none at index 0 to all at the last.
class PopulationLattice {
 public:
  using Table = std::vector<Weight>;

  /// Throws NoExact if the tables would be too large.
  PopulationLattice(std::vector<std::int64_t> populations, const Deadline& deadline);

  [[nodiscard]] std::size_t size() const { return totals_.size(); }
  /// What one more item of a population adds to an index.
  [[nodiscard]] std::size_t stride(std::size_t population) const { return strides_[population]; }
  [[nodiscard]] std::int64_t items(std::size_t index, std::size_t population) const;
  [[nodiscard]] std::int64_t total(std::size_t index) const { return totals_[index]; }

  [[nodiscard]] Table table_of(const ServiceCentre& centre) const;
  /// The table of these centres together.
  [[nodiscard]] Table table_of(const std::vector<ServiceCentre>& centres) const;

 private:
  [[nodiscard]] Table convolved(const Table& first, const Table& second) const;

  std::vector<std::int64_t> populations_;
  Deadline deadline_;
  std::vector<std::size_t> strides_;
  std::vector<std::int64_t> totals_;
};

}  // namespace relsim::queue
