// Dynamic programming over partial choices that no other beats in cost and all loads. Prices give a
// lower bound on the cost (Lagrange), and a choice costs at least that bound plus its options'
// regrets. So only partial choices of little regret are kept, and the allowance grows until a
// choice within it is found.
#include "sim/sizing/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <tuple>

namespace relsim::sizing {
namespace {

using Loads = Knapsack::Loads;
using Option = Knapsack::Option;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t max_open_states = 1'000'000;
constexpr std::size_t max_states = 20'000'000;
/// With several limits, a state is held against only this many cheaper ones.
constexpr std::size_t max_compared = 200;

double priced(const Option& option, const Loads& prices) {
  return std::inner_product(prices.begin(), prices.end(), option.loads.begin(), option.cost);
}

Option operator+(Option sum, const Option& more) {
  sum.cost += more.cost;
  for (std::size_t k = 0; k < sum.loads.size(); ++k) sum.loads[k] += more.loads[k];
  return sum;
}

bool fits(const Loads& loads, const Loads& limits) {
  return std::equal(loads.begin(), loads.end(), limits.begin(), std::less_equal());
}

struct Link {
  std::uint32_t parent = 0;
  std::uint32_t option = 0;
};

struct State {
  Option total;
  double regret = 0;
  Link link;
};

std::vector<State> unbeaten(std::vector<State> states, std::size_t compared) {
  std::ranges::stable_sort(states, [](const State& a, const State& b) {
    return std::tie(a.total.cost, a.total.loads) < std::tie(b.total.cost, b.total.loads);
  });
  std::vector<State> kept;
  for (const State& state : states) {
    const auto recent = static_cast<std::ptrdiff_t>(std::min(compared, kept.size()));
    const auto beats = [&](const State& other) {
      return fits(other.total.loads, state.total.loads);
    };
    if (std::none_of(kept.rbegin(), kept.rbegin() + recent, beats)) kept.push_back(state);
  }
  return kept;
}

class Program {
 public:
  struct Pass {
    std::optional<Knapsack::Choice> choice;
    double cost = infinity;
    double least_dropped = infinity;  ///< The least regret that was beyond the allowance.
    bool too_large = false;
  };

  explicit Program(const Knapsack& knapsack)
      : knapsack_(&knapsack), prices_(knapsack.fair_prices()), rest_(knapsack.groups.size() + 1) {
    const Knapsack::Choice alone = knapsack.at_prices(prices_);
    double magnitude = 0;
    for (std::size_t g = alone.size(); g-- > 0;) {
      const Option& taken = knapsack.groups[g][alone[g]];
      floors_.insert(floors_.begin(), priced(taken, prices_));
      magnitude += std::abs(taken.cost) + std::abs(floors_.front());
      Option lightest = taken;
      for (const Option& option : knapsack.groups[g]) {
        for (std::size_t k = 0; k < prices_.size(); ++k) {
          lightest.loads[k] = std::min(lightest.loads[k], option.loads[k]);
          if (k > 0 && option.loads[k] != 0) compared_ = max_compared;
        }
      }
      rest_[g] = rest_[g + 1] + lightest;
    }
    bound_ =
        std::accumulate(floors_.begin(), floors_.end(), -priced({0, knapsack.limits}, prices_));
    rounding_ = 1e-12 * (magnitude + std::abs(bound_));
  }

  [[nodiscard]] double bound() const { return bound_; }

  [[nodiscard]] Pass run(double allowance, const Deadline& deadline) const {
    Pass pass;
    std::vector<std::vector<Link>> links;
    std::vector<State> states(1);
    std::size_t stored = 0;
    for (std::size_t g = 0; g < floors_.size(); ++g) {
      states = unbeaten(extend(states, g, allowance + rounding_, pass, deadline), compared_);
      stored += states.size();
      pass.too_large |= stored > max_states;
      if (states.empty() || pass.too_large) return pass;
      links.emplace_back();
      for (const State& state : states) links.back().push_back(state.link);
    }
    pass.cost = states.front().total.cost;
    Knapsack::Choice choice(links.size());
    for (std::size_t g = links.size(), state = 0; g-- > 0; state = links[g][state].parent) {
      choice[g] = links[g][state].option;
    }
    pass.choice = std::move(choice);
    return pass;
  }

 private:
  std::vector<State> extend(const std::vector<State>& states, std::size_t g, double allowance,
                            Pass& pass, const Deadline& deadline) const {
    const std::vector<Option>& options = knapsack_->groups[g];
    std::vector<State> next;
    for (std::uint32_t o = 0; o < options.size() && !pass.too_large; ++o) {
      deadline.check();
      const double own_regret = priced(options[o], prices_) - floors_[g];
      for (std::uint32_t s = 0; s < states.size(); ++s) {
        const State state{states[s].total + options[o], states[s].regret + own_regret, {s, o}};
        if (!fits((state.total + rest_[g + 1]).loads, knapsack_->limits)) continue;
        if (state.regret <= allowance) {
          next.push_back(state);
        } else {
          pass.least_dropped = std::min(pass.least_dropped, state.regret);
        }
      }
      if (next.size() > max_open_states) next = unbeaten(std::move(next), compared_);
      pass.too_large = next.size() > max_open_states;
    }
    return next;
  }

  const Knapsack* knapsack_;
  Loads prices_;
  std::vector<double> floors_;  ///< Each group's least priced cost.
  std::vector<Option> rest_;    ///< The least loads of the groups from each one on.
  std::size_t compared_ = 1;
  double bound_ = 0;
  double rounding_ = 0;
};

}  // namespace

Knapsack::Choice Knapsack::at_prices(const Loads& prices) const {
  Choice choice;
  for (const std::vector<Option>& options : groups) {
    const auto best = std::ranges::min_element(
        options, {}, [&](const Option& option) { return priced(option, prices); });
    choice.push_back(static_cast<std::size_t>(best - options.begin()));
  }
  return choice;
}

Knapsack::Loads Knapsack::fair_prices() const {
  constexpr int rounds = 12;
  constexpr double widest_exponent = 400;
  Loads prices{};
  const auto keeps_to = [&](std::size_t k) {
    const Choice choice = at_prices(prices);
    double load = 0;
    for (std::size_t g = 0; g < groups.size(); ++g) load += groups[g][choice[g]].loads[k];
    return load <= limits[k];
  };
  for (int round = 0; round < rounds; ++round) {
    const Loads before = prices;
    for (std::size_t k = 0; k < prices.size(); ++k) {
      prices[k] = 0;
      if (keeps_to(k)) continue;
      double low = -widest_exponent;
      double high = widest_exponent;
      while (high - low > 1e-9) {
        const double middle = (low + high) / 2;
        prices[k] = std::exp2(middle);
        (keeps_to(k) ? high : low) = middle;
      }
      prices[k] = std::exp2(high);
    }
    if (prices == before) break;
  }
  return prices;
}

Knapsack::Answer Knapsack::solve(const Deadline& deadline) const {
  const Program program(*this);
  Answer answer;
  for (double allowance = 0;;) {
    const Program::Pass pass = program.run(allowance, deadline);
    if (pass.too_large) return answer;
    answer = {pass.choice};
    const double needed = pass.cost - program.bound();
    if (needed <= allowance || pass.least_dropped == infinity) return {pass.choice, true};
    allowance = std::min(needed, std::max(2 * allowance, pass.least_dropped));
  }
}

}  // namespace relsim::sizing
