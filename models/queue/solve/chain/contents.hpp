#pragma once

#include <vector>

#include "models/queue/solve/chain/item_classes.hpp"
#include "sim/exact/explore.hpp"

namespace relsim::queue {

/// What a chain keeps of an item.
struct Item {
  static constexpr int has_begun = -1;

  Label label = no_item;
  int stage = 0;     ///< The stage of its service.
  int patience = 0;  ///< The stage of its patience, or `has_begun` for an item that was displaced.
  /// A blocked item has its label at the next station, and its place among those that wait for it.
  Label onward = no_item;
  int ticket = 0;
  bool is_tagged = false;

  [[nodiscard]] bool is_there() const { return label != no_item; }
  [[nodiscard]] bool is_blocked() const { return onward != no_item; }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
  auto operator<=>(const Item&) const = default;
};

/// A number of like servers, or of like items that follow one another in a line.
struct Group {
  int number = 0;  ///< The server's number, where it matters which free one is taken.
  int turn = 0;    ///< Later for a server that took its item later, where that matters.
  Item item;
  int health = 0;  ///< The stages of the life, and after them those of the repair.
  int count = 1;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
  auto operator<=>(const Group&) const = default;
};

/// A station's state. One that is shared has all its items in `line`, in no order.
struct Contents {
  std::vector<Group> servers;
  std::vector<Group> line;  ///< The next to be served is first.
  int phase = 0;
  int phase_stage = 0;

  [[nodiscard]] int busy() const;
  [[nodiscard]] int queued() const;
  [[nodiscard]] int items() const { return busy() + queued(); }

  /// Neighbours that are alike are written as one group.
  void write(State& code) const;
  static Contents read(State::const_iterator& code);
};

/// Makes one member of a group a group of its own, and returns its index. In a line it has
/// `before` of the others ahead of it.
std::size_t single_out(std::vector<Group>& groups, std::size_t index, int before = 0);

}  // namespace relsim::queue
