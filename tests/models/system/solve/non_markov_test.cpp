#include <numbers>

#include "tests/models/system/solve/checks.hpp"

namespace relsim::test {

TEST_CASE("Measures of a life with no repair", "[system][solve]") {
  const ExactSystem pair("parts:\n  u: {count: 2, need: 1, life: {law: uniform, min: 0, max: 10}}");
  pair.check("unreliability(3)", 0.09);
  pair.check("mttf", 20.0 / 3);
  pair.check("life_sd", std::sqrt(50.0 / 9));
  pair.check("life_quantile(0.25)", 5);
  pair.check("density(3)", 0.06);
  pair.check("hazard(3)", 0.06 / 0.91);
  pair.check("mean_availability(3)", 0.97);
  pair.check("failures(3)", 0.09);
  pair.check("u.unit_failures(3)", 0.6);

  const ExactSystem steps("parts:\n  u: {life: {law: empirical, values: [1, 2, 3, 4]}}");
  steps.check("life_quantile(0.5)", 2);
  steps.check_no_exact("density(2)", "no density");
}

TEST_CASE("An integral does not step over a nearly fixed life", "[system][solve]") {
  const ExactSystem series(R"(
parts:
  fuse: {life: {law: normal, mean: 73, sd: 0.001}}
  u: {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 1}})");
  // The unit is up for half of the time and a quarter more. The fuse finds it up half of the time.
  series.check("failures(200)", 73.0 / 2 + 0.25 + 0.5);
}

TEST_CASE("Cold spares add their lives", "[system][solve]") {
  const auto spares = [](const std::string& keys) {
    return ExactSystem(
        "parts:\n  u: {need: 1, standby: cold, life: {law: uniform, min: 0, max: 1}, " + keys +
        "}");
  };
  spares("count: 2").check("unreliability(1.5)", 0.875);
  spares("count: 2").check("density(1.5)", 0.5);
  spares("count: 4").check("unreliability(0.9)", std::pow(0.9, 4) / 24, 1e-8);
  spares("count: 4").check("life_quantile(0.5)", 2, 1e-7);
  spares("count: 4").check("life_sd", std::sqrt(4.0 / 12));
  spares("count: 3").check("u.unit_failures(0.6)", 0.6 + 0.18 + 0.036, 1e-8);
  const ExactSystem switched = spares("count: 3, switch: {success: 0.5}");
  switched.check("unreliability(0.6)", 0.5 * 0.6 + 0.25 * 0.18 + 0.25 * 0.036, 1e-8);
  switched.check("mttf", 0.875);

  ExactSystem("parts:\n  u: {count: 3, need: 1, standby: cold, life: {law: constant, value: 0.1}}")
      .check("unreliability(0.3)", 1);
}

TEST_CASE("A numerical sum joins other modules", "[system][solve]") {
  const ExactSystem series(R"(
parts:
  u: {count: 3, need: 1, standby: cold, life: {law: uniform, min: 0, max: 1}}
  v: {life: {law: exponential, rate: 1}})");
  // E[min(X, an exponential time)] is 1 less the Laplace transform of X.
  series.check("mttf", 1 - std::pow(1 - std::exp(-1), 3), 1e-7);
}

TEST_CASE("Whole chains with any laws stand by for each other", "[system][solve]") {
  const ExactSystem chains(R"(
parts:
  a: {life: {law: weibull, shape: 2, scale: 1}}
  b: {life: {law: weibull, shape: 2, scale: 1}}
  c: {count: 2, life: {law: weibull, shape: 2, scale: 1}}
system: {standby: [{series: [a, b]}, c]})");
  const ExactSystem pair(
      "parts:\n  u: {count: 2, need: 1, standby: cold, life: {law: weibull, shape: 2, scale: "
      "sqrt(0.5)}}");
  chains.check("reliability(1)", pair("reliability(1)"), 1e-8);
  chains.check("mttf", std::sqrt(std::numbers::pi / 2));
}

