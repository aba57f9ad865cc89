#pragma once

#include "sim/run/experiment.hpp"

namespace relsim {

/// What one long replication shows of a model's pace. None of its data enter an estimate.
struct Pace {
  double memory = 0;  ///< A time after which the measures have all but forgotten the past.
  double event_rate = 0;
  /// The memory for a first estimate, which leaves out what would take too long to wait for.
  double short_memory = 0;
  bool settled = true;  ///< False if they still drifted when the pilot gave up.
};

/// Calls `advance` with growing pieces of `duration`, until all of it has passed or the events that
/// `advance` reports in all have reached `events`. Returns the time that passed.
double run_within(double duration, std::uint64_t events,
                  const std::function<std::uint64_t(double duration)>& advance);

/// A pilot that takes next to no time, and goes by the relaxation time alone.
Pace run_short_pilot(const Experiment& experiment, StreamAddress address, const Deadline& deadline);

Pace run_pilot(const Experiment& experiment, StreamAddress address, const Deadline& deadline);

}  // namespace relsim
