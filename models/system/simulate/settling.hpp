#pragma once

#include "models/system/outlook.hpp"

namespace relsim::system {

/// About how long the slowest piece of the system takes to forget that it started new.
double settling_time(const Spec& spec, const Outlooks& outlooks);

}  // namespace relsim::system
