// Laws that hold on every path, on random networks that mix all features with general laws.
#include <random>

#include "models/queue/simulate/deadlock_risk.hpp"
#include "tests/models/queue/items/story.hpp"

namespace relsim::test::items {
namespace {

class MixedNetwork {
 public:
  MixedNetwork(int number, bool has_item_features)
      : engine_(static_cast<unsigned>(number)), is_rich_(has_item_features) {
    stations_ = 1 + pick(3);
    for (int index = 0; index < stations_; ++index) stations += station(index);
    for (int index = pick(3); index >= 0; --index) sources += source(index);
  }

  std::string sources, stations;
  /// No law gives more than twice its mean, and no mean of a service is above 1.5.
  static constexpr double longest_service = 3;

 private:
  int pick(int choices) { return static_cast<int>(engine_() % static_cast<unsigned>(choices)); }
  bool rich(int one_in) { return is_rich_ && pick(one_in) == 0; }
  std::string name(int index) const { return "s" + std::to_string(index % stations_); }

  /// Half of the laws lie on a grid, so that events tie.
  std::string law(double mean) {
    switch (pick(4)) {
      case 0:
        return constant_law(mean);
      case 1:
        return fmt::format("{{law: empirical, values: [0, {}, {}]}}", mean, 2 * mean);
      case 2:
        return fmt::format("{{law: uniform, min: 0, max: {}}}", 2 * mean);
      default:
        return fmt::format("{{law: triangular, min: 0, mode: {}, max: {}}}", mean, 2 * mean);
    }
  }

  std::string source(int index) {
    std::string keys = fmt::format("priority: {}, size: {}, ", pick(3), law(100));
    if (rich(4)) {
      keys += fmt::format("population: {}, every: {}, ", 1 + pick(5), law(4));
    } else {
      keys += rich(2)
                  ? fmt::format("phases: {{on: {{lasts: {}, every: {}}}, off: {{lasts: {}}}}}, ",
                                law(6), law(1), law(9))
                  : "every: " + law(3) + ", ";
      keys += rich(3) ? "batch: {law: poisson, mean: 1}, " : pick(3) == 0 ? "batch: 2, " : "";
    }
    if (rich(3)) keys += "count: 2, first: " + law(2) + ", ";
    const int first = pick(stations_);
    if (rich(3)) {
      keys += fmt::format("route: [{}, {}, {}]", name(first), name(pick(3)), name(pick(3)));
    } else if (stations_ > 1 && rich(2)) {
      keys += fmt::format("to: [{}, {}], pick: {}", name(first), name(first + 1),
                          pick(2) == 0 ? "first" : "shortest");
    } else {
      keys += "to: " + name(first);
    }
    return fmt::format("a{}: {{{}}}, ", index, keys);
  }

  std::string servers(bool is_shared) {
    std::string keys = rich(3) ? "bandwidth: 100, " : "service: " + law(0.5 * (1 + pick(3))) + ", ";
    const bool is_pool = !is_shared && pick(8) == 0;
    keys += is_pool ? "servers: 300, "
            : rich(3)
                ? fmt::format(
                      "phases: {{a: {{lasts: {}, servers: 3}}, b: {{lasts: {}, servers: {}}}}}, ",
                      law(5), law(3), pick(2))
                : fmt::format("servers: {}, ", 1 + pick(2));
    if (!is_pool && pick(3) == 0)
      keys += fmt::format("breakdown: {{life: {}, repair: {}}}, ", law(10), law(1));
    return keys;
  }

