#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "sim/study/study.hpp"

namespace relsim::cli {

/// What `run`, `solve` and `check` have in common.
struct BatchOptions {
  std::vector<std::string> paths;
  OverrideOptions changes;
  std::optional<std::string> json;
  std::optional<std::string> csv;
  std::optional<std::string> threads;
  bool quiet = false;

  std::vector<Argument> arguments();
  /// Those that say where the result goes.
  std::vector<Argument> output_arguments();
  /// Whether standard output is free for the table.
  [[nodiscard]] bool prints_text() const;
};

/// The scenarios of one command. A bad file is reported at once, and does not stop the others.
struct Batch {
  /// Reads the scenario of this name.
  using Loader = std::function<Scenario(const std::string& name, const Overrides& overrides)>;

  explicit Batch(const BatchOptions& options);
  Batch(const BatchOptions& options, const std::vector<std::string>& names, const Loader& load);

  std::optional<int> threads;
  std::vector<std::optional<Study>> studies;
  std::vector<ScenarioResult> results;

  /// Runs the studies, and prints each result as it comes.
  void run(const BatchOptions& options, Sides sides);
  /// Writes the files asked for, and returns the exit status.
  [[nodiscard]] int finish(const BatchOptions& options) const;
};

}  // namespace relsim::cli
