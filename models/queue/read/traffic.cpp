#include "models/queue/read/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace relsim::queue {
namespace {

using Rates = std::vector<double>;

/// Enough for items that go round a loop some hundred thousand times.
constexpr std::size_t max_updates = 5'000'000;
/// So many flows added up count as one more update.
constexpr std::size_t flows_per_update = 16;

void find_outflow(const Station& station, double greatest, Rates& outflow) {
  outflow = station.traffic.by_rank;
  if (station.capacity() == 0) {
    std::ranges::fill(outflow, 0);
    return;
  }
  const double total = station.traffic.total();
  if (total <= greatest) return;
  // Where places are few, lesser items take some of them and so are served too. An upper bound
  // on the urgent items does not show that they leave nothing for the rest.
  const bool starves = station.obeys_priority() && !station.finite() && station.traffic.exact;
  double spare = greatest;
  for (double& rate : outflow) {
    rate = starves ? std::min(rate, spare) : rate * greatest / total;
    spare -= rate;
  }
}

bool nearly_equal(const Rates& left, const Rates& right) {
  return std::ranges::equal(left, right,
                            [](double a, double b) { return std::abs(a - b) <= 4e-16 * a; });
}

/// Successive substitution, which revisits only the stations whose feeders have changed.
class Balance {
 public:
  explicit Balance(Spec& spec)
      : spec_(spec),
        outside_(spec.stations.size(), Rates(spec.ranks)),
        outflows_(outside_),
        inlets_(spec.stations.size()),
        is_stale_(spec.stations.size(), true) {
    for (const Source& source : spec.sources)
      outside_[source.to][source.rank] += source.arrivals.item_rate();
    for (std::size_t from = 0; from < spec.stations.size(); ++from) {
      stale_.push_back(from);
      greatest_.push_back(spec.stations[from].greatest_throughput());
      for (const Route& route : spec.stations[from].next) {
        inlets_[route.to].push_back({from, route.probability});
      }
    }
  }

  /// Returns the stations that had not settled when the work ran out.
  std::vector<std::size_t> settle() {
    for (std::size_t count = 0; !stale_.empty() && count < max_updates; ++count) {
      const std::size_t station = stale_.front();
      stale_.pop_front();
      is_stale_[station] = false;
      update(station);
      count += inlets_[station].size() * spec_.ranks / flows_per_update;
    }
    return {stale_.begin(), stale_.end()};
  }

 private:
  struct Inlet {
    std::size_t from;
    double probability;
  };

  void update(std::size_t index) {
    Station& station = spec_.stations[index];
    station.traffic.by_rank = outside_[index];
    for (const Inlet& inlet : inlets_[index]) {
      for (std::size_t rank = 0; rank < spec_.ranks; ++rank) {
        station.traffic.by_rank[rank] += inlet.probability * outflows_[inlet.from][rank];
      }
    }
    find_outflow(station, greatest_[index], outflow_);
    if (nearly_equal(outflow_, outflows_[index])) return;
    outflows_[index] = outflow_;
    for (const Route& route : station.next) {
      if (!is_stale_[route.to]) stale_.push_back(route.to);
      is_stale_[route.to] = true;
    }
  }

  Spec& spec_;
  std::vector<Rates> outside_;
  std::vector<Rates> outflows_;
  std::vector<std::vector<Inlet>> inlets_;
  std::vector<double> greatest_;
  std::vector<bool> is_stale_;
  std::deque<std::size_t> stale_;
  Rates outflow_;
};

void mark_inexact_downstream(Spec& spec, std::vector<std::size_t> starts) {
  const std::vector<bool> affected = spec.downstream_of(std::move(starts));
  for (std::size_t station = 0; station < spec.stations.size(); ++station) {
    if (affected[station]) spec.stations[station].traffic.exact = false;
  }
}

}  // namespace

void solve_traffic_equations(Spec& spec) {
  std::vector<std::size_t> losing;
  for (std::size_t station = 0; station < spec.stations.size(); ++station) {
    if (spec.stations[station].finite()) losing.push_back(station);
  }
  mark_inexact_downstream(spec, std::move(losing));
  std::vector<std::size_t> unsettled = Balance(spec).settle();
  for (const std::size_t station : unsettled) spec.stations[station].traffic.exact = false;
  mark_inexact_downstream(spec, std::move(unsettled));
}

double nominal_load(const Spec& spec, std::size_t station, std::size_t rank) {
  if (const auto& pressure = spec.stations[station].traffic.pressure; !pressure.empty()) {
    return pressure[std::min(rank, spec.ranks - 1)];
  }
  if (!spec.stations[station].traffic.exact) return spec.stations[station].load_up_to(rank);
  Spec relieved = spec;
  relieved.stations[station].servers = unlimited;
  solve_traffic_equations(relieved);
  relieved.stations[station].servers = spec.stations[station].servers;
  return relieved.stations[station].load_up_to(rank);
}

}  // namespace relsim::queue
