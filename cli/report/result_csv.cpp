#include "cli/report/result_csv.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "cli/report/csv_text.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli {
namespace {

constexpr std::array<std::string_view, 3> first_headings{"file", "status", "point"};
constexpr std::array<std::string_view, 14> measure_headings{
    "measure",          "at",      "unit",  "estimate",    "low",      "high", "std_error", "exact",
    "exact_complement", "verdict", "claim", "claim_holds", "feasible", "proof"};

/// These follow only where a result has a spread.
constexpr std::array<std::string_view, 3> spread_headings{"p05", "p50", "p95"};

using Row = std::vector<std::string>;

std::string cell(std::optional<double> number) { return number ? fmt::format("{}", *number) : ""; }
std::string cell(std::optional<bool> truth) { return !truth ? "" : *truth ? "true" : "false"; }

/// A parameter that is named like a fixed column gets a prefix.
std::string heading_of(const std::string& parameter, bool has_spreads) {
  const bool is_taken = std::ranges::count(first_headings, parameter) > 0 ||
                        std::ranges::count(measure_headings, parameter) > 0 ||
                        (has_spreads && std::ranges::count(spread_headings, parameter) > 0);
  return csv_text(is_taken ? "parameter." + parameter : parameter);
}

Row measure_cells(const MeasureResult& measure, const PointResult& point,
                  const std::string& time_unit) {
  Row row{csv_text(measure.name), cell(measure.at), unit_text(measure.kind, time_unit)};
  const auto& estimate = measure.estimate;
  for (const auto field :
       {&Estimate::value, &Estimate::low, &Estimate::high, &Estimate::std_error}) {
    row.push_back(estimate ? fmt::format("{}", *estimate.*field) : "");
  }
  const auto& exact = measure.solution.exact;
  const auto& claim = measure.claim;
  const auto& sizing = point.sizing;
  row.insert(row.end(),
             {exact ? fmt::format("{}", exact->value) : "", exact ? cell(exact->complement) : "",
              std::string(name_of(measure.verdict)), claim ? fmt::format("{}", claim->value) : "",
              claim ? cell(claim->holds) : "", sizing ? fmt::format("{}", sizing->feasible) : "",
              sizing ? std::string(name_of(sizing->proof)) : ""});
  return row;
}

}  // namespace

std::string result_csv(std::span<const ScenarioResult> results) {
  const bool has_spreads = std::ranges::any_of(results, [](const ScenarioResult& result) {
    return !result.points.empty() && !result.points.front().uncertain.empty();
  });
  Row last_headings(measure_headings.begin(), measure_headings.end());
  if (has_spreads)
    last_headings.insert(last_headings.end(), spread_headings.begin(), spread_headings.end());
  Row headings(first_headings.begin(), first_headings.end());
  std::map<std::string, std::size_t> columns;
  for (const ScenarioResult& result : results) {
    if (result.points.empty()) continue;
    for (const Parameter& parameter : result.points.front().parameters) {
      if (columns.emplace(parameter.name, headings.size()).second)
        headings.push_back(heading_of(parameter.name, has_spreads));
    }
  }
  std::string text =
      fmt::format("{},{}\n", fmt::join(headings, ","), fmt::join(last_headings, ","));
  for (const ScenarioResult& result : results) {
    if (result.status == Status::bad_input || result.status == Status::failed) {
      const std::string empty_cells(headings.size() + last_headings.size() - 2, ',');
      text += fmt::format("{},error{}\n", csv_text(result.file), empty_cells);
    }
    for (std::size_t index = 0; index < result.points.size(); ++index) {
      const PointResult& point = result.points[index];
      Row start{csv_text(result.file), point.finished ? "done" : "unfinished",
                std::to_string(index + 1)};
      start.resize(headings.size());
      for (const Parameter& parameter : point.parameters) {
        start[columns.at(parameter.name)] = fmt::format("{}", parameter.quantity.value);
      }
      for (const MeasureResult& measure : point.measures) {
        Row cells = measure_cells(measure, point, result.time_unit);
        if (const auto& spread = measure.spread) {
          for (const double each : {spread->p05, spread->p50, spread->p95})
            cells.push_back(fmt::format("{}", each));
        }
        cells.resize(last_headings.size());
        text += fmt::format("{},{}\n", fmt::join(start, ","), fmt::join(cells, ","));
      }
    }
  }
  return text;
}

}  // namespace relsim::cli
