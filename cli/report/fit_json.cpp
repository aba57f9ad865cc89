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
Json growth_curve(const fit::Growth::Model& model, const std::vector<LifeRecord>& gaps) {
  constexpr std::size_t max_points = 200;
  const std::size_t stride = gaps.size() / max_points + 1;
  Json curve{{{"at", 0}, {"failures", 0}, {"expected", 0}}};
  double time = 0, failures = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    time += gaps[i].from * gaps[i].count;
    failures += gaps[i].is_censored() ? 0 : gaps[i].count;
    if ((gaps.size() - 1 - i) % stride != 0) continue;
    curve.push_back({{"at", time},
                     {"failures", failures},
                     {"expected", -model.faults.value * std::expm1(-model.rate.value * time)}});
  }
  return curve;
}

Json json_of(const fit::Fit& fit, const std::vector<double>& times) {
  Json parameters = Json::object();
  for (const fit::FittedParameter& parameter : fit.parameters)
    parameters[parameter.name] = json_of(parameter.estimate);
  return {{"law", fit.name},
          {"parameters", parameters},
          {"distance", fit.distance},
          {"p_value", fit.goodness ? Json(fit.goodness->p_value) : Json()},
          {"replicates", fit.goodness ? fit.goodness->replicates : 0},
          {"interval_method", fit.interval_method},
          {"log_likelihood", fit.log_likelihood},
          {"bic", fit.bic},
          {"mean", fit.law.mean()},
          {"sd", std::sqrt(fit.law.variance())},
          {"curve", law_curve(fit.law, times)}};
}

Json json_of(const fit::Growth& growth) {
  Json json{{"model", "jelinski-moranda"},
            {"grows", growth.model.has_value()},
            {"failures", growth.failures},
            {"total_time", growth.total_time}};
  if (const auto& model = growth.model) {
    json.update({{"faults", json_of(model->faults)},
                 {"rate", json_of(model->rate)},
                 {"present_rate", model->present_rate},
                 {"p_value", model->p_value}});
  }
  return json;
}

void add_data(const fit::Analysis& analysis, Json& json) {
  json.update({{"units", analysis.units},
               {"failures", analysis.failures},
               {"total_time", analysis.total_time},
               {"grouped", analysis.is_grouped}});
  if (const auto& summary = analysis.summary)
    json["sample"] = {{"mean", json_of(summary->mean)}, {"sd", summary->sd}};
  if (const auto& bounds = analysis.bounds) {
    json["bounds"] = {{"least_mean", bounds->least_mean},
                      {"most_unreliability", bounds->max_unreliability},
                      {"at", bounds->time}};
  }
  json["reliability"] = Json::array();
  for (const fit::ReliabilityStep& step : analysis.reliability) {
    json["reliability"].push_back(
        json_of(step.reliability, {{"at", step.time}, {"at_risk", step.at_risk}}));
  }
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
  if (report.growth) json["growth"] = json_of(*report.growth);
  if (report.growth && report.growth->model)
    json["growth"]["curve"] = growth_curve(*report.growth->model, report.gaps);
  if (!report.growth || !report.growth->model) add_data(report.analysis, json);
  json["notes"] = fit_notes(report);
  const std::string line = scenario_line(report);
  json["scenario_line"] = line.empty() ? Json() : Json(line);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
