#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "sim/exact/explore.hpp"

namespace relsim::system::solver {

/// What a list in a state holds.
enum class Role {
  // These lists belong to a part, whose items are units with their life as `who`; or to a standby
  // block, whose items are members with their position as `who`.
  in_use,
  spares,     ///< Longest waiting first.
  switching,  ///< Units are listed as their switch-overs began.
  // These belong to a part, with a unit that is out as `who`.
  unnoticed,
  repairing,  ///< These units have repairers of their own.
  // These belong to a crew, likewise.
  queue,  ///< In the order of service. The first jobs of a preemptive crew are under way.
  at_work,
  off_shift,  ///< It has an item while that is so.
  // These belong to the whole module, which is the owner 0.
  due,     ///< Deferred services, in the order in which they may start.
  phase,   ///< Its one item has the phase of the scenario as `who`.
  blamed,  ///< It has an item while the outage is charged to the subject.
  // These belong to a stock.
  shelf,
  waiting,
  on_order,  ///< Spares; counted only under a reorder point.
  gathered,  ///< Spares that the supplier has set aside for the next order.
  ordered,   ///< Orders that wait for a channel.
  arriving,
  next_demand,
  // This belongs to a shock.
  next_shock,
};

struct List {
  Role role;
  std::size_t owner;
};

struct Item {
  int who = 0;
  int phase = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang 14 misreads the 0 in a defaulted comparison.
  auto operator<=>(const Item&) const = default;
};

/// A state of a module: lists of units, jobs and orders. Like items that follow each other are kept
/// as one run, and a list whose order has no meaning is kept sorted, which lumps like units.
class StateEncoding {
 public:
  struct Run {
    int list;
    Item item;
    int count;

    [[nodiscard]] List where() const;
  };

  StateEncoding() = default;
  explicit StateEncoding(const State& state);
  void store(State& state) const;

  [[nodiscard]] std::span<const Run> operator[](List list) const;
  [[nodiscard]] int count(List list) const;

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }

  /// Gives each run another list and item. Runs that differed must still differ.
  void rename(const std::function<std::pair<List, Item>(const Run&)>& renamed);
  /// Removes `count` like items from this position on.
  Item take(List list, int position = 0, int count = 1);
  void insert(List list, int position, Item item, int count = 1);
  void append(List list, Item item, int copies = 1) { insert(list, count(list), item, copies); }
  /// Inserts into a sorted list.
  void add(List list, Item item = {}, int count = 1);
  void clear(List list);

 private:
  [[nodiscard]] std::size_t start_of(List list) const;
  void merge_with_previous(std::size_t run);

  std::vector<Run> runs_;  ///< They ascend by list.
};

}  // namespace relsim::system::solver
