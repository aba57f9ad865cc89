#include "sim/study/uncertain/nested_estimation.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "sim/run/threads.hpp"
#include "sim/study/derived/derivation.hpp"
#include "sim/study/origin.hpp"

namespace relsim {
namespace {

enum DrawPurpose : std::uint64_t { for_survey, for_points, for_draws };
/// Apart from the streams that a simulator takes from the same seed.
constexpr std::uint64_t for_uncertainty = 100;

constexpr std::uint64_t first_simulated_draws = 64;
constexpr std::uint64_t first_quick_draws = 4096;
constexpr std::uint64_t max_draws = sobol_sequences * ScrambledSobol::max_points;
/// The effort of a draw's run to begin with, as a power of 2.
constexpr int first_draw_level = 11;
/// From this effort on, setting up a draw costs little, and more draws lessen the noise as well.
constexpr int noise_level = 17;
/// A draw that gives no sound estimate with this effort is not tried again.
constexpr int patience_level = 21;
constexpr int max_level = 60;

}  // namespace

NestedEstimation::NestedEstimation(const Design& design)
    : uncertainty_(design.uncertainty),
      measures_(design.measures),
      settings_(design.settings),
      context_(design.origin ? design.origin->context : nullptr),
      runner_(design),
      points_(uncertainty_->size()),
      address_(StreamAddress(settings_.seed, settings_.sampler) / for_uncertainty),
      draws_wanted_(runner_.is_quick() ? first_quick_draws : first_simulated_draws) {
  if (const auto asked = settings_.replications) {
    const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(*asked)));
    const std::uint64_t whole_rounds =
        (*asked + sobol_sequences - 1) / sobol_sequences * sobol_sequences;
    draws_wanted_ = std::min(
        max_draws,
        runner_.is_quick() ? whole_rounds : std::max(first_simulated_draws, std::bit_floor(root)));
  }
  start_anew(std::vector<std::optional<int>>(measures_.size(), first_draw_level));
}

std::optional<std::uint64_t> NestedEstimation::replications_of_a_draw() const {
  if (!settings_.replications) return std::nullopt;
  return std::max<std::uint64_t>(4, (*settings_.replications + draws_wanted_ - 1) / draws_wanted_);
}

void NestedEstimation::start_anew(std::vector<std::optional<int>> levels) {
  current_ = {.levels = std::move(levels), .totals = std::vector<DrawTotals>(measures_.size())};
  batch_.clear();
}

NestedEstimation::Draw NestedEstimation::run_draw(std::uint64_t index,
                                                  const Deadline& deadline) const {
  const SplitMix64 seed = (address_ / for_points / (index % sobol_sequences)).words();
  Draw draw{std::vector<double>(uncertainty_->size())};
  double exponent = 0;
  for (std::size_t law = 0; law < draw.scores.size(); ++law) {
    const double width = survey_->widths[law];
    const double score = normal_score(points_.coordinate(seed, index / sobol_sequences, law));
    draw.scores[law] = width * score;
    draw.weight *= width;
    exponent += (1 - width * width) * score * score / 2;
  }
  draw.weight *= std::exp(exponent);
  draw.result = runner_.run({draw.scores, address_ / for_draws / index, current_.levels,
                             survey_->method, replications_of_a_draw()},
                            deadline);
  return draw;
}

void NestedEstimation::run_batch(const Deadline& deadline) {
  const std::size_t width = measures_.size() + uncertainty_->size();
  const std::size_t most = std::clamp<std::size_t>(100'000 / width, 64, 4096);
  if (batch_.empty()) batch_.resize(std::min<std::uint64_t>(most, draws_wanted_ - current_.draws));
  const std::size_t chunk = runner_.is_quick() ? 64 : 1;
  for_each_in_parallel((batch_.size() + chunk - 1) / chunk, [&](std::size_t part) {
    if (runner_.is_quick()) deadline.check();
    for (std::size_t i = part * chunk; i < std::min(batch_.size(), (part + 1) * chunk); ++i) {
      if (!batch_[i]) batch_[i] = run_draw(current_.draws + i, deadline);
    }
  });

  const std::size_t sample_size =
      std::clamp<std::size_t>(std::bit_floor(2'000'000 / width), 256, 16'384);
  for (const std::optional<Draw>& draw : batch_) {
    const std::uint64_t index = current_.draws++;
    const auto& [values, replications, events] = draw->result;
    current_.replications += replications;
    current_.events += events;
    const bool is_remote = std::ranges::any_of(
        draw->scores, [](double z) { return std::abs(z) > Uncertainty::remote_score; });
    std::vector<DrawSample::Value> kept;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const DrawValue& value = values[i];
      current_.totals[i].add(index % sobol_sequences, draw->weight, is_remote, value,
                             survey_->centre.values[i]);
      if (index < sample_size)
        kept.push_back({value.value.value_or(std::nan("")), value.complement,
                        value.is_doubted ? 0 : value.error});
    }
    if (!kept.empty()) current_.sample.add(draw->weight, draw->scores, std::move(kept));
  }
  batch_.clear();
}

void NestedEstimation::finish_stage(const Deadline& deadline) {
  if (!survey_)
    survey_ = TailSurvey::run(runner_, uncertainty_->size(), measures_, settings_,
                              address_ / for_survey, deadline);
  if (current_.draws == draws_wanted_) return;
  while (current_.draws < draws_wanted_) run_batch(deadline);
  last_ = current_;
  summaries_.clear();
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    const auto& derivation = measures_[i].derivation;
    const bool may_jump =
        uncertainty_->has_jumps() || (derivation && has_jumps(derivation->formula));
    DrawTotals::Summary& summary =
        summaries_.emplace_back(last_.totals[i].summarize(measures_[i].kind, settings_, may_jump));
    const TailSurvey::Growth& growth = survey_->growths[i];
    const std::string& name = uncertainty_->name(growth.law);
    if (growth.has_no_mean()) {
      summary = {
          std::nullopt,
          fmt::format(
              "its mean over the law of `{}` is infinite, or so near it that no sample can tell; "
              "its `spread` still holds",
              name)};
    } else if (growth.is_too_heavy() && summary.estimate) {
      summary.estimate->distrust(
          {.floor = -HUGE_VAL},
          fmt::format("much of its mean lies too far in the tail of `{}` to be drawn", name));
    }
  }
  report_progress();
}

