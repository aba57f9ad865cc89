// The fast paths of the general engines: instruction sets, short missions and large models.
#include <cmath>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/support/instruction_sets.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

const std::string standby_plant = R"(
model: system
parts:
  pump:
    count: 3
    need: 2
    standby: 0.3
    life: {law: weibull, shape: 1.5, mean: 100}
    repair: {law: lognormal, mean: 15, sd: 9}
    switch: {success: 0.9, delay: {law: triangular, min: 0, mode: 1, max: 3}}
    crew: shop
  valve: {life: {law: gamma, shape: 0.6, mean: 400}, repair: {law: normal, mean: 4, sd: 3}, crew: shop}
crews: {shop: {size: 1}}
measure: [availability, mttf, reliability(20), availability(5)]
)";

const std::string network_with_feedback = R"(
model: queue
sources: {in: {every: {law: gamma, mean: 2, sd: 3}, to: a}}
stations:
  a: {servers: 2, service: {law: lognormal, mean: 1.5, sd: 1}, next: {b: 0.7}}
  b:
    places: 3
    service: {law: uniform, min: 0.5, max: 2}
    breakdown: {life: {law: weibull, shape: 2, mean: 50}, repair: {law: exponential, mean: 3}}
    next: {a: 0.2}
measure: [a.wait, b.loss, b.in_system(10)]
)";

const std::string rare_outage = R"(
model: system
parts:
  unit: {count: 3, need: 1, life: {law: weibull, shape: 2, mean: 1000}, repair: {law: lognormal, mean: 1, sd: 1}}
measure: [availability]
)";

TEST_CASE("The general engines give the same digits on every instruction set", "[variates]") {
  const std::string yaml =
      GENERATE(standby_plant, network_with_feedback, rare_outage) + "run: {precision: 15%}\n";
  const PointResult expected = simulate_text(yaml);
  on_each_instruction_set([&](simd::InstructionSet set) {
    CAPTURE(yaml, simd::name_of(set));
    const PointResult result = simulate_text(yaml);
    CHECK(result.events == expected.events);
    for (const MeasureResult& each : expected.measures) {
      CHECK(estimate(result, each.name).value == estimate(expected, each.name).value);
      CHECK(estimate(result, each.name).std_error == estimate(expected, each.name).std_error);
    }
  });
}

TEST_CASE("A mission is skipped only where nothing can happen in it", "[missions]") {
  const std::string life = "life: {law: exponential, mean: 10}";
  const auto [keys, rest, rate] = GENERATE_REF(table<std::string, std::string, double>(
      {{life, "", 0.1},
       {life + ", count: 3", "", 0.3},
       {life + ", load: [4]", "", 0.4},
       {life, "shocks: {bolt: {every: {law: exponential, mean: 5}, fails: [unit]}}\n", 0.3},
       {"survival: 0.9", "", -std::log(0.9)}}));
  CAPTURE(keys, rest);
  const std::string yaml = fmt::format(
      "model: system\nparts: {{unit: {{{}}}}}\n{}measure: [reliability(1), reliability(0.5)]\n"
      "run: {{replications: 100000}}\n",
      keys, rest);
  check_estimate(simulate_text(yaml), "reliability(1)", std::exp(-rate));
}

TEST_CASE("Skipped missions count no events, and the others all of theirs", "[missions]") {
  constexpr double replications = 20'000;
  const PointResult point = simulate_text(
      fmt::format("model: system\nparts: {{unit: {{life: {{law: gamma, shape: 2, mean: 3}}}}}}\n"
                  "measure: [reliability(1)]\nrun: {{replications: {}}}\n",
                  replications));
  const double failed = (1 - estimate(point, "reliability(1)").value) * replications;
  CHECK(static_cast<double>(point.events) == std::round(failed));
}

constexpr int many = 3000;

TEST_CASE("Each part of a large system keeps its own laws", "[large]") {
  std::string yaml = "model: system\nparts:\n";
  for (int part = 0; part < many; ++part) {
    yaml += fmt::format(
        "  p{}: {{life: {{law: gamma, shape: {}, mean: {}}}, repair: {{law: exponential, mean: "
        "{}}}}}\n",
        part, 2 + part % 500 * 0.001, 1 + part % 7, 1 + part % 2);
  }
  const PointResult point =
      simulate_text(yaml + "measure: [p3.availability, p2998.availability]\n" +
                    "run: {replications: 32, warmup: 15, horizon: 160}\n");
  check_estimate(point, "p3.availability", 4.0 / (4 + 2));
  check_estimate(point, "p2998.availability", 3.0 / (3 + 1));
}

TEST_CASE("Each station of a large network keeps its own laws", "[large]") {
  std::string sources = "model: queue\nsources:\n";
  std::string stations = "stations:\n";
  for (int i = 0; i < many / 2; ++i) {
    sources += fmt::format("  in{0}: {{every: {{law: exponential, rate: 0.25}}, to: s{0}}}\n", i);
    stations +=
        fmt::format("  s{}: {{service: {{law: exponential, mean: {}}}, next: {{s{}: 0.5}}}}\n", i,
                    0.2 + 0.8 * (i % 2), (i + 1) % (many / 2));
  }
  const PointResult point =
      simulate_text(sources + stations + "measure: [s0.utilization, s1499.in_system]\n" +
                    "run: {replications: 32, warmup: 30, horizon: 40}\n");
  check_estimate(point, "s0.utilization", 0.1);
  check_estimate(point, "s1499.in_system", 1);
}

}  // namespace
}  // namespace relsim::test
