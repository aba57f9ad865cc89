#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/fit/analysis.hpp"
#include "sim/fit/growth.hpp"

namespace relsim::cli {

struct FitReport {
  std::string file;
  std::string time_unit;
  double confidence = 0.95;
  csv::ColumnReadings columns;
  fit::Analysis analysis;
  /// With a growth fit, `analysis` treats the gaps as alike, and is filled only if they are.
  std::optional<fit::Growth> growth;
  FailureHistory history;  ///< `growth` was fitted to this.
  std::optional<double> target_rate;
  bool prints_plot = false;

  /// Whether the models of growth stand in place of `analysis`.
  [[nodiscard]] bool shows_growth_alone() const {
    return growth && (growth->grows || history.is_counted);
  }
};

/// What the numbers mean, and what to beware of, in plain sentences.
std::vector<std::string> fit_notes(const FitReport& report);
/// Writes the best law as in "life: {law: weibull, shape: 1.5, scale: 900 h}"; empty if the data
/// give no law.
std::string scenario_line(const FitReport& report);

/// The best law with the uncertainty of its fit, as uncertain parameters and a law that uses them.
struct UncertainLines {
  std::string parameters, life;
};
/// Returns nothing if the data do not bound the parameters, or these are far from normal.
std::optional<UncertainLines> uncertain_lines(const FitReport& report);

/// The data and the best law on Weibull paper, in characters.
std::string probability_plot(const FitReport& report);

std::string fit_text(const FitReport& report, bool colour);
std::string fit_json(const FitReport& report);

}  // namespace relsim::cli
