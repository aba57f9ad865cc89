#include "sim/simulator/simulator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "sim/rare/rare_experiment.hpp"
#include "sim/rare/screening.hpp"
#include "sim/run/threads.hpp"
#include "sim/stats/estimator.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Screening> = 2;

namespace {

enum StreamUse : std::uint64_t {
  for_plain,
  for_rare,
  for_screening,
  for_calibration,
  for_makeshift
};

/// About how many times as fast as the general engine replications in SIMD lanes are.
constexpr double speed_of_lanes = 5;

/// The rest is kept for a makeshift estimate.
constexpr double pilots_share_of_time = 0.8;
constexpr std::uint64_t makeshift_blocks = 64;

StreamAddress root_address(const RunSettings& settings) {
  return StreamAddress(settings.seed, settings.sampler);
}

/// The stopping rule is asked from 32 samples on, sixteen times in each doubling. A run that will
/// be averaged with many others needs no interval of its own, so it may stop sooner.
bool may_stop_at(const CheckpointLog& log, bool is_pooled) {
  const std::uint64_t samples = log.totals().tally.samples;
  if (is_pooled && samples < 32) return samples >= 4;
  return samples >= 32 &&
         (samples % (std::bit_floor(samples) / 16) == 0 || log.invites_stopping_test());
}

}  // namespace

Simulator::Simulator(Simulation simulation, const RunSettings& settings, JobContext job_context)
    : simulation_(std::move(simulation)),
      settings_(settings),
      job_context_(std::move(job_context)),
      memo_(store(), job_context_.key) {
  std::erase_if(simulation_.experiments, [this](const Experiment& experiment) {
    if (experiment.span != Experiment::Span::long_run || std::isfinite(experiment.relaxation_time))
      return false;
    if (settings_.warmup && settings_.horizon) return false;
    for (const Experiment::Target& target : experiment.targets) {
      simulation_.unavailable.push_back(
          {target.measure,
           "a law has an infinite variance, so no run is long enough to forget its start"});
    }
    return true;
  });
  for (const Experiment& experiment : simulation_.experiments) {
    progress_.emplace_back(experiment, root_address(settings) / for_plain / progress_.size());
  }
}

Store* Simulator::store() const {
  return job_context_.context != nullptr ? job_context_.context->store : nullptr;
}

bool Simulator::advance(const StopRule& enough, const Deadline& deadline) {
  // Stored work is taken up even if there is no time to add to it.
  for (bool is_due = store() != nullptr;;) {
    std::vector<Progress*> open;
    for (Progress& progress : progress_) {
      if (!is_finished(progress, enough)) open.push_back(&progress);
    }
    if (open.empty() || (!is_due && deadline.passed())) return open.empty();
    // An experiment that cannot finish must leave the others their share of the time.
    const std::size_t known = progress_.size();
    for (std::size_t i = 0; i < open.size() && progress_.size() == known; ++i) {
      advance(*open[i], enough, deadline.share(1.0 / static_cast<double>(open.size() - i)));
    }
    is_due &= progress_.size() > known;
  }
}

bool Simulator::repeat(std::span<const Effort> effort, const Deadline& deadline) {
  try {
    return std::ranges::all_of(effort, [&](const Effort& each) {
      if (each.is_makeshift)
        return run_makeshift(experiment_of(each.measure), each.blocks, deadline);
      Progress& progress = prepared_for(each.measure, deadline);
      const auto is_enough = [&] { return progress.log.totals().blocks >= each.blocks; };
      if (!is_enough()) run(progress, is_enough, deadline);
      return is_enough();
    });
  } catch (const OutOfTime&) {
    return false;
  }
}

Simulator::Blocks Simulator::blocks_for(std::size_t measure, const Deadline& deadline) {
  const Progress& progress = prepared_for(measure, deadline);
  return {progress.experiment, *progress.plan};
}

