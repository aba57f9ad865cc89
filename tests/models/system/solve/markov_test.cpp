#include "models/system/solve/markov/state_encoding.hpp"
#include "tests/models/system/solve/checks.hpp"

namespace relsim::test {

TEST_CASE("A state encoding has one form for equal lists", "[system][solve]") {
  using namespace system::solver;
  const List queue{Role::queue, 3};
  StateEncoding by_detour;
  by_detour.add({Role::shelf, 1});
  by_detour.append(queue, {7}, 4);
  by_detour.insert(queue, 1, {8});
  CHECK(by_detour[queue].size() == 3);
  CHECK(by_detour.take(queue, 1).who == 8);
  by_detour.clear({Role::shelf, 1});
  StateEncoding direct;
  direct.add(queue, {7}, 4);

  State first;
  State second;
  by_detour.store(first);
  direct.store(second);
  CHECK(first == second);
  CHECK(StateEncoding(first).count(queue) == 4);
}

TEST_CASE("Like units are lumped, and a tiny probability keeps its digits", "[system][solve]") {
  const ExactSystem farm(R"(
parts:
  node: {count: 300, need: 281, life: {law: exponential, rate: 1e-6}, repair: {law: exponential, rate: 1}, crew: shop}
crews:
  shop: {size: 1})");
  double weight = 1;
  double total = 0;
  double down = 0;
  for (int out = 0; out <= 60; ++out) {
    total += weight;
    down += out >= 20 ? weight : 0;
    weight *= (300 - out) * 1e-6;
  }
  farm.check("unavailability", down / total);
  farm.check("shop.utilization", 1 - 1 / total);
  CHECK(farm.solution("unavailability").exact->method == "Markov chain, 301 states");
}

TEST_CASE("Erlang laws are phases", "[system][solve]") {
  const ExactSystem pair(R"(
parts:
  u: {count: 2, need: 1, standby: cold, life: {law: exponential, rate: 1}, repair: {law: erlang, shape: 3, mean: 1}, crew: shop}
crews:
  shop: {size: 1})");
  const double repaired_in_time = std::pow(0.75, 3);
  pair.check("mttf", 1 + 1 / (1 - repaired_in_time));
  pair.check("availability", 1 / (1 + repaired_in_time));

  // The survivor of a hot pair is in its first or second phase, and then ages twice as fast.
  ExactSystem(
      "parts:\n  u: {count: 2, need: 1, load: [1, 2], life: {law: erlang, shape: 2, rate: 1}}")
      .check("mttf", 1.25 + 1.5 / 2);
}

TEST_CASE("The order of a crew decides who waits", "[system][solve]") {
  const auto shop = [](const std::string& order) {
    return ExactSystem(R"(
parts:
  a: {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 1}, crew: shop}
  b: {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 1}, crew: shop, priority: 1}
crews:
  shop: {size: 1, order: )" +
                       order + "}");
  };
  // In all, 1.2 units are out on average.
  shop("priority").check("b.unavailability", 0.6);
  shop("preemptive").check("a.unavailability", 0.5);
  shop("preemptive").check("b.unavailability", 0.7);
}

TEST_CASE("A swap at once comes before any switch-over", "[system][solve]") {
  ExactSystem(R"(
parts:
  u: {count: 2, need: 1, standby: cold, life: {law: exponential, rate: 1}, stock: kit, switch: {success: 0.5}}
stocks:
  kit: {spares: 2})")
      .check("mttf", 3.5);
}

TEST_CASE("An idle member needs no switch-over", "[system][solve]") {
  const ExactSystem block(R"(
parts:
  main: {life: {law: exponential, rate: 1}}
  pair: {count: 2, need: 1, life: {law: exponential, rate: 1}, switch: {success: 0}}
system: {standby: [main, pair], mode: hot})");
  // The pair has two units with probability 1/3 when it is called, and one with 1/3. From then
  // on, it lasts one life either way.
  block.check("mttf", 1 + 2.0 / 3);
}

TEST_CASE("Both sides start a new switch-over when a promised spare fails while idle",
          "[system][solve]") {
  ExactSystem(R"(
parts:
  main: {life: {law: exponential, rate: 1}}
  frail: {life: {law: exponential, rate: 1}}
  sturdy: {life: {law: exponential, rate: 0.01}}
  other: {life: {law: exponential, rate: 0.01}}
blocks:
  slow: {standby: [main, frail, sturdy], mode: hot, switch: {delay: {law: exponential, mean: 10}}}
system: {standby: [slow, other], mode: hot})")
      .check_by_simulation("slow.availability(3)");
}

TEST_CASE("On both sides, a delivery that takes no time costs no place in a queue",
          "[system][solve]") {
  ExactSystem(R"(
parts:
  urgent: {repair: {law: exponential, rate: 1}, crew: shop, stock: shelf, starts: down, life: {law: exponential, rate: 0.01}}
  other: {repair: {law: exponential, rate: 1}, crew: shop, priority: 1, starts: down, life: {law: exponential, rate: 0.01}}
crews:
  shop: {size: 1}
stocks:
  depot: {spares: 5}
  shelf: {spares: 0, from: depot})")
      .check_by_simulation("urgent.availability(1)");
}

TEST_CASE("On both sides, a switch switches over before its users", "[system][solve]") {
  ExactSystem(R"(
parts:
  user: {count: 2, need: 1, switch: {part: selector}}
  selector: {count: 2, need: 1, switch: {success: 0.9}}
shocks:
  surge: {every: {law: exponential, rate: 1}, fails: [user, selector], probability: 0.5})")
      .check_by_simulation("user.mttf");
}

TEST_CASE("A finite fleet depends on the lead time only through its mean", "[system][solve]") {
  const ExactSystem fleet(R"(
parts:
  engine: {count: 2, life: {law: exponential, rate: 0.5}, stock: shelf}
stocks:
  shelf: {spares: 1, resupply: {law: uniform, min: 0, max: 2}})");
  // No, one, two or three orders are open with weights 1, 1, 1/2 and 1/12.
  const double total = 31.0 / 12;
  fleet.check("availability", 2 / total);
  fleet.check("shelf.on_hand", 1 / total);
  fleet.check("shelf.backorders", (2.0 / 3) / total);
  fleet.check("shelf.fill_rate", 1 / 2.25);
  fleet.check("shelf.wait", (2.0 / 3) / 2.25);
  fleet.check_no_exact("availability(1)", "resupply of shelf");
}

TEST_CASE("A chain that is too large is given up with its limit", "[system][solve]") {
  std::string yaml = "crews:\n  shop: {size: 1}\nparts:\n";
  for (int part = 0; part < 30; ++part) {
    yaml +=
        "  p" + std::to_string(part) +
        ": {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 9}, crew: shop}\n";
  }
  ExactSystem(yaml).check_no_exact("availability", "more than 500000 states");
  ExactSystem(yaml).check("mttf", 1.0 / 30);
}

}  // namespace relsim::test
