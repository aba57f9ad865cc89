#pragma once

#include <cstddef>
#include <vector>

#include "models/system/solve/tasks.hpp"
#include "models/system/spec.hpp"

namespace relsim::system::solver {

/// Whether nothing ever refills it.
[[nodiscard]] inline bool is_kit(const Stock& stock) {
  return !stock.resupply && !stock.refill_every;
}

/// What acts on what in a spec, leaving out every key that can make no difference.
class Dependence {
 public:
  /// A crew that can make a part wait, or that travels or keeps shifts.
  struct CrewTie {
    std::size_t crew;
    std::size_t rivals;  ///< So many of its first users can together make the part wait.
  };
  /// A block whose `load` or `while_down` acts on a part.
  struct Governor {
    NodeId block;
    std::vector<std::size_t> members;  ///< The positions of those that hold the part.
  };

  explicit Dependence(const Spec& spec);

  /// False if it stays down for good once it is down.
  [[nodiscard]] bool recovers(NodeId node) const { return facts_[node].recovers; }
  /// Whether a standby block can leave it idle, and it behaves differently then.
  [[nodiscard]] bool feels_idleness(NodeId node) const { return facts_[node].feels_idleness; }
  /// Whether it behaves differently in different phases.
  [[nodiscard]] bool feels_phases(NodeId node) const { return facts_[node].feels_phases; }
  /// Whether the phases change at fixed times, so that they tie nothing together.
  [[nodiscard]] bool has_fixed_phases() const { return has_fixed_phases_; }
  /// Whether it is a standby block in which it matters which members are in use.
  [[nodiscard]] bool tracks_members(NodeId node) const { return facts_[node].tracks_members; }
  /// Its switch, unless it has no spare to switch to or a spare surely takes over at once.
  [[nodiscard]] const Switch* imperfect_switch(NodeId node) const;
  /// Whether a unit that is out is back at the same instant, while spares last.
  [[nodiscard]] bool is_renewed_at_once(NodeId part) const;
  [[nodiscard]] bool stops_with_system(NodeId part) const;
  [[nodiscard]] const std::vector<Governor>& governors(NodeId part) const {
    return facts_[part].governors;
  }
  /// The exclusive blocks that have it as a member, by rank.
  [[nodiscard]] const std::vector<NodeId>& exclusive_users(NodeId member) const {
    return facts_[member].exclusive_users;
  }

  [[nodiscard]] std::vector<Task> tasks(NodeId part) const {
    return tasks_of(spec_->parts[part], !shocks_on(part).empty());
  }
  /// The users are sorted by priority, then as written.
  [[nodiscard]] const std::vector<NodeId>& crew_users(std::size_t crew) const {
    return crew_users_[crew];
  }
  /// Whether some of its jobs can interrupt others.
  [[nodiscard]] bool preempts(std::size_t crew) const { return preempts_[crew]; }
  [[nodiscard]] const std::vector<CrewTie>& crew_ties(NodeId part) const {
    return facts_[part].crew_ties;
  }
  /// Whether other units can keep one of its units waiting for a crew.
  [[nodiscard]] bool has_rivals(NodeId part) const;
  [[nodiscard]] const std::vector<std::size_t>& stocks_of(NodeId part) const {
    return facts_[part].stocks;
  }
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
    bool recovers = false, feels_idleness = false, feels_phases = false, tracks_members = false;
    std::vector<CrewTie> crew_ties;
    std::vector<std::size_t> stocks, shocks;
    std::vector<Governor> governors;
    std::vector<NodeId> exclusive_users;
  };

  void list_users();
  void list_blocks_above();
  void tie_to_crew(std::size_t index);
  void study_part(NodeId node, bool can_be_idle);
  void study_block(NodeId node, bool can_be_idle);
  [[nodiscard]] bool is_held_up(NodeId part, const Task& task) const;

  const Spec* spec_;
  std::vector<Facts> facts_;
  std::vector<std::vector<NodeId>> crew_users_, stock_users_;
  std::vector<std::vector<std::size_t>> linked_stocks_;
  std::vector<bool> preempts_;
  bool has_fixed_phases_, work_pauses_;
  bool some_part_recovers_ = false;
};

}  // namespace relsim::system::solver
