#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/queue/read/traffic.hpp"

namespace relsim::queue {
namespace {

/// All sweeps together may touch so many flows.
constexpr double max_flow_updates = 4e6;
/// An estimated load above this may hide a true one of 1.
constexpr double doubtful_load = 0.7;

/// The service time that a station can give per time.
double work_capacity(const Station& station) {
  return station.greatest_throughput() * station.service.mean();
}

/// Successive substitution. A station passes on the same share of each source's items.
class SourceBalance {
 public:
  explicit SourceBalance(Spec& spec) : spec_(spec), passed_(spec.stations.size(), 1) {
    for (Station& station : spec.stations) {
      station.traffic.by_source.assign(spec.sources.size(), 0);
      sweep_cost_ += static_cast<double>(spec.sources.size() * (1 + station.next.size()));
    }
    for (std::size_t index = 0; index < spec.sources.size(); ++index) {
      const ArrivalProcess& arrivals = spec.sources[index].arrivals;
      reached_.push_back(arrivals.is_silent() ? std::vector<std::size_t>()
                                              : spec.stations_of(index));
      rates_.push_back(arrivals.item_rate());
    }
    inlets_.resize(spec.stations.size());
    for (std::size_t from = 0; from < spec.stations.size(); ++from) {
      for (const Route& route : spec.stations[from].next)
        inlets_[route.to].push_back({from, route.probability});
    }
  }

  /// Returns whether the flows have settled.
  bool settle() {
    sweep_until_settled(false);
    for (std::size_t source = 0; source < rates_.size(); ++source) {
      if (spec_.sources[source].arrivals.is_closed) throttle(source);
    }
    return sweep_until_settled(true);
  }

 private:
  double& flow(std::size_t station, std::size_t source) {
    return spec_.stations[station].traffic.by_source[source];
  }

  bool sweep_until_settled(bool saturates) {
    constexpr double min_sweeps = 16;
    const auto sweeps = static_cast<int>(std::max(min_sweeps, max_flow_updates / sweep_cost_));
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      bool changed = false;
      for (std::size_t source = 0; source < rates_.size(); ++source) changed |= spread(source);
      if (saturates) changed |= saturate();
      if (!changed) return true;
    }
    return false;
  }

  /// The share of a source's items that enter at a station. A choice is guessed from their speeds.
  [[nodiscard]] double share_entering(std::size_t source, std::size_t station) const {
    const Source& from = spec_.sources[source];
    if (from.choices.empty()) return station == from.to ? 1 : 0;
    const auto speed = [&](std::size_t index) {
      const Station& each = spec_.stations[index];
      return std::min(work_capacity(each) / each.service_for(source).mean(), 1e6 * rates_[source]);
    };
    double all = 0;
    for (const std::size_t index : from.choices) all += speed(index);
    return std::ranges::count(from.choices, station) > 0 ? speed(station) / all : 0;
  }

  bool spread(std::size_t source) {
    std::vector<double> before;
    for (const std::size_t station : reached_[source]) before.push_back(flow(station, source));
    const std::vector<std::size_t>& route = spec_.sources[source].route;
    for (const std::size_t station : reached_[source]) {
      double rate = 0;
      if (route.empty()) {
        rate = rates_[source] * share_entering(source, station);
        for (const auto& [from, probability] : inlets_[station])
          rate += probability * flow(from, source) * passed_[from];
      }
      flow(station, source) = rate;
    }
    double rate = rates_[source];
    for (const std::size_t station : route) {
      flow(station, source) += rate;
      rate *= passed_[station];
    }
    return !std::ranges::equal(before, reached_[source], [&](double old, std::size_t station) {
      return std::abs(flow(station, source) - old) <= 4e-16 * old;
    });
  }

  [[nodiscard]] double load_at(const Station& station) const {
    double work = 0;
    for (std::size_t source = 0; source < rates_.size(); ++source) {
      const double rate = station.traffic.by_source[source];
      if (rate > 0) work += rate * station.service_for(source).mean();
    }
    return work / work_capacity(station);
  }

  bool saturate() {
    bool changed = false;
    for (std::size_t index = 0; index < passed_.size(); ++index) {
      const double share = std::min(1.0, 1 / load_at(spec_.stations[index]));
      changed |= std::abs(share - passed_[index]) > 1e-12 * share;
      // Half steps keep a loop from swinging between too much and too little.
      passed_[index] = (passed_[index] + share) / 2;
    }
    return changed;
  }

  /// Finds the rate at which a population's items, thinking or at the stations, add up to it.
  void throttle(std::size_t source) {
    constexpr int halvings = 60;
    const auto population = static_cast<double>(spec_.sources[source].arrivals.count);
    const auto items_at = [&](double share) {
      double items = share * population;
      for (const std::size_t index : reached_[source]) {
        const Station& station = spec_.stations[index];
        const double busy = share * flow(index, source) * station.service_for(source).mean();
        const double load = busy / work_capacity(station);
        if (load >= 1) return HUGE_VAL;
        items += busy + load * load / (1 - load) * (population - 1) / population;
      }
      return items;
    };
    double low = 0;
    double high = 1;
    for (int i = 0; i < halvings; ++i)
      (items_at((low + high) / 2) > population ? high : low) = (low + high) / 2;
    for (const std::size_t station : reached_[source]) flow(station, source) *= high;
    rates_[source] *= high;
  }

