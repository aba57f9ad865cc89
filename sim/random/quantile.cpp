#include "sim/random/quantile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "sim/random/families.hpp"

namespace relsim {
namespace {

using Forgiving = boost::math::policies::policy<
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>,
    boost::math::policies::evaluation_error<boost::math::policies::ignore_error>,
    boost::math::policies::promote_double<false>>;

/// P(X > x) or P(X <= x).
double signed_tail(const Law& law, double x, bool is_upper) {
  x -= law.shift();
  const Law::Family& family = law.family();
  if (const auto* normal = std::get_if<Law::Normal>(&family)) {
    return normal_below((is_upper ? normal->mean - x : x - normal->mean) / normal->sd);
  }
  if (const Law::Mixture* mixture = law.mixture()) {
    double sum = 0;
    for (std::size_t i = 0; i < mixture->laws.size(); ++i) {
      sum += mixture->weights[i] * signed_tail(mixture->laws[i], x, is_upper);
    }
    return sum;
  }
  if (x + law.shift() < law.min()) return is_upper ? 1 : 0;
  return is_upper ? family::survival(family, x) : family::cdf(family, x);
}

struct ValueAtScore {
  double z;

  [[nodiscard]] double below() const { return normal_below(z); }
  [[nodiscard]] double above() const { return normal_below(-z); }
  [[nodiscard]] double exposure() const {
    return z < 0 ? -std::log1p(-below()) : -std::log(above());
  }

  double operator()(const Law::Exponential& law) const { return exposure() / law.rate; }
  double operator()(const Law::Weibull& law) const {
    return law.scale * std::pow(exposure(), 1 / law.shape);
  }
  double operator()(const Law::Pareto& law) const {
    return law.scale * std::exp(exposure() / law.shape);
  }
  double operator()(const Law::Normal& law) const { return law.mean + law.sd * z; }
  double operator()(const Law::Lognormal& law) const { return std::exp(law.mu + law.sigma * z); }
  double operator()(const Law::Uniform& law) const {
    return z < 0 ? law.min + below() * (law.max - law.min)
                 : law.max - above() * (law.max - law.min);
  }
  double operator()(const Law::Triangular& law) const {
    const double width = law.max - law.min;
    const double rising = (law.mode - law.min) / width;
    const double falling = (law.max - law.mode) / width;
    const bool is_rising = z < 0 ? below() < rising : above() > falling;
    return is_rising ? law.min + width * std::sqrt(below() * rising)
                     : law.max - width * std::sqrt(above() * falling);
  }
  double operator()(const Law::Gamma& law) const {
    return law.scale * (z < 0 ? boost::math::gamma_p_inv(law.shape, below(), Forgiving())
                              : boost::math::gamma_q_inv(law.shape, above(), Forgiving()));
  }
  double operator()(const Law::Beta& law) const {
    return law.scale * (z < 0 ? boost::math::ibeta_inv(law.a, law.b, below(), Forgiving())
                              : 1 - boost::math::ibeta_inv(law.b, law.a, above(), Forgiving()));
  }
  double operator()(const Law::Discrete& law) const { return Quantiles(Law(law)).at_score(z); }
  double operator()(const Law::Counted& law) const { return Quantiles(Law(law)).at_score(z); }

  /// It lies among those of the branches.
  double operator()(const Law::Mixture& mixture) const {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const Law& branch : mixture.laws) {
      const double value = branch.shift() + std::visit(*this, branch.family());
      low = std::min(low, value);
      high = std::max(high, value);
    }
    const Law whole(mixture);
    const auto reaches = [&](double x) {
      return z < 0 ? signed_tail(whole, x, false) >= below()
                   : signed_tail(whole, x, true) <= above();
    };
    if (reaches(low)) return low;
    for (double middle = std::midpoint(low, high); middle > low && middle < high;
         middle = std::midpoint(low, high)) {
      (reaches(middle) ? high : low) = middle;
    }
    return high;
  }
};

}  // namespace

double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

double normal_score(double chance) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * chance, Forgiving());
}

Quantiles::Quantiles(Law law) : law_(std::move(law)) {
  if (!law_.is_discrete()) return;
  const std::vector<Law::Atom> atoms = law_.atoms();
  beyond_.resize(atoms.size());
  for (const Law::Atom& atom : atoms) {
    values_.push_back(atom.value);
    up_to_.push_back(atom.probability + (up_to_.empty() ? 0 : up_to_.back()));
  }
  for (std::size_t i = atoms.size() - 1; i > 0; --i)
    beyond_[i - 1] = beyond_[i] + atoms[i].probability;
}

double Quantiles::at_score(double z) const {
  if (values_.empty()) return law_.shift() + std::visit(ValueAtScore{z}, law_.family());
  const auto index =
      z < 0 ? std::ranges::lower_bound(up_to_, normal_below(z)) - up_to_.begin()
            : std::ranges::lower_bound(beyond_, normal_below(-z), std::greater()) - beyond_.begin();
  return values_[std::min<std::size_t>(index, values_.size() - 1)];
}

}  // namespace relsim
