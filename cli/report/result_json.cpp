#include "cli/report/result_json.hpp"

#include <array>
#include <cmath>

#include "cli/report/illustrations_json.hpp"
#include "cli/report/json.hpp"
#include "cli/report/sizing_text.hpp"
#include "cli/version.hpp"
#include "sim/study/provenance.hpp"

namespace relsim::cli {
namespace {

/// A whole number is written without a point, so that `"shelf": 3` reads back as an integer.
Json number(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) < 0x1p53;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json json_of(const std::vector<Parameter>& parameters) {
  Json json = Json::object();
  for (const Parameter& each : parameters) json[each.name] = number(each.quantity.value);
  return json;
}

Json json_of(const Estimate& estimate) {
  Json json{{"value", estimate.value},
            {"low", estimate.low},
            {"high", estimate.high},
            {"std_error", estimate.std_error},
            {"method", estimate.method}};
  if (const auto& rest = estimate.complement) {
    json["complement"] = {
        {"value", rest->value}, {"low", rest->interval.low}, {"high", rest->interval.high}};
  }
  if (!estimate.doubt.empty()) json["doubt"] = estimate.doubt;
  return json;
}

Json json_of(const Exact& exact) {
  Json json{{"value", exact.value}, {"method", exact.method}};
  if (exact.complement) json["complement"] = *exact.complement;
  return json;
}

Json json_of(const Spread& spread) {
  Json json{{"p05", spread.p05}, {"p50", spread.p50}, {"p95", spread.p95}};
  if (const auto& rest = spread.complement) {
    json["complement"] = {{"p05", (*rest)[0]}, {"p50", (*rest)[1]}, {"p95", (*rest)[2]}};
  }
  json["method"] = spread.is_simulated ? "simulated" : "exact";
  json["drivers"] = Json::array();
  for (const Spread::Driver& each : spread.drivers) {
    json["drivers"].push_back(
        {{"parameter", each.parameter}, {"share", each.share}, {"correlation", each.correlation}});
  }
  return json;
}

Json json_of(const MeasureResult& measure) {
  constexpr std::array kinds{"probability", "number", "time", "rate", "bytes"};
  Json json{{"name", measure.name}};
  if (measure.at) json["at"] = number(*measure.at);
  if (!measure.formula.empty()) json["is"] = measure.formula;
  json["kind"] = kinds.at(static_cast<std::size_t>(measure.kind));
  json["estimate"] = measure.estimate ? json_of(*measure.estimate) : Json();
  if (!measure.no_estimate.empty()) json["no_estimate"] = measure.no_estimate;
  json["exact"] = measure.solution.exact ? json_of(*measure.solution.exact) : Json();
  if (!measure.solution.exact) json["no_exact"] = measure.solution.no_exact;
  for (const Approximation& each : measure.solution.approximations) {
    json["approximations"].push_back({{"value", each.value}, {"method", each.method}});
  }
  if (measure.spread) json["spread"] = json_of(*measure.spread);
  json["verdict"] = name_of(measure.verdict);
  if (const auto& claim = measure.claim) {
    json["claim"] = {{"value", claim->value},
                     {"holds", claim->holds ? Json(*claim->holds) : Json()}};
  }
  return json;
}

Json json_of(const TriedDesign& design, const SizingResult& sizing) {
  Json json{{"feasible", or_null(design.feasible)},
            {"parameters", Json::object()},
            {"objective", design.objective ? number(*design.objective) : Json()}};
  for (std::size_t i = 0; i < sizing.varied.size(); ++i) {
    json["parameters"][sizing.varied[i].name] = number(design.parameters[i]);
  }
  if (design.cost) json["cost"] = number(*design.cost);
  if (!design.invalid.empty()) json["invalid"] = design.invalid;
  json["measures"] = Json::array();
  for (std::size_t i = 0; i < sizing.measures.size(); ++i) {
    const auto& found = design.measures[i];
    Json measure{{"name", sizing.measures[i].name}, {"value", found ? Json(found->value) : Json()}};
    if (found && sizing.measures[i].kind == MeasureKind::probability) {
      measure["complement"] = found->complement;
    }
    if (found && found->interval) {
      measure["low"] = found->interval->low;
      measure["high"] = found->interval->high;
    }
    json["measures"].push_back(std::move(measure));
  }
  return json;
}

Json sizing_json(const PointResult& point, const std::string& time_unit) {
  const SizingResult& sizing = *point.sizing;
  Json json = json_of(sizing.chosen, sizing);
  json["feasible"] = sizing.feasible;
  for (std::size_t i = 0; i < sizing.measures.size(); ++i) {
    if (const auto& limit = sizing.measures[i].limit) json["measures"][i]["limit"] = *limit;
  }
  json["finished"] = sizing.finished;
  json["proof"] = name_of(sizing.proof);
  json["method"] = sizing.method;
  json["answer"] = answer_sentence(point, time_unit);
  json["require"] = sizing.requirements;
  if (!sizing.objective.empty())
    json[sizing.maximizes ? "maximize" : "minimize"] = sizing.objective;
  if (sizing.runner_up) json["runner_up"] = json_of(*sizing.runner_up, sizing);
  if (!sizing.notes.empty()) json["notes"] = sizing.notes;
  json["designs_tried"] = sizing.designs_tried;
  json["events"] = sizing.events;
  json["seconds"] = sizing.seconds;
  for (const TriedDesign& each : sizing.curve) json["curve"].push_back(json_of(each, sizing));
  for (const TriedDesign& each : sizing.designs) json["designs"].push_back(json_of(each, sizing));
  return json;
}

Json json_of(const PointResult& point) {
  Json json{{"parameters", json_of(point.parameters)},
            {"seed", point.seed},
            {"replications", point.replications},
            {"events", point.events},
            {"seconds", point.seconds},
            {"measures", Json::array()}};
  for (const MeasureResult& measure : point.measures) json["measures"].push_back(json_of(measure));
  for (const UncertainParameter& each : point.uncertain) {
    constexpr std::array kinds{"number", "time", "rate", "bytes", "bandwidth"};
    json["uncertain"].push_back({{"name", each.name},
                                 {"kind", kinds.at(static_cast<std::size_t>(each.dimension))},
                                 {"p05", each.p05},
                                 {"p50", each.p50},
                                 {"p95", each.p95}});
  }
  if (!point.notes.empty()) json["notes"] = point.notes;
  for (const Effort& each : point.effort) {
    json["effort"].push_back({{"measure", each.measure},
                              {"blocks", each.blocks},
                              {"replications", each.replications},
                              {"events", each.events}});
    if (each.is_makeshift) json["effort"].back()["makeshift"] = true;
  }
  return json;
}

Json json_of(const RunSettings& settings) {
  constexpr std::array methods{"auto", "plain", "rare"};
  constexpr std::array samplers{"batch", "boost"};
  return {{"precision", settings.replications ? Json() : Json(settings.precision)},
          {"confidence", settings.confidence},
          {"seed", settings.seed},
          {"max_seconds", number(settings.max_seconds)},
          {"replications", or_null(settings.replications)},
          {"horizon", or_null(settings.horizon)},
          {"warmup", or_null(settings.warmup)},
          {"method", methods.at(static_cast<std::size_t>(settings.method))},
          {"sampler", samplers.at(static_cast<std::size_t>(settings.sampler))}};
}

void add_provenance(Json& json, const Provenance& provenance) {
  const auto object_of = [](const Provenance::Flags& flags) {
    Json object = Json::object();
    for (const auto& [name, value] : flags) object[name] = value;
    return object;
  };
  json["source"] = provenance.source;
  json["overrides"] = {{"set", object_of(provenance.parameter_flags)},
                       {"run", object_of(provenance.run_flags)}};
  json["run"] = json_of(provenance.settings);
  for (const NamedFile& file : provenance.data_files) {
    json["data_files"].push_back({{"name", file.name}, {"xxh128", file.digest.hex()}});
  }
}

Json json_of(const ScenarioResult& result) {
  constexpr std::array statuses{"done", "unfinished", "error", "error"};
  Json json{{"file", result.file},
            {"title", result.title},
            {"status", statuses.at(static_cast<std::size_t>(result.status))}};
  if (!result.description.empty()) json["description"] = result.description;
  for (const Description& each : result.descriptions) {
    json["descriptions"].push_back(
        {{"section", each.section}, {"name", each.name}, {"text", each.text}});
  }
  if (!result.message.empty()) json["message"] = result.message;
  if (result.interrupted) json["interrupted"] = true;
  json["time_unit"] = result.time_unit;
  json["confidence"] = result.confidence;
  if (!result.swept.empty()) json["swept"] = result.swept;
  Json points = Json::array();
  for (const PointResult& point : result.points) {
    points.push_back(json_of(point));
    if (!point.sizing) continue;
    (result.swept.empty() ? json : points.back())["sizing"] = sizing_json(point, result.time_unit);
  }
  if (const auto& found = result.illustrations)
    json["illustrations"] = illustrations_json(*found, result.time_unit);
  json["points"] = std::move(points);
  json["seconds"] = result.seconds;
  if (result.provenance) add_provenance(json, *result.provenance);
  return json;
}

}  // namespace

std::string result_json(std::span<const ScenarioResult> results) {
  Json json{{"format", result_format}, {"version", version()}, {"scenarios", Json::array()}};
  for (const ScenarioResult& result : results) json["scenarios"].push_back(json_of(result));
  // A file name need not be valid UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
