#pragma once

#include <cstdint>
#include <vector>

#include "sim/rare/splitter.hpp"

namespace relsim {

/// One pilot run of a splitter, which counts what happens at each level. It has random numbers of
/// its own, and its length is counted in work, never by the clock.
class Survey {
 public:
  Survey(const RareEventMethod& method, std::unique_ptr<Path> path, std::vector<double> copies,
         StreamAddress address);

  /// Goes on until `level` has been entered often enough, or the work is done. Returns false if it
  /// had to be broken off in mid-course, at `max_work`.
  bool run(int level, double entries, std::uint64_t work, std::uint64_t max_work,
           const Deadline& deadline);

  [[nodiscard]] const LevelCounts& counts() const { return counts_; }
  /// The time observed, or the number of replications.
  [[nodiscard]] double extent() const { return extent_; }
  /// The work of observing, without the warm-up.
  [[nodiscard]] std::uint64_t work() const { return splitter_.work() - unobserved_work_; }
  [[nodiscard]] const std::vector<double>& sums() const { return sums_.columns; }

 private:
  void settle(const Deadline& deadline);
  void run_stretch(const Deadline& deadline);

  const Experiment& experiment_;
  LevelCounts counts_;
  Splitter splitter_;
  StreamAddress address_;
  std::uint64_t starts_ = 0;
  std::uint64_t unobserved_work_ = 0;
  std::uint64_t work_of_warmup_ = 0;
  std::uint64_t settled_at_work_ = 0;
  double stretch_ = 0;
  double extent_ = 0;
  Observations sums_;
};

}  // namespace relsim
