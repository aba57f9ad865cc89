#include "sim/random/variates.hpp"

#include <cmath>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace relsim {
namespace {

// Boost's ziggurats. Its other laws are slower than building them from these two.
double unit_exponential(Stream& stream) {
  return boost::random::exponential_distribution<>()(stream);
}
double unit_normal(Stream& stream) { return boost::random::normal_distribution<>()(stream); }

/// Marsaglia and Tsang, "A simple method for generating gamma variables", 2000.
double unit_gamma(double shape, Stream& stream) {
  if (shape < 1) {
    const double boosted = unit_gamma(shape + 1, stream);
    return boosted * std::exp(-unit_exponential(stream) / shape);
  }
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double z = unit_normal(stream);
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = stream.uniform();
    if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + d * (1 - v + std::log(v))) {
      return d * v;
    }
  }
}

double draw(const Law::Exponential& law, Stream& stream) {
  return unit_exponential(stream) / law.rate;
}

double draw(const Law::Discrete& law, Stream& stream) {
  using Index = boost::random::uniform_int_distribution<std::size_t>;
  return law.values[Index(0, law.values.size() - 1)(stream)];
}

double draw(const Law::Uniform& law, Stream& stream) {
  return law.min + (law.max - law.min) * stream.uniform();
}

double draw(const Law::Triangular& law, Stream& stream) {
  const double first = stream.uniform();
  const double second = stream.uniform();
  return law.min + (law.mode - law.min) * std::max(first, second) +
         (law.max - law.mode) * std::min(first, second);
}

double draw(const Law::Gamma& law, Stream& stream) {
  return law.scale * unit_gamma(law.shape, stream);
}

double draw(const Law::Weibull& law, Stream& stream) {
  return law.scale * std::exp(std::log(unit_exponential(stream)) / law.shape);
}

double draw(const Law::Normal& law, Stream& stream) {
  const double cut = -law.mean / law.sd;
  while (cut < 1) {
    const double value = law.mean + law.sd * unit_normal(stream);
    if (value >= 0) return value;
  }
  // Little of the parent law is left, so draw from its tail alone (Marsaglia, 1964).
  while (true) {
    const double beyond = unit_exponential(stream) / cut;
    if (2 * unit_exponential(stream) > beyond * beyond) return law.sd * beyond;
  }
}

double draw(const Law::Lognormal& law, Stream& stream) {
  return std::exp(law.mu + law.sigma * unit_normal(stream));
}

double draw(const Law::Mixture& mixture, Stream& stream) {
  double rest = stream.uniform();
  std::size_t pick = 0;
  while (pick + 1 < mixture.laws.size() && rest >= mixture.weights[pick]) {
    rest -= mixture.weights[pick++];
  }
  const Law& law = mixture.laws[pick];
  return law.shift() +
         std::visit([&](const auto& each) { return draw(each, stream); }, law.family());
}

template <class Family>
double draw_shifted(const Law& law, Stream& stream) {
  return law.shift() + draw(*std::get_if<Family>(&law.family()), stream);
}

}  // namespace

Variates::Variates(const Law& law)
    : draw_(std::visit([]<class Family>(const Family&) { return &draw_shifted<Family>; },
                       law.family())),
      law_(&law) {}

}  // namespace relsim
