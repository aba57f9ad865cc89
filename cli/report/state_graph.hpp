#pragma once

#include <string>
#include <vector>

#include "sim/study/explanation.hpp"

namespace relsim::cli {

/// Kolmogorov's equation for each listed state, such as "dP0/dt = -0.02 P0 + 0.25 P1", with
/// coefficients of so many digits.
std::vector<std::string> kolmogorov_equations(const GraphListing& graph, int digits);

/// The listed states and the transitions among them.
Drawing drawing_of(const GraphListing& graph);

/// Draws the graph for a report, which has no equations to refer to.
Drawing small_drawing_of(const GraphListing& graph, const std::string& time_unit);

}  // namespace relsim::cli
