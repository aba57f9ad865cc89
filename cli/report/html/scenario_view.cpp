#include "cli/report/html/scenario_view.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

using namespace std::string_view_literals;

Estimate stored_estimate(const Stored& json) {
  Estimate estimate{.value = json["value"].value(),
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

MeasureResult stored_measure(const Stored& json) {
  constexpr std::array kinds{"probability"sv, "number"sv, "time"sv, "rate"sv, "bytes"sv};
  constexpr std::array verdicts{"agrees"sv, "differs"sv, "inconclusive"sv, "unchecked"sv};
  MeasureResult measure{.name = json.at("name").text(),
                        .at = json["at"].number(),
                        .no_estimate = json["no_estimate"].text(),
                        .solution = {std::nullopt, json["no_exact"].text()},
                        .verdict = static_cast<Verdict>(json.at("verdict").choice(verdicts))};
  if (json["kind"]) measure.kind = static_cast<MeasureKind>(json["kind"].choice(kinds));
  if (json["estimate"]) measure.estimate = stored_estimate(json["estimate"]);
  if (const Stored exact = json["exact"]) {
    measure.solution.exact = {exact["value"].value(), exact["method"].text(),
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
  return point;
}

std::vector<std::string> parameters_that_differ(const std::vector<PointResult>& points) {
  std::vector<std::string> names;
  for (const Parameter& first : points.front().parameters) {
    const auto differs = [&](const PointResult& point) {
      return parameter_of(point, first.name) != first.quantity.value;
    };
    if (std::ranges::any_of(points, differs)) names.push_back(first.name);
  }
  return names;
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

ScenarioView::ScenarioView(Stored stored) : json(std::move(stored)) {
  constexpr std::array statuses{"done"sv, "unfinished"sv, "error"sv};
  result.status = static_cast<Status>(json.at("status").choice(statuses));
  result.file = json["file"].text();
  result.title = json["title"].text();
  result.message = json["message"].text();
  if (json["time_unit"]) result.time_unit = json["time_unit"].text();
  result.swept = json["swept"].texts();
  for (const Stored& point : json["points"].items()) {
    result.points.push_back(stored_point(point));
    sizings.push_back(point["sizing"] ? point["sizing"] : json["sizing"]);
  }
  if (is_sweep() && result.swept.empty()) result.swept = parameters_that_differ(result.points);
  sides = sides_asked_for(result.points);
}

std::string ScenarioView::interval_name() const {
  const auto level = json["confidence"].number();
  return level ? significant(100 * *level, 6) + "% interval" : "interval";
}

const std::string& ScenarioView::unit_of(const std::string& parameter) const {
  return json["illustrations"]["parameter_units"][parameter].text();
}

std::string ScenarioView::setting(const std::string& parameter, double value) const {
  const std::string& unit = unit_of(parameter);
  return fmt::format("{} = {}{}{}", parameter, significant(value, 7), unit.empty() ? "" : " ",
                     unit);
}

std::string ScenarioView::place_of(const PointResult& point, const std::string& but) const {
  std::string text;
  for (const std::string& parameter : result.swept) {
    if (parameter != but)
      text += (text.empty() ? "" : ", ") + setting(parameter, parameter_of(point, parameter));
  }
  return text;
}

std::string ScenarioView::abscissa() const {
  std::string best;
  std::size_t most = 0;
  for (const std::string& name : result.swept) {
    std::set<double> values;
    for (const PointResult& point : result.points) {
      if (const double value = parameter_of(point, name); !std::isnan(value)) values.insert(value);
    }
    if (values.size() >= most) best = name, most = values.size();
  }
  return best;
}

double parameter_of(const PointResult& point, const std::string& name) {
  const auto found = std::ranges::find(point.parameters, name, &Parameter::name);
  return found == point.parameters.end() ? NAN : found->quantity.value;
}

}  // namespace relsim::cli::html
