// What a simulator can tell of its work so far.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/simulator/simulator.hpp"
#include "sim/stats/estimator.hpp"

namespace relsim {

RunFacts Simulator::facts_of(const Progress& progress) const {
  const Plan::Lengths lengths = progress.plan->typical_lengths(progress.log.totals().blocks);
  return {settings_.confidence,
          settings_.precision,
          lengths.warmup,
          lengths.horizon,
          settings_.replications.has_value(),
          pooled_runs_};
}

std::string Simulator::why_unsettled(const Progress& progress, const Statistic& statistic) {
  const std::uint64_t blocks = progress.log.totals().blocks;
  const double relaxation = progress.experiment.relaxation_time;
  if (statistic.certain || blocks > progress.plan->provisional_blocks() ||
      progress.plan->typical_lengths(blocks).warmup >= relaxation) {
    return "";
  }
  return fmt::format(
      "the model takes about {:.2g} to settle, and no replication has run that long yet",
      relaxation);
}

std::optional<Estimate> Simulator::estimate(const Progress& progress,
                                            const Statistic& statistic) const {
  if (!progress.plan) return std::nullopt;
  std::optional<Estimate> found =
      relsim::estimate(statistic, progress.log.totals().tally, facts_of(progress));
  if (!found) return found;
  found->method = progress.experiment.method;
  if (std::string reason = why_unsettled(progress, statistic); !reason.empty()) {
    found->distrust(statistic, std::move(reason));
  }
  return found;
}

Simulator::Error Simulator::error_of(std::size_t measure) const {
  for (std::size_t index = 0; index < progress_.size(); ++index) {
    const Progress& progress = progress_[index];
    for (const auto& [number, statistic] : progress.experiment.targets) {
      if (number != measure || !progress.plan || progress.log.totals().blocks == 0) continue;
      return {error_parts(statistic, progress.log.totals().tally, facts_of(progress)), index,
              statistic.why_causes_unknown.value_or(why_unsettled(progress, statistic))};
    }
  }
  return {};
}

const RunningTotals* Simulator::totals_of(std::size_t measure) const {
  for (const Progress& progress : progress_) {
    const auto& targets = progress.experiment.targets;
    if (std::ranges::count(targets, measure, &Experiment::Target::measure) > 0)
      return &progress.log.totals();
  }
  return nullptr;
}

double Simulator::effort_of(std::size_t measure) const {
  const RunningTotals* totals = totals_of(measure);
  return totals != nullptr ? static_cast<double>(totals->events + totals->replications) : 0;
}

double Simulator::extent_of(std::size_t measure) const {
  double extent = 0;
  if (const RunningTotals* totals = totals_of(measure)) {
    for (const Sample& section : totals->tally.sections) extent += section.effort;
  }
  return extent;
}

std::optional<Estimate> Simulator::estimate(std::size_t measure) const {
  for (const Simulation::Fixed& fixed : simulation_.fixed) {
    if (fixed.measure == measure) return Estimate::certain(fixed.value, "structure");
  }
  if (auto found = planned_estimate(measure)) return found;
  for (const auto& [index, makeshift] : makeshifts_) {
    if (makeshift.estimates.contains(measure)) return makeshift.estimates.at(measure);
  }
  return std::nullopt;
}

std::optional<Estimate> Simulator::planned_estimate(std::size_t measure) const {
  for (const Progress& progress : progress_) {
    for (const Experiment::Target& target : progress.experiment.targets) {
      if (target.measure == measure) return estimate(progress, target.statistic);
    }
  }
  return std::nullopt;
}

std::string Simulator::no_estimate(std::size_t measure) const {
  for (const Simulation::Unavailable& unavailable : simulation_.unavailable) {
    if (unavailable.measure == measure) return unavailable.reason;
  }
  return "the run ended before it saw what this measures";
}

std::uint64_t Simulator::replications() const {
  std::uint64_t most = 0;
  for (const Progress& progress : progress_)
    most = std::max(most, progress.log.totals().replications);
  return most;
}

std::uint64_t Simulator::events() const {
  std::uint64_t total = 0;
  for (const Progress& progress : progress_) total += progress.log.totals().events;
  return total;
}

std::vector<Effort> Simulator::effort() const {
  std::vector<Effort> all;
  for (const Progress& each : progress_) {
    const RunningTotals& done = each.log.totals();
    if (done.blocks == 0) continue;
    all.push_back(
        {each.experiment.targets[0].measure, done.blocks, done.replications, done.events});
  }
  for (const auto& [index, makeshift] : makeshifts_) {
    const auto stands_in = [&](const auto& each) { return !planned_estimate(each.first); };
    if (std::ranges::any_of(makeshift.estimates, stands_in)) all.push_back(makeshift.effort);
  }
  std::ranges::stable_sort(all, {}, &Effort::measure);
  return all;
}

std::vector<std::string> Simulator::notes() const {
  std::vector<std::string> notes;
  std::optional<double> relaxation_time;
  bool drifts = false;
  for (const Progress& progress : progress_) {
    if (progress.experiment.span != Experiment::Span::long_run) continue;
    relaxation_time = std::max(relaxation_time.value_or(0), progress.experiment.relaxation_time);
    drifts |= progress.plan && progress.plan->pace() && !progress.plan->pace()->settled;
  }
  if (!relaxation_time && (settings_.horizon || settings_.warmup)) {
    notes.emplace_back("`horizon` and `warmup` apply to long-run measures, and none is simulated.");
  }
  if (relaxation_time && settings_.warmup && *settings_.warmup < *relaxation_time) {
    notes.push_back(
        fmt::format("`warmup` is shorter than the {:.3g} that the model takes to settle, "
                    "so long-run estimates carry a bias that their intervals leave out.",
                    *relaxation_time));
  }
  if (drifts) {
    notes.emplace_back(
        "A long-run measure still drifted at the end of the pilot run. The model may "
        "have no long run, or reach it very slowly.");
  }
  return notes;
}

ProgressReport Simulator::report(const Progress& progress) const {
  ProgressReport report;
  if (!precision_of_) return report;
  progress.log.inspect([&](const RunningTotals& totals) {
    double widest = 0;
    for (const Experiment::Target& target : progress.experiment.targets) {
      const auto found = estimate(progress, target.statistic);
      const double reached = found ? precision_of_(target.measure, *found) : HUGE_VAL;
      widest = std::max(widest, reached);
    }
    if (std::isfinite(widest)) report.precision = widest;
    // An interval narrows with the root of the work.
    report.share_done = settings_.replications
                            ? static_cast<double>(totals.replications) /
                                  static_cast<double>(*settings_.replications)
                            : std::min(1.0, std::pow(settings_.precision / widest, 2));
  });
  return report;
}

}  // namespace relsim
