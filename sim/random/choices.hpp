#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>

#include "sim/random/stream.hpp"

namespace relsim {

/// Makes a model's discrete choices: Bernoulli trials, routes, and whether a time lies in the tail
/// of its law. For a while they can be biased toward their rare outcomes, at the price of a
/// likelihood ratio that keeps estimates unbiased. This is the one way in which they are forced.
class Choices {
 public:
  void restart(StreamAddress address) {
    stream_ = Stream(address);
    is_biased_ = took_rare_ = false;
  }

  /// A Bernoulli trial.
  bool happens(double probability) {
    if (probability <= 0 || probability >= 1) return probability >= 1;
    const bool happened = is_biased_ ? happens_biased(probability) : stream_.chance(probability);
    took_rare_ |= happened && probability < rare_trial;
    return happened;
  }
  /// One of several rare alternatives with these probabilities, or none. When they are forced, they
  /// come in proportion to `shares`, which add up to 1; by default, equally often.
  std::optional<std::size_t> rare_alternative(std::span<const double> chances,
                                              std::span<const double> shares = {});
  /// For a rare outcome that the caller drew by itself while the choices were not biased.
  void note_rare() { took_rare_ = true; }
  /// Whether any choice had a rare outcome since the last call.
  bool took_rare() { return std::exchange(took_rare_, false); }

  /// One of several biases is picked, since no single one suits both one trial and a hundred. No
  /// bias at all is among them, which bounds the likelihood ratio. The first choices are read from
  /// `stratum`, which is uniform between 0 and 1: evenly spaced strata give them evenly.
  void bias(double stratum);
  void bias() { bias(stream_.uniform()); }
  /// For a caller that discards what has no rare outcome, and so needs no bound on the ratio.
  void bias_strongly();
  /// Returns the likelihood ratio of all that was chosen since `bias`.
  double unbias();
  [[nodiscard]] bool is_biased() const { return is_biased_; }

  double uniform() { return stream_.uniform(); }
  [[nodiscard]] Sampler sampler() const { return stream_.sampler(); }

  /// A trial that is likelier than this needs no forcing.
  static constexpr double rare_trial = 0.25;

 private:
  using Biases = std::array<double, 4>;
  /// Each bias raises every probability to at least this.
  static constexpr Biases mild_biases{0, 0.05, 0.3, 0.8};
  static constexpr Biases strong_biases{0.05, 0.4, 0.9, 0.9};

  bool happens_biased(double probability);
  bool decode(double probability);

  Stream stream_;
  bool is_biased_ = false;
  bool took_rare_ = false;
  Biases least_chances_{};
  std::size_t bias_ = 0;
  double stratum_ = 0;
  double stratum_width_ = 0;  ///< The probability of all that has been read from the stratum.
  /// For each bias: how much likelier it makes the choices so far than they truly are.
  Biases odds_{};
};

}  // namespace relsim
