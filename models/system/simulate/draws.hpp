#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/layout.hpp"
#include "models/system/simulate/used_life.hpp"
#include "sim/random/choices.hpp"
#include "sim/random/pools.hpp"

namespace relsim::system {

/// All the chance in a system, with a stream for each purpose. It is kept outside the simulator, so
/// that copies of a simulator do not share their future.
class Draws {
 public:
  /// The layout must outlive this.
  explicit Draws(const Layout& layout);

  void restart(StreamAddress address);

  double next_life(NodeId part) {
    return pools_.in_use() ? pools_.next(2 * part) : life(part).next();
  }
  double next_repair(NodeId part) {
    return pools_.in_use() ? pools_.next(2 * part + 1) : repair(part).next();
  }

  double next_work(Index job) {
    if (job >= first_mode_job_) return next_of(first_mode_work_ + job - first_mode_job_);
    return job % JobTable::per_part == 0 ? next_repair(job / JobTable::per_part) : work(job).next();
  }
  /// Returns the whole length of a tracked life, given that it is longer than `age`.
  double next_tracked_life(Index life, double age) {
    return age > 0 ? life_beyond(tracked_life(life), age, choices_) : next_of(life);
  }

  Variates& life(NodeId part) { return *variates_[per_part * part]; }
  Variates& repair(NodeId part) { return *variates_[per_part * part + 1]; }
  Variates& replacement(NodeId part) { return *variates_[per_part * part + 2]; }
  Variates& work(Index job);
  Variates& tracked_life(Index life) { return extra(life); }
  Variates& common_cause(std::size_t cause) { return extra(first_common_cause_ + cause); }
  Variates& travel(std::size_t crew) { return extra(first_travel_ + crew); }
  Variates& phase(std::size_t phase) { return extra(first_phase_ + phase); }
  Variates& switch_delay(NodeId node) { return *variates_[first_delay_ + node]; }
  Variates& shock(std::size_t shock) { return *variates_[first_shock_ + shock]; }
  Variates& resupply(std::size_t stock) { return *variates_[first_stock_ + 2 * stock]; }
  Variates& demand(std::size_t stock) { return *variates_[first_stock_ + 2 * stock + 1]; }

  /// For switch-overs, units under a shock, and units that are unsound from the start.
  Choices& choices() { return choices_; }
  /// Lets the choices force the long repairs, deliveries and switch-overs, and the early failures
  /// in a mission of this length. Returns whether any choice can now have a rare outcome.
  bool let_force(double mission);

  /// Part p has the purposes 2p and 2p + 1.
  [[nodiscard]] const Pools& pools() const { return pools_; }

 private:
  static constexpr std::size_t per_part = 3;

  void add(const Law* law);
  /// The extra purposes are numbered from 0, and begin with the tracked lives and the modes' work.
  Variates& extra(std::size_t purpose) { return *variates_[first_extra_ + purpose]; }
  double next_of(std::size_t purpose) {
    return pools_.in_use() ? pools_.next(2 * layout_->parts.size() + purpose)
                           : extra(purpose).next();
  }

  const Layout* layout_;
  Pools pools_;           ///< For the lives and the repairs of all parts.
  std::size_t purposes_;  ///< About as many as are in frequent use.
  std::vector<std::optional<Variates>> variates_;
  std::vector<std::size_t> random_;  ///< The variates that need a stream.
  std::size_t first_delay_ = 0, first_shock_ = 0, first_stock_ = 0, first_extra_ = 0;
  Index first_mode_job_;
  std::size_t first_mode_work_ = 0, first_service_ = 0, first_common_cause_ = 0, first_travel_ = 0,
              first_phase_ = 0;
  Choices choices_;
};

}  // namespace relsim::system
