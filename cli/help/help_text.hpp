#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace relsim::cli {

/// Writes an argument as "--json FILE", or "FILE|FOLDER..." for an operand.
std::string label_of(const Argument& argument);

/// Writes a usage line such as "relsim fit FILE.csv [FLAG...]".
std::string usage_of(const Command& command);

std::string help_text(const Command& command);
std::string help_text(const std::vector<Command>& commands);

/// The parser's complaint and where to look next. `command` is null if none was named.
std::string usage_error(const std::string& complaint, const Command* command);

}  // namespace relsim::cli
