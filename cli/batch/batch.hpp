#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "cli/batch/signals.hpp"
#include "cli/command_files.hpp"
#include "cli/options.hpp"
#include "sim/run/execution_context.hpp"
#include "sim/study/study.hpp"

namespace relsim::cli {

class OutFolder;

/// What `run`, `solve` and `check` have in common.
struct BatchOptions {
  std::vector<std::string> paths;
  OverrideOptions changes;
  std::optional<std::string> json;
  std::optional<std::string> csv;
  std::optional<std::string> html;
  std::optional<std::string> junit;
  std::optional<std::string> threads;
  std::optional<std::string> out;
  std::optional<std::string> checkpoint_every;
  std::optional<std::string> total_time;
  bool quiet = false;
  /// What the command reads or writes besides the scenarios and the results.
  CommandFiles own_files;

  std::vector<Argument> arguments();
  /// Returns `arguments` and the flags for long runs.
  std::vector<Argument> working_arguments();
  /// Returns the flags that say where the result goes.
  std::vector<Argument> output_arguments();
  /// Whether standard output is free for the table.
  [[nodiscard]] bool prints_text() const;
};

/// Turns an error of `work` into the scenario's result. Returns whether there was none.
bool guarded(ScenarioResult& result, const std::function<void()>& work);

/// Where one scenario of a batch comes from.
struct ScenarioSource {
  std::string file;
  std::optional<std::string> text;     ///< If it is given, the file is not read.
  std::optional<Overrides> overrides;  ///< If they are given, those of the flags do not apply.
};

/// The scenarios of one command. A bad file is reported at once, and does not stop the others.
struct Batch {
  explicit Batch(const BatchOptions& options);
  Batch(const BatchOptions& options, std::vector<ScenarioSource> sources);
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch();

  std::optional<int> threads;
  std::optional<double> total_seconds;
  double checkpoint_seconds = 10;
  std::unique_ptr<OutFolder> folder;
  /// A signal cancels the batch, and so does a failure to store its work.
  CancellationToken cancellation{&signal_token()};
  ExecutionContext context;
  std::vector<std::optional<Study>> studies;
  std::vector<ScenarioResult> results;

  /// Runs the studies, and prints each result as it comes.
  void run(const BatchOptions& options, Sides sides);
  /// Writes the files asked for, and returns the exit status.
  [[nodiscard]] int finish(const BatchOptions& options);

  /// Prints a paragraph. After an interrupt it waits until the files are safe.
  void print_paragraph(const std::string& text);
  /// Returns whether all could be written. Each is tried.
  bool write_folder();
  void write_files(const BatchOptions& options);
  /// Reports a failure to write, once, and keeps it for the exit status.
  bool attempt(const std::function<void()>& writing);
  [[nodiscard]] int status();

 private:
  void read_flags(const BatchOptions& options);
  /// Adds the scenario to the batch, and what it reads to `files`.
  void load(ScenarioSource source, const BatchOptions& options, CommandFiles& files);
  /// Checks the outputs against the inputs, and only then makes the folder of `--out`.
  void prepare_outputs(const BatchOptions& options, CommandFiles& files);
  void write_asked(const BatchOptions& options, bool to_standard_output);

  bool has_run_ = false;
  bool has_printed_ = false;
  std::string unprinted_;
  std::mutex failures_mutex_;
  std::set<std::string> failures_;
};

}  // namespace relsim::cli
