#include "cli/report/result_json.hpp"

#include <array>
#include <cmath>

#include <nlohmann/json.hpp>

#include "cli/version.hpp"

namespace relsim::cli {
namespace {

using Json = nlohmann::ordered_json;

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

Json json_of(const MeasureResult& measure) {
  constexpr std::array kinds{"probability", "number", "time", "rate", "bytes"};
  Json json{{"name", measure.name}};
  if (measure.at) json["at"] = number(*measure.at);
  json["kind"] = kinds.at(static_cast<std::size_t>(measure.kind));
  json["estimate"] = measure.estimate ? json_of(*measure.estimate) : Json();
  if (!measure.no_estimate.empty()) json["no_estimate"] = measure.no_estimate;
  json["exact"] = measure.solution.exact ? json_of(*measure.solution.exact) : Json();
  if (!measure.solution.exact) json["no_exact"] = measure.solution.no_exact;
  for (const Approximation& each : measure.solution.approximations) {
    json["approximations"].push_back({{"value", each.value}, {"method", each.method}});
  }
  json["verdict"] = name_of(measure.verdict);
  if (const auto& claim = measure.claim) {
    json["claim"] = {{"value", claim->value},
                     {"holds", claim->holds ? Json(*claim->holds) : Json()}};
  }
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
  if (!point.notes.empty()) json["notes"] = point.notes;
  return json;
}

Json json_of(const ScenarioResult& result) {
  constexpr std::array statuses{"done", "unfinished", "error", "error"};
  Json json{{"file", result.file},
            {"title", result.title},
            {"status", statuses.at(static_cast<std::size_t>(result.status))}};
  if (!result.message.empty()) json["message"] = result.message;
  json["time_unit"] = result.time_unit;
  json["confidence"] = result.confidence;
  json["points"] = Json::array();
  for (const PointResult& point : result.points) json["points"].push_back(json_of(point));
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
