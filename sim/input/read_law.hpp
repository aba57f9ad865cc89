#pragma once

#include "sim/input/field.hpp"
#include "sim/random/law.hpp"

namespace relsim {

/// Reads `{law: NAME, ...}`.
Law read_law(const Field& field);

/// The same for a time that recurs, which must not always be zero or the clock would stand still.
Law read_recurring_law(const Field& field);

}  // namespace relsim
