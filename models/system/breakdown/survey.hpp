#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/system/qualitative_analysis.hpp"
#include "models/system/simulate/statistics.hpp"
#include "sim/study/breakdown.hpp"
#include "sim/study/short_run.hpp"

namespace relsim::system {

/// The stretch of a system's life that its measures are about.
struct Window {
  enum class Kind { long_run, mission, first_failure };

  Kind kind = Kind::long_run;
  double length = 0;  ///< A year of the long run. A first failure may be awaited for ever.

  [[nodiscard]] bool is_long_run() const { return kind == Kind::long_run; }
};

/// A named part of a total, as a sum of columns.
struct Portion {
  std::string name;
  ShortRun::Sum sum;
};

/// What the steps of a breakdown share, and what they have found.
struct BreakdownSurvey {
  const Spec& spec;
  const QualitativeAnalysis& analysis;
  std::shared_ptr<const Layout> layout;
  Window window;
  double year;
  const RunSettings& settings;
  const Deadline& deadline;
  Breakdown& found;
  std::vector<std::string>& left_out;

  /// The observable as a sum over the window.
  [[nodiscard]] Observable over_window(Observable observable) const;
  /// A plain experiment over the window. `node_cost` is what following one node adds to an event.
  [[nodiscard]] Experiment experiment(std::vector<Observable> observables, double node_cost) const;
  /// The parts, with only the first of any copies.
  [[nodiscard]] std::vector<NodeId> written_parts() const;
};

ShortRun::Sum sum_of(const std::vector<Portion>& portions);
/// Gives the greatest portions a row each, and the rest one together.
Ranking rank(Ranking::Kind kind, const ShortRun& run, std::vector<Portion> portions);

// The steps, in the order in which they are taken. `effort` is a factor on their work.
void rank_causes_and_costs(BreakdownSurvey& survey);
void rank_reward_losses(BreakdownSurvey& survey, double effort);
void find_totals(BreakdownSurvey& survey, double effort);
void record_timeline(BreakdownSurvey& survey);

}  // namespace relsim::system
