#include <memory>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/report/trace_csv.hpp"

namespace relsim::cli {
namespace {

struct RunOptions {
  BatchOptions batch;
  bool no_exact = false;
  std::optional<std::string> trace;
};

int run(RunOptions& options) {
  options.batch.quiet |= options.trace == standard_output;
  options.batch.own_files.add_output("--trace", options.trace);
  Batch batch(options.batch);
  if (options.trace) {
    if (batch.studies.size() > 1) throw InputError(Place::of("--trace"), "name only one scenario");
    if (batch.studies[0])
      write_output(*options.trace, trace_csv(batch.studies[0]->scenario().design()));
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
  return {"run", "Simulate, solve and compare", arguments, [options] { return run(*options); }};
}

}  // namespace relsim::cli
