#pragma once

#include <optional>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/random/choices.hpp"
#include "sim/random/pools.hpp"

namespace relsim::system {

/// All the chance in a system, with a stream for each purpose. It is kept outside the simulator, so
/// that copies of a simulator do not share their future.
class Draws {
 public:
  explicit Draws(const Spec& spec);

  void restart(StreamAddress address);

  double next_life(NodeId part) {
    return pools_.in_use() ? pools_.next(2 * part) : life(part).next();
  }
  double next_repair(NodeId part) {
    return pools_.in_use() ? pools_.next(2 * part + 1) : repair(part).next();
  }

  Variates& life(NodeId part) { return *variates_[per_part * part]; }
  Variates& repair(NodeId part) { return *variates_[per_part * part + 1]; }
  Variates& replacement(NodeId part) { return *variates_[per_part * part + 2]; }
  Variates& switch_delay(NodeId node) { return *variates_[first_delay_ + node]; }
  Variates& shock(std::size_t shock) { return *variates_[first_shock_ + shock]; }
  Variates& resupply(std::size_t stock) { return *variates_[first_stock_ + 2 * stock]; }
  Variates& demand(std::size_t stock) { return *variates_[first_stock_ + 2 * stock + 1]; }

  /// For switch-overs, units under a shock, and units that are unsound from the start.
  Choices& choices() { return choices_; }
  /// Lets the choices force the long repairs, deliveries and switch-overs, and the early failures
  /// in a mission of this length. Returns whether any choice can now have a rare outcome.
  bool let_force(const Spec& spec, double mission);

  /// Part p has the purposes 2p and 2p + 1.
  [[nodiscard]] const Pools& pools() const { return pools_; }

 private:
  static constexpr std::size_t per_part = 3;

  void add(const Law* law);

  Pools pools_;           ///< For the life and the repair of each part.
  std::size_t purposes_;  ///< About as many as are in frequent use.
  std::vector<std::optional<Variates>> variates_;
  std::vector<std::size_t> random_;  ///< The variates that need a stream.
  std::size_t first_delay_ = 0, first_shock_ = 0, first_stock_ = 0;
  Choices choices_;
};

}  // namespace relsim::system
