#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

// In all of these the spec must outlive the result.

/// The columns of one long-run measure.
struct MeasureColumns {
  MeasureColumns(std::size_t measure, std::size_t measures)
      : numerator(2 * measure),
        denominator(numerator + 1),
        admitted(2 * measures + 3 * measure),
        items_gained(admitted + 1),
        wait_gained(admitted + 2) {}
  static constexpr std::size_t per_measure = 5;

  std::size_t numerator, denominator;
  /// For the checks: the items that came in, and the growth of those inside and of their waits.
  std::size_t admitted, items_gained, wait_gained;
};

/// For each quantile among the measures, the histogram that it reads. Those of one subject share
/// one, unless they are taken over `one_period`, where each keeps only its own value.
std::vector<std::size_t> histograms_of(const std::vector<Measure>& measures, bool one_period);

std::unique_ptr<Replication> long_run_replication(const Spec& spec, std::vector<Measure> measures);

/// The same, as far as a deterministic model allows it: each replication then gives the sums over
/// just one period, and so the long-run values with no error from a cut-off cycle. Empty if the
/// model does not repeat itself soon enough.
std::function<std::unique_ptr<Replication>()> periodic_replications(
    const Spec& spec, const std::vector<Measure>& measures);

/// Column 0 gets 1 if the station loses an item by the time of an `overflow`, or the
/// `time_to_overflow`.
std::unique_ptr<Replication> first_loss_replication(const Spec& spec, const Measure& measure);

/// Measure i, at its instant, goes to column i. The instants must ascend.
std::unique_ptr<Replication> instants_replication(const Spec& spec, std::vector<Measure> measures);

}  // namespace relsim::queue
