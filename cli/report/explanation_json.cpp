#include "cli/report/dot.hpp"
#include "cli/report/explanation_report.hpp"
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
    json["parts"].push_back(std::move(part));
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

Json json_of(const Occupancy& occupancy) {
  Json json{{"station", occupancy.station.name},
            {"capacity", or_null(occupancy.station.capacity)},
            {"method", occupancy.is_exact() ? "exact" : "simulated"}};
  for (const auto& [items, share, interval] : occupancy.levels) {
    Json state{{"items", items}, {"value", share}};
    if (interval) state.update({{"low", interval->low}, {"high", interval->high}});
    json["states"].push_back(std::move(state));
  }
  return json;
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
  for (const Occupancy& occupancy : illustrations.occupancy)
    json["occupancy"].push_back(json_of(occupancy));
  if (explanation.structure) {
    for (const Drawing& drawing : explanation.structure->drawings)
      json["drawings"].push_back(json_of(drawing));
  }
  for (const GraphListing& graph : explanation.graphs)
    json["drawings"].push_back(json_of(small_drawing_of(graph, time_unit)));
  if (!illustrations.missing.empty()) json["missing"] = illustrations.missing;
  return json;
}

std::string explanation_json(const ExplanationReport& report) {
  const auto& [structure, importance, graphs, notes, stations] = report.explanation;
  Json json{{"format", result_format},
            {"version", version()},
            {"file", report.file},
            {"title", report.title},
            {"time_unit", report.time_unit},
            {"paths", structure ? json_of(structure->paths) : Json()},
            {"cuts", structure ? json_of(structure->cuts) : Json()},
            {"orthogonal_form", structure ? json_of(structure->orthogonal_form) : Json()},
            {"importance", importance ? json_of(*importance) : Json()},
            {"graphs", Json::array()},
            {"notes", notes}};
  for (const GraphListing& graph : graphs) json["graphs"].push_back(json_of(graph));
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
