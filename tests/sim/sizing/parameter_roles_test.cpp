#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/sizing/problem.hpp"

namespace relsim::test {
namespace {

/// How a measure moves with the parameter `x`, as sizing learns it from the model's reader.
Monotonicity direction_in_x(const std::string& model, const std::string& measure) {
  const Scenario scenario("{parameters: {x: 1}, " + model +
                              ", size: {vary: {x: {from: 1, to: 5}}, minimize: " + measure + "}}",
                          "test.yaml", model_kinds());
  return sizing::Problem::read(scenario, {}).measures.at(0).directions.at(0);
}

}  // namespace

TEST_CASE("Only the scale of a law has the role of its time", "[sizing]") {
  const auto with_service = [](const std::string& law) {
    return direction_in_x(
        "model: queue, sources: {in: {to: q, every: {law: constant, value: 20}}}, "
        "stations: {q: {service: {" +
            law + "}}}",
        "q.wait");
  };
  CHECK(with_service("law: exponential, mean: x") == Monotonicity::rising);
  CHECK(with_service("law: exponential, rate: x") == Monotonicity::falling);
  CHECK(with_service("law: weibull, shape: 2, scale: 6 - x") == Monotonicity::falling);
  CHECK(with_service("law: weibull, shape: x, scale: 1") == Monotonicity::unknown);
  CHECK(with_service("law: gamma, mean: x, sd: 1") == Monotonicity::unknown);
  CHECK(with_service("law: mixture, of: [{weight: 1, law: exponential, mean: x}]") ==
        Monotonicity::unknown);
}

TEST_CASE("A text that an alias repeats has the role of each place", "[sizing]") {
  const auto with_part = [](const std::string& keys) {
    return direction_in_x("model: system, parts: {a: {" + keys + "}}", "availability");
  };
  const std::string law = "{law: exponential, mean: x}";
  const std::string fixed = "{law: exponential, mean: 1}";
  CHECK(with_part("life: " + law + ", repair: " + fixed) == Monotonicity::rising);
  CHECK(with_part("life: " + fixed + ", repair: " + law) == Monotonicity::falling);
  CHECK(with_part("life: &both " + law + ", repair: *both") == Monotonicity::unknown);
}

TEST_CASE("A life test's reader declares its units and its stop", "[sizing]") {
  const std::string test = "model: life_test, life: {law: exponential, mean: 9}, ";
  CHECK(direction_in_x(test + "units: x, stop: {time: 1}", "no_failure") == Monotonicity::falling);
  CHECK(direction_in_x(test + "units: 3, stop: {time: x}", "failures") == Monotonicity::rising);
}

}  // namespace relsim::test
