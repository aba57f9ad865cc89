#include <algorithm>
#include <cmath>

#include "models/queue/solve/delay_system.hpp"
#include "models/queue/solve/formulas.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::queue {
namespace {

std::optional<Profile> birth_and_death_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  const bool no_queue = station.servers == unlimited || station.places == 0;
  const bool is_shared = station.order == Order::shared;
  const bool markov = station.finite() && (is_shared || station.service.exponential_rate());
  if (!isolated.poisson || !(no_queue || markov)) return std::nullopt;

  const auto find_items = [&station] {
    return markov_items(offered_load(station, station.traffic.total()), station.servers,
                        station.capacity());
  };
  Counts items = find_items();
  const char* method = station.servers == unlimited ? "M/G/infinity"
                       : no_queue                   ? "Erlang B"
                       : is_shared                  ? "processor sharing"
                                                    : "M/M/c/m";
  const Probability loss = station.finite() ? items.is(station.capacity()) : Probability{};
  Profile profile = profile_of_items(isolated.named(method), station, std::move(items), loss);
  if (no_queue) {
    profile.wait_exceeds = [](double /*t*/) { return Probability{}; };
    if (!isolated.poisson->by_source) return profile;
    profile.of_source = [loss, tail = profile.wait_exceeds](std::size_t /*source*/) {
      return Profile{.loss = loss, .wait = 0, .wait_exceeds = tail};
    };
    return profile;
  }
  if (isolated.poisson->by_source) add_shared_waits(profile, station);
  if (!is_first_come_first_served(station)) return profile;
  // On first use, since the tail's tables would be most of the cost of sizing a long buffer.
  profile.wait_exceeds = [&station, find_items, tail = Profile()](double t) mutable {
    if (!tail.wait_exceeds) add_markov_wait_tail(tail, station, find_items());
    return tail.wait_exceeds(t);
  };
  return profile;
}

std::optional<Profile> erlang_delay_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  const bool is_shared = station.order == Order::shared;
  if (!isolated.poisson || !(is_shared || station.service.exponential_rate()) ||
      isolated.spec.overloaded(station)) {
    return std::nullopt;
  }
  const double rate = station.traffic.total();
  const DelaySystem system(offered_load(station, rate), station.servers);
  const char* method = is_shared              ? "processor sharing"
                       : station.servers == 1 ? "M/M/1"
                                              : "Erlang C";
  Profile profile{.method = isolated.named(method),
                  .throughput = rate,
                  .wait = static_cast<double>(system.queue_length() / rate),
                  .state = [system](std::int64_t items) { return system.state(items); }};
  if (isolated.poisson->by_source) add_shared_waits(profile, station);
  if (is_first_come_first_served(station)) {
    profile.wait_exceeds = [system, pace = station.greatest_throughput()](double t) {
      return system.wait_exceeds(static_cast<ExtendedRange>(pace) * t);
    };
  }
  return profile;
}

std::optional<Profile> flow_balance_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  // What an overloaded station gets done depends on which items it turns to, and on its overtime.
  const bool has_one_pace =
      station.service_of.empty() && station.phases.empty() && station.order != Order::shared;
  if (!station.traffic.exact || (!has_one_pace && station.load() >= 1)) return std::nullopt;
  Profile profile{.method = "traffic equations",
                  .throughput = std::min(station.traffic.total(), station.greatest_throughput())};
  if (station.servers == unlimited) {
    profile.wait = 0;
    profile.wait_exceeds = [](double /*t*/) { return Probability{}; };
    profile.of_source = [tail = profile.wait_exceeds](std::size_t /*source*/) {
      return Profile{.wait = 0, .wait_exceeds = tail};
    };
  }
  return profile;
}

}  // namespace

std::optional<Exact> unlimited_servers_at(const IsolatedStation& isolated, const Measure& measure) {
  const Station& station = isolated.station;
  constexpr Support<Feature> support{
      "M/G/infinity", any_service.with({Feature::batches, Feature::unlimited_servers})};
  if (!support.handles(features_at(isolated.spec, station)) || !isolated.poisson ||
      station.servers != unlimited || !station.feeders.empty()) {
    return std::nullopt;
  }
  // An arrival of age t is still there, in whole or part, with this rate or mean.
  const bool asks_idle = measure.metric == Metric::idle_at;
  const auto present = [&](double age) {
    double sum = 0;
    for (const std::size_t index : station.sources) {
      const double survival = station.service_for(index).survival(age);
      const Source& source = isolated.spec.sources[index];
      const auto batch = static_cast<double>(source.arrivals.batch);
      sum += (asks_idle ? -std::expm1(batch * std::log1p(-survival)) : batch * survival) /
             source.arrivals.mean_gap();
    }
    return sum;
  };
  const double mean =
      integrate(present, 0, measure.argument, landmarks(station.service), isolated.deadline);
  return asks_idle ? Exact::of({std::exp(-mean), -std::expm1(-mean)}, "M/G/infinity")
                   : Exact{mean, "M/G/infinity"};
}

constexpr StationFormula birth_and_death{
    {"birth and death", any_service.with({Feature::several_servers, Feature::unlimited_servers,
                                          Feature::finite_capacity, Feature::processor_sharing})},
    birth_and_death_profile};

constexpr StationFormula erlang_delay{
    {"Erlang C", any_service.with({Feature::several_servers, Feature::processor_sharing})},
    erlang_delay_profile};

constexpr StationFormula flow_balance{
    {"the balance of flows",
     any_service.with({Feature::batches, Feature::several_servers, Feature::unlimited_servers,
                       Feature::clock, Feature::breakdowns, Feature::like_sources,
                       Feature::first_arrival, Feature::random_batches, Feature::source_phases,
                       Feature::trace, Feature::processor_sharing, Feature::server_schedule})},
    flow_balance_profile};

}  // namespace relsim::queue
