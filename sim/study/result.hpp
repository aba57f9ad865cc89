#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/exact/solution.hpp"
#include "sim/input/descriptions.hpp"
#include "sim/input/expression.hpp"
#include "sim/run/effort.hpp"
#include "sim/stats/estimate.hpp"
#include "sim/study/measure_name.hpp"
#include "sim/study/sizing_result.hpp"

namespace relsim {

struct Illustrations;
struct Provenance;

enum class Verdict { agrees, differs, inconclusive, unchecked };

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"agrees", "differs", "inconclusive", "unchecked"};
  return names.at(static_cast<std::size_t>(verdict));
}

struct ClaimResult {
  double value = 0;
  std::optional<bool> holds;  ///< Unknown with neither an exact value nor an estimate.
};

/// How a value varies with the draw of the uncertain parameters.
struct Spread {
  /// An uncertain parameter's hold on a measure.
  struct Driver {
    std::string parameter;
    double share = 0;  ///< The share of the variance of the measure's rank that it explains alone.
    double correlation = 0;  ///< The rank correlation, whose sign tells the direction.
  };

  double p05 = 0;
  double p50 = 0;
  double p95 = 0;
  /// The same three of 1 - value, for a probability.
  std::optional<std::array<double, 3>> complement;
  bool is_simulated = false;    ///< It comes from a sample of draws, and so is not exact.
  std::vector<Driver> drivers;  ///< The strongest first.
};

/// A parameter whose value is a law.
struct UncertainParameter {
  std::string name;
  Dimension dimension = Dimension::bare;
  double p05 = 0;
  double p50 = 0;
  double p95 = 0;
};

struct MeasureResult {
  std::string name;
  MeasureKind kind = MeasureKind::number;
  std::optional<double> at;  ///< For a point of a curve.
  std::optional<Estimate> estimate;
  std::string no_estimate;
  Solution solution;
  Verdict verdict = Verdict::unchecked;
  std::optional<ClaimResult> claim;
  std::optional<Spread> spread;
  std::string formula;  ///< The expression of a derived measure.
};

/// The results for one set of parameter values.
struct PointResult {
  std::vector<Parameter> parameters;  ///< Those that have one value.
  std::uint64_t seed = 0;
  std::uint64_t replications = 0;
  std::uint64_t events = 0;
  double seconds = 0;
  bool finished = true;
  std::vector<MeasureResult> measures;
  std::vector<std::string> notes;      ///< What the user should know about how it was run.
  std::optional<SizingResult> sizing;  ///< How this design was chosen.
  std::vector<Effort> effort;
  std::vector<UncertainParameter> uncertain;
};

enum class Status { done, unfinished, bad_input, failed };

struct ScenarioResult {
  std::string file;
  std::string title;
  Status status = Status::done;
  std::string message;       ///< The text of the error, if there was one.
  bool interrupted = false;  ///< It is unfinished, and not for lack of time.
  std::string time_unit = "h";
  double confidence = 0.95;
  std::vector<std::string> swept;  ///< The parameters that tell the points apart.
  double seconds = 0;
  std::shared_ptr<const Illustrations> illustrations;  ///< They show the first point; may be null.
  std::vector<PointResult> points;
  std::shared_ptr<const Provenance> provenance;  ///< Null if the file could not be read.
  std::string description;
  std::vector<Description> descriptions;
};

}  // namespace relsim
