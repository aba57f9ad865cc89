#include "sim/run/simulator.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "sim/rare/calibration.hpp"
#include "sim/rare/rare_experiment.hpp"
#include "sim/run/threads.hpp"
#include "sim/stats/estimator.hpp"

namespace relsim {
namespace {

enum Purpose : std::uint64_t { for_plain, for_rare, for_screening, for_calibration };

/// From 32 samples on, sixteen times in each doubling.
bool may_stop_at(std::uint64_t samples) {
  return samples >= 32 && samples % (std::bit_floor(samples) / 16) == 0;
}

}  // namespace

Simulator::Simulator(Simulation simulation, const RunSettings& settings)
    : simulation_(std::move(simulation)), settings_(settings) {
  for (const Experiment& experiment : simulation_.experiments) {
    progress_.push_back({experiment, StreamAddress(settings.seed) / for_plain / progress_.size()});
  }
}

bool Simulator::advance(const StopRule& enough, const Deadline& deadline) {
  while (true) {
    std::vector<Progress*> open;
    for (Progress& progress : progress_) {
      if (!is_finished(progress, enough)) open.push_back(&progress);
    }
    if (open.empty() || deadline.passed()) return open.empty();
    // An experiment that cannot finish must leave the others their share of the time.
    const std::size_t known = progress_.size();
    for (std::size_t i = 0; i < open.size() && progress_.size() == known; ++i) {
      advance(*open[i], enough, deadline.share(1.0 / static_cast<double>(open.size() - i)));
    }
  }
}

void Simulator::screen_next_target(Progress& progress, const Deadline& deadline) {
  std::vector<Experiment::Target>& targets = progress.experiment.targets;
  const Experiment::Target target = targets[progress.screened];
  const bool automatic = settings_.method == Method::automatic;
  // Fixed effort has no precision that plain simulation could fail to reach.
  const bool may_switch = automatic ? !settings_.replications : settings_.method == Method::rare;
  std::shared_ptr<const RareWay> way;
  if (may_switch && simulation_.rare_way && !target.statistic.certain) {
    way = simulation_.rare_way(target.measure);
  }
  const StreamAddress root(settings_.seed);
  if (!way || (automatic && !is_rare(*way, root / for_screening / target.measure, deadline))) {
    ++progress.screened;
    return;
  }
  progress_.push_back({progress.experiment, root / for_rare / target.measure, 1, std::move(way)});
  progress_.back().experiment.targets = {target};
  targets.erase(targets.begin() + static_cast<std::ptrdiff_t>(progress.screened));
}

void Simulator::prepare(Progress& progress, const Deadline& deadline) {
  while (progress.screened < progress.experiment.targets.size())
    screen_next_target(progress, deadline);
  if (progress.rare_way) {
    const StreamAddress address =
        StreamAddress(settings_.seed) / for_calibration / progress.experiment.targets[0].measure;
    if (auto rare = rare_experiment(*progress.rare_way, settings_.method, address, deadline)) {
      progress.experiment = std::move(*rare);
    }
    progress.rare_way.reset();
  }
  if (!progress.plan && !progress.experiment.targets.empty()) {
    progress.plan.emplace(progress.experiment, settings_, progress.address, deadline);
  }
}

void Simulator::advance(Progress& progress, const StopRule& enough, const Deadline& deadline) {
  const std::size_t known = progress_.size();
  try {
    prepare(progress, deadline);
  } catch (const OutOfTime&) {
    return;
  }
  // With new experiments for rare measures, the time must be shared out again.
  if (!progress.plan || progress_.size() > known) return;
  run_blocks(progress.experiment, *progress.plan, progress.blocks, deadline,
             [&](const Block& block) {
               for (const Sample& sample : block.samples) progress.tally.add(sample);
               progress.replications += block.replications;
               progress.events += block.events;
               ++progress.blocks;
               return !is_finished(progress, enough);
             });
}

bool Simulator::is_finished(const Progress& progress, const StopRule& enough) const {
  if (!progress.plan) return progress.experiment.targets.empty();
  if (const auto blocks = progress.plan->blocks()) return progress.blocks >= *blocks;
  const auto& targets = progress.experiment.targets;
  return may_stop_at(progress.tally.samples) &&
         std::all_of(targets.begin(), targets.end(), [&](const Experiment::Target& target) {
           const auto found = estimate(progress, target.statistic);
           return found && enough(target.measure, *found);
         });
}

std::optional<Estimate> Simulator::estimate(const Progress& progress,
                                            const Statistic& statistic) const {
  std::optional<Estimate> found = relsim::estimate(statistic, progress.tally, settings_.confidence);
  if (found) found->method = progress.experiment.method;
  return found;
}

std::optional<Estimate> Simulator::estimate(std::size_t measure) const {
  for (const Simulation::Fixed& fixed : simulation_.fixed) {
    if (fixed.measure == measure) return Estimate::certain(fixed.value, "structure");
  }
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
  for (const Progress& progress : progress_) most = std::max(most, progress.replications);
  return most;
}

std::uint64_t Simulator::events() const {
  std::uint64_t total = 0;
  for (const Progress& progress : progress_) total += progress.events;
  return total;
}

std::vector<Effort> Simulator::effort() const {
  std::vector<Effort> all;
  for (const Progress& each : progress_) {
    if (each.blocks == 0) continue;
    all.push_back(
        {each.experiment.targets[0].measure, each.blocks, each.replications, each.events});
  }
  std::ranges::sort(all, {}, &Effort::measure);
  return all;
}

std::vector<std::string> Simulator::notes() const {
  std::vector<std::string> notes;
  std::optional<double> settling_time;
  bool drifts = false;
  for (const Progress& progress : progress_) {
    if (progress.experiment.span != Experiment::Span::long_run) continue;
    settling_time = std::max(settling_time.value_or(0), progress.experiment.settling_time);
    drifts |= progress.plan && progress.plan->pace() && !progress.plan->pace()->settled;
  }
  if (!settling_time && (settings_.horizon || settings_.warmup)) {
    notes.emplace_back("`horizon` and `warmup` apply to long-run measures, and none is simulated.");
  }
  if (settling_time && settings_.warmup && *settings_.warmup < *settling_time) {
    notes.push_back(
        fmt::format("`warmup` is shorter than the {:.3g} that the model takes to settle, "
                    "so long-run estimates carry a bias that their intervals leave out.",
                    *settling_time));
  }
  if (drifts) {
    notes.emplace_back(
        "A long-run measure still drifted at the end of the pilot run. The model may "
        "have no long run, or reach it very slowly.");
  }
  return notes;
}

bool Simulator::trace(Tracer& tracer, const Deadline& deadline) const {
  if (progress_.empty()) return false;
  Plan(simulation_.experiments.front(), settings_, progress_.front().address, deadline)
      .trace(tracer, deadline);
  return true;
}

}  // namespace relsim
