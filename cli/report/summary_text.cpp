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

/// Ranks a check by its word in the summary, with the gravest first. Outcomes may share a word.
std::size_t rank_of(const Check& check) {
  std::size_t rank = 0;
  while (traits_of(static_cast<Outcome>(rank)).status != check.status()) ++rank;
  return rank;
}

/// The first check of its status speaks for the others.
std::vector<Cell> summary_row(const ScenarioResult& result, const Check& first, std::size_t count) {
  const bool is_of_run = first.outcome == Outcome::error || first.outcome == Outcome::unfinished;
  std::string detail = is_of_run ? first.detail : first.subject + ": " + first.detail;
  if (count > 1) detail += fmt::format(" (and {} more)", count - 1);
  return {Cell(std::string(first.status()), traits_of(*first.outcome).tone), result.file, detail};
}

/// A scenario that is `ok` may hold values that were never put to a test.
std::string structure_line(std::span<const ScenarioResult> results, bool colour) {
  const std::size_t count = OutcomeCounts(results)[Outcome::structural];
  if (count == 0) return "";
  return indented(fmt::format("{} value{} by structure alone, with no independent check",
                              grouped(count), count == 1 ? "" : "s"),
                  Tone::faint, colour);
}

}  // namespace

std::string summary_text(std::span<const ScenarioResult> results, bool colour) {
  std::multimap<std::size_t, std::vector<Cell>> rows;
  std::map<std::size_t, std::size_t> scenarios;
  double seconds = 0;
  for (const ScenarioResult& result : results) {
    const std::vector<Check> checks = checks_of(result);
    std::map<std::size_t, std::vector<const Check*>> by_rank;
    for (const Check& check : checks) by_rank[rank_of(check)].push_back(&check);
    ++scenarios[by_rank.begin()->first];
    seconds += result.seconds;
    for (const auto& [rank, alike] : by_rank) {
      if (alike[0]->status() != "ok")
        rows.emplace(rank, summary_row(result, *alike[0], alike.size()));
    }
  }

  std::string text = styled("Summary", Tone::strong, colour) + "\n\n";
  Table table({"status", "file", "what"});
  for (auto& [rank, row] : rows) table.add_row(std::move(row));
  if (!rows.empty()) text += table.text(colour) + "\n";
  std::vector<std::string> counts;
  counts.reserve(scenarios.size());
  for (const auto& [rank, count] : scenarios)
    counts.push_back(grouped(count) + " " + traits_of(static_cast<Outcome>(rank)).status);
  return text +
         indented(fmt::format("{} scenario{} in {}: {}", grouped(results.size()),
                              results.size() == 1 ? "" : "s", duration_text(seconds),
                              fmt::join(counts, ", ")),
                  rows.empty() ? Tone::good : Tone::plain, colour) +
         structure_line(results, colour);
}

}  // namespace relsim::cli
