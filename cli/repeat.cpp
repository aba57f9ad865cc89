#include <algorithm>
#include <memory>

#include <fmt/format.h>

#include "cli/batch/batch.hpp"
#include "cli/command.hpp"
#include "cli/cpu_quota.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/release_comparison.hpp"
#include "cli/report/result_text.hpp"
#include "cli/report/stored_result.hpp"
#include "cli/report/table.hpp"
#include "cli/result_files.hpp"
#include "cli/version.hpp"
#include "sim/run/threads.hpp"
#include "sim/study/origin.hpp"
#include "sim/study/provenance.hpp"

namespace relsim::cli {
namespace {

struct RepeatOptions {
  std::string result;
  BatchOptions batch;
};

void check_data_files(const StoredScenario& stored, const Provenance& now) {
  for (const Stored& file : stored.json["data_files"].items()) {
    const std::string& name = file.at("name").text();
    const auto found = std::ranges::find(now.data_files, name, &NamedFile::name);
    if (found == now.data_files.end() || found->digest.hex() == file.at("xxh128").text()) continue;
    throw InputError(Place::of(stored.result.file),
                     fmt::format("`{}` has changed since the run; restore it", name));
  }
}

/// For a sized scenario, returns the design that was chosen, with the measures that were reported.
Design design_as_run(const Scenario& scenario, const PointResult& point) {
  if (!scenario.has("size")) return scenario.design(point.parameters);
  Recipe recipe{point.parameters, {}, scenario.bare_design(point.parameters).settings};
  for (const MeasureResult& each : point.measures) recipe.measures.emplace_back(each.name, each.at);
  return recipe.design(scenario);
}

bool has_same_digits(const PointResult& now, const PointResult& then) {
  const auto digits_of = [](const MeasureResult& measure) {
    const std::optional<Estimate>& found = measure.estimate;
    return found ? std::vector{found->value, found->low, found->high} : std::vector<double>();
  };
  return now.events == then.events &&
         std::ranges::equal(now.measures, then.measures, {}, digits_of, digits_of);
}

/// Returns the scenarios that have points, and throws if one lacks what it takes to run it again.
std::vector<StoredScenario> scenarios_that_ran(const Stored& result) {
  std::vector<StoredScenario> scenarios;
  for (const Stored& each : result.at("scenarios").items()) {
    if (each["points"].items().empty()) continue;
    for (const Stored& point : each["points"].items()) {
      for (const Stored& parameter : point["parameters"].members()) {
        if (!parameter.is_number()) parameter.fail("must be a number");
      }
    }
    scenarios.emplace_back(each);
  }
  if (!scenarios.empty()) return scenarios;
  throw InputError(Place::of(result.file_name()), "no scenario ran, so there is nothing to repeat");
}

/// The blocks of another release may be of other sizes, or belong to other experiments, so its
/// effort says nothing here. Its scenario runs to the stored settings instead.
void repeat_scenario(const Study& study, const StoredScenario& stored, bool is_of_this_release,
                     ScenarioResult& result) {
  check_data_files(stored, *result.provenance);
  const double start = wall_seconds();
  const Deadline deadline = Deadline::after(study.settings().max_seconds);
  std::vector<PointResult> points(stored.result.points.size());
  for_each_in_parallel(points.size(), [&](std::size_t i) {
    Evaluation evaluation(design_as_run(study.scenario(), stored.result.points[i]), stored.sides);
    if (is_of_this_release) {
      evaluation.repeat(stored.result.points[i].effort, deadline, Deadline());
    } else {
      const double share = thread_count() / static_cast<double>(points.size() - i);
      evaluation.advance(deadline.share(std::min(1.0, share)));
    }
    points[i] = evaluation.result();
  });
  const bool finished = is_of_this_release ? stored.result.status == Status::done
                                           : std::ranges::all_of(points, &PointResult::finished);
  result.points = std::move(points);
  result.confidence = study.settings().confidence;
  result.swept = stored.result.swept;
  result.seconds = wall_seconds() - start;
  result.status = finished ? Status::done : Status::unfinished;
}

/// What the comparison with the stored result shows.
struct RepeatVerdict {
  ExitStatus status = exit_all_well;
  std::vector<Cell> lines;          ///< These follow the table.
  std::vector<std::string> errors;  ///< These go to standard error.
};

RepeatVerdict compare_digits(const ScenarioResult& stored, const std::string& release,
                             const ScenarioResult& result) {
  if (std::ranges::equal(result.points, stored.points, has_same_digits))
    return {exit_all_well, {{"The estimates are those stored, digit for digit.", Tone::good}}};
  return {exit_disagreement,
          {},
          {fmt::format("the estimates are not those that relsim {} stored", release)}};
}

RepeatVerdict compare_within_errors(const ScenarioResult& stored, const std::string& release,
                                    const ScenarioResult& result) {
  ReleaseComparison comparison;
  for (std::size_t i = 0; i < stored.points.size(); ++i)
    comparison.add(stored.points[i].measures, result.points[i], result);
  RepeatVerdict verdict;
  verdict.lines.emplace_back(
      fmt::format("The result was made by relsim {}. This is {}, whose digits may differ.", release,
                  version()));
  if (comparison.unreached > 0) {
    verdict.status = exit_unfinished;
    verdict.errors.push_back(
        fmt::format("the time ran out before {} of the estimates of relsim {} could be compared",
                    grouped(comparison.unreached), release));
  }
  for (const std::string& difference : comparison.differences) {
    verdict.status = exit_disagreement;
    verdict.errors.push_back(fmt::format("differs from relsim {} beyond the statistical errors: {}",
                                         release, difference));
  }
  if (verdict.status == exit_all_well && comparison.agreeing == 0) {
    verdict.lines.emplace_back("It holds no estimate to compare.");
  } else if (verdict.status == exit_all_well) {
    verdict.lines.emplace_back(
        "The estimates agree with those stored, within the statistical errors.", Tone::good);
  }
  return verdict;
}

int repeat_result(RepeatOptions& options) {
  const std::string file = result_files::json_at(options.result);
  options.batch.own_files.add_input({file});
  const Stored whole = read_result(file);
  const std::string& release = whole.at("version").text();
  const bool is_of_this_release = release == version();
  const std::vector<StoredScenario> stored = scenarios_that_ran(whole);
  std::vector<ScenarioSource> sources;
  sources.reserve(stored.size());
  for (const StoredScenario& each : stored)
    sources.push_back({each.result.file, each.json.at("source").text(), each.overrides()});
  Batch batch(options.batch, std::move(sources));

  const int threads = batch.threads.value_or(default_threads());
  ExitStatus compared = exit_all_well;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    if (!batch.studies[i]) continue;
    ScenarioResult& result = batch.results[i];
    const auto work = [&] {
      repeat_scenario(*batch.studies[i], stored[i], is_of_this_release, result);
    };
    if (!guarded(result, [&] { with_threads(threads, work); })) {
      print_error(result.message);
      continue;
    }
    const RepeatVerdict verdict = is_of_this_release
                                      ? compare_digits(stored[i].result, release, result)
                                      : compare_within_errors(stored[i].result, release, result);
    std::string text = result_text(result, stored[i].sides, wants_colour());
    for (const Cell& line : verdict.lines) text += indented(line.text, line.tone, wants_colour());
    if (options.batch.prints_text()) batch.print_paragraph(text);
    for (const std::string& error : verdict.errors) print_error(result.file + ": " + error);
    if (compared != exit_disagreement && verdict.status != exit_all_well) compared = verdict.status;
  }
  const int status = batch.finish(options.batch);
  return status == exit_failure || status == exit_bad_input ? status : compared;
}

}  // namespace

Command repeat_command() {
  const auto options = std::make_shared<RepeatOptions>();
  std::vector<Argument> arguments{
      {"result", "RESULT.json", "What --json wrote, or a folder that --out filled",
       &options->result},
      {"--threads", "N", "Use this many threads (all cores)", &options->batch.threads}};
  for (Argument& each : options->batch.output_arguments()) arguments.push_back(std::move(each));
  return {"repeat", "Run a stored result again, and compare the estimates", arguments,
          [options] { return repeat_result(*options); }};
}

}  // namespace relsim::cli
