#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/run/checkpoint_log.hpp"
#include "sim/run/effort.hpp"
#include "sim/run/experiment.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/settings.hpp"
#include "sim/stats/estimator.hpp"
#include "sim/store/memo.hpp"

namespace relsim {

/// Says whether a measure's estimate is good enough to stop. It is asked only at fixed numbers of
/// blocks, and never if the settings fix the replications.
using StopRule = std::function<bool(std::size_t measure, const Estimate& estimate)>;

/// What a simulation needs to be stored, shared with other ranks and watched.
struct JobContext {
  ExecutionContext* context = nullptr;
  /// This is the digest of all that decides the simulation's blocks.
  Digest key;
  /// Tells another rank how to compute the blocks that estimate a measure.
  std::function<std::string(std::size_t measure, const Memo::Findings&)> job;
};

/// Runs a model's experiments, and can go on later to a stricter rule or with more time.
class Simulator {
 public:
  Simulator(Simulation simulation, const RunSettings& settings, JobContext job_context = {});
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// Gives the half-width as a share of what the precision is relative to.
  using PrecisionOf = std::function<double(std::size_t measure, const Estimate&)>;
  /// Lets the context see how near the simulation is to the precision of its settings.
  void show_precision(PrecisionOf precision_of) { precision_of_ = std::move(precision_of); }

  /// Returns whether every measure met the rule before the deadline.
  bool advance(const StopRule& enough, const Deadline& deadline);
  /// Runs just as many blocks as an earlier run did. Returns whether there was time.
  bool repeat(std::span<const Effort> effort, const Deadline& deadline);

  struct Blocks {
    const Experiment& experiment;
    const Plan& plan;
  };
  /// This serves a rank that computes for another simulator. It may throw OutOfTime.
  Blocks blocks_for(std::size_t measure, const Deadline& deadline);

  [[nodiscard]] std::optional<Estimate> estimate(std::size_t measure) const;
  /// Why `estimate` gives nothing.
  [[nodiscard]] std::string no_estimate(std::size_t measure) const;

  /// What is needed to combine a measure's estimate with others.
  struct Error {
    ErrorParts parts;
    /// Estimates from different experiments are independent. A stand-in run has none.
    std::optional<std::size_t> experiment;
    std::string distrust;  ///< A doubt that averaging over many runs would not lift.
  };
  [[nodiscard]] Error error_of(std::size_t measure) const;
  /// The events and replications so far of the experiment that estimates this measure.
  [[nodiscard]] double effort_of(std::size_t measure) const;
  /// Its replications or, in the long run, the time that they observed. Chance plays no part in it.
  [[nodiscard]] double extent_of(std::size_t measure) const;
  /// Says that its estimates will be averaged with those of at least so many like runs.
  void pool_with(double runs) { pooled_runs_ = runs; }

  /// Returns the replications of the experiment that ran most.
  [[nodiscard]] std::uint64_t replications() const;
  [[nodiscard]] std::uint64_t events() const;
  /// Returns the effort of each experiment that ran, in the order of the measures.
  [[nodiscard]] std::vector<Effort> effort() const;
  /// What the user should know about the settings.
  [[nodiscard]] std::vector<std::string> notes() const;

  /// Replays a replication of the first experiment, counted from 0; false if there is none.
  bool trace(Tracer& tracer, const Deadline& deadline, std::uint64_t replication = 0) const;

 private:
  struct Progress {
    Progress(Experiment what, StreamAddress where) : experiment(std::move(what)), address(where) {}

    Experiment experiment;
    StreamAddress address;
    /// The targets that are known not to be rare. Rare ones leave for a Progress of their own.
    std::size_t screened = 0;
    /// To be tried in place of `experiment`, which is then the plain way to the one target.
    std::shared_ptr<const RareEventMethod> rare_method;
    double plain_events = 0;  ///< The least that the plain way would take, as screening found.
    std::optional<Plan> plan;
    CheckpointLog log;
  };

  /// A short plain run of an experiment, which stands in until there are blocks. It is never
  /// stored.
  struct Makeshift {
    Effort effort;
    std::map<std::size_t, Estimate> estimates;  ///< By measure.
  };

  /// Runs the pilots: those that choose the method, then the one that chooses the lengths.
  void prepare(Progress& progress, const Deadline& deadline);
  Progress& prepared_for(std::size_t measure, const Deadline& deadline);
  void screen(Progress& progress, const Deadline& deadline);
  void screen_next_target(Progress& progress, const Deadline& deadline);
  /// The index of the model's own experiment for this measure.
  [[nodiscard]] std::size_t experiment_of(std::size_t measure) const;
  /// Returns whether it did all the blocks.
  bool run_makeshift(std::size_t index, std::uint64_t blocks, const Deadline& deadline);
  [[nodiscard]] std::optional<Estimate> planned_estimate(std::size_t measure) const;
  void advance(Progress& progress, const StopRule& enough, const Deadline& deadline);
  void run(Progress& progress, const std::function<bool()>& is_enough, const Deadline& deadline);
  [[nodiscard]] ProgressReport report(const Progress& progress) const;
  [[nodiscard]] Store* store() const;
  [[nodiscard]] bool is_finished(const Progress& progress, const StopRule& enough) const;
  [[nodiscard]] std::optional<Estimate> estimate(const Progress& progress,
                                                 const Statistic& statistic) const;
  /// Null if no experiment estimates the measure.
  [[nodiscard]] const RunningTotals* totals_of(std::size_t measure) const;
  [[nodiscard]] RunFacts facts_of(const Progress& progress) const;
  /// Why the start may still bias the estimate; empty if it does not.
  [[nodiscard]] static std::string why_unsettled(const Progress& progress,
                                                 const Statistic& statistic);

  Simulation simulation_;
  RunSettings settings_;
  JobContext job_context_;
  PrecisionOf precision_of_;
  double pooled_runs_ = 1;
  Memo memo_;
  std::deque<Progress> progress_;
  std::map<std::size_t, Makeshift> makeshifts_;  ///< By experiment.
};

}  // namespace relsim