  std::string station(int index) {
    const bool is_clocked = pick(6) == 0;
    const bool is_shared = !is_clocked && rich(5);
    const std::vector<std::string> orders{"priority", "fifo", "lifo", "preemptive", "preemptive"};
    std::string keys = is_clocked ? "clock: 0.5, " : servers(is_shared);
    keys += "order: " + (is_shared ? "shared" : orders[pick(is_clocked ? 3 : 5)]) + ", ";
    keys += fmt::format("places: {}, ", pick(5) + (is_clocked ? 1 : 0));
    if (rich(3)) keys += "capacity: 400, ";
    if (!is_shared && rich(3)) keys += "patience: " + law(2) + ", ";
    keys += rich(3) ? "when_full: block, " : !is_shared && rich(2) ? "when_full: push_out, " : "";
    if (pick(2) == 0) keys += fmt::format("next: {{{}: 0.6}}", name(index + 1 + pick(4) / 3));
    return fmt::format("{}: {{{}}}, ", name(index), keys);
  }

  std::mt19937 engine_;
  bool is_rich_;
  int stations_ = 1;
};

std::vector<queue::Measure> measures_of_all(const queue::Spec& spec) {
  std::vector<queue::Measure> measures;
  for (std::size_t station = 0; station < spec.stations.size(); ++station)
    measures.push_back({queue::Metric::in_system, station});
  for (std::size_t source = 0; source < spec.sources.size(); ++source)
    measures.push_back({queue::Metric::source_loss, 0, source});
  return measures;
}

/// Returns the first law that the network's present state breaks, if any.
std::string broken_law(const queue::Spec& spec, queue::ItemNetwork& network) {
  const queue::SimulationState& state = network.state();
  double bytes = 0;
  double items = 0;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const queue::Station& station = spec.stations[index];
    const queue::StationDetail& detail = state.detail.stations[index];
    const queue::Tally& tally = network.updated_tally(index);
    const queue::Flow& flow = tally.flow();
    const std::int64_t held = state.stations[index].items;
    items += static_cast<double>(held);
    bytes += detail.bytes;
    if (flow.gained() != static_cast<double>(held)) return "the items of a station";
    if (held > station.capacity()) return "the places";
    if (detail.bytes > station.byte_capacity.value_or(HUGE_VAL) + 1e-6) return "the capacity";
    const bool has_servers = !station.clocked() && station.order != queue::Order::shared;
    if (has_servers && detail.under_way < std::min(held, detail.on_duty)) return "an idle server";
    // The area under the content is the time of those that have left, and of those still there.
    const double unfinished = tally.busy_time() + tally.queue_time() - flow.wait - flow.service -
                              network.accrued_wait({queue::Metric::wait, index});
    const bool pushes_out = station.when_full == queue::WhenFull::push_out;
    if (unfinished < -1e-6 ||
        (!pushes_out &&
         unfinished > static_cast<double>(held) * MixedNetwork::longest_service + 1e-6)) {
      return "Little's law";
    }
  }
  for (const queue::ItemRecord& record : state.detail.records) bytes -= record.size;
  for (const std::uint32_t index : state.detail.free_records)
    bytes += state.detail.records[index].size;
  for (std::size_t source = 0; source < spec.sources.size(); ++source) {
    const double inside = network.tally_of({queue::Metric::source_loss, 0, source}).flow().gained();
    const queue::ArrivalProcess& arrivals = spec.sources[source].arrivals;
    if (arrivals.is_closed && inside > static_cast<double>(arrivals.count)) return "a population";
    items -= inside;
  }
  return items != 0 ? "the items of the network" : std::abs(bytes) > 1e-6 ? "the bytes" : "";
}

}  // namespace

