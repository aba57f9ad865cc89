#pragma once

#include "sim/stats/statistic.hpp"
#include "sim/study/up_down_measure.hpp"

namespace relsim::markov {

/// For a statistic of being down, when the measure may be of being up.
inline Statistic as_asked(const UpDownMeasure& measure, Statistic statistic) {
  statistic.complement = !measure.complement;
  statistic.ceiling = 1;
  return statistic;
}

}  // namespace relsim::markov
