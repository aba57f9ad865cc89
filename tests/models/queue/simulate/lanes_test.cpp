#include <cmath>

#include <catch2/catch.hpp>

#include "sim/stats/tally.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/environment.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

const std::string lane_measures =
    "q.loss, q.throughput, q.idle, q.state(2), q.utilization, q.queue_length, q.in_system, "
    "q.wait, q.in.sojourn, q.wait_offered";
/// The horizon is whole ticks of each clock. Otherwise the check of flow balance would widen an
/// error.
const std::string effort = "run: {replications: 4096, warmup: 200, horizon: 1200}\n";

/// Each standard error comes from the scatter of n sections, so the logarithm of the ratio of two
/// has a standard deviation of 1 / sqrt(n - 1). Four of those are allowed.
const double max_ratio_of_errors = std::exp(4 / std::sqrt(Tally::max_sections - 1.0));

PointResult on_general_engine(const std::string& yaml) {
  const EnvironmentVariable off("RELSIM_LANES", "off");
  return simulate_text(yaml);
}

std::vector<std::string> buffers() {
  const std::string tenths = "{law: empirical, values: [0, 0.1, 0.2, 0.3, 0.9]}";
  return {
      station_text(exponential_law(0.9), "places: 5, service: " + exponential_law(1),
                   lane_measures),
      station_text(exponential_law(1.4), "places: 3, service: " + constant_law(1), lane_measures),
      station_text(exponential_law(0.7), "places: 3, clock: 1", lane_measures),
      station_text(exponential_law(0.5), "service: {law: gamma, mean: 1, sd: 1.2}", lane_measures),
      station_text("{law: weibull, shape: 0.7, mean: 1}",
                   "places: 2, order: lifo, service: {law: lognormal, mean: 1, sd: 1}",
                   lane_measures),
      station_text(exponential_law(0.3) + ", batch: 3",
                   "places: 4, service: {law: uniform, min: 0, max: 2}", lane_measures),
      // Arrivals that fall on ticks and departures, but for rounding.
      station_text(tenths, "places: 2, clock: 0.3", lane_measures),
      station_text(tenths, "places: 1, service: " + tenths, lane_measures)};
}

TEST_CASE("Lanes agree with the general engine and with the exact values", "[lanes]") {
  const std::string yaml = GENERATE(from_range(buffers())) + effort;
  CAPTURE(yaml);
  const PointResult lanes = run_text(yaml);
  const PointResult general = on_general_engine(yaml);
  CHECK(lanes.events != general.events);
  CHECK(static_cast<double>(lanes.events) == Approx(general.events).epsilon(0.01));
  for (const MeasureResult& each : lanes.measures) {
    CAPTURE(each.name);
    const Estimate& ours = estimate(lanes, each.name);
    const Estimate& theirs = estimate(general, each.name);
    CHECK(std::abs(ours.value - theirs.value) <= 5 * std::hypot(ours.std_error, theirs.std_error));
    CHECK(ours.std_error <= max_ratio_of_errors * theirs.std_error);
    CHECK(theirs.std_error <= max_ratio_of_errors * ours.std_error);
    CHECK(each.verdict != Verdict::differs);
  }
}

TEST_CASE("Lanes give the same digits on every instruction set", "[lanes]") {
  const std::string yaml =
      GENERATE(from_range(buffers())) + "run: {replications: 20, warmup: 10, horizon: 2000}\n";
  const PointResult expected = simulate_text(yaml);
  on_each_instruction_set([&](simd::InstructionSet set) {
    CAPTURE(yaml, simd::name_of(set));
    const PointResult result = simulate_text(yaml);
    CHECK(result.events == expected.events);
    for (const MeasureResult& each : expected.measures) {
      CHECK(estimate(result, each.name).value == estimate(expected, each.name).value);
    }
  });
}

TEST_CASE("Lanes run just the replications, warm-up and horizon that are asked for", "[lanes]") {
  // An item comes at each whole time and leaves before the next; the last is still there.
  const int replications = GENERATE(8, 16, 37);
  const PointResult point = simulate_text(
      station_text(constant_law(1), "service: {law: uniform, min: 0.1, max: 0.9}",
                   "q.utilization") +
      fmt::format("run: {{replications: {}, warmup: 100, horizon: 900}}\n", replications));
  CHECK(point.replications == static_cast<std::uint64_t>(replications));
  CHECK(point.events == static_cast<std::uint64_t>(replications) * (1000 + 999));
  check_estimate(point, "q.utilization", 0.5);
}

TEST_CASE("Intervals from lanes cover the truth as often as they say", "[lanes]") {
  constexpr int runs = 300;
  const std::string yaml =
      station_text(exponential_law(0.7), "service: " + exponential_law(1), "q.wait");
  const double truth = 0.7 / (1 - 0.7);
  int covered = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    const PointResult point =
        simulate_text(yaml + fmt::format("run: {{precision: 0.04, seed: {}}}\n", seed));
    const Estimate& wait = estimate(point, "q.wait");
    covered += wait.low <= truth && truth <= wait.high ? 1 : 0;
  }
  CHECK(covered == Approx(0.95 * runs).margin(3.5 * std::sqrt(runs * 0.95 * 0.05)));
}

TEST_CASE("The environment's switches are obeyed or refused", "[lanes]") {
  const std::vector<std::string> command{"run", "scenarios/queues/finite_buffer.yaml"};
  for (const char* const name : {"RELSIM_SIMD", "RELSIM_LANES"}) {
    const EnvironmentVariable nonsense(name, "fast");
    const Outcome outcome = run_program(command);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains(name));
  }
  const EnvironmentVariable portable("RELSIM_SIMD", "portable");
  CHECK(run_program(command).status == 0);
}

}  // namespace
}  // namespace relsim::test