  Spec& spec_;
  std::vector<double> passed_;  ///< By station.
  std::vector<double> rates_;   ///< By source.
  std::vector<std::vector<std::size_t>> reached_;
  std::vector<std::vector<std::pair<std::size_t, double>>> inlets_;
  double sweep_cost_ = 0;
};

void mix_services(Station& station) {
  Law::Mixture mixture;
  for (const auto& [source, law] : station.service_of) {
    const double share = station.traffic.by_source[source] / station.traffic.total();
    const auto like = std::ranges::find(mixture.laws, law);
    if (like != mixture.laws.end()) {
      mixture.weights[static_cast<std::size_t>(like - mixture.laws.begin())] += share;
    } else {
      mixture.weights.push_back(share);
      mixture.laws.push_back(law);
    }
  }
  if (mixture.laws.empty()) return;
  station.service = mixture.laws.size() == 1 ? mixture.laws.front() : Law(std::move(mixture));
}

/// Open items that are more urgent, or as urgent, count against a rank. A population counts only
/// against open items that it goes before.
void sum_by_rank(const Spec& spec, Station& station) {
  Traffic& traffic = station.traffic;
  traffic.by_rank = traffic.work_by_rank = traffic.pressure = std::vector<double>(spec.ranks);
  std::vector<double> open(spec.ranks);
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const Source& source = spec.sources[index];
    const double work = traffic.by_source[index] * station.service_for(index).mean();
    traffic.by_rank[source.rank] += traffic.by_source[index];
    traffic.work_by_rank[source.rank] += work;
    if (!source.arrivals.is_closed) open[source.rank] += work;
    if (source.size) traffic.mean_size += traffic.by_source[index] * source.size->mean();
  }
  if (traffic.mean_size > 0) traffic.mean_size /= traffic.total();
  mix_services(station);
  if (station.is_bounded()) return;
  const double all_open = std::accumulate(open.begin(), open.end(), 0.0);
  double above = 0;
  double work = 0;
  for (std::size_t rank = 0; rank < spec.ranks; ++rank) {
    if (open[rank] > 0) work = above + open[rank];
    above += traffic.work_by_rank[rank];
    traffic.pressure[rank] = (station.obeys_priority() ? work : all_open) / work_capacity(station);
  }
}

/// Whether the station can do more or less than its laws and its schedule say.
bool has_unknown_capacity(const Spec& spec, const Station& station) {
  const bool may_work_overtime = !station.phases.empty() && station.traffic.pressure.back() >= 1;
  return may_work_overtime || spec.can_be_blocked(station);
}

void judge_exactness(Spec& spec, bool has_settled) {
  std::vector<std::size_t> distorting;
  std::vector<bool> is_guessed(spec.stations.size());
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    Station& station = spec.stations[index];
    for (const std::size_t id : station.sources) {
      const Source& source = spec.sources[id];
      station.traffic.exact &= source.choices.empty() && source.arrivals.has_exact_rate();
      is_guessed[index] = is_guessed[index] || !source.choices.empty();
    }
    const bool is_unknown = !station.is_bounded() && has_unknown_capacity(spec, station);
    is_guessed[index] = is_guessed[index] || is_unknown;
    station.traffic.exact &= has_settled && !is_unknown;
    if (!station.traffic.exact || station.is_bounded() || station.load() >= 1)
      distorting.push_back(index);
  }
  std::vector<std::size_t> chosen;
  for (const Source& source : spec.sources)
    chosen.insert(chosen.end(), source.choices.begin(), source.choices.end());
  const std::vector<bool> distorted = spec.downstream_of(distorting);
  const std::vector<bool> follows_choice = spec.downstream_of(chosen);
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    Traffic& traffic = spec.stations[index].traffic;
    traffic.exact &= !distorted[index];
    const bool is_unsure = is_guessed[index] || follows_choice[index];
    traffic.needs_trial =
        !traffic.exact && traffic.pressure.back() > (is_unsure ? 0 : doubtful_load);
  }
}

}  // namespace

void solve_traffic_by_source(Spec& spec) {
  const bool has_settled = SourceBalance(spec).settle();
  for (std::size_t source = 0; source < spec.sources.size(); ++source) {
    if (spec.sources[source].arrivals.is_silent()) continue;
    // A flow that has not got there within the sweeps, or has underflowed, is still there.
    for (const std::size_t station : spec.stations_of(source)) {
      double& rate = spec.stations[station].traffic.by_source[source];
      rate = std::max(rate, 1e-200);
    }
  }
  for (Station& station : spec.stations) sum_by_rank(spec, station);
  judge_exactness(spec, has_settled);
}

}  // namespace relsim::queue
