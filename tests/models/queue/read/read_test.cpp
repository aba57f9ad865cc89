#include <string>

#include <catch2/catch.hpp>

#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

const std::string unit_service = "service: " + exponential_law(1);

std::string refusal_of(const std::string& station, const std::string& measures = "q.throughput",
                       double arrival_rate = 0.5) {
  return refusal(station_text(exponential_law(arrival_rate), station, measures));
}

}  // namespace

TEST_CASE("A station that makes no sense is refused with the mend", "[queue]") {
  CHECK_THAT(refusal_of("places: 3"), Contains("`service`") && Contains("`clock`"));
  CHECK_THAT(refusal_of("clock: 1, servers: 2"), Contains("`servers` has no effect"));
  CHECK_THAT(refusal_of("clock: 1, order: preemptive"), Contains("no service to interrupt"));
  CHECK_THAT(refusal_of(unit_service + ", servers: 0"), Contains("test.yaml:3:"));
  CHECK_THAT(refusal_of(unit_service + ", order: fefo"), Contains("`fifo`"));
  CHECK_THAT(refusal_of(unit_service + ", next: {r: 1}"), Contains("`r`"));
  CHECK_THAT(refusal_of(unit_service + ", next: {q: 1}"), Contains("can never leave"));
  CHECK_THAT(refusal_of(unit_service + ", next: {q: 0.6, r: 0.5}}, r: {clock: 1"),
             Contains("add up to 1.1"));
  CHECK_THAT(refusal_of(unit_service + ", servers: unlimited, breakdown: {life: " +
                        constant_law(1) + ", repair: " + constant_law(1) + "}"),
             Contains("give a number of servers"));
}

TEST_CASE("A measure that is misspelt or does not exist is refused", "[queue]") {
  CHECK_THAT(refusal_of(unit_service, "wait"), Contains("`q.wait`"));
  CHECK_THAT(refusal_of(unit_service, "q.wiat"), Contains("`wait`"));
  CHECK_THAT(refusal_of(unit_service, "q.out.wait"), Contains("no source `out`"));
  CHECK_THAT(refusal_of(unit_service, "q.in.idle"), Contains("`q.idle`"));
  CHECK_THAT(refusal_of(unit_service, "q.wait_quantile(1)"), Contains("above 0 and below 1"));
  CHECK_THAT(refusal_of(unit_service + ", places: 2", "q.memory"), Contains("`cell: 64 B`"));
  CHECK_THAT(refusal_of(unit_service + ", servers: unlimited", "q.utilization"),
             Contains("`busy_servers`"));
  CHECK_THAT(refusal_of(unit_service + "}, r: {clock: 1", "r.wait"), Contains("no item reaches"));
}

TEST_CASE("An overloaded station has no wait, and the message gives its load", "[queue]") {
  CHECK_THAT(refusal_of(unit_service, "q.wait", 1), Contains("load on `q` is 1,"));
  CHECK_THAT(refusal_of(unit_service + ", next: {q: 0.6}", "q.in_system"), Contains("is 1.25,"));
  CHECK_THAT(refusal_of(unit_service + ", breakdown: {life: " + constant_law(1) +
                            ", repair: " + constant_law(2) + "}",
                        "q.sojourn"),
             Contains("is 1.5,"));
  CHECK(refusal_of(unit_service, "q.throughput, q.in_system(5)", 3).empty());
}

TEST_CASE("What is lost or held up upstream does not count toward the load", "[queue]") {
  const auto downstream = [](const std::string& places, double rate) {
    return refusal_of(
        unit_service + places + ", next: {r: 1}}, r: {service: " + exponential_law(rate), "r.wait",
        3);
  };
  // With no places, 3 / (1 + 3) items an hour get through.
  CHECK(downstream(", places: 0", 0.8).empty());
  CHECK_THAT(downstream(", places: 0", 0.5), Contains("about 1.5"));
  CHECK(downstream("", 1.1).empty());
  CHECK_THAT(downstream("", 0.8), Contains("is 1.25,"));
}

TEST_CASE("Values that the structure fixes need no run", "[queue]") {
  const auto [station, name, value] = GENERATE(table<std::string, std::string, double>({
      {unit_service, "q.loss", 0},
      {unit_service + ", places: 0", "q.wait_quantile(0.9)", 0},
      {unit_service + ", servers: unlimited", "q.queue_length", 0},
      {unit_service + ", servers: 2, places: 3", "q.state(6)", 0},
      {unit_service + ", servers: 2, places: 3, cell: 1 KiB", "q.memory", 5120},
      {"clock: 1, places: 3, cell: 8 B", "q.memory", 24},
      {"clock: 1, places: 3", "q.wait_exceeds(3)", 0},
      {"service: {law: uniform, min: 0, max: 2}, places: 1", "q.loss", 0},
      {"service: " + constant_law(9), "q.utilization", 1},
      {unit_service, "q.idle(1.5)", 1},
      {"clock: 2, next: {r: 1}}, r: {service: " + constant_law(2), "r.wait", 0},
  }));
  CAPTURE(station, name);
  const PointResult point = run_text(station_text("{law: uniform, min: 2, max: 3}", station, name));
  CHECK(point.events == 0);
  CHECK(estimate(point, name).value == value);
  CHECK(exact(point, name) == value);
}

TEST_CASE("A queue that outgrows the memory stops with an error", "[queue]") {
  const std::string yaml = queue_text("in: {to: q, batch: 1e6, every: " + exponential_law(1) + "}",
                                      "q: {" + unit_service + "}", "q.in_system(1000)");
  CHECK_THROWS_WITH(simulate_text(yaml), Contains("at `q`, the items pile up"));
}

}  // namespace relsim::test