TEST_CASE("A warm or overloaded pair with any life", "[system][solve]") {
  // The survivor has on average 1/3 of a life left, and uses it up twice as fast.
  ExactSystem(
      "parts:\n  u: {count: 2, need: 1, load: [1, 2], life: {law: uniform, min: 0, max: 1}}")
      .check("mttf", 1.0 / 3 + 1.0 / 6);
  ExactSystem(R"(
parts:
  main: {life: {law: weibull, shape: 0.8, scale: 2}}
  spare: {life: {law: lognormal, mean: 3, sd: 2}, standby: 0.4}
system: {standby: [main, spare], switch: {success: 0.8}})")
      .check_by_simulation("reliability(3), mttf, life_sd");
}

TEST_CASE("Many narrow lives add up to a normal law", "[system][solve]") {
  // The truncation at zero is ten standard deviations away.
  ExactSystem(
      "parts:\n  u: {life: {law: normal, mean: 100, sd: 10}, stock: kit}\nstocks:\n  kit: {spares: "
      "80}")
      .check("unreliability(7830)", std::erfc(3 / std::numbers::sqrt2) / 2, 1e-6);
}

TEST_CASE("Kits", "[system][solve]") {
  const ExactSystem shared(R"(
parts:
  a: {count: 3, life: {law: exponential, rate: 0.1}, stock: kit}
  b: {life: {law: exponential, rate: 0.2}, stock: kit}
stocks:
  kit: {spares: 2})");
  shared.check("kit.sufficiency(2)", 2.5 / std::numbers::e);
  shared.check("reliability(2)", 2.5 / std::numbers::e);
  shared.check("mttf", 6);
  const Solution solution = shared.solution("kit.sufficiency(4)");
  REQUIRE(solution.approximations.size() == 1);
  CHECK(solution.approximations.front().value == Approx(0.5));

  // Each of the two has no failure by 0.5 with probability 1/2, and just one with 3/8.
  ExactSystem(
      "parts:\n  u: {count: 2, life: {law: uniform, min: 0, max: 1}, stock: kit}\nstocks:\n  kit: "
      "{spares: 1}")
      .check("kit.sufficiency(0.5)", 0.25 + 0.375, 1e-8);
  ExactSystem(
      "parts:\n  u: {life: {law: weibull, shape: 2, scale: 1}, stock: kit}\nstocks:\n  kit: "
      "{spares: 1000}")
      .check("kit.sufficiency(20)", 1);
}

TEST_CASE("Shocks on parts with any lives", "[system][solve]") {
  const ExactSystem pair(R"(
parts:
  u: {count: 2, need: 1, life: {law: uniform, min: 0, max: 4}}
shocks:
  surge: {every: {law: exponential, rate: 1}, fails: [u], probability: 0.5})");
  pair.check("reliability(1)", 2 * 0.75 * std::exp(-0.5) - 0.75 * 0.75 * std::exp(-0.75));
  pair.check_by_simulation("mttf");
}

TEST_CASE("Outages of zero length are no failures", "[system][solve]") {
  const ExactSystem unit(R"(
parts:
  u: {life: {law: exponential, mean: 9}, repair: {law: mixture, of: [{weight: 0.75, law: constant, value: 0}, {weight: 0.25, law: exponential, mean: 4}]}})");
  unit.check("failure_frequency", 0.025);
  unit.check("mean_down_time", 4);
  unit.check("mttf", 36);
  unit.check("interval_reliability(18)", 0.9 * std::exp(-0.5));
}

TEST_CASE("Units with fixed times stay in step", "[system][solve]") {
  const std::string times = "life: {law: constant, value: 3}, repair: {law: constant, value: 1}}";
  ExactSystem("parts:\n  u: {" + times).check("availability", 0.75);
  const ExactSystem pair("parts:\n  u: {count: 2, need: 1, " + times);
  pair.check_no_exact("availability", "in step");
  pair.check("unavailability(7)", 1);
  pair.check("u.unit_failures(11)", 6);
  pair.check("mean_availability(11.5)", 9 / 11.5);
}

