#pragma once

#include <vector>

#include "models/queue/simulate/network.hpp"

namespace relsim::queue {

/// The timers that a path may make go off at any moment: the lives of servers, and the gaps of
/// sources whose next arrival is a rare step.
class ForcedTimers {
 public:
  /// Tries are made at this share of the events, and fewer as the items to be copied grow.
  static constexpr double probes_per_event = 0.5;
  static constexpr double biased_share_of_steps = 0.25;
  static double thinning(const SimulationState& state);

  struct Pick {
    std::size_t slot;
    const Law* law;
    double choices;  ///< One over the chance that it was picked.
  };

  ForcedTimers() = default;
  /// Takes those of `stations`, which bear on the `measured` one.
  ForcedTimers(const Spec& spec, const Network& network, const std::vector<std::size_t>& stations,
               std::size_t measured);

  [[nodiscard]] bool empty() const { return groups_.empty(); }
  /// How often to try in the network's present state.
  [[nodiscard]] double pace() const;
  [[nodiscard]] Pick pick(Stream& stream) const;
  /// Whether tries at this pace stand for a timer of this whole length going off at this time.
  [[nodiscard]] bool covers(std::size_t slot, double length, double time, double pace) const;
  [[nodiscard]] bool has(std::size_t slot) const { return group_of(slot) != nullptr; }

 private:
  /// The timers that are picked alike: the lives of one station's servers, or one source.
  struct Group {
    std::size_t first_slot;
    std::size_t slots;
    const Law* law;
  };

  [[nodiscard]] const Group* group_of(std::size_t slot) const;

  const Network* network_ = nullptr;
  std::vector<Group> groups_;
  std::size_t measured_ = 0;
  double activity_ = 0;
  double service_rate_ = 0;
  double repair_rate_ = 0;
};

}  // namespace relsim::queue
