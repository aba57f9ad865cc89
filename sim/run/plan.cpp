#include "sim/run/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/run/serial_replication.hpp"
#include "sim/stats/sample_sum.hpp"
#include "sim/store/memo.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Pace> = 4;

namespace {

enum PlanPurpose : std::uint64_t { for_replications, for_pilot, for_lengths, for_strata };

// In units of the model's memory. What is left of the start after the warm-up is under 1%, and
// the horizon spreads that over a dozen times as long.
constexpr double warmup_memories = 4;
constexpr double horizon_memories = 12;
/// Lanes are fast enough to afford longer replications, whose means are less skewed. A skewed run
/// that happens to be low also looks precise, and so stops with an interval that is too narrow.
constexpr double pack_stretch = 4;
/// Enough that starting a replication costs nothing beside running it.
constexpr double min_events = 1000;
/// The same where it is the start that varies most.
constexpr double min_dispersed_events = 64;
/// A block of dispersed starts has this many strata at first, unless it would pass these events.
constexpr double strata_wanted = 16;
constexpr double events_in_strata = 20'000;
/// With a memory of more events than this, the first replication alone would take about a second.
constexpr double max_memory_events = 1e6;
constexpr std::uint64_t provisional_block_count = 48;
/// Replication i is 1 + i / 16 times as long as the first. The start-up bias then falls faster
/// than the standard error, even if the model's memory was underrated.
constexpr double growth_steps = 16;
constexpr std::uint64_t samples_wanted = 32;
constexpr std::uint64_t replications_between_polls = 64;

/// Whatever `collect` adds to a column is also added to that column's twin.
template <class Collect>
void collect_first_half(Observations& sums, const Collect& collect) {
  std::vector<double>& columns = sums.columns;
  const std::size_t twins = columns.size() / 2;
  for (std::size_t i = 0; i < twins; ++i) columns[twins + i] -= columns[i];
  collect();
  for (std::size_t i = 0; i < twins; ++i) columns[twins + i] += columns[i];
}

}  // namespace

Plan::Plan(const Experiment& experiment, const RunSettings& settings, StreamAddress address)
    : experiment_(&experiment),
      settings_(settings),
      address_(address),
      replications_address_(address / for_replications) {}

Plan Plan::makeshift(const Experiment& experiment, const RunSettings& settings,
                     StreamAddress address, const Deadline& deadline) {
  Plan plan(experiment, settings, address);
  if (plan.is_long_run()) plan.pace_ = run_short_pilot(experiment, address / for_pilot, deadline);
  return plan;
}

Plan::Plan(const Experiment& experiment, const RunSettings& settings, StreamAddress address,
           const Deadline& deadline, Memo* memo)
    : Plan(experiment, settings, address) {
  if (!is_long_run()) return;
  const std::uint64_t replications = settings.replications.value_or(samples_wanted);
  // The pieces of one replication share its start, so they would hide the scatter of the starts.
  const std::uint64_t batches_wanted =
      experiment.is_dispersed ? 1 : (samples_wanted + replications - 1) / replications;
  const bool may_cut = batches_wanted > 1 && settings.horizon &&
                       *settings.horizon >= 2 * horizon_memories * experiment.relaxation_time;
  if (settings.horizon && settings.warmup && !may_cut) return;

  const auto pilot = [&] { return run_pilot(experiment, address / for_pilot, deadline); };
  pace_ = memo != nullptr ? memo->recall(address / for_pilot, pilot) : pilot();
  if (settings.horizon) {
    batches_ = static_cast<std::uint64_t>(
        std::clamp(*settings.horizon / (horizon_memories * pace_->memory), 1.0,
                   static_cast<double>(batches_wanted)));
    return;
  }
  batches_ = batches_wanted;
  const double cost_rate = pace_->event_rate * experiment.event_cost;
  if (grows() && pace_->short_memory < pace_->memory &&
      pace_->memory * cost_rate > max_memory_events) {
    provisional_blocks_ = provisional_block_count / (runs_packs() ? Pack::lanes : 1);
  }
  const double events = std::max(least_horizon(pace_->memory) * cost_rate, 1.0);
  least_strata_ =
      static_cast<std::uint64_t>(std::clamp(events_in_strata / events, 1.0, strata_wanted));
}

