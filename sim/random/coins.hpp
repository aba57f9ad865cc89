#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "sim/random/stream.hpp"

namespace relsim {

/// Decides mishaps of a given probability. For a while they can be rigged to happen more often, at
/// the price of a weight that keeps estimates unbiased.
class Coins {
 public:
  void restart(StreamAddress address) {
    stream_ = Stream(address);
    rigged_ = false;
  }

  bool goes_wrong(double probability) {
    if (probability <= 0 || probability >= 1) return probability >= 1;
    if (!rigged_) return stream_.chance(probability);
    const bool wrong = stream_.chance(std::max(probability, least_chance_));
    for (std::size_t i = 0; i < least_chances.size(); ++i) {
      const double biased = std::max(probability, least_chances[i]);
      odds_[i] *= wrong ? biased / probability : (1 - biased) / (1 - probability);
    }
    return wrong;
  }

  /// One of several biases is picked, since no single one suits both one coin and a hundred. Fair
  /// coins are among them, which bounds the weight.
  void rig() {
    rigged_ = true;
    least_chance_ = least_chances[stream_() % least_chances.size()];
    odds_.fill(1);
  }
  /// Returns the likelihood ratio of all that was decided since `rig`.
  double unrig() {
    rigged_ = false;
    return static_cast<double>(odds_.size()) / std::accumulate(odds_.begin(), odds_.end(), 0.0);
  }

 private:
  static constexpr std::array least_chances{0.0, 0.05, 0.3, 0.8};

  Stream stream_;
  bool rigged_ = false;
  double least_chance_ = 0;
  std::array<double, least_chances.size()> odds_{};
};

}  // namespace relsim
