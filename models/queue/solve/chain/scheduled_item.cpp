#include "models/queue/solve/chain/scheduled_item.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

#include "models/queue/solve/counts.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_scheduled_item_states = 200'000;

template <class Sums>
double sum_over(const Sums& sums, std::initializer_list<Fate> fates) {
  double sum = 0;
  for (const Fate fate : fates) sum += sums[static_cast<std::size_t>(fate)];
  return sum;
}

Probability odds_of(double yes, double no) {
  if (yes + no == 0) throw NoExact("in the long run no such item gets through");
  return probability_of(yes, no);
}

}  // namespace

ScheduledItem::ScheduledItem(const MarkovNetwork& network, const ScheduledChain& base,
                             const std::vector<Distribution>& starts, const Tagging& tagging,
                             Span span, const Deadline& deadline)
    : base_(base),
      starts_(starts),
      tagging_(tagging),
      span_(span),
      clock_(deadline),
      chain_(network, &tagging_) {
  for (std::size_t segment = 0; segment < starts.size(); ++segment) {
    std::vector<std::vector<Transition>>& rows = arrivals_.emplace_back(starts[segment].size());
    for (StateIndex state = 0; state < rows.size(); ++state) {
      if (state % 64 == 0) deadline.check();
      const auto keep = [&](NetworkState& next, double rate) {
        if (next.fate == Fate::untagged) return;
        rows[state].push_back({chain_.add(segment, network.encode(next)), rate});
      };
      const auto refuse = [](NetworkState& next, double /*rate*/) {
        if (next.fate != Fate::untagged) throw NoExact("blocked items enter at a change of phase");
      };
      network.list_moves(base.state(segment, state), {keep, nullptr, &tagging_});
      network.end_segment(base.state(segment, state), {refuse, nullptr, &tagging_});
    }
  }
  chain_.explore(max_scheduled_item_states, deadline);
  if (chain_.size() == 0) throw NoExact("in the long run no such item arrives");
  for (std::size_t segment = 0; segment < starts.size(); ++segment) {
    fates_.emplace_back();
    paces_.emplace_back();
    for (StateIndex index = 0; index < chain_.parts()[segment].states.size(); ++index) {
      const NetworkState state = chain_.state(segment, index);
      fates_.back().push_back(state.fate);
      paces_.back().push_back(pace_in(network, state, span));
    }
  }
}

/// Means and tails over the items that are served would need the chance of that from every instant.
void ScheduledItem::require_plain_ends() const {
  for (std::size_t segment = 0; segment < fates_.size(); ++segment) {
    const ScheduledChain::Part& part = chain_.parts()[segment];
    const auto is_left_out = [this](Fate fate) {
      return fate == Fate::lost || fate == Fate::pushed_out ||
             (fate == Fate::abandoned && span_ == Span::end_to_end);
    };
    for (StateIndex state = 0; state < part.chain.size(); ++state) {
      bool may_drop_out =
          fates_[segment][state] < Fate::served &&
          is_left_out(fates_[(segment + 1) % fates_.size()][part.carried_to[state]]);
      for (const Transition& move : part.chain.from(state)) {
        may_drop_out = may_drop_out || is_left_out(fates_[segment][move.to]);
      }
      if (may_drop_out)
        throw NoExact("items drop out on their way while phases of fixed length run");
    }
  }
}

void ScheduledItem::add_by_fate(ByFate& sums, std::size_t segment, const Distribution& masses,
                                double weight) const {
  for (std::size_t state = 0; state < masses.size(); ++state) {
    sums[static_cast<std::size_t>(fates_[segment][state])] += weight * masses[state];
  }
}

// For one period the network runs beside the tagged chain and feeds it. Then that runs empty.
void ScheduledItem::follow_all_to_their_ends() {
  Distribution masses(fates_.front().size());
  ByFate sums{};
  double most_inside = 0;
  for (std::size_t turn = 0;; ++turn) {
    const std::size_t segment = turn % fates_.size();
    const ScheduledChain::Part& own = chain_.parts()[segment];
    const StateIndex size = own.chain.size();
    Chain moves = own.chain;
    Weights exit_rates = own.exit_rates;
    const auto has_arrivals = [](const std::vector<Transition>& row) { return !row.empty(); };
    if (turn == segment && std::ranges::any_of(arrivals_[segment], has_arrivals)) {
      const ScheduledChain::Part& network = base_.parts()[segment];
      for (StateIndex state = 0; state < network.chain.size(); ++state) {
        std::vector<Transition> row = arrivals_[segment][state];
        for (const auto& [to, rate] : network.chain.from(state)) row.push_back({size + to, rate});
        moves.add_state(row);
      }
      exit_rates.insert(exit_rates.end(), network.exit_rates.begin(), network.exit_rates.end());
      masses.insert(masses.end(), starts_[segment].begin(), starts_[segment].end());
    }
    if (std::accumulate(masses.begin(), masses.end(), 0.0) > 0) {
      Uniformization::Course course = clock_.follow(moves, exit_rates, masses, own.duration);
      time_spent_ += mean_of(paces_[segment], course.time_spent);
      masses = std::move(course.at_end);
    }
    masses.resize(size);
    masses = chain_.carried(segment, masses);
    const std::size_t next = (segment + 1) % fates_.size();
    double inside = 0;
    for (std::size_t state = 0; state < masses.size(); ++state) {
      const Fate fate = fates_[next][state];
      inside += fate < Fate::served ? masses[state] : 0;
      if (fate >= Fate::served)
        sums[static_cast<std::size_t>(fate)] += std::exchange(masses[state], 0);
    }
    most_inside = std::max(most_inside, inside);
    if (turn + 1 >= fates_.size() && inside <= 1e-15 * most_inside) break;
  }
  ends_ = sums;
}