TEST_CASE("Items, bytes and their times are conserved on every path", "[queue][items][random]") {
  constexpr int networks = 300;
  int deadlocks = 0;
  queue::Features seen;
  for (int number = 0; number < networks; ++number) {
    const MixedNetwork drawn(number, true);
    CAPTURE(number, drawn.sources, drawn.stations);
    const queue::Spec spec = spec_of(drawn.sources, drawn.stations);
    seen |= queue::features_of(spec);
    queue::ItemNetwork network(spec);
    network.tally_only(measures_of_all(spec));
    for (const queue::Measure& measure : measures_of_all(spec))
      network.tally_of(measure).watch(measure, 0);
    network.start(StreamAddress(static_cast<std::uint64_t>(number)));
    Stream stream(StreamAddress(1));
    try {
      std::string broken;
      // The last stretch is long enough for the clock to be set back.
      for (int stretch = 0; stretch <= 100 && broken.empty(); ++stretch) {
        network.run(stretch < 100 ? 3.25 : 9000, Deadline());
        broken = broken_law(spec, network);
        if (number % 2 == 1) network.redraw(stream);
      }
      CAPTURE(broken);
      CHECK(broken.empty());
    } catch (const InputError& error) {
      CHECK_THAT(error.what(), Catch::Contains("deadlock"));
      CHECK(queue::deadlock_doubt(spec));
      ++deadlocks;
    }
  }
  CHECK(deadlocks < networks / 8);
  CHECK(queue::item_features.without(seen) ==
        queue::Features{queue::Feature::trace, queue::Feature::service_by_source});
}

TEST_CASE("Following each item changes nothing in a network that has no need of it",
          "[queue][items][random]") {
  for (int number = 0; number < 200; ++number) {
    const MixedNetwork drawn(number, false);
    CAPTURE(number, drawn.sources, drawn.stations);
    const queue::Spec spec = spec_of(drawn.sources, drawn.stations);
    const auto flows = [&](queue::Network&& network) {
      network.start(StreamAddress(7));
      network.run(2000, Deadline());
      std::vector<double> sums;
      for (std::size_t station = 0; station < spec.stations.size(); ++station) {
        const queue::Flow& flow = network.tally(station).flow();
        sums.insert(sums.end(), {flow.arrived, flow.lost, flow.served, flow.wait});
      }
      return sums;
    };
    CHECK_THAT(flows(queue::ItemNetwork(spec)), Catch::Approx(flows(queue::Network(spec))));
  }
}

TEST_CASE("A port that skips its departures tallies what it would with them", "[queue][items]") {
  const std::string station = GENERATE(as<std::string>(), "bandwidth: 4, capacity: 9",
                                       "bandwidth: 5", "bandwidth: 3, places: 2, capacity: 7",
                                       "order: fifo, places: 3, service: {law: constant, value: "
                                       "0.5}, service_of: {b: {law: uniform, min: 0, max: 2}}");
  const queue::Spec spec = spec_of(
      "a: {to: q, count: 3, size: {law: empirical, values: [1, 2, 4]}, phases: {on: {lasts: " +
          exponential_law(0.3) + ", every: " + constant_law(0.5) + "}, off: {lasts: 9}}}, " +
          "b: {to: q, size: 1, batch: {law: poisson, mean: 1}, every: " + constant_law(4) + "}",
      "q: {" + station + "}");
  using queue::Metric;
  const std::vector<queue::Measure> measures{
      {Metric::byte_loss},  {Metric::in_system},  {Metric::utilization},
      {Metric::wait, 0, 1}, {Metric::throughput}, {Metric::wait_exceeds, 0, 0, 1}};
  const auto sums = [&](bool skips) {
    queue::ItemNetwork network(spec);
    if (skips) network.let_skip_departures(measures);
    for (const queue::Measure& measure : measures) network.tally_of(measure).watch(measure, 1e-9);
    network.start(StreamAddress(3));
    std::vector<double> seen;
    for (const double duration : {7.3, 0.4, 20'000.0, 11.1}) {
      network.run(duration, Deadline());
      const queue::Tally& tally = network.updated_tally(0);
      for (const queue::Measure& measure : measures) {
        const queue::Fraction fraction =
            queue::observed(measure, spec.stations[0], tally, duration);
        seen.insert(seen.end(),
                    {fraction.numerator, fraction.denominator, network.accrued_wait(measure)});
      }
      network.clear_tallies();
    }
    CHECK(network.state().detail.records.empty() == skips);
    return seen;
  };
  CHECK_THAT(sums(true), Catch::Approx(sums(false)).margin(1e-6));
}

}  // namespace relsim::test::items
