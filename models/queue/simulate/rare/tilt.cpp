#include "models/queue/simulate/rare/tilt.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/queue/spec.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_branches = 512;
constexpr int uniform_steps = 32;

bool is_geometric(const Law::Counted& law) { return law.kind == Law::Counted::Kind::geometric; }

/// The mean count under the tilt. It is infinite or negative where the slope is too steep.
double tilted_count(const Law::Counted& law, double slope) {
  const double factor = std::exp(slope * law.step);
  return is_geometric(law) ? 1 / (1 - (1 - 1 / law.mean_count) * factor) : law.mean_count * factor;
}

}  // namespace

Cumulant::Cumulant(const Law& law) {
  if (add_branches(law, 1, 0)) return;
  is_exact_ = false;
  const double spread = variability(law);
  branches_ = {{1, Law::Gamma{1 / spread, law.mean() * spread}, 0}};
}

bool Cumulant::add_branches(const Law& law, double weight, double shift) {
  const Law::Family& family = law.family();
  if (const Law::Mixture* mixture = law.mixture()) {
    for (std::size_t i = 0; i < mixture->laws.size(); ++i) {
      if (!add_branches(mixture->laws[i], weight * mixture->weights[i], shift + law.shift()))
        return false;
    }
  } else if (const auto gamma = law.unshifted_gamma()) {
    branches_.push_back({weight, *gamma, shift + law.shift()});
  } else if (std::holds_alternative<Law::Discrete>(family)) {
    for (const Law::Atom& atom : law.atoms())
      branches_.push_back({weight * atom.probability, Law::Discrete{{atom.value + shift}}, 0});
  } else if (std::holds_alternative<Law::Uniform>(family) ||
             std::holds_alternative<Law::Counted>(family)) {
    branches_.push_back({weight, family, shift + law.shift()});
  } else {
    return false;
  }
  return branches_.size() <= max_branches;
}

double Cumulant::Branch::log_moment(double slope) const {
  if (const auto* point = std::get_if<Law::Discrete>(&family)) return slope * point->values.front();
  if (const auto* gamma = std::get_if<Law::Gamma>(&family)) {
    if (slope >= 1 / gamma->scale) return HUGE_VAL;
    return slope * shift - gamma->shape * std::log1p(-slope * gamma->scale);
  }
  if (const auto* uniform = std::get_if<Law::Uniform>(&family)) {
    const double fall = std::abs(slope) * (uniform->max - uniform->min);
    return slope * (shift + (slope > 0 ? uniform->max : uniform->min)) +
           (fall > 0 ? std::log(-std::expm1(-fall) / fall) : 0);
  }
  const auto& counted = std::get<Law::Counted>(family);
  const double count = tilted_count(counted, slope);
  if (!(count >= 0)) return HUGE_VAL;
  return slope * (shift + counted.origin) +
         (is_geometric(counted) ? slope * counted.step + std::log(count / counted.mean_count)
                                : count - counted.mean_count);
}

double Cumulant::operator()(double slope) const {
  double most = -HUGE_VAL;
  for (const Branch& branch : branches_) most = std::max(most, branch.log_moment(slope));
  if (branches_.size() == 1 || std::isinf(most)) return most;
  double sum = 0;
  for (const Branch& branch : branches_)
    sum += branch.weight * std::exp(branch.log_moment(slope) - most);
  return most + std::log(sum);
}

Law Cumulant::tilted(double slope) const {
  const double whole = (*this)(slope);
  Law::Mixture mixture;
  for (const Branch& branch : branches_) {
    Law::Family family = branch.family;
    if (auto* gamma = std::get_if<Law::Gamma>(&family)) gamma->scale /= 1 - slope * gamma->scale;
    if (auto* counted = std::get_if<Law::Counted>(&family))
      counted->mean_count = tilted_count(*counted, slope);
    const double weight = branch.weight * std::exp(branch.log_moment(slope) - whole);
    mixture.weights.push_back(std::max(weight, 1e-300));
    mixture.laws.emplace_back(std::move(family), branch.shift);
  }
  return mixture.laws.size() == 1 ? mixture.laws.front() : Law(std::move(mixture));
}

bool Tilt::applies_to(const Law& law) {
  const Law::Mixture* const mixture = law.mixture();
  const auto fits_a_mixture = [](const Law& branch) {
    return !std::holds_alternative<Law::Uniform>(branch.family()) && applies_to(branch);
  };
  return Cumulant(law).is_exact() &&
         (mixture == nullptr || std::ranges::all_of(mixture->laws, fits_a_mixture));
}

Tilt::Tilt(const Law& law, double slope)
    : law_(&law), tilted_(law), slope_(slope), is_exponential_(law.exponential_rate()) {
  if (slope == 0) return;
  if (!std::holds_alternative<Law::Uniform>(law.family())) {
    const Cumulant cumulant(law);
    tilted_ = cumulant.tilted(slope);
    log_moment_ = cumulant(slope);
    return;
  }
  step_ = (law.max() - law.min()) / uniform_steps;
  const double peak = slope * (slope > 0 ? law.max() : law.min());
  Law::Mixture steps;
  double sum = 0;
  for (int i = 0; i < uniform_steps; ++i) {
    const double from = law.min() + i * step_;
    sum +=
        steps.weights.emplace_back(std::max(std::exp(slope * (from + step_ / 2) - peak), 1e-300));
    steps.laws.emplace_back(Law::Uniform{from, from + step_});
  }
  for (double& weight : steps.weights) weight /= sum;
  tilted_ = Law(std::move(steps));
  log_moment_ = peak + std::log(sum / uniform_steps);
}

double Tilt::middle_of_step(double value) const {
  const double least = law_->min();
  return least + (std::min(std::floor((value - least) / step_), uniform_steps - 1.0) + 0.5) * step_;
}

double Tilt::log_likelihood_beyond(double age) const {
  if (is_exponential_) return -slope_ * age;
  return std::log(law_->survival(age) / tilted_.survival(age));
}

std::optional<double> filling_slope(const Law& gap, const Law& service) {
  constexpr int halvings = 200;
  if (service.max() <= gap.min()) return std::nullopt;
  const Cumulant of_gap(gap);
  const Cumulant of_service(service);
  const auto is_beyond = [&](double slope) { return of_service(slope) + of_gap(-slope) > 0; };
  double low = 0;
  double high = 1 / service.mean();
  while (!is_beyond(high)) high *= 2;
  for (int i = 0; i < halvings; ++i) (is_beyond((low + high) / 2) ? high : low) = (low + high) / 2;
  return low;
}

}  // namespace relsim::queue
