#pragma once

#include <string>
#include <vector>

#include "models/system/simulate/rough/outage_approximation.hpp"

namespace relsim::system {

/// Reads from a simulator what a copy of it may know of each part. That is never a time that the
/// copy would draw anew.
class Conditions {
 public:
  Conditions(const Layout& layout, const Spec& rough);

  void read(const SystemSimulator& simulator, const OutageApproximation& usual,
            std::optional<NodeId> subject);

  /// Null for a part that is as usual.
  [[nodiscard]] const PartCondition* unusual(NodeId part) const {
    return is_unusual_[part] != 0 ? &conditions_[part] : nullptr;
  }
  /// About how many repairs end in a unit of time.
  [[nodiscard]] double completion_rate() const { return completion_rate_; }
  /// The longest time for which any unit is known to stay out.
  [[nodiscard]] double longest_absence() const { return longest_absence_; }
  /// About how long a spare that is known to be bad will wait before it is called on.
  [[nodiscard]] double latent_for() const { return latent_for_; }
  /// Whether any time ahead is known, so that the conditions change as it draws near.
  [[nodiscard]] bool knows_times() const { return knows_times_; }
  /// The time until the next unit is known to go out; infinite if none is.
  [[nodiscard]] double next_known_outage() const { return next_known_outage_; }
  /// By node, as `sum_reserves` gives them.
  [[nodiscard]] const std::vector<double>& reserves() const { return reserves_; }
  /// What the longest absence is, in the words of a `Cause`; empty if there is none.
  [[nodiscard]] std::string describe() const;

 private:
  struct Work {
    double work;
    int priority;
    bool is_running;
    bool is_known;
  };

  void read_jobs(const SystemSimulator& simulator);
  void read_units(const SystemSimulator& simulator, const OutageApproximation& usual, NodeId id);
  [[nodiscard]] double crew_blocked_for(Index id, int priority) const;
  [[nodiscard]] PartCondition::Absence absence_of(Index unit, const SystemSimulator& simulator,
                                                  const OutageApproximation& usual, double& queued);
  void foresee_unit(Index unit, const SystemSimulator& simulator, const OutageApproximation& usual);
  void foresee(NodeId part, const OutageApproximation& usual, PartCondition::Absence absence);
  void foresee_shocks(const SystemSimulator& simulator, const OutageApproximation& usual);
  void foresee_service(NodeId id, const SystemSimulator& simulator,
                       const OutageApproximation& usual);
  void note_blocking(NodeId id);
  [[nodiscard]] bool has_unknown_job(Index crew) const;
  PartCondition& mark(NodeId part);

  const Layout* layout_;
  const Spec* rough_;
  bool has_reserves_;
  bool knows_times_ = false;
  std::vector<double> mean_work_;       ///< By job, with its travel.
  std::vector<double> away_for_;        ///< By crew.
  std::vector<double> share_on_shift_;  ///< By crew.
  std::vector<PartCondition> conditions_;
  std::vector<char> is_unusual_;
  std::vector<double> reserves_;
  std::vector<std::vector<Work>> jobs_;  ///< By crew, if all its members are busy.
  double completion_rate_ = 0;
  double longest_absence_ = 0;
  double latent_for_ = 0;
  double next_known_outage_ = never;
  std::optional<NodeId> longest_absent_;
};

}  // namespace relsim::system
