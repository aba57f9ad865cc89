#include "models/system/solve/markov/phases.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::system::solver {

std::optional<Phases> Phases::of(const Law& law) {
  Phases phases;
  if (!phases.add(law, 1)) return std::nullopt;
  return phases;
}

Phases Phases::endless() {
  Phases phases;
  phases.phases_ = {{0, over}};
  phases.first_ = {{0}, {1}};
  return phases;
}

Phases Phases::followed_by(const Phases& second) const {
  const auto moved = [this](int phase) { return phase == over ? over : phase + size(); };
  Phases sum = *this;
  for (Phase& phase : sum.phases_) phase.next = phase.next == over ? second_time : phase.next;
  std::replace(sum.first_.phases.begin(), sum.first_.phases.end(), over, second_time);
  for (const Phase& phase : second.phases_) sum.phases_.push_back({phase.rate, moved(phase.next)});
  sum.second_ = second.first_;
  for (int& phase : sum.second_.phases) phase = moved(phase);
  return sum;
}

// The phases passed in a branch are a Poisson count. Logarithms keep a great age in range.
std::vector<std::pair<int, double>> Phases::at_age(double age) const {
  std::vector<std::pair<int, double>> found;
  double greatest = -HUGE_VAL;
  for (std::size_t branch = 0; branch < first_.phases.size(); ++branch) {
    int phase = first_.phases[branch];
    const double mean = rate(phase) * age;
    double weight = std::log(first_.shares[branch]) - mean;
    for (int passed = 1; phase != over && weight > -HUGE_VAL; ++passed) {
      found.emplace_back(phase, weight);
      greatest = std::max(greatest, weight);
      weight += std::log(mean / passed);
      phase = at(phase).next;
    }
  }
  double total = 0;
  for (auto& [phase, weight] : found) total += weight = std::exp(weight - greatest);
  for (auto& [phase, weight] : found) weight /= total;
  return found;
}

bool Phases::add(const Law& law, double share) {
  constexpr int max_phases = 100'000;
  const auto* mixture = law.mixture();
  if (mixture != nullptr && law.shift() == 0) {
    for (std::size_t index = 0; index < mixture->laws.size(); ++index) {
      if (!add(mixture->laws[index], share * mixture->weights[index])) return false;
    }
    return true;
  }
  first_.shares.push_back(share);
  if (law.max() == 0) {
    first_.phases.push_back(over);
    return true;
  }
  const auto erlang = law.erlang();
  if (!erlang || erlang->phases > max_phases) return false;
  first_.phases.push_back(size());
  for (int left = erlang->phases; left > 0; --left) {
    phases_.push_back({erlang->rate, left == 1 ? over : size() + 1});
  }
  return true;
}

}  // namespace relsim::system::solver
