#pragma once

#include <vector>

#include "cli/report/html/chart.hpp"

namespace relsim::cli::html {

// The values that each axis must cover.
std::vector<double> x_values(const Chart& chart);
std::vector<double> y_values(const Chart& chart);

/// Converts the values of each axis to a unit that fits them, and adds that to its label.
void fit_units(Chart& chart);

}  // namespace relsim::cli::html
