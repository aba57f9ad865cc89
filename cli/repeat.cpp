#include <algorithm>
#include <filesystem>
#include <memory>

#include <fmt/format.h>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/result_text.hpp"
#include "cli/report/stored_result.hpp"
#include "cli/report/table.hpp"
#include "models/kinds.hpp"
#include "sim/run/threads.hpp"
#include "sim/study/provenance.hpp"

namespace relsim::cli {
namespace {

struct RepeatOptions {
  std::string result;
  BatchOptions batch;
};

void check_data_files(const ScenarioAsRun& stored, const Provenance& now) {
  for (const auto& [name, hash] : stored.data_files) {
    const auto found = std::ranges::find(now.data_files, name, &NamedFile::name);
    if (found == now.data_files.end() || found->digest.hex() == hash) continue;
    throw InputError(Place::of(stored.file),
                     fmt::format("`{}` has changed since the run; restore it", name));
  }
}

/// For a sized scenario it is the design that was chosen, with the measures that were reported.
Design design_as_run(const Scenario& scenario, Recipe recipe) {
  if (!scenario.has("size")) return scenario.design(recipe.parameters);
  recipe.settings = scenario.bare_design(recipe.parameters).settings;
  return recipe.design(scenario);
}

bool has_same_digits(const PointResult& now, const ScenarioAsRun::Point& then) {
  const auto digits_of = [](const MeasureResult& measure) {
    const std::optional<Estimate>& found = measure.estimate;
    return found ? std::vector{found->value, found->low, found->high} : std::vector<double>();
  };
  return now.events == then.events &&
         std::ranges::equal(now.measures, then.estimates, {}, digits_of);
}

void repeat_scenario(const Study& study, const ScenarioAsRun& stored, ScenarioResult& result) {
  check_data_files(stored, *result.provenance);
  const double start = wall_seconds();
  const Deadline for_solving = Deadline::after(study.settings().max_seconds);
  std::vector<PointResult> points(stored.points.size());
  for_each_in_parallel(points.size(), [&](std::size_t i) {
    Evaluation evaluation(design_as_run(study.scenario(), stored.points[i].recipe), stored.sides);
    evaluation.repeat(stored.points[i].effort, for_solving, Deadline());
    points[i] = evaluation.result();
  });
  result.points = std::move(points);
  result.confidence = study.settings().confidence;
  result.swept = stored.swept;
  result.seconds = wall_seconds() - start;
  result.status = stored.finished ? Status::done : Status::unfinished;
}

int repeat_result(const RepeatOptions& options) {
  std::filesystem::path file = options.result;
  if (std::error_code ignored; is_directory(file, ignored)) file /= "result.json";
  const std::vector<ScenarioAsRun> stored = read_scenarios_as_run(file);
  std::vector<std::string> names(stored.size());
  std::ranges::transform(stored, names.begin(), &ScenarioAsRun::file);
  auto next = stored.begin();
  Batch batch(options.batch, names, [&](const std::string& name, const Overrides& /*none*/) {
    const ScenarioAsRun& each = *next++;
    return Scenario(each.source, name, model_kinds(), each.overrides);
  });

  bool all_same = true;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    if (!batch.studies[i]) continue;
    ScenarioResult& result = batch.results[i];
    const auto work = [&] { repeat_scenario(*batch.studies[i], stored[i], result); };
    if (!guarded(result, [&] { with_threads(batch.threads, work); })) {
      print_error(result.message);
      continue;
    }
    const bool same = std::ranges::equal(result.points, stored[i].points, has_same_digits);
    all_same &= same;
    std::string text = result_text(result, stored[i].sides, wants_colour());
    if (same)
      text +=
          indented("The estimates are those stored, digit for digit.", Tone::good, wants_colour());
    if (options.batch.prints_text()) batch.say(text);
    if (same) continue;
    print_error(printable(fmt::format("{}: the estimates are not those that relsim {} stored",
                                      result.file, stored[i].version)));
  }
  const int status = batch.finish(options.batch);
  if (status == exit_failure || status == exit_bad_input) return status;
  return all_same ? exit_all_well : exit_disagreement;
}

}  // namespace

Command repeat_command() {
  const auto options = std::make_shared<RepeatOptions>();
  std::vector<Argument> arguments{
      {"result", "RESULT.json", "What --json wrote, or a folder that --out filled",
       &options->result},
      {"--threads", "N", "Use this many threads (all cores)", &options->batch.threads}};
  for (Argument& each : options->batch.output_arguments()) arguments.push_back(std::move(each));
  return {"repeat", "Run a stored result again, and compare the digits", arguments,
          [options] { return repeat_result(*options); }};
}

}  // namespace relsim::cli
