#include "cli/report/outcome.hpp"

#include "cli/report/html/page.hpp"
#include "cli/report/result_csv.hpp"
#include "cli/report/result_json.hpp"
#include "cli/report/result_junit.hpp"
#include "cli/report/result_text.hpp"
#include "cli/report/summary_text.hpp"
#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

/// One scenario with this measure, at one point or at two points of a sweep.
std::vector<ScenarioResult> results_with(const MeasureResult& measure, bool is_sweep) {
  ScenarioResult result{.file = "a.yaml", .title = "A"};
  result.points.push_back({.parameters = {{"m", {1}}}, .measures = {measure}});
  if (is_sweep) {
    result.swept = {"m"};
    result.points.push_back({.parameters = {{"m", {2}}}, .measures = {measure}});
  }
  return {result};
}

TEST_CASE("A value from the structure is no agreement, except to scripts", "[outcome]") {
  const auto results = results_with({.name = "loss",
                                     .estimate = Estimate::certain(0, "structure"),
                                     .solution = {Exact{0, "unlimited places"}},
                                     .verdict = Verdict::agrees},
                                    GENERATE(false, true));
  CHECK_THAT(cli::result_text(results[0], Sides::both, false),
             Contains("by structure") && Contains("nothing was simulated") && !Contains("agree"));
  CHECK_THAT(cli::summary_text(results, false), Contains("by structure alone"));
  const std::string stored = cli::result_json(results);
  CHECK_THAT(cli::html_page(stored), Contains(">by structure</span>") &&
                                         Contains("<p class='headline'>Fixed by the model") &&
                                         !Contains("agree"));
  CHECK_THAT(stored, Contains(R"("verdict": "agrees")"));
  CHECK_THAT(cli::result_csv(results), Contains(",agrees,"));
}

TEST_CASE("A doubt is shown in every report, with or without an exact value", "[outcome]") {
  const std::string doubt = "the switch never failed in this run";
  MeasureResult measure{.name = "mttf", .estimate = Estimate{5, 4, 6, 0.5}};
  measure.estimate->doubt = doubt;
  const auto [verdict, sides, word] = GENERATE(
      table<Verdict, Sides, std::string>({{Verdict::unchecked, Sides::both, "doubtful"},
                                          {Verdict::unchecked, Sides::simulated_only, "doubtful"},
                                          {Verdict::inconclusive, Sides::both, "inconclusive"},
                                          {Verdict::differs, Sides::both, "differs"}}));
  measure.verdict = verdict;
  if (verdict != Verdict::unchecked) measure.solution.exact = Exact{9, "formula"};
  if (sides == Sides::simulated_only) measure.solution.no_exact = "not asked for";
  const auto results = results_with(measure, GENERATE(false, true));

  CHECK_THAT(cli::result_text(results[0], sides, false), Contains("  " + word) && Contains(doubt));
  CHECK_THAT(cli::summary_text(results, false), Contains("1 " + word) && Contains(doubt));
  CHECK_THAT(cli::result_junit(results),
             Contains(verdict == Verdict::differs ? "<failure " : "<skipped ") && Contains(doubt));
  const std::string page = cli::html_page(cli::result_json(results));
  CHECK_THAT(page, Contains(">" + word + "</span>") && Contains("In doubt: " + doubt) &&
                       !Contains("class='banner faint'"));
  CHECK(page.find(doubt) < page.find("<table>"));
}

TEST_CASE("A search that was cut short is undecided in every report", "[outcome]") {
  const bool finished = GENERATE(false, true);
  const ScratchFolder folder;
  const Outcome outcome =
      run_program({"solve", folder.write("a.yaml", R"(
model: system
parameters: {n: 1}
parts: {a: {count: n, need: 1, life: {law: exponential, mean: 1}}}
size: {vary: {n: {from: 1, to: 3}}, require: [mttf >= 100]}
measure: [mttf]
)"),
                   "--max-time", finished ? "60s" : "1ns", "--html", "-", "--out", folder.path()});
  CHECK(outcome.status == (finished ? 1 : 3));
  CHECK(occurrences(outcome.out, "search found no design") == (finished ? 1 : 0));
  CHECK(occurrences(read_file(folder.path("summary.txt")), "1 infeasible") == (finished ? 1 : 0));
}

TEST_CASE("Doubts are not crowded out by lesser remarks", "[outcome]") {
  auto results = results_with({.name = "first"}, false);
  std::vector<MeasureResult>& measures = results[0].points[0].measures;
  for (int i = 0; i < 50; ++i)
    measures.push_back({.name = "m", .solution = {std::nullopt, "reason " + std::to_string(i)}});
  measures.push_back({.name = "last", .estimate = Estimate{.doubt = "it saw no stock-out"}});
  CHECK_THAT(cli::result_text(results[0], Sides::both, false),
             Contains("last: the estimate is in doubt: it saw no stock-out"));
}

}  // namespace
}  // namespace relsim::test
