#include "cli/batch.hpp"

#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/result_csv.hpp"
#include "cli/report/result_json.hpp"
#include "cli/report/result_text.hpp"
#include "models/kinds.hpp"
#include "sim/run/threads.hpp"

namespace relsim::cli {
namespace {

constexpr int most_threads = 4096;

/// Turns an error of `work` into the scenario's result.
template <class Work>
void guarded(ScenarioResult& result, const Work& work) {
  try {
    work();
    return;
  } catch (const InputError& error) {
    result.status = Status::bad_input;
    result.message = error.what();
  } catch (const std::exception& error) {
    result.status = Status::failed;
    result.message = result.file + ": internal error: " + error.what();
  }
  print_error(result.message);
}

}  // namespace

std::vector<Argument> BatchOptions::output_arguments() {
  return {{"--json", "FILE", "Write the result as JSON; - is standard output", &json},
          {"--csv", "FILE", "Write one row for each measure of each point", &csv},
          {"--quiet", "", "Print nothing but errors", &quiet}};
}

std::vector<Argument> BatchOptions::arguments() {
  std::vector<Argument> list{
      {"scenarios", "FILE|FOLDER", "Scenario files, or folders of them", &paths},
      {"--threads", "N", "Use this many threads (all cores)", &threads}};
  for (const std::vector<Argument>& more : {output_arguments(), changes.arguments()}) {
    list.insert(list.end(), more.begin(), more.end());
  }
  return list;
}

bool BatchOptions::prints_text() const {
  return !quiet && json != standard_output && csv != standard_output;
}

Batch::Batch(const BatchOptions& options)
    : Batch(options, scenario_files(options.paths),
            [](const std::string& file, const Overrides& overrides) {
              return Scenario::load(file, model_kinds(), overrides);
            }) {}

Batch::Batch(const BatchOptions& options, const std::vector<std::string>& names,
             const Loader& load) {
  const Overrides overrides = options.changes.overrides();
  if (options.threads) threads = flag_field("--threads", *options.threads).integer(1, most_threads);
  if (options.csv && options.csv == options.json) {
    throw InputError(Place::of("--csv"), "`--json` writes there too; name another file");
  }
  if (options.json) check_writable(*options.json);
  if (options.csv) check_writable(*options.csv);
  for (const std::string& file : names) {
    std::optional<Study>& study = studies.emplace_back();
    ScenarioResult& result = results.emplace_back(ScenarioResult{.file = file});
    guarded(result, [&] {
      Scenario scenario = load(file, overrides);
      result.title = scenario.title();
      result.time_unit = scenario.time_unit().name;
      study.emplace(std::move(scenario));
    });
  }
}

void Batch::run(const BatchOptions& options, Sides sides) {
  bool first = true;
  for (std::size_t i = 0; i < studies.size(); ++i) {
    if (!studies[i]) continue;
    guarded(results[i],
            [&] { with_threads(threads, [&] { results[i] = studies[i]->run(sides); }); });
    if (!options.prints_text() || results[i].points.empty()) continue;
    print((first ? "" : "\n") + result_text(results[i], sides, wants_colour()));
    first = false;
  }
}

int Batch::finish(const BatchOptions& options) const {
  if (options.json) write_output(*options.json, result_json(results));
  if (options.csv) write_output(*options.csv, result_csv(results));
  return exit_status(results);
}

}  // namespace relsim::cli
