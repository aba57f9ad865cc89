#include <string>

#include <catch2/catch.hpp>

#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

/// The sources `a` and `b`, which both send to the station `q`.
std::string two_sources(const std::string& every_a, const std::string& every_b) {
  return "a: {to: q, every: " + every_a + "}, b: {to: q, every: " + every_b + "}";
}

}  // namespace

TEST_CASE("A source that is always crowded out has a loss and no waits", "[queue][admission]") {
  const auto text = [](int places, const std::string& measures) {
    return queue_text(two_sources(constant_law(1), constant_law(2)),
                      fmt::format("q: {{places: {}, service: {}, next: {{r: 1}}}}, r: {{servers: "
                                  "unlimited, service: {}}}",
                                  places, constant_law(0.25), constant_law(3)),
                      measures);
  };
  CHECK_THAT(refusal(text(0, "q.b.sojourn")), Catch::Contains("no item of `b` is admitted"));
  CHECK_THAT(refusal(text(0, "q.b.wait")), Catch::Contains("no item of `b` is admitted"));
  CHECK_THAT(refusal(text(0, "r.b.sojourn")), Catch::Contains("no item of `b` reaches `r`"));
  const PointResult crowded = run_text(text(0, "q.b.loss, q.a.sojourn"));
  CHECK(estimate(crowded, "q.b.loss").value == 1);
  CHECK(estimate(crowded, "q.a.sojourn").value == Approx(0.25));
  CHECK(estimate(run_text(text(1, "q.b.sojourn")), "q.b.sojourn").value == Approx(0.5));
}

TEST_CASE("A source that may never find room gets no value from the layout", "[queue][admission]") {
  const auto text = [](double service) {
    return queue_text(two_sources(constant_law(1), exponential_law(0.5)),
                      "q: {places: 0, service: " + constant_law(service) + "}",
                      "q.b.wait, q.b.sojourn");
  };
  // Once `a` has the server, it takes it again at the instant of each departure.
  for (const MeasureResult& each : solve_text(text(1)).measures) CHECK_FALSE(each.solution.exact);
  const PointResult with_gaps = solve_text(text(0.5));
  CHECK(exact(with_gaps, "q.b.wait") == 0);
  CHECK(exact(with_gaps, "q.b.sojourn") == 0.5);
}

TEST_CASE("A source that is starved upstream reaches no station behind", "[queue][admission]") {
  // The source `c` has the priority of `b`, so that items of this priority do reach `r`.
  const auto text = [](double urgent_rate, const std::string& measure) {
    return queue_text(
        fmt::format("a: {{to: q, every: {0}}}, b: {{to: q, priority: 1, every: {1}}}, "
                    "c: {{to: r, priority: 1, every: {1}}}",
                    exponential_law(urgent_rate), exponential_law(0.5)),
        "q: {service: " + exponential_law(1) +
            ", next: {r: 1}}, r: {servers: unlimited, service: " + exponential_law(0.5) + "}",
        measure);
  };
  CHECK_THAT(refusal(text(1, "r.b.sojourn")), Catch::Contains("no item of `b` reaches `r`"));
  CHECK(exact(solve_text(text(1, "r.c.sojourn")), "r.c.sojourn") == 2);
  CHECK(exact(solve_text(text(0.9, "r.b.sojourn")), "r.b.sojourn") == 2);
}

TEST_CASE("Nothing gets past a station with no room", "[queue][admission]") {
  const auto text = [](const std::string& measure) {
    return queue_text(
        "a: {to: q, every: " + exponential_law(1) + "}",
        "q: {clock: 1, places: 0, next: {r: 1}}, r: {places: 0, service: " + constant_law(2) + "}",
        measure);
  };
  CHECK_THAT(refusal(text("r.sojourn")), Catch::Contains("no item reaches `r`"));
  CHECK_THAT(refusal(text("r.a.wait")), Catch::Contains("no item of `a` reaches `r`"));
  CHECK(exact(solve_text(text("r.throughput")), "r.throughput") == 0);
}

TEST_CASE("An upper bound on urgent traffic starves no source", "[queue][admission]") {
  // Up to 1 urgent item an hour could get through `gate`, and 0.75 do.
  const auto text = [](double rate) {
    return queue_text(
        "a: {to: gate, every: " + exponential_law(3) +
            "}, b: {to: q, priority: 1, every: " + exponential_law(0.05) + "}",
        fmt::format(
            "gate: {{places: 0, service: {}, next: {{q: 1}}}}, q: {{service: {}, next: {{r: "
            "1}}}}, r: {{servers: unlimited, service: {}}}",
            exponential_law(1), exponential_law(rate), exponential_law(0.5)),
        "r.b.sojourn");
  };
  check_estimate(simulate_text(text(1) + "run: {precision: 5%}"), "r.b.sojourn", 2);
  CHECK_THAT(refusal(text(0.5)), Catch::Contains("no item of `b` reaches `r`"));
}

}  // namespace relsim::test
