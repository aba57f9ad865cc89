#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "models/system/simulate/rough/outage_approximation.hpp"
#include "models/system/simulate/starting_phases.hpp"
#include "sim/stats/causes.hpp"

namespace relsim::system {

/// Lists what a plain run of a system could fail to meet, for each measure.
class CauseFinder {
 public:
  /// Both must outlive this.
  CauseFinder(const Layout& layout, const StartingPhases& phases);

  Causes of(const Measure& measure);
  /// Returns those of a cost, apart from the outages of the system.
  Causes of_upkeep_costs(const Measure& measure);
  /// Returns why the lists cannot be trusted, if the model has a feature that they leave out.
  [[nodiscard]] const std::optional<std::string>& why_unknown() const { return why_unknown_; }

 private:
  /// The outages of a node that come from units being out for about one bin's time.
  struct Episodes {
    std::string name;
    double duration;
    double down_share;  ///< Their share of all time.
    double rate;        ///< Their part of the rate of outages.
    double cluster;     ///< The outages that one of them may bring.
    double weight = 1;  ///< The weight of the replications in which they occur.
  };

  [[nodiscard]] std::unique_ptr<OutageApproximation> approximate(double least_unsound,
                                                                 double max_unsound) const;
  const OutageApproximation& usual();
  const std::vector<Episodes>& episodes_of(NodeId node);
  [[nodiscard]] std::string name_of(NodeId node, std::size_t bin) const;
  void add_outages(const Measure& measure, CauseList& list);
  void add_shares(const Measure& measure, CauseList& list);
  void add_totals(const Measure& measure, CauseList& list);
  void add_costs(const Measure& measure, CauseList& list);

  static constexpr Support<Feature> listing{"the list of rare causes",
                                            core_features.with(plant_features)};

  const Layout& layout_;
  double horizon_;  ///< Nothing beyond it matters to any measure.
  std::shared_ptr<const Spec> rough_;
  const Spec& spec_ = *rough_;
  std::optional<std::string> why_unknown_ = listing.why_not(features_of(layout_.spec));
  const StartingPhases& phases_;
  std::unique_ptr<OutageApproximation> usual_;
  /// The same with no unit unsound, and with as many as a long run starts with.
  std::unique_ptr<OutageApproximation> all_sound_, as_sampled_;
  std::map<NodeId, std::vector<Episodes>> episodes_;
};

/// Adds causes that come `frequency` times as often, and add `column` and `base` times as much.
void add_scaled(const Causes& causes, double frequency, double column, double base,
                CauseList& list);

/// What is needed to tell how often units go out for each job.
struct JobRates {
  const Layout& layout;
  const Spec& rough;
  const UnitRates& units;

  /// Returns the rate for all the part's units together, leaving out shocks and common causes.
  [[nodiscard]] double of(Index job) const;
  /// Returns the job that a shock of the rough spec brings for a part.
  [[nodiscard]] Index job_after(std::size_t shock, NodeId part) const;
};
/// These give causes per unit of time.
void add_crew_causes(const JobRates& rates, const Measure& measure, CauseList& list);
void add_unit_causes(const JobRates& rates, const Measure& measure, CauseList& list);
void add_job_costs(const JobRates& rates, const Measure& measure, CauseList& list);

// Each of these adds the causes of one family of measures. `spec` is the rough one.
void add_reward_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                       CauseList& list);
void add_stock_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                      CauseList& list);
void add_life_causes(const Spec& spec, const Spec& exact, const Measure& measure,
                     const OutageApproximation& usual, CauseList& list);

}  // namespace relsim::system
