#include "sim/study/short_run.hpp"

#include <algorithm>
#include <bit>

#include "sim/run/plan.hpp"
#include "sim/stats/estimator.hpp"

namespace relsim {
namespace {

constexpr std::uint64_t min_short_samples = 8;
constexpr std::uint64_t samples_before_stopping = 32;
/// Starting a replication costs about as much as this many events, and a little for each column.
constexpr double events_per_start = 3;
constexpr double events_per_column = 0.05;

double weighted_sum(const ShortRun::Sum& terms, const std::vector<double>& columns) {
  double sum = 0;
  for (const auto& [column, factor] : terms) sum += factor * columns[column];
  return sum;
}

}  // namespace

StreamAddress address_for_reports(const RunSettings& settings) {
  constexpr std::uint64_t for_reports = 1000;
  return StreamAddress(settings.seed, settings.sampler) / for_reports;
}

ShortRun::ShortRun(Experiment experiment, const RunSettings& settings, std::uint64_t purpose)
    : experiment_(std::move(experiment)),
      settings_{.confidence = settings.confidence},
      address_(address_for_reports(settings) / purpose),
      sums_(experiment_.columns),
      replication_(experiment_.make_replication()) {
  experiment_.make_pack = nullptr;
}

/// A replication lasts 16 relaxation times if there are events enough for a few such.
void ShortRun::plan_for(double max_events, const Deadline& deadline) {
  if (experiment_.span != Experiment::Span::long_run) return;
  Replication& replication = *replication_;
  const double relaxation = experiment_.relaxation_time;
  const double min_events = experiment_.is_dispersed ? 200 : 1000;
  replication.start(address_ / 0);
  double elapsed = 0;
  for (double step = 0x1p-30 * relaxation; step < 0x1p40 * relaxation; step *= 2) {
    replication.advance(step, deadline);
    elapsed += step;
    const auto events = static_cast<double>(replication.events());
    if (events >= (elapsed < relaxation ? max_events / 100 : min_events)) break;
  }
  const double gap = elapsed / std::max(static_cast<double>(replication.events()), 1.0);
  const double affordable = gap * max_events / experiment_.event_cost / min_short_samples;
  const double length = std::min(std::max(16 * relaxation, gap * min_events), affordable);
  warmup_ = std::min(length / 4, 4 * relaxation);
  horizon_ = length - warmup_;
}

double ShortRun::add_sample(const Deadline& deadline) {
  const bool is_long_run = experiment_.span == Experiment::Span::long_run;
  const std::uint64_t index = tally_.samples;
  RunSettings settings = settings_;
  if (is_long_run) {
    // Both ends are random, or a periodic model would be seen from one phase only.
    Stream lengths(address_ / 1 / index);
    settings.warmup = warmup_ * (1 + lengths.uniform());
    settings.horizon = horizon_ * (1 + lengths.uniform() / 4);
  }
  // The later blocks of a plan hold more replications, which suits the short ones from the start.
  const ReplicationBlock block = Plan(experiment_, settings, address_ / 2 / index, deadline)
                                     .run(is_long_run ? 0 : index, *replication_, deadline);
  for (const Sample& sample : block.samples) {
    tally_.add(sample);
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += sample.sums.columns[i];
  }
  events_ += block.events;
  const double start = events_per_start + events_per_column * static_cast<double>(sums_.size());
  return experiment_.event_cost *
         (static_cast<double>(block.events) + start * static_cast<double>(block.replications));
}

void ShortRun::run(double max_events, const Deadline& deadline,
                   const std::function<bool()>& is_enough) {
  if (horizon_ == 0) plan_for(max_events, deadline);
  try {
    for (double work = 0; work < max_events || tally_.samples < min_short_samples / 2;) {
      work += add_sample(deadline);
      const std::uint64_t samples = tally_.samples;
      const bool may_stop =
          samples >= samples_before_stopping && samples % (std::bit_floor(samples) / 2) == 0;
      if (may_stop && is_enough && is_enough()) return;
    }
  } catch (const OutOfTime&) {
    if (tally_.samples < 2) throw;
  }
}

std::optional<Amount> ShortRun::amount_of(const std::optional<Estimate>& found) const {
  if (!found) return std::nullopt;
  return Amount{found->value, found->low, found->high,
                !found->doubt.empty() || is_unsettled() || tally_.samples < min_short_samples / 2};
}

std::optional<Amount> ShortRun::amount(const Statistic& statistic) const {
  return amount_of(estimate(statistic, tally_,
                            {.confidence = settings_.confidence,
                             .warmup = warmup_,
                             .horizon = horizon_,
                             .is_fixed_effort = true}));
}

std::optional<Amount> ShortRun::ratio(const Sum& over, const Sum& under, double ceiling) const {
  Tally pairs{.samples = tally_.samples};
  for (const Sample& section : tally_.sections) {
    const std::vector<double>& columns = section.sums.columns;
    pairs.sections.push_back({{{weighted_sum(over, columns), weighted_sum(under, columns)}},
                              section.count,
                              section.effort});
  }
  Statistic statistic = ratio_statistic(0, 1);
  statistic.ceiling = ceiling;
  return amount_of(estimate(statistic, pairs, {.confidence = settings_.confidence}));
}

double ShortRun::sum(const Sum& columns) const { return weighted_sum(columns, sums_); }

}  // namespace relsim
