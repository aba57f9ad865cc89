#include "models/queue/simulate/rare/levels.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::queue {
namespace {

/// How much less likely each further item at a station is, as a logarithm.
double decay(const Station& station) {
  return -std::log(std::clamp(station.load(), 1e-300, 0.999));
}

/// On the likeliest way to a long wait, services are slow and arrivals quick, and they meet in
/// between: nearer to whichever varies less.
double turn_of(const Spec& spec, const Station& station) {
  const double service = 1 / station.greatest_throughput();
  const double gap = std::max(service, 1 / station.traffic.total());
  const double arrivals = station.sources.size() == 1 && station.feeders.empty()
                              ? variability(spec.sources[station.sources[0]].every)
                              : 1;
  const double service_spread = service * std::sqrt(variability(station.service));
  const double spread = service_spread + gap * std::sqrt(arrivals);
  return spread > 0 ? service + (gap - service) * service_spread / spread : service;
}

}  // namespace

Levels::Levels(const Spec& spec, const Layout& layout, const Measure& measure)
    : spec_(&spec), layout_(&layout), measure_(measure) {
  const Station& station = spec.stations[measure.station];
  const auto capacity = static_cast<double>(station.capacity());
  if (measure.metric == Metric::wait_exceeds) {
    turn_ = turn_of(spec, station);
    goal_ = static_cast<double>(station.servers) + measure.argument / turn_;
  } else if (measure.metric == Metric::loss) {
    std::int64_t batch = 1;
    for (const std::size_t source : station.sources)
      batch = std::max(batch, spec.sources[source].batch);
    goal_ = std::max(1.0, capacity - static_cast<double>(batch - 1));
  } else {
    usual_ = station.load() >= 1 ? capacity
                                 : std::floor(station.traffic.total() * station.service.mean());
    downward_ = measure.argument < usual_;
    goal_ = downward_ ? usual_ - measure.argument : measure.argument;
  }
  top_ = static_cast<int>(std::clamp(std::ceil(goal_), 1.0, 1.0 * most_levels));
  if (station.breakdown) {
    const double arriving = station.traffic.total() * station.breakdown->repair.mean();
    items_per_repair_ = std::min(arriving, goal_ / 4) / static_cast<double>(station.servers);
  }
  if (!downward_) weigh_feeders();
}

/// An item upstream counts in full unless its own queue builds up more easily than the measured
/// one, when many are needed for one to count (Villén-Altamirano's rule for tandems).
void Levels::weigh_feeders() {
  constexpr int most_hops = 8;
  const std::vector<std::size_t> upstream = spec_->upstream_of({measure_.station});
  std::vector<double> arrives(spec_->stations.size());
  arrives[measure_.station] = 1;
  for (int hop = 0; hop < most_hops; ++hop) {
    for (const std::size_t from : upstream) {
      if (from == measure_.station) continue;
      double chance = 0;
      for (const Route& route : spec_->stations[from].next)
        chance += route.probability * arrives[route.to];
      arrives[from] = chance;
    }
  }
  const double own = decay(spec_->stations[measure_.station]);
  for (const std::size_t from : upstream) {
    const Station& station = spec_->stations[from];
    if (from == measure_.station || station.load() >= 1 || station.servers == unlimited) continue;
    feeders_.push_back({from, arrives[from] * std::min(1.0, decay(station) / own)});
  }
}

double Levels::items_to_come(const NetworkState& state) const {
  double items = 0;
  for (const Feeder& feeder : feeders_)
    items += feeder.worth * static_cast<double>(state.stations[feeder.station].items);
  if (items_per_repair_ > 0) {
    const StationLayout& plan = layout_->stations[measure_.station];
    for (std::int64_t server = 0; server < plan.servers; ++server) {
      items += state.servers[plan.first_slot + server].broken ? items_per_repair_ : 0;
    }
  }
  return items;
}

/// Of the items in service, whose waits are counted when they leave.
double Levels::longest_wait_served(const NetworkState& state) const {
  const StationLayout& plan = layout_->stations[measure_.station];
  double longest = 0;
  if (plan.mechanism == Mechanism::pool) {
    for (const Pooled& pooled : state.stations[measure_.station].pool)
      longest = std::max(longest, pooled.job.wait);
  } else if (plan.mechanism == Mechanism::clock) {
    const Ring<Waiting>& line = state.lines[plan.first_line];
    if (!line.empty()) longest = state.calendar.time_of(plan.first_slot) - line[0].since;
  } else {
    for (std::size_t slot = plan.first_slot;
         slot < plan.first_slot + static_cast<std::size_t>(plan.servers); ++slot) {
      if (state.calendar.time_of(slot) < never) longest = std::max(longest, state.jobs[slot].wait);
    }
  }
  return longest;
}

double Levels::longest_wait_expected(const NetworkState& state) const {
  const StationLayout& plan = layout_->stations[measure_.station];
  double longest = longest_wait_served(state);
  double ahead = 0;
  for (std::size_t rank = 0; rank < (plan.ranked ? spec_->ranks : 1); ++rank) {
    const Ring<Waiting>& line = state.lines[plan.first_line + rank];
    for (std::size_t i = 0; i < line.size(); ++i) {
      longest = std::max(longest, state.now - line[i].since + ++ahead * turn_);
    }
  }
  return longest;
}

bool Levels::is_reached(const NetworkState& state) const {
  const auto items = static_cast<double>(state.stations[measure_.station].items);
  if (measure_.metric == Metric::wait_exceeds)
    return longest_wait_served(state) > measure_.argument;
  return (downward_ ? usual_ - items : items) >= goal_;
}

int Levels::level(const NetworkState& state) const {
  if (is_reached(state)) return top_;
  const auto items = static_cast<double>(state.stations[measure_.station].items);
  double progress = downward_ ? usual_ - items : items;
  if (measure_.metric == Metric::wait_exceeds) {
    const auto servers = static_cast<double>(layout_->stations[measure_.station].servers);
    progress = std::min(items, servers) + longest_wait_expected(state) / turn_;
  }
  if (!downward_) progress += items_to_come(state);
  return static_cast<int>(std::clamp(progress * top_ / std::ceil(goal_), 0.0, top_ - 1.0));
}

}  // namespace relsim::queue
