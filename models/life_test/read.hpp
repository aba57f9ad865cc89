#pragma once

#include <string>
#include <vector>

#include "models/life_test/spec.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::life_test {

/// The kinds of `ParameterRole` that the reader declares.
enum class ParameterKind { other, units, stop_time, stop_failures };

Spec read_spec(const Fields& scenario);

std::vector<std::string> usual_measures(const Spec& spec);
Request read_measure(const MeasureName& name, const Spec& spec);

}  // namespace relsim::life_test
