#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/run/settings.hpp"
#include "sim/study/model.hpp"

namespace relsim {

struct Origin;

/// The user's own value for a measure.
struct Claim {
  double value = 0;
  double tolerance = 1e-6;
};

struct MeasureRequest {
  std::string name;
  MeasureKind kind = MeasureKind::number;
  std::optional<double> at;  ///< For a point of a curve.
  std::optional<Claim> claim;
};

/// A scenario with every parameter at one value.
struct Design {
  std::shared_ptr<const Scope> scope;
  RunSettings settings;
  std::unique_ptr<Model> model;
  std::vector<MeasureRequest> measures;  ///< In the order in which the model knows them.
  std::shared_ptr<const Origin> origin;  ///< Null if the work is neither stored nor shared.

  /// Adds one item of a `measure` list: a name, a name with a claim, or a curve.
  void add_measure(const Field& item);
  /// Adds the point at this time of a curve. Errors in the time are blamed on `over`.
  void add_curve_point(const Field& name, const Field& over, double at);
};

}  // namespace relsim
