#include "sim/run/pilot.hpp"

#include <algorithm>

namespace relsim {
namespace {

using Batches = std::vector<std::vector<double>>;

constexpr std::size_t batch_count = 128;
/// Neighbouring batches correlate this much when they last 1.3 relaxation times. By chance alone it
/// would be five standard deviations.
constexpr double most_correlation = 0.45;
constexpr double fewest_events_per_batch = 4;
constexpr int most_doublings = 48;
constexpr int doublings_always_granted = 3;
constexpr std::uint64_t most_events = 40'000'000;

bool drifts(const Statistic& statistic, const Batches& batches) {
  if (statistic.form != Statistic::Form::ratio) return false;
  double column = 0;
  double base = 0;
  for (const auto& batch : batches) {
    column += batch[statistic.column];
    base += batch[statistic.base];
  }
  if (column == 0 || base == 0) return false;
  double squares = 0;
  double products = 0;
  double previous = 0;
  for (const auto& batch : batches) {
    const double residual = batch[statistic.column] / column - batch[statistic.base] / base;
    squares += residual * residual;
    products += residual * previous;
    previous = residual;
  }
  constexpr double mere_rounding = 1e-20;
  return squares > mere_rounding && products > most_correlation * squares;
}

void join_neighbours(Batches& batches) {
  for (std::size_t i = 0; i < batches.size() / 2; ++i) {
    std::vector<double> joined = batches[2 * i];
    for (std::size_t k = 0; k < joined.size(); ++k) joined[k] += batches[2 * i + 1][k];
    batches[i] = std::move(joined);
  }
  batches.resize(batches.size() / 2);
}

}  // namespace

Pace run_pilot(const Experiment& experiment, StreamAddress address, const Deadline& deadline) {
  const std::unique_ptr<Replication> replication = experiment.make_replication();
  replication->start(address);
  double length = experiment.settling_time;
  Batches batches;
  for (int doublings = 0;; ++doublings) {
    while (batches.size() < batch_count) {
      deadline.check();
      Observations seen = experiment.no_observations();
      replication->advance(length, deadline);
      replication->collect(seen);
      batches.push_back(std::move(seen.columns));
    }
    const double events_per_batch = static_cast<double>(replication->events()) / batch_count;
    const bool drifting = std::any_of(
        experiment.targets.begin(), experiment.targets.end(),
        [&](const Experiment::Target& target) { return drifts(target.statistic, batches); });
    const bool exhausted = doublings == most_doublings || (doublings >= doublings_always_granted &&
                                                           replication->events() > most_events);
    if (exhausted || (!drifting && events_per_batch >= fewest_events_per_batch)) {
      return {length, events_per_batch / length, !drifting};
    }
    join_neighbours(batches);
    length *= 2;
  }
}

}  // namespace relsim
