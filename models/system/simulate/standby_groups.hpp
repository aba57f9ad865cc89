#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/system/simulate/clock.hpp"

namespace relsim::system {

/// Who is in use and who stands by, for the units of parts and the members of standby blocks alike.
class StandbyGroups {
 public:
  explicit StandbyGroups(const Layout& layout);

  void restart();

  /// A slot's unit or member has failed. If it leaves a place, that waits for `switch_over`.
  void leave(Index slot, Clock& clock);
  void rejoin(Index slot, Clock& clock);
  /// Deals with the places left since the last call. An idle group needs no switch.
  void switch_over(NodeId node, bool idle, bool switch_is_up, Clock& clock);
  void end_switch_over(Index slot, Clock& clock);

  [[nodiscard]] bool is_in_use(Index slot) const { return roles_[slot] == Role::in_use; }
  [[nodiscard]] bool is_out(Index slot) const { return roles_[slot] == Role::out; }
  /// Whether another exclusive block has the member.
  [[nodiscard]] bool is_elsewhere(Index slot) const { return roles_[slot] == Role::elsewhere; }
  [[nodiscard]] bool is_full(NodeId node) const { return places_[node].unfilled == 0; }

  /// The slots that went into or out of use. The reader clears it.
  std::vector<Index> moved;
  /// The slots that a switch-over has put to use, and that may yet fail to start. The same.
  std::vector<Index> started;
  /// The blocks in which another block's member has filled a place. The same.
  std::vector<Index> refilled;

 private:
  enum class Role : std::uint8_t { in_use, spare, promised, out, elsewhere };
  struct Places {
    Index unfilled = 0;
    Index just_left = 0;  ///< No switch-over has been tried yet.
    Index restarted = 0;  ///< The places just left whose promised spare has failed.
    Index abandoned = 0;  ///< None is under way, and none will be tried.
  };

  static Index spares(NodeId node) { return static_cast<Index>(2 * node); }
  static Index promised(NodeId node) { return static_cast<Index>(2 * node + 1); }
  [[nodiscard]] Index timer_of(Index slot) const;
  void fill(NodeId node, Index slot, const Clock& clock);
  void stand_by(NodeId node, Index slot, bool has_waited);
  void start(NodeId node, Index slot, const Clock& clock);
  [[nodiscard]] std::span<const Index> rivals_of(Index slot) const;
  void claim(Index slot);
  void take_vacant_place(Index slot, Clock& clock);
  bool displace_with(Index slot, Clock& clock);
  void hand_on(Index slot, Clock& clock);

  const Layout* layout_;
  std::vector<Index> nodes_;  ///< The parts and blocks that have slots.
  std::vector<Role> roles_;
  std::vector<Places> places_;
  Lists lists_;
  bool disturbed_ = true;  ///< Since the restart. Every change begins with a slot that leaves.
};

}  // namespace relsim::system
