#include "models/system/solve/markov/chance.hpp"

#include <fmt/core.h>

#include "sim/exact/binomial.hpp"

namespace relsim::system::solver {

std::size_t Chance::pick(std::span<const double> probabilities) {
  const std::size_t taken = draw(probabilities.size());
  probability_ *= probabilities[taken];
  return taken;
}

int Chance::successes(int trials, Probability success) {
  if (success.yes == 0) return 0;
  if (success.no == 0) return trials;
  const auto taken = static_cast<int>(draw(static_cast<std::size_t>(trials) + 1));
  probability_ *= exactly(taken, trials, success);
  return taken;
}

bool Chance::next() {
  constexpr std::size_t max_runs = 200'000;
  depth_ = 0;
  probability_ = 1;
  while (!draws_.empty() && ++draws_.back().taken == draws_.back().alternatives) draws_.pop_back();
  runs_ = draws_.empty() ? 0 : runs_ + 1;
  if (runs_ > max_runs) {
    throw NoExact(fmt::format("one event can end in more than {} ways", max_runs));
  }
  return !draws_.empty();
}

std::size_t Chance::draw(std::size_t alternatives) {
  if (alternatives == 1) return 0;
  if (depth_ == draws_.size()) draws_.push_back({0, alternatives});
  return draws_[depth_++].taken;
}

}  // namespace relsim::system::solver
