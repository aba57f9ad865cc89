#pragma once

#include <cstddef>
#include <memory>

#include "sim/stats/tally.hpp"

namespace relsim {

/// Sums the replications of one block, with compensation for rounding: a block can hold millions.
class SampleSum {
 public:
  SampleSum(std::size_t columns, std::size_t histograms);
  ~SampleSum();

  /// Where the present replication adds what it saw.
  Observations& current() { return sample_.sums; }
  void end_replication(double effort);
  /// Ends the use of this object.
  Sample finish();

 private:
  struct Accumulators;

  Sample sample_;
  std::unique_ptr<Accumulators> accumulators_;
};

}  // namespace relsim
