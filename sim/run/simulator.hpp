#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/run/effort.hpp"
#include "sim/run/experiment.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/settings.hpp"
#include "sim/stats/estimate.hpp"

namespace relsim {

/// Says whether a measure's estimate is good enough to stop. It is asked only at fixed numbers of
/// blocks, and never if the settings fix the replications.
using StopRule = std::function<bool(std::size_t measure, const Estimate& estimate)>;

/// Runs a model's experiments, and can go on later to a stricter rule or with more time.
class Simulator {
 public:
  Simulator(Simulation simulation, const RunSettings& settings);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// Returns whether every measure met the rule before the deadline.
  bool advance(const StopRule& enough, const Deadline& deadline);

  [[nodiscard]] std::optional<Estimate> estimate(std::size_t measure) const;
  /// Why `estimate` gives nothing.
  [[nodiscard]] std::string no_estimate(std::size_t measure) const;

  /// Of the experiment that ran most.
  [[nodiscard]] std::uint64_t replications() const;
  [[nodiscard]] std::uint64_t events() const;
  /// Of each experiment that ran, in the order of the measures.
  [[nodiscard]] std::vector<Effort> effort() const;
  /// What the user should know about the settings.
  [[nodiscard]] std::vector<std::string> notes() const;

  /// Replays the first replication of the first experiment; false if there is none.
  bool trace(Tracer& tracer, const Deadline& deadline) const;

 private:
  struct Progress {
    Experiment experiment;
    StreamAddress address;
    /// The targets that are known not to be rare. Rare ones leave for a Progress of their own.
    std::size_t screened = 0;
    /// To be tried in place of `experiment`, which is then the plain way to the one target.
    std::shared_ptr<const RareWay> rare_way;
    std::optional<Plan> plan;
    Tally tally;
    std::uint64_t blocks = 0;
    std::uint64_t replications = 0;
    std::uint64_t events = 0;
  };

  /// Runs the pilots: those that choose the method, then the one that chooses the lengths.
  void prepare(Progress& progress, const Deadline& deadline);
  void screen_next_target(Progress& progress, const Deadline& deadline);
  void advance(Progress& progress, const StopRule& enough, const Deadline& deadline);
  [[nodiscard]] bool is_finished(const Progress& progress, const StopRule& enough) const;
  [[nodiscard]] std::optional<Estimate> estimate(const Progress& progress,
                                                 const Statistic& statistic) const;

  Simulation simulation_;
  RunSettings settings_;
  std::deque<Progress> progress_;
};

}  // namespace relsim
