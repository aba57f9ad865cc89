#pragma once

#include <optional>
#include <string>

#include "models/system/qualitative_analysis.hpp"
#include "models/system/simulate/layout.hpp"

/// What the structure alone settles about a measure.
namespace relsim::system {

inline constexpr Support<Feature> foregone_values{"reasoning from the structure",
                                                  core_features.with(plant_features)};

/// Returns the value of a measure that needs no run.
std::optional<double> fixed_value(const Measure& measure, const Layout& layout,
                                  const QualitativeAnalysis& analysis);

/// Whether a measure from time 0 must read the same in every replication.
bool is_foregone(const Measure& measure, const Spec& spec, const QualitativeAnalysis& analysis);

/// Returns why a slope cannot be read from the hazards of the running timers, if it cannot.
std::optional<std::string> slope_obstacle(const Measure& measure, const Spec& spec);

}  // namespace relsim::system
