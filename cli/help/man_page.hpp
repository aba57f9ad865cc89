#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace relsim::cli {

std::string man_page(const std::vector<Command>& commands);

}  // namespace relsim::cli
