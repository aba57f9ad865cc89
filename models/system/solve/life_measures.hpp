#pragma once

#include "models/system/solve/subject.hpp"

// Each takes a subject in the view `first_failure`.

namespace relsim::system::solver {

Exact mean_life(Subject& subject);
Exact life_sd(Subject& subject);
Exact life_quantile(Subject& subject, double unreliability);
Exact density(Subject& subject, double t);
Exact hazard(Subject& subject, double t);

}  // namespace relsim::system::solver
