#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// The lengths of these phases if all are fixed, and otherwise none.
template <class Phase>
std::vector<double> fixed_lengths(const std::vector<Phase>& phases) {
  std::vector<double> lengths;
  for (const Phase& phase : phases) {
    const std::optional<double> length = phase.lasts.constant_value();
    if (!length) return {};
    lengths.push_back(*length);
  }
  return lengths;
}

/// A stretch of time in which no phase of fixed length ends.
struct Segment {
  double duration = 0;
  std::vector<int> phases;  ///< The phase that each schedule is in.
  std::vector<bool> ends;   ///< Whether that phase ends with the segment.
};

/// The segments of one period of all these schedules together. An empty schedule takes no part, and
/// there is no segment if all are empty. Throws NoExact if they have no short common period.
std::vector<Segment> timetable_of(const std::vector<std::vector<double>>& schedules);

}  // namespace relsim::queue
