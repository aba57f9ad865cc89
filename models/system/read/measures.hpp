#pragma once

#include <string>
#include <vector>

#include "models/system/qualitative_analysis.hpp"
#include "models/system/read/read.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::system {

struct ReadMeasure {
  Measure measure;
  MeasureKind kind;
};

/// Refuses a measure that is unknown or does not exist for this system.
ReadMeasure read_measure(const MeasureName& name, const PartialSpec& partial,
                         const QualitativeAnalysis& analysis);

std::vector<std::string> usual_measures(const Spec& spec, const QualitativeAnalysis& analysis);

}  // namespace relsim::system
