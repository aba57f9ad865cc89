#include "models/queue/simulate/lanes/buffers.hpp"

#include <numeric>
#include <utility>

#include "sim/simd/loops.hpp"
#include "sim/simd/math.hpp"

namespace relsim::queue {
namespace {

enum Purpose : std::uint64_t { for_gaps, for_services };

constexpr std::uint64_t bursts_between_polls = 256;

/// A tick at this very instant has passed.
double next_tick(double now, double last_tick, double period, double rounding) {
  const double nearest = last_tick + period * simd::nearest_whole((now - last_tick) * (1 / period));
  return nearest + (nearest > now + rounding ? 0 : period);
}

}  // namespace

Buffers::Buffers(const Spec& spec, const std::vector<std::int64_t>& states)
    : rules_{static_cast<double>(spec.stations.front().capacity()),
             static_cast<double>(spec.sources.front().arrivals.batch),
             static_cast<double>(spec.stations.front().servers),
             spec.stations.front().service.mean(), Layout(spec).rounding},
      gap_draws_(spec.sources.front().arrivals.gap),
      service_draws_(spec.stations.front().service) {
  for (const std::int64_t items : states) states_.push_back({items});
}

void Buffers::start(StreamAddress address) {
  gap_draws_.restart(address / for_gaps);
  service_draws_.restart(address / for_services);
  items_ = now_ = last_tick_ = arrived_ = lost_ = served_ = busy_time_ = queue_time_ = {};
  for (StateTime& state : states_) state.time = {};
  gap_draws_.fill(arrival_);
  departure_.fill(never);
  events_moved_ = 0;
}

void Buffers::run(const PerLane& durations, const Deadline& deadline) {
  end_ = durations;
  bool unfinished = true;
  for (std::uint64_t burst = 0; unfinished; ++burst) {
    if (burst % bursts_between_polls == 0) deadline.check();
    gap_draws_.fill(gaps_);
    if (rules_.servers > 0) service_draws_.fill(services_);
    simd::run(set_, [&](auto /*width*/) {
      run_burst();
      tally_lulls();
      unfinished = rebase();
    });
  }
}

template <bool Clocked>
inline void Buffers::take_step(std::size_t step, std::size_t lane, Rules rules) {
  const double gap = gaps_[step * Pack::lanes + lane];
  const double service = Clocked ? rules.period : services_[step * Pack::lanes + lane];
  const double arrival = arrival_[lane];
  const double limit = simd::min(arrival, end_[lane]);
  double departure = departure_[lane];
  double items = items_[lane];

  const double first = simd::min(departure, limit);
  lulls_[2 * step].length[lane] = first - now_[lane];
  lulls_[2 * step].items[lane] = items;
  const bool departs = departure <= first + rules.rounding;
  const double departure_after = items > 1 ? first + service : never;
  const double leaving = departs ? 1 : 0;
  departure = departs ? departure_after : departure;
  items -= leaving;
  served_[lane] += leaving;
  const double last_tick = departs ? first : last_tick_[lane];
  if constexpr (Clocked) last_tick_[lane] = last_tick;

  const double second = simd::min(departure, limit);
  lulls_[2 * step + 1].length[lane] = second - first;
  lulls_[2 * step + 1].items[lane] = items;
  const double instant = second + rules.rounding;
  const bool arrives = (departure > instant ? arrival : never) <= instant;
  const double coming = arrives ? rules.batch : 0;
  const double admitted = simd::min(coming, rules.capacity - items);
  // The step's service is still unused if the station is empty.
  const double first_departure =
      Clocked ? next_tick(second, last_tick, rules.period, rules.rounding) : second + service;
  const bool begins = (items == 0 ? admitted : 0) > 0;
  departure_[lane] = begins ? first_departure : departure;
  arrival_[lane] = arrives ? second + gap : arrival;
  items_[lane] = items + admitted;
  arrived_[lane] += coming;
  lost_[lane] += coming - admitted;
  now_[lane] = second;
}

inline void Buffers::run_burst() {
  const Rules rules = rules_;
  for (std::size_t step = 0; step < steps; ++step) {
    if (rules.servers == 0) {
      simd::for_each_lane<Pack::lanes>([&](std::size_t at) { take_step<true>(step, at, rules); });
    } else {
      simd::for_each_lane<Pack::lanes>([&](std::size_t at) { take_step<false>(step, at, rules); });
    }
  }
}

inline void Buffers::tally_lulls() {
  const auto add_area = [this](PerLane& total, auto height) {
    simd::for_each_lane<Pack::lanes>([&](std::size_t lane) {
      double area = 0;
#pragma GCC unroll 64
      for (const Lull& lull : lulls_) area += lull.length[lane] * height(lull.items[lane]);
      total[lane] += area;
    });
  };
  const double servers = rules_.servers;
  add_area(busy_time_, [servers](double items) { return simd::min(items, servers); });
  add_area(queue_time_, [servers](double items) { return simd::max(items - servers, 0); });
  for (StateTime& state : states_) {
    const auto wanted = static_cast<double>(state.items);
    add_area(state.time, [wanted](double items) { return items == wanted ? 1.0 : 0.0; });
  }
}

inline bool Buffers::rebase() {
  simd::for_each_lane<Pack::lanes>([this](std::size_t lane) {
    const double origin = std::exchange(now_[lane], 0);
    end_[lane] -= origin;
    arrival_[lane] -= origin;
    departure_[lane] -= origin;
    last_tick_[lane] -= origin;
  });
  for (std::size_t lane = 0; lane < Pack::lanes; ++lane) {
    if (end_[lane] > 0 || simd::min(arrival_[lane], departure_[lane]) <= rules_.rounding)
      return true;
  }
  return false;
}

void Buffers::move_to(Tally& tally, std::size_t lane) {
  const auto take = [lane](PerLane& totals) { return std::exchange(totals[lane], 0); };
  const Flow flow{take(arrived_), take(lost_), take(served_), take(queue_time_), take(busy_time_)};
  events_moved_ += static_cast<std::uint64_t>(flow.arrived + flow.served);
  tally.add_totals(flow);
  for (StateTime& state : states_) tally.add_time_in_state(take(state.time), state.items);
}

std::uint64_t Buffers::events() const {
  const auto sum = [](const PerLane& counts) {
    return static_cast<std::uint64_t>(std::accumulate(counts.begin(), counts.end(), 0.0));
  };
  return events_moved_ + sum(arrived_) + sum(served_);
}

}  // namespace relsim::queue