double Plan::least_horizon(double memory) const {
  const double horizon = horizon_memories * memory * (runs_packs() ? pack_stretch : 1);
  const double events = experiment_->is_dispersed ? min_dispersed_events : min_events;
  return pace_->event_rate > 0 ? std::max(horizon, events / pace_->event_rate) : horizon;
}

/// A pack costs the same however few of its lanes are used. And it may tally an item in hand at
/// the end of the horizon differently, which is of no weight only in a long one.
bool Plan::runs_packs() const {
  return experiment_->make_pack && !experiment_->is_dispersed &&
         settings_.replications.value_or(Pack::lanes) >= Pack::lanes / 2 &&
         (!settings_.horizon ||
          *settings_.horizon >= horizon_memories * experiment_->relaxation_time);
}

std::optional<std::uint64_t> Plan::blocks() const {
  if (!settings_.replications) return std::nullopt;
  const std::uint64_t replications = *settings_.replications;
  if (runs_packs()) return (replications + Pack::lanes - 1) / Pack::lanes;
  const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(replications)));
  return std::min(replications, Tally::max_sections * (1 + root / Tally::max_sections));
}

std::uint64_t Plan::first_replication(std::uint64_t block) const {
  if (const auto count = blocks()) {
    const std::uint64_t total = *settings_.replications;
    return block * (total / *count) + std::min(block, total % *count);
  }
  if (runs_packs()) return block * Pack::lanes;
  const bool lengthens = is_long_run() && !settings_.horizon;
  if (lengthens && !experiment_->is_dispersed) return block;
  // Block b holds 1 + b / step units: small enough to stop soon, and few enough in a long run.
  const std::uint64_t step = lengthens ? static_cast<std::uint64_t>(growth_steps) : 4;
  const std::uint64_t steps = block / step;
  const std::uint64_t units = block + step * (steps * steps - steps) / 2 + steps * (block % step);
  return units * (lengthens ? least_strata_ : 1);
}

StreamAddress Plan::address_of(std::uint64_t replication) const {
  return replications_address_ / replication;
}

Plan::Lengths Plan::least_lengths(std::uint64_t block, std::uint64_t replication) const {
  if (!pace_) return {*settings_.warmup, *settings_.horizon};
  const bool is_provisional = block < provisional_blocks_;
  const double memory = is_provisional ? pace_->short_memory : pace_->memory;
  const std::uint64_t first_block = is_provisional ? 0 : provisional_blocks_;
  const auto index =
      static_cast<double>(experiment_->is_dispersed ? block - first_block
                                                    : replication - first_replication(first_block));
  const bool lengthens = grows() && !experiment_->is_dispersed;
  const double growth = lengthens ? 1 + index / growth_steps : 1;
  const double caution = lengthens ? std::sqrt(growth) : 1 + std::log1p(index) / 4;
  return {
      settings_.warmup.value_or(warmup_memories * caution * memory),
      settings_.horizon.value_or(static_cast<double>(batches_) * growth * least_horizon(memory))};
}

Plan::Lengths Plan::lengths(std::uint64_t block, std::uint64_t replication) const {
  if (!is_long_run()) return until_the_end;
  const Lengths least = least_lengths(block, replication);
  // Both ends are random, or a periodic model would be seen from one phase only. The strata of a
  // block must weigh alike, so they share one horizon.
  const double warmup_share = Stream(address_ / for_lengths / replication).uniform();
  const double horizon_share =
      Stream(address_ / for_lengths / ~(experiment_->is_dispersed ? block : replication)).uniform();
  return {settings_.warmup.value_or(least.warmup * (1 + warmup_share)),
          settings_.horizon.value_or(least.horizon * (1 + horizon_share / 4))};
}

Plan::Lengths Plan::typical_lengths(std::uint64_t blocks) const {
  if (!is_long_run()) return {0, 0};
  const std::uint64_t first = blocks > provisional_blocks_ ? provisional_blocks_ : 0;
  const std::uint64_t middle = first + (blocks - first) / 2;
  return least_lengths(middle, first_replication(middle));
}

/// The replications of a block start in evenly spaced strata, all shifted by one random amount.
double Plan::stratum(std::uint64_t block, std::uint64_t replication) const {
  const std::uint64_t first = first_replication(block);
  const double shift = Stream(address_ / for_strata / block).uniform();
  return (static_cast<double>(replication - first) + shift) /
         static_cast<double>(first_replication(block + 1) - first);
}

