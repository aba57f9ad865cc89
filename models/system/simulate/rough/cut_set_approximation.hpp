#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/rough/likely_cuts.hpp"
#include "models/system/simulate/rough/missing_spares.hpp"
#include "models/system/simulate/rough/time_grid.hpp"
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// The profile of one block from those beneath it: a sum over the ways to bring it down, each
/// weighted by how likely it is. Counting failures alone would mislead where the likeliest cut is
/// not the shortest.
class CutSetApproximation {
 public:
  /// With its members taken for independent. Where they are not, or in a network, any one of them
  /// is taken to bring the block down, which gives an upper bound.
  CutSetApproximation(const Spec& spec, NodeId block);
  /// Goes by the likely cuts where that is needed. `chances` has each node's greatest chance of
  /// being down. Returns false if there are too many cuts.
  bool find_cuts(const std::vector<double>& chances, const Deadline& deadline);

  /// Sums the cuts when everything is as usual. Only the changes need then be worked out.
  [[nodiscard]] Profile sum_of_cuts(const std::vector<Profile>& profiles,
                                    const TimeGrid& grid) const;

  struct Inputs {
    const TimeGrid& grid;
    const std::vector<Profile>& usual;  ///< By node.
    const Profile& usual_sum;
    /// By node: its profile, which is the usual one unless the state has changed it.
    const std::vector<const Profile*>& present;
    /// By node: how long its outage must last from now to get past the time reserves above it.
    const std::vector<double>& reserves;
  };
  /// Whether any node that the profile depends on is not as usual.
  [[nodiscard]] bool is_affected(const Inputs& inputs) const;
  /// The simulator, if there is one, tells of switch-overs and of the time reserve.
  [[nodiscard]] Profile profile(const Inputs& inputs, const SystemSimulator* simulator) const;

  /// Passes the block's share of the effort on to the nodes whose failure would matter next.
  void pass_on_share(const std::vector<double>& chances, const SystemSimulator& simulator,
                     std::vector<double>& shares) const;

  [[nodiscard]] NodeId node() const { return node_; }

 private:
  void add_cut(Profile& sum, const Cut& cut, double sign, const TimeGrid& grid,
               const std::vector<const Profile*>* present, const std::vector<Profile>& usual) const;
  [[nodiscard]] Profile by_counting(const Inputs& inputs, const SystemSimulator* simulator) const;
  [[nodiscard]] Profile by_phases(const Inputs& inputs, const SystemSimulator* simulator) const;
  void add_switch_overs(Profile& profile, const Inputs& inputs,
                        const SystemSimulator* simulator) const;

  const Spec* spec_;
  NodeId node_;
  MissingSpares missing_;
  std::vector<NodeId> beneath_;  ///< Ascending, if any of them is reached twice; else empty.
  /// So many of the members bring the block down; 0 where the cuts say what does.
  std::size_t fatal_ = 0;
  std::vector<Cut> cuts_;
  /// Each node that is in a cut, with the cuts that it is in.
  std::vector<std::pair<NodeId, std::vector<std::size_t>>> cuts_of_;
};

}  // namespace relsim::system
