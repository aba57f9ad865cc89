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

using Row = std::vector<std::string>;

std::string cell(std::optional<double> number) { return number ? fmt::format("{}", *number) : ""; }
std::string cell(std::optional<bool> truth) { return !truth ? "" : *truth ? "true" : "false"; }

/// A parameter that is named like a fixed column gets a prefix.
std::string heading_of(const std::string& parameter) {
  const bool is_taken = std::ranges::count(first_headings, parameter) > 0 ||
                        std::ranges::count(measure_headings, parameter) > 0;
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
  Row headings(first_headings.begin(), first_headings.end());
  std::map<std::string, std::size_t> columns;
  for (const ScenarioResult& result : results) {
    if (result.points.empty()) continue;
    for (const Parameter& parameter : result.points.front().parameters) {
      if (columns.emplace(parameter.name, headings.size()).second)
        headings.push_back(heading_of(parameter.name));
    }
  }
  std::string text =
      fmt::format("{},{}\n", fmt::join(headings, ","), fmt::join(measure_headings, ","));
  for (const ScenarioResult& result : results) {
    if (result.status == Status::bad_input || result.status == Status::failed) {
      const std::string empty_cells(headings.size() + measure_headings.size() - 2, ',');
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
        text += fmt::format("{},{}\n", fmt::join(start, ","),
                            fmt::join(measure_cells(measure, point, result.time_unit), ","));
      }
    }
  }
  return text;
}

}  // namespace relsim::cli
