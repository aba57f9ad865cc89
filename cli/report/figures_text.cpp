#include "cli/report/figures_text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/report/figure_words.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

std::string leading_shares(const Ranking& ranking) {
  constexpr std::size_t max_named_causes = 3;
  std::string text;
  for (std::size_t i = 0; i < std::min(ranking.rows.size(), max_named_causes); ++i)
    text += (i == 0 ? "" : ", ") + ranking.rows[i].name + " " + share_text(ranking.rows[i].share);
  return ranking.rows.size() > max_named_causes ? text + " and others" : text;
}

std::string method_of(const Tabulation& table) {
  return table.is_exact() ? "exact" : "from a short simulation";
}

/// Lists at most a dozen points, at even steps.
std::string tabulation_text(const Tabulation& values, const std::string& x_heading,
                            const std::string& x_unit, const std::string& y_heading, bool colour,
                            double marked = NAN) {
  constexpr std::size_t max_rows = 14;
  const DisplayUnit unit = fitting_unit(values.points.back().x, x_unit);
  Table table({x_heading, y_heading, ""});
  const std::size_t step = (values.points.size() - 1) / max_rows + 1;
  for (std::size_t i = 0; i < values.points.size(); i += step) {
    const auto& [x, y] = values.points[i];
    table.add_row({unit.text(x, 4), amount_text(y), Cell(x == marked ? "as it is" : "")});
  }
  return table.text(colour);
}

std::string stations_text(const std::vector<StationLoad>& stations, bool colour) {
  if (stations.empty()) return "";
  Table table({"station", "", "load", "busy", "blocked", ""});
  for (const StationLoad& station : stations) {
    table.add_row({station.name,
                   station.equipment,
                   load_text(station),
                   station.utilization ? share_text(*station.utilization) : "",
                   station.blocked ? share_text(*station.blocked) : "",
                   {standing_of(station), station.is_overloaded ? Tone::bad : Tone::warning}});
  }
  return heading_text("Stations", "the load is the work offered over the servers' time", colour) +
         table.text(colour);
}

std::string phase_table_text(const PhaseTable& phases, const std::string& time_unit, bool colour) {
  std::vector<std::string> headings{"phase", "servers"};
  headings.insert(headings.end(), phases.measures.begin(), phases.measures.end());
  Table table(headings);
  for (const auto& [phase, servers, values] : phases.rows) {
    std::vector<Cell> row{phase, std::to_string(servers)};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const DisplayUnit unit{phases.measures[i] == "wait" ? time_unit : ""};
      row.emplace_back(values[i] ? amount_text(*values[i], unit) : "-");
    }
    table.add_row(std::move(row));
  }
  return heading_text(phases.station + " by phase",
                      "over the items that arrive in each phase of " + phases.schedule, colour) +
         table.text(colour);
}

}  // namespace

std::string heading_text(const std::string& heading, const std::string& detail, bool colour) {
  return fmt::format("\n{}: {}\n", styled(heading, Tone::strong, colour), printable(detail));
}

std::string top_causes_text(const Breakdown& breakdown, const std::string& time_unit, bool colour) {
  using enum Ranking::Kind;
  const BreakdownWords words(breakdown, time_unit);
  std::string text;
  const auto add = [&](Ranking::Kind kind, const char* link, bool gives_total) {
    const Ranking* ranking = breakdown.find(kind);
    if (ranking == nullptr) return;
    std::string line = gives_total ? words.total(*ranking) + " " + words.meaning(*ranking) : "";
    if (ranking->has_rivals()) line += link + leading_shares(*ranking);
    if (!line.empty()) text += indented(line, Tone::plain, colour);
  };
  add(downtime, ", caused by ", true);
  add(waits, "  waiting for ", false);
  add(first_failures, "first failures are caused by ", false);
  add(cost_kinds, ", for ", true);
  return text.empty() ? text : text + "\n";
}

std::string breakdown_text(const Breakdown& breakdown, const std::string& time_unit, bool colour) {
  const BreakdownWords words(breakdown, time_unit);
  std::string text;
  for (const Ranking& ranking : breakdown.rankings) {
    const std::string total = std::isnan(ranking.total.value)
                                  ? "whenever it comes"
                                  : words.total(ranking) + " " + words.meaning(ranking);
    text += heading_text(words.title(ranking), total, colour);
    Table table({"", "share", ""});
    for (const auto& [name, share] : ranking.rows)
      table.add_row({name, share_text(share), words.part_of_total(ranking, share)});
    text += table.text(colour);
    if (ranking.unseen > 0)
      text += indented(grouped(ranking.unseen) + " more never showed.", Tone::faint, colour);
  }
  return text.empty() ? text : text + "\nThese shares come from " + words.method() + ".\n";
}

std::string queue_figures_text(const QueueFigures& figures, const std::string& time_unit,
                               bool colour) {
  std::string text = stations_text(figures.stations, colour);
  for (const LossCurve& curve : figures.losses) {
    const Tabulation& losses = curve.losses;
    const std::string unit = curve.is_in_bytes ? "B" : "";
    text += heading_text("Loss at " + losses.subject, method_of(losses), colour) +
            tabulation_text(losses, curve.is_in_bytes ? "memory" : "places", unit, losses.measure,
                            colour, curve.room);
    if (const auto& from = curve.unseen_from) {
      text += indented("It saw no loss with " + fitting_unit(*from, unit).text(*from, 4) + ".",
                       Tone::faint, colour);
    }
  }
  for (const auto& [shares, capacity] : figures.occupancy) {
    text += heading_text("Occupancy of " + shares.subject, method_of(shares), colour) +
            tabulation_text(shares, "items", "", "share of time", colour);
  }
  for (const Tabulation& delay : figures.delays) {
    text += heading_text(title_of_delay(delay), method_of(delay), colour) +
            tabulation_text(delay, "longer than", time_unit, "share of items", colour);
  }
  for (const PhaseTable& table : figures.phases) text += phase_table_text(table, time_unit, colour);
  return text;
}

}  // namespace relsim::cli
