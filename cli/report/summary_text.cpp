#include "cli/report/summary_text.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "cli/report/checks.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/outcome.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

/// The first check of its kind speaks for the others.
std::vector<Cell> summary_row(const ScenarioResult& result, const Check& first, std::size_t count) {
  const bool is_of_run = first.kind == Check::Kind::error || first.kind == Check::Kind::unfinished;
  std::string detail = is_of_run ? first.detail : first.subject + ": " + first.detail;
  if (count > 1) detail += fmt::format(" (and {} more)", count - 1);
  const Tone tone = first.kind < Check::Kind::unfinished ? Tone::bad : Tone::warning;
  return {Cell(name_of(first.kind), tone), result.file, detail};
}

/// A scenario that is `ok` may hold values that were never put to a test.
std::string structure_line(std::span<const ScenarioResult> results, bool colour) {
  std::size_t count = 0;
  for (const ScenarioResult& result : results) {
    for (const PointResult& point : result.points) {
      for (const MeasureResult& measure : point.measures)
        count += outcome_of(measure) == Outcome::structural ? 1 : 0;
    }
  }
  if (count == 0) return "";
  return indented(fmt::format("{} value{} by structure alone, with no independent check",
                              grouped(count), count == 1 ? "" : "s"),
                  Tone::faint, colour);
}

}  // namespace

std::string summary_text(std::span<const ScenarioResult> results, bool colour) {
  std::multimap<Check::Kind, std::vector<Cell>> rows;
  std::map<Check::Kind, std::size_t> scenarios;
  double seconds = 0;
  for (const ScenarioResult& result : results) {
    std::vector<Check> checks = checks_of(result);
    std::ranges::stable_sort(checks, {}, &Check::kind);
    ++scenarios[checks.front().kind];
    seconds += result.seconds;
    for (auto first = checks.begin(); first != checks.end() && first->kind != Check::Kind::sound;) {
      const auto end = std::ranges::upper_bound(checks, first->kind, {}, &Check::kind);
      rows.emplace(first->kind, summary_row(result, *first, static_cast<std::size_t>(end - first)));
      first = end;
    }
  }

  std::string text = styled("Summary", Tone::strong, colour) + "\n\n";
  Table table({"status", "file", "what"});
  for (auto& [kind, row] : rows) table.add_row(std::move(row));
  if (!rows.empty()) text += table.text(colour) + "\n";
  std::vector<std::string> counts;
  counts.reserve(scenarios.size());
  for (const auto& [kind, count] : scenarios)
    counts.push_back(grouped(count) + " " + name_of(kind));
  return text +
         indented(fmt::format("{} scenario{} in {}: {}", grouped(results.size()),
                              results.size() == 1 ? "" : "s", duration_text(seconds),
                              fmt::join(counts, ", ")),
                  rows.empty() ? Tone::good : Tone::plain, colour) +
         structure_line(results, colour);
}

}  // namespace relsim::cli