Simulator::Progress& Simulator::prepared_for(std::size_t measure, const Deadline& deadline) {
  // Screening may move the measure to a new experiment at the end.
  for (std::size_t next = 0; next < progress_.size();) {
    Progress& progress = progress_[next++];
    const auto has_it = [&] {
      return std::ranges::count(progress.experiment.targets, measure,
                                &Experiment::Target::measure) > 0;
    };
    if (has_it()) screen(progress, deadline);
    if (!has_it()) continue;
    prepare(progress, deadline);
    return progress;
  }
  throw std::out_of_range("no experiment estimates measure " + std::to_string(measure));
}

void Simulator::screen(Progress& progress, const Deadline& deadline) {
  while (progress.screened < progress.experiment.targets.size()) {
    screen_next_target(progress, deadline);
  }
}

void Simulator::screen_next_target(Progress& progress, const Deadline& deadline) {
  std::vector<Experiment::Target>& targets = progress.experiment.targets;
  const Experiment::Target target = targets[progress.screened];
  const bool automatic = settings_.method == Method::automatic;
  // Fixed effort has no precision that plain simulation could fail to reach.
  const bool may_switch = automatic ? !settings_.replications : settings_.method == Method::rare;
  std::shared_ptr<const RareEventMethod> method;
  if (may_switch && simulation_.rare_method && !target.statistic.certain) {
    method = simulation_.rare_method(target.measure);
  }
  const StreamAddress root = root_address(settings_);
  const StreamAddress address = root / for_screening / target.measure;
  const auto screen = [&] {
    return screen_for_rare_events(*method, target.statistic, address, deadline);
  };
  const Screening found =
      method && automatic ? memo_.recall(address, screen) : Screening{true, HUGE_VAL};
  if (!method || !found.is_rare) {
    ++progress.screened;
    return;
  }
  Progress& rare = progress_.emplace_back(progress.experiment, root / for_rare / target.measure);
  rare.experiment.targets = {target};
  rare.screened = 1;
  rare.rare_method = std::move(method);
  rare.plain_events = found.events_for_causes;
  targets.erase(targets.begin() + static_cast<std::ptrdiff_t>(progress.screened));
}

void Simulator::prepare(Progress& progress, const Deadline& deadline) {
  screen(progress, deadline);
  if (progress.rare_method) {
    const StreamAddress address =
        root_address(settings_) / for_calibration / progress.experiment.targets[0].measure;
    const double speed = progress.experiment.make_pack ? speed_of_lanes : 1;
    if (auto rare = rare_experiment(*progress.rare_method, progress.plain_events, speed, address,
                                    deadline, memo_)) {
      progress.experiment = std::move(*rare);
    }
    progress.rare_method.reset();
  }
  if (!progress.plan && !progress.experiment.targets.empty()) {
    progress.plan.emplace(progress.experiment, settings_, progress.address, deadline, &memo_);
    if (store() == nullptr) return;
    progress.log.keep_in(*job_context_.context,
                         digest_of(job_context_.key, progress.experiment.targets[0].measure),
                         settings_);
  }
}

std::size_t Simulator::experiment_of(std::size_t measure) const {
  for (std::size_t index = 0; index < simulation_.experiments.size(); ++index) {
    const auto& targets = simulation_.experiments[index].targets;
    if (std::ranges::count(targets, measure, &Experiment::Target::measure) > 0) return index;
  }
  throw std::out_of_range("no experiment estimates measure " + std::to_string(measure));
}

