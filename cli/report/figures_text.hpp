#pragma once

#include <string>

#include "sim/study/breakdown.hpp"
#include "sim/study/queue_figures.hpp"

/// Illustrations as the terminal shows them.
namespace relsim::cli {

/// The few greatest causes, for the result of a run. It is empty if there is nothing to rank.
std::string top_causes_text(const Breakdown& breakdown, const std::string& time_unit, bool colour);

// These two give whole tables under headings, for an explanation.
std::string breakdown_text(const Breakdown& breakdown, const std::string& time_unit, bool colour);
std::string queue_figures_text(const QueueFigures& figures, const std::string& time_unit,
                               bool colour);

/// A heading of an explanation, with what follows its colon.
std::string heading_text(const std::string& heading, const std::string& detail, bool colour);

}  // namespace relsim::cli
