// Scenarios with no chance in them, counted by hand, that pin each of the rules.
#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/models/system/by_hand.hpp"

namespace relsim {
namespace {

using namespace by_hand;

TEST_CASE("A unit keeps its used-up life when it goes into use or its load changes", "[rules]") {
  CHECK(value("parts: {a: {count: 2, need: 1, standby: cold, life: <10>}}", "mttf") == 20);
  CHECK(value("parts: {a: {count: 2, need: 1, standby: 0.3, life: <10>}}", "mttf") == 17);
  CHECK(value("parts: {a: {count: 2, need: 1, life: <10>}}", "mttf") == 10);
  // The spare has used 5 when the first fails, and spends the other 5 twice as fast.
  CHECK(value("parts: {a: {count: 2, need: 1, standby: 0.5, load: [1, 2], life: <10>}}", "mttf") ==
        12.5);
}

TEST_CASE("A repaired unit fills a vacant place or waits, and nothing switches back", "[rules]") {
  const std::string pair =
      "parts: {main: {life: <10>, repair: <1>}, spare: {life: <25>}}\n"
      "system: {standby: [main, spare]}";
  CHECK(value(pair, "spare.mttf") == 35);
  CHECK(value(pair, "mttf") == 45);
  CHECK(down_time(pair, 57) == Approx(2));
}

TEST_CASE("A failed switch-over leaves the place to the repair", "[rules]") {
  const std::string part =
      "parts: {a: {count: 3, need: 1, standby: cold, life: <10>, repair: <4>, switch: {success: "
      "0}}}";
  CHECK(value(part, "mttf") == 10);
  CHECK(down_time(part, 20) == Approx(4));
}

TEST_CASE("A switch-over takes its delay, unless a repair or a failure comes first", "[rules]") {
  const auto part = [](const std::string& keys) {
    return "parts: {a: {need: 1, life: <10>, " + keys + "}}";
  };
  CHECK(down_time(part("count: 2, standby: cold, switch: {delay: <3>}"), 20) == Approx(3));
  CHECK(down_time(part("count: 2, standby: cold, repair: <1>, switch: {delay: <3>}"), 20) ==
        Approx(1));
  // The first spare fails at 11, in mid switch-over; the second is in use from 14.
  CHECK(down_time("parts: {a: {life: <10>}, b: {life: <11>, standby: hot}, c: {life: <50>}}\n"
                  "system: {standby: [a, b, c], switch: {delay: <3>}}",
                  20) == Approx(4));
}

TEST_CASE("A switch that is a part must be up at the moment", "[rules]") {
  const auto mttf = [](int switch_life) {
    return value(fmt::format("parts: {{a: {{count: 2, need: 1, standby: cold, life: <10>, switch: "
                             "{{part: s}}}}, s: {{life: <{}>}}}}\nsystem: a",
                             switch_life),
                 "mttf");
  };
  CHECK(mttf(11) == 20);
  CHECK(mttf(10) == 10);
}

TEST_CASE("Every part of an idle member is idle, unless it is needed elsewhere", "[rules]") {
  const std::string parts =
      "parts: {a: {life: <4>}, b: {life: <9>}, c: {life: <7>}, d: {life: <8>}}\n";
  CHECK(value(parts + "system: {standby: [{series: [a, b]}, {series: [c, d]}]}", "mttf") == 11);
  CHECK(value(parts + "system: {standby: [{series: [a, b]}, {series: [c, d]}], mode: 0.5}",
              "mttf") == 9);
  CHECK(value(parts + "system: {standby: [{series: [a, b]}, {series: [c, b]}]}", "mttf") == 9);
  CHECK(value(parts + "system: {standby: [a, c, b, d], need: 2}", "mttf") == 13);
  CHECK(value(parts + "blocks: {pair: {standby: [a, c]}}", "pair.mttf") == 11);
}

TEST_CASE("With while_down stop nothing ages during an outage", "[rules]") {
  const std::string parts = "parts: {a: {life: <10>, repair: <5>}, b: {life: <12>, repair: <1>}}\n";
  CHECK(value(parts, "b.mttf") == 12);
  CHECK(value(parts + "while_down: stop", "b.mttf") == 17);
}

TEST_CASE("The state is judged after all events of an instant", "[rules]") {
  const std::string instant = "parts: {a: {life: <10>, repair: <0>}}";
  CHECK(value(instant, "reliability(35)") == 1);
  CHECK(value(instant, "a.unit_failures(30)") == 3);
  // One unit comes back just as the other fails, every time, although 0.1 + 0.2 is not 0.3.
  CHECK(value("parts: {a: {life: <0.1>, repair: <0.2>}, b: {life: <0.3>}}\n"
              "system: {parallel: [a, b]}",
              "mttf") == Approx(0.4));
  CHECK(value("parts: {a: {count: 2, need: 1, standby: cold, life: <0.7>, repair: <0.7>}}",
              "failures(7000)") == 0);
}

TEST_CASE("Down at the start is a first failure but is not counted", "[rules]") {
  const std::string part = "parts: {a: {life: <10>, repair: <2>, starts: down}}";
  CHECK(value(part, "mttf") == 0);
  CHECK(value(part, "reliability(1)") == 0);
  CHECK(value(part, "availability(2)") == 1);
  CHECK(value(part, "failures(13)") == 1);
}

TEST_CASE("A crew works in its order", "[rules]") {
  // `low` fails at 1 and holds the repairer to 6; `middle` fails at 2 and `high` at 3.
  const auto back_at = [](const std::string& order, const std::string& part, double failed_at) {
    return failed_at + down_time(fmt::format(R"(
parts:
  low: {{life: <1>, repair: <5>, crew: c, priority: 2}}
  middle: {{life: <2>, repair: <1>, crew: c, priority: 1}}
  high: {{life: <3>, repair: <1.5>, crew: c}}
crews: {{c: {{size: 1, order: {}}}}})",
                                             order),
                                 order == "preemptive" ? 5 : 8.5, part);
  };
  CHECK(back_at("fifo", "middle", 2) == Approx(7));
  CHECK(back_at("priority", "high", 3) == Approx(7.5));
  CHECK(back_at("preemptive", "middle", 2) == Approx(3));
  CHECK(back_at("preemptive", "high", 3) == Approx(4.5));
  // An interrupted repair resumes: 1 done, 2 away, 4 to go.
  CHECK(down_time("parts: {a: {life: <10>, repair: <5>, crew: c, priority: 1}, b: {life: <11>, "
                  "repair: <2>, crew: c}}\n"
                  "crews: {c: {order: preemptive}}",
                  20, "a") == Approx(7));
}

TEST_CASE("A repair waits for the next inspection, and a replacement does not", "[rules]") {
  CHECK(down_time("parts: {a: {life: <10>, repair: <1>, inspect_every: 7}}", 20) == Approx(5));
  CHECK(down_time("parts: {a: {life: <0.9>, repair: <0.1>, inspect_every: 0.3}}", 1.5) ==
        Approx(0.1));
  const std::string worn =
      "parts: {a: {life: <10>, repair: <5>, inspect_every: 7, replace_at: 8, replacement: <1>}}";
  CHECK(down_time(worn, 20) == Approx(2));
  CHECK(value(worn, "failures(20)") == 2);
  CHECK(value(worn, "a.unit_failures(20)") == 0);
}

TEST_CASE("A time reserve covers the start of an outage", "[rules]") {
  const auto block = [](const std::string& keys) {
    return "parts: {a: {life: <10>, repair: <4>}}\nsystem: {series: [a], " + keys + "}";
  };
  CHECK(down_time(block("time_reserve: 3"), 28) == Approx(2));
  CHECK(value(block("time_reserve: 4"), "failures(100)") == 0);
  CHECK(value(block("time_reserve: 9, reserve_refills: false"), "mttf") == 39);
}

TEST_CASE("A shock fails every sound unit that it strikes", "[rules]") {
  const std::string struck =
      "parts: {a: {count: 3, need: 1, repair: <2>, crew: c}}\ncrews: {c: {size: 1}}\n"
      "shocks: {surge: {every: <10>, fails: [a]}}\nrewards: {sound: a}";
  CHECK(down_time(struck, 25) == Approx(4));
  CHECK(value(struck, "sound(15)") == 2);
}

TEST_CASE("Stocks follow their rules", "[rules]") {
  const auto fleet = [](const std::string& stocks) {
    return "parts: {a: {life: <10>, stock: s}}\nstocks: {" + stocks + "}";
  };
  CHECK(value(fleet("s: {spares: 2}"), "mttf") == 30);
  CHECK(value(fleet("s: {spares: 2}"), "s.sufficiency(29)") == 1);
  CHECK(value(fleet("s: {spares: 2}"), "s.sufficiency(30)") == 0);
  CHECK(down_time(fleet("s: {spares: 1, resupply: <13>}"), 30) == Approx(3));
  CHECK(value(fleet("s: {spares: 1, resupply: <10>}"), "s.sufficiency(500)") == 1);
  // Orders of 10 and 20 arrive at 35 and 60 through one channel; the demand of 45 waits for the
  // second.
  CHECK(down_time(fleet("s: {spares: 2, resupply: <25>, channels: 1}"), 65) == Approx(20));
  CHECK(down_time(fleet("s: {spares: 1, refill_every: 27}"), 46) == Approx(7));
  CHECK(down_time(fleet("s: {spares: 2, resupply: <14>, reorder: {at: 0, quantity: 3}}"), 50) ==
        Approx(4));
  // The depot has its spare at 16, and shipping takes 2 more.
  CHECK(down_time(fleet("s: {spares: 0, from: d, resupply: <2>}, d: {spares: 0, resupply: <6>}"),
                  20) == Approx(8));
}

TEST_CASE("Networks follow their links, directions and nodes", "[rules]") {
  const auto mttf = [](const std::string& keys, int node_life = 99) {
    return value(
        fmt::format(
            "parts: {{x: {{life: <1>}}, y: {{life: <5>}}, z: {{life: <4>}}, C: {{life: <{}>}}}}\n"
            "system: {{network: {{x: [A, B], y: [A, C], z: [B, C]}}, {}}}",
            node_life, keys),
        "mttf");
  };
  CHECK(mttf("between: [A, B]") == 4);
  CHECK(mttf("between: [A, B], one_way: [z]") == 1);
  CHECK(mttf("between: [A, B]", 2) == 2);
  CHECK(mttf("between: [A, C]") == 5);
  CHECK(mttf("between: all") == 4);
}

TEST_CASE("Short repairs keep their length however long the clock has run", "[rules]") {
  const PointResult point = test::simulate_text(system_of(
      "parts: {a: {life: {law: exponential, mean: 1e13}, repair: {law: exponential, mean: 1e-3}}}\n"
      "measure: [mean_down_time]"));
  test::check_estimate(point, "mean_down_time", 1e-3);
}

TEST_CASE("What cannot be meant is refused", "[rules]") {
  const std::string unit = "parts: {a: {life: {law: exponential, mean: 9}}}\n";
  const auto [body, mend] = GENERATE_REF(table<std::string, std::string>(
      {{unit + "measure: [mean_down_time]", "with no repair"},
       {unit + "measure: [reliability]", "as in `reliability(1000 h)`"},
       {unit + "measure: [b.mttf]", "unknown part or block `b`"},
       {unit + "blocks: {b: {series: [a, c]}, c: {parallel: [b]}}", "inside itself"},
       {unit + "system: {at_least: 2, of: [a]}", "from 1 to 1"},
       {unit + "system: {series: [a], mode: hot}", "no effect without `standby`"},
       {unit + "system: {standby: [a, a]}", "for itself"},
       {unit + "system: {network: {a: [A, B]}, between: [B, A], one_way: [a]}", "no path"},
       {unit + "rewards: {r: 2 * b}", "unknown name `b`"},
       {"parts: {a: {survival: 0.9}}\nmeasure: [mttf]", "infinite"},
       {"parts: {a: {life: <3>, repair: <0>}}\nmeasure: [mttf]", "can never fail"},
       {"parts: {a: {life: <0>, repair: <0>}}", "time could not advance"},
       {"parts: {a: {survival: 0.9, repair: <1>}}", "never changes"},
       {"parts: {a: {life: <3>, standby: warm}}", "a factor such as 0.3"},
       {"parts: {a: {life: <3>, crew: c}}\ncrews: {c: {size: 1}}", "without `repair`"},
       {"parts: {a: {count: 2}}", "needs `life` or `survival`"},
       {"stocks: {s: {spares: 1, from: t}, t: {spares: 1, from: s}}", "circle"},
       {"stocks: {s: {spares: 1, demand: <1>}}\nmeasure: [s.backorders]", "never refilled"},
       {"stocks: {s: {spares: 1, demand: <1>, resupply: <3>, channels: 2}}\nmeasure: [s.wait]",
        "is 1.5"}}));
  CHECK_THAT(test::refusal(system_of(body)), Catch::Contains(mend));
}

}  // namespace
}  // namespace relsim
