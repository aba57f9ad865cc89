#include "models/queue/simulate/rare/tilt.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::queue {

bool Tilt::applies_to(const Law& law) { return law.constant_value() || law.unshifted_gamma(); }

double Tilt::steepest(const Law& law) {
  const auto gamma = law.unshifted_gamma();
  return gamma ? 1 / gamma->scale : HUGE_VAL;
}

Tilt::Tilt(const Law& law, double slope)
    : tilted_(law), slope_(slope), log_moment_(slope * law.min()) {
  const auto gamma = law.unshifted_gamma();
  if (!gamma) return;
  tilted_ = Law(Law::Gamma{gamma->shape, gamma->scale / (1 - slope * gamma->scale)}, law.shift());
  log_moment_ -= gamma->shape * std::log1p(-slope * gamma->scale);
}

std::optional<double> filling_slope(const Law& gap, const Law& service) {
  constexpr int halvings = 200;
  if (service.max() <= gap.min()) return std::nullopt;
  const auto is_beyond = [&](double slope) {
    return slope >= Tilt::steepest(service) ||
           Tilt(service, slope).log_moment() + Tilt(gap, -slope).log_moment() > 0;
  };
  double low = 0;
  double high = 1 / service.mean();
  while (!is_beyond(high)) high *= 2;
  for (int i = 0; i < halvings; ++i) (is_beyond((low + high) / 2) ? high : low) = (low + high) / 2;
  return low;
}

}  // namespace relsim::queue
