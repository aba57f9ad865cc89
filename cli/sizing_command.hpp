#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/batch/batch.hpp"

namespace relsim::cli {

/// What the commands that size one thing from a few flags have in common. Each writes a scenario,
/// and runs it like a file.
struct SizingCommand {
  BatchOptions batch;
  bool print_scenario = false;
  bool simulate = false;
  std::vector<std::string> notes;  ///< They go before the answer, and into its result.

  /// Returns `own` and then the shared flags.
  std::vector<Argument> arguments(std::vector<Argument> own);
  /// Returns the exit status. Without exact values it simulates whether asked to or not.
  int run(const std::string& command, const std::string& scenario, bool has_exact_values);
};

/// Text as one YAML value, whatever it holds.
std::string yaml_text(const std::string& text);

/// Each of these checks a flag's value, and returns it for the scenario.
std::string time_flag(const std::string& flag, const std::string& value);
std::string count_flag(const std::string& flag, const std::optional<std::string>& value);
/// `start` is such as "buffer.loss <=", and the value lies between 0 and 1.
std::string requirement(const std::string& start, const std::string& flag,
                        const std::string& value);

}  // namespace relsim::cli
