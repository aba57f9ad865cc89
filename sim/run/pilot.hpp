#pragma once

#include "sim/run/experiment.hpp"

namespace relsim {

/// What one long replication shows of a model's pace. None of its data enter an estimate.
struct Pace {
  double memory = 0;  ///< A time after which the measures have all but forgotten the past.
  double event_rate = 0;
  bool settled = true;  ///< False if they still drifted when the pilot gave up.
};

Pace run_pilot(const Experiment& experiment, StreamAddress address, const Deadline& deadline);

}  // namespace relsim
