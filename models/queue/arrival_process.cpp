#include "models/queue/arrival_process.hpp"

#include <cmath>

#include "models/queue/spec.hpp"

namespace relsim::queue {

bool ArrivalProcess::has_unbounded_gaps() const { return std::isinf(gap.max()); }

double ArrivalProcess::gap_variability() const { return variability(gap); }

double ArrivalProcess::dispersion() const { return static_cast<double>(batch) * gap_variability(); }

double ArrivalProcess::variance_rate() const {
  return item_rate() * static_cast<double>(batch) * gap_variability();
}

}  // namespace relsim::queue
