#pragma once

#include <string>

#include "cli/report/html/markup.hpp"
#include "cli/report/stored_json.hpp"

namespace relsim::cli::html {

/// The fitted laws, or the growth model, over the data. `interval` is such as "95% interval".
Markup fit_figures(const Stored& result, const std::string& interval);

}  // namespace relsim::cli::html
