#include "sim/random/conditional.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace relsim {

bool is_known(const Variates& variates, double length) {
  if (const Tail* const tail = variates.forced_tail()) return tail->holds(length);
  const auto* values = std::get_if<Law::Discrete>(&variates.law().family());
  return values != nullptr && values->values.front() == values->values.back();
}

std::optional<double> redraw(Variates& variates, PendingTime pending, double resolution,
                             Stream& stream) {
  constexpr int attempts = 24;
  /// An age is a difference of rounded times, and is good to about this share of itself.
  constexpr double age_error = 0x1p-36;
  const Law& law = variates.law();
  const Tail* const tail = variates.forced_tail();
  const double age = std::max(pending.age, 0.0);
  if (tail == nullptr && law.exponential_rate()) return age + variates.next();
  if (is_known(variates, pending.length)) return std::nullopt;

  double low = age + age * age_error + resolution;
  double high = std::numeric_limits<double>::infinity();
  if (tail != nullptr && tail->is_upper()) high = tail->edge();
  if (tail != nullptr && !tail->is_upper()) low = std::max(low, tail->edge());
  if (pending.length <= low) return std::nullopt;
  // Rejection is quick unless the time has lasted unusually long; inversion is slow but sure.
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const double time = variates.unforced().next();
    if (time > low && time <= high) return time;
  }
  const double beyond = law.survival(high);
  const double within = law.survival(low) - beyond;
  if (within <= 0) return std::nullopt;
  return std::clamp(law.time_survived_with(beyond + within * stream.uniform()), low, high);
}

}  // namespace relsim
