#pragma once

#include "cli/command.hpp"

namespace relsim::cli {

/// Throws an InputError for a parsed command line that would lose a file or run with a wrong value.
void refuse_slips(const Command& command);

}  // namespace relsim::cli
