#include "sim/random/law.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>

#include "sim/random/counted.hpp"
#include "sim/random/families.hpp"

namespace relsim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Moves a shift into the values or components, so that an atom sits exactly where it is drawn.
void absorb_shift(Law::Family& family, double& shift) {
  if (auto* discrete = std::get_if<Law::Discrete>(&family)) {
    for (double& value : discrete->values) value += shift;
    shift = 0;
  } else if (auto* counted = std::get_if<Law::Counted>(&family)) {
    counted->origin += shift;
    shift = 0;
  } else if (auto* mixture = std::get_if<Law::Mixture>(&family)) {
    for (Law& law : mixture->laws) law = Law(law.family(), law.shift() + shift);
    shift = 0;
  }
}

}  // namespace

// Clang 14 crashes if this is defaulted.
bool Law::Mixture::operator==(const Mixture& other) const {
  return weights == other.weights && laws == other.laws;
}

Law::Law(Family family, double shift) : family_(std::move(family)), shift_(shift) {
  if (shift_ != 0) absorb_shift(family_, shift_);
  if (const auto* gamma = std::get_if<Gamma>(&family_); gamma != nullptr && gamma->shape == 1) {
    family_ = Exponential{1 / gamma->scale};
  } else if (const auto* weibull = std::get_if<Weibull>(&family_);
             weibull != nullptr && weibull->shape == 1) {
    family_ = Exponential{1 / weibull->scale};
  } else if (const auto* mixture = std::get_if<Mixture>(&family_);
             mixture != nullptr && mixture->laws.size() == 1) {
    *this = Law(mixture->laws.front());
  }
}

double Law::survival(double t) const {
  if (t == infinity) return 0;
  return t < shift_ ? 1 : family::survival(family_, t - shift_);
}

double Law::cdf(double t) const {
  if (t == infinity) return 1;
  return t < shift_ ? 0 : family::cdf(family_, t - shift_);
}

double Law::density(double t) const {
  return t < shift_ || t == infinity ? 0 : family::density(family_, t - shift_);
}

double Law::hazard(double age) const {
  if (const auto rate = exponential_rate()) return *rate;
  age = std::max(age, 0.0);
  const double surviving = survival(age);
  return surviving > 0 ? density(age) / surviving : 0;
}

double Law::excess(double t) const {
  if (t == infinity) return 0;
  return t < shift_ ? shift_ - t + family::excess(family_, 0) : family::excess(family_, t - shift_);
}

double Law::time_survived_with(double probability) const {
  if (probability >= 1) return min();
  if (probability <= 0) return max();
  if (survival(min()) <= probability) return min();
  // Positive doubles are ordered like their bits, so 64 halvings reach the very number.
  auto low = std::bit_cast<std::uint64_t>(min());
  auto high =
      std::bit_cast<std::uint64_t>(is_discrete() ? max() : std::min(max(), mean() / probability));
  while (high > low + 1) {
    const std::uint64_t middle = low + (high - low) / 2;
    (survival(std::bit_cast<double>(middle)) <= probability ? high : low) = middle;
  }
  return std::bit_cast<double>(high);
}

double Law::mean() const { return excess(0); }

double Law::variance() const { return family::variance(family_); }

double Law::min() const {
  if (const auto* discrete = std::get_if<Discrete>(&family_)) return discrete->values.front();
  if (const auto* uniform = std::get_if<Uniform>(&family_)) return shift_ + uniform->min;
  if (const auto* triangular = std::get_if<Triangular>(&family_)) return shift_ + triangular->min;
  if (const auto* pareto = std::get_if<Pareto>(&family_)) return shift_ + pareto->scale;
  if (const auto* counted = std::get_if<Counted>(&family_)) {
    return counted->value_of(family::CountedMath{*counted}.least_count());
  }
  const auto* mixture = std::get_if<Mixture>(&family_);
  if (mixture == nullptr) return shift_;
  double least = infinity;
  for (const Law& law : mixture->laws) least = std::min(least, law.min());
  return least;
}

double Law::max() const {
  if (const auto* discrete = std::get_if<Discrete>(&family_)) return discrete->values.back();
  if (const auto* uniform = std::get_if<Uniform>(&family_)) return shift_ + uniform->max;
  if (const auto* triangular = std::get_if<Triangular>(&family_)) return shift_ + triangular->max;
  if (const auto* beta = std::get_if<Beta>(&family_)) return shift_ + beta->scale;
  const auto* mixture = std::get_if<Mixture>(&family_);
  if (mixture == nullptr) return infinity;
  double most = 0;
  for (const Law& law : mixture->laws) most = std::max(most, law.max());
  return most;
}

