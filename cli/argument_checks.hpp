#pragma once

#include "cli/command.hpp"

namespace relsim::cli {

/// Throws an InputError for a command line that parses, but cannot be what the user meant.
void check_arguments(const Command& command);

}  // namespace relsim::cli
