#include "models/system/simulate/used_life.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::system {

double life_beyond(Variates& lives, double age, Choices& choices) {
  constexpr int attempts = 8;
  constexpr double least_survival = 1e-280;
  const Law& law = lives.law();
  if (law.exponential_rate()) return age + lives.unforced().next();
  if (age >= law.max()) return age;
  const auto unit_exponential = [&] { return -std::log1p(-choices.uniform()); };
  // The cumulative hazard of a patched Weibull life may grow far beyond what a survival can hold.
  if (const auto* weibull = std::get_if<Law::Weibull>(&law.family())) {
    const double hazard =
        std::pow(std::max(0.0, age - law.shift()) / weibull->scale, weibull->shape);
    return std::max(age, law.shift() + weibull->scale * std::pow(hazard + unit_exponential(),
                                                                 1 / weibull->shape));
  }
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const double life = lives.unforced().next();
    if (life > age) return life;
  }
  const double survival = law.survival(age);
  if (survival > least_survival)
    return std::max(age, law.time_survived_with(survival * std::exp(-unit_exponential())));
  // This far out the hazard hardly changes within one life, and is read where it still can be.
  const double edge = law.time_survived_with(least_survival);
  const double before = law.time_survived_with(least_survival * std::exp(1.0));
  return age + (edge - before) * unit_exponential();
}

}  // namespace relsim::system
