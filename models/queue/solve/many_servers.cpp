#include <algorithm>
#include <cmath>

#include "models/queue/solve/formulas.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::queue {
namespace {

ExtendedRange offered_load(const Station& station, ExtendedRange rate) {
  return rate * station.service.mean();
}

Counts markov_items(ExtendedRange offered, std::int64_t servers, std::int64_t capacity) {
  const std::int64_t mode = offered >= static_cast<ExtendedRange>(servers)
                                ? capacity
                                : static_cast<std::int64_t>(offered);
  return Counts::around(mode, capacity, [=](std::int64_t items) {
    return offered / static_cast<ExtendedRange>(std::min(items, servers));
  });
}

/// M/M/c: Erlang's loss system, with a geometric tail joined to its last state.
struct DelaySystem {
  DelaySystem(ExtendedRange offered, std::int64_t server_count)
      : servers(server_count),
        load(offered / static_cast<ExtendedRange>(servers)),
        head(markov_items(offered, servers, servers)),
        no_wait(head.below(servers)),
        all_busy(head.at(servers) / (1 - load)) {}

  [[nodiscard]] ExtendedRange delay_probability() const { return all_busy / (no_wait + all_busy); }
  [[nodiscard]] ExtendedRange queue_length() const {
    return delay_probability() * load / (1 - load);
  }

  [[nodiscard]] Probability state(std::int64_t items) const {
    if (items < servers) {
      return probability_of(head.at(items),
                            head.below(items) + head.at_least(items + 1) + load * all_busy);
    }
    const ExtendedRange share =
        (1 - load) * std::pow(load, static_cast<ExtendedRange>(items - servers));
    return probability_of(all_busy * share, no_wait + all_busy * (1 - share));
  }

  [[nodiscard]] Probability wait_exceeds(ExtendedRange services) const {
    const ExtendedRange exponent = -(1 - load) * services;
    return probability_of(all_busy * std::exp(exponent), no_wait - all_busy * std::expm1(exponent));
  }

  std::int64_t servers;
  ExtendedRange load;
  Counts head;
  ExtendedRange no_wait;  ///< This and the next are weights, in proportion to their probabilities.
  ExtendedRange all_busy;
};

bool is_markov_delay_system(const IsolatedStation& isolated) {
  return isolated.poisson && isolated.station.service.exponential_rate();
}

/// Ranks up to one's own do not see the rest, so their queue is that of a smaller M/M/c.
ExtendedRange preemptive_wait(const Station& station, std::size_t rank) {
  ExtendedRange before = 0;
  for (std::size_t other = 0; other < rank; ++other) before += station.traffic.by_rank[other];
  const auto queue_at = [&](ExtendedRange rate) {
    return DelaySystem(offered_load(station, rate), station.servers).queue_length();
  };
  const ExtendedRange own = station.traffic.by_rank[rank];
  if (own < 1e-7L * before) throw NoExact("this priority is too rare beside the more urgent ones");
  return (queue_at(before + own) - queue_at(before)) / own;
}

/// Cobham's formula.
ExtendedRange non_preemptive_wait(const Station& station, std::size_t rank) {
  const ExtendedRange offered = offered_load(station, station.traffic.total());
  const ExtendedRange delayed =
      station.load() < 1 ? DelaySystem(offered, station.servers).delay_probability() : 1;
  const ExtendedRange before = rank > 0 ? station.load_up_to(rank - 1) : 0;
  return delayed / (station.greatest_throughput() * (1 - before) * (1 - station.load_up_to(rank)));
}

std::optional<Profile> birth_and_death_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  const bool no_queue = station.servers == unlimited || station.places == 0;
  const bool markov = station.finite() && station.service.exponential_rate();
  if (!isolated.poisson || !(no_queue || markov)) return std::nullopt;

