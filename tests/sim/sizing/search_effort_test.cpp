// A search by simulation must not spend its time on one design that is hard to simulate.
#include <cmath>
#include <string>
#include <vector>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "sim/study/sizing.hpp"
#include "tests/sim/study/study_text.hpp"

namespace relsim::test {
namespace {

/// The search alone, without the final measurement.
SizingResult searched(const std::string& yaml, double seconds) {
  const Scenario scenario(yaml, "test.yaml", model_kinds());
  const Deadline deadline = Deadline::after(seconds);
  return size(scenario, {}, Sides::simulated_only, deadline, deadline).conclude({});
}

}  // namespace

TEST_CASE("A generous stock whose stock-outs are too rare to see stalls no search", "[sizing]") {
  // The fill rates of 14, 15 and 31 spares are 0.964, 0.982 and about 1 - 1e-9.
  const SizingResult result = searched(R"(model: system
parameters: {s: 0}
parts: {unit: {count: 200, life: {law: gamma, mean: 2 y, sd: 0.5 y}, stock: shelf}}
stocks: {shelf: {spares: s, resupply: {law: exponential, mean: 30 d}}}
size: {vary: {s: {from: 0, to: 1000000}}, require: [shelf.fill_rate >= 97.5%]}
)",
                                       60);
  CHECK(result.feasible);
  CHECK(result.chosen.parameters == std::vector<double>{15});
  CHECK(result.proof == Proof::statistical);
}

TEST_CASE("Servers and places are found over wide ranges, as the solver finds them", "[sizing]") {
  const std::string yaml = R"(model: queue
parameters: {m: 1, c: 1}
sources: {in: {every: {law: exponential, rate: 5}, to: b}}
stations: {b: {servers: c, places: m, service: {law: exponential, mean: 1}}}
size:
  vary: {c: {from: 1, to: 1000}, m: {from: 0, to: 1e6}}
  require: [b.loss <= 0.02, b.wait <= 0.2]
  minimize: 10 * c + m
)";
  const SizingResult solved = study_text(yaml, Sides::exact_only).points.at(0).sizing.value();
  const SizingResult result = searched(yaml, 60);
  CHECK(result.feasible);
  CHECK(result.chosen.parameters == solved.chosen.parameters);
}

TEST_CASE("A limit that plain simulation cannot see is still met exactly", "[sizing]") {
  // At a load of 1/2, m places lose about 2^-(m + 2): 1.9e-9 for 27, and 9.3e-10 for 28.
  const SizingResult result = searched(R"(model: queue
parameters: {m: 1}
sources: {in: {every: {law: exponential, rate: 0.5}, to: b}}
stations: {b: {places: m, service: {law: exponential, mean: 1}}}
size: {vary: {m: {from: 0, to: 1000}}, require: [b.loss <= 1.3e-9]}
)",
                                       60);
  CHECK(result.chosen.parameters == std::vector<double>{28});
  CHECK(result.proof == Proof::statistical);
}

TEST_CASE("A design on the edge of overload is postponed", "[sizing]") {
  // Two servers have a load of 0.99995, and take 1e9 events to settle. Three wait 0.89.
  const SizingResult result = searched(R"(model: queue
parameters: {c: 1}
sources: {in: {every: {law: exponential, rate: 1}, to: b}}
stations: {b: {servers: c, service: {law: exponential, mean: 1.9999}}}
size: {vary: {c: {from: 1, to: 100}}, require: [b.wait <= 2]}
)",
                                       2);
  CHECK(result.feasible);
  CHECK(result.chosen.parameters == std::vector<double>{3});
  CHECK(result.proof == Proof::none);
  CHECK_FALSE(result.finished);
}

TEST_CASE("A design that never sees its event is returned, without proof", "[sizing]") {
  // With no place, 2.8% of the items are lost. With one, a service would have to span two gaps.
  const SizingResult result = searched(R"(model: queue
parameters: {m: 1}
sources: {in: {every: {law: uniform, min: 0.9, max: 1.1}, to: b}}
stations: {b: {places: m, service: {law: uniform, min: 0.1, max: 1}}}
size: {vary: {m: {from: 0, to: 1000}}, require: [b.loss <= 1e-3]}
run: {replications: 200}
)",
                                       60);
  CHECK(result.feasible);
  CHECK(result.chosen.parameters == std::vector<double>{1});
  CHECK(result.proof == Proof::none);
  CHECK_THAT(result.notes.at(0), Catch::Contains("too few"));
}

TEST_CASE("A study claims no proof for a design with a doubt in its measures", "[sizing]") {
  const auto sizing_with = [](const std::string& measures) {
    return study_text(fmt::format(R"(model: queue
parameters: {{m: 1}}
sources: {{in: {{every: {{law: exponential, rate: 0.5}}, to: b}}}}
stations: {{b: {{places: m, service: {{law: exponential, mean: 1}}}}}}
size: {{vary: {{m: {{from: 0, to: 9}}}}, require: [b.loss <= 0.1]}}
measure: [{}]
run: {{replications: 200}}
)",
                                  measures),
                      Sides::simulated_only)
        .points.at(0)
        .sizing.value();
  };
  CHECK(sizing_with("b.loss").proof == Proof::statistical);
  const SizingResult doubted = sizing_with("b.loss, b.wait_exceeds(100)");
  CHECK(doubted.chosen.parameters == std::vector<double>{2});
  CHECK(doubted.proof == Proof::none);
  CHECK_THAT(doubted.notes.at(0), Catch::Contains("`b.wait_exceeds(100)` is in doubt"));
}

TEST_CASE("An objective that plain simulation cannot see is still estimated", "[sizing]") {
  // With a repairer for each, four units are down together for (1 / 201)^4 of the time.
  const SizingResult result = searched(R"(model: system
parameters: {n: 1}
parts:
  u: {count: n, need: 1, life: {law: exponential, mean: 1000}, repair: {law: constant, value: 5}}
size: {vary: {n: {from: 1, to: 1000}}, require: [n <= 4], minimize: unavailability}
run: {precision: 10%}
)",
                                       60);
  CHECK(result.chosen.parameters == std::vector<double>{4});
  CHECK(result.proof == Proof::statistical);
  const Interval found = result.chosen.measures.at(0).value().interval.value();
  CHECK(found.low <= std::pow(201, -4));
  CHECK(found.high >= std::pow(201, -4));
  CHECK(found.high < std::pow(201, -3));
}

}  // namespace relsim::test
