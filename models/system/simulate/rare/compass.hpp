#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/rare/peril.hpp"

namespace relsim::system {

/// The rare event: a node that is down, or a stock with a demand waiting.
struct Goal {
  std::size_t subject = 0;
  bool is_stock = false;
  double mission = never;
  /// Parts with `survival` are decided one by one in this instant at the start, as if by lives.
  double prelude = 0;
  /// Only the state at the end of the mission counts.
  bool at_end = false;

  [[nodiscard]] bool is_reached(const Machine& machine) const {
    return is_stock ? machine.stores().backorders(subject) > 0 : !machine.is_up(subject);
  }
};

/// Tells how near a machine is to the goal, and which event to force.
class Compass {
 public:
  /// `machine` is in its initial state. Nothing if there are no usable levels.
  static std::optional<Compass> of(const Layout& layout, const Goal& goal, const Machine& machine,
                                   const Deadline& deadline);

  /// Each level doubles the rough chance of the goal.
  int level(const Machine& machine, double now);
  [[nodiscard]] int top() const { return top_; }

  /// Before this time, failures would be long repaired when the mission ends, so none is sought.
  [[nodiscard]] double quiet_until() const { return quiet_until_; }

  [[nodiscard]] bool can_force(Index timer) const { return timer != no_index && forcible_[timer]; }
  [[nodiscard]] double pace(const Machine& machine, double now) const;

  struct Pick {
    Index timer;
    double chance;
  };
  /// Needs a `pace` above 0.
  Pick pick(const Machine& machine, double now, Stream& stream);

 private:
  /// Timers that are picked alike: the lives of a part's units, a shock, or an outside demand.
  struct Cause {
    Index first_timer;
    Index timers;
    Layout::Timer what;
  };

  Compass(const Layout& layout, const Goal& goal);
  void find_causes();
  double chance(const Machine& machine, double now);
  void weigh_causes(const Machine& machine, double now);

  const Layout* layout_;
  Goal goal_;
  Hazards hazards_;
  std::optional<Peril> peril_;
  std::vector<Cause> causes_;
  std::vector<bool> forcible_;
  std::vector<double> weights_;
  double first_chance_ = 1;
  double quiet_until_ = 0;
  int top_ = 1;
};

}  // namespace relsim::system
