#include "sim/random/families.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "sim/random/counted.hpp"

namespace relsim::family {
namespace {

namespace policies = boost::math::policies;
using Lenient = policies::policy<policies::overflow_error<policies::ignore_error>,
                                 policies::promote_double<false>>;

double gamma_above(double shape, double x) { return boost::math::gamma_q(shape, x, Lenient()); }
double normal_above(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }
double normal_density(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}
double square(double x) { return x * x; }

struct ExponentialMath : Law::Exponential {
  double survival(double t) const { return std::exp(-rate * t); }
  double cdf(double t) const { return -std::expm1(-rate * t); }
  double density(double t) const { return rate * survival(t); }
  double excess(double t) const { return survival(t) / rate; }
  double variance() const { return square(1 / rate); }
};

struct DiscreteMath {
  const std::vector<double>& values;

  auto beyond(double t) const { return std::upper_bound(values.begin(), values.end(), t); }
  double size() const { return static_cast<double>(values.size()); }
  double survival(double t) const { return static_cast<double>(values.end() - beyond(t)) / size(); }
  double cdf(double t) const { return static_cast<double>(beyond(t) - values.begin()) / size(); }
  static double density(double /*t*/) { return 0; }
  double excess(double t) const {
    double sum = 0;
    std::for_each(beyond(t), values.end(), [&](double value) { sum += value - t; });
    return sum / size();
  }
  double variance() const {
    const double mean = values.front() + excess(values.front());
    double sum = 0;
    for (const double value : values) sum += square(value - mean);
    return sum / size();
  }
};

struct UniformMath : Law::Uniform {
  double survival(double t) const { return std::clamp((max - t) / (max - min), 0.0, 1.0); }
  double cdf(double t) const { return std::clamp((t - min) / (max - min), 0.0, 1.0); }
  double density(double t) const { return t >= min && t < max ? 1 / (max - min) : 0; }
  double excess(double t) const {
    return t < min ? (min + max) / 2 - t : square(survival(t)) * (max - min) / 2;
  }
  double variance() const { return square(max - min) / 12; }
};

struct TriangularMath : Law::Triangular {
  double rising() const { return (max - min) * (mode - min); }
  double falling() const { return (max - min) * (max - mode); }
  double survival(double t) const {
    if (t <= min || t >= max) return t <= min ? 1 : 0;
    if (t >= mode) return square(max - t) / falling();
    return (max - mode) / (max - min) + (mode - t) * (mode + t - 2 * min) / rising();
  }
  double cdf(double t) const { return TriangularMath{{-max, -mode, -min}}.survival(-t); }
  double density(double t) const {
    if (t < min || t >= max) return 0;
    return t < mode ? 2 * (t - min) / rising() : 2 * (max - t) / falling();
  }
  double excess(double t) const {
    if (t >= mode) return survival(t) * std::max(max - t, 0.0) / 3;
    return (min + mode + max) / 3 - t + cdf(t) * (t - min) / 3;
  }
  double variance() const { return (square(max - min) - (mode - min) * (max - mode)) / 18; }
};

struct GammaMath : Law::Gamma {
  double survival(double t) const { return t > 0 ? gamma_above(shape, t / scale) : 1; }
  double cdf(double t) const {
    return t > 0 ? boost::math::gamma_p(shape, t / scale, Lenient()) : 0;
  }
  double density(double t) const {
    return boost::math::gamma_p_derivative(shape, t / scale, Lenient()) / scale;
  }
  double excess(double t) const {
    if (t == 0) return shape * scale;
    return (shape * scale - t) * survival(t) + scale * t * density(t);
  }
  double variance() const { return shape * square(scale); }
};

struct WeibullMath : Law::Weibull {
  double exposure(double t) const { return std::pow(t / scale, shape); }
  double survival(double t) const { return std::exp(-exposure(t)); }
  double cdf(double t) const { return -std::expm1(-exposure(t)); }
  double density(double t) const {
    const double left = survival(t);
    return left > 0 ? shape / scale * std::pow(t / scale, shape - 1) * left : 0;
  }
  double mean() const { return scale * std::tgamma(1 + 1 / shape); }
  double excess(double t) const {
    if (exposure(t) < 1e-17) return mean() - t;
    return survival(t) > 0 ? mean() * gamma_above(1 / shape, exposure(t)) : 0;
  }
  double variance() const { return square(scale) * std::tgamma(1 + 2 / shape) - square(mean()); }
};

struct NormalMath : Law::Normal {
  double z(double t) const { return (t - mean) / sd; }
  double kept() const { return normal_above(z(0)); }
  double survival(double t) const { return normal_above(z(t)) / kept(); }
  double cdf(double t) const {
    const double width = t / sd;
    const double middle = z(t / 2);
    // Over so short a stretch the difference of two tails would lose its digits.
    if (width * (1 + std::abs(middle)) < 1e-3) {
      return normal_density(middle) * width * (1 + (square(middle) - 1) * square(width) / 24) /
             kept();
    }
    return middle > 0 ? 1 - survival(t) : (normal_above(-z(t)) - normal_above(-z(0))) / kept();
  }
  double density(double t) const { return normal_density(z(t)) / sd / kept(); }
  double excess(double t) const {
    return sd * (normal_density(z(t)) - z(t) * normal_above(z(t))) / kept();
  }
  double variance() const {
    const double hazard = normal_density(z(0)) / kept();
    return square(sd) * (1 + hazard * (z(0) - hazard));
  }
};

struct LognormalMath : Law::Lognormal {
  double z(double t) const { return (std::log(t) - mu) / sigma; }
  double mean() const { return std::exp(mu + square(sigma) / 2); }
  double survival(double t) const { return normal_above(z(t)); }
  double cdf(double t) const { return normal_above(-z(t)); }
  double density(double t) const { return t > 0 ? normal_density(z(t)) / sigma / t : 0; }
  double excess(double t) const { return mean() * normal_above(z(t) - sigma) - t * survival(t); }
  double variance() const { return square(mean()) * std::expm1(square(sigma)); }
};

struct ParetoMath : Law::Pareto {
  double exposure(double t) const {
    return t > scale ? shape * std::log1p((t - scale) / scale) : 0;
  }
  double survival(double t) const { return std::exp(-exposure(t)); }
  double cdf(double t) const { return -std::expm1(-exposure(t)); }
  double density(double t) const { return t < scale ? 0 : shape / t * survival(t); }
  double excess(double t) const {
    if (shape <= 1) return HUGE_VAL;
    return t < scale ? scale * shape / (shape - 1) - t : t * survival(t) / (shape - 1);
  }
  double variance() const {
    return shape > 2 ? square(scale / (shape - 1)) * shape / (shape - 2) : HUGE_VAL;
  }
};

struct BetaMath : Law::Beta {
  double share(double t) const { return std::clamp(t / scale, 0.0, 1.0); }
  double survival(double t) const { return boost::math::ibetac(a, b, share(t), Lenient()); }
  double cdf(double t) const { return boost::math::ibeta(a, b, share(t), Lenient()); }
  double density(double t) const {
    if (t <= 0 && a <= 1) return a < 1 ? HUGE_VAL : b / scale;
    return t < scale ? boost::math::ibeta_derivative(a, b, share(t), Lenient()) / scale : 0;
  }
  double excess(double t) const {
    return scale * a / (a + b) * boost::math::ibetac(a + 1, b, share(t), Lenient()) -
           t * survival(t);
  }
  double variance() const { return square(scale / (a + b)) * a * b / (a + b + 1); }
};

struct MixtureMath {
  const Law::Mixture& mixture;

