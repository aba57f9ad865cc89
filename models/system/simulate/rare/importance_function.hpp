#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/system/simulate/rare/conditions.hpp"
#include "models/system/simulate/rare/goal.hpp"

namespace relsim::system {

/// The importance function for RESTART splitting: about what a state will add to the measure. So a
/// long outage counts for more than a short one, and so does all that may lead to it.
class ImportanceFunction {
 public:
  /// Null if the structure has too many cuts. The layout and its rough spec must outlive this.
  static std::unique_ptr<ImportanceFunction> of(const Layout& layout, const Spec& rough,
                                                const Goal& goal, const Deadline& deadline);
  ImportanceFunction(const Layout& layout, const Spec& rough, const Goal& goal);

  /// For a long run that has just started, with this weight. The units that are unsound now stay
  /// so, and what they add all the time makes no state important.
  void take_as_usual(const SystemSimulator& simulator, double weight);

  /// Each level doubles the importance. The other functions tell of the state last given here.
  int level(const SystemSimulator& simulator, double now);
  [[nodiscard]] int top() const { return top_; }
  [[nodiscard]] double size_of(int level) const { return std::ldexp(least_importance_, level); }
  /// The next time after `now` at which the level changes with no event.
  [[nodiscard]] double next_epoch(double now) const;

  /// Before this time, whatever happens is long over when the mission ends.
  [[nodiscard]] double quiet_until() const { return quiet_until_; }
  /// Whether the level may change as time passes, before the next event or epoch.
  [[nodiscard]] bool changes_with_time() const { return changes_with_time_; }
  /// The time after which the level should be worked out again, as a known outage draws near.
  [[nodiscard]] double time_to_refresh() const;
  /// A failure matters far more just before a known outage. This is about one over the time to it.
  [[nodiscard]] double urgency() const;
  /// The shortest time that the function tells from none.
  [[nodiscard]] double resolution() const { return usual_->grid.width[0]; }

  [[nodiscard]] const UnitRates& rates() const { return usual_->rates; }
  /// About how many events a unit of time holds.
  [[nodiscard]] double activity(const SystemSimulator& simulator) const;
  [[nodiscard]] double events_ahead(const SystemSimulator& simulator) const;
  [[nodiscard]] std::string cause() const;
  /// By node: how much it matters that a unit of it fails next. They add up to about 1.
  const std::vector<double>& shares(const SystemSimulator& simulator);
  /// About how many events of a plain run one call of `level` costs.
  [[nodiscard]] double cost() const;

 private:
  void choose_epochs();
  void enter_epoch(double now);
  void update_parts(const SystemSimulator& simulator);
  void update_blocks(std::vector<const Profile*>& present, std::vector<Profile>& changed,
                     const SystemSimulator* simulator) const;
  void add_common_shocks(Profile& profile, const SystemSimulator* simulator);
  [[nodiscard]] Profile of_stock(const Stockout& stockout) const;
  [[nodiscard]] Profile usual_profile();
  [[nodiscard]] Profile profile_of(const SystemSimulator& simulator, double now);
  [[nodiscard]] double defensive_ratio(const SystemSimulator& simulator, double now) const;
  [[nodiscard]] double weigh(const Profile& profile, double now) const;

  const Spec* spec_;
  Goal goal_;
  /// The parts that the subject depends on. The users of a switch part come last.
  std::vector<NodeId> parts_;
  std::vector<NodeId> suspects_;  ///< The parts that could bear on the goal in any way.
  std::vector<CutSetApproximation> blocks_;
  std::vector<std::size_t> common_shocks_;  ///< The shocks that strike several of the parts.
  std::vector<double> epoch_starts_;
  std::vector<std::unique_ptr<OutageApproximation>> epochs_;  ///< Each is made when first needed.
  const OutageApproximation* usual_ = nullptr;
  double elapsed_ = 0;  ///< Since the present epoch began.
  /// In the long run, only what a state adds beyond this counts.
  Profile baseline_;
  double quiet_until_ = 0;
  double weight_of_run_ = 1;
  double time_weight_ = 0;
  double event_weight_ = 0;
  double least_importance_ = 1;
  int top_ = 1;
  bool changes_with_time_ = false;

  std::vector<double> phase_weights_;
  Conditions conditions_;
  std::vector<Stockout> stockouts_;
  std::vector<const Profile*> present_, struck_;
  std::vector<Profile> changed_, changed_by_shock_;
  std::vector<double> chances_, shares_;
};

}  // namespace relsim::system