TEST_CASE("Repaired units with any laws, from the start", "[system][solve]") {
  const ExactSystem unit(
      "parts:\n  u: {life: {law: uniform, min: 0, max: 2}, repair: {law: constant, value: 1}}");
  // Before 2, at most one repair has ended.
  unit.check("unavailability(1.5)", 0.5 + 0.25 / 8, 1e-8);
  unit.check("failures(1.5)", 0.75 + 0.25 / 8, 1e-8);
  unit.check("mean_availability(1)", 0.75, 1e-8);
  ExactSystem(R"(
parts:
  u: {count: 3, need: 2, life: {law: weibull, shape: 1.5, scale: 10}, repair: {law: lognormal, mean: 3, sd: 2}}
  v: {life: {law: exponential, mean: 30}, repair: {law: uniform, min: 1, max: 2}, starts: down})")
      .check_by_simulation(
          "availability(12), mean_availability(12), failures(12), u.unit_failures(12)");
}

TEST_CASE("A unit that starts in a repair of fixed length is new when that ends",
          "[system][solve]") {
  const ExactSystem unit(
      "parts:\n  u: {life: {law: uniform, min: 0, max: 2}, repair: {law: constant, value: 1}, "
      "starts: down}");
  unit.check("unavailability(0.999)", 1);
  unit.check("availability(1)", 1);
  unit.check("availability(1.7)", 0.65, 1e-7);
}

TEST_CASE("What comes after the first failure needs no method", "[system][solve]") {
  const std::string life =
      "life: {law: weibull, shape: 2, mean: 7}, repair: {law: constant, value: 1}";
  ExactSystem("parts:\n  u: {count: 3, need: 1, switch: {delay: {law: constant, value: 0.1}}, " +
              life + "}")
      .check("mttf", 7);
  ExactSystem("parts:\n  a: {" + life + "}\n  b: {" + life + "}\nsystem: {standby: [a, b]}")
      .check("a.mttf", 7);
}

TEST_CASE("Replacement at a set age", "[system][solve]") {
  const std::string part =
      "parts:\n  u: {life: {law: uniform, min: 0, max: 10}, repair: {law: constant, value: 3}, "
      "replace_at: 4";
  const ExactSystem slow(part + ", replacement: {law: constant, value: 1}}");
  slow.check("availability", 3.2 / (3.2 + 0.4 * 3 + 0.6));
  slow.check("mean_up_time", 3.2);
  slow.check("mttf", 3.2);
  slow.check("interval_reliability(2)", 1.4 / 5);
  const ExactSystem at_once(part + "}");
  at_once.check("mean_down_time", 3);
  at_once.check("reliability(9)", 0.36 * 0.9);
  at_once.check("mttf", 8);
  ExactSystem(part + "}\n  v: {life: {law: uniform, min: 0, max: 3}}").check("mttf", 1.5 - 0.15);
  ExactSystem(part + ", count: 2}").check("mttf", (1 - 0.216) * 10 / 3 / 0.64);
}

TEST_CASE("Inspection", "[system][solve]") {
  const std::string times =
      "life: {law: exponential, rate: 0.1}, inspect_every: 2, repair: {law: constant, value: ";
  const double q = -std::expm1(-0.2);
  const ExactSystem pair("parts:\n  u: {count: 2, need: 1, " + times + "0}}");
  const double time_up = 2 * q / 0.1 + std::expm1(-0.4) / 0.2;
  pair.check("unavailability", 1 - time_up / 2);
  pair.check("unavailability(5)", std::pow(std::expm1(-0.1), 2));
  pair.check("mean_availability(6)", time_up / 2);
  pair.check("failure_frequency", q * q / 2);
  pair.check("reliability(6)", std::pow(1 - q * q, 3));
  pair.check("mttf", time_up / (q * q));
  // A repair of half a period, then as many periods as the life lasts.
  ExactSystem("parts:\n  u: {" + times + "1}}")
      .check("availability", 10 / (2 * (1 + std::exp(-0.1) / q)));
  ExactSystem(R"(
parts:
  a: {life: {law: weibull, shape: 2, scale: 5}, repair: {law: constant, value: 0.5}, inspect_every: 2}
  b: {life: {law: exponential, mean: 6}, repair: {law: uniform, min: 0, max: 4}, inspect_every: 3}
system: {parallel: [a, b]})")
      .check_by_simulation("unavailability, failure_frequency");
}

