#include "models/queue/monotonicity.hpp"
#include "models/queue/parameter_roles.hpp"
#include "tests/models/queue/items/story.hpp"

namespace relsim::test::items {
namespace {

const std::string every_second = "every: " + exponential_law(1);
const std::string half_service = "service: " + exponential_law(2);

std::string refusal_of(const std::string& source, const std::string& station,
                       const std::string& measure) {
  return refusal(queue_text("a: {" + source + "}", "q: {" + station + "}", measure));
}

}  // namespace

TEST_CASE("Keys of traffic that do not fit together are refused with a mend", "[queue][items]") {
  const std::string plain = "to: q, " + every_second;
  const std::string& serves = half_service;
  const auto [source, station, measure,
              message] = GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
      {plain, "bandwidth: 1 Gbit/s", "q.wait", "`bandwidth` needs the size of each item"},
      {plain, serves + ", capacity: 1 KiB", "q.loss", "`capacity` needs the size of each item"},
      {plain + ", size: 1", serves + ", capacity: 9, cell: 1", "q.loss", "`cell` has no effect"},
      {plain + ", size: 10", serves + ", capacity: 9", "q.wait", "no such item fits"},
      {plain, serves + ", places: 1", "q.byte_loss", "the items of `a` have no size"},
      {plain + ", batch: " + exponential_law(1), serves, "q.wait", "a law with whole values"},
      {plain + ", population: 2, batch: 2", serves, "q.wait", "remove `batch`"},
      {plain + ", repeat_every: 2", serves, "q.wait", "without a `trace`"},
      {plain + ", pick: shortest", serves, "q.wait", "without a list under `to`"},
      {"to: [q, q], " + every_second, serves, "q.wait", "names `q` twice"},
      {"to: q, phases: {on: {lasts: 0}}", serves, "q.wait", "no phase lasts any time"},
      {plain, serves + ", phases: {x: {lasts: 1, servers: 0}}", "q.wait",
       "no server is ever on duty"},
      {plain, serves + ", servers: 1, phases: {x: {lasts: 1, servers: 1}}", "q.wait",
       "`servers` has no effect"},
      {plain, serves + ", order: shared, patience: 1", "q.wait", "`patience` has no effect"},
      {plain, "service_of: {b: " + exponential_law(2) + "}", "q.wait", "unknown source `b`"},
      {plain, serves, "q.time_to_overflow", "never loses an item"},
      {plain, serves, "q.late.wait", "there is no source `late`"},
      {plain, serves, "a.utilization", "a source has `throughput`"},
      {plain, serves, "q.sojourn_exceeds(1)", "as in `a.sojourn_exceeds`"},
      {plain, "service: {law: pareto, shape: 1.5, mean: 0.5}", "q.wait", "infinite variance"},
      {plain + ", size: 3", "bandwidth: 2", "a.sojourn", "the load on `q` is 1.5"},
  }));
  CHECK_THAT(refusal_of(source, station, measure), Catch::Contains(message));
}

TEST_CASE("A load above 1 is no error where something bounds the queue", "[queue][items]") {
  const auto [source, station] = GENERATE(table<std::string, std::string>(
      {{"", ", patience: 3"}, {", population: 9", ""}, {", size: 1", ", capacity: 9"}}));
  CHECK(refusal_of("to: q, " + every_second + source, "service: " + constant_law(5) + station,
                   "q.wait")
            .empty());
}

TEST_CASE("A trial finds the overload that blocking makes and overtime prevents",
          "[queue][items]") {
  const auto line = [](double service) {
    return queue_text("a: {to: q, " + every_second + "}",
                      "q: {next: {r: 1}, service: " + exponential_law(1 / service) +
                          "}, r: {places: 0, when_full: block, service: " +
                          exponential_law(1 / service) + "}",
                      "q.wait") +
           "run: {replications: 2, warmup: 1, horizon: 100}";
  };
  // Two such machines with no place between them pass on two items in three services.
  CHECK_THROWS_WITH(simulate_text(line(0.8)), Catch::Contains("the load on `q` is about 1.2"));
  CHECK_NOTHROW(simulate_text(line(0.6)));
  // One hour on duty starts two services of 0.9 hours.
  check_values(
      "a: {to: q, first: 0, batch: 2, every: " + constant_law(2) + "}",
      server("q", 0.9, "phases: {on: {lasts: 1, servers: 1}, off: {lasts: 1, servers: 0}}"),
      {{"q.wait", 0.45}, {"q.utilization", 1.8}});
}

