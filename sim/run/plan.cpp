#include "sim/run/plan.hpp"

#include <algorithm>
#include <cmath>

#include "sim/run/serial_replication.hpp"
#include "sim/stats/sample_sum.hpp"
#include "sim/store/memo.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Pace> = 3;

namespace {

enum PlanPurpose : std::uint64_t { for_replications, for_pilot, for_lengths };

// In units of the model's memory. What is left of the start after the warm-up is under 1%, and
// the horizon spreads that over a dozen times as long.
constexpr double warmup_memories = 4;
constexpr double horizon_memories = 12;
/// Lanes are fast enough to afford longer replications, whose means are less skewed. A skewed run
/// that happens to be low also looks precise, and so stops with an interval that is too narrow.
constexpr double pack_stretch = 4;
/// Enough that starting a replication costs nothing beside running it.
constexpr double fewest_events = 1000;
/// Replication i is 1 + i / 16 times as long as the first. The start-up bias then falls faster
/// than the standard error, even if the model's memory was underrated.
constexpr double growth_steps = 16;
constexpr std::uint64_t samples_wanted = 32;
constexpr std::uint64_t replications_between_polls = 64;

}  // namespace

Plan::Plan(const Experiment& experiment, const RunSettings& settings, StreamAddress address,
           const Deadline& deadline, Memo* memo)
    : experiment_(&experiment),
      settings_(settings),
      address_(address),
      replications_address_(address / for_replications) {
  if (!is_long_run()) return;
  const std::uint64_t replications = settings.replications.value_or(samples_wanted);
  const std::uint64_t batches_wanted = (samples_wanted + replications - 1) / replications;
  const bool may_cut = batches_wanted > 1 && settings.horizon &&
                       *settings.horizon >= 2 * horizon_memories * experiment.settling_time;
  if (settings.horizon && settings.warmup && !may_cut) return;

  const auto pilot = [&] { return run_pilot(experiment, address / for_pilot, deadline); };
  pace_ = memo != nullptr ? memo->recall(address / for_pilot, pilot) : pilot();
  least_horizon_ = horizon_memories * pace_->memory;
  if (settings.horizon) {
    batches_ = static_cast<std::uint64_t>(
        std::clamp(*settings.horizon / least_horizon_, 1.0, static_cast<double>(batches_wanted)));
    return;
  }
  batches_ = batches_wanted;
  if (runs_packs()) least_horizon_ *= pack_stretch;
  if (pace_->event_rate > 0) {
    least_horizon_ = std::max(least_horizon_, fewest_events / pace_->event_rate);
  }
}

/// A pack costs the same however few of its lanes are used. And it may tally an item in hand at
/// the end of the horizon differently, which is of no weight only in a long one.
bool Plan::runs_packs() const {
  return experiment_->make_pack &&
         settings_.replications.value_or(Pack::lanes) >= Pack::lanes / 2 &&
         (!settings_.horizon ||
          *settings_.horizon >= horizon_memories * experiment_->settling_time);
}

std::optional<std::uint64_t> Plan::blocks() const {
  if (!settings_.replications) return std::nullopt;
  const std::uint64_t replications = *settings_.replications;
  if (runs_packs()) return (replications + Pack::lanes - 1) / Pack::lanes;
  const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(replications)));
  return std::min(replications, Tally::most_sections * (1 + root / Tally::most_sections));
}

std::uint64_t Plan::first_replication(std::uint64_t block) const {
  if (const auto count = blocks()) {
    const std::uint64_t total = *settings_.replications;
    return block * (total / *count) + std::min(block, total % *count);
  }
  if (runs_packs()) return block * Pack::lanes;
  if (is_long_run() && !settings_.horizon) return block;
  // Block b holds 1 + b / 4 replications: small enough to stop soon, and few enough in a long run.
  const std::uint64_t fours = block / 4;
  return block + 2 * fours * fours - 2 * fours + fours * (block % 4);
}

StreamAddress Plan::address_of(std::uint64_t replication) const {
  return replications_address_ / replication;
}

