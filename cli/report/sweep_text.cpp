#include "cli/report/sweep_text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"
#include "cli/report/spread_words.hpp"

namespace relsim::cli {
namespace {

/// More pairs of estimate and exact value than this would not fit a terminal side by side.
constexpr std::size_t max_measures_per_table = 3;
constexpr int exact_digits = 5;

/// The measures that share one table, by name.
struct Columns {
  bool of_curves = false;
  std::vector<const MeasureResult*> measures;
};

/// One line of such a table: a point, at one time if they are curves.
struct Line {
  std::optional<double> at;
  std::vector<const MeasureResult*> measures;
};

class SweepReport {
 public:
  SweepReport(const ScenarioResult& result, Sides sides) : result_(&result), sides_(sides) {}

  [[nodiscard]] std::vector<Columns> tables() const {
    const std::size_t abreast = max_measures_per_table * (sides_ == Sides::both ? 1 : 2);
    std::vector<Columns> tables;
    std::vector<std::pair<std::string, bool>> seen;
    for (const PointResult& point : result_->points) {
      for (const MeasureResult& measure : point.measures) {
        const std::pair key(measure.name, measure.at.has_value());
        if (std::ranges::count(seen, key) > 0) continue;
        seen.push_back(key);
        auto table = std::ranges::find_if(tables, [&](const Columns& each) {
          return each.of_curves == key.second && each.measures.size() < abreast;
        });
        if (table == tables.end()) table = tables.insert(table, {key.second});
        table->measures.push_back(&measure);
      }
    }
    return tables;
  }

  [[nodiscard]] Table table(const Columns& columns) const {
    Table table(headings(columns));
    for (const PointResult& point : result_->points) {
      std::vector<Cell> start = point_cells(point);
      for (const Line& line : lines_of(point, columns)) {
        std::vector<Cell> row = start;
        row.emplace_back(line.at ? significant(*line.at, 6) : "");
        add_measure_cells(line, row);
        table.add_row(std::move(row));
        // The point is named once for its whole curve.
        std::ranges::fill(start, Cell());
      }
    }
    return table;
  }

  [[nodiscard]] Remarks remarks() const {
    Remarks remarks;
    for (const PointResult& point : result_->points) {
      std::vector<std::string> values;
      for (const std::string& name : result_->swept)
        values.push_back(name + " = " + value_of(point, name));
      const std::string where = fmt::format("at {}", fmt::join(values, " "));
      for (const MeasureResult& measure : point.measures) remarks.add(measure, sides_, " " + where);
      for (const std::string& note : point.notes) remarks.add(where, note, Tone::warning);
      if (!point.finished) remarks.add(where, "unfinished", Tone::warning);
      if (!point.sizing) continue;
      for (const std::string& note : point.sizing->notes) remarks.add(where, note, Tone::warning);
    }
    return remarks;
  }

 private:
  [[nodiscard]] std::string value_of(const PointResult& point, const std::string& name) const {
    return quantity_text(std::ranges::find(point.parameters, name, &Parameter::name)->quantity,
                         result_->time_unit);
  }

  [[nodiscard]] std::vector<std::string> headings(const Columns& columns) const {
    std::vector<std::string> headings = result_->swept;
    if (const auto& sizing = result_->points.front().sizing) {
      for (const SizingResult::Varied& varied : sizing->varied) headings.push_back(varied.name);
      headings.insert(headings.end(), {"objective", "proof"});
    }
    headings.push_back("t (" + result_->time_unit + ")");
    for (const MeasureResult* measure : columns.measures) {
      const std::string unit = unit_text(measure->kind, result_->time_unit);
      headings.push_back(measure->name + (unit.empty() ? "" : " (" + unit + ")"));
      if (sides_ == Sides::both) headings.emplace_back("exact");
    }
    headings.insert(headings.end(), {"verdict", "claims"});
    return headings;
  }

  [[nodiscard]] std::vector<Cell> point_cells(const PointResult& point) const {
    std::vector<Cell> cells;
    for (const std::string& name : result_->swept) cells.emplace_back(value_of(point, name));
    const auto& sizing = point.sizing;
    if (!sizing) return cells;
    for (const SizingResult::Varied& varied : sizing->varied) {
      cells.emplace_back(value_of(point, varied.name), Tone::strong);
    }
    const std::optional<double> objective = sizing->chosen.objective;
    cells.emplace_back(objective && !sizing->objective.empty() ? significant(*objective, 7) : "");
    cells.push_back(sizing->feasible ? Cell(std::string(name_of(sizing->proof)))
                                     : Cell("not feasible", Tone::bad));
    return cells;
  }

  static std::vector<Line> lines_of(const PointResult& point, const Columns& columns) {
    std::map<std::optional<double>, Line> by_time;
    for (const MeasureResult& measure : point.measures) {
      const auto column = std::ranges::find(columns.measures, measure.name, &MeasureResult::name);
      if (column == columns.measures.end() || measure.at.has_value() != columns.of_curves) continue;
      Line& line = by_time[measure.at];
      line.at = measure.at;
      line.measures.resize(columns.measures.size());
      line.measures[static_cast<std::size_t>(column - columns.measures.begin())] = &measure;
    }
    std::vector<Line> lines;
    lines.reserve(by_time.size());
    for (auto& [at, line] : by_time) lines.push_back(std::move(line));
    return lines;
  }

  /// The verdict and the claim shown are the gravest of the line.
  void add_measure_cells(const Line& line, std::vector<Cell>& row) const {
    Outcome gravest = Outcome::estimate_only;
    std::optional<ClaimResult> claim;
    const MeasureResult missing;
    for (const MeasureResult* found : line.measures) {
      const MeasureResult& measure = found != nullptr ? *found : missing;
      const auto& exact = measure.solution.exact;
      if (sides_ != Sides::exact_only) {
        row.emplace_back(measure.estimate ? estimate_text(measure.kind, *measure.estimate) : "-");
      }
      if (sides_ != Sides::simulated_only) {
        row.emplace_back(exact ? value_text(measure.kind, *exact, exact_digits) : "-");
      }
      // A measure with no value has its remark, and does not hide the verdicts beside it.
      if (measure.estimate) gravest = std::min(gravest, outcome_of(measure));
      if (measure.claim && (!claim || measure.claim->holds == false)) claim = measure.claim;
    }
    row.push_back(shows_verdict(gravest, sides_) ? verdict_cell(gravest) : Cell());
    row.push_back(claim_cell(claim));
  }

  const ScenarioResult* result_;
  Sides sides_;
};

std::string effort_text(const ScenarioResult& result, Sides sides) {
  const std::string points =
      grouped(result.points.size()) + (result.points.size() == 1 ? " point" : " points");
  if (sides == Sides::exact_only) return points + " solved in " + duration_text(result.seconds);
  std::uint64_t events = 0;
  for (const PointResult& point : result.points) events += point.events;
  return fmt::format("{}, {:g}% intervals, {} events, seed {}, {}", points, 100 * result.confidence,
                     grouped(events), result.points.front().seed, duration_text(result.seconds));
}

}  // namespace

std::string sweep_text(const ScenarioResult& result, Sides sides, bool colour) {
  const SweepReport report(result, sides);
  std::string text;
  for (const Columns& columns : report.tables()) text += report.table(columns).text(colour) + "\n";
  return text + spread_text(result, colour) + report.remarks().text(colour) +
         indented(effort_text(result, sides), Tone::faint, colour);
}

}  // namespace relsim::cli
