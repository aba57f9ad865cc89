#include "models/queue/solve/counts.hpp"

namespace relsim::queue {

Probability stages_outlast(const Counts& stages, double rate, double t) {
  const ExtendedRange mean = static_cast<ExtendedRange>(rate) * t;
  if (mean > 3 * static_cast<ExtendedRange>(stages.last()) + 2000) return {0, 1};
  const Counts done = Counts::poisson(mean);
  ExtendedRange yes = 0;
  ExtendedRange no = 0;
  for (std::int64_t n = done.first(); n <= done.last(); ++n) {
    yes += done.at(n) * stages.at_least(n + 1);
    no += done.at(n) * stages.below(n + 1);
  }
  return probability_of(yes, no);
}

}  // namespace relsim::queue