  template <class Of>
  double average(const Of& of) const {
    double sum = 0;
    for (std::size_t i = 0; i < mixture.laws.size(); ++i) {
      sum += mixture.weights[i] * of(mixture.laws[i]);
    }
    return sum;
  }
  double survival(double t) const {
    return std::min(1.0, average([t](const Law& law) { return law.survival(t); }));
  }
  double cdf(double t) const {
    return std::min(1.0, average([t](const Law& law) { return law.cdf(t); }));
  }
  double density(double t) const {
    return average([t](const Law& law) { return law.density(t); });
  }
  double excess(double t) const {
    return average([t](const Law& law) { return law.excess(t); });
  }
  double variance() const {
    const double mean = excess(0);
    return average([mean](const Law& law) { return law.variance() + square(law.mean() - mean); });
  }
};

ExponentialMath math(const Law::Exponential& law) { return {law}; }
DiscreteMath math(const Law::Discrete& law) { return {law.values}; }
UniformMath math(const Law::Uniform& law) { return {law}; }
TriangularMath math(const Law::Triangular& law) { return {law}; }
GammaMath math(const Law::Gamma& law) { return {law}; }
WeibullMath math(const Law::Weibull& law) { return {law}; }
NormalMath math(const Law::Normal& law) { return {law}; }
LognormalMath math(const Law::Lognormal& law) { return {law}; }
ParetoMath math(const Law::Pareto& law) { return {law}; }
BetaMath math(const Law::Beta& law) { return {law}; }
CountedMath math(const Law::Counted& law) { return {law}; }
MixtureMath math(const Law::Mixture& law) { return {law}; }

}  // namespace

double survival(const Law::Family& family, double t) {
  return std::visit([t](const auto& law) { return math(law).survival(t); }, family);
}

double cdf(const Law::Family& family, double t) {
  return std::visit([t](const auto& law) { return math(law).cdf(t); }, family);
}

double density(const Law::Family& family, double t) {
  return std::visit([t](const auto& law) { return math(law).density(t); }, family);
}

double excess(const Law::Family& family, double t) {
  return std::max(0.0, std::visit([t](const auto& law) { return math(law).excess(t); }, family));
}

double variance(const Law::Family& family) {
  return std::visit([](const auto& law) { return math(law).variance(); }, family);
}

}  // namespace relsim::family
