#pragma once

#include <string>
#include <vector>

#include "models/life_test/spec.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim::life_test {

Spec read_spec(const Fields& scenario);

std::vector<std::string> usual_measures(const Spec& spec);
Measure read_measure(const MeasureName& name, const Spec& spec);

}  // namespace relsim::life_test
