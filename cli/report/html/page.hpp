#pragma once

#include <string>
#include <string_view>

#include "cli/report/stored_json.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::cli {

/// How long Graphviz may take for all the drawings of a page.
inline constexpr double max_drawing_seconds = 10;

/// The report on a JSON result of `run`, `solve`, `buffer`, `spares` or `fit`: one page that needs
/// no other file. If `json` is no such result, an InputError about the file `name` says so.
/// Drawings that Graphviz has not laid out by the deadline are left out.
std::string html_page(std::string_view json, const std::string& name = "the result",
                      const Deadline& for_drawings = Deadline::after(max_drawing_seconds));
std::string html_page(const Stored& result,
                      const Deadline& for_drawings = Deadline::after(max_drawing_seconds));

}  // namespace relsim::cli
