#pragma once

#include <optional>
#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// What the structure alone says about a part or block, with no probability computed. It tells
/// which measures exist and which leave nothing to chance. Each statement is safe, not sharp.
struct NodeProperties {
  double up_before = 0;  ///< It is surely up at all times before this. Infinite if it never fails.
  double down_from = 0;  ///< It is surely down at this time and after.
  double longest_outage = 0;
  bool may_never_fail = false;
  bool ends_down = false;  ///< Sooner or later it is down for good.
  bool ends_up = false;
  bool may_alternate = false;  ///< It may go on failing and coming back for ever.
};

struct StockProperties {
  double no_demand_before = 0;
  bool runs_dry = false;  ///< Nothing ever refills it, or the stock that it draws on.
  bool has_lasting_demand = false;
  bool has_waiting_demand = false;  ///< Some of its demands would wait, and not go away.
  /// A shelf that is refilled at once, and so meets every demand as it comes.
  bool is_never_short = false;
  /// Work that outside demand brings, for each of the `channels`, here or further up.
  double load = 0;
};

struct QualitativeAnalysis {
  explicit QualitativeAnalysis(const Spec& spec);

  std::vector<NodeProperties> nodes;
  std::vector<double> no_unit_out_before;  ///< By part.
  std::vector<StockProperties> stocks;
  /// A part with a mode that is repaired, but whose used-up life nothing ever takes away.
  std::optional<NodeId> ages_without_end;
  bool repairs_end = false;  ///< The phases bring all work to an end, or never let it begin.
};

/// Whether the mode can run out before the unit is replaced.
bool may_run_out(const Part& part, const Mode& mode);

/// Whether the block's logic is satisfied when these nodes are up, switches and reserves aside.
bool could_work(const Block& block, const std::vector<bool>& up);

}  // namespace relsim::system
