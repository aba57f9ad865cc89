#pragma once

#include "sim/study/intervals/formula.hpp"

/// Sizing reasons in interval arithmetic throughout.
namespace relsim::sizing {

using namespace intervals;

}  // namespace relsim::sizing
