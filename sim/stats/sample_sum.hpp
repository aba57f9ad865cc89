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
  void end_replication(double effort) {
    sample_.count += 1;
    sample_.effort += effort;
    if (++unsummed_ == max_unsummed) sum_up();
  }
  /// Ends the use of this object.
  Sample finish();

 private:
  struct Accumulators;

  /// So few plain additions lose next to nothing.
  static constexpr int max_unsummed = 16;

  void sum_up();

  int unsummed_ = 0;
  Sample sample_;
  std::unique_ptr<Accumulators> accumulators_;
};

}  // namespace relsim
