// Models in which something that a short run seldom meets decides the answer. Each value is worked
// out apart from the simulation: by the formula beside it, or else by the exact solver.
#include <cmath>
#include <cstdlib>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

std::string exponential(double mean) { return fmt::format("{{law: exponential, mean: {}}}", mean); }
std::string constant(double value) { return fmt::format("{{law: constant, value: {}}}", value); }
std::string branch(double chance, const std::string& rare, const std::string& usual) {
  return fmt::format("{{law: mixture, of: [{{weight: 1 - {0}, {1}, {{weight: {0}, {2}]}}", chance,
                     usual.substr(1), rare.substr(1));
}
std::string repaired(double life, const std::string& repair) {
  return "life: " + exponential(life) + ", repair: " + repair;
}
std::string plant(const std::string& parts, const std::string& rest, const std::string& asked) {
  return fmt::format("model: system\nparts: {{{}}}\n{}\nmeasure: [{}]\n", parts, rest, asked);
}
std::string line(const std::string& sources, const std::string& keys, const std::string& asked) {
  return fmt::format("model: queue\nsources: {{{}}}\nstations: {{q: {{{}}}}}\nmeasure: [{}]\n",
                     sources, keys, asked);
}
std::string source(const std::string& name, const std::string& every) {
  return fmt::format("{}: {{every: {}, to: q}}", name, every);
}

const std::string glitch = "glitch: {" + repaired(200, exponential(0.05)) + "}";
const std::string flood = "flood: {" + repaired(1e7, exponential(2000)) + "}";

TEST_CASE("A rare and heavy cause is part of the estimate", "[causes]") {
  const std::string yaml = GENERATE(
      plant(glitch + ", " + flood, "", "unavailability, mean_down_time"),
      plant(glitch + ", design: {survival: 0.9998}", "", "unavailability, mean_availability(1000)"),
      plant("pair: {count: 2, need: 1, " + repaired(400, exponential(0.1)) +
                "}, design: {survival: 0.99}",
            "system: {parallel: [pair, design]}", "unavailability"),
      plant("pair: {count: 2, need: 1, crew: c, " + repaired(1e5, exponential(2)) +
                "}, crane: {crew: c, " + repaired(1e7, exponential(400)) + "}",
            "crews: {c: {size: 1}}\nsystem: pair", "unavailability, unavailability(5000)"),
      plant("disk: {count: 3, need: 1, crew: c, " +
                repaired(1e5, branch(1e-5, exponential(2000), exponential(2))) + "}",
            "crews: {c: {size: 1}}", "unavailability"),
      plant("pump: {count: 3, need: 1, standby: cold, " + repaired(1000, exponential(1)) +
                ", switch: {delay: " + branch(1e-5, exponential(100), exponential(1e-4)) + "}}",
            "", "unavailability, mean_down_time"),
      plant("feed: {" + repaired(100, branch(1e-6, exponential(3e4), exponential(1))) + "}",
            "system: {series: [feed], time_reserve: 2}", "unavailability"),
      plant("cell: {life: " +
                branch(1e-3, exponential(100), "{law: normal, mean: 50000, sd: 500}") + "}",
            "", "life_sd"),
      line(source("s", exponential(2)),
           "service: " + constant(1) + ", breakdown: {life: " + exponential(1e7) +
               ", repair: " + constant(2000) + "}",
           "q.wait"),
      line(source("s", exponential(2)) + ", " + source("t", exponential(10)),
           "service: " + branch(1e-6, constant(1000), constant(1)), "q.t.wait"),
      line(source("s", exponential(4)),
           "places: 20, service: " + branch(1e-7, constant(300), constant(1)), "q.loss"),
      line(source("s", exponential(2)), "places: 100, service: {law: gamma, mean: 1, sd: 4}",
           "q.loss"),
      line(source("s", branch(0.5, constant(0), exponential(4))),
           "places: 40, service: " + exponential(1), "q.loss"),
      line(source("s", exponential(0.8)), "places: 100, order: lifo, service: " + constant(1),
           "q.wait"),
      std::string("model: markov\nstates: [a, b, c]\ntransitions: [{from: a, to: b, rate: 1}, "
                  "{from: b, to: a, rate: 1}, "
                  "{from: b, to: c, rate: 1e-8}, {from: c, to: a, rate: 10}]\n"
                  "rewards: {cost: {b: 1, c: 1e9}}\nmeasure: [cost, cost(5)]\n"));
  CAPTURE(yaml);
  const PointResult point = test::run_text(yaml + "run: {precision: 10%}");
  CHECK(point.finished);
  for (const MeasureResult& result : point.measures) {
    test::check_estimate(point, result.name, test::exact(point, result.name));
  }
}

