#include "cli/report/stored_result.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "cli/report/result_json.hpp"
#include "cli/version.hpp"
#include "sim/input/text_file.hpp"

namespace relsim::cli {
namespace {

using namespace std::string_view_literals;

/// JSON has null for an infinite number.
Estimate stored_estimate(const Stored& json) {
  Estimate estimate{.value = json["value"].number().value_or(INFINITY),
                    .low = json["low"].number().value_or(-INFINITY),
                    .high = json["high"].number().value_or(INFINITY),
                    .std_error = json["std_error"].number().value_or(INFINITY),
                    .method = json["method"].text(),
                    .doubt = json["doubt"].text()};
  if (const Stored rest = json["complement"]) {
    estimate.complement = {rest["value"].value(), {rest["low"].value(), rest["high"].value()}};
  }
  return estimate;
}

Spread stored_spread(const Stored& json) {
  const auto points_of = [](const Stored& each) {
    return std::array{each["p05"].value(), each["p50"].value(),
                      each["p95"].number().value_or(INFINITY)};
  };
  const auto [low, median, high] = points_of(json);
  Spread spread{low, median, high};
  if (json["complement"]) spread.complement = points_of(json["complement"]);
  spread.is_simulated = json["method"].text() == "simulated";
  for (const Stored& each : json["drivers"].items()) {
    spread.drivers.push_back(
        {each["parameter"].text(), each["share"].value(), each["correlation"].value()});
  }
  return spread;
}

MeasureResult stored_measure(const Stored& json) {
  constexpr std::array kinds{"probability"sv, "number"sv, "time"sv, "rate"sv, "bytes"sv};
  constexpr std::array verdicts{"agrees"sv, "differs"sv, "inconclusive"sv, "unchecked"sv};
  MeasureResult measure{.name = json.at("name").text(),
                        .at = json["at"].number(),
                        .no_estimate = json["no_estimate"].text(),
                        .solution = {std::nullopt, json["no_exact"].text()},
                        .verdict = static_cast<Verdict>(json.at("verdict").choice(verdicts))};
  if (json["kind"]) measure.kind = static_cast<MeasureKind>(json["kind"].choice(kinds));
  measure.formula = json["is"].text();
  if (json["spread"]) measure.spread = stored_spread(json["spread"]);
  if (json["estimate"]) measure.estimate = stored_estimate(json["estimate"]);
  if (const Stored exact = json["exact"]) {
    measure.solution.exact = {exact["value"].number().value_or(INFINITY), exact["method"].text(),
                              exact["complement"].number()};
  }
  for (const Stored& each : json["approximations"].items()) {
    measure.solution.approximations.push_back({each["value"].value(), each["method"].text()});
  }
  if (const Stored claim = json["claim"])
    measure.claim = {claim["value"].value(), claim["holds"].truth()};

  const int sides = (measure.estimate ? 1 : 0) + (measure.solution.exact ? 1 : 0);
  const bool is_compared =
      measure.verdict == Verdict::agrees || measure.verdict == Verdict::differs;
  if ((is_compared && sides < 2) || (measure.claim && measure.claim->holds && sides == 0)) {
    json.fail("lacks the values on which it was judged");
  }
  return measure;
}

PointResult stored_point(const Stored& json) {
  PointResult point{.seed = json["seed"].count(),
                    .replications = json["replications"].count(),
                    .events = json["events"].count(),
                    .seconds = json["seconds"].number().value_or(0),
                    .notes = json["notes"].texts()};
  for (const Stored& each : json["parameters"].members())
    point.parameters.push_back({each.key(), {each.value()}});
  for (const Stored& each : json.at("measures").items())
    point.measures.push_back(stored_measure(each));
  for (const Stored& each : json["uncertain"].items()) {
    constexpr std::array kinds{"number"sv, "time"sv, "rate"sv, "bytes"sv, "bandwidth"sv};
    point.uncertain.push_back({each["name"].text(),
                               static_cast<Dimension>(each.at("kind").choice(kinds)),
                               each["p05"].value(), each["p50"].value(), each["p95"].value()});
  }
  for (const Stored& each : json["effort"].items()) {
    point.effort.push_back({each.at("measure").count(), each.at("blocks").count(),
                            each["replications"].count(), each["events"].count(),
                            each["makeshift"].truth().value_or(false)});
    if (point.effort.back().measure >= point.measures.size()) each.fail("names no measure");
  }
  return point;
}

Sides sides_asked_for(const std::vector<PointResult>& points) {
  bool simulated = false, solved = false;
  for (const PointResult& point : points) {
    for (const MeasureResult& measure : point.measures) {
      simulated |= measure.estimate || !measure.no_estimate.empty();
      solved |= measure.solution.no_exact != "not asked for";
    }
  }
  return !simulated ? Sides::exact_only : solved ? Sides::both : Sides::simulated_only;
}

}  // namespace

Stored parse_result(std::string_view json, const std::string& name) {
  Stored result = Stored::parse(json, name);
  if (const std::uint64_t format = result.at("format").count(); format != result_format) {
    throw InputError(Place::of(name),
                     fmt::format("the result has format {}, and relsim {} reads format {}; use "
                                 "the version that wrote it, or a newer one",
                                 format, version(), result_format));
  }
  return result;
}

Stored read_result(const std::string& file) {
  constexpr std::size_t max_result_mebibytes = 1024;
  return parse_result(read_text_file(file, Place(), max_result_mebibytes), file);
}

StoredScenario::StoredScenario(Stored stored) : json(std::move(stored)) {
  constexpr std::array statuses{"done"sv, "unfinished"sv, "error"sv};
  result.status = static_cast<Status>(json.at("status").choice(statuses));
  result.file = json["file"].text();
  result.title = json["title"].text();
  result.description = json["description"].text();
  for (const Stored& each : json["descriptions"].items())
    result.descriptions.push_back(
        {each["section"].text(), each["name"].text(), each["text"].text()});
  result.message = json["message"].text();
  if (json["time_unit"]) result.time_unit = json["time_unit"].text();
  result.swept = json["swept"].texts();
  for (const Stored& each : json["points"].items()) {
    PointResult& point = result.points.emplace_back(stored_point(each));
    const Stored& sizing = sizings.emplace_back(each["sizing"] ? each["sizing"] : json["sizing"]);
    if (!sizing) continue;
    point.sizing.emplace().feasible = sizing.at("feasible").truth() == true;
    // Release 0.1.0 did not store `finished`.
    point.sizing->finished = sizing["finished"].truth().value_or(result.status == Status::done);
  }
  sides = sides_asked_for(result.points);
}

Overrides StoredScenario::overrides() const {
  const auto settings_under = [&](const char* key) {
    std::vector<Overrides::Setting> settings;
    for (const Stored& flag : json.at("overrides")[key].members())
      settings.push_back({flag.key(), flag.text(), Place::of("the stored flag " + flag.key())});
    return settings;
  };
  return {settings_under("set"), settings_under("run")};
}

}  // namespace relsim::cli
