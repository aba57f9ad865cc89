#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/exact/integrate.hpp"

namespace relsim {
namespace {

/// Where the standard normal density underflows.
constexpr double normal_range = 38.5;

/// Takes the mean of f over each family of laws, with no shift.
struct Averager {
  const Law& law;
  const RealFunction& f;
  std::vector<double> breaks;
  const Deadline& deadline;
  double tolerance;

  double operator()(const Law::Discrete& /*family*/) const { return over_atoms(); }
  double operator()(const Law::Counted& /*family*/) const { return over_atoms(); }

  [[nodiscard]] double over_atoms() const {
    double mean = 0;
    for (const auto& [value, probability] : law.atoms()) {
      deadline.check();
      mean += probability * f(value);
    }
    return mean;
  }

  double operator()(const Law::Mixture& mixture) const {
    double mean = 0;
    for (std::size_t index = 0; index < mixture.laws.size(); ++index) {
      mean +=
          mixture.weights[index] * expectation(mixture.laws[index], f, breaks, deadline, tolerance);
    }
    return mean;
  }

  double operator()(const Law::Lognormal& family) const {
    return over_normal_score([&](double z) { return std::exp(family.mu + family.sigma * z); },
                             [&](double x) { return (std::log(x) - family.mu) / family.sigma; });
  }

  double operator()(const Law::Normal& family) const {
    if (family.mean < normal_range * family.sd) return over_density();
    return over_normal_score([&](double z) { return family.mean + family.sd * z; },
                             [&](double x) { return (x - family.mean) / family.sd; });
  }

  template <class Family>
  double operator()(const Family& /*family*/) const {
    return over_density();
  }

  [[nodiscard]] double weighted(double density, double x) const {
    return density == 0 ? 0 : density * f(x);
  }

  [[nodiscard]] double over_density() const {
    std::vector<double> cuts = law.kinks();
    cuts.push_back(law.mean());
    cuts.insert(cuts.end(), breaks.begin(), breaks.end());
    return integrate([&](double x) { return weighted(law.density(x), x); }, law.min(), law.max(),
                     cuts, deadline, tolerance);
  }

  /// In the score a law is of width 1, however narrow or wide it is in time.
  [[nodiscard]] double over_normal_score(const RealFunction& time_of,
                                         const RealFunction& score_of) const {
    std::vector<double> cuts(breaks.size());
    std::transform(breaks.begin(), breaks.end(), cuts.begin(), score_of);
    const auto integrand = [&](double z) {
      return weighted(std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi), time_of(z));
    };
    return integrate(integrand, -normal_range, normal_range, cuts, deadline, tolerance);
  }
};

}  // namespace

std::vector<double> landmarks(const Law& law) {
  std::vector<double> marks = law.kinks();
  if (const auto* mixture = law.mixture()) {
    for (const Law& member : mixture->laws) {
      for (const double mark : landmarks(member)) marks.push_back(law.shift() + mark);
    }
  } else if (std::isinf(law.max())) {
    marks.push_back(law.time_survived_with(0.5));
  }
  return marks;
}

// Without its shift, a law's density is infinite at 0 if anywhere, and there doubles are dense.
double expectation(const Law& law, const RealFunction& f, const std::vector<double>& breaks,
                   const Deadline& deadline, double tolerance) {
  const Law unshifted(law.family());
  const RealFunction shifted = [&](double x) { return f(x + law.shift()); };
  Averager averager{unshifted, shifted, breaks, deadline, tolerance};
  for (double& cut : averager.breaks) cut -= law.shift();
  return std::visit(averager, unshifted.family());
}

}  // namespace relsim
