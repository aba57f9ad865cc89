#include "cli/report/dot.hpp"
#include "cli/report/explanation_report.hpp"
#include "cli/report/figures_json.hpp"
#include "cli/report/illustrations_json.hpp"
#include "cli/report/json.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/result_json.hpp"
#include "cli/report/state_graph.hpp"
#include "cli/version.hpp"
#include "sim/study/illustrations.hpp"

namespace relsim::cli {
namespace {

Json json_of(const Structure::Set& set) { return set; }

Json json_of(const Structure::Term& term) {
  Json json{{"up", Json::array()}, {"down", Json::array()}};
  for (const auto& [part, up] : term) json[up ? "up" : "down"].push_back(part);
  return json;
}

/// Most readers of JSON round a number past 2^53, so the count is also given in digits.
template <class Item>
Json json_of(const Listing<Item>& listing) {
  if (!listing.missing.empty()) return {{"count", nullptr}, {"missing", listing.missing}};
  const Json count = Json::parse(listing.count, nullptr, false);
  Json json{{"count", count.is_number() ? count : Json()},
            {"digits", listing.count},
            {"listed", Json::array()}};
  for (const Item& item : listing.listed) json["listed"].push_back(json_of(item));
  return json;
}

void add_sides(Json& json, const std::optional<Probability>& up) {
  json["up"] = up ? Json(up->yes) : Json();
  json["down"] = up ? Json(up->no) : Json();
}

Json json_of(const Importance& importance) {
  Json json{{"at", importance.at.time ? Json(*importance.at.time) : Json("long-run")}};
  add_sides(json, importance.system_up);
  json["parts"] = Json::array();
  for (const Importance::Row& row : importance.rows) {
    Json part{{"name", row.name}};
    add_sides(part, row.up);
    part["birnbaum"] = or_null(row.birnbaum);
    part["structural_weight"] = or_null(row.structural_weight);
    part["contribution"] = or_null(row.contribution);
    part["criticality"] = or_null(row.criticality);
    part["failure_share"] = or_null(row.failure_share);
    part["risk_achievement_worth"] = or_null(row.achievement_worth);
    part["risk_reduction_worth"] = or_null(row.reduction_worth);
    if (row.copies > 1) part["copies"] = row.copies;
    json["parts"].push_back(std::move(part));
  }
  if (const auto& bounds = importance.bounds) {
    add_sides(json["bounds"]["by_cuts"], bounds->by_cuts);
    add_sides(json["bounds"]["by_paths"], bounds->by_paths);
  } else if (!importance.no_bounds.empty()) {
    json["bounds"]["missing"] = importance.no_bounds;
  }
  if (!importance.missing.empty()) json["missing"] = importance.missing;
  return json;
}

Json json_of(const GraphListing& graph) {
  if (!graph.missing.empty()) return {{"of", graph.subject}, {"missing", graph.missing}};
  constexpr int digits = 15;
  const bool discrete = graph.chain.is_discrete();
  Json states = Json::array();
  Json transitions = Json::array();
  for (StateIndex index = 0; index < graph.listed.size(); ++index) {
    const GraphListing::State& state = graph.listed[index];
    states.push_back({{"name", state.name},
                      {"up", or_null(state.up)},
                      {"initial", state.initial},
                      {"long_run", or_null(state.long_run)}});
    for (const auto& [to, rate] : graph.chain.from(index)) {
      transitions.push_back(
          {{"from", index}, {"to", to}, {discrete ? "probability" : "rate", rate}});
    }
  }
  return {{"of", graph.subject},
          {"time", discrete ? "discrete" : "continuous"},
          {"count", graph.chain.size()},
          {"states", std::move(states)},
          {"transitions", std::move(transitions)},
          {"equations", kolmogorov_equations(graph, digits)}};
}

Json json_of(const Drawing& drawing) {
  Json json{{"title", drawing.title},
            {"caption", drawing.caption},
            {"nodes", Json::array()},
            {"lines", Json::array()}};
  for (const Drawing::Node& node : drawing.nodes) {
    json["nodes"].push_back({{"label", node.label},
                             {"shape", shape_names.at(static_cast<std::size_t>(node.shape))},
                             {"shaded", node.shaded}});
  }
  for (const Drawing::Line& line : drawing.lines) {
    json["lines"].push_back(
        {{"from", line.from}, {"to", line.to}, {"label", line.label}, {"directed", line.directed}});
  }
  return json;
}

Json json_of(const Structure& structure) {
  Json json{{"paths", json_of(structure.paths)},
            {"cuts", json_of(structure.cuts)},
            {"orthogonal_form", json_of(structure.orthogonal_form)}};
  for (const auto& [size, count] : structure.cuts_by_size) {
    json["cuts"]["by_size"].push_back(
        {{"size", size},
         {"count", count < 0x1p53 ? Json(static_cast<std::int64_t>(count)) : Json(count)}});
  }
  return json;
}

/// Adds what a result and an explanation hold alike.
void add_figures(Json& json, const Explanation& explanation) {
  if (explanation.breakdown) json["breakdown"] = breakdown_json(*explanation.breakdown);
  add_queue_figures(json, explanation.queues);
  if (!explanation.left_out.empty()) json["left_out"] = explanation.left_out;
}

}  // namespace

Json illustrations_json(const Illustrations& illustrations, const std::string& time_unit) {
  const Explanation& explanation = illustrations.explanation;
  Json json = Json::object();
  for (const auto& [name, quantity] : illustrations.parameters) {
    const std::string unit = unit_text(quantity.dimension, time_unit);
    if (!unit.empty()) json["parameter_units"][name] = unit;
  }
  if (explanation.importance) json["importance"] = json_of(*explanation.importance);
  add_figures(json, explanation);
  for (const Drawing& drawing : explanation.drawings) json["drawings"].push_back(json_of(drawing));
  for (const GraphListing& graph : explanation.graphs)
    json["drawings"].push_back(json_of(small_drawing_of(graph, time_unit)));
  if (!illustrations.missing.empty()) json["missing"] = illustrations.missing;
  return json;
}

std::string explanation_json(const ExplanationReport& report) {
  const Explanation& explanation = report.explanation;
  Json json{{"format", result_format},
            {"version", version()},
            {"file", report.file},
            {"title", report.title},
            {"time_unit", report.time_unit},
            {"paths", Json()},
            {"cuts", Json()},
            {"orthogonal_form", Json()},
            {"importance", explanation.importance ? json_of(*explanation.importance) : Json()},
            {"graphs", Json::array()},
            {"notes", explanation.notes}};
  for (const Structure& structure : explanation.structures) {
    if (!structure.phase.empty()) json["phases"].push_back({{"name", structure.phase}});
    (structure.phase.empty() ? json : json["phases"].back()).update(json_of(structure));
  }
  for (const GraphListing& graph : explanation.graphs) json["graphs"].push_back(json_of(graph));
  add_figures(json, explanation);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
