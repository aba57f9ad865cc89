#pragma once

#include <string>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/input/field.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::queue {

/// Reads `sources` and `stations`, and works out the traffic.
Spec read_spec(const Fields& scenario);

/// Throws an InputError if the measure is unknown or does not exist for this model.
Measure read_measure(const Spec& spec, const MeasureName& name);

MeasureKind kind_of(Metric metric);

std::vector<std::string> usual_measures_of(const Spec& spec);

}  // namespace relsim::queue
