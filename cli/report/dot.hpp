#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "sim/study/explanation.hpp"

namespace relsim::cli {

/// These are the shapes' names in a result, in the order of `Drawing::Shape`.
inline constexpr std::array<std::string_view, 4> shape_names{"box", "oval", "double_oval",
                                                             "junction"};

/// One Graphviz graph, with a frame for each drawing that has a title.
std::string dot_text(const std::vector<Drawing>& drawings);

}  // namespace relsim::cli