void NestedEstimation::report_progress() {
  double widest = 0;
  for (std::size_t i = 0; i < summaries_.size() && precision_of_; ++i) {
    if (summaries_[i].estimate)
      widest = std::max(widest, precision_of_(i, *summaries_[i].estimate));
  }
  precision_reached_ = widest;
}

bool NestedEstimation::plan_next_stage(const StopRule& enough) {
  using Need = DrawTotals::Summary::Need;
  if (settings_.replications) return false;
  std::vector<std::optional<int>> levels = last_.levels;
  bool wants_draws = false;
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    const DrawTotals::Summary& summary = summaries_[i];
    if (summary.estimate && enough(i, *summary.estimate)) continue;
    const int level = std::max(*levels[i], static_cast<int>(summary.level));
    const int limit = summary.need == Need::less_bias    ? max_level
                      : summary.need == Need::sound_runs ? patience_level
                      : summary.need == Need::less_noise ? noise_level
                                                         : 0;
    if (summary.level > 0 && level < limit) {
      levels[i] = level + 2;
    } else if (summary.estimate) {
      wants_draws = true;
    }
  }
  if (levels != last_.levels) {
    start_anew(std::move(levels));
    return true;
  }
  if (wants_draws) draws_wanted_ = std::min(2 * draws_wanted_, max_draws);
  return wants_draws;
}

bool NestedEstimation::advance(const StopRule& enough, const Deadline& deadline) {
  std::optional<ExecutionContext::Registration> registration;
  const auto report = [this] {
    const double reached = precision_reached_;
    if (std::isinf(reached)) return ProgressReport();
    return ProgressReport{reached, std::min(1.0, std::pow(settings_.precision / reached, 2))};
  };
  // Each draw is stored as it ends, so there is no running work to keep.
  if (context_ != nullptr)
    registration.emplace(*context_, ExecutionContext::Activity{[] {}, report});
  try {
    do {
      finish_stage(deadline);
      if (!plan_next_stage(enough)) return true;
    } while (current_.draws < max_draws);
  } catch (const OutOfTime&) {
    // The last whole stage stands.
  }
  return false;
}

bool NestedEstimation::repeat(std::span<const Effort> effort, const Deadline& deadline) {
  if (effort.empty()) return true;
  std::vector<std::optional<int>> levels = current_.levels;
  for (const Effort& each : effort)
    levels.at(each.measure) = static_cast<int>(std::min<std::uint64_t>(each.blocks, max_level));
  draws_wanted_ =
      std::clamp<std::uint64_t>(effort.front().replications, sobol_sequences, max_draws);
  start_anew(std::move(levels));
  try {
    finish_stage(deadline);
    return true;
  } catch (const OutOfTime&) {
    return false;
  }
}

std::optional<Estimate> NestedEstimation::estimate(std::size_t measure) const {
  return summaries_.empty() ? std::nullopt : summaries_[measure].estimate;
}

std::string NestedEstimation::no_estimate(std::size_t measure) const {
  return summaries_.empty()
             ? "the time ran out before the first draws of the parameters were simulated"
             : summaries_[measure].no_estimate;
}

std::optional<Spread> NestedEstimation::spread(std::size_t measure) const {
  const bool lacks_draws = !summaries_.empty() && !summaries_[measure].estimate &&
                           !survey_->growths[measure].has_no_mean();
  return lacks_draws ? std::nullopt
                     : last_.sample.spread(measure, measures_[measure].kind, *uncertainty_);
}

std::vector<Effort> NestedEstimation::effort() const {
  std::vector<Effort> all;
  for (std::size_t i = 0; i < last_.levels.size(); ++i) {
    all.push_back(
        {i, static_cast<std::uint64_t>(*last_.levels[i]), last_.draws, i == 0 ? last_.events : 0});
  }
  return all;
}

std::vector<std::string> NestedEstimation::notes() const {
  if (last_.draws == 0) return {};
  return {fmt::format("Each estimate is a mean over {} draws of {}.", last_.draws,
                      uncertainty_->names())};
}

}  // namespace relsim
