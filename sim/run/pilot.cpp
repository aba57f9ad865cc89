#include "sim/run/pilot.hpp"

#include <algorithm>
#include <cmath>

#include "sim/stats/unseen.hpp"

namespace relsim {
namespace {

using Batches = std::vector<std::vector<double>>;

constexpr std::size_t batch_count = 128;
/// Neighbouring batches correlate this much when they last 1.3 relaxation times. By chance alone it
/// would be five standard deviations.
constexpr double max_correlation = 0.45;
constexpr double min_events_per_batch = 4;
constexpr int max_doublings = 48;
// These limits count the events of a plain run.
constexpr double max_events = 40'000'000;
/// A longer memory is taken on trust, since 128 batches of it would eat the time for the run.
constexpr double max_events_per_batch = 200'000;
constexpr double short_memory_events = 10'000;

/// Causes that are too slow for the warm-up may together have this share of a measure.
constexpr double neglected_share = 1e-3;
/// A warm-up lasts at least this many memories, and must outlast the other causes.
constexpr double memories_in_duration = 4;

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
  return squares > mere_rounding && products > max_correlation * squares;
}

void join_neighbours(Batches& batches) {
  for (std::size_t i = 0; i < batches.size() / 2; ++i) {
    std::vector<double> joined = batches[2 * i];
    for (std::size_t k = 0; k < joined.size(); ++k) joined[k] += batches[2 * i + 1][k];
    batches[i] = std::move(joined);
  }
  batches.resize(batches.size() / 2);
}

/// The memory that the slow causes of the measures ask for.
double memory_of_causes(const Experiment& experiment, const Batches& batches, double time) {
  double longest = 0;
  for (const Experiment::Target& target : experiment.targets) {
    const Statistic& statistic = target.statistic;
    Exposure exposure{.effort = time};
    for (const auto& batch : batches) {
      exposure.base += batch[statistic.base];
      if (statistic.form == Statistic::Form::ratio) exposure.value += batch[statistic.column];
    }
    if (exposure.base == 0) continue;
    exposure.value = statistic.form == Statistic::Form::ratio ? exposure.value / exposure.base
                                                              : 1 - statistic.level;
    // A measure that the pilot never saw gives no scale. Its replications grow in time.
    if (exposure.value == 0) continue;
    const UnseenCauses unseen(statistic, exposure);
    longest = std::max(longest, unseen.longest_with(neglected_share * std::abs(exposure.value)));
  }
  return longest / memories_in_duration;
}

}  // namespace

double run_within(double duration, std::uint64_t events,
                  const std::function<std::uint64_t(double duration)>& advance) {
  constexpr double first_piece = 0x1p-60;
  constexpr double quiet_growth = 16;
  double passed = 0;
  for (double end = duration * first_piece; passed < duration;) {
    const std::uint64_t done = advance(end - passed);
    passed = end;
    if (done >= events) break;
    end = std::min(duration, end * (done == 0 ? quiet_growth : 2));
  }
  return passed;
}

Pace run_short_pilot(const Experiment& experiment, StreamAddress address,
                     const Deadline& deadline) {
  const std::unique_ptr<Replication> replication = experiment.make_replication();
  replication->start(address);
  const double passed =
      run_within(batch_count * experiment.relaxation_time,
                 static_cast<std::uint64_t>(short_memory_events), [&](double duration) {
                   replication->advance(duration, deadline);
                   return replication->events();
                 });
  const double memory = std::min(passed, experiment.relaxation_time);
  return {memory, static_cast<double>(replication->events()) / passed, memory};
}

Pace run_pilot(const Experiment& experiment, StreamAddress address, const Deadline& deadline) {
  const std::unique_ptr<Replication> replication = experiment.make_replication();
  replication->start(address);
  const auto cost = [&] {
    return static_cast<double>(replication->events()) * experiment.event_cost;
  };
  Observations seen = experiment.no_observations();
  double length = experiment.relaxation_time;
  const double passed =
      run_within(length, static_cast<std::uint64_t>(max_events_per_batch / experiment.event_cost),
                 [&](double duration) {
                   replication->advance(duration, deadline);
                   return replication->events();
                 });
  replication->collect(seen);
  Batches batches{std::move(seen.columns)};
  if (passed < length) {
    return {length, static_cast<double>(replication->events()) / passed,
            passed * short_memory_events / cost()};
  }
  for (int doublings = 0;; ++doublings) {
    while (batches.size() < batch_count && cost() <= 2 * max_events) {
      deadline.check();
      seen = experiment.no_observations();
      replication->advance(length, deadline);
      replication->collect(seen);
      batches.push_back(std::move(seen.columns));
    }
    const auto count = static_cast<double>(batches.size());
    const double events_per_batch = static_cast<double>(replication->events()) / count;
    // Slow phases show as drift, but a dispersed start needs no wait for them.
    const bool drifting = !experiment.is_dispersed &&
                          std::ranges::any_of(experiment.targets, [&](const auto& target) {
                            return drifts(target.statistic, batches);
                          });
    const bool exhausted = doublings == max_doublings || cost() > max_events;
    if (exhausted || (!drifting && events_per_batch >= min_events_per_batch)) {
      const double memory = std::max(length, memory_of_causes(experiment, batches, count * length));
      return {memory, events_per_batch / length, length, !drifting};
    }
    join_neighbours(batches);
    length *= 2;
  }
}

}  // namespace relsim
