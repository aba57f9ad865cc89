#include "cli/report/stored_result.hpp"

#include <cmath>

#include <nlohmann/json.hpp>

#include "cli/report/result_json.hpp"
#include "sim/input/text_file.hpp"

namespace relsim::cli {
namespace {

using StoredJson = nlohmann::ordered_json;

/// A list that is left out when it is empty.
const StoredJson& list_under(const StoredJson& object, const char* key) {
  static const StoredJson none = StoredJson::array();
  return object.contains(key) ? object.at(key) : none;
}

std::vector<Overrides::Setting> flags_as_run(const StoredJson& flags) {
  std::vector<Overrides::Setting> settings;
  for (const auto& flag : flags.items()) {
    settings.push_back(
        {flag.key(), flag.value().get<std::string>(), Place::of("the stored flag " + flag.key())});
  }
  return settings;
}

/// JSON has null for an infinite end.
std::optional<Estimate> estimate_as_run(const StoredJson& json) {
  if (json.is_null()) return std::nullopt;
  const auto number = [](const StoredJson& value, double if_null) {
    return value.is_null() ? if_null : value.get<double>();
  };
  Estimate estimate{number(json.at("value"), HUGE_VAL), number(json.at("low"), -HUGE_VAL),
                    number(json.at("high"), HUGE_VAL)};
  if (json.contains("complement")) {
    const Estimate rest = *estimate_as_run(json.at("complement"));
    estimate.complement = {rest.value, {rest.low, rest.high}};
  }
  return estimate;
}

ScenarioAsRun::Point point_as_run(const StoredJson& json, const Place& place) {
  ScenarioAsRun::Point point{.events = json.at("events").get<std::uint64_t>()};
  for (const auto& each : json.at("parameters").items()) {
    point.recipe.parameters.push_back({each.key(), {each.value().get<double>()}});
  }
  for (const StoredJson& each : json.at("measures")) {
    point.recipe.measures.emplace_back(
        each.at("name").get<std::string>(),
        each.contains("at") ? std::optional(each.at("at").get<double>()) : std::nullopt);
    const auto& [name, at] = point.recipe.measures.back();
    point.measures.push_back(
        {.name = name, .at = at, .estimate = estimate_as_run(each.at("estimate"))});
  }
  for (const StoredJson& each : list_under(json, "effort")) {
    point.effort.push_back(
        {each.at("measure").get<std::size_t>(), each.at("blocks").get<std::uint64_t>()});
    if (point.effort.back().measure >= point.measures.size())
      throw InputError(place, "an `effort` names no measure; run the scenario again");
  }
  return point;
}

Sides sides_as_run(const StoredJson& measure) {
  if (measure.value("no_exact", "") == "not asked for") return Sides::simulated_only;
  return measure.at("estimate").is_null() && !measure.contains("no_estimate") ? Sides::exact_only
                                                                              : Sides::both;
}

ScenarioAsRun scenario_as_run(const StoredJson& json, const Place& place) {
  const StoredJson& flags = json.at("overrides");
  ScenarioAsRun scenario{
      .file = json.at("file").get<std::string>(),
      .source = json.at("source").get<std::string>(),
      .overrides = {flags_as_run(flags.at("set")), flags_as_run(flags.at("run"))},
      .swept = list_under(json, "swept").get<std::vector<std::string>>(),
      .sides = sides_as_run(json.at("points").at(0).at("measures").at(0)),
      .finished = json.at("status") == "done"};
  for (const StoredJson& each : list_under(json, "data_files")) {
    scenario.data_files.emplace_back(each.at("name").get<std::string>(),
                                     each.at("xxh128").get<std::string>());
  }
  for (const StoredJson& each : json.at("points"))
    scenario.points.push_back(point_as_run(each, place));
  return scenario;
}

}  // namespace

std::vector<ScenarioAsRun> read_scenarios_as_run(const std::string& file) {
  constexpr std::size_t most_mebibytes = 1024;
  const Place place = Place::of(file);
  std::vector<ScenarioAsRun> scenarios;
  try {
    const StoredJson whole = StoredJson::parse(read_text_file(file, Place(), most_mebibytes));
    if (whole.at("format") != result_format)
      throw InputError(place, "this version of relsim does not read its `format`; upgrade it");
    for (const StoredJson& each : whole.at("scenarios")) {
      if (each.at("points").empty()) continue;
      scenarios.push_back(scenario_as_run(each, place));
      scenarios.back().version = whole.at("version").get<std::string>();
    }
  } catch (const nlohmann::json::exception& error) {
    const std::string_view fault = error.what();
    throw InputError(place, "this is no result of `relsim run --json`: " +
                                std::string(fault.substr(fault.find(' ') + 1)));
  }
  if (scenarios.empty()) throw InputError(place, "no scenario ran, so there is nothing to repeat");
  return scenarios;
}

}  // namespace relsim::cli
