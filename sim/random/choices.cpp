#include "sim/random/choices.hpp"

#include <algorithm>
#include <numeric>

namespace relsim {

void Choices::bias(double stratum) {
  least_chances_ = mild_biases;
  const double scaled = stratum * static_cast<double>(least_chances_.size());
  is_biased_ = true;
  bias_ = std::min(static_cast<std::size_t>(scaled), least_chances_.size() - 1);
  stratum_ = scaled - static_cast<double>(bias_);
  stratum_width_ = 1;
  odds_.fill(1);
}

void Choices::bias_strongly() {
  bias();
  least_chances_ = strong_biases;
}

double Choices::unbias() {
  is_biased_ = false;
  return static_cast<double>(odds_.size()) / std::accumulate(odds_.begin(), odds_.end(), 0.0);
}

/// Reads one trial from the stratum as an arithmetic decoder would, while enough digits are left.
bool Choices::decode(double probability) {
  constexpr double least_width = 0x1p-16;
  if (stratum_width_ < least_width) return stream_.chance(probability);
  const bool happened = stratum_ < probability;
  const double width = happened ? probability : 1 - probability;
  stratum_ = (happened ? stratum_ : stratum_ - probability) / width;
  stratum_width_ *= width;
  return happened;
}

bool Choices::happens_biased(double probability) {
  const bool happened = decode(std::max(probability, least_chances_[bias_]));
  for (std::size_t i = 0; i < odds_.size(); ++i) {
    const double biased = std::max(probability, least_chances_[i]);
    odds_[i] *= happened ? biased / probability : (1 - biased) / (1 - probability);
  }
  return happened;
}

std::optional<std::size_t> Choices::rare_alternative(std::span<const double> chances,
                                                     std::span<const double> shares) {
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  if (!happens(total)) return std::nullopt;
  took_rare_ = true;
  const auto share = [&](std::size_t i) {
    return shares.empty() ? 1 / static_cast<double>(chances.size()) : shares[i];
  };
  const bool is_forced = is_biased_ && least_chances_[bias_] > 0;
  std::size_t pick = 0;
  for (double rest = stream_.uniform(); pick + 1 < chances.size(); ++pick) {
    rest -= is_forced ? share(pick) : chances[pick] / total;
    if (rest < 0) break;
  }
  for (std::size_t i = 0; i < odds_.size() && is_biased_; ++i) {
    if (least_chances_[i] > 0) odds_[i] *= share(pick) * total / chances[pick];
  }
  return pick;
}

}  // namespace relsim
