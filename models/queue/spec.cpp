#include "models/queue/spec.hpp"

#include <algorithm>
#include <numeric>

namespace relsim::queue {

double Traffic::total() const { return std::accumulate(by_rank.begin(), by_rank.end(), 0.0); }

bool Station::ranks_items() const {
  const auto present = [](double rate) { return rate > 0; };
  return obeys_priority() && std::ranges::count_if(traffic.by_rank, present) > 1;
}

double Station::greatest_throughput() const {
  if (servers == unlimited) return std::numeric_limits<double>::infinity();
  const double rate = static_cast<double>(clocked() ? 1 : servers) / service.mean();
  return breakdown ? rate / (1 + breakdown->repair.mean() / breakdown->life.mean()) : rate;
}

double Station::load_up_to(std::size_t rank) const {
  double rate = 0;
  for (std::size_t other = 0; other < traffic.by_rank.size(); ++other) {
    if (other <= rank || !obeys_priority()) rate += traffic.by_rank[other];
  }
  return rate / greatest_throughput();
}

bool Spec::overloaded(const Station& station, std::size_t rank) const {
  // At a load of just 1, only a station that sees no chance at all keeps up.
  constexpr double rounding = 1e-12;
  return !station.finite() && station.load_up_to(rank) > 1 + (deterministic ? rounding : -rounding);
}

double Spec::activity() const {
  double rate = 0;
  for (const Station& station : stations) {
    rate += station.traffic.total();
    if (station.breakdown)
      rate += static_cast<double>(station.servers) / station.breakdown->life.mean();
  }
  return rate;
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
    for (const Route& route : station.next) {
      if (!reached[route.to]) starts.push_back(route.to);
      reached[route.to] = true;
    }
  }
  return reached;
}

}  // namespace relsim::queue
