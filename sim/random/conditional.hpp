#pragma once

#include <optional>

#include "sim/random/variates.hpp"

namespace relsim {

/// A time in progress: its whole length as it was drawn, and how much of that has passed.
struct PendingTime {
  double length;
  double age;
};

/// Whether a copy of the model keeps a time of this length, and so may know it.
bool is_known(const Variates& variates, double length);

/// A fresh draw of the length, given all that a copy of the model may know of it. Nothing if the
/// old one stands: it lies in a forced tail, it cannot differ, or it ends within `resolution`.
///
/// `resolution` must be well above the clock's rounding. The clock treats what ends within its
/// rounding as over, and a law may have much of its mass there: an atom at the present age, or a
/// density that is infinite at 0. Keeping all that ends very soon makes the rounding irrelevant.
std::optional<double> redraw(Variates& variates, PendingTime pending, double resolution,
                             Stream& stream);

}  // namespace relsim
