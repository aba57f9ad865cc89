#include "models/life_test/read.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "sim/input/read_law.hpp"

namespace relsim::life_test {
namespace {

constexpr int max_units = 10'000'000;

bool stops_at_failures_only(const Spec& spec) { return spec.horizon() == never; }

void read_stop(const Field& field, Spec& spec) {
  const Fields stop = field.keys({"time", "failures", "total_time"});
  if (field.entries().empty())
    field.fail("`stop` needs `time`, `failures` or `total_time`; add one");
  if (stop.has("time"))
    spec.time = stop["time"].with_role(ParameterKind::stop_time).time(Sign::positive);
  if (stop.has("total_time")) {
    spec.total_time = stop["total_time"].with_role(ParameterKind::stop_time).time(Sign::positive);
  }
  if (!stop.has("failures")) return;
  const auto failures = static_cast<int>(
      stop["failures"].with_role(ParameterKind::stop_failures).integer(1, max_units));
  if (spec.replaces || failures <= spec.units) {
    spec.failures = failures;
  } else if (stops_at_failures_only(spec)) {
    stop["failures"].fail(
        fmt::format("{} `units` cannot give {} `failures`; lower these, or set `replace: true`",
                    spec.units, failures));
  }
}

}  // namespace

Spec read_spec(const Fields& scenario) {
  const bool replaces = scenario.has("replace") && scenario["replace"].flag();
  Spec spec{
      static_cast<int>(scenario["units"].with_role(ParameterKind::units).integer(1, max_units)),
      replaces ? read_recurring_law(scenario["life"]) : read_law(scenario["life"]), replaces};
  read_stop(scenario["stop"], spec);
  return spec;
}

std::vector<std::string> usual_measures(const Spec& spec) {
  // A rarer chance would take the simulation its whole budget, for a number that nobody asked for.
  constexpr double worth_showing = 1e-3;
  std::vector<std::string> names{"duration", "failures", "total_time"};
  if (stops_at_failures_only(spec)) {
    names.emplace_back("mean_life_estimate");
  } else if (std::pow(spec.life.survival(spec.horizon()), spec.units) > worth_showing) {
    names.emplace_back("no_failure");
  }
  return names;
}

Request read_measure(const MeasureName& name, const Spec& spec) {
  static const std::map<std::string, Measure> measures{
      {"duration", Measure::duration},
      {"failures", Measure::failures},
      {"total_time", Measure::total_time},
      {"no_failure", Measure::no_failure},
      {"mean_life_estimate", Measure::mean_life_estimate},
      {"failures_at_most", Measure::failures_at_most},
      {"estimate_within", Measure::estimate_within}};
  if (!name.owner.empty())
    name.field.fail(fmt::format("a life test has no parts; write `{}` alone", name.word));
  const auto found = measures.find(name.word);
  if (found == measures.end()) {
    std::vector<std::string> words;
    words.reserve(measures.size());
    for (const auto& entry : measures) words.push_back(entry.first);
    name.fail_unknown_word(words);
  }
  Request request{found->second};
  if (request.measure == Measure::failures_at_most) {
    request.argument = static_cast<double>(name.required_argument("2").integer(0, 1'000'000'000));
  } else if (request.measure == Measure::estimate_within) {
    request.argument = name.required_argument("20%").number(Sign::positive);
  } else {
    name.forbid_argument();
  }
  const bool estimates =
      request.measure == Measure::mean_life_estimate || request.measure == Measure::estimate_within;
  if (estimates && !stops_at_failures_only(spec)) {
    name.fail_nonexistent(
        "it needs `failures` as the only `stop`, since a test with no failure gives no estimate");
  }
  return request;
}

}  // namespace relsim::life_test