TEST_CASE("Where names collide, a station wins over a source, and a source over a phase",
          "[queue][items]") {
  check_values(
      at("q", 0) + at("late", 1),
      server("q", 2, "next: {r: 1}, phases: {late: {lasts: 100, servers: 1}}") + server("r", 1),
      {{"q.sojourn", 2.5}, {"q.sojourn_exceeds(2.5)", 1}, {"q.late.wait", 1}});
}

TEST_CASE("Sizing has rules for traffic only where they are true", "[queue][items]") {
  using queue::Metric;
  using Kind = queue::ParameterKind;
  const std::string bursts = "phases: {on: {lasts: 1, " + every_second + "}, off: {lasts: 2}}";
  const std::string roster = half_service + ", phases: {x: {lasts: 1, servers: 2}}";
  const std::string mixed = ", size: {law: uniform, min: 1, max: 2}";
  const auto [source, station, metric, kind, expected] =
      GENERATE_COPY(table<std::string, std::string, Metric, Kind, Monotonicity>({
          {bursts, half_service + ", places: 2", Metric::loss, Kind::places, Monotonicity::falling},
          {bursts + ", size: 1", "bandwidth: 2, capacity: 5", Metric::byte_loss,
           Kind::byte_capacity, Monotonicity::falling},
          {bursts + mixed, "bandwidth: 2, capacity: 5", Metric::byte_loss, Kind::byte_capacity,
           Monotonicity::unknown},
          {bursts + mixed, "bandwidth: 2, capacity: 5", Metric::overflow, Kind::byte_capacity,
           Monotonicity::falling},
          {bursts + mixed, "bandwidth: 2, capacity: 5", Metric::memory, Kind::byte_capacity,
           Monotonicity::rising},
          {bursts + mixed, "bandwidth: 2", Metric::wait_quantile, Kind::bandwidth,
           Monotonicity::falling},
          {bursts, roster, Metric::service_level, Kind::phase_servers, Monotonicity::rising},
          {bursts, roster + ", patience: " + exponential_law(1), Metric::abandoned,
           Kind::phase_servers, Monotonicity::falling},
          {bursts, roster + ", patience: " + exponential_law(9), Metric::abandoned,
           Kind::phase_servers, Monotonicity::unknown},
          {every_second, half_service + ", patience: 1", Metric::service_level, Kind::servers,
           Monotonicity::rising},
          {every_second + ", population: 3", half_service, Metric::wait, Kind::servers,
           Monotonicity::unknown},
          {every_second,
           half_service + ", places: 1, next: {r: 1}}, r: {places: 1, when_full: block, " +
               half_service,
           Metric::throughput, Kind::places, Monotonicity::rising},
          {every_second,
           half_service + ", next: {r: 1}}, r: {places: 1, when_full: block, " + half_service,
           Metric::wait, Kind::places, Monotonicity::unknown},
      }));
  CAPTURE(source, station);
  const queue::Spec spec = spec_of("a: {to: q, " + source + "}", "q: {" + station + "}");
  const std::vector inputs{role_of(queue::OwnerKind::station, spec.stations.size() - 1, kind)};
  CHECK(queue::monotonicity_of(spec, {metric}, inputs).directions.at(0) == expected);
}

TEST_CASE("A larger capacity can lose more bytes of mixed packets", "[queue][items]") {
  // With room for the 3, the 6 finds none.
  const std::string sources =
      at("a", 0, "to: q, size: 4") + at("b", 1, "to: q, size: 3") + at("c", 4.5, "to: q, size: 6");
  check_values(sources, "q: {bandwidth: 1, capacity: 6}", {{"q.byte_loss", 3.0 / 13}});
  check_values(sources, "q: {bandwidth: 1, capacity: 7}", {{"q.byte_loss", 6.0 / 13}});
}

}  // namespace relsim::test::items
