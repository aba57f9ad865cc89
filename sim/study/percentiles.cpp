#include "sim/study/percentiles.hpp"

#include <algorithm>
#include <cmath>

#include "sim/stats/distributions.hpp"

namespace relsim {

Percentiles::Percentiles(const std::vector<std::vector<double>>& groups) : groups_(&groups) {
  for (const std::vector<double>& group : groups)
    sorted_.insert(sorted_.end(), group.begin(), group.end());
  std::ranges::sort(sorted_);
}

double Percentiles::at(double level) const {
  const auto size = static_cast<double>(sorted_.size());
  return sorted_[static_cast<std::size_t>(std::clamp(std::ceil(level * size - 1e-9), 1.0, size)) -
                 1];
}

Amount Percentiles::estimate(double level, double confidence) const {
  const double value = at(level);
  const auto size = static_cast<double>(sorted_.size());
  const auto groups = static_cast<double>(groups_->size());
  const double within =
      static_cast<double>(std::ranges::upper_bound(sorted_, value) - sorted_.begin()) / size;
  double squares = 0;
  for (const std::vector<double>& group : *groups_) {
    double excess = 0;
    for (const double each : group) excess += (each <= value ? 1 : 0) - within;
    squares += excess * excess;
  }
  const double variance = std::max(squares * groups / (groups - 1), size * level * (1 - level));
  const double reach =
      (student_factor(groups - 1, 1 - confidence) * std::sqrt(variance) + 0.5) / size;
  return {value, at(level - reach), at(level + reach), level - reach < 0 || level + reach > 1};
}

}  // namespace relsim
