// The trial run that finds the load behind a station that loses items.
#include <cmath>
#include <string>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/study/study.hpp"
#include "tests/models/queue/helpers.hpp"

namespace relsim::test {
namespace {

/// The upper bound on the load of `r` is 1 / `rate`.
std::string behind_a_gate(const std::string& every, const std::string& rate) {
  return queue_text("in: {to: q, every: " + every + "}",
                    "q: {places: 0, service: " + exponential_law(1) +
                        ", next: {r: 1}}, r: {service: {law: exponential, rate: " + rate + "}}",
                    "r.wait");
}

}  // namespace

TEST_CASE("An exact value is the same with and without the trial run", "[queue][trial]") {
  const Scenario scenario(behind_a_gate(exponential_law(3), "1"), "test.yaml", model_kinds());
  const auto wait = [&](const Deadline& for_trial) {
    return scenario.design({}, for_trial).model->solve({}).at(0).exact.value().value;
  };
  // G/M/1 whose gaps are two phases of rates 3 and 1: an arrival finds it busy with this chance.
  const double busy = (5 - std::sqrt(13)) / 2;
  CHECK(wait(Deadline()) == Approx(busy / (1 - busy)).epsilon(1e-9));
  CHECK(wait(Deadline::after(0)) == wait(Deadline()));
}

TEST_CASE("An overload that no trial run has shown gets no exact value", "[queue][trial]") {
  const Scenario scenario(behind_a_gate(exponential_law(3), "0.5"), "test.yaml", model_kinds());
  CHECK_FALSE(scenario.design({}, Deadline::after(0)).model->solve({}).at(0).exact);
}

TEST_CASE("Trial runs keep to max_time", "[queue][trial]") {
  // The first would take 1e9 events to its first pause. The second has a trial for each point.
  const std::string yaml = GENERATE(
      behind_a_gate("{law: mixture, of: [{weight: 1 - 1e-9, law: exponential, mean: 1e-6}, "
                    "{weight: 1e-9, law: constant, value: 1e9}]}",
                    "0.9"),
      behind_a_gate(exponential_law(3), "x") +
          "parameters: {x: 1}\nsweep: {x: {from: 0.9, to: 1, points: 500}}\n");
  const double start = wall_seconds();
  const ScenarioResult result =
      Study(Scenario(yaml + "run: {max_time: 0.2 s}", "test.yaml", model_kinds()))
          .run(Sides::simulated_only);
  CHECK(wall_seconds() - start < 3);
  CHECK(result.status == Status::unfinished);
}

}  // namespace relsim::test
