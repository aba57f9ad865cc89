#include "sim/random/conditional.hpp"

#include <algorithm>

namespace relsim {

std::optional<double> draw_beyond(Variates& variates, double age, Stream& stream) {
  constexpr int attempts = 24;
  const Law& law = variates.law();
  age = std::max(age, 0.0);
  if (law.exponential_rate()) return age + variates.next();
  const auto* values = std::get_if<Law::Discrete>(&law.family());
  if (values != nullptr && values->values.front() == values->values.back()) return std::nullopt;
  // Rejection is quick unless the time has lasted unusually long; inversion is slow but sure.
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const double time = variates.next();
    if (time > age || age == 0) return time;
  }
  const double surviving = law.survival(age);
  if (surviving == 0) return std::nullopt;
  return std::max(age, law.time_survived_with(surviving * stream.uniform()));
}

}  // namespace relsim
