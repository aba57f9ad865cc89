#include <algorithm>

#include "cli/report/figure_words.hpp"
#include "cli/report/figures_json.hpp"
#include "cli/report/html/chart.hpp"
#include "cli/report/html/grid.hpp"
#include "cli/report/html/meter.hpp"
#include "cli/report/html/pages.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/html/timeline.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

Markup tile(const std::string& value, const std::string& meaning) {
  return markup("<li><b>{}</b>{}</li>", value, meaning);
}

/// The answers in a few words each: how long down, by what, waiting for what, and at what cost.
Markup answer_tiles(const Breakdown& breakdown, const BreakdownWords& words) {
  using enum Ranking::Kind;
  constexpr std::size_t max_reward_tiles = 2;
  Markup tiles;
  std::size_t rewards = 0;
  for (const Ranking& ranking : breakdown.rankings) {
    const bool has_total = !std::isnan(ranking.total.value) && ranking.kind != waits &&
                           ranking.kind != cost_owners &&
                           (ranking.kind != reward_loss || ++rewards <= max_reward_tiles);
    if (has_total) tiles += tile(words.total(ranking), words.meaning(ranking));
    if (!ranking.has_rivals()) continue;
    const auto& [name, share] = ranking.rows.front();
    if (ranking.kind == downtime) tiles += tile(name, "causes " + share_text(share) + " of it");
    if (ranking.kind == waits) tiles += tile(name, "is the wait in " + share_text(share));
    if (ranking.kind == first_failures)
      tiles += tile(name, "causes " + share_text(share) + " of first failures");
  }
  return wrapped("<ul class='tiles'>{}</ul>", tiles);
}

std::string caption_of(const Ranking& ranking) {
  switch (ranking.kind) {
    case Ranking::Kind::downtime:
      return "An outage counts in full for what began it.";
    case Ranking::Kind::waits:
      return "What the units that are out were waiting for while the system was down.";
    case Ranking::Kind::first_failures:
      return "What took the system down for the first time.";
    case Ranking::Kind::reward_loss:
      return "The shortfall from the level with all units sound.";
    default:
      return "";
  }
}

Markup ranking_figure(const Ranking& ranking, const BreakdownWords& words) {
  if (!ranking.has_rivals()) return {};
  double greatest = 0;
  for (const Ranking::Row& row : ranking.rows)
    greatest = std::max(greatest, row.share.is_rough ? row.share.value : row.share.high);
  const bool is_reward = ranking.kind == Ranking::Kind::reward_loss;
  Grid grid({{"", "name"},
             {"", "meter"},
             {"share", "number"},
             {is_reward ? "of all" : words.period(), "number"}});
  for (const auto& [name, share] : ranking.rows) {
    const std::string colour = ranking.kind == Ranking::Kind::waits ? colour_of_wait(name) : "c0";
    grid.add_row({breakable(name), meter(share, greatest, colour), markup("{}", share_text(share)),
                  markup("{}", words.part_of_total(ranking, share))});
  }
  std::string caption = caption_of(ranking);
  if (ranking.unseen > 0) {
    caption += " " + counted(ranking.unseen, "other possible cause", "other possible causes") +
               " never showed in this run.";
  }
  return figure(words.title(ranking), grid.table(), caption);
}

Markup total_figure(const TotalDistribution& total, const ScenarioView& view) {
  using enum TotalDistribution::Kind;
  if (total.percentiles.empty()) return {};
  const std::string& time_unit = view.result.time_unit;
  const std::string name = total.kind == downtime ? "Downtime"
                           : total.kind == cost   ? "Cost"
                                                  : "Total " + total.reward;
  std::string period = setting_text(total.period, time_unit);
  if (period == "1 y") period = "a year";
  const double greatest = total.percentiles.back();
  const DisplayUnit own =
      total.kind == downtime ? downtime_unit(greatest, time_unit) : DisplayUnit{};
  const DisplayUnit unit = total.kind == downtime || greatest < 1e5 ? own
                           : greatest < 1e6                         ? DisplayUnit{"thousands", 1e3}
                                                                    : DisplayUnit{"millions", 1e6};
  Chart chart{.title = name + " in " + period,
              .x_label = with_unit(total.kind == downtime ? "time down"
                                   : total.kind == cost   ? "cost"
                                                          : total.reward + " × " + time_unit,
                                   unit.name),
              .y_label = "chance of staying within it (%)",
              .y_kind = Axis::Kind::from_zero};
  Series curve{Series::Style::line, "c0"}, marks{Series::Style::dots, "data"};
  for (std::size_t i = 0; i < total.percentiles.size(); ++i)
    curve.data_points.push_back({total.percentiles[i] / unit.size, static_cast<double>(i + 1)});
  Markup values;
  for (const auto& [level, amount] : {std::pair(10, total.p10), {50, total.p50}, {90, total.p90}}) {
    marks.data_points.push_back({amount.value / unit.size, static_cast<double>(level)});
    chart.callouts.push_back({marks.data_points.back(), fmt::format("P{}", level), true, false});
    values += markup("<li><b>P{}</b> {}</li>", level, amount_text(amount, own));
  }
  chart.series = {curve, marks};
  chart.footer = markup("<ul class='legend'>{}</ul>", values);
  chart.caption = fmt::format(
      "Of {} simulated periods, one in ten stays within P10, and one in "
      "ten exceeds P90.",
      grouped(total.periods));
  if (const auto zeros = std::ranges::count(total.percentiles, 0.0); zeros > 0)
    chart.caption += fmt::format(" It was 0 in {}% of them.", zeros);
  chart.caption += view.illustrated_at();
  return figure(chart);
}

}  // namespace

Markup breakdown_section(const ScenarioView& view) {
  const Breakdown breakdown = stored_breakdown(view.json["illustrations"]["breakdown"]);
  if (breakdown.rankings.empty()) return {};
  const BreakdownWords words(breakdown, view.result.time_unit);
  Markup figures;
  for (const Ranking& ranking : breakdown.rankings) figures += ranking_figure(ranking, words);
  return answer_tiles(breakdown, words) + gallery(figures) +
         markup(
             "<p class='aside'>The shares come from {}, and ± gives their {} in points. “About” "
             "and "
             "a pale bar mark a rough figure.{}</p>",
             words.method(), view.interval_name(), view.illustrated_at());
}

Markup totals_and_timeline(const ScenarioView& view, const DisplayLimits& limits) {
  const Breakdown breakdown = stored_breakdown(view.json["illustrations"]["breakdown"]);
  Markup figures;
  for (std::size_t i = 0; i < std::min(breakdown.totals.size(), limits.figures); ++i)
    figures += total_figure(breakdown.totals[i], view);
  return figures + not_drawn(breakdown.totals.size(), limits.figures) +
         timeline_figure(breakdown.timeline, view.result.time_unit);
}

}  // namespace relsim::cli::html
