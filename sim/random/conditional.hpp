#pragma once

#include <optional>

#include "sim/random/variates.hpp"

namespace relsim {

/// A fresh draw of a time that is known to exceed `age`. Nothing if a new draw could not differ,
/// or if rounding has put the age beyond all that the law allows.
std::optional<double> draw_beyond(Variates& variates, double age, Stream& stream);

}  // namespace relsim
