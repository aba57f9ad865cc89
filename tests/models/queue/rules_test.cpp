#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/queue/read/read.hpp"
#include "models/queue/simulate/network.hpp"
#include "models/queue/simulate/replications.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using Lines = std::vector<std::string>;

queue::Spec spec_of(const std::string& sources, const std::string& stations) {
  const Field whole(parse_yaml(queue_text(sources, stations, ""), "test.yaml"), "", Place{},
                    std::make_shared<const Scope>());
  return queue::read_spec(whole.keys({"model", "sources", "stations", "measure"}));
}

class Log : public Tracer {
 public:
  void record(double time, std::string_view subject, std::string_view event,
              std::string_view /*detail*/) override {
    if (!event.ends_with("arrives"))
      lines.push_back(fmt::format("{:g} {} {}", time, subject, event));
  }
  Lines lines;
};

/// All that happens up to `end`, but for arrivals.
Lines story(const std::string& sources, const std::string& stations, double end) {
  const queue::Spec spec = spec_of(sources, stations);
  queue::Network network(spec);
  Log log;
  network.trace_to(log);
  network.start(StreamAddress(1));
  network.run(end, Deadline());
  return log.lines;
}

std::string source(const std::string& name, double gap, const std::string& more = "") {
  return fmt::format("{}: {{to: q, every: {}, {}}}, ", name, constant_law(gap), more);
}

std::string station(double service, const std::string& more = "") {
  return fmt::format("q: {{service: {}, {}}}", constant_law(service), more);
}

std::string breakdown(double life, double repair) {
  return fmt::format("breakdown: {{life: {}, repair: {}}}", constant_law(life),
                     constant_law(repair));
}

void check_certain(const std::string& yaml, const std::map<std::string, double>& truths) {
  const PointResult point = simulate_text(yaml);
  CHECK(point.finished);
  for (const auto& [name, truth] : truths) {
    CAPTURE(name);
    CHECK(estimate(point, name).value == Approx(truth).epsilon(1e-10).margin(1e-12));
    CHECK(estimate(point, name).half_width() < 1e-9);
  }
}

}  // namespace

TEST_CASE("A batch is admitted item by item, and places do not count servers", "[queue]") {
  CHECK(story(source("a", 10, "batch: 5"), station(1, "servers: 2, places: 1"), 19) ==
        Lines{"10 q a is lost", "10 q a is lost", "11 q a departs", "11 q a departs",
              "12 q a departs"});
}

TEST_CASE("Each order picks the next item in its own way", "[queue]") {
  const std::string sources = source("a", 100, "priority: 5") + source("b", 101, "priority: 5") +
                              source("c", 102, "priority: -1") + source("d", 103, "priority: 5");
  CHECK(story(sources, station(10, "order: fifo"), 150) ==
        Lines{"110 q a departs", "120 q b departs", "130 q c departs", "140 q d departs"});
  CHECK(story(sources, station(10, "order: lifo"), 150) ==
        Lines{"110 q a departs", "120 q d departs", "130 q c departs", "140 q b departs"});
  CHECK(story(sources, station(10), 150) ==
        Lines{"110 q a departs", "120 q c departs", "130 q b departs", "140 q d departs"});
  CHECK(story(sources, station(10, "order: preemptive"), 150) ==
        Lines{"102 q a is interrupted", "112 q c departs", "120 q a departs", "130 q b departs",
              "140 q d departs"});
}

TEST_CASE("Preemption takes the latest of the least urgent, and loses nobody", "[queue]") {
  const std::string sources = source("a", 100, "priority: 1") + source("b", 101, "priority: 1") +
                              source("c", 102) + source("d", 103);
  CHECK(story(sources, station(10, "order: preemptive, servers: 2, places: 1"), 150) ==
        Lines{"102 q b is interrupted", "103 q d is lost", "110 q a departs", "112 q c departs",
              "119 q b departs"});
}

TEST_CASE("An item stays on a broken server and resumes", "[queue]") {
  CHECK(story(source("a", 10), station(3, breakdown(11, 4)), 19) ==
        Lines{"11 q#1 fails", "15 q#1 is repaired", "17 q a departs"});
  // An idle server fails too, and an arrival takes it rather than be lost.
  CHECK(story(source("a", 10), station(3, "places: 0, " + breakdown(9, 4)), 19) ==
        Lines{"9 q#1 fails", "13 q#1 is repaired", "16 q a departs"});
  // A service that ends as the server fails is done.
  CHECK(story(source("a", 10), station(3, breakdown(13, 4)), 14) ==
        Lines{"13 q a departs", "13 q#1 fails"});
}

TEST_CASE("A clock takes one item at each multiple, before that instant's arrivals", "[queue]") {
  CHECK(story(source("a", 6, "batch: 3"), "q: {clock: 2, places: 2}", 11) ==
        Lines{"6 q a is lost", "8 q a departs", "10 q a departs"});
  CHECK(story(source("a", 7), "q: {clock: 2}", 17) == Lines{"8 q a departs", "16 q a departs"});
}

