#include <algorithm>

#include "cli/report/figure_words.hpp"
#include "cli/report/html/chart.hpp"
#include "cli/report/html/grid.hpp"
#include "cli/report/html/layouts.hpp"
#include "cli/report/html/meter.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

Markup number_cell(const Stored& number) {
  return number ? markup("{}", significant(number.value(), 3)) : Markup();
}

/// JSON has null for the infinite worth of a part without whose failure the system is never down.
Markup reduction_cell(const Stored& part) {
  const bool is_infinite = part["risk_achievement_worth"] && !part["risk_reduction_worth"];
  return is_infinite ? markup("∞") : number_cell(part["risk_reduction_worth"]);
}

}  // namespace

Markup importance_figure(const ScenarioView& view) {
  constexpr std::size_t max_parts = 12;
  const Stored importance = view.json["illustrations"]["importance"];
  const std::vector<Stored> parts = importance["parts"].items();
  // A part's place alone says nothing of how often it fails, so it is no ground for a ranking.
  if (parts.empty() || !(parts[0]["failure_share"] || parts[0]["criticality"])) return {};
  const bool has_failures = parts[0]["failure_share"].is_number();
  const char* key = has_failures ? "failure_share" : "criticality";

  Grid grid({{"part", "name"},
             {"", "meter"},
             {has_failures ? "share of failures" : "criticality", "number"},
             {"down", "number"},
             {"Birnbaum", "number"},
             {"risk achievement worth", "number"},
             {"risk reduction worth", "number"}});
  const std::size_t shown = std::min(parts.size(), max_parts);
  bool has_copies = false;
  for (std::size_t i = 0; i < shown; ++i) {
    const Stored& part = parts[i];
    const Amount share{part[key].value()};
    has_copies |= part["copies"].count() > 1;
    grid.add_row({breakable(part["name"].text()) +
                      (part["copies"] ? markup(" × {}", part["copies"].count()) : Markup()),
                  part[key] ? meter(share, parts[0][key].value()) : Markup(),
                  part[key] ? markup("{}", share_text(share)) : Markup(), number_cell(part["down"]),
                  number_cell(part["birnbaum"]), number_cell(part["risk_achievement_worth"]),
                  reduction_cell(part)});
  }
  const Stored at = importance["at"];
  std::string caption = at.is_number()
                            ? "Exact, at " + setting_text(at.value(), view.result.time_unit)
                            : "Exact, in the long run";
  caption += ". ";
  if (parts[0]["risk_achievement_worth"]) {
    caption +=
        "The chance that the system is down would be multiplied by the achievement worth if the "
        "part were always down, and divided by the reduction worth if it never were.";
  }
  if (has_copies) caption += " Only the share of failures is of all copies together.";
  if (importance["missing"])
    caption += " More cannot be said: " + importance["missing"].text() + ".";
  return figure("Importance of parts", grid.table(parts.size() - shown),
                caption + view.illustrated_at(), true);
}

Markup drawing_figures(const ScenarioView& view, const Layouts& layouts) {
  Markup figures;
  for (const Stored& drawing : view.json["illustrations"]["drawings"].items()) {
    const Layouts::Picture picture = layouts.of(drawing);
    const std::string& title = drawing["title"].text();
    if (picture.svg.empty()) {
      figures += markup("<p class='aside wide'>{}: {}.</p>", title, picture.missing);
    } else {
      constexpr double half_page = 520;
      figures +=
          figure(title, markup("<div class='drawing scroll'>{}</div>", picture.svg),
                 drawing["caption"].text() + view.illustrated_at(), picture.width > half_page);
    }
  }
  return figures;
}

}  // namespace relsim::cli::html
