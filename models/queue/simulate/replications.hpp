#pragma once

#include <memory>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

// In all of these the spec must outlive the result.

/// Measure i adds its numerator to column 2i and its denominator to column 2i + 1. Quantiles fill
/// the histograms instead, in their order.
std::unique_ptr<Replication> long_run_replication(const Spec& spec, std::vector<Measure> measures);

/// The same for a deterministic model that `repeats_itself`. It observes just one period, and so
/// gives the long-run values with no error from a cut-off cycle.
std::unique_ptr<Replication> periodic_replication(const Spec& spec, std::vector<Measure> measures);
bool repeats_itself(const Spec& spec);

/// Measure i, at its instant, goes to column i. The instants must ascend.
std::unique_ptr<Replication> instants_replication(const Spec& spec, std::vector<Measure> measures);

}  // namespace relsim::queue
