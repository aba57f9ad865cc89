#include "sim/random/batch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include "sim/simd/loops.hpp"
#include "sim/simd/math.hpp"

namespace relsim {
namespace {

constexpr double rejected = -std::numeric_limits<double>::infinity();

/// The random words of one attempt. A sampler takes a fixed number of them, each in a statement of
/// its own, since the order within an expression is the compiler's choice.
class Dice {
 public:
  explicit Dice(SplitMix64 words) : uniforms_(words) {}

  double uniform() { return uniforms_.next(); }
  double exponential() { return -simd::log(uniform()); }
  /// Box and Muller; it takes two words.
  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * simd::sin_pi(uniform() - 0.5);
  }
  /// Returns dice that start here, and moves these past the words that those will take.
  template <int Words>
  Dice lend() {
    const Dice lent = *this;
    for (int word = 0; word < Words; ++word) uniform();
    return lent;
  }

 private:
  Uniforms uniforms_;
};

constexpr auto uniform = [](Dice dice) { return dice.uniform(); };

/// Each step is a pass of its own, since the processor overlaps the turns of a loop only if they
/// are short.
template <std::uint64_t Words, class Draw, class... Steps>
[[gnu::noinline]] void fill_registers(simd::InstructionSet set, SplitMix64 first,
                                      std::span<double> values, double shift, Draw sample,
                                      Steps... steps) {
  simd::run(set, [=](auto width) {
    const auto pass = [values](auto value_at) {
      for (std::size_t at = 0; at < values.size(); at += decltype(width)::value) {
        simd::for_each_lane<decltype(width)::value>(
            [&](std::size_t lane) { values[at + lane] = value_at(at, lane); });
      }
    };
    pass([=](std::size_t at, std::size_t lane) {
      return sample(Dice(first.skip(Words * at).skip(Words * lane)));
    });
    (pass([=](std::size_t at, std::size_t lane) { return steps(values[at + lane]); }), ...);
    if (shift == 0) return;
    pass([=](std::size_t at, std::size_t lane) { return shift + values[at + lane]; });
  });
}

struct Batch {
  simd::InstructionSet set;
  SplitMix64& words;
  std::span<double> values;
  double shift;

  /// A value is what `sample` makes of so many words, put through each of the steps.
  template <std::uint64_t Words, class Draw, class... Steps>
  [[nodiscard]] std::size_t fill(Draw sample, Steps... steps) const {
    const SplitMix64 first = words;
    if (values.size() == 1) {
      double value = sample(Dice(first));
      ((value = steps(value)), ...);
      values.front() = shift + value;
    } else {
      fill_registers<Words>(set, first, values, shift, sample, steps...);
    }
    words = words.skip(Words * values.size());
    return values.size();
  }

  template <std::uint64_t Words, class Draw>
  [[nodiscard]] std::size_t fill_and_sift(const Draw& sampler) const {
    std::size_t kept = 0;
    for (const double value : values.first(fill<Words>(sampler))) {
      values[kept] = value;
      kept += value > rejected ? 1 : 0;
    }
    return kept;
  }
};

std::size_t draw(const Law::Exponential& law, const Batch& batch) {
  return batch.fill<1>(uniform, [mean = 1 / law.rate](double u) { return -mean * simd::log(u); });
}

std::size_t draw(const Law::Discrete& law, const Batch& batch) {
  if (law.values.size() == 1) {
    return batch.fill<0>([value = law.values.front()](Dice /*unused*/) { return value; });
  }
  const boost::random::uniform_int_distribution<std::size_t> index(0, law.values.size() - 1);
  for (double& value : batch.values) {
    Stream stream(batch.words);
    batch.words = batch.words.skip(Stream::seed_words);
    value = law.values[index(stream)];
  }
  return batch.values.size();
}

std::size_t draw(const Law::Uniform& law, const Batch& batch) {
  return batch.fill<1>([law](Dice dice) { return law.min + (law.max - law.min) * dice.uniform(); });
}

std::size_t draw(const Law::Triangular& law, const Batch& batch) {
  return batch.fill<2>([law](Dice dice) {
    const double first = dice.uniform();
    const double second = dice.uniform();
    return law.min + (law.mode - law.min) * simd::max(first, second) +
           (law.max - law.mode) * simd::min(first, second);
  });
}

/// Marsaglia and Tsang, "A simple method for generating gamma variables", 2000. For a shape of at
/// least 1; it takes three words.
class GammaSampler {
 public:
  GammaSampler(double shape, double scale)
      : d_(shape - 1.0 / 3), c_(1 / std::sqrt(9 * d_)), scale_(scale) {}

