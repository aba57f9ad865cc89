#include "models/queue/spec.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace relsim::queue {

double finite_variance(const Law& law) {
  constexpr double far_tail = 1e-6;
  const double variance = law.variance();
  if (std::isfinite(variance)) return variance;
  return std::max(far_tail * std::pow(law.time_survived_with(far_tail), 2),
                  std::pow(law.mean(), 2));
}

double Traffic::total() const { return std::accumulate(by_rank.begin(), by_rank.end(), 0.0); }

bool Station::ranks_items() const {
  const auto present = [](double rate) { return rate > 0; };
  return obeys_priority() && std::ranges::count_if(traffic.by_rank, present) > 1;
}

const Law& Station::service_for(std::size_t source) const {
  const auto own = std::ranges::lower_bound(service_of, source, {}, &SourceService::source);
  return own != service_of.end() && own->source == source ? own->law : service;
}

double Station::room_to_wait() const {
  const auto room = static_cast<double>(places);
  if (!byte_capacity || traffic.mean_size == 0) return room;
  return std::clamp(*byte_capacity / traffic.mean_size - static_cast<double>(servers), 0.0, room);
}

double Station::mean_servers() const {
  if (phases.empty()) return static_cast<double>(clocked() ? 1 : servers);
  double scheduled = 0;
  double cycle = 0;
  for (const StationPhase& phase : phases) {
    scheduled += phase.lasts.mean() * static_cast<double>(phase.servers);
    cycle += phase.lasts.mean();
  }
  return scheduled / cycle;
}

double Station::greatest_throughput() const {
  if (servers == unlimited) return std::numeric_limits<double>::infinity();
  const double rate = mean_servers() / service.mean();
  return breakdown ? rate / (1 + breakdown->repair.mean() / breakdown->life.mean()) : rate;
}

double Station::load_up_to(std::size_t rank) const {
  double rate = 0;
  for (std::size_t other = 0; other < traffic.by_rank.size(); ++other) {
    if (other > rank && obeys_priority()) continue;
    rate +=
        service_of.empty() ? traffic.by_rank[other] : traffic.work_by_rank[other] / service.mean();
  }
  return rate / greatest_throughput();
}

bool Spec::overloaded(const Station& station, std::size_t rank) const {
  // At a load of just 1, only a station that sees no chance at all keeps up.
  constexpr double rounding = 1e-12;
  const std::vector<double>& pressure = station.traffic.pressure;
  const double load =
      pressure.empty() ? station.load_up_to(rank) : pressure[std::min(rank, ranks - 1)];
  return !station.finite() && load > 1 + (deterministic ? rounding : -rounding);
}

bool Spec::can_be_blocked(const Station& station) const {
  return std::ranges::any_of(station.successors,
                             [&](std::size_t next) { return stations[next].blocks(); });
}

double Spec::activity() const {
  double rate = 0;
  for (const Station& station : stations) {
    rate += station.traffic.total();
    if (station.breakdown)
      rate += static_cast<double>(station.servers) / station.breakdown->life.mean();
    double cycle = 0;
    for (const StationPhase& phase : station.phases) cycle += phase.lasts.mean();
    if (cycle > 0) rate += static_cast<double>(station.phases.size()) / cycle;
  }
  for (const Source& source : sources) {
    const ArrivalProcess& arrivals = source.arrivals;
    rate += static_cast<double>(arrivals.count) * static_cast<double>(arrivals.phases.size()) /
            arrivals.mean_cycle();
  }
  return rate;
}

double Spec::longest_cycle() const {
  double longest = 0;
  for (const Source& source : sources) {
    const ArrivalProcess& arrivals = source.arrivals;
    if (arrivals.trace || !arrivals.phases.empty())
      longest = std::max(longest, arrivals.mean_cycle());
  }
  for (const Station& station : stations) {
    double cycle = 0;
    for (const StationPhase& phase : station.phases) cycle += phase.lasts.mean();
    longest = std::max(longest, cycle);
  }
  return longest;
}

std::vector<std::size_t> Spec::upstream_of(std::vector<std::size_t> ends) const {
  std::vector<bool> seen(stations.size());
  std::vector<std::size_t> found;
  while (!ends.empty()) {
    const std::size_t station = ends.back();
    ends.pop_back();
    if (seen[station]) continue;
    seen[station] = true;
    found.push_back(station);
    ends.insert(ends.end(), stations[station].feeders.begin(), stations[station].feeders.end());
  }
  std::ranges::sort(found);
  return found;
}

std::vector<bool> Spec::downstream_of(std::vector<std::size_t> starts) const {
  std::vector<bool> reached(stations.size());
  while (!starts.empty()) {
    const Station& station = stations[starts.back()];
    starts.pop_back();
    for (const std::size_t next : station.successors) {
      if (!reached[next]) starts.push_back(next);
      reached[next] = true;
    }
  }
  return reached;
}

std::vector<std::size_t> Spec::stations_of(std::size_t source) const {
  const Source& from = sources[source];
  std::vector<bool> seen(stations.size());
  std::vector<std::size_t> found;
  for (std::vector open = from.route.empty() ? from.entries() : from.route; !open.empty();) {
    const std::size_t station = open.back();
    open.pop_back();
    if (seen[station]) continue;
    seen[station] = true;
    found.push_back(station);
    if (!from.route.empty()) continue;
    for (const Route& route : stations[station].next) open.push_back(route.to);
  }
  std::ranges::sort(found);
  return found;
}

std::vector<std::size_t> Spec::bearing_on(std::vector<std::size_t> ends) const {
  std::vector<bool> seen(stations.size());
  std::vector<bool> seen_source(sources.size());
  std::vector<std::size_t> found;
  const auto add = [&](const std::vector<std::size_t>& more) {
    ends.insert(ends.end(), more.begin(), more.end());
  };
  while (!ends.empty()) {
    const std::size_t index = ends.back();
    ends.pop_back();
    if (seen[index]) continue;
    seen[index] = true;
    found.push_back(index);
    add(stations[index].feeders);
    for (const std::size_t next : stations[index].successors) {
      if (stations[next].blocks()) ends.push_back(next);
    }
    for (const std::size_t source : stations[index].sources) {
      if (seen_source[source]) continue;
      seen_source[source] = true;
      add(sources[source].arrivals.is_closed ? stations_of(source) : sources[source].choices);
    }
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace relsim::queue
