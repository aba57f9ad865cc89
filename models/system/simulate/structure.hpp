#pragma once

#include <cstdint>
#include <vector>

#include "models/system/simulate/standby_groups.hpp"

namespace relsim::system {

/// Which parts and blocks are up and which are idle. A change is passed from the changed part
/// upward, and only as far as it changes anything.
class Structure {
 public:
  /// The standby groups are as they start.
  Structure(const Layout& layout, const StandbyGroups& standby_groups);

  /// Everything is up, and idle as it was at first.
  void restart();

  [[nodiscard]] bool is_up(NodeId node) const { return nodes_[node].up; }
  [[nodiscard]] bool works(NodeId block) const { return nodes_[block].works; }
  /// What is left of a block's time reserve while it is not running.
  [[nodiscard]] double stored_reserve(NodeId block) const {
    return reserves_[block - layout_->parts.size()];
  }
  [[nodiscard]] bool is_idle(NodeId node) const { return nodes_[node].idle; }
  [[nodiscard]] bool switch_is_up(NodeId node) const {
    const auto& part = layout_->groups[node].switch_over->part;
    return !part || is_up(*part);
  }

  /// Its blocks hear of it in `propagate`.
  void set_up(NodeId node, bool up, const Clock& clock);
  /// Has `propagate` look at a block again.
  void touch(Index block);
  void spend_reserve(Index block, Clock& clock);
  /// Returns false if it has stopped at a block whose new member may yet fail to start.
  bool propagate(StandbyGroups& standby_groups, Clock& clock);
  /// Enters a phase, and lists the parts that fall idle or come into use by it.
  void set_phase(Index phase, const StandbyGroups& standby_groups,
                 std::vector<Index>& changed_parts);
  [[nodiscard]] Index phase() const { return phase_; }
  [[nodiscard]] int members_down(NodeId block) const {
    return nodes_[block].members - nodes_[block].members_up;
  }

  /// What is counted of the watched nodes in one of the layout's groups.
  struct Census {
    int down = 0;
    std::int64_t failures = 0;
  };
  [[nodiscard]] const Census& census(Index group) const { return censuses_[group]; }
  /// Brings the counts up to date at the end of an instant.
  void take_census() {
    if (!uncounted_.empty()) count_changes();
  }
  void forget_failures() {
    for (Census& each : censuses_) each.failures = 0;
  }

  /// The governors whose effect on ageing may have changed. The reader clears it.
  std::vector<Index> changed_governors;

  /// Follows a change of who is in use down from `node`, and lists the parts that it reaches.
  void update_idleness(NodeId node, const StandbyGroups& standby_groups,
                       std::vector<Index>& changed_parts);

  [[gnu::always_inline]] void prefetch(NodeId node) const { relsim::prefetch(nodes_[node]); }

  /// Changes of these nodes set `watched_changed`.
  void watch(NodeId node) { nodes_[node].watched = nodes_[node].is_noted = true; }
  bool watched_changed = false;

 private:
  struct Node {
    int members_up = 0;
    bool up = true;
    bool works = true;  ///< Up without the help of its time reserve.
    bool idle = false;
    bool touched = false;
    bool watched = false;
    bool is_noted = false;  ///< It is watched, or stops while it is down.
    // These never change.
    bool starts_idle = false;
    bool only_counts =
        false;  ///< A block that needs so many members, with no time reserve or load.
    int members = 0;
    int need = 0;

    [[nodiscard]] bool has_enough() const { return members_up >= need; }
  };

  [[nodiscard]] bool should_idle(NodeId node, const StandbyGroups& standby_groups) const;
  [[nodiscard]] bool holds_in_phase(NodeId block, NodeId member) const;
  void note_change(NodeId node);
  void count_changes();
  bool evaluate(Index block, StandbyGroups& standby_groups, Clock& clock);
  bool with_reserve(Index block, bool works, Clock& clock);

  const Layout* layout_;
  std::vector<Node> nodes_;
  std::vector<double> reserves_;  ///< What is left of each block's, when it is not running.
  std::vector<Index> touched_;    ///< A heap, lowest block first.
  std::vector<std::uint8_t> reached_;
  std::vector<Census> censuses_;
  std::vector<bool> counted_down_;  ///< By node, if there is a census.
  std::vector<Index> uncounted_;
  Index phase_ = 0;
  bool disturbed_ = true;  ///< Since the restart.
};

}  // namespace relsim::system