std::vector<Law::Atom> Law::atoms() const {
  if (const auto* discrete = std::get_if<Discrete>(&family_)) {
    std::vector<Atom> list;
    for (const double value : discrete->values) {
      if (list.empty() || list.back().value != value) list.push_back({value, 0});
      list.back().probability += 1;
    }
    for (Atom& atom : list) atom.probability /= static_cast<double>(discrete->values.size());
    return list;
  }
  if (const auto* counted = std::get_if<Counted>(&family_))
    return family::CountedMath{*counted}.atoms();
  std::map<double, double> weights;
  if (const auto* mixture = std::get_if<Mixture>(&family_)) {
    for (std::size_t i = 0; i < mixture->laws.size(); ++i) {
      for (const Atom& atom : mixture->laws[i].atoms()) {
        weights[atom.value] += mixture->weights[i] * atom.probability;
      }
    }
  }
  std::vector<Atom> list;
  list.reserve(weights.size());
  for (const auto& [value, probability] : weights) list.push_back({value, probability});
  return list;
}

bool Law::has_atoms() const {
  const auto* mixture = std::get_if<Mixture>(&family_);
  return mixture != nullptr ? std::ranges::any_of(mixture->laws, &Law::has_atoms) : is_discrete();
}

bool Law::has_atom_at(double value) const {
  if (const auto* discrete = std::get_if<Discrete>(&family_)) {
    return std::ranges::binary_search(discrete->values, value);
  }
  if (const auto* counted = std::get_if<Counted>(&family_)) {
    return value >= min() && value < infinity &&
           counted->value_of(family::CountedMath{*counted}.count_by(value)) == value;
  }
  const auto* mixture = std::get_if<Mixture>(&family_);
  return mixture != nullptr && std::ranges::any_of(mixture->laws, [value](const Law& law) {
           return law.has_atom_at(value);
         });
}

bool Law::is_discrete() const {
  const auto* mixture = std::get_if<Mixture>(&family_);
  return mixture != nullptr ? std::ranges::all_of(mixture->laws, &Law::is_discrete)
                            : std::holds_alternative<Discrete>(family_) ||
                                  std::holds_alternative<Counted>(family_);
}

bool Law::has_whole_values() const {
  const auto is_whole = [](double value) { return value == std::floor(value); };
  if (const auto* counted = std::get_if<Counted>(&family_)) {
    return is_whole(counted->origin) && is_whole(counted->step);
  }
  if (const auto* discrete = std::get_if<Discrete>(&family_))
    return std::ranges::all_of(discrete->values, is_whole);
  return mixture() != nullptr && std::ranges::all_of(mixture()->laws, &Law::has_whole_values);
}

std::vector<double> Law::kinks() const {
  std::vector<double> times{0};
  if (const auto* discrete = std::get_if<Discrete>(&family_)) {
    times = discrete->values;
  } else if (const auto* uniform = std::get_if<Uniform>(&family_)) {
    times = {uniform->min, uniform->max};
  } else if (const auto* triangular = std::get_if<Triangular>(&family_)) {
    times = {triangular->min, triangular->mode, triangular->max};
  } else if (const auto* pareto = std::get_if<Pareto>(&family_)) {
    times = {pareto->scale};
  } else if (const auto* beta = std::get_if<Beta>(&family_)) {
    times = {0, beta->scale};
  } else if (std::holds_alternative<Counted>(family_)) {
    times.clear();
    for (const Atom& atom : atoms()) times.push_back(atom.value);
  } else if (const auto* mixture = std::get_if<Mixture>(&family_)) {
    times.clear();
    for (const Law& law : mixture->laws) {
      const std::vector<double> more = law.kinks();
      times.insert(times.end(), more.begin(), more.end());
    }
    std::sort(times.begin(), times.end());
  }
  times.erase(std::unique(times.begin(), times.end()), times.end());
  for (double& time : times) time += shift_;
  return times;
}

std::optional<double> Law::constant_value() const {
  const double most = max();
  return most < infinity && min() == most ? std::optional(most) : std::nullopt;
}

std::optional<double> Law::exponential_rate() const {
  const auto* exponential = std::get_if<Exponential>(&family_);
  return exponential != nullptr && shift_ == 0 ? std::optional(exponential->rate) : std::nullopt;
}

std::optional<Law::Gamma> Law::unshifted_gamma() const {
  if (const auto* gamma = std::get_if<Gamma>(&family_)) return *gamma;
  const auto* exponential = std::get_if<Exponential>(&family_);
  return exponential != nullptr ? std::optional(Gamma{1, 1 / exponential->rate}) : std::nullopt;
}

const Law::Mixture* Law::mixture() const { return std::get_if<Mixture>(&family_); }

bool Law::is_lognormal() const { return std::holds_alternative<Lognormal>(family_); }

std::optional<Law::Erlang> Law::erlang() const {
  if (const auto rate = exponential_rate()) return Erlang{1, *rate};
  const auto* gamma = std::get_if<Gamma>(&family_);
  if (gamma == nullptr || shift_ != 0 || gamma->shape != std::floor(gamma->shape) ||
      gamma->shape > std::numeric_limits<int>::max()) {
    return std::nullopt;
  }
  return Erlang{static_cast<int>(gamma->shape), 1 / gamma->scale};
}

}  // namespace relsim
