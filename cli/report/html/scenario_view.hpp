#pragma once

#include <string>
#include <vector>

#include "cli/report/stored_result.hpp"

namespace relsim::cli::html {

/// A stored scenario with what its page needs to name and place its values.
struct ScenarioView : StoredScenario {
  explicit ScenarioView(Stored stored);

  [[nodiscard]] const std::string& name() const {
    return result.title.empty() ? result.file : result.title;
  }
  [[nodiscard]] bool is_sweep() const { return result.points.size() > 1; }
  /// The swept parameter with the most values, along which a sweep is drawn.
  [[nodiscard]] std::string abscissa() const;
  /// Names the intervals, as in "95% interval".
  [[nodiscard]] std::string interval_name() const;
  [[nodiscard]] const std::string& unit_of(const std::string& parameter) const;
  /// Writes a parameter's value, as in "life = 720 h".
  [[nodiscard]] std::string setting(const std::string& parameter, double value) const;
  /// Says for which values the illustrations are, as in " At m = 2.", where that is not plain.
  [[nodiscard]] std::string illustrated_at() const;
  /// What tells a point from the others, but for one parameter: "r = 0.7, m = 2".
  [[nodiscard]] std::string place_of(const PointResult& point, const std::string& but = "") const;
};

/// Returns NaN if the point has no such parameter.
double parameter_of(const PointResult& point, const std::string& name);

}  // namespace relsim::cli::html
