#include <algorithm>

#include "cli/report/html/grid.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/html/verdicts.hpp"
#include "cli/report/sizing_text.hpp"

namespace relsim::cli::html {
namespace {

Markup chosen_settings(const ScenarioView& view, const Stored& sizing) {
  Markup settings;
  for (const Stored& each : sizing["parameters"].members()) {
    settings += markup("<code>{}</code> ", view.setting(each.key(), each.value()));
  }
  return settings;
}

Markup proof_of(const Stored& sizing) {
  const std::string& proof = sizing["proof"].text();
  return badge(proof == "none" ? Cell("none: the best found", Tone::warning)
                               : Cell(proof, Tone::good));
}

Markup aim_facts(const Stored& sizing) {
  Markup requirements;
  for (const std::string& each : sizing["require"].texts())
    requirements += markup("<code>{}</code> ", each);
  return fact("require", requirements) +
         fact("minimize", wrapped("<code>{}</code>", markup("{}", sizing["minimize"].text()))) +
         fact("maximize", wrapped("<code>{}</code>", markup("{}", sizing["maximize"].text())));
}

/// Lists what the search knew of a design's simulated measures.
Markup simulated_values(const ScenarioView& view, const Stored& design) {
  Markup lines;
  for (const Stored& measure : design["measures"].items()) {
    if (!measure["low"] || !measure["value"]) continue;
    const std::string& name = measure["name"].text();
    const std::vector<MeasureResult>& known = view.result.points.front().measures;
    const auto found = std::ranges::find(known, name, &MeasureResult::name);
    const MeasureKind kind = measure["complement"]  ? MeasureKind::probability
                             : found == known.end() ? MeasureKind::number
                                                    : found->kind;
    lines += markup(
        "<div>{} lies in {}</div>", name,
        interval_text(kind, {measure["low"].value(), measure["high"].number().value_or(INFINITY)},
                      view.result.time_unit));
  }
  return lines;
}

Markup answers_along_sweep(const ScenarioView& view, const DisplayLimits& limits) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < view.sizings.size(); ++i) order.push_back(i);
  const auto is_feasible = [&](std::size_t i) {
    return view.sizings[i]["feasible"].truth() == true;
  };
  if (order.size() > limits.rows) std::ranges::stable_sort(order, {}, is_feasible);
  order.resize(std::min(order.size(), limits.rows));
  Grid grid({{"at"}, {"design", "prose"}, {"answer", "prose"}, {"proof"}});
  for (const std::size_t i : order) {
    const Stored& sizing = view.sizings[i];
    grid.add_row({markup("{}", view.place_of(view.result.points[i])),
                  is_feasible(i) ? chosen_settings(view, sizing) : badge({"none", Tone::bad}),
                  markup("{}", sizing["answer"].text()), proof_of(sizing)});
  }
  return grid.table(view.sizings.size() - order.size());
}

}  // namespace

Markup sizing_facts(const ScenarioView& view, const DisplayLimits& limits) {
  if (view.sizings.empty() || !view.sizings.front()) return {};
  const Stored& sizing = view.sizings.front();
  if (view.is_sweep()) return facts(aim_facts(sizing)) + answers_along_sweep(view, limits);
  const Markup second = simulated_values(view, sizing["runner_up"]);
  Markup proof = proof_of(sizing);
  if (sizing["method"]) {
    proof += markup(" {}; {} tried", sizing["method"].text(),
                    counted(sizing["designs_tried"].count(), "design", "designs"));
  }
  return facts(aim_facts(sizing) +
               fact(sizing["feasible"].truth() == true ? "chosen" : "nearest",
                    chosen_settings(view, sizing) + simulated_values(view, sizing)) +
               fact("runner-up",
                    second.empty() ? second : chosen_settings(view, sizing["runner_up"]) + second) +
               fact("proof", proof));
}

}  // namespace relsim::cli::html