TEST_CASE("A pair with any repair", "[system][solve]") {
  const std::string part =
      "parts:\n  u: {count: 2, need: 1, standby: 0.5, life: {law: exponential, rate: 0.1}, "
      "repair: {law: constant, value: 2}";
  const double kept = std::exp(-0.2);
  const ExactSystem one(part + ", crew: shop}\ncrews:\n  shop: {size: 1}");
  one.check("mttf", 10 + 1 / (0.15 * (1 - kept)));
  one.check("unavailability", (2 - 10 * (1 - kept)) / (2 + kept / 0.15));
  one.check("shop.utilization", 2 / (2 + kept / 0.15));
  one.check_no_exact("reliability(5)", "only the mean life");
  // With a repairer each, only the mean of the repair counts.
  ExactSystem(part + "}").check("unavailability", 0.03 / 1.33);
}

TEST_CASE("A series that stops, with any laws", "[system][solve]") {
  const ExactSystem line(R"(
while_down: stop
parts:
  a: {count: 2, life: {law: uniform, min: 0, max: 20}, repair: {law: constant, value: 1}, crew: shop}
  b: {life: {law: weibull, shape: 2, mean: 10}, repair: {law: constant, value: 3}, crew: shop}
crews:
  shop: {size: 1})");
  line.check("availability", 1 / 1.5);
  line.check("a.unavailability", 0.2 / 1.5);
  line.check("mean_down_time", 5.0 / 3);
  line.check("shop.utilization", 0.5 / 1.5);
  line.check_by_simulation("interval_reliability(2), mttf");
}

TEST_CASE("Time reserves", "[system][solve]") {
  ExactSystem(
      "parts:\n  u: {life: {law: uniform, min: 0, max: 4}}\nsystem: {series: [u], time_reserve: 1}")
      .check("reliability(2)", 0.75);
  const ExactSystem fixed_repairs(R"(
parts:
  u: {count: 2, need: 1, life: {law: weibull, shape: 2, mean: 6}, repair: {law: constant, value: 4}}
system: {series: [u], time_reserve: 1})");
  fixed_repairs.check("unavailability", 0.09);
  fixed_repairs.check("failure_frequency", 0.06);

  const std::string pair = R"(
parts:
  u: {count: 2, need: 1, life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 2}, crew: shop}
crews:
  shop: {size: 1}
system: {series: [u], time_reserve: 0.5)";
  const ExactSystem chain(pair + "}");
  const double lasts = std::exp(-1);
  chain.check("unavailability", 0.2 * lasts);
  chain.check("mean_down_time", 0.5);
  chain.check("mttf", 0.5 + (2 + (1 - lasts) / 2) / lasts);
  chain.check_by_simulation("unavailability(1.5)");
  chain.check_no_exact("reliability(3)", "time reserve");
  ExactSystem(pair + ", reserve_refills: false}").check("unavailability", 0.2);
}

TEST_CASE("Parts of a series that stops do not age while they stand by", "[system][solve]") {
  // The parts are in use by turns, so a cycle has two lives and one repair of each.
  ExactSystem(R"(
while_down: stop
parts:
  a: {life: {law: exponential, mean: 10}, repair: {law: exponential, mean: 1}}
  b: {life: {law: exponential, mean: 10}, repair: {law: exponential, mean: 5}}
blocks: {by_turns: {standby: [a, b]}})")
      .check("availability", 20.0 / 26);
}

}  // namespace relsim::test
