#include <algorithm>
#include <cmath>

#include "cli/report/columns_report.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/json.hpp"
#include "cli/report/result_json.hpp"
#include "cli/version.hpp"

namespace relsim::cli {
namespace {

/// An infinite end is written as null.
Json json_of(const fit::Bounded& estimate, Json json = Json::object()) {
  json.update({{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}});
  return json;
}

/// Times that span the data, both in equal steps and in equal ratios.
std::vector<double> curve_times(const fit::Analysis& analysis) {
  constexpr int steps = 40;
  const auto first = std::ranges::find_if(
      analysis.reliability, [](const fit::ReliabilityStep& step) { return step.time > 0; });
  if (first == analysis.reliability.end()) return {};
  const double last = analysis.reliability.back().time;
  std::vector<double> times{0};
  for (int i = 1; i <= steps; ++i) {
    times.push_back(last * i / steps);
    const double early = first->time * std::pow(last / first->time, (i - 1.0) / steps);
    if (early < last / 10 || i == 1) times.push_back(early);
  }
  std::ranges::sort(times);
  return times;
}

Json law_curve(const Law& law, const std::vector<double>& times) {
  Json curve = Json::array();
  for (const double time : times)
    curve.push_back(
        {{"at", time}, {"reliability", law.survival(time)}, {"hazard", law.hazard(time)}});
  return curve;
}

/// The failures found by some of the times, and how many the model expects by then.
Json growth_curve(const fit::GrowthFit& fit, const FailureHistory& history) {
  constexpr std::size_t max_points = 200;
  const std::vector<LifeRecord>& records = history.records;
  const std::size_t stride = records.size() / max_points + 1;
  Json curve{{{"at", 0}, {"failures", 0}, {"expected", 0}}};
  double time = 0, failures = 0;
  for (std::size_t i = 0; i < records.size(); ++i) {
    time = history.is_counted ? records[i].to : time + records[i].from;
    failures += records[i].is_censored() ? 0 : records[i].count;
    if ((records.size() - 1 - i) % stride != 0) continue;
    curve.push_back({{"at", time}, {"failures", failures}, {"expected", fit.expected[i]}});
  }
  return curve;
}

Json json_of(const std::vector<fit::Prediction>& predictions) {
  Json json = Json::array();
  for (const auto& [at, estimate] : predictions) json.push_back(json_of(estimate, {{"at", at}}));
  return json;
}

Json json_of(const fit::Fit& fit, const std::vector<double>& times) {
  Json parameters = Json::object();
  for (const fit::FittedParameter& parameter : fit.parameters) {
    parameters[parameter.name] = json_of(parameter.estimate);
    if (parameter.is_held) parameters[parameter.name]["fixed"] = true;
  }
  return {{"law", fit.name},
          {"parameters", parameters},
          {"distance", fit.distance},
          {"p_value", fit.goodness ? Json(fit.goodness->p_value) : Json()},
          {"tested", fit.can_be_tested},
          {"replicates", fit.goodness ? fit.goodness->replicates : 0},
          {"interval_method", fit.interval_method},
          {"log_likelihood", fit.log_likelihood},
          {"bic", fit.bic},
          {"mean", fit.law.mean()},
          {"sd", std::sqrt(fit.law.variance())},
          {"reliability", json_of(fit.reliability)},
          {"quantiles", json_of(fit.quantiles)},
          {"curve", law_curve(fit.law, times)}};
}

Json json_of(const fit::GrowthFit& fit, const FailureHistory& history) {
  Json parameters = Json::object();
  for (const fit::GrowthFit::Parameter& parameter : fit.parameters)
    parameters[parameter.name] = json_of(parameter.estimate);
  return {{"model", fit.name},
          {"parameters", parameters},
          {"log_likelihood", fit.log_likelihood},
          {"present_rate", json_of(fit.present_rate)},
          {"further_time", fit.further_time ? json_of(*fit.further_time) : Json()},
          {"p_value", fit.p_value ? Json(*fit.p_value) : Json()},
          {"curve", growth_curve(fit, history)}};
}

Json growth_json(const FitReport& report) {
  const fit::Growth& growth = *report.growth;
  // The keys beside `models` describe the one model that counts faults for this kind of data.
  const std::string_view usual = report.history.is_counted ? "exponential" : fit::jelinski_moranda;
  Json json{{"model", usual},
            {"grows", growth.grows},
            {"failures", growth.failures},
            {"total_time", growth.total_time}};
  if (const fit::GrowthFit* fit = growth.find(usual)) {
    json.update({{"faults", json_of(fit->parameters[0].estimate)},
                 {"rate", json_of(fit->parameters[1].estimate)},
                 {"present_rate", fit->present_rate.value},
                 {"p_value", *fit->p_value},
                 {"curve", growth_curve(*fit, report.history)}});
  }
  if (report.target_rate) json["target_rate"] = *report.target_rate;
  json["models"] = Json::array();
  for (const fit::GrowthFit& fit : growth.fits)
    json["models"].push_back(json_of(fit, report.history));
  return json;
}

void add_data(const fit::Analysis& analysis, Json& json) {
  json.update({{"units", analysis.units},
               {"failures", analysis.failures},
               {"total_time", analysis.total_time},
               {"grouped", analysis.is_grouped},
               {"truncated", analysis.is_truncated}});
  if (const auto& summary = analysis.summary)
    json["sample"] = {{"mean", json_of(summary->mean)}, {"sd", summary->sd}};
  if (const auto& bounds = analysis.bounds) {
    json["bounds"] = {{"least_mean", bounds->least_mean},
                      {"most_unreliability", bounds->max_unreliability},
                      {"at", bounds->time}};
    if (bounds->least_scale) json["bounds"]["least_scale"] = *bounds->least_scale;
  }
  json["reliability"] = Json::array();
  for (const fit::ReliabilityStep& step : analysis.reliability) {
    json["reliability"].push_back(
        json_of(step.reliability, {{"at", step.time}, {"at_risk", step.at_risk}}));
  }
  json["probability_plot"] = Json::array();
  for (const auto& [time, share] : analysis.positions)
    json["probability_plot"].push_back({{"at", time}, {"share_failed", share}});
  json["hazard"] = Json::array();
  for (const fit::HazardStep& step : analysis.hazard) {
    json["hazard"].push_back(
        json_of(step.hazard, {{"from", step.from}, {"to", step.to}, {"failures", step.failures}}));
  }
}

}  // namespace

std::string fit_json(const FitReport& report) {
  Json json{{"format", result_format},
            {"version", version()},
            {"file", report.file},
            {"time_unit", report.time_unit},
            {"confidence", report.confidence},
            {"columns", columns_json(report.columns)},
            {"fits", Json::array()}};
  const std::vector<double> times = curve_times(report.analysis);
  for (const fit::Fit& fit : report.analysis.fits) json["fits"].push_back(json_of(fit, times));
  if (report.growth) json["growth"] = growth_json(report);
  if (!report.shows_growth_alone()) add_data(report.analysis, json);
  json["notes"] = fit_notes(report);
  const std::string line = scenario_line(report);
  json["scenario_line"] = line.empty() ? Json() : Json(line);
  const auto uncertain = uncertain_lines(report);
  json["uncertain_lines"] =
      uncertain ? Json{{"parameters", uncertain->parameters}, {"life", uncertain->life}} : Json();
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
