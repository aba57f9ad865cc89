#include <algorithm>
#include <map>
#include <memory>

#include "models/queue/solve/convolution.hpp"
#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/visits.hpp"

namespace relsim::queue {
namespace {

constexpr Support<Feature> closed_product_form{
    "a closed product-form network",
    any_service.with({Feature::several_servers, Feature::unlimited_servers,
                      Feature::processor_sharing, Feature::population, Feature::first_arrival})};

/// A network of Baskett, Chandy, Muntz and Palacios, as one of its stations sees it.
struct ClosedNetwork {
  std::vector<std::size_t> closed_sources;
  std::vector<std::int64_t> populations;
  /// By source: an open one's rate at the station, and a population's visits to it.
  std::map<std::size_t, double> flows;
  ServiceCentre own;
  std::vector<ServiceCentre> others;
};

bool has_product_form(const Spec& spec, const Station& station) {
  const auto is_fit = [&](std::size_t source) {
    const ArrivalProcess& arrivals = spec.sources[source].arrivals;
    return arrivals.is_closed || arrivals.is_poisson();
  };
  return closed_product_form.handles(features_at(spec, station)) &&
         std::ranges::all_of(station.sources, is_fit) &&
         (is_symmetric(station) ||
          (station.service.exponential_rate() && !station.bandwidth && !station.ranks_items()));
}

/// Items whose times all keep to a grid may stay in step for ever.
bool is_stirred(const Spec& spec, std::size_t source, const Visits& visits) {
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    if (visits.to[index] > 0 && !spec.stations[index].service_for(source).is_discrete())
      return true;
  }
  return visits.sent > 0 && !spec.sources[source].arrivals.gap.is_discrete();
}

std::optional<ClosedNetwork> closed_network_around(const IsolatedStation& isolated) {
  const Spec& spec = isolated.spec;
  const auto own = static_cast<std::size_t>(&isolated.station - spec.stations.data());
  const std::vector<std::size_t> stations = spec.bearing_on({own});
  std::map<std::size_t, ServiceCentre> centres;
  for (const std::size_t index : stations) {
    if (!has_product_form(spec, spec.stations[index])) return std::nullopt;
    centres[index].servers = spec.stations[index].servers;
  }
  ClosedNetwork network;
  ServiceCentre thinking{.servers = unlimited};
  for (const std::size_t entry : stations) {
    for (const std::size_t source : spec.stations[entry].sources) {
      const ArrivalProcess& arrivals = spec.sources[source].arrivals;
      const std::optional<Visits> visits = visits_of(spec, source, stations, isolated.deadline);
      if (!visits || !(arrivals.is_closed ? is_stirred(spec, source, *visits) : visits->sent > 0)) {
        return std::nullopt;
      }
      const double rate = arrivals.is_closed ? 1 : arrivals.item_rate();
      if (visits->to[own] > 0) network.flows[source] = rate * visits->to[own];
      for (auto& [index, centre] : centres) {
        const double work =
            rate * visits->to[index] * spec.stations[index].service_for(source).mean();
        if (arrivals.is_closed) centre.demands.push_back(work);
        if (!arrivals.is_closed) centre.open_load += work;
        if (centre.open_load >= static_cast<double>(centre.servers) * (1 - 1e-12))
          return std::nullopt;
      }
      if (!arrivals.is_closed) continue;
      network.closed_sources.push_back(source);
      network.populations.push_back(arrivals.count);
      thinking.demands.push_back(visits->sent * arrivals.gap.mean());
    }
  }
  if (network.populations.empty() || network.flows.empty()) return std::nullopt;
  network.others.push_back(thinking);
  for (auto& [index, centre] : centres) {
    if (index != own && centre.servers == unlimited) centre.open_load = 0;
    (index == own ? network.own : network.others.emplace_back()) = std::move(centre);
  }
  return network;
}

/// The law of the items at the station, with all populations whole or with one item less.
class Marginals {
 public:
  Marginals(const ClosedNetwork& network, const Deadline& deadline)
      : centre_(network.own),
        deadline_(deadline),
        lattice_(network.populations, deadline),
        own_(lattice_.table_of(network.own)),
        rest_(lattice_.table_of(network.others)) {}

  struct Marginal {
    Weight constant;  ///< The normalising constant.
    Counts items;
  };

