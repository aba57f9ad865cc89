#include <algorithm>
#include <memory>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"
#include "cli/options.hpp"
#include "cli/output.hpp"
#include "cli/report/trace_csv.hpp"

namespace relsim::cli {
namespace {

struct RunOptions {
  BatchOptions batch;
  bool no_exact = false;
  std::optional<std::string> trace;
  std::optional<std::string> replication;
};

/// Counted from 0, where the flag counts from 1.
std::uint64_t replication_to_trace(const RunOptions& options, const RunSettings& settings) {
  constexpr std::uint64_t max_index = 1'000'000'000;
  if (!options.replication) return 0;
  const std::uint64_t most = std::min(max_index, settings.replications.value_or(max_index));
  return flag_field("--replication", *options.replication)
             .integer(1, static_cast<std::int64_t>(most)) -
         1;
}

int run(RunOptions& options) {
  if (options.replication && !options.trace) {
    throw InputError(Place::of("--replication"),
                     "it says which replication to trace; add `--trace FILE`");
  }
  options.batch.quiet |= options.trace == standard_output;
  options.batch.own_files.add_output("--trace", options.trace);
  Batch batch(options.batch);
  if (options.trace) {
    if (batch.studies.size() > 1) throw InputError(Place::of("--trace"), "name only one scenario");
    if (batch.studies[0]) {
      const Design design = batch.studies[0]->scenario().design();
      write_output(*options.trace,
                   trace_csv(design, replication_to_trace(options, design.settings)));
    }
  }
  batch.run(options.batch, options.no_exact ? Sides::simulated_only : Sides::both);
  return batch.finish(options.batch);
}

}  // namespace

Command run_command() {
  const auto options = std::make_shared<RunOptions>();
  std::vector<Argument> arguments = options->batch.working_arguments();
  arguments.push_back({"--no-exact", "", "Simulate only", &options->no_exact});
  arguments.push_back(
      {"--trace", "FILE", "Write one replication's events as CSV", &options->trace});
  arguments.push_back(
      {"--replication", "N", "With --trace: follow this replication (1)", &options->replication});
  return {"run", "Simulate, solve and compare", arguments, [options] { return run(*options); }};
}

}  // namespace relsim::cli
