#pragma once

#include <string>
#include <vector>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

/// The importance function for RESTART splitting in an `ItemNetwork`.
///
/// It is the logarithm of the chance of the event, by large deviations: the room or the time that
/// is left, times the decay of the queue, plus a weight for the phase of each source. One level is
/// about one item until the event is sure, and from there on each doubles its size.
class ItemImportance {
 public:
  /// Both must outlive this.
  ItemImportance(const Spec& spec, const ItemNetwork& network, const Measure& measure);

  /// Whether there is an event that a growing queue leads up to.
  [[nodiscard]] bool has_goal() const { return !goals_.empty(); }
  /// The rate at which the level should be looked at while no event happens; 0 if never.
  [[nodiscard]] double pace() const;
  [[nodiscard]] int top() const { return goal_level_ + size_levels; }
  /// To be called whenever a source may have changed its phase.
  void note_phases();
  /// For the network's present state, in which the last instant has counted so many items.
  [[nodiscard]] int level(double counted) const;
  [[nodiscard]] bool is_near(int level) const { return 2 * level > goal_level_; }
  [[nodiscard]] double size_of(int level) const;
  [[nodiscard]] double events_ahead() const;
  [[nodiscard]] std::string cause() const;

 private:
  static constexpr int size_levels = 40;

  struct PhaseWeights {
    std::size_t source;
    std::vector<double> by_phase;
  };
  struct Feeder {
    std::size_t station;
    double worth;
  };
  /// One way to the event: stations that fill, or an item that takes too long at them.
  struct Goal {
    std::vector<std::size_t> stations;
    bool is_delay = false;
    double limit = 0;  ///< A time, or the items of a `state`; 0 for all the room that there is.
    double decay = 1;  ///< For each item.
    double turn = 1;   ///< The time that counts as one item.
    double depth = 0;  ///< How far below the event the usual empty state lies.
    double weight_at_event = 0;
    double weight = 0;  ///< That of the present phases, less the last.
    std::vector<PhaseWeights> weights;
    std::vector<Feeder> feeders;
  };

  // item_goals.cpp
  void find_goals();
  void add_filling(std::size_t index, double items);
  void add_delay(std::vector<std::size_t> stations, double time);
  void weigh(Goal& goal, double items) const;
  [[nodiscard]] std::size_t rank_at(const Station& station, bool is_delay) const;
  [[nodiscard]] double room_of(std::size_t index) const;

  [[nodiscard]] std::int64_t waiting_behind(std::size_t station, bool is_delay) const;
  [[nodiscard]] double room_left(std::size_t index) const;
  [[nodiscard]] double stall_at(std::size_t station) const;
  [[nodiscard]] double work_at(std::size_t index) const;
  [[nodiscard]] double longest_time_at(std::size_t index) const;
  [[nodiscard]] double log_chance(const Goal& goal) const;

  const Spec& spec_;
  const ItemNetwork& network_;
  Measure measure_;
  std::vector<Goal> goals_;
  // These are by station.
  std::vector<double> turns_;  ///< What each item ahead adds to a wait that turns out long.
  std::vector<double> mean_services_, mean_repairs_, arrival_rates_;
  std::vector<std::vector<std::size_t>> later_;  ///< Where the measured items go on to.
  double step_ = 1;                              ///< The height of a level.
  double unit_ = 1;                              ///< What one event adds to the measure's column.
  int goal_level_ = 1;
};

}  // namespace relsim::queue