  const auto find_items = [&station] {
    return markov_items(offered_load(station, station.traffic.total()), station.servers,
                        station.capacity());
  };
  Counts items = find_items();
  const char* method = station.servers == unlimited ? "M/G/infinity"
                       : no_queue                   ? "Erlang B"
                                                    : "M/M/c/m";
  const Probability loss = station.finite() ? items.is(station.capacity()) : Probability{};
  Profile profile = profile_of_items(isolated.named(method), station, std::move(items), loss);
  if (no_queue || !station.serves_in_turn()) return profile;
  // On first use, since the tail's tables would be most of the cost of sizing a long buffer.
  profile.wait_exceeds = [&station, find_items, tail = Profile()](double t) mutable {
    if (!tail.wait_exceeds) add_markov_wait_tail(tail, station, find_items());
    return tail.wait_exceeds(t);
  };
  return profile;
}

std::optional<Profile> erlang_delay_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!is_markov_delay_system(isolated) || isolated.spec.overloaded(station)) return std::nullopt;
  const double rate = station.traffic.total();
  const DelaySystem system(offered_load(station, rate), station.servers);
  Profile profile{.method = isolated.named(station.servers == 1 ? "M/M/1" : "Erlang C"),
                  .throughput = rate,
                  .wait = static_cast<double>(system.queue_length() / rate),
                  .state = [system](std::int64_t items) { return system.state(items); }};
  if (station.serves_in_turn()) {
    profile.wait_exceeds = [system, pace = station.greatest_throughput()](double t) {
      return system.wait_exceeds(static_cast<ExtendedRange>(pace) * t);
    };
  }
  return profile;
}

std::optional<Profile> markov_priorities_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!is_markov_delay_system(isolated) || !isolated.poisson->by_source || !station.ranks_items()) {
    return std::nullopt;
  }
  const auto formula = station.order == Order::preemptive ? preemptive_wait : non_preemptive_wait;
  return Profile{.method = isolated.named("M/M/c with priorities"),
                 .wait_of = [&station, formula](const Source& source) {
                   return static_cast<double>(formula(station, source.rank));
                 }};
}

std::optional<Profile> flow_balance_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!station.traffic.exact) return std::nullopt;
  Profile profile{.method = "traffic equations",
                  .throughput = std::min(station.traffic.total(), station.greatest_throughput())};
  if (station.servers == unlimited) {
    profile.wait = 0;
    profile.wait_of = [](const Source& /*source*/) { return 0.0; };
  }
  return profile;
}

}  // namespace

std::optional<Exact> unlimited_servers_at(const IsolatedStation& isolated, const Measure& measure) {
  const Station& station = isolated.station;
  constexpr Support<Feature> support{
      "M/G/infinity", any_discipline.with({Feature::batches, Feature::unlimited_servers})};
  if (!support.handles(features_at(isolated.spec, station)) || !isolated.poisson ||
      station.servers != unlimited || !station.feeders.empty()) {
    return std::nullopt;
  }
  // An arrival of age t is still there, in whole or part, with this rate or mean.
  const bool asks_idle = measure.metric == Metric::idle_at;
  const auto present = [&](double age) {
    const double survival = station.service.survival(age);
    double sum = 0;
    for (const std::size_t index : station.sources) {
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
    {"birth and death", any_discipline.with({Feature::several_servers, Feature::unlimited_servers,
                                             Feature::finite_capacity})},
    birth_and_death_profile};

constexpr StationFormula erlang_delay{{"Erlang C", any_discipline.with({Feature::several_servers})},
                                      erlang_delay_profile};

constexpr StationFormula markov_priorities{
    {"Cobham's formula", any_discipline.with({Feature::several_servers})},
    markov_priorities_profile};

constexpr StationFormula flow_balance{
    {"the balance of flows",
     any_discipline.with({Feature::batches, Feature::several_servers, Feature::unlimited_servers,
                          Feature::clock, Feature::breakdowns})},
    flow_balance_profile};

}  // namespace relsim::queue
