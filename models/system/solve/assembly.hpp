#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"
#include "models/system/solve/structure/structure_function.hpp"

namespace relsim::system::solver {

/// The independent modules that a focus depends on, joined by a decision diagram.
class Assembly {
 public:
  using Ref = DecisionDiagram::Ref;

  Assembly(Context& context, const Focus& focus, View view);

  // First build the events of interest, from those of the roots.
  [[nodiscard]] DecisionDiagram& diagram() { return diagram_; }
  [[nodiscard]] Ref is_up(NodeId root) const { return *functions_[root]; }
  Ref has_sound_units(NodeId part, int units);
  /// Returns nothing for a block that lies above the modules.
  [[nodiscard]] std::optional<std::size_t> module_of(NodeId root) const;

  // Then name them, and look at their probabilities.
  void watch(const std::vector<Ref>& events);
  const BddProbability& look(const Query& query);

  [[nodiscard]] const Traits& traits() const { return traits_; }
  [[nodiscard]] bool has_several_modules() const { return process_of_.size() > 1; }
  /// The process of the only module, if the root is up just while its only output is.
  [[nodiscard]] const Process* sole_process(NodeId root) const;

 private:
  struct Slot {
    std::size_t module;
    int count_bits;
    DecisionDiagram::Variable first_variable = 0;
  };

  void add_module(Context& context, const Module& module, View view);
  void gather_traits();

  Deadline deadline_;
  DecisionDiagram diagram_;
  NodeFunctions functions_;
  std::unordered_map<NodeId, Slot> slots_;  ///< Each output has one slot.
  DecisionDiagram::Variable variables_ = 0;
  std::vector<Process> processes_;       ///< Modules that are copies of each other share one.
  std::vector<std::size_t> process_of_;  ///< By module, in the order of their variables.
  std::map<std::vector<std::size_t>, std::size_t> solved_;  ///< The process for each signature.
  Traits traits_;
  std::vector<GroupDistribution> odds_;
  std::optional<BddProbability> watched_;
};

}  // namespace relsim::system::solver
