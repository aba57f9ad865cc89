#pragma once

#include <cmath>
#include <span>
#include <variant>

#include <boost/random/bernoulli_distribution.hpp>
#include <boost/random/discrete_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/geometric_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <boost/random/weibull_distribution.hpp>

#include "sim/random/law.hpp"

namespace relsim {

/// Draws from any law by Boost.Random's distributions. None of them keeps a value for later, so the
/// draws are the same however they are cut into batches.
template <class Engine>
class BoostDistributions {
 public:
  explicit BoostDistributions(Engine& engine) : engine_(&engine) {}

  void fill(const Law& law, std::span<double> values) const {
    std::visit(
        [&](const auto& family) {
          auto draw = distribution_of(family);
          for (double& value : values) value = law.shift() + draw(*engine_);
        },
        law.family());
  }

 private:
  static auto distribution_of(const Law::Exponential& law) {
    return boost::random::exponential_distribution<>(law.rate);
  }
  static auto distribution_of(const Law::Uniform& law) {
    return boost::random::uniform_real_distribution<>(law.min, law.max);
  }
  static auto distribution_of(const Law::Triangular& law) {
    return boost::random::triangle_distribution<>(law.min, law.mode, law.max);
  }
  static auto distribution_of(const Law::Gamma& law) {
    return boost::random::gamma_distribution<>(law.shape, law.scale);
  }
  static auto distribution_of(const Law::Weibull& law) {
    return boost::random::weibull_distribution<>(law.shape, law.scale);
  }
  /// The class of this name in the namespace `boost` itself would take the mean and the deviation.
  static auto distribution_of(const Law::Lognormal& law) {
    return boost::random::lognormal_distribution<>(law.mu, law.sigma);
  }

  static auto distribution_of(const Law::Discrete& law) {
    const boost::random::uniform_int_distribution<std::size_t> index(0, law.values.size() - 1);
    return [&law, index](Engine& engine) { return law.values[index(engine)]; };
  }

  /// Boost has no truncated normal law, so values below zero are rejected. Where that would be most
  /// of them, the proposal is exponential (Robert, "Simulation of truncated normal variables",
  /// 1995).
  static auto distribution_of(const Law::Normal& law) {
    const double cut = -law.mean / law.sd;
    const double rate = (cut + std::hypot(cut, 2.0)) / 2;
    return [law, cut, rate](Engine& engine) {
      while (cut < 0) {
        const double value = boost::random::normal_distribution<>(law.mean, law.sd)(engine);
        if (value >= 0) return value;
      }
      for (;;) {
        const double beyond = boost::random::exponential_distribution<>(rate)(engine);
        const double off = cut + beyond - rate;
        if (boost::random::bernoulli_distribution<>(std::exp(-off * off / 2))(engine)) {
          return law.sd * beyond;
        }
      }
    };
  }

  static auto distribution_of(const Law::Pareto& law) {
    return [law](Engine& engine) {
      return law.scale * std::exp(boost::random::exponential_distribution<>(law.shape)(engine));
    };
  }

  /// Boost's own beta law gives 0 / 0 for small shapes, so its gamma variates go by logarithms.
  static auto distribution_of(const Law::Beta& law) {
    return [law](Engine& engine) {
      const auto log_gamma = [&](double shape) {
        const double boosted = boost::random::gamma_distribution<>(shape + 1)(engine);
        return std::log(boosted) - boost::random::exponential_distribution<>(shape)(engine);
      };
      const double first = log_gamma(law.a);
      return law.scale / (1 + std::exp(log_gamma(law.b) - first));
    };
  }

  static auto distribution_of(const Law::Counted& law) {
    return [law](Engine& engine) {
      const std::int64_t count =
          law.kind == Law::Counted::Kind::geometric
              ? 1 + boost::random::geometric_distribution<std::int64_t>(1 / law.mean_count)(engine)
              : boost::random::poisson_distribution<std::int64_t>(law.mean_count)(engine);
      return law.value_of(static_cast<double>(count));
    };
  }

  static auto distribution_of(const Law::Mixture& law) {
    return [&law, branch = boost::random::discrete_distribution<std::size_t>(law.weights)](
               Engine& engine) {
      double value = 0;
      BoostDistributions(engine).fill(law.laws[branch(engine)], {&value, 1});
      return value;
    };
  }

  Engine* engine_;
};

}  // namespace relsim