double ScheduledItem::chance_of(Fate fate) {
  if (!ends_) follow_all_to_their_ends();
  return sum_over(*ends_, {fate});
}

double ScheduledItem::mean() {
  require_plain_ends();
  const double counted = chance_of(Fate::served) + chance_of(Fate::abandoned);
  if (counted == 0) throw NoExact("in the long run no such item gets through");
  return time_spent_ / counted;
}

/// `network` is the distribution at `from`, and becomes that at `to`. No item that comes in between
/// is at the end of a segment a time t later, so its fate changes smoothly with when it comes.
void ScheduledItem::add_arrivals_between(ByFate& sums, std::size_t segment, double from, double to,
                                         double t, Distribution& network) {
  const ScheduledChain::Part& part = base_.parts()[segment];
  const auto follow = [&](double time) {
    Uniformization::Course course = clock_.follow(part.chain, part.exit_rates, network, time);
    network = std::move(course.at_end);
    return std::move(course.time_spent);
  };
  const auto add = [&](const Weights& found, double offset, double weight) {
    Distribution masses(fates_[segment].size());
    for (std::size_t state = 0; state < found.size(); ++state) {
      for (const auto& [begun, rate] : arrivals_[segment][state])
        masses[begun] += found[state] * rate;
    }
    add_by_fate(sums, chain_.advance(segment, offset, t, masses, clock_), masses, weight);
  };
  if ((from + to) / 2 + t < part.duration) return add(follow(to - from), from, 1);

  // With so few ticks in a panel, Gauss's rule is good to thirteen digits.
  constexpr double ticks_in_a_panel = 15;
  using Rule = boost::math::quadrature::gauss<double, 20>;
  double fastest = std::ranges::max(part.exit_rates);
  for (const ScheduledChain::Part& each : chain_.parts()) {
    for (const double rate : each.exit_rates) fastest = std::max(fastest, rate);
  }
  const double panels = std::ceil(fastest * (to - from) / ticks_in_a_panel);
  const double half = (to - from) / panels / 2;
  const std::size_t nodes = Rule::abscissa().size();
  double now = from;
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t point = 0; point < 2 * nodes; ++point) {
      const std::size_t node = point < nodes ? nodes - 1 - point : point - nodes;
      const double time =
          from + half * (2 * panel + 1 + (point < nodes ? -1 : 1) * Rule::abscissa()[node]);
      follow(time - std::exchange(now, time));
      add(network, time, half * Rule::weights()[node]);
    }
  }
  follow(to - now);
}

ScheduledItem::ByFate ScheduledItem::fates_after(double t) {
  for (std::size_t segment = 0; segment < fates_.size(); ++segment) {
    for (std::size_t state = 0; state < fates_[segment].size(); ++state) {
      if (fates_[segment][state] >= Fate::served || paces_[segment][state] == 1) continue;
      throw NoExact("a wait goes on after the service has begun, while phases of fixed length run");
    }
  }
  const std::vector<ScheduledChain::Part>& parts = base_.parts();
  const double lag = std::fmod(t, base_.period());
  ByFate sums{};
  for (std::size_t segment = 0; segment < parts.size(); ++segment) {
    const auto is_empty = [](const std::vector<Transition>& row) { return row.empty(); };
    if (std::ranges::all_of(arrivals_[segment], is_empty)) continue;
    const double duration = parts[segment].duration;
    Distribution network = starts_[segment];
    double from = 0;
    double change = 0;
    for (std::size_t later = segment; from < duration; ++later) {
      change += parts[later % parts.size()].duration;
      const double to = std::min(change - lag, duration);
      if (to > from + 1e-12 * duration) add_arrivals_between(sums, segment, from, to, t, network);
      from = std::max(from, to);
    }
  }
  return sums;
}

Probability ScheduledItem::exceeds(double t) {
  require_plain_ends();
  const ByFate sums = fates_after(t);
  return odds_of(sum_over(sums, {Fate::inside, Fate::alone}),
                 sum_over(sums, {Fate::served, Fate::abandoned}));
}

Probability ScheduledItem::ends_within(double t) {
  const ByFate sums = fates_after(t);
  return odds_of(
      sum_over(sums, {Fate::served}),
      sum_over(sums, {Fate::inside, Fate::alone, Fate::abandoned, Fate::pushed_out, Fate::lost}));
}

}  // namespace relsim::queue
