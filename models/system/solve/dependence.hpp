#pragma once

#include <cstddef>
#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system::solver {

[[nodiscard]] inline bool is_zero(const Law& law) { return law.max() == 0; }

/// Whether nothing ever refills it.
[[nodiscard]] inline bool is_kit(const Stock& stock) {
  return !stock.resupply && !stock.refill_every;
}

/// What acts on what in a spec, leaving out every key that can make no difference.
class Dependence {
 public:
  explicit Dependence(const Spec& spec);

  /// False if it stays down for good once it is down.
  [[nodiscard]] bool recovers(NodeId node) const { return facts_[node].recovers; }
  /// Whether a standby block can leave it idle, and it behaves differently then.
  [[nodiscard]] bool feels_idleness(NodeId node) const { return facts_[node].feels_idleness; }
  /// Whether it is a standby block in which it matters which members are in use.
  [[nodiscard]] bool tracks_members(NodeId node) const { return facts_[node].tracks_members; }
  /// Its switch, unless that is perfect or has no spare to switch to.
  [[nodiscard]] const Switch* imperfect_switch(NodeId node) const;
  /// Whether a unit that is out is as good as new at the same instant, while spares last.
  [[nodiscard]] bool is_renewed_at_once(NodeId part) const;
  [[nodiscard]] bool stops_with_system(NodeId part) const;

  /// The users are sorted by priority, then as written.
  [[nodiscard]] const std::vector<NodeId>& crew_users(std::size_t crew) const {
    return crew_users_[crew];
  }
  /// How many of the first users of its crew can together make it wait; 0 if it never waits.
  [[nodiscard]] std::size_t rivals(NodeId part) const { return facts_[part].rivals; }
  [[nodiscard]] const std::vector<NodeId>& stock_users(std::size_t stock) const {
    return stock_users_[stock];
  }
  /// The stocks that it draws on or supplies.
  [[nodiscard]] const std::vector<std::size_t>& linked_stocks(std::size_t stock) const {
    return linked_stocks_[stock];
  }
  [[nodiscard]] const std::vector<std::size_t>& shocks_on(NodeId part) const {
    return facts_[part].shocks;
  }

 private:
  struct Facts {
    bool recovers = false, feels_idleness = false, tracks_members = false;
    std::size_t rivals = 0;
    std::vector<std::size_t> shocks;
  };

  void list_users();
  void find_rivals(std::size_t crew);
  void study_part(NodeId node, bool can_be_idle);
  void study_block(NodeId node, bool can_be_idle);

  const Spec* spec_;
  std::vector<Facts> facts_;
  std::vector<std::vector<NodeId>> crew_users_, stock_users_;
  std::vector<std::vector<std::size_t>> linked_stocks_;
};

}  // namespace relsim::system::solver
