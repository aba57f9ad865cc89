#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "cli/report/html/grid.hpp"
#include "cli/report/html/layouts.hpp"
#include "cli/report/html/pages.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/html/verdicts.hpp"
#include "cli/report/remarks.hpp"

namespace relsim::cli::html {
namespace {

/// Returns the remarks on a scenario, with the gravest first.
std::vector<Cell> remarks_on(const ScenarioView& view) {
  Remarks remarks;
  std::vector<Cell> lines;
  if (!view.result.message.empty())
    lines.emplace_back(view.result.message,
                       view.result.status == Status::unfinished ? Tone::warning : Tone::bad);
  if (view.result.status == Status::unfinished && view.result.message.empty()) {
    lines.emplace_back(
        view.json["interrupted"]
            ? "The run was interrupted."
            : "The run ended before the precision was reached. Give it more time with --max-time.",
        Tone::warning);
  }
  for (const PointResult& point : view.result.points) {
    const std::string place = view.place_of(point);
    for (const MeasureResult& measure : point.measures)
      remarks.add(measure, view.sides, place.empty() ? "" : " at " + place);
    for (const std::string& note : point.notes)
      remarks.add(place.empty() ? "note" : place, note, Tone::warning);
  }
  for (const Stored& sizing : view.sizings) {
    for (const std::string& note : sizing["notes"].texts())
      remarks.add("sizing", note, Tone::warning);
  }
  if (const Stored why = view.json["illustrations"]["missing"])
    remarks.add("not all figures were made", why.text(), Tone::faint);
  for (Cell& line : remarks.lines()) lines.push_back(std::move(line));
  std::stable_partition(lines.begin(), lines.end(),
                        [](const Cell& line) { return line.tone == Tone::bad; });
  return lines;
}

struct Entry {
  explicit Entry(const Stored& json)
      : view(json),
        outcomes(std::span(&view.result, 1)),
        headline(headline_of(outcomes, true)),
        remarks(remarks_on(view)) {}

  ScenarioView view;
  OutcomeCounts outcomes;
  Cell headline;
  std::vector<Cell> remarks;