TEST_CASE("Departures go first even where sums differ by rounding", "[queue]") {
  // 0.1 + 0.2 exceeds 0.3 in doubles, and the two streams of times drift apart unless kept in step.
  const queue::Spec spec =
      spec_of(source("a", 0.3), station(0.1, "next: {r: 1}") +
                                    ", r: {places: 0, service: {law: constant, value: 0.1 + 0.2}}");
  queue::Network network(spec);
  network.start(StreamAddress(1));

  for (int stretch = 0; stretch < 1000; ++stretch) network.run(30, Deadline());
  CHECK(network.tally(1).flow().arrived == 99'999);
  CHECK(network.tally(1).flow().lost == 0);
}

TEST_CASE("Ties survive the clock's return to zero between rare arrivals", "[queue]") {
  const queue::Spec spec =
      spec_of(source("a", 3000.3), station(0.1, "next: {r: 1}") + ", r: {places: 0, service: " +
                                       constant_law(std::nextafter(3000.3, 4000)) + "}");
  queue::Network network(spec);
  network.start(StreamAddress(1));
  network.run(3000.3 * 500, Deadline());
  CHECK(network.tally(1).flow().arrived == 499);
  CHECK(network.tally(1).flow().lost == 0);
}

TEST_CASE("What is collected in pieces adds up to the whole", "[queue]") {
  const queue::Spec spec = spec_of("a: {to: q, every: " + exponential_law(0.9) + "}",
                                   station(0.8, "places: 4, " + breakdown(20, 3)));
  const auto observed_in = [&spec](int pieces) {
    const auto replication = queue::long_run_replication(
        spec, {{queue::Metric::loss}, {queue::Metric::wait}, {queue::Metric::state, 0, {}, 2}});
    Observations sums{std::vector<double>(3 * queue::MeasureColumns::per_measure)};
    replication->start(StreamAddress(2));
    for (int piece = 0; piece < pieces; ++piece) {
      replication->advance(50'000.0 / pieces, Deadline());
      replication->collect(sums);
    }
    return sums.columns;
  };
  const std::vector<double> whole = observed_in(1);
  CHECK(whole.front() > 100);
  CHECK_THAT(observed_in(777), Catch::Approx(whole).epsilon(1e-9));
}

TEST_CASE("Very many servers share one timer and keep their order", "[queue]") {
  const std::string measures = "q.wait, q.loss, q.busy_servers";
  check_certain(
      queue_text(source("a", 10, "batch: 1000"), station(2, "servers: 300, places: 400"), measures),
      {{"q.wait", (300 * 2 + 100 * 4) / 700.0}, {"q.loss", 0.3}, {"q.busy_servers", 140}});
}

TEST_CASE("A model with no chance gives the means of its period with certainty", "[queue]") {
  check_certain(
      queue_text(source("a", 0.7, "batch: 3"), station(0.2),
                 "q.wait, q.idle, q.throughput, q.state(2), q.wait_exceeds(0.2), q.queue_length, "
                 "q.wait_quantile(0.5), q.in_system(0.9), q.idle(0.5)"),
      {{"q.wait", 0.2},
       {"q.idle", 1 / 7.0},
       {"q.throughput", 3 / 0.7},
       {"q.state(2)", 2 / 7.0},
       {"q.wait_exceeds(0.2)", 1 / 3.0},
       {"q.queue_length", 6 / 7.0},
       {"q.wait_quantile(0.5)", 0.2},
       {"q.in_system(0.9)", 2},
       {"q.idle(0.5)", 1}});
  check_certain(queue_text(source("a", 1), station(1), "q.wait, q.utilization"),
                {{"q.wait", 0}, {"q.utilization", 1}});
  check_certain(queue_text(source("a", 2), station(3, "places: 2"), "q.loss"),
                {{"q.loss", 1 / 3.0}});
}

TEST_CASE("Short services keep their digits between very rare arrivals", "[queue]") {
  const std::string yaml =
      queue_text("in: {to: q, batch: 2, every: {law: exponential, mean: 1e6}}",
                 "q: {service: {law: uniform, min: 1e-9, max: 3e-9}}", "q.wait");
  check_estimate(simulate_text(yaml), "q.wait", 1e-9);
}

TEST_CASE("Items are conserved, and Little's law holds, in a mixed network", "[queue]") {
  const queue::Spec spec = spec_of(
      "a: {to: p, batch: 2, every: {law: weibull, shape: 0.7, mean: 3}}, "
      "b: {to: q, priority: 1, every: {law: uniform, min: 0, max: 2}}",
      "p: {servers: 2, places: 3, order: lifo, service: {law: lognormal, mean: 1, sd: 1}, "
      "    next: {q: 0.5, r: 0.3}}, "
      "q: {servers: 2, places: 4, order: preemptive, service: {law: gamma, shape: 2, mean: 1}, " +
          breakdown(7, 1) +
          ", next: {p: 0.2, s: 0.5}}, "
          "r: {clock: 2, places: 2, next: {r: 0.1}}, "
          "s: {servers: unlimited, service: {law: constant, value: 4}}");
  queue::Network network(spec);
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    network.tally(index).watch({queue::Metric::in_system, index}, 0);
  }
  network.start(StreamAddress(4));
  network.run(100'000, Deadline());
  network.update_tallies();
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    CAPTURE(index);
    const queue::Tally& tally = network.tally(index);
    const queue::Flow& flow = tally.flow();
    const auto inside = static_cast<double>(network.state().stations[index].items);
    CHECK(flow.served > 10'000);
    CHECK(flow.arrived == flow.served + flow.lost + inside);
    // The two differ by the time so far of those still inside.
    const double unfinished = tally.busy_time() + tally.queue_time() - flow.wait - flow.service;
    CHECK(unfinished == Approx(10 * inside).margin(10 * inside + 1e-4));
  }
}

}  // namespace relsim::test