Plan::Lengths Plan::lengths(std::uint64_t replication) const {
  if (!is_long_run()) return until_the_end;
  const auto index = static_cast<double>(replication);
  const bool grows = !settings_.horizon && !settings_.replications;
  const double growth = grows ? 1 + index / growth_steps : 1;
  const double caution = grows ? std::sqrt(growth) : 1 + std::log1p(index) / 4;
  // Both ends are random, or a periodic model would be seen from one phase only.
  Stream stream(address_ / for_lengths / replication);
  const double warmup = warmup_memories * caution * (1 + stream.uniform());
  const double horizon = static_cast<double>(batches_) * growth * (1 + stream.uniform() / 4);
  return {settings_.warmup ? *settings_.warmup : warmup * pace_->memory,
          settings_.horizon.value_or(horizon * least_horizon_)};
}

Block Plan::run(std::uint64_t block, Replication& replication, const Deadline& deadline) const {
  if (runs_packs()) return run_pack(block, deadline);
  const std::uint64_t first = first_replication(block);
  Block result{.replications = first_replication(block + 1) - first};
  std::optional<SampleSum> sum;
  auto* const serial = dynamic_cast<SerialReplication*>(&replication);
  for (std::uint64_t index = first; index < first + result.replications; ++index) {
    if ((index - first) % replications_between_polls == 0) deadline.check();
    const auto [warmup, horizon] = is_long_run() ? lengths(index) : until_the_end;
    serial != nullptr ? serial->start_in_series(replications_address_, index)
                      : replication.start(address_of(index));
    if (warmup > 0) {
      Observations unused = experiment_->no_observations();
      replication.warm_up(warmup, unused, deadline);
    }
    for (std::uint64_t batch = 0; batch < batches_; ++batch) {
      if (sum && batches_ > 1) result.samples.push_back(sum->finish());
      if (!sum || batches_ > 1) sum.emplace(experiment_->columns, experiment_->histograms);
      replication.advance(horizon / static_cast<double>(batches_), deadline);
      replication.collect(sum->current());
      sum->end_replication(is_long_run() ? horizon : 1);
    }
    result.events += replication.events();
  }
  result.samples.push_back(sum->finish());
  return result;
}

Block Plan::run_pack(std::uint64_t block, const Deadline& deadline) const {
  const std::uint64_t first = first_replication(block);
  Block result{.replications = first_replication(block + 1) - first};
  Pack::PerLane warmups{};
  Pack::PerLane batch_lengths{};
  for (std::size_t lane = 0; lane < result.replications; ++lane) {
    const auto [warmup, horizon] = lengths(first + lane);
    warmups[lane] = warmup;
    batch_lengths[lane] = horizon / static_cast<double>(batches_);
  }
  const std::unique_ptr<Pack> pack = experiment_->make_pack();
  pack->start(address_of(first));
  pack->advance(warmups, deadline);
  Observations unused = experiment_->no_observations();
  for (std::size_t lane = 0; lane < result.replications; ++lane) pack->collect(lane, unused);
  for (std::uint64_t batch = 0; batch < batches_; ++batch) {
    pack->advance(batch_lengths, deadline);
    for (std::size_t lane = 0; lane < result.replications; ++lane) {
      result.samples.push_back({experiment_->no_observations(), 1, batch_lengths[lane]});
      pack->collect(lane, result.samples.back().sums);
    }
  }
  result.events = pack->events();
  return result;
}

void Plan::trace(Tracer& tracer, const Deadline& deadline) const {
  const std::unique_ptr<Replication> replication = experiment_->make_replication();
  const auto [warmup, horizon] = lengths(0);
  replication->trace_to(tracer);
  auto* const serial = dynamic_cast<SerialReplication*>(replication.get());
  serial != nullptr ? serial->start_in_series(replications_address_, 0)
                    : replication->start(address_of(0));
  replication->advance(warmup + horizon, deadline);
}

}  // namespace relsim
