#include <fmt/format.h>

#include "tests/models/system/solve/checks.hpp"

namespace relsim::test {
namespace {

std::string with_mean(double mean) { return fmt::format("{{law: exponential, mean: {}}}", mean); }
std::string unit_with(double life, double repair) {
  return fmt::format("life: {}, repair: {}", with_mean(life), with_mean(repair));
}

const std::string no_time = "{law: constant, value: 0}";

}  // namespace

TEST_CASE("A beta factor is not scaled by load or standby", "[system][solve][plant]") {
  const ExactSystem pair(
      "parts: {a: {count: 2, need: 1, standby: cold, load: [1, 3], common_cause: 20%, life: " +
      with_mean(1) + "}}");
  pair.check("mttf", 1 + 0.8 / (3 * 0.8 + 0.2));
  pair.check("a.unit_failure_rate(0)", 0.8 + 2 * 0.2);
}

TEST_CASE("A spare that fails to start is passed over", "[system][solve][plant]") {
  const std::string spare = "{fails_to_start: 25%, life: " + with_mean(8) + "}";
  const ExactSystem block("parts: {a: " + spare + ", b: " + spare + ", c: " + spare +
                          "}\nsystem: {standby: [a, b, c], switch: {success: 0.5}}");
  block.check("mttf", 8 + (0.5 + 0.25) * 0.75 * 8);
  block.check("c.unit_failures(1e4)", 0.25);
}

TEST_CASE("The load returns to the first member", "[system][solve][plant]") {
  // The second never fails, so each failure of the first is an outage if the switch fails.
  const ExactSystem power("parts: {a: {" + unit_with(9, 1) +
                          "}, b: {life: {law: exponential, rate: 0}}}\n"
                          "system: {standby: [a, b], switch: {success: 0.8, back: true}}");
  power.check("unavailability", 0.2 * 0.1);
  power.check("outage_quantile(90%)", std::log(10));
}

TEST_CASE("An exclusive spare serves the block that asks first", "[system][solve][plant]") {
  const ExactSystem lines("parts: {a: {life: " + with_mean(1) + "}, b: {life: " + with_mean(0.5) +
                          "}, r: {life: {law: exponential, rate: 0}}}\n"
                          "blocks: {x: {standby: [a, r], exclusive: true}, y: {standby: [b, r], "
                          "exclusive: true}}\nsystem: {series: [x, y]}");
  lines.check("x.availability(100)", 1.0 / 3);
  lines.check("mttf", 1 + 0.5 - 1.0 / 3);
}

TEST_CASE("Travel is work, and not waiting", "[system][solve][plant]") {
  const ExactSystem masts("parts: {a: {count: 2, crew: c, life: " + with_mean(4) +
                          ", repair: " + no_time +
                          "}}\n"
                          "crews: {c: {travel: " +
                          with_mean(1) + ", cost: 10}}");
  // With none, one and two out, the weights are 1, 1/2 and 1/8.
  masts.check("c.utilization", 5.0 / 13);
  masts.check("cost_rate", 50.0 / 13);
  masts.check("c.wait", 1.0 / 5);
}

TEST_CASE("An interrupted job has started", "[system][solve][plant]") {
  const ExactSystem shop("parts: {a: {crew: c, " + unit_with(1, 1) +
                         "}, b: {crew: c, priority: 1, " + unit_with(1, 1) +
                         "}}\n"
                         "crews: {c: {order: preemptive}}");
  // With none, a, b and both out the chances are 0.2, 0.1, 0.3 and 0.4. Only b can wait, behind a.
  shop.check("c.wait", 0.1 / 0.8);
}

TEST_CASE("Work waits for its shift", "[system][solve][plant]") {
  const ExactSystem mill(
      "parts: {a: {crew: c, life: " + with_mean(100) + ", repair: " + no_time +
      "}}\n"
      "crews: {c: {shifts: [{every: 24, from: 7, to: 12}, {every: 24, from: 10, to: 15}]}}");
  const double at_night = -std::expm1(-0.16);
  const double down = 16 - 100 * at_night;
  mill.check("unavailability", down / 24);
  mill.check("failure_frequency", at_night / 24);
  mill.check("c.wait", down / (at_night + 0.08));
  mill.check("downtime(31)", down + 7 + 100 * std::expm1(-0.07));
}

TEST_CASE("Tests in turn, and of each mode, have their own dates", "[system][solve][plant]") {
  const std::string valve =
      "life: " + with_mean(10) + ", repair: " + no_time + ", inspect_every: 4";
  const ExactSystem valves("parts: {a: {" + valve + "}, b: {" + valve +
                           ", inspect_first: 2}}\nsystem: {parallel: [a, b]}");
  const double q = std::exp(-0.2);
  valves.check("unavailability", 1 - 5 * (1 + q) * (1 - q) + 2.5 * q * (1 - q * q));

  const ExactSystem modes(
      "parts: {a: {repair: " + no_time + ", modes: {x: {life: " + with_mean(10) +
      ", inspect_every: 1}, y: {life: " + with_mean(10) + ", inspect_every: 3.14159}}}}");
  modes.check("unavailability(1)", -std::expm1(-0.2) / 2);
  modes.check_no_exact("unavailability", "no short common multiple");
}

TEST_CASE("A service by the calendar is an outage, unless it is deferred",
          "[system][solve][plant]") {
  const std::string pair =
      "parts: {a: {count: 2, need: 1, life: {law: exponential, rate: 0}, repair: " + with_mean(1) +
      ", service: {every: 100, first: 10, takes: " + with_mean(1) + "}";
  const ExactSystem together(pair + "}}");
  together.check("failures(210)", 3);
  together.check("unavailability", 0.5 / 100);
  together.check("a.planned_rate", 0.02);
  together.check_no_exact("failure_frequency(110)", "no slope");
  const ExactSystem in_turn(pair + ", defer: true}}");
  CHECK(in_turn("downtime(500)") == 0);
  in_turn.check("a.planned(11)", 2 - std::exp(-1));
}

TEST_CASE("An outage is charged to what began it", "[system][solve][plant]") {
  const ExactSystem line("parts: {a: {" + unit_with(10, 1) + "}, b: {" + unit_with(5, 3) +
                         "}}\n"
                         "shocks: {s: {fails: [a], every: " +
                         with_mean(1e30) + "}}\nwhile_down: stop");
  line.check("a.downtime_share", 1.0 / 7);
  const ExactSystem peak("parts: {a: {life: " + with_mean(1) +
                         "}, b: {life: {law: exponential, rate: 0}}}\n"
                         "system: b\nphases: {calm: {lasts: 1}, peak: {system: a}}");
  const double failed = -std::expm1(-1);
  peak.check("peak.downtime_share(2)", failed / (failed + std::exp(-2)));
  peak.check("failures(1)", failed);
}

TEST_CASE("Each kind of cost is charged", "[system][solve][plant]") {
  const ExactSystem pump(
      "parts: {a: {life: " + with_mean(2) +
      ", stock: k, starts: down, cost: {failure: 7}}}\n"
      "stocks: {k: {spares: 0, resupply: " +
      with_mean(2) +
      ", cost: {order: 3}}, idle: {spares: 2, cost: {initial: 5, holding: 0.25}}}\n"
      "cost: {down: 11, outage: 13}");
  const double up = (4 + std::expm1(-4)) / 2;
  pump.check("cost(4)", 3 + 12 + (7 + 3 + 13) * up / 2 + 11 * (4 - up));
  pump.check("cost_rate", 0.5 + 23.0 / 4 + 11.0 / 2);
}

TEST_CASE("A total with two rates has a law, with its atoms", "[system][solve][plant]") {
  const ExactSystem lamp("parts: {a: {life: " + with_mean(10) +
                         "}}\nrewards: {light: 1 + 2 * a}\ncost: {down: 5}");
  lamp.check("downtime_exceeds(10, 4)", -std::expm1(-0.6));
  lamp.check("cost_exceeds(10, 0)", -std::expm1(-1));
  CHECK(lamp("downtime_quantile(10, 30%)") == 0);
  lamp.check("downtime_quantile(10, 90%)", 10 + 10 * std::log(0.9));
  lamp.check("light.total_exceeds(10, 20)", std::exp(-0.5));
  CHECK(lamp("light.total_exceeds(10, 30)") == 0);
  lamp.check("light.total_quantile(10, 70%)", 30);
  lamp.check("light.total_quantile(10, 10%)", 10 - 20 * std::log(0.9));
}

TEST_CASE("Lumped copies have the values of parts written out", "[system][solve][plant]") {
  const auto [keys, rest] = GENERATE(table<std::string, std::string>({
      {"", "crews: {c: {size: 2}}"},
      {", priority: 1", "crews: {c: {order: preemptive}}"},
      {", stock: k", "crews: {c: {}}\nstocks: {k: {spares: 1, resupply: " + with_mean(1) + "}}"},
      // The copies are served in their order after an inspection, so they differ.
      {", inspect_every: 2", "crews: {c: {}}"},
  }));
  const std::string a = "{crew: c, " + unit_with(3, 1) + keys + "}";
  const std::string b = "{crew: c, " + unit_with(5, 2) + "}";
  const ExactSystem copied(
      fmt::format("parts: {{a: {}, b: {}}}\nblocks: {{f: {{series: [a, b], while_down: stop}}}}\n"
                  "system: {{copies: 3, of: f, need: 2}}\nrewards: {{r: 'min(f, 2) * b'}}\n{}",
                  a, b, rest));
  std::string blocks;
  for (int copy = 1; copy <= 3; ++copy)
    blocks += fmt::format("f{0}: {{series: [a{0}, b{0}], while_down: stop}}, ", copy);
  const ExactSystem written(fmt::format(
      "parts: {{a1: {0}, a2: {0}, a3: {0}, b1: {1}, b2: {1}, b3: {1}}}\nblocks: {{{2}}}\n"
      "system: {{at_least: 2, of: [f1, f2, f3]}}\nrewards: {{r: 'min(f1 + f2 + f3, 2) * (b1 + b2 + "
      "b3)'}}\n{3}",
      a, b, blocks, rest));
  for (const char* name : {"unavailability", "failures(3)", "mttf", "r", "c.wait"})
    copied.check(name, written(name));
  const auto sum = [&](const char* pattern) {
    double total = 0;
    for (int copy = 1; copy <= 3; ++copy)
      total += written(fmt::format(fmt::runtime(pattern), copy));
    return total;
  };
  copied.check("f.unavailability", sum("f{}.unavailability") / 3);
  copied.check("f.mttr", sum("f{}.unavailability") / sum("f{}.failure_frequency"));
  copied.check("a.unit_failures(3)", sum("a{}.unit_failures(3)"));
  copied.check("b.downtime_share", sum("b{}.downtime_share") / 3);
}

TEST_CASE("Many copies are few states, or one module", "[system][solve][plant]") {
  const std::string unit = "parts: {a: {crew: c, " + unit_with(500, 1);
  const ExactSystem copies(
      unit + "}}\ncrews: {c: {}}\nblocks: {row: {copies: 4, of: a}}\nsystem: {copies: 3, of: row}");
  const ExactSystem counted(unit + ", count: 12}}\ncrews: {c: {}}");
  copies.check("unavailability", counted("unavailability"));
  const ExactSystem hundred(unit + "}}\ncrews: {c: {}}\nsystem: {copies: 100, of: a, need: 97}");
  CHECK(hundred.solution("unavailability").exact.value().method == "Markov chain, 101 states");

  const ExactSystem farm("parts: {a: {" + unit_with(9, 1) + "}, b: {" + unit_with(9, 2) +
                         "}}\nblocks: {f: {series: [a, b], while_down: stop}}\n"
                         "system: {copies: 1000, of: f, need: 1}\nrewards: {r: 2 * f}");
  farm.check("r", 1500);
  farm.check("a.unit_failure_rate", 750.0 / 9);
  const ExactSystem queue("parts: {a: {crew: c, " + unit_with(9, 1) + "}, b: {crew: c, " +
                          unit_with(9, 2) +
                          "}}\ncrews: {c: {}}\n"
                          "system: {copies: 40, of: {series: [a, b], while_down: stop}}");
  queue.check_no_exact("availability", "more than 500000 states");
}

}  // namespace relsim::test
