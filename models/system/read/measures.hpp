#pragma once

#include <string>
#include <vector>

#include "models/system/outlook.hpp"
#include "models/system/read/read.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::system {

struct ReadMeasure {
  Measure measure;
  MeasureKind kind;
};

/// Refuses a measure that is unknown or does not exist for this system.
ReadMeasure read_measure(const MeasureName& name, const Reading& reading, const Outlooks& outlooks);

std::vector<std::string> usual_measures(const Spec& spec, const Outlooks& outlooks);

}  // namespace relsim::system
