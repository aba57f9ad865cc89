#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "models/system/solve/dependence.hpp"
#include "sim/exact/bdd_probability.hpp"

namespace relsim::system::solver {

/// Copies that can trade places without any change in what follows.
struct Symmetry {
  std::vector<std::vector<NodeId>> copies;  ///< The nodes of each, in the same order.
  /// How often their block is copied itself. It is greater for a set that lies within another.
  std::size_t multitude = 1;
};

/// A piece of a system on which nothing else acts, and that is independent of all other modules.
struct Module {
  /// A node that the structure above the module can see.
  struct Output {
    NodeId node;
    int count_bits = 0;     ///< If its sound units are counted too, the bits that this takes.
    bool decisive = false;  ///< The subject is in series with it; see `Focus`.
  };

  std::vector<NodeId> nodes;  ///< Ascending, as are the crews, stocks and shocks.
  std::vector<std::size_t> crews, stocks, shocks;
  bool stops_while_down = false;
  std::vector<Output> outputs;
  bool follows_phases = false;
  /// If a chain lumps these, it does not show which copy is in which state.
  std::vector<Symmetry> symmetries;

  /// For each output: whether it is up, then the bits of its sound units from the lowest.
  [[nodiscard]] Outcome outcome(const std::function<bool(NodeId)>& is_up,
                                const std::function<int(NodeId)>& sound_units) const;
  /// Whether only one node is seen, and only as up or down.
  [[nodiscard]] bool has_plain_output() const {
    return outputs.size() == 1 && outputs.front().count_bits == 0;
  }
};

/// Returns the features that make a difference within the module.
Features features_in(const Spec& spec, const Dependence& dependence, const Module& module);

/// What a measure looks at.
struct Focus {
  std::vector<NodeId> roots;
  std::optional<std::size_t> stock;
  bool counts_units = false;  ///< The sound units of the roots that are parts are counted.
  /// Blocks that must lie within one module.
  std::vector<NodeId> whole;
  /// For a spell without a break: the nodes that each end it on their own.
  std::vector<NodeId> decisive;
  bool as_one = false;       ///< All of it must be one module.
  bool with_phases = false;  ///< That module must follow the phases.
  /// The node that is measured, which must not be lumped with its copies.
  std::optional<NodeId> tagged;
};

/// The features for which `split` knows what they tie together.
inline constexpr Support<Feature> decomposition{"the split into independent modules",
                                                core_features.with(plant_features)};

/// Splits all that can influence the focus. With a stock in focus, its module is the first.
std::vector<Module> split(const Spec& spec, const Dependence& dependence, const Focus& focus);

/// Plain blocks in series (or in parallel), opened as far as they go.
struct Opened {
  std::vector<NodeId> blocks;
  std::vector<NodeId> members;  ///< Each once. The subject itself if it is no such block.
};

enum class Joint { series, parallel };

Opened open_up(const Spec& spec, NodeId subject, Joint joint);

}  // namespace relsim::system::solver
