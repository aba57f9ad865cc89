#pragma once

#include <cstddef>

#include "cli/report/html/markup.hpp"
#include "cli/report/html/scenario_view.hpp"

/// The parts of a scenario's report. Each gives nothing if the result has nothing for it.
namespace relsim::cli::html {

class Layouts;

/// How much of one scenario is shown. It shrinks as the scenarios grow many.
struct DisplayLimits {
  std::size_t rows;         ///< A table has at most this many rows.
  std::size_t figures;      ///< There are at most this many figures of each kind.
  std::size_t data_points;  ///< A series has at most this many points.
};

/// Estimates against exact values. Refuted ones are the last to be left out.
Markup measure_tables(const ScenarioView& view, const DisplayLimits& limits);
/// How the measures vary with the uncertain parameters.
Markup spread_table(const ScenarioView& view, const DisplayLimits& limits);
/// Curves, and each measure along a sweep.
Markup measure_figures(const ScenarioView& view, const DisplayLimits& limits);

/// What was required, what was chosen, and how sure that is.
Markup sizing_facts(const ScenarioView& view, const DisplayLimits& limits);
Markup sizing_figures(const ScenarioView& view, const DisplayLimits& limits);

/// A system's time down, losses and costs, with what causes them.
Markup breakdown_section(const ScenarioView& view);
Markup totals_and_timeline(const ScenarioView& view, const DisplayLimits& limits);
Markup queue_figures(const ScenarioView& view, const DisplayLimits& limits);
Markup importance_figure(const ScenarioView& view);
Markup drawing_figures(const ScenarioView& view, const Layouts& layouts);

/// What the user wrote about the named things.
Markup descriptions(const ScenarioView& view);

/// The scenario's text, and all else that it takes to run it again.
Markup provenance(const ScenarioView& view, bool is_open);

}  // namespace relsim::cli::html
