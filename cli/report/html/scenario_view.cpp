#include "cli/report/html/scenario_view.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "cli/report/display_unit.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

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

}  // namespace

ScenarioView::ScenarioView(Stored stored) : StoredScenario(std::move(stored)) {
  if (is_sweep() && result.swept.empty()) result.swept = parameters_that_differ(result.points);
}

std::string ScenarioView::interval_name() const {
  const auto level = json["confidence"].number();
  return level ? significant(100 * *level, 6) + "% interval" : "interval";
}

const std::string& ScenarioView::unit_of(const std::string& parameter) const {
  return json["illustrations"]["parameter_units"][parameter].text();
}

std::string ScenarioView::setting(const std::string& parameter, double value) const {
  return parameter + " = " + setting_text(value, unit_of(parameter));
}

std::string ScenarioView::illustrated_at() const {
  if (result.points.empty()) return "";
  const PointResult& first = result.points.front();
  return (is_sweep() ? " At " + place_of(first) + "." : "") +
         (first.uncertain.empty() ? "" : " The uncertain parameters are at their medians.");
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
  std::size_t max_count = 0;
  for (const std::string& name : result.swept) {
    std::set<double> values;
    for (const PointResult& point : result.points) {
      if (const double value = parameter_of(point, name); !std::isnan(value)) values.insert(value);
    }
    if (values.size() >= max_count) best = name, max_count = values.size();
  }
  return best;
}

double parameter_of(const PointResult& point, const std::string& name) {
  const auto found = std::ranges::find(point.parameters, name, &Parameter::name);
  return found == point.parameters.end() ? NAN : found->quantity.value;
}

}  // namespace relsim::cli::html
