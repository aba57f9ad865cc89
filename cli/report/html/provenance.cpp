#include <algorithm>

#include <fmt/format.h>

#include "cli/report/html/grid.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

std::string effort_of(const ScenarioView& view) {
  std::uint64_t replications = 0, events = 0;
  double seconds = 0;
  for (std::size_t i = 0; i < view.result.points.size(); ++i) {
    const PointResult& point = view.result.points[i];
    replications += point.replications;
    events += point.events + view.sizings[i]["events"].count();
    seconds += point.seconds + view.sizings[i]["seconds"].number().value_or(0);
  }
  const std::string points =
      view.is_sweep() ? counted(view.result.points.size(), "point, ", "points, ") : "";
  if (view.sides == Sides::exact_only) return points + "solved in " + duration_text(seconds);
  return fmt::format(
      "{}{}, {}, seed {}, {}", points, counted(replications, "replication", "replications"),
      counted(events, "event", "events"), view.result.points.front().seed, duration_text(seconds));
}

Markup fixed_parameters(const ScenarioView& view) {
  Markup settings;
  for (const Parameter& each : view.result.points.front().parameters) {
    const auto is_same = [&](const PointResult& point) {
      return parameter_of(point, each.name) == each.quantity.value;
    };
    if (std::ranges::all_of(view.result.points, is_same))
      settings += markup("<code>{}</code> ", view.setting(each.name, each.quantity.value));
  }
  return settings;
}

/// Lists the flags as they would be typed again.
Markup flags_given(const Stored& overrides) {
  Markup flags;
  for (const Stored& each : overrides["set"].members())
    flags += markup("<code>--set {}={}</code> ", each.key(), each.text());
  for (const Stored& each : overrides["run"].members()) {
    std::string flag = each.key();
    std::ranges::replace(flag, '_', '-');
    flags += markup("<code>--{} {}</code> ", flag, each.text());
  }
  return flags;
}

std::string settings_of(const ScenarioView& view) {
  const Stored run = view.json["run"];
  std::vector<std::string> settings;
  const auto add = [&](const char* key, const char* name, double factor, const std::string& unit) {
    if (run[key])
      settings.push_back(
          fmt::format("{} {}{}", name, significant(factor * run[key].value(), 7), unit));
  };
  if (view.sides != Sides::exact_only) {
    add("precision", "precision", 100, "%");
    add("confidence", "confidence", 100, "%");
    add("replications", "replications", 1, "");
    add("horizon", "horizon", 1, " " + view.result.time_unit);
    add("warmup", "warm-up", 1, " " + view.result.time_unit);
    if (run["method"]) settings.push_back("method " + run["method"].text());
    if (run["sampler"]) settings.push_back("sampler " + run["sampler"].text());
  }
  add("max_seconds", "at most", 1, " s");
  return fmt::format("{}", fmt::join(settings, ", "));
}

}  // namespace

Markup descriptions(const ScenarioView& view) {
  Grid grid({{"name", "name"}, {"under"}, {"description", "description"}});
  for (const auto& [section, name, text] : view.result.descriptions)
    grid.add_row(
        {breakable(name), markup("<span class='unit'>{}</span>", section), markup("{}", text)});
  return grid.table();
}

Markup provenance(const ScenarioView& view, bool is_open) {
  Markup entries = fact("file", markup("{}", view.result.file)) +
                   fact("flags", flags_given(view.json["overrides"]));
  for (const Stored& file : view.json["data_files"].items()) {
    entries += fact("data", markup("{} <span class='unit'>XXH128 {}</span>", file["name"].text(),
                                   file["xxh128"].text()));
  }
  if (!view.result.points.empty()) {
    entries += fact("parameters", fixed_parameters(view)) +
               fact("run", markup("{}", settings_of(view))) +
               fact("effort", markup("{}", effort_of(view)));
  }
  return facts(entries) +
         folded("The scenario as it was run",
                wrapped("<pre>\n{}</pre>", markup("{}", view.json["source"].text())), is_open);
}

}  // namespace relsim::cli::html
