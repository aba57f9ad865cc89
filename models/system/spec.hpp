#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "models/system/features.hpp"
#include "models/system/measure.hpp"
#include "models/system/part.hpp"
#include "sim/input/expression.hpp"
#include "sim/random/law.hpp"

namespace relsim::system {

struct Network {
  struct Link {
    NodeId member;
    std::size_t from, to;
    bool one_way = false;
  };
  struct Vertex {
    std::string name;
    std::optional<NodeId> member;  ///< The part or block of the same name, with which it fails.
  };

  std::vector<Link> links;
  std::vector<Vertex> vertices;
  /// It is up while `source` is up and reaches all of `targets`, which must be up as well.
  std::size_t source = 0;
  std::vector<std::size_t> targets;
};

struct Block {
  /// Series, parallel, paths, cuts and copies are all read as `at_least` blocks. A `phased` block
  /// is the system where phases have their own: it has a member for each phase, perhaps the same
  /// one twice, and is up while that of the present phase is. Its `need` is all of them.
  enum class Kind { at_least, standby, network, phased };

  std::string name;  ///< Empty for a block written in place.
  Kind kind = Kind::at_least;
  std::vector<NodeId> members;  ///< A network has its links, then its vertices that can fail.
  int need = 1;
  Switch switch_over;  ///< Only a standby block has one.
  Network network;
  double time_reserve = 0;
  bool reserve_refills = true;
  bool switches_back = false;
  /// For an exclusive standby block, its rank among those in the order written.
  std::optional<std::size_t> exclusive;
  /// The positions of a standby block's members that start in use: the first `need`, apart from
  /// those that an exclusive block of lower rank starts with.
  std::vector<std::size_t> starts_in_use;
  bool stops_while_down = false;
  /// Empty, or for each member: factors on the ageing of all units in it, by the number of members
  /// that are down. The last entry repeats. A unit in several members takes the greatest.
  std::vector<std::vector<double>> load;
};

/// A time on shift, from `from` for `length`, and again after each `every`. One that passes the end
/// of its period is under way at time 0.
struct Shift {
  double every = 0;
  double from = 0;    ///< Below `every`.
  double length = 0;  ///< Above 0 and below `every`.
};

struct Crew {
  enum class Order { priority, preemptive, fifo };

  std::string name;
  int size = 1;
  Order order = Order::priority;
  std::vector<Shift> shifts;  ///< They may overlap. With none, it is always on shift.
  std::optional<Law> travel;  ///< Absent if it is always zero.
  double cost_rate = 0;       ///< For each member at work.
};

struct Shock {
  std::string name;
  Law every;
  std::vector<NodeId> parts;
  double probability = 1;
};

struct Stock {
  struct Reorder {
    int at = 0;
    int quantity = 1;
  };
  /// Each is for one spare.
  struct Costs {
    double initial = 0;
    double order = 0;
    double holding = 0;  ///< Per unit of time.
  };

  std::string name;
  int spares = 0;
  std::optional<Law> resupply;  ///< A constant 0 if `from` stands without it.
  std::optional<int> channels;
  std::optional<std::size_t> from;
  std::optional<Reorder> reorder;
  std::optional<double> refill_every;
  std::optional<Law> demand;
  bool loses_demands = false;  ///< A demand from outside that finds no spare goes away.
  Costs cost;
};

struct Phase {
  std::string name;
  std::optional<Law> lasts;  ///< Absent if it goes on for ever, which only the last can.
  std::vector<double> load;  ///< Empty, or by part: a factor on all its ageing.
  bool repairs = true;
  /// By node, where the system is `phased`: whether it belongs to this phase's system as written.
  std::vector<bool> uses;
};

/// The copies of a part or block, which are nodes of their own.
struct Copies {
  std::string name;           ///< As written. The nodes are named `NAME[1]`, `NAME[2]` and so on.
  std::vector<NodeId> nodes;  ///< Two or more, ascending.
};

struct Reward {
  std::string name;
  /// Its variables are NodeIds: a part's sound units, or 1 for a block that is up. The variable
  /// `Spec::nodes()` is 1 while the system is up, and one for each phase follows it. The first
  /// copy of something stands for the sum over its copies.
  Expression level;
};

struct Spec {
  std::vector<Part> parts;
  std::vector<Block> blocks;
  std::optional<NodeId> system;  ///< Absent only if there are no parts.
  bool stops_while_down = false;
  std::vector<Crew> crews;
  std::vector<Shock> shocks;
  std::vector<Stock> stocks;
  std::vector<Reward> rewards;
  std::vector<Measure> measures;

  /// For each node, the blocks that decide whether it is idle. With none it never is. Otherwise it
  /// is idle unless one of them is not idle itself and, if a standby block, has it in use. A
  /// `phased` block holds only the member of the present phase, and a block that is no standby
  /// block and has no holders itself holds only during the phases that use it.
  std::vector<std::vector<NodeId>> holders;
  /// Features of the whole model that no other member shows. Every method sees them.
  Features declared_features;

  std::vector<Phase> phases;
  double down_cost_rate = 0;
  double outage_cost = 0;
  std::vector<Copies> copies;
  /// Empty if nothing is copied; else by node, its entry of `copies`.
  std::vector<std::optional<std::size_t>> copy_group;

  [[nodiscard]] std::size_t nodes() const { return parts.size() + blocks.size(); }
  [[nodiscard]] bool is_part(NodeId node) const { return node < parts.size(); }
  [[nodiscard]] const Block& block(NodeId node) const { return blocks[node - parts.size()]; }
  [[nodiscard]] const std::string& name_of(NodeId node) const {
    return is_part(node) ? parts[node].name : block(node).name;
  }
  [[nodiscard]] bool is_copied(NodeId node) const {
    return node < copy_group.size() && copy_group[node].has_value();
  }
  /// Returns all copies of a node, or the node alone.
  [[nodiscard]] std::vector<NodeId> copies_of(NodeId node) const {
    return is_copied(node) ? copies[*copy_group[node]].nodes : std::vector{node};
  }
  /// Returns the name that the scenario gives a node, which all its copies share.
  [[nodiscard]] const std::string& written_name(NodeId node) const {
    return is_copied(node) ? copies[*copy_group[node]].name : name_of(node);
  }
  /// Returns the parts in a node, ascending. A part that only serves as a switch is not in it.
  [[nodiscard]] std::vector<NodeId> parts_in(NodeId node) const;
};

}  // namespace relsim::system