bool Simulator::run_makeshift(std::size_t index, std::uint64_t blocks, const Deadline& deadline) {
  const Experiment& experiment = simulation_.experiments[index];
  Makeshift made{.effort = {.measure = experiment.targets[0].measure, .is_makeshift = true}};
  Effort& done = made.effort;
  try {
    const Plan plan = Plan::makeshift(experiment, settings_,
                                      root_address(settings_) / for_makeshift / index, deadline);
    Tally tally;
    run_blocks(experiment, plan, 0, deadline, [&](ReplicationBlock&& block) {
      for (const Sample& sample : block.samples) tally.add(sample);
      done.replications += block.replications;
      done.events += block.events;
      return ++done.blocks < blocks;
    });
    if (done.blocks == 0) return false;
    const Plan::Lengths lengths = plan.typical_lengths(done.blocks);
    for (const auto& [measure, statistic] : experiment.targets) {
      auto found = relsim::estimate(
          statistic, tally,
          {settings_.confidence, settings_.precision, lengths.warmup, lengths.horizon});
      if (!found) continue;
      found->distrust(
          statistic,
          "the time ran out in the pilot runs, and this is from a short run in their place");
      made.estimates.emplace(measure, std::move(*found));
    }
  } catch (const OutOfTime&) {
    return false;
  }
  const bool is_whole = done.blocks == blocks;
  makeshifts_[index] = std::move(made);
  return is_whole;
}

void Simulator::advance(Progress& progress, const StopRule& enough, const Deadline& deadline) {
  const std::size_t known = progress_.size();
  const auto is_enough = [&] { return is_finished(progress, enough); };
  const std::size_t index = experiment_of(progress.experiment.targets[0].measure);
  const bool has_makeshift = makeshifts_.contains(index);
  bool finished = false;
  try {
    prepare(progress, has_makeshift ? deadline : deadline.share(pilots_share_of_time));
    // With new experiments for rare measures, the time must be shared out again.
    if (!progress.plan || progress_.size() > known) return;
    while (!finished && progress.log.follow(progress.experiment, *progress.plan, deadline)) {
      finished = is_enough();
    }
  } catch (const OutOfTime&) {
    if (!progress.plan && !has_makeshift && !deadline.passed())
      run_makeshift(index, makeshift_blocks, deadline);
    return;
  }
  if (!finished && !deadline.passed())
    run(
        progress, [&] { return finished = is_enough(); }, deadline);
  progress.log.keep(finished);
}

void Simulator::run(Progress& progress, const std::function<bool()>& is_enough,
                    const Deadline& deadline) {
  std::optional<ExecutionContext::Registration> registration;
  Helpers* helpers = nullptr;
  if (ExecutionContext* context = job_context_.context) {
    registration.emplace(*context, ExecutionContext::Activity{[&] { progress.log.keep(false); },
                                                              [&] { return report(progress); }});
    helpers = context->helpers;
  }
  const std::size_t measure = progress.experiment.targets[0].measure;
  run_blocks(
      progress.experiment, *progress.plan, progress.log.totals().blocks, deadline,
      [&](ReplicationBlock&& block) {
        progress.log.add(std::move(block), *progress.plan);
        return !is_enough();
      },
      helpers, helpers != nullptr ? job_context_.job(measure, memo_.findings()) : "");
}

bool Simulator::is_finished(const Progress& progress, const StopRule& enough) const {
  if (!progress.plan) return progress.experiment.targets.empty();
  if (const auto blocks = progress.plan->blocks()) return progress.log.totals().blocks >= *blocks;
  const auto& targets = progress.experiment.targets;
  return may_stop_at(progress.log, pooled_runs_ > 1) &&
         std::all_of(targets.begin(), targets.end(), [&](const Experiment::Target& target) {
           const auto found = estimate(progress, target.statistic);
           // Where nothing is left to chance, what has not been seen by now never will be.
           return found ? enough(target.measure, *found)
                        : target.statistic.certain &&
                              progress.experiment.span == Experiment::Span::from_start;
         });
}

bool Simulator::trace(Tracer& tracer, const Deadline& deadline, std::uint64_t replication) const {
  if (progress_.empty()) return false;
  Plan(simulation_.experiments.front(), settings_, progress_.front().address, deadline)
      .trace(tracer, deadline, replication);
  return true;
}

}  // namespace relsim
