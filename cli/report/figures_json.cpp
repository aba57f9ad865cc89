#include "cli/report/figures_json.hpp"

#include "cli/report/json.hpp"

namespace relsim::cli {
namespace {

Json amount_json(const Amount& amount, Json json = Json::object()) {
  json["value"] = amount.value;
  if (!amount.is_exact()) json.update({{"low", amount.low}, {"high", amount.high}});
  if (amount.is_rough) json["rough"] = true;
  return json;
}

Json amount_json(const std::optional<Amount>& amount) {
  return amount ? amount_json(*amount) : Json();
}

Amount stored_amount(const Stored& json) {
  // JSON has null for an infinite number.
  const double high = json["high"].number().value_or(json["low"] ? INFINITY : NAN);
  return {json["value"].value(), json["low"].value(), high, json["rough"].truth() == true};
}

std::optional<Amount> amount_if_stored(const Stored& json) {
  return json ? std::optional(stored_amount(json)) : std::nullopt;
}

template <class Kind, class Names>
std::string_view word_for(Kind kind, const Names& names) {
  return names.at(static_cast<std::size_t>(kind));
}

Json timeline_json(const Timeline& timeline) {
  Json json{{"length", timeline.length}, {"left_out", timeline.left_out}};
  for (const auto& [name, spells] : timeline.lanes) {
    Json lane{{"name", name}, {"spells", Json::array()}};
    for (const auto& [from, to, state] : spells) {
      lane["spells"].push_back(
          {{"from", from}, {"to", to}, {"state", word_for(state, Timeline::state_names)}});
    }
    json["lanes"].push_back(std::move(lane));
  }
  return json;
}

Timeline stored_timeline(const Stored& json) {
  Timeline timeline{.length = json["length"].value(), .left_out = json["left_out"].count()};
  for (const Stored& each : json["lanes"].items()) {
    Timeline::Lane& lane = timeline.lanes.emplace_back(Timeline::Lane{each["name"].text()});
    for (const Stored& spell : each["spells"].items()) {
      lane.spells.push_back(
          {spell.at("from").value(), spell.at("to").value(),
           static_cast<Timeline::State>(spell.at("state").choice(Timeline::state_names))});
    }
  }
  return timeline;
}

Json tabulation_json(const Tabulation& table, const char* subject, const char* list,
                     const char* x) {
  Json json{{subject, table.subject},
            {"measure", table.measure},
            {"method", table.is_exact() ? "exact" : "simulated"}};
  for (const auto& [at, y] : table.points) {
    const bool is_whole = at == std::floor(at) && at < 0x1p53;
    json[list].push_back(
        amount_json(y, {{x, is_whole ? Json(static_cast<std::int64_t>(at)) : Json(at)}}));
  }
  return json;
}

Tabulation stored_tabulation(const Stored& json, const char* subject, const char* list,
                             const char* x) {
  Tabulation table{json[subject].text(), json["measure"].text()};
  for (const Stored& point : json[list].items())
    table.points.push_back({point[x].value(), stored_amount(point)});
  if (table.points.empty()) json.fail("has no points");
  return table;
}

Json phases_json(const PhaseTable& table) {
  Json json{{"station", table.station}, {"schedule", table.schedule}, {"measures", table.measures}};
  for (const auto& [phase, servers, values] : table.rows) {
    Json row{{"name", phase}, {"servers", servers}};
    for (std::size_t i = 0; i < values.size(); ++i) row[table.measures[i]] = amount_json(values[i]);
    json["phases"].push_back(std::move(row));
  }
  return json;
}

PhaseTable stored_phases(const Stored& json) {
  PhaseTable table{json["station"].text(), json["schedule"].text(), json["measures"].texts()};
  for (const Stored& each : json["phases"].items()) {
    table.rows.push_back({each["name"].text(), static_cast<std::int64_t>(each["servers"].count())});
    for (const std::string& measure : table.measures)
      table.rows.back().values.push_back(amount_if_stored(each[measure]));
  }
  return table;
}

}  // namespace

Json breakdown_json(const Breakdown& breakdown) {
  Json json{{"long_run", breakdown.is_long_run},
            {"period", breakdown.period},
            {"method", breakdown.method},
            {"events", breakdown.events}};
  for (const Ranking& ranking : breakdown.rankings) {
    Json each{{"of", word_for(ranking.kind, Ranking::kind_names)}};
    if (!ranking.reward.empty()) each["reward"] = ranking.reward;
    each.update({{"total", amount_json(ranking.total)}, {"shares", Json::array()}});
    for (const auto& [name, share] : ranking.rows)
      each["shares"].push_back(amount_json(share, {{"name", name}}));
    each["unseen"] = ranking.unseen;
    json["rankings"].push_back(std::move(each));
  }
  for (const TotalDistribution& total : breakdown.totals) {
    Json each{{"of", word_for(total.kind, TotalDistribution::kind_names)}};
    if (!total.reward.empty()) each["reward"] = total.reward;
    each.update({{"period", total.period},
                 {"periods", total.periods},
                 {"p10", amount_json(total.p10)},
                 {"p50", amount_json(total.p50)},
                 {"p90", amount_json(total.p90)},
                 {"percentiles", total.percentiles}});
    json["totals"].push_back(std::move(each));
  }
  if (!breakdown.timeline.lanes.empty()) json["timeline"] = timeline_json(breakdown.timeline);
  return json;
}

Breakdown stored_breakdown(const Stored& json) {
  Breakdown breakdown{.is_long_run = json["long_run"].truth() == true,
                      .period = json["period"].value(),
                      .method = json["method"].text(),
                      .events = json["events"].count(),
                      .timeline = stored_timeline(json["timeline"])};
  for (const Stored& each : json["rankings"].items()) {
    Ranking ranking{.kind = static_cast<Ranking::Kind>(each.at("of").choice(Ranking::kind_names)),
                    .reward = each["reward"].text(),
                    .total = stored_amount(each["total"]),
                    .unseen = each["unseen"].count()};
    for (const Stored& row : each["shares"].items())
      ranking.rows.push_back({row["name"].text(), stored_amount(row)});
    breakdown.rankings.push_back(std::move(ranking));
  }
  for (const Stored& each : json["totals"].items()) {
    breakdown.totals.push_back(
        {static_cast<TotalDistribution::Kind>(each.at("of").choice(TotalDistribution::kind_names)),
         each["reward"].text(), each["period"].value(), each["periods"].count(),
         stored_amount(each["p10"]), stored_amount(each["p50"]), stored_amount(each["p90"])});
    for (const Stored& value : each["percentiles"].items())
      breakdown.totals.back().percentiles.push_back(value.value());
  }
  return breakdown;
}

void add_queue_figures(Json& json, const QueueFigures& figures) {
  for (const StationLoad& station : figures.stations) {
    json["stations"].push_back({{"name", station.name},
                                {"equipment", station.equipment},
                                {"load", or_null(station.load)},
                                {"load_is_exact", station.is_load_exact},
                                {"utilization", amount_json(station.utilization)},
                                {"blocked", amount_json(station.blocked)},
                                {"overloaded", station.is_overloaded},
                                {"bottleneck", station.is_bottleneck}});
  }
  for (const auto& [shares, capacity] : figures.occupancy) {
    json["occupancy"].push_back(tabulation_json(shares, "station", "states", "items"));
    json["occupancy"].back()["capacity"] = or_null(capacity);
  }
  for (const Tabulation& delay : figures.delays)
    json["delays"].push_back(tabulation_json(delay, "of", "points", "at"));
  for (const LossCurve& curve : figures.losses) {
    json["losses"].push_back(tabulation_json(curve.losses, "station", "points", "room"));
    json["losses"].back().update({{"in_bytes", curve.is_in_bytes},
                                  {"room", curve.room},
                                  {"unseen_from", or_null(curve.unseen_from)}});
  }
  for (const PhaseTable& table : figures.phases) json["by_phase"].push_back(phases_json(table));
}

QueueFigures stored_queue_figures(const Stored& json) {
  QueueFigures figures;
  for (const Stored& each : json["stations"].items()) {
    figures.stations.push_back(
        {each["name"].text(), each["equipment"].text(), each["load"].number(),
         each["load_is_exact"].truth() == true, amount_if_stored(each["utilization"]),
         amount_if_stored(each["blocked"]), each["overloaded"].truth() == true,
         each["bottleneck"].truth() == true});
  }
  for (const Stored& each : json["occupancy"].items()) {
    figures.occupancy.push_back({stored_tabulation(each, "station", "states", "items")});
    if (each["capacity"]) figures.occupancy.back().capacity = each["capacity"].count();
  }
  for (const Stored& each : json["delays"].items())
    figures.delays.push_back(stored_tabulation(each, "of", "points", "at"));
  for (const Stored& each : json["losses"].items()) {
    figures.losses.push_back({stored_tabulation(each, "station", "points", "room"),
                              each["in_bytes"].truth() == true, each["room"].value(),
                              each["unseen_from"].number()});
  }
  for (const Stored& each : json["by_phase"].items()) figures.phases.push_back(stored_phases(each));
  return figures;
}

}  // namespace relsim::cli
