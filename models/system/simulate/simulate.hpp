#pragma once

#include "models/system/qualitative_analysis.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::system {

/// The experiments that estimate the spec's measures. The spec must outlive them.
Simulation simulation(const Spec& spec, const QualitativeAnalysis& analysis);

}  // namespace relsim::system
