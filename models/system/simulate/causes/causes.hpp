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
  CauseFinder(const Spec& spec, const StartingPhases& phases) : spec_(spec), phases_(phases) {}

  Causes of(const Measure& measure);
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

  static constexpr Support<Feature> listing{"the list of rare causes", core_features};

  const Spec& spec_;
  std::optional<std::string> why_unknown_ = listing.why_not(features_of(spec_));
  const StartingPhases& phases_;
  std::unique_ptr<OutageApproximation> usual_;
  /// The same with no unit unsound, and with as many as a long run starts with.
  std::unique_ptr<OutageApproximation> all_sound_, as_sampled_;
  std::map<NodeId, std::vector<Episodes>> episodes_;
};

// Each of these adds the causes of one family of measures.
void add_reward_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                       CauseList& list);
void add_stock_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                      CauseList& list);
void add_life_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                     CauseList& list);

}  // namespace relsim::system
