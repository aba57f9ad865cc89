#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "models/system/failure_mode.hpp"
#include "models/system/features.hpp"
#include "sim/input/expression.hpp"
#include "sim/random/law.hpp"

namespace relsim::system {

/// Numbers parts and blocks together: the parts come first, and a block comes after its members.
using NodeId = std::size_t;

struct Switch {
  double success = 1;
  std::optional<Law> delay;    ///< Absent if it is always zero.
  std::optional<NodeId> part;  ///< Always a part, never a block.

  [[nodiscard]] bool is_perfect() const { return success == 1 && !delay && !part; }
};

struct Part {
  std::string name;
  int count = 1;
  int need = 1;
  /// With neither a life nor `survival`, a unit fails only by a shock or by starting down.
  FailureMode failure;
  /// Such a part has no repair, stock, shock or anything else that could change it.
  std::optional<double> survival;
  double idle_ageing = 1;       ///< The `standby` factor, with its default filled in.
  std::vector<double> load{1};  ///< By the number of units out; the last entry repeats.
  Switch switch_over;
  std::optional<Law> repair;  ///< Absent: never repaired. A constant 0 for a swap at once.
  std::optional<std::size_t> crew;
  int priority = 0;
  std::optional<std::size_t> stock;
  bool starts_down = false;
  std::optional<double> inspect_every;
  std::optional<double> replace_at;
  Law replacement = Law::constant(0);

  [[nodiscard]] double load_with(int units_out) const {
    return load[std::min(static_cast<std::size_t>(units_out), load.size() - 1)];
  }
};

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
  /// Series, parallel, paths and cuts are all read as `at_least` blocks.
  enum class Kind { at_least, standby, network };

  std::string name;  ///< Empty for a block written in place.
  Kind kind = Kind::at_least;
  std::vector<NodeId> members;  ///< A network has its links, then its vertices that can fail.
  int need = 1;
  Switch switch_over;  ///< Only a standby block has one.
  Network network;
  double time_reserve = 0;
  bool reserve_refills = true;
};

struct Crew {
  enum class Order { priority, preemptive, fifo };

  std::string name;
  int size = 1;
  Order order = Order::priority;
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

  std::string name;
  int spares = 0;
  std::optional<Law> resupply;  ///< A constant 0 if `from` stands without it.
  std::optional<int> channels;
  std::optional<std::size_t> from;
  std::optional<Reorder> reorder;
  std::optional<double> refill_every;
  std::optional<Law> demand;
};

struct Reward {
  std::string name;
  /// Its variables are NodeIds: a part's sound units, or 1 for a block that is up. The variable
  /// `Spec::nodes()` is 1 while the system is up.
  Expression level;
};

struct Measure {
  // clang-format off
  enum class Kind {
    // The subject is a node.
    reliability, mttf, life_sd, life_quantile, density, hazard,
    availability, availability_at, mean_availability, interval_reliability,
    mean_up_time, mean_down_time, failure_frequency, failures, unit_failures,
    // The subject is a reward, a crew or a stock.
    reward, reward_at,
    utilization,
    sufficiency, fill_rate, backorders, on_hand, stock_wait,
  };
  // clang-format on

  Kind kind = Kind::availability;
  std::size_t subject = 0;
  double argument = 0;
  bool complement = false;  ///< Unreliability for reliability, and so on.
  Place place;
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
  /// is idle unless one of them is not idle itself and, if a standby block, has it in use.
  std::vector<std::vector<NodeId>> holders;
  /// Features of the whole model that no other member shows. Every method sees them.
  Features declared_features;

  [[nodiscard]] std::size_t nodes() const { return parts.size() + blocks.size(); }
  [[nodiscard]] bool is_part(NodeId node) const { return node < parts.size(); }
  [[nodiscard]] const Block& block(NodeId node) const { return blocks[node - parts.size()]; }
  [[nodiscard]] const std::string& name_of(NodeId node) const {
    return is_part(node) ? parts[node].name : block(node).name;
  }
};

}  // namespace relsim::system