  double operator()(Dice dice) const {
    const double z = dice.normal();
    const double root = 1 + c_ * z;
    const double v = root * root * root;
    const double log_chance = z * z / 2 + d_ * (1 - v + simd::log(v));
    const double margin = simd::min(root, log_chance + dice.exponential());
    return margin > 0 ? scale_ * d_ * v : rejected;
  }

 private:
  double d_, c_, scale_;
};

std::size_t draw(const Law::Gamma& law, const Batch& batch) {
  if (law.shape >= 1) return batch.fill_and_sift<3>(GammaSampler(law.shape, law.scale));
  const GammaSampler boosted(law.shape + 1, law.scale);
  return batch.fill_and_sift<4>([boosted, power = 1 / law.shape](Dice dice) {
    const double shrink = simd::exp(-power * dice.exponential());
    const double value = boosted(dice);
    return value > rejected ? value * shrink : rejected;
  });
}

std::size_t draw(const Law::Weibull& law, const Batch& batch) {
  return batch.fill<1>(
      uniform, [](double u) { return -simd::log(u); },
      [power = 1 / law.shape](double exponential) { return power * simd::log(exponential); },
      [scale = law.scale](double logarithm) { return scale * simd::exp(logarithm); });
}

std::size_t draw(const Law::Normal& law, const Batch& batch) {
  const double cut = -law.mean / law.sd;
  if (cut < 1) {
    return batch.fill_and_sift<2>([law](Dice dice) {
      const double value = law.mean + law.sd * dice.normal();
      return value >= 0 ? value : rejected;
    });
  }
  // Little of the parent law is left, so draw from its tail alone (Marsaglia, 1964).
  return batch.fill_and_sift<2>([cut, sd = law.sd](Dice dice) {
    const double beyond = dice.exponential() / cut;
    return 2 * dice.exponential() > beyond * beyond ? sd * beyond : rejected;
  });
}

std::size_t draw(const Law::Lognormal& law, const Batch& batch) {
  return batch.fill<2>([](Dice dice) { return dice.normal(); },
                       [law](double z) { return simd::exp(law.mu + law.sigma * z); });
}

std::size_t draw(const Law::Pareto& law, const Batch& batch) {
  return batch.fill<1>(
      uniform, [power = -1 / law.shape](double u) { return power * simd::log(u); },
      [scale = law.scale](double logarithm) { return scale * simd::max(1, simd::exp(logarithm)); });
}

/// X / (X + Y) of two gamma variates, by their logarithms, since with small shapes both underflow.
std::size_t draw(const Law::Beta& law, const Batch& batch) {
  const GammaSampler first(law.a + 1, 1);
  const GammaSampler second(law.b + 1, 1);
  std::size_t kept = 0;
  for (std::size_t attempt = 0; attempt < batch.values.size(); ++attempt) {
    Dice dice(batch.words);
    batch.words = batch.words.skip(8);
    const double x = first(dice.lend<3>());
    const double y = second(dice.lend<3>());
    if (x == rejected || y == rejected) continue;
    const double shrink_x = dice.exponential() / law.a;
    const double shrink_y = dice.exponential() / law.b;
    const double odds = y / x * simd::exp(std::clamp(shrink_x - shrink_y, -600.0, 600.0));
    batch.values[kept++] = batch.shift + law.scale / (1 + odds);
  }
  return kept;
}

std::size_t draw(const Law::Counted& law, const Batch& batch) {
  if (law.kind == Law::Counted::Kind::geometric) {
    const double rate = -std::log1p(-1 / law.mean_count);
    for (double& value : batch.values) {
      value = law.value_of(1 + std::floor(Dice(batch.words).exponential() / rate));
      batch.words = batch.words.skip(1);
    }
    return batch.values.size();
  }
  const boost::random::poisson_distribution<std::int64_t> count(law.mean_count);
  for (double& value : batch.values) {
    Stream stream(batch.words);
    batch.words = batch.words.skip(Stream::seed_words);
    value = law.value_of(static_cast<double>(count(stream)));
  }
  return batch.values.size();
}

template <class Family>
[[gnu::flatten]] std::size_t draw_batch(const Law& law, simd::InstructionSet set, SplitMix64& words,
                                        std::span<double> values) {
  return draw(*std::get_if<Family>(&law.family()), {set, words, values, law.shift()});
}

template <class Family>
BatchSampler sampler_of(const Family& /*family*/) {
  return &draw_batch<Family>;
}

BatchSampler sampler_of(const Law::Mixture& /*family*/) { return nullptr; }

}  // namespace

BatchSampler batch_sampler(const Law& law) {
  return std::visit([](const auto& family) { return sampler_of(family); }, law.family());
}

}  // namespace relsim