  [[nodiscard]] bool needs_attention() const {
    return headline.tone == Tone::bad || headline.tone == Tone::warning;
  }
  [[nodiscard]] std::string answer() const {
    return view.sizings.size() == 1 ? view.sizings[0]["answer"].text() : "";
  }
  [[nodiscard]] Markup first_fault() const {
    if (headline.tone != Tone::bad) return {};
    const bool is_remarked = !remarks.empty() && remarks[0].tone == Tone::bad;
    return wrapped("<span class='fault'>{}</span>",
                   sentence(is_remarked ? remarks[0].text : answer()));
  }
  /// Sums the scenario up for its line in a list.
  [[nodiscard]] std::string gist() const {
    if (!needs_attention() && !answer().empty()) return answer();
    return headline.tone == Tone::good ? outcome_phrase(outcomes, Tone::good, true) : headline.text;
  }
};

DisplayLimits display_limits_for(std::size_t scenarios) {
  if (scenarios <= 10) return {.rows = 1000, .figures = 24, .data_points = 400};
  if (scenarios <= 100) return {.rows = 200, .figures = 8, .data_points = 120};
  return {.rows = 30, .figures = 4, .data_points = 50};
}

/// Lists the remarks that bear on the verdict, or else the others. All but a few are folded away.
Markup remark_list(const std::vector<Cell>& lines, bool are_grave) {
  constexpr std::size_t max_in_sight = 4;
  Markup first, rest;
  std::size_t count = 0;
  for (const Cell& line : lines) {
    if ((line.tone != Tone::faint) != are_grave) continue;
    (++count <= max_in_sight ? first : rest) +=
        markup("<li class='{}'>{}</li>", class_of(line.tone), sentence(line.text));
  }
  if (count == max_in_sight + 1) first += std::exchange(rest, {});
  return wrapped("<ul class='remarks'>{}</ul>", first) +
         folded("More remarks", wrapped("<ul class='remarks'>{}</ul>", rest));
}

/// Draws one scenario, from the verdict down to the provenance.
Markup scenario_report(const Entry& entry, const Layouts& layouts, std::size_t scenarios) {
  const ScenarioView& view = entry.view;
  const DisplayLimits limits = display_limits_for(scenarios);
  const std::vector<Cell>& remarks = entry.remarks;
  Markup top = wrapped("<p class='answer'>{}</p>", markup("{}", entry.answer())) +
               remark_list(remarks, true);
  if (scenarios == 1) top = banner(entry.headline, top + outcome_list(entry.outcomes));
  top = wrapped("<p class='description'>{}</p>", markup("{}", view.result.description)) + top;
  // A network of queues is the map to the figures of its stations, so it comes before them.
  const bool is_queue = static_cast<bool>(view.json["illustrations"]["stations"]);
  const Markup drawings = drawing_figures(view, layouts);
  Markup left_out;
  for (const std::string& line : view.json["illustrations"]["left_out"].texts())
    left_out += markup("<li class='faint'>{}</li>", sentence(line));
  return top + section("Design", sizing_facts(view, limits)) + breakdown_section(view) +
         section("Measures", measure_tables(view, limits) + remark_list(remarks, false)) +
         section("Uncertainty", spread_table(view, limits)) +
         gallery(sizing_figures(view, limits) + measure_figures(view, limits) +
                 totals_and_timeline(view, limits) + (is_queue ? drawings : Markup()) +
                 queue_figures(view, limits) + importance_figure(view) +
                 (is_queue ? Markup() : drawings)) +
         section("Left out", wrapped("<ul class='remarks'>{}</ul>", left_out)) +
         section("Descriptions", descriptions(view)) +
         section("Provenance", provenance(view, scenarios == 1));
}

/// A line for each scenario, which opens into its report: first those that need attention, then
/// the others by folder.
Markup scenario_list(const std::vector<const Entry*>& entries, const Layouts& layouts) {
  constexpr std::size_t max_open = 3;
  const auto troubled =
      static_cast<std::size_t>(std::ranges::count_if(entries, &Entry::needs_attention));
  std::map<std::pair<bool, std::string>, std::pair<std::size_t, Markup>> groups;
  for (const Entry* entry : entries) {
    const std::filesystem::path file = entry->view.result.file;
    const bool is_troubled = entry->needs_attention();
    auto& [count, lines] = groups[{!is_troubled, is_troubled ? "" : file.parent_path().string()}];
    const bool is_open = entries.size() <= max_open || (is_troubled && troubled <= max_open);

    ++count;
    lines += markup(
        "<details class='scenario {}'{}><summary><b>{}</b><span class='file'>{}</span><span "
        "class='gist'>{}</span>{}</summary>\n<div>{}</div></details>\n",
        class_of(entry->headline.tone), is_open ? " open" : "", entry->view.name(),
        breakable((is_troubled ? file : file.filename()).string()), entry->gist(),
        entry->first_fault(), scenario_report(*entry, layouts, entries.size()));
  }
  Markup list;
  for (const auto& [key, group] : groups) {
    const std::string heading = !key.first           ? "Needs attention"
                                : key.second.empty() ? "Scenarios"
                                                     : key.second;
    list += markup("<section class='list'><h2>{} <span class='unit'>{}</span></h2>\n{}</section>\n",
                   heading, counted(group.first, "scenario", "scenarios"), group.second);
  }
  return list;
}

}  // namespace

Page scenarios_page(const Stored& result, const Deadline& for_drawings) {
  std::vector<Entry> entries;
  for (const Stored& scenario : result["scenarios"].items()) entries.emplace_back(scenario);
  std::vector<const Entry*> gravest_first;
  OutcomeCounts all;
  for (const Entry& entry : entries) {
    gravest_first.push_back(&entry);
    all += entry.outcomes;
  }
  std::ranges::stable_sort(gravest_first, {}, [](const Entry* entry) {
    return std::pair(entry->headline.tone != Tone::bad, !entry->needs_attention());
  });
  std::vector<Stored> drawings;
  for (const Entry* entry : gravest_first) {
    for (const Stored& drawing : entry->view.json["illustrations"]["drawings"].items())
      drawings.push_back(drawing);
  }
  const Layouts layouts(drawings, for_drawings);

  if (entries.size() == 1) {
    const ScenarioView& view = entries[0].view;
    return {view.name(), view.name() == view.result.file ? "" : view.result.file,
            scenario_report(entries[0], layouts, 1)};
  }
  return {
      counted(entries.size(), "scenario", "scenarios"), "",
      banner(headline_of(all, false), outcome_list(all)) + scenario_list(gravest_first, layouts)};
}

}  // namespace relsim::cli::html
