#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/run/settings.hpp"
#include "sim/study/model.hpp"

namespace relsim {

struct Derivation;
struct Origin;
class Uncertainty;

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
  std::size_t term = 0;  ///< Which of the model's measures it is, unless it is derived.
  std::shared_ptr<const Derivation> derivation;  ///< Null for a measure of the model itself.
};

/// A measure that the model itself works out.
struct MeasureTerm {
  std::string name;
  MeasureKind kind = MeasureKind::number;
  std::optional<double> at;
};

/// A scenario with every parameter at one value. Uncertain ones stand at their medians.
struct Design {
  std::shared_ptr<const Scope> scope;
  RunSettings settings;
  std::unique_ptr<Model> model;
  std::vector<MeasureRequest> measures;
  std::shared_ptr<const Origin> origin;  ///< Null if the work is neither stored nor shared.
  Place place;  ///< A place in its scenario, by which the files that it has read are known.
  std::vector<MeasureTerm> terms;  ///< In the order in which the model knows them.
  /// The items of the scenario's `measure` list that name an expression, by that name.
  std::map<std::string, Field> definitions;
  std::shared_ptr<const Uncertainty> uncertainty;  ///< Null if no parameter is uncertain.

  /// Adds one item of a `measure` list: a name or an expression, one with a claim, or a curve.
  void add_measure(const Field& item);
  /// Adds the point at this time of a curve. Errors in the time are blamed on `over`.
  void add_curve_point(const Field& name, const Field& over, double at);
  /// Hands a measure to the model, and returns its place among the terms.
  std::size_t add_term(const MeasureName& name, std::optional<double> at);
  /// Fills `definitions` from a `measure` list.
  void define_measures(const Field& list);

  /// What the user should know of how it was read.
  [[nodiscard]] std::vector<std::string> notes() const;
};

}  // namespace relsim
