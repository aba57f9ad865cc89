#include "models/queue/solve/chain/passage_time.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::queue {
namespace {

constexpr const char* none_gets_through = "in the long run no such item gets through";

/// Takes states out of a chain one by one, and sends the flow into each on to where it would go.
class Censoring {
 public:
  /// The start is one more state.
  Censoring(const Chain& chain, const Distribution& initial)
      : rows_(chain.size() + 1), senders_(chain.size()) {
    for (StateIndex state = 0; state < chain.size(); ++state) {
      for (const auto& [to, rate] : chain.from(state)) link(state, to, rate);
      if (initial[state] > 0) link(chain.size(), state, initial[state]);
    }
  }

  void remove(StateIndex state) {
    constexpr std::size_t max_links = 20'000'000;
    const std::map<StateIndex, double> row = std::exchange(rows_[state], {});
    double exit_rate = 0;
    for (const auto& [to, rate] : row) {
      exit_rate += rate;
      senders_[to].erase(state);
    }
    links_ += row.size() * senders_[state].size();
    if (links_ > max_links) throw NoExact("the Markov chain of one item's wait is too entangled");
    for (const StateIndex sender : std::exchange(senders_[state], {})) {
      const double inflow = rows_[sender].extract(state).mapped();
      for (const auto& [to, rate] : row) link(sender, to, inflow * (rate / exit_rate));
    }
  }

  [[nodiscard]] std::size_t cost_of(StateIndex state) const {
    return rows_[state].size() * senders_[state].size();
  }
  [[nodiscard]] const std::map<StateIndex, double>& from(StateIndex state) const {
    return rows_[state];
  }

 private:
  void link(StateIndex from, StateIndex to, double rate) {
    if (from == to) return;
    rows_[from][to] += rate;
    senders_[to].insert(from);
  }

  std::vector<std::map<StateIndex, double>> rows_;
  std::vector<std::set<StateIndex>> senders_;
  std::size_t links_ = 0;
};

/// The chain on a clock that runs at each state's pace. Where that stands still, it never dwells.
std::pair<Chain, Distribution> at_own_pace(const Chain& chain, const Distribution& initial,
                                           const Weights& pace, const Deadline& deadline) {
  Censoring rest(chain, initial);
  std::set<std::pair<std::size_t, StateIndex>> timeless;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (pace[state] == 0 && chain.exit_rate(state) > 0)
      timeless.emplace(rest.cost_of(state), state);
  }
  // The cheapest goes first, which keeps the new transitions few.
  while (!timeless.empty()) {
    deadline.check();
    const auto [cost, state] = timeless.extract(timeless.begin()).value();
    if (rest.cost_of(state) > cost) {
      timeless.emplace(rest.cost_of(state), state);
    } else {
      rest.remove(state);
    }
  }
  std::pair<Chain, Distribution> paced{Chain(), Distribution(chain.size())};
  for (StateIndex state = 0; state < chain.size(); ++state) {
    std::vector<Transition> row;
    for (const auto& [to, rate] : rest.from(state)) row.push_back({to, rate / pace[state]});
    paced.first.add_state(row);
  }
  for (const auto& [state, chance] : rest.from(chain.size())) paced.second[state] = chance;
  return paced;
}

}  // namespace

PassageTime::PassageTime(Chain chain, Distribution initial, std::vector<bool> ends,
                         std::vector<bool> counted, Weights pace, const Deadline& deadline)
    : chain_(std::move(chain)),
      initial_(std::move(initial)),
      ends_(std::move(ends)),
      counted_(std::move(counted)),
      pace_(std::move(pace)),
      deadline_(deadline) {
  if (!surely_reaches(chain_, initial_, ends_)) throw NoExact("such an item may never leave");
}

const Weights& PassageTime::time_spent() {
  if (time_spent_.empty()) time_spent_ = time_spent_before(chain_, initial_, ends_, deadline_);
  return time_spent_;
}

double PassageTime::chance_of(const std::vector<bool>& ends) {
  return mean_of(indicator(ends), initial_) + mean_of(chain_.rate_into(ends), time_spent());
}

// Run backwards from the ends that count, the chain spends in each state just that part of its time
// which leads to them.
const Weights& PassageTime::prospects() {
  if (!prospects_.empty()) return prospects_;
  const StateIndex size = chain_.size();
  std::vector<bool> other_ends(size);
  for (StateIndex state = 0; state < size; ++state)
    other_ends[state] = ends_[state] && !counted_[state];
  if (std::ranges::max(chain_.rate_into(other_ends)) == 0)
    return prospects_ = indicator(ends_, false);

  // The flows through a state that is seldom met would lose their digits to underflow.
  constexpr double least_time = 1e-290;
  time_spent();
  const Chain ways_in = chain_.reversed();
  const Weights success_rates = chain_.rate_into(counted_);
  Chain backwards;
  Distribution successes(size + 1);
  for (StateIndex state = 0; state < size; ++state) {
    std::vector<Transition> row;
    if (const double time = time_spent_[state]; time > least_time) {
      successes[state] = time * success_rates[state];
      row.push_back({size, initial_[state] / time});
      for (const auto& [from, rate] : ways_in.from(state)) {
        row.push_back(
            {time_spent_[from] > least_time ? from : size, time_spent_[from] / time * rate});
      }
    }
    backwards.add_state(row);
  }
  backwards.add_state(std::vector<Transition>());
  std::vector<bool> origin(size + 1);
  origin[size] = true;
  Weights chances = time_spent_before(backwards, successes, origin, deadline_);
  chances.pop_back();
  for (StateIndex state = 0; state < size; ++state) {
    chances[state] = time_spent_[state] > least_time ? chances[state] / time_spent_[state] : 0;
  }
  return prospects_ = std::move(chances);
}

double PassageTime::mean() {
  const double counted = chance_of(counted_);
  if (counted == 0) throw NoExact(none_gets_through);
  const Weights& chances = prospects();
  double sum = 0;
  for (StateIndex state = 0; state < chain_.size(); ++state) {
    sum += time_spent_[state] * pace_[state] * chances[state];
  }
  return sum / counted;
}

/// The chances of an end that counts by then, of such an end later, and of no such end by then.
std::vector<double> PassageTime::observed_at(double t) {
  if (!transient_) {
    const std::vector<Weights> observed{indicator(counted_), prospects(),
                                        indicator(counted_, false)};
    bool keeps_time = true;
    for (StateIndex state = 0; state < chain_.size(); ++state) {
      keeps_time = keeps_time && (ends_[state] || pace_[state] == 1);
    }
    if (keeps_time) {
      transient_.emplace(chain_, initial_, observed, deadline_);
    } else {
      const auto [chain, initial] = at_own_pace(chain_, initial_, pace_, deadline_);
      transient_.emplace(chain, initial, observed, deadline_);
    }
  }
  return transient_->at(t);
}

Probability PassageTime::exceeds(double t) {
  const std::vector<double> chances = observed_at(t);
  if (chances[0] + chances[1] == 0) throw NoExact(none_gets_through);
  return {chances[1] / (chances[0] + chances[1]), chances[0] / (chances[0] + chances[1])};
}

Probability PassageTime::ends_within(double t) {
  const std::vector<double> chances = observed_at(t);
  return {chances[0] / (chances[0] + chances[2]), chances[2] / (chances[0] + chances[2])};
}

}  // namespace relsim::queue
