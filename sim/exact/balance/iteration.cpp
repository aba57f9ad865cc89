#include "sim/exact/balance/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/exact/balance/anderson.hpp"
#include "sim/exact/balance/multilevel.hpp"
#include "sim/random/stream.hpp"

namespace relsim {
namespace {

constexpr double settled_change = 5e-13;
constexpr double shaking = 1e-3;
constexpr double required_agreement = 1e-10;
/// Beyond this change in a cycle the iteration is too far from linear to be accelerated.
constexpr double wild_change = 0.5;
constexpr double work_per_transition = 8;

void normalise(Masses& masses) {
  const long double total = std::accumulate(masses.begin(), masses.end(), 0.0L);
  for (long double& mass : masses) mass /= total;
}

/// Balances each state with the one from which it is first reached. Exact for a reversible chain.
Masses first_guess(const Chain& chain) {
  Masses masses(chain.size(), 0);
  masses[0] = 1;
  std::vector<StateIndex> reached{0};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const StateIndex state = reached[next];
    for (const auto& [to, rate] : chain.from(state)) {
      if (masses[to] > 0) continue;
      double rate_back = chain.exit_rate(to);
      for (const Transition& back : chain.from(to)) {
        if (back.to == state) rate_back = back.rate;
      }
      masses[to] = std::clamp(masses[state] * rate / rate_back, 1e-2000L, 1e2000L);
      reached.push_back(to);
    }
  }
  normalise(masses);
  return masses;
}

/// The largest relative difference; infinite if a mass is out of range.
double distance(const Masses& a, const Masses& b) {
  long double largest = 0;
  for (std::size_t state = 0; state < a.size(); ++state) {
    if (!std::isnormal(a[state]) || !std::isnormal(b[state])) return HUGE_VAL;
    largest = std::max(largest, std::abs(a[state] - b[state]) / std::min(a[state], b[state]));
  }
  return static_cast<double>(std::min(largest, 1e300L));
}

class Iteration {
 public:
  Iteration(const Chain& chain, double max_work, const Deadline& deadline)
      : finest_(chain.reversed()), work_left_(max_work), deadline_(deadline) {}

  /// Groups chosen from a poor guess are poor, so they are chosen anew after ever longer rounds.
  bool settle(Masses& masses) {
    for (int cycles = 4; can_go_on(); cycles = std::min(2 * cycles, 64)) {
      finest_.forget_groups();
      if (run_round(masses, cycles) || (change_ < 1e-2 && run_round(masses, 64))) return true;
    }
    return false;
  }

  /// Whether the masses come back to where they are after being shaken.
  bool confirm(const Masses& masses) {
    Masses shaken = masses;
    Stream stream;
    for (long double& mass : shaken) mass *= 1 + shaking * stream.uniform();
    normalise(shaken);
    for (bool settled = false; !settled && can_go_on();) {
      settled = run_round(shaken, 64, &masses);
    }
    return distance(shaken, masses) <= required_agreement;
  }

 private:
  [[nodiscard]] bool can_go_on() const { return work_left_ > 0 && std::isfinite(change_); }

  Masses cycle(const Masses& masses) {
    Masses improved = masses;
    work_left_ -= work_per_transition * finest_.improve(improved, deadline_);
    normalise(improved);
    change_ = distance(masses, improved);
    return improved;
  }

  /// Whether the masses have settled, or have met `goal`. Blending their logarithms keeps them
  /// positive, and gives the least of them as much say as the greatest.
  bool run_round(Masses& masses, int cycles, const Masses* goal = nullptr) {
    Anderson anderson;
    Masses origin = masses;
    Anderson::Vector logs(masses.size(), 0);
    for (int done = 0; done < cycles && can_go_on(); ++done) {
      masses = cycle(masses);
      if (change_ <= settled_change) return true;
      if (goal != nullptr && distance(masses, *goal) <= required_agreement) return true;
      if (change_ > wild_change) {
        anderson = {};
        origin = masses;
        std::fill(logs.begin(), logs.end(), 0);
        continue;
      }
      Anderson::Vector image(masses.size());
      for (std::size_t state = 0; state < masses.size(); ++state) {
        image[state] = std::log(static_cast<double>(masses[state] / origin[state]));
      }
      logs = anderson.next(logs, std::move(image));
      for (std::size_t state = 0; state < masses.size(); ++state) {
        masses[state] = origin[state] * std::exp(logs[state]);
      }
    }
    return false;
  }

  AggregationLevel finest_;
  double work_left_;
  double change_ = 1;
  Deadline deadline_;
};

}  // namespace

std::optional<std::vector<ExtendedRange>> iterate_to_balance(const Chain& chain, double max_work,
                                                             const Deadline& deadline) {
  Iteration iteration(chain, max_work, deadline);
  Masses masses = first_guess(chain);
  if (!iteration.settle(masses) || !iteration.confirm(masses)) return std::nullopt;
  std::vector<ExtendedRange> weights(masses.size());
  std::transform(masses.begin(), masses.end(), weights.begin(), ExtendedRange::of);
  return weights;
}

}  // namespace relsim
