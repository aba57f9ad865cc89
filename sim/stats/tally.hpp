#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/stats/histogram.hpp"

namespace relsim {

/// What a stretch of a replication saw, or the sum of many such.
struct Observations {
  std::vector<double> columns;
  std::vector<Histogram> histograms;
};

/// The summed observations of independent replications.
struct Sample {
  Observations sums;
  double count = 0;   ///< The number of replications.
  double effort = 0;  ///< What the sums grow with: the count, or the time observed.
};

/// All the samples of an experiment, dealt in turn into a fixed number of sections.
///
/// The sections are independent, so their scatter gives the error of any function of the sums, and
/// their shape shows when it cannot be trusted. Memory does not grow with the length of the run.
struct Tally {
  static constexpr std::size_t max_sections = 256;

  std::vector<Sample> sections;       ///< Their histograms are coarse.
  std::vector<Histogram> histograms;  ///< These are fine, and cover all samples.
  std::uint64_t samples = 0;

  void add(const Sample& sample);
  /// Empties the sections. They keep their places, and `samples` goes on counting.
  void forget();
  [[nodiscard]] std::size_t filled_sections() const;
};

}  // namespace relsim
