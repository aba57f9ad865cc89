#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command_files.hpp"
#include "sim/study/scenario.hpp"

namespace relsim::cli {

/// The data files that a scenario names, whether or not a design has read them yet.
std::vector<InputFile> data_files_of(const Scenario& scenario);

/// The files that a scenario with an error may have meant. Its keys cannot be trusted, so this is
/// every existing file that its text mentions outside comments. `text` is missing if the scenario
/// could not even be decoded.
std::vector<InputFile> files_mentioned_by(const std::string& scenario_file,
                                          const std::optional<std::string>& text);

}  // namespace relsim::cli
