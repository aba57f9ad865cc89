#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "sim/study/scenario.hpp"

namespace relsim::cli {

/// The flags that change what a scenario says.
struct OverrideOptions {
  std::vector<std::string> sets;
  std::map<std::string, std::optional<std::string>> run;

  Argument set_argument();
  /// `--set`, and a flag for each key of `run`.
  std::vector<Argument> arguments();
  [[nodiscard]] Overrides overrides() const;
};

/// A flag's value, to be read like one of a scenario.
Field flag_field(const std::string& flag, const std::string& value);

/// The files named, and the scenario files under the folders named, each folder's in name order.
std::vector<std::string> scenario_files(const std::vector<std::string>& paths);

}  // namespace relsim::cli
