#pragma once

#include <string>
#include <vector>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

/// The importance function for RESTART splitting: about what a state will add to a measure.
///
/// For an event (a full station, a given content, a long wait), one level is about one item at the
/// station until the event is sure, and from there on each doubles its size. For a mean, each level
/// doubles the area under the queue. A server that is known to be held up counts as the items that
/// will gather meanwhile.
class ImportanceFunction {
 public:
  /// Both must outlive this.
  ImportanceFunction(const Spec& spec, const Network& network, const Measure& measure);

  [[nodiscard]] int top() const { return top_; }
  /// For the network's present state, as are the functions below. `lost` counts the items that the
  /// last instant has lost, so that the very arrival that is lost can be forced.
  [[nodiscard]] int level(double lost) const;
  [[nodiscard]] double size_of(int level) const;
  /// Whether the state is adding to the measure.
  [[nodiscard]] bool is_reached() const;
  [[nodiscard]] double events_ahead() const;
  [[nodiscard]] std::string cause() const;
  /// Whether the event is a station emptier than usual.
  [[nodiscard]] bool is_downward() const { return downward_; }

 private:
  struct Feeder {
    std::size_t station;
    double worth;  ///< What one of its items counts for, in items at the measured station.
  };
  /// A time for which so many servers are held up, if more stalls join those that are known.
  struct Stall {
    double length;
    double excess_rate;  ///< The arrivals less what the other servers can do.
    double chance;
  };

  void weigh_feeders();
  void find_stall_rates();
  /// The times for which the station's servers are known to be held up, the longest first.
  const std::vector<double>& stalls_at(std::size_t station) const;
  [[nodiscard]] Stall stall_of(std::size_t count, double length, bool with_more) const;
  [[nodiscard]] double items_to_come() const;
  [[nodiscard]] double longest_wait_served() const;
  [[nodiscard]] double longest_wait_expected() const;
  /// The logarithm of the number of events to be expected.
  [[nodiscard]] double log_events(double lost) const;
  [[nodiscard]] double area() const;

  const Spec* spec_;
  const Network* network_;
  const Station* station_;
  Measure measure_;
  std::vector<Feeder> feeders_;
  std::vector<double> mean_services_, mean_repairs_;  ///< By station.
  /// By the binary exponent of a time: the rate of stalls that last at least so long.
  std::vector<double> stall_rates_;
  double servers_;
  double arrival_rate_;
  double spare_rate_;            ///< At which a backlog shrinks.
  double arrival_variance_ = 0;  ///< Per unit of time.
  double decay_ = 1;             ///< How much less likely each further item is, as a logarithm.
  double goal_ = 0;              ///< In items.
  bool downward_ = false;
  double usual_ = 0;
  double turn_ = 1;  ///< What each item ahead adds to a wait that turns out long.
  double least_area_ = 0;
  int goal_level_ = 1;
  int top_ = 1;
  mutable std::vector<double> stalls_;  ///< Kept only to spare allocations.
};

}  // namespace relsim::queue
