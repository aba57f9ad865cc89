#include "sim/exact/long_run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "sim/exact/balance/balance.hpp"
#include "sim/exact/classes.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

ExtendedRange sum_of(const std::vector<ExtendedRange>& numbers) {
  ExtendedRange sum;
  for (const ExtendedRange number : numbers) sum += number;
  return sum;
}

/// Follows the probability through the classes of a chain, each before those that it leads to.
class Passage {
 public:
  Passage(const Chain& chain, const Distribution& initial, const Deadline& deadline)
      : chain_(chain),
        deadline_(deadline),
        classes_(communicating_classes(chain, initial)),
        arriving_(initial.begin(), initial.end()),
        time_spent_(chain.size()),
        position_(chain.size(), outside) {
    for (std::size_t index = 0; index < classes_.members.size(); ++index) {
      if (index % 1024 == 0) deadline.check();
      if (!classes_.closed[index]) pass_through(classes_.members[index]);
    }
  }

  /// In the states that are left for good; 0 in the closed classes.
  [[nodiscard]] Weights time_spent() const {
    Weights times(chain_.size());
    for (StateIndex state = 0; state < chain_.size(); ++state) {
      times[state] = time_spent_[state].value();
      if (std::isinf(times[state])) throw NoExact("the mean time is beyond 1e308");
    }
    return times;
  }

  Distribution long_run() {
    Distribution shares(chain_.size(), 0);
    for (std::size_t index = 0; index < classes_.members.size(); ++index) {
      if (!classes_.closed[index]) continue;
      const std::vector<StateIndex>& members = classes_.members[index];
      const std::vector<ExtendedRange> weights = members.size() == chain_.size()
                                                     ? balance(chain_, deadline_)
                                                     : balance(restricted_to(members), deadline_);
      const ExtendedRange scale = arriving_in(members) / sum_of(weights);
      for (std::size_t member = 0; member < members.size(); ++member) {
        shares[members[member]] = (weights[member] * scale).value();
      }
    }
    return shares;
  }

 private:
  static constexpr StateIndex outside = std::numeric_limits<StateIndex>::max();

  [[nodiscard]] ExtendedRange arriving_in(const std::vector<StateIndex>& members) const {
    ExtendedRange total;
    for (const StateIndex state : members) total += arriving_[state];
    return total;
  }

  /// The class alone. All ways out of it lead to one more state, which the caller must add.
  Chain restricted_to(const std::vector<StateIndex>& members) {
    const auto size = static_cast<StateIndex>(members.size());
    for (StateIndex member = 0; member < size; ++member) position_[members[member]] = member;
    Chain part;
    std::vector<Transition> row;
    for (const StateIndex state : members) {
      row.clear();
      for (const auto& [to, rate] : chain_.from(state)) {
        row.push_back({std::min(position_[to], size), rate});
      }
      part.add_state(row);
    }
    for (const StateIndex state : members) position_[state] = outside;
    return part;
  }

  /// Sending all that leaves the class back in, after a mean time of 1, makes the long-run
  /// probabilities proportional to the times spent in one passage.
  void find_time_spent(const std::vector<StateIndex>& members) {
    const ExtendedRange total = arriving_in(members);
    Chain cycle = restricted_to(members);
    std::vector<Transition> ways_in;
    for (StateIndex member = 0; member < members.size(); ++member) {
      ways_in.push_back({member, (arriving_[members[member]] / total).value()});
    }
    cycle.add_state(ways_in);
    const std::vector<ExtendedRange> weights = balance(cycle, deadline_);
    for (std::size_t member = 0; member < members.size(); ++member) {
      time_spent_[members[member]] = total * weights[member] / weights.back();
    }
  }

  void pass_through(const std::vector<StateIndex>& members) {
    if (members.size() == 1) {
      time_spent_[members[0]] = arriving_[members[0]] / ExtendedRange(chain_.exit_rate(members[0]));
    } else {
      find_time_spent(members);
    }
    for (const StateIndex state : members) {
      for (const auto& [to, rate] : chain_.from(state)) {
        arriving_[to] += time_spent_[state] * ExtendedRange(rate);
      }
    }
  }

  const Chain& chain_;
  const Deadline& deadline_;
  Classes classes_;
  std::vector<ExtendedRange>
      arriving_;  ///< The probability of entering each state's class at that state.
  std::vector<ExtendedRange> time_spent_;
  std::vector<StateIndex> position_;
};

double total_time(const Weights& times) { return std::accumulate(times.begin(), times.end(), 0.0); }

}  // namespace

Distribution long_run(const Chain& chain, const Distribution& initial, const Deadline& deadline) {
  return Passage(chain, initial, deadline).long_run();
}

Weights time_spent_before(const Chain& chain, const Distribution& initial,
                          const std::vector<bool>& targets, const Deadline& deadline) {
  const Chain stopped = chain.stopped_at(targets);
  return Passage(stopped, initial, deadline).time_spent();
}

double mean_time_to(const Chain& chain, const Distribution& initial,
                    const std::vector<bool>& targets, const Deadline& deadline) {
  if (!surely_reaches(chain, initial, targets)) return infinity;
  return total_time(time_spent_before(chain, initial, targets, deadline));
}

// T^2 / 2 is the integral, over the time before T, of the time that is then still to go.
double mean_square_time_to(const Chain& chain, const Distribution& initial,
                           const std::vector<bool>& targets, const Deadline& deadline) {
  if (!surely_reaches(chain, initial, targets)) return infinity;
  const Weights times = time_spent_before(chain, initial, targets, deadline);
  const double square = 2 * total_time(time_spent_before(chain, times, targets, deadline));
  return chain.is_discrete() ? square - total_time(times) : square;
}

}  // namespace relsim