  [[nodiscard]] Marginal without(std::optional<std::size_t> population) const {
    const std::size_t top = lattice_.size() - 1 - (population ? lattice_.stride(*population) : 0);
    std::vector<Weight> by_closed(static_cast<std::size_t>(lattice_.total(top)) + 1);
    Weight constant;
    for (std::size_t here = 0; here <= top; ++here) {
      if (lattice_.total(here) + lattice_.total(top - here) != lattice_.total(top)) continue;
      const Weight weight = own_[here] * rest_[top - here];
      by_closed[static_cast<std::size_t>(lattice_.total(here))] += weight;
      constant += weight;
    }
    std::vector<ExtendedRange> chances;
    for (std::size_t closed = 0; closed < by_closed.size(); ++closed) {
      if (closed % 64 == 0) deadline_.check();
      if ((by_closed[closed] / constant).extended() < negligible) continue;
      const std::vector<Weight> open = centre_.open_weights(static_cast<std::int64_t>(closed));
      Weight sum;
      for (const Weight weight : open) sum += weight;
      chances.resize(std::max(chances.size(), closed + open.size()));
      for (std::size_t items = 0; items < open.size(); ++items) {
        chances[closed + items] += (by_closed[closed] / constant * open[items] / sum).extended();
      }
    }
    return {constant, Counts(0, std::move(chances))};
  }

 private:
  const ServiceCentre& centre_;
  const Deadline& deadline_;
  PopulationLattice lattice_;
  PopulationLattice::Table own_;
  PopulationLattice::Table rest_;
};

/// The waits of items that find so many at the station, and bring this much work.
Profile waits_behind(const Station& station, const Counts& found, double service) {
  if (station.servers == unlimited) {
    return {.wait = 0, .wait_exceeds = [](double /*t*/) { return Probability{}; }};
  }
  Profile profile{.wait = static_cast<double>(found.mean_beyond(station.servers - 1) * service /
                                              static_cast<ExtendedRange>(station.servers))};
  add_markov_wait_tail(profile, station, found);
  return profile;
}

/// An arrival sees the long run of the network without itself.
Profile closed_profile(const IsolatedStation& isolated, const ClosedNetwork& network) {
  const Station& station = isolated.station;
  const Marginals marginals(network, isolated.deadline);
  const Marginals::Marginal whole = marginals.without(std::nullopt);
  const auto by_source = std::make_shared<std::map<std::size_t, Profile>>();
  std::vector<ExtendedRange> found_by_all(static_cast<std::size_t>(whole.items.last()) + 1);
  double throughput = 0;
  double work = 0;
  double waiting = 0;
  for (const auto& [source, flow] : network.flows) {
    const auto closed = std::ranges::find(network.closed_sources, source);
    const Marginals::Marginal seen =
        closed == network.closed_sources.end()
            ? whole
            : marginals.without(static_cast<std::size_t>(closed - network.closed_sources.begin()));
    const double rate = flow * (seen.constant / whole.constant).value();
    const double service = station.service_for(source).mean();
    const Profile& own = (*by_source)[source] = waits_behind(station, seen.items, service);
    throughput += rate;
    work += rate * service;
    waiting += rate * *own.wait;
    for (std::size_t items = 0; items < found_by_all.size(); ++items) {
      found_by_all[items] += rate * seen.items.at(static_cast<std::int64_t>(items));
    }
  }
  Profile profile = waits_behind(station, Counts(0, std::move(found_by_all)), work / throughput);
  profile.method = "closed product-form network, convolution";
  profile.throughput = throughput;
  profile.wait = waiting / throughput;
  profile.service = work / throughput;
  profile.state = [items = whole.items](std::int64_t count) { return items.is(count); };
  profile.of_source = [by_source](std::size_t source) {
    return by_source->contains(source) ? by_source->at(source) : Profile();
  };
  return profile;
}

std::optional<Profile> closed_network_profile(const IsolatedStation& isolated) {
  if (isolated.station.traffic.exact) return std::nullopt;
  try {
    const std::optional<ClosedNetwork> network = closed_network_around(isolated);
    return network ? std::optional(closed_profile(isolated, *network)) : std::nullopt;
  } catch (const NoExact&) {
    return std::nullopt;  // The chain may still give it.
  }
}

}  // namespace

constexpr StationFormula closed_network{closed_product_form, closed_network_profile};

}  // namespace relsim::queue
