#include "models/queue/solve/chain/scheduled_chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"
#include "sim/exact/transient/jump_chain.hpp"

namespace relsim::queue {
namespace {

/// About a second. Beyond that, a simulation is the quicker way to a design.
constexpr double max_schedule_work = 6e8;

/// The chances of 0, 1, 2... ticks, and of more than that, as far as they are not neglected.
std::pair<std::vector<double>, std::vector<double>> poisson_ticks(double mean) {
  const auto mode = static_cast<std::size_t>(mean);
  std::vector<double> chances(mode + 1, 1);
  for (std::size_t ticks = mode; ticks > 0; --ticks) {
    chances[ticks - 1] = chances[ticks] * static_cast<double>(ticks) / mean;
  }
  while (chances.back() > Uniformization::neglected) {
    chances.push_back(chances.back() * mean / static_cast<double>(chances.size()));
  }
  const double scale = 1 / std::accumulate(chances.begin(), chances.end(), 0.0);
  std::vector<double> later(chances.size());
  for (std::size_t ticks = chances.size(); ticks-- > 0;) {
    chances[ticks] *= scale;
    if (ticks > 0) later[ticks - 1] = later[ticks] + chances[ticks];
  }
  return {std::move(chances), std::move(later)};
}

/// The greatest relative difference among the chances that are not neglected.
double distance_between(const Distribution& before, const Distribution& after) {
  double distance = 0;
  for (std::size_t state = 0; state < before.size(); ++state) {
    const double scale = std::max({before[state], after[state], 1e10 * Uniformization::neglected});
    distance = std::max(distance, std::abs(after[state] - before[state]) / scale);
  }
  return distance;
}

}  // namespace

Uniformization::Course Uniformization::follow(const Chain& moves, const Weights& exit_rates,
                                              Distribution start, double time) {
  const double tick_rate = std::max(1.01 * *std::max_element(exit_rates.begin(), exit_rates.end()),
                                    1 / std::max(time, 1e-300));
  const auto step_work = static_cast<double>(moves.transitions() + std::size_t{2} * moves.size());
  work_ += (tick_rate * time + 12 * std::sqrt(tick_rate * time) + 100) * step_work + 3000;
  if (work_ > max_schedule_work)
    throw NoExact("following the chain through its schedule takes too long");
  const FlushToZero flush;
  const auto [chances, later] = poisson_ticks(tick_rate * time);
  const double tick_time = 1 / tick_rate;
  Course course{Distribution(start.size()), Weights(start.size())};
  Distribution next(start.size());
  for (std::size_t tick = 0; tick < chances.size(); ++tick) {
    if (tick % 64 == 63) deadline_.check();
    const double ends_here = chances[tick];
    const double stays = later[tick] * tick_time;
    std::ranges::fill(next, 0);
    for (StateIndex state = 0; state < moves.size(); ++state) {
      if (start[state] < neglected * neglected) continue;
      course.at_end[state] += ends_here * start[state];
      course.time_spent[state] += stays * start[state];
      const double mass = start[state] * tick_time;
      next[state] += mass * (tick_rate - exit_rates[state]);
      for (const auto& [to, rate] : moves.from(state)) next[to] += mass * rate;
    }
    start.swap(next);
  }
  return course;
}

ScheduledChain::ScheduledChain(const MarkovNetwork& network, const Tagging* tagging)
    : network_(network), tagging_(tagging) {
  for (const Segment& segment : network.timetable())
    parts_.emplace_back().duration = segment.duration;
}

NetworkState ScheduledChain::state(std::size_t segment, StateIndex index) const {
  NetworkState state = MarkovNetwork::decode(parts_[segment].states[index]);
  state.segment = segment;
  return state;
}

std::size_t ScheduledChain::size() const {
  std::size_t states = 0;
  for (const Part& part : parts_) states += part.states.size();
  return states;
}

double ScheduledChain::period() const {
  double time = 0;
  for (const Part& part : parts_) time += part.duration;
  return time;
}

void ScheduledChain::explore(std::size_t max_states, const Deadline& deadline) {
  const auto is_open = [](const Part& part) { return part.chain.size() < part.states.size(); };
  for (std::size_t segment = 0; std::ranges::any_of(parts_, is_open);
       segment = (segment + 1) % parts_.size()) {
    for (Part& part = parts_[segment]; is_open(part);) {
      if (part.chain.size() % 64 == 0) {
        deadline.check();
        if (size() > max_states) {
          throw NoExact(fmt::format("the Markov chain has more than {} states", max_states));
        }
      }
      const NetworkState from = state(segment, part.chain.size());
      std::vector<Transition> row;
      const auto within = [&](NetworkState& next, double rate) {
        if (rate > 0) row.push_back({add(segment, network_.encode(next)), rate});
      };
      network_.list_moves(from, {within, nullptr, tagging_});
      part.chain.add_state(row);
      part.exit_rates.push_back(part.chain.exit_rate(part.chain.size() - 1));
      const auto across = [&](NetworkState& next, double /*rate*/) {
        part.carried_to.push_back(add((segment + 1) % parts_.size(), network_.encode(next)));
      };
      network_.end_segment(from, {across, nullptr, tagging_});
    }
  }
}

Distribution ScheduledChain::carried(std::size_t segment, const Distribution& masses) const {
  Distribution next(parts_[(segment + 1) % parts_.size()].states.size());
  for (std::size_t state = 0; state < masses.size(); ++state) {
    next[parts_[segment].carried_to[state]] += masses[state];
  }
  return next;
}

std::size_t ScheduledChain::advance(std::size_t segment, double offset, double time,
                                    Distribution& masses, Uniformization& clock) const {
  for (;; segment = (segment + 1) % parts_.size()) {
    const Part& part = parts_[segment];
    const double left = part.duration - std::exchange(offset, 0);
    if (time > 0) {
      masses = clock.follow(part.chain, part.exit_rates, masses, std::min(time, left)).at_end;
    }
    if (time < left - 1e-12 * part.duration) return segment;
    time -= left;
    masses = carried(segment, masses);
  }
}

std::vector<Distribution> ScheduledChain::periodic_starts(Uniformization& clock) const {
  std::vector<Distribution> starts(parts_.size());
  Distribution now = starting_in(0, parts_.front().states.size());
  for (double last_change = 0;;) {
    for (std::size_t segment = 0; segment < parts_.size(); ++segment) {
      starts[segment] = now;
      advance(segment, 0, parts_[segment].duration, now, clock);
    }
    const double total = std::accumulate(now.begin(), now.end(), 0.0);
    for (double& chance : now) chance /= total;
    // The changes fall by a steady ratio, which tells what all later ones add up to.
    const double change = distance_between(starts.front(), now);
    const bool falls = change < last_change && change < 1e-11 * (1 - change / last_change);
    if (falls || (change < 1e-13 && last_change > 1e-12)) return starts;
    last_change = change == 0 ? 1 : change;
  }
}

}  // namespace relsim::queue