TEST_CASE("Rare paths and slow phases that no solver covers get their right values", "[causes]") {
  const auto hidden = [](double period) { return 1 + std::expm1(-period / 1e5) / (period / 1e5); };
  const auto inspected = [](const std::string& name, double period) {
    return fmt::format("{}: {{inspect_every: {}, {}}}", name, period, repaired(1e5, constant(0)));
  };
  const auto [yaml, truth] = GENERATE_REF(table<std::string, double>({
      // Each of the four planned replacements needs the switch.
      {plant("pump: {count: 2, need: 1, standby: cold, life: {law: weibull, shape: 3, mean: 1e7}, "
             "repair: " +
                 constant(8) + ", replace_at: 10000, replacement: " + constant(8) +
                 ", switch: {success: 1 - 1e-6}}",
             "", "unreliability(45000)"),
       4e-6},
      // Each failure costs the switch-over, and half of a repair if the spare fails meanwhile.
      {plant("card: {count: 2, need: 1, standby: cold, " + repaired(1e6, constant(4)) +
                 ", switch: {delay: " + constant(1e-5) + "}}",
             "", "unavailability"),
       1e-6 * (1e-5 + 4e-6 * 2)},
      // A test takes one of two out for 2 hours in each 1000.
      {plant("a: {repair: " + constant(2) + "}, b: {" + repaired(1e7, constant(5)) + "}",
             "shocks: {test: {every: " + constant(1000) +
                 ", fails: [a]}}\nsystem: {parallel: [a, b]}",
             "unavailability"),
       2e-3 * 5e-7},
      // A spare that is dead on arrival leaves half of a repair uncovered.
      {plant("unit: {count: 2, need: 1, standby: cold, life: " +
                 branch(1e-4, constant(0), exponential(1e7)) + ", repair: " + constant(0.1) + "}",
             "", "failure_frequency"),
       1e-7 * 1e-4},
      // Cycles of nearly one length are independent in the long run.
      {plant("a: {life: " + constant(100) + ", repair: " + constant(1) +
                 "}, b: {life: " + constant(100.001) + ", repair: " + constant(1) + "}",
             "system: {parallel: [a, b]}", "unavailability"),
       1 / (101 * 101.001)},
      {plant(inspected("a", 8760) + ", " + inspected("b", 8761), "system: {parallel: [a, b]}",
             "unavailability"),
       hidden(8760) * hidden(8761)},
      // An item finds the other source's in service one time in 20, and then waits half of it.
      {line(source("a", constant(20)) + ", " + source("b", constant(20.0004)),
            "service: " + constant(1), "q.wait"),
       0.025},
      {line(source("s", "{law: normal, mean: 2.000002, sd: 1e-5}"), "places: 8, clock: 1",
            "q.wait"),
       0.5},
  }));
  CAPTURE(yaml);
  const PointResult point = test::simulate_text(yaml + "run: {precision: 10%}");
  CHECK(point.finished);
  test::check_estimate(point, point.measures[0].name, truth);
}

TEST_CASE("A rare mean life allows for the failures soon after the start", "[causes]") {
  const std::string yaml =
      plant("disk: {count: 6, need: 4, life: " + branch(0.2, exponential(24), exponential(1e6)) +
                ", repair: " + exponential(72) + "}",
            "", "mttf");
  // A few of its replications weigh very much, so the effort is fixed and a doubt is allowed.
  const PointResult point = test::run_text(yaml + "run: {method: rare, replications: 16000}");
  const Estimate& found = *point.measures[0].estimate;
  const double truth = test::exact(point, "mttf");
  CHECK(std::abs(found.value - truth) <= 5 * found.std_error);
  CHECK(found.std_error < 0.1 * truth);
}

TEST_CASE("A run that is too short to meet a cause names it, and allows for it", "[causes]") {
  const PointResult point = test::run_text(plant(glitch + ", " + flood, "", "unavailability") +
                                           "run: {replications: 32, horizon: 10000, warmup: 10}");
  const Estimate& found = test::estimate(point, "unavailability");
  CHECK_THAT(found.doubt, Catch::Contains("`flood`"));
  CHECK(found.high > test::exact(point, "unavailability"));
  CHECK(point.measures[0].verdict == Verdict::inconclusive);
}

TEST_CASE("A long run that no replication can reach is in doubt", "[causes]") {
  const auto train = [](const std::string& name, double life) {
    return name + ": {count: 3, need: 1, " + repaired(life, exponential(1)) + "}";
  };
  const PointResult point =
      test::simulate_text(plant(train("a", 1e6) + ", " + train("b", 1e5),
                                "system: {standby: [a, b]}\nrewards: {out: 3 - a}", "out") +
                          "run: {max_time: 1 s}");
  CHECK_FALSE(point.finished);
  const std::optional<Estimate>& found = point.measures[0].estimate;
  CHECK((!found || !found->doubt.empty()));
}

TEST_CASE("A mean wait under lognormal services is covered for 90% of the seeds", "[causes]") {
  const double sigma = GENERATE(1, 2);
  const char* const asked = std::getenv("RELSIM_SEEDS");
  const int seeds = asked != nullptr ? std::stoi(asked) : 20;
  const std::string yaml =
      line(source("s", exponential(2)),
           fmt::format("service: {{law: lognormal, mu: {}, sigma: {}}}", -sigma * sigma / 2, sigma),
           "q.wait");
  // By Pollaczek and Khinchine.
  const double truth = std::exp(sigma * sigma) / 2;
  int held = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const Estimate found =
        *test::simulate_text(yaml + fmt::format("run: {{precision: 5%, seed: {}}}", seed))
             .measures[0]
             .estimate;
    held += found.low <= truth && truth <= found.high ? 1 : 0;
  }
  // A few seeds can show only a shortfall that chance would not explain.
  const double chance = seeds < 200 ? 2 * std::sqrt(0.9 * 0.1 * seeds) : 0;
  CHECK(held >= 0.9 * seeds - chance);
}

}  // namespace
}  // namespace relsim
