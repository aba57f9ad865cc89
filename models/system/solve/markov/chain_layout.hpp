#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/system/solve/markov/phases.hpp"
#include "models/system/solve/markov/state_encoding.hpp"
#include "models/system/solve/modules.hpp"

namespace relsim::system::solver {

/// A flag for each node of a module.
class NodeFlags {
 public:
  NodeFlags(const Module& module, bool value)
      : nodes_(&module.nodes), flags_(module.nodes.size(), static_cast<char>(value)) {}

  [[nodiscard]] bool operator[](NodeId node) const { return flags_[slot(node)] != 0; }
  void set(NodeId node, bool value) { flags_[slot(node)] = static_cast<char>(value); }

 private:
  [[nodiscard]] std::size_t slot(NodeId node) const {
    return static_cast<std::size_t>(std::lower_bound(nodes_->begin(), nodes_->end(), node) -
                                    nodes_->begin());
  }

  const std::vector<NodeId>* nodes_;
  std::vector<char> flags_;
};

enum class Timer { life, repair, switch_over, resupply, demand, shock };

/// What a chain is made for, where that lets more modules have one.
struct ChainUse {
  bool long_run_only = false;
  /// It ends when a demand on this stock waits.
  std::optional<std::size_t> until_wait_at;
};

/// How the states of a module are encoded, and what can be read from one.
class ChainLayout {
 public:
  /// Throws NoExact, with the reason, if the module is no Markov chain with finitely many states.
  ChainLayout(const Spec& spec, const Dependence& dependence, Module module, ChainUse use);
  ChainLayout(const ChainLayout&) = delete;
  ChainLayout& operator=(const ChainLayout&) = delete;

  const Spec& spec;
  const Dependence& dependence;
  const Module module;

  /// Units that fail at one instant go in this order: by priority, then as written.
  [[nodiscard]] const std::vector<NodeId>& parts() const { return parts_; }
  [[nodiscard]] const Phases& phases(Timer timer, std::size_t owner) const {
    return phases_.at({timer, owner});
  }
  /// Returns the period of the inspections and refills, if there are any.
  [[nodiscard]] std::optional<double> period() const { return period_; }
  /// Whether a law stands in for another of the same mean, which the long run cannot tell apart.
  [[nodiscard]] bool uses_mean_only() const { return uses_mean_only_; }
  [[nodiscard]] bool tracks_members() const { return tracks_members_; }

  /// Whether its spares are just like its units in use, and are listed among them.
  [[nodiscard]] bool is_pooled(NodeId part) const;
  [[nodiscard]] bool shares_crew(NodeId part) const;
  [[nodiscard]] bool preempts(std::size_t crew) const;

  [[nodiscard]] int sound_units(const StateEncoding& state, NodeId part) const;
  [[nodiscard]] int repairs_under_way(const StateEncoding& state, NodeId part) const;
  [[nodiscard]] bool part_is_up(const StateEncoding& state, NodeId part) const {
    return state.count({Role::in_use, part}) >= spec.parts[part].need;
  }
  /// `members` must be filled in for the members of a block.
  [[nodiscard]] bool is_up(const StateEncoding& state, NodeId node, const NodeFlags& members) const;
  [[nodiscard]] NodeFlags up_nodes(const StateEncoding& state) const;
  /// Marks only those for which it makes a difference.
  [[nodiscard]] NodeFlags idle_nodes(const StateEncoding& state) const;
  [[nodiscard]] bool lists(const StateEncoding& state, List of_block, NodeId member) const;

 private:
  void add_timer(Timer timer, std::size_t owner, const Law& law, const std::string& name);
  void add_node(NodeId node);
  void add_part(NodeId node);
  void add_stock(std::size_t index, ChainUse use);
  void add_period(double period);
  [[nodiscard]] bool is_insensitive_to(Timer timer) const;

  bool long_run_only_;
  std::vector<NodeId> parts_;
  std::map<std::pair<Timer, std::size_t>, Phases> phases_;
  std::optional<double> period_;
  bool uses_mean_only_ = false;
  bool tracks_members_ = false;
};

}  // namespace relsim::system::solver
