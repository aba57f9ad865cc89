#pragma once

#include <string>

#include "cli/report/html/markup.hpp"
#include "sim/study/breakdown.hpp"

namespace relsim::cli::html {

/// Returns nothing if the timeline has no lanes.
Markup timeline_figure(const Timeline& timeline, const std::string& time_unit);

/// The class of the style sheet in which the timeline draws such a wait.
std::string colour_of_wait(const std::string& name);

}  // namespace relsim::cli::html
