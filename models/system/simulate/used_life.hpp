#pragma once

#include "sim/random/variates.hpp"

namespace relsim::system {

/// Draws a whole life, given that it is longer than `age`. Where none is, it ends at `age`.
double life_beyond(Variates& lives, double age, Choices& choices);

}  // namespace relsim::system
