#include <nlohmann/json.hpp>

#include "cli/report/fit_report.hpp"
#include "cli/report/result_json.hpp"
#include "cli/version.hpp"

namespace relsim::cli {
namespace {

using Json = nlohmann::ordered_json;

/// An infinite end is written as null.
Json json_of(const fit::Bounded& estimate, Json json = Json::object()) {
  json.update({{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}});
  return json;
}

Json json_of(const fit::Fit& fit) {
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
          {"sd", std::sqrt(fit.law.variance())}};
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
                      {"most_unreliability", bounds->most_unreliability},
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
            {"fits", Json::array()}};
  for (const fit::Fit& fit : report.analysis.fits) json["fits"].push_back(json_of(fit));
  if (report.growth) json["growth"] = json_of(*report.growth);
  if (!report.growth || !report.growth->model) add_data(report.analysis, json);
  json["notes"] = fit_notes(report);
  const std::string line = scenario_line(report);
  json["scenario_line"] = line.empty() ? Json() : Json(line);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace relsim::cli
