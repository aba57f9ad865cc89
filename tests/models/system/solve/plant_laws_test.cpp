#include <numbers>

#include "tests/models/system/solve/checks.hpp"

namespace relsim::test {
namespace {

/// Its cumulative hazard is the square of a tenth of the age.
const std::string rayleigh_life = "life: {law: weibull, shape: 2, scale: 10}";
const std::string reset_at_once = "repair: {law: constant, value: 0}";
const double rayleigh_mean = 5 * std::sqrt(std::numbers::pi);

double rayleigh_mean_up_to(double age) { return rayleigh_mean * std::erf(age / 10); }

}  // namespace

TEST_CASE("A tiny failure probability keeps its digits", "[system][solve][plant]") {
  ExactSystem("parts: {a: {count: 3, need: 2, failure_probability: 1e-20}}")
      .check("unreliability(1)", 3e-40);
  ExactSystem("parts: {a: {count: 2, need: 1, failure_probability: 1e-20, switch: {success: 0.5}}}")
      .check("unreliability(1)", 0.5e-20);
}

TEST_CASE("Replacement at an age has the cost of its cycle", "[system][solve][plant]") {
  const ExactSystem belt("parts: {a: {" + rayleigh_life + ", " + reset_at_once +
                         ", replace_at: 5, crew: c, cost: {failure: 9, planned: 2}}}\n"
                         "crews: {c: {travel: {law: uniform, min: 0, max: 2}, cost: 3}}");
  const double lasts = std::exp(-0.25);
  const double cycle = rayleigh_mean_up_to(5) + 1;
  belt.check("cost_rate", (9 * (1 - lasts) + 2 * lasts + 3) / cycle);
  belt.check("a.planned_rate", lasts / cycle);
  belt.check("mttr", 1);
  belt.check_no_exact("a.planned(20)", "only in the long run");
}

TEST_CASE("Minimal repair fails by the hazard", "[system][solve][plant]") {
  const std::string truck =
      "parts: {a: {count: 2, " + rayleigh_life + ", " + reset_at_once + ", restores: 0, age: 10";
  ExactSystem(truck + "}}").check("a.unit_failures(20)", 2 * (9 - 1));
  ExactSystem(truck + ", load: [2]}}").check("a.unit_failure_rate(10)", 2 * 2 * 0.6);
  const ExactSystem overhauled(
      truck + ", service: {every: 20, first: 10}, cost: {failure: 1, planned: 10}}}");
  overhauled.check("cost(55)", 2 * (3 + 2 * 4 + 0.25 + 3 * 10));
  overhauled.check("cost_rate", 2 * (4 + 10) / 20.0);
  ExactSystem(truck + ", replace_at: 30}}").check("a.unit_failure_rate", 2 * 9 / 30.0);
}

TEST_CASE("An Erlang life that is patched up has no Markov chain", "[system][solve][plant]") {
  const std::string part = "parts: {a: {life: {law: erlang, shape: 2, mean: 2}, restores: 0, ";
  ExactSystem(part + reset_at_once + "}}").check("a.unit_failures(3)", 3 - std::log(4));
  ExactSystem(part + "repair: {law: exponential, mean: 1}}}")
      .check_no_exact("availability(3)", "leaves it an age");
}

TEST_CASE("Modes are renewed each on its own, or together", "[system][solve][plant]") {
  const auto pump = [](const std::string& first, const std::string& second) {
    return ExactSystem(
        "parts: {a: {modes: {x: {" + rayleigh_life + ", repair: {law: constant, value: 1}" + first +
        "}, y: {life: {law: weibull, shape: 2, scale: 5}, repair: {law: uniform, min: 0, max: 4}" +
        second + "}}}}");
  };
  pump("", "").check("availability", 1 / (1 + 1 / rayleigh_mean + 4 / rayleigh_mean));
  const ExactSystem whole = pump(", renews: unit", ", renews: unit");
  const double life = rayleigh_mean / std::sqrt(5);
  whole.check("mttf", life);
  whole.check("a.x.unit_failure_rate", 0.2 / (life + 1.8));
  whole.check("outage_exceeds(2)", 0.8 * 0.5);
  // The leaks between two rebuilds are their mean cumulative hazard, which is 4.
  pump(", renews: unit", ", restores: 0")
      .check("availability", rayleigh_mean / (rayleigh_mean + 1 + 4 * 2));
}

TEST_CASE("A repair that takes away a share of the age has a mean life", "[system][solve][plant]") {
  // The cumulative hazard at a failure is a sum of exponentials with the means 1, 1/4, 1/16...
  double moment = 0;
  for (int term = 0; term < 30; ++term) {
    double weight = std::pow(0.5, term) * std::tgamma(1.5);
    for (int other = 0; other < 60; ++other)
      weight /= other == term ? 1 : 1 - std::pow(0.25, other - term);
    moment += weight;
  }
  ExactSystem("parts: {a: {" + rayleigh_life +
              ", repair: {law: constant, value: 1}, restores: 50%}}")
      .check("mean_up_time", 5 * moment);
}

TEST_CASE("Units that start used agree with their Markov chain", "[system][solve][plant]") {
  // A shift that is too small to matter keeps the chain out of it.
  const auto [keys, name] = GENERATE(table<std::string, std::string>({
      {"count: 3, need: 2}}", "reliability(4)"},
      {"count: 3, need: 1, standby: cold, fails_to_start: 20%}}", "reliability(9)"},
      {"count: 3, need: 1, standby: cold, fails_to_start: 20%, switch: {success: 0.9}}}",
       "life_sd"},
      {"repair: {law: exponential, mean: 1}}}", "mean_unavailability(9)"},
      {"repair: {law: exponential, mean: 1}}}", "a.unit_failure_rate(5)"},
      {reset_at_once + ", service: {every: 4}}}", "a.unit_failures(9)"},
      {"count: 4, stock: k}}\nstocks: {k: {spares: 5}}", "reliability(7)"},
  }));
  const ExactSystem by_chain("parts: {a: {age: 5, life: {law: erlang, shape: 3, mean: 6}, " + keys);
  ExactSystem("parts: {a: {age: 5, life: {law: erlang, shape: 3, mean: 6, shift: 1e-12}, " + keys)
      .check(name, by_chain(name), 1e-6);
}

TEST_CASE("A mission needs each system at the latest moment of its phase",
          "[system][solve][plant]") {
  const ExactSystem drone("parts: {a: &a {" + rayleigh_life +
                          "}, b: *a}\nsystem: {parallel: [a, b]}\n"
                          "phases: {start: {lasts: 1, system: {series: [a, b]}, load: 2}, cruise: "
                          "{lasts: 3}, parked: {lasts: 5, load: 0}}");
  const auto lasts = [](double age) { return std::exp(-age * age / 100); };
  drone.check("reliability(3)", lasts(2) * lasts(2) - std::pow(lasts(2) - lasts(4), 2));
  drone.check("reliability(9)", lasts(5) * lasts(5));
  drone.check("reliability(16)", lasts(7) * lasts(7) - std::pow(lasts(7) - lasts(10), 2));
  drone.check("availability(16)", 1 - std::pow(1 - lasts(10), 2));
  drone.check("hazard(0.5)", 2 * 2 * 0.02);
}

TEST_CASE("A pair of unlike parts shares a load", "[system][solve][plant]") {
  // With these factors both go on as before, so the shared load must change nothing.
  const std::string parts =
      "parts: {a: {" + rayleigh_life + "}, b: {life: {law: uniform, min: 0, max: 20}}}\n";
  ExactSystem(parts + "system: {parallel: [a, b], load: {a: [2, 2], b: [0.5]}}")
      .check("unreliability(5)", -std::expm1(-1) / 8);
  const std::string rest =
      "}}, b: {life: {law: exponential, mean: 3}}}\nsystem: {parallel: [a, b], load: {a: [1, 4], "
      "b: [2, 3]}}";
  const ExactSystem by_chain("parts: {a: {life: {law: erlang, shape: 2, mean: 4" + rest);
  ExactSystem("parts: {a: {life: {law: erlang, shape: 2, mean: 4, shift: 1e-12" + rest)
      .check("reliability(3)", by_chain("reliability(3)"));
}

TEST_CASE("A second failure that is put right at once is no outage", "[system][solve]") {
  const std::string pair =
      "parts: {a: {count: 2, need: 1, standby: cold, life: {law: exponential, mean: 10}, "
      "repair: {law: empirical, values: [0, 2, 5]}";
  const auto mean_life = [](double rate) {
    return 1 / rate - 30 / (std::expm1(-2 * rate) + std::expm1(-5 * rate));
  };
  ExactSystem(pair + "}}").check("mttf", mean_life(0.1 * 2 / 3));
  ExactSystem(pair + ", crew: c}}\ncrews: {c: {}}").check("mttf", mean_life(0.1));
}

TEST_CASE("Lost demands follow Erlang's loss formula", "[system][solve][plant]") {
  const ExactSystem counter(
      "stocks: {k: {spares: 2, demand: {law: exponential, mean: 2}, resupply: {law: uniform, min: "
      "1, max: 7}, when_empty: lose, cost: {order: 10, holding: 1}}}");
  counter.check("k.fill_rate", 0.6);
  counter.check("k.cost_rate", 10 * 0.6 / 2 + 0.8);
}

TEST_CASE("An outage of parts in parallel ends with the first repair", "[system][solve][plant]") {
  const ExactSystem links("parts: {a: {count: 2, need: 1, " + rayleigh_life +
                          ", repair: {law: constant, value: 4}}}");
  links.check("outage_exceeds(1)", 0.75);
  links.check("outage_quantile(90%)", 3.6);
  const ExactSystem covered(
      "parts: {a: {" + rayleigh_life +
      ", repair: {law: uniform, min: 0, max: 5}}}\nsystem: {series: [a], time_reserve: 1}");
  covered.check("outage_exceeds(1)", 0.75);
}

}  // namespace relsim::test
