#pragma once

#include <string>
#include <vector>

#include "sim/study/explanation.hpp"

namespace relsim::cli {

/// One Graphviz graph, with a frame for each drawing.
std::string dot_text(const std::vector<Drawing>& drawings);

}  // namespace relsim::cli