void Plan::start(Replication& replication, std::uint64_t block, std::uint64_t index) const {
  if (experiment_->is_dispersed) {
    replication.start_in_stratum(address_of(index), stratum(block, index));
  } else {
    replication.start(address_of(index));
  }
}

void Plan::observe(Replication& replication, double duration, Observations& sums,
                   const Deadline& deadline) const {
  if (is_long_run()) {
    duration /= 2;
    replication.advance(duration, deadline);
    collect_first_half(sums, [&] { replication.collect(sums); });
  }
  replication.advance(duration, deadline);
  replication.collect(sums);
}

ReplicationBlock Plan::run(std::uint64_t block, Replication& replication,
                           const Deadline& deadline) const {
  if (runs_packs()) return run_pack(block, deadline);
  const std::uint64_t first = first_replication(block);
  ReplicationBlock result{.replications = first_replication(block + 1) - first};
  std::optional<SampleSum> sum;
  auto* const serial = dynamic_cast<SerialReplication*>(&replication);
  for (std::uint64_t index = first; index < first + result.replications; ++index) {
    if ((index - first) % replications_between_polls == 0) deadline.check();
    const auto [warmup, horizon] = is_long_run() ? lengths(block, index) : until_the_end;
    serial != nullptr ? serial->start_in_series(replications_address_, index)
                      : start(replication, block, index);
    if (warmup > 0) {
      Observations unused = experiment_->no_observations();
      replication.warm_up(warmup, unused, deadline);
    }
    const double duration = horizon / static_cast<double>(batches_);
    for (std::uint64_t batch = 0; batch < batches_; ++batch) {
      if (sum && batches_ > 1) result.samples.push_back(sum->finish());
      if (!sum || batches_ > 1) {
        sum.emplace(experiment_->tallied_columns(), experiment_->histograms);
      }
      observe(replication, duration, sum->current(), deadline);
      sum->end_replication(is_long_run() ? duration : 1);
    }
    result.events += replication.events();
  }
  result.samples.push_back(sum->finish());
  return result;
}

ReplicationBlock Plan::run_pack(std::uint64_t block, const Deadline& deadline) const {
  const std::uint64_t first = first_replication(block);
  ReplicationBlock result{.replications = first_replication(block + 1) - first};
  Pack::PerLane warmups{};
  Pack::PerLane halves{};
  for (std::size_t lane = 0; lane < result.replications; ++lane) {
    const auto [warmup, horizon] = lengths(block, first + lane);
    warmups[lane] = warmup;
    halves[lane] = horizon / static_cast<double>(2 * batches_);
  }
  const std::unique_ptr<Pack> pack = experiment_->make_pack();
  pack->start(address_of(first));
  pack->advance(warmups, deadline);
  Observations unused = experiment_->no_observations();
  for (std::size_t lane = 0; lane < result.replications; ++lane) pack->collect(lane, unused);
  for (std::uint64_t batch = 0; batch < batches_; ++batch) {
    const std::size_t earlier = result.samples.size();
    pack->advance(halves, deadline);
    for (std::size_t lane = 0; lane < result.replications; ++lane) {
      result.samples.push_back({experiment_->no_observations(), 1, 2 * halves[lane]});
      Observations& sums = result.samples.back().sums;
      collect_first_half(sums, [&] { pack->collect(lane, sums); });
    }
    pack->advance(halves, deadline);
    for (std::size_t lane = 0; lane < result.replications; ++lane) {
      pack->collect(lane, result.samples[earlier + lane].sums);
    }
  }
  result.events = pack->events();
  return result;
}

void Plan::trace(Tracer& tracer, const Deadline& deadline, std::uint64_t index) const {
  std::uint64_t block = 0;
  for (std::uint64_t step = std::bit_floor(index); step > 0; step /= 2) {
    if (block + step < block_limit() && first_replication(block + step) <= index) block += step;
  }
  const std::unique_ptr<Replication> replication = experiment_->make_replication();
  const auto [warmup, horizon] = lengths(block, index);
  replication->trace_to(tracer);
  auto* const serial = dynamic_cast<SerialReplication*>(replication.get());
  serial != nullptr ? serial->start_in_series(replications_address_, index)
                    : start(*replication, block, index);
  replication->advance(warmup + horizon, deadline);
}

}  // namespace relsim
