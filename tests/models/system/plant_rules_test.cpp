// Scenarios counted by hand that pin the rules of modes, planned work, calendars, copies and costs.
#include "tests/models/system/by_hand.hpp"

namespace relsim {
namespace {

using namespace by_hand;
using Catch::Contains;

std::string notes_on(const std::string& body) {
  std::string all;
  for (const std::string& note : test::run_text(system_of(body) + "measure: ['downtime(1)']").notes)
    all += note;
  return all;
}

TEST_CASE("Each mode has its own used-up life, which rests while the unit is out", "[rules]") {
  const auto part = [](const std::string& keys) {
    return "parts: {a: {" + keys +
           "modes: {x: {life: <10>, repair: <1>}, y: {life: <25>, repair: <3>}}}}";
  };
  // x fails at 10, 21 and 35, and y at 27.
  CHECK(value(part(""), "downtime(36)") == Approx(6));
  CHECK(value(part(""), "a.y.unit_failures(26.9)") == 0);
  CHECK(value(part(""), "a.y.unit_failures(27)") == 1);
  CHECK(value(part("renews: unit, "), "downtime(36)") == Approx(3));
  // Each repair of x leaves y with 20% of its age, so y never reaches 25.
  CHECK(value(part("renews: unit, restores: 80%, "), "a.y.unit_failures(200)") == 0);
}

TEST_CASE("A mode takes the part's keys, unless it has its own or cancels them", "[rules]") {
  const auto part = [](const std::string& keys) {
    return "parts: {a: {repair: <2>, inspect_every: 7, cost: {failure: 5}, modes: {x: {life: <10>" +
           keys + "}}}}";
  };
  CHECK(value(part(""), "downtime(20)") == Approx(6));
  CHECK(value(part(", inspect_every: none"), "downtime(20)") == Approx(2));
  CHECK(value(part(", inspect_first: 4"), "downtime(20)") == Approx(3));
  CHECK(value(part(", repair: none"), "downtime(20)") == Approx(10));
  CHECK(value(part(""), "cost(20)") == Approx(5));
  CHECK(value(part(", cost: {failure: 7}"), "cost(20)") == Approx(7));
}

TEST_CASE("A shock's repair goes by the part's keys and renews all modes", "[rules]") {
  const std::string struck =
      "parts: {a: {repair: <1>, modes: {x: {life: <10>, repair: <5>}}}}\n"
      "shocks: {s: {every: <8>, fails: a}}";
  CHECK(value(struck, "downtime(30)") == Approx(3));
  CHECK(value(struck, "a.x.unit_failures(30)") == 0);
}

TEST_CASE("A repair takes away its share of the used-up life, and a spare is new", "[rules]") {
  // It fails at 10, and then after 5 more each time.
  CHECK(value("parts: {a: {life: <10>, repair: <1>, restores: 50%}}", "a.unit_failures(22)") == 3);
  const std::string used = "parts: {a: {life: <10>, age: 4, stock: s}}\nstocks: {s: {spares: 1}}";
  CHECK(value(used, "mttf") == 16);
}

TEST_CASE("Under minimal repair the rate of failures is the hazard at the unit's age", "[rules]") {
  const Estimate found =
      test::estimate(test::simulate_text(system_of(
                         "parts: {a: {life: {law: weibull, shape: 2, scale: 10}, age: 3, "
                         "repair: <0>, restores: 0}}\nmeasure: [a.unit_failure_rate(7)]")),
                     "a.unit_failure_rate(7)");
  CHECK(found.value == Approx(0.2));
  CHECK(found.std_error > 0);
}

TEST_CASE("Replacement counts from the last full renewal", "[rules]") {
  const std::string modes = "modes: {x: {life: <4>}, y: {life: <100>}}";
  CHECK(value("parts: {a: {repair: <0>, replace_at: 10, " + modes + "}}", "a.planned(35)") == 3);
  CHECK(value("parts: {a: {repair: <0>, replace_at: 10, " + modes + "}}", "a.unit_failures(35)") ==
        7);
  CHECK(value("parts: {a: {repair: <0>, replace_at: 10, renews: unit, " + modes + "}}",
              "a.planned(35)") == 0);
  CHECK(value("parts: {a: {life: <50>, age: 7, replace_at: 10, replacement: <1>}}", "mttf") == 3);
  // A life that ends at the very age of replacement is a failure.
  CHECK(value("parts: {a: {life: <10>, age: 1, repair: <1>, replace_at: 10}}",
              "a.unit_failures(9)") == 1);
}

TEST_CASE("A failed start is a failure, and the next spare is tried", "[rules]") {
  const auto block = [](const std::string& repair, const std::string& keys) {
    return "parts: {a: {life: <10>}, b: {life: <5>, fails_to_start: 1" + repair +
           "}, c: {life: <7>}}\n"
           "system: {standby: [a, b, c]" +
           keys + "}";
  };
  CHECK(value(block("", ""), "mttf") == 17);
  CHECK(value(block("", ""), "b.unit_failures(10)") == 1);
  CHECK(value(block("", ", switch: {delay: <2>}"), "downtime(20)") == Approx(4));
  CHECK(value(block("", ", switch: {delay: <2>}"), "failures(20)") == 1);
  // A unit that comes back to a vacant place is not started by a switch-over.
  CHECK(value(block(", repair: <3>", ", switch: {delay: <4>}"), "downtime(20)") == Approx(7));
  CHECK(value("parts: {a: {count: 3, need: 1, standby: cold, life: <10>, fails_to_start: 1}}",
              "mttf") == 10);
}

TEST_CASE("A block that switches back uses its spare only while it must", "[rules]") {
  CHECK(value("parts: {main: {life: <10>, repair: <1>}, spare: {life: <2.5>}}\n"
              "system: {standby: [main, spare], switch: {back: true}}",
              "spare.mttf") == 32.5);
  // The last-listed member in use makes way, so c ages from 10 to 11 alone.
  CHECK(value("parts: {a: {life: <10>, repair: <1>}, b: {life: <50>}, c: {life: <1.5>}}\n"
              "system: {standby: [a, b, c], need: 2, switch: {back: true}}",
              "c.mttf") == 21.5);
}

TEST_CASE("An exclusive spare serves one block at a time", "[rules]") {
  const auto lines = [](const std::string& keys) {
    return "parts: {a: {life: <10>, repair: <6>}, b: {life: <12>, repair: <8>}, s: {life: <100>}}\n"
           "blocks: {x: {standby: [a, s]" +
           keys + "}, y: {standby: [b, s]" + keys +
           "}}\n"
           "system: {series: [x, y]}";
  };
  CHECK(value(lines(", exclusive: true"), "y.downtime(20)") == Approx(8));
  CHECK(value(lines(", exclusive: true, switch: {back: true}"), "y.downtime(20)") == Approx(4));
  CHECK(value(lines(""), "y.downtime(20)") == 0);
  CHECK_THAT(notes_on(lines("")), Contains("`s` stands by in several blocks"));
  CHECK(notes_on(lines(", exclusive: false")).empty());
  // The spare comes up at 5 with both places vacant, and y is written first.
  const std::string both =
      "parts: {a: {life: <1>}, b: {life: <2>}, s: {life: <100>, starts: down, repair: <5>}}\n"
      "blocks: {top: {series: [x, y]}, y: {standby: [b, s], exclusive: true},\n"
      "  x: {standby: [a, s], exclusive: true}}\nsystem: top";
  CHECK(value(both, "y.downtime(10)") == Approx(3));
  CHECK(value(both, "x.downtime(10)") == Approx(9));
}

TEST_CASE("A service takes sound units out by the calendar, and one that is out skips it",
          "[rules]") {
  const auto part = [](const std::string& keys) {
    return "parts: {a: {service: {every: 10, first: 4, takes: <1>}, " + keys + "}}";
  };
  CHECK(value(part("life: <100>"), "downtime(30)") == Approx(3));
  CHECK(value(part("life: <100>"), "a.unit_failures(300)") == 0);
  // It fails at 13 and is back at 15.
  CHECK(value(part("life: <8>, repair: <2>"), "a.planned(20)") == 1);
  const std::string pair = part("count: 2, need: 1, life: <100>");
  CHECK(value(pair, "downtime(30)") == Approx(3));
  CHECK_THAT(notes_on(pair), Contains("takes redundant units out together"));
  CHECK(value("parts: {a: {life: <10>, service: {every: 8, restores: 50%}}}", "mttf") == 14);
}

TEST_CASE("Deferred work waits for the other units, its spare and its crew", "[rules]") {
  const std::string pair =
      "parts: {a: {count: 2, need: 1, life: <100>, defer: true, service: {every: 10, takes: <1>}}}";
  CHECK(value(pair, "downtime(35)") == 0);
  CHECK(value(pair, "a.planned(35)") == 6);
  CHECK(notes_on(pair).empty());
  // The first spare comes at 12, and the unit works until then.
  const std::string kit =
      "parts: {a: {life: <100>, replace_at: 5, replacement: <1>, defer: true, stock: s}}\n"
      "stocks: {s: {spares: 0, resupply: <12>, reorder: {at: 0, quantity: 1}}}";
  CHECK(value(kit, "mttf") == 12);
  // The crew is busy with b from 3 to 23. The dates at 10 and 20 bring one service.
  const auto busy = [](const std::string& life) {
    return "parts: {a: {life: <" + life +
           ">, repair: <1>, crew: c, defer: true, service: {every: 10, takes: <1>}},\n"
           "  b: {life: <100>, age: 97, repair: <20>, crew: c}}\ncrews: {c: {}}";
  };
  CHECK(value(busy("100"), "a.mttf") == 23);
  CHECK(value(busy("100"), "a.planned(29)") == 1);
  CHECK(value(busy("22"), "a.planned(29)") == 0);
}

TEST_CASE("Work pauses outside shifts, and travel is a part of the job", "[rules]") {
  const auto crewed = [](const std::string& repair, const std::string& keys) {
    return "parts: {a: {life: <5>, repair: <" + repair + ">, crew: c}}\ncrews: {c: {" + keys + "}}";
  };
  const std::string mornings = "cost: 10, shifts: {every: 24, from: 8, to: 12}";
  // The work is done from 8 to 12 and from 32 to 34.
  CHECK(value(crewed("6", mornings), "downtime(35)") == Approx(29));
  CHECK(value(crewed("6", mornings), "c.cost(35)") == Approx(60));
  CHECK(value(crewed("4", mornings), "downtime(15)") == Approx(7));
  CHECK(value(crewed("0", mornings), "downtime(10)") == Approx(3));
  CHECK(value(crewed("3", "shifts: {every: 24, from: 22, to: 6}"), "downtime(26)") == Approx(19));
  CHECK(value(crewed("1", "cost: 10, travel: <2>"), "cost(10)") == Approx(30));
  // The crew has had no work for 41 days when the unit fails, at 16 h.
  CHECK(value("parts: {a: {life: <1000>, repair: <1>, crew: c}}\ncrews: {c: {" + mornings + "}}",
              "downtime(1100)") == Approx(17));
  // A shift that ends as the unit fails starts no job.
  CHECK(value(crewed("0", "shifts: {every: 24, from: 1, to: 5}"), "downtime(26)") == Approx(20));
}

TEST_CASE("An urgent job that came off shift interrupts a paused one", "[rules]") {
  const auto shop = [](const std::string& order) {
    return "parts: {slow: {life: <100>, age: 99, repair: <6>, crew: c, priority: 1},\n"
           "  urgent: {life: <100>, age: 90, repair: <1>, crew: c}}\n"
           "crews: {c: {order: " +
           order + ", shifts: {every: 24, from: 0, to: 4}}}";
  };
  CHECK(value(shop("preemptive"), "urgent.downtime(40)") == Approx(15));
  CHECK(value(shop("priority"), "urgent.downtime(40)") == Approx(18));
}

TEST_CASE("A block stops or loads the units in it", "[rules]") {
  const std::string parts =
      "parts: {a: {life: <10>, repair: <4>}, b: {life: <12>}, c: {life: <13>}}\n";
  const std::string stops = parts + "system: {parallel: [{series: [a, b], while_down: stop}, c]}";
  CHECK(value(stops, "b.mttf") == 16);
  CHECK(value(stops, "c.mttf") == 13);
  CHECK(value(parts + "system: {parallel: [a, b, c], load: [1, 2, 4]}", "b.mttf") == 11);
  CHECK(value(parts + "system: {parallel: [a, b, c], load: [1, 2, 4]}", "c.mttf") == 11.25);
  CHECK(value(parts + "system: {parallel: [a, b, c], load: {c: [1, 3]}}", "c.mttf") == 11);
}

TEST_CASE("A phase has its own system, load and repair", "[rules]") {
  const auto plant = [](const std::string& keys) {
    return "parts: {a: {life: <3>, repair: <4>}, b: {life: <100>}}\nsystem: {parallel: [a, b]}\n"
           "rewards: {r: late * a}\nphases: {early: {lasts: 5}, late: {lasts: 5, " +
           keys + "}}";
  };
  CHECK(value(plant("system: a"), "mttf") == 5);
  CHECK(value(plant("system: a"), "downtime(9)") == Approx(2));
  CHECK(value(plant("system: a"), "late.downtime_share(9)") == 1);
  CHECK(value(plant("repair: false"), "a.downtime(13)") == Approx(9));
  CHECK(value(plant("load: {b: 19}"), "b.mttf") == 10);
  CHECK(value(plant("load: 0"), "b.mttf") == 195);
  CHECK(value(plant("load: 1"), "r.total(10)") == Approx(3));
  // The spare is needed, and so ages, only in the second phase.
  CHECK(value("parts: {a: {life: <100>}, b: {life: <7>}}\nsystem: {standby: [a, b]}\n"
              "phases: {one: {lasts: 5}, two: {lasts: 5, system: {series: [a, b]}}}",
              "mttf") == 17);
}

TEST_CASE("Copies share a crew; their counts add up and the rest is a mean", "[rules]") {
  const std::string farm =
      "parts: {a: {life: <10>, repair: <1>, crew: c, cost: {failure: 2}}}\ncrews: {c: {}}\n"
      "blocks: {mill: {series: [a]}}\nsystem: {copies: 3, of: mill, need: 2}\nrewards: {r: 5 * "
      "mill + a}";
  // They are back at 11, 12 and 13.
  CHECK(value(farm, "downtime(15)") == Approx(2));
  CHECK(value(farm, "mill.downtime(15)") == Approx(2));
  CHECK(value(farm, "mill.failures(15)") == Approx(3));
  CHECK(value(farm, "a.unit_failures(15)") == 3);
  CHECK(value(farm, "a.cost(15)") == Approx(6));
  CHECK(value(farm, "r.total(15)") == Approx(6 * (45 - 6)));
  const std::string nested =
      "parts: {a: {life: <10>}}\nsystem: {copies: 2, of: {copies: 3, of: a}}\nshocks: {s: {every: "
      "<4>, fails: a}}";
  CHECK(value(nested, "a.unit_failures(5)") == 6);
}

TEST_CASE("Costs are charged as units go out, spares are ordered and time passes", "[rules]") {
  const std::string plant =
      "parts: {a: {life: <10>, repair: <2>, stock: s, crew: c, cost: {failure: 100}}}\n"
      "crews: {c: {cost: 7}}\n"
      "stocks: {s: {spares: 2, resupply: <5>, cost: {initial: 1000, order: 30, holding: 1}}}\n"
      "cost: {down: 3, outage: 50000}";
  CHECK(value(plant, "a.cost(20)") == Approx(100));
  CHECK(value(plant, "c.cost(20)") == Approx(14));
  CHECK(value(plant, "s.cost(20)") == Approx(2000 + 30 + 35));
  CHECK(value(plant, "cost(20)") == Approx(100 + 14 + 2065 + 6 + 50000));
  CHECK(value(plant, "cost_quantile(20, 90%)") == Approx(52185));
  CHECK(value(plant, "cost_exceeds(20, 52185)") == 0);
  CHECK(value(plant, "cost_exceeds(20, 52184)") == 1);
  CHECK(value(plant, "downtime_exceeds(20, 2)") == 0);
  CHECK(value(plant, "downtime_exceeds(23, 2)") == 1);
  CHECK(value(plant, "outage_quantile(50%)") == Approx(2));
  CHECK(value("stocks: {s: {spares: 3, demand: <4>, refill_every: 10, cost: {order: 1}}}",
              "cost(10)") == Approx(2));
}

TEST_CASE("A lost demand orders nothing", "[rules]") {
  // The demands at 1 and 4 are met.
  const std::string stock =
      "stocks: {s: {spares: 1, demand: <1>, resupply: <2.5>, when_empty: lose, cost: {order: 1}}}";
  CHECK(value(stock, "cost(6)") == Approx(2));
  CHECK(value(stock, "s.backorders") == 0);
}

TEST_CASE("A stock that is resupplied at once is never short", "[rules]") {
  const std::string stock =
      "stocks: {s: {spares: 2, demand: {law: exponential, rate: 4}, resupply: <0>}}";
  CHECK(value(stock, "s.fill_rate") == 1);
  CHECK(value(stock, "s.wait") == 0);
  CHECK(value(stock, "s.on_hand") == 2);
  const PointResult boxes = test::solve_text(
      system_of("stocks: {s: {spares: 4, demand: {law: exponential, rate: 4}, resupply: <0>,\n"
                "  reorder: {at: 0, quantity: 4}}}\nmeasure: [s.on_hand]"));
  CHECK(test::exact(boxes, "s.on_hand") == Approx(2.5));
}

TEST_CASE("An outage belongs to what began it", "[rules]") {
  // Part a begins the outage at 10, though b keeps it going until 15.
  const std::string parts = "parts: {a: {life: <10>, repair: <2>}, b: {life: <11>, repair: <4>}}\n";
  CHECK(value(parts, "a.downtime_share(20)") == Approx(1));
  // The reserve began to run at 10, and runs out when only b is down.
  CHECK(value(parts + "system: {series: [a, b], time_reserve: 3}", "a.downtime_share(20)") ==
        Approx(1));
  const std::string alike = "parts: {a: {life: <10>, repair: <2>}, b: {life: <10>, repair: <4>}}\n";
  CHECK(value(alike, "a.downtime_share(20)") == Approx(0.5));
  CHECK(value(alike + "shocks: {s: {every: <9>, fails: a}}", "s.downtime_share(17)") == Approx(1));
  CHECK(value(alike + "shocks: {s: {every: <7>, fails: a}}", "s.downtime_share(13)") ==
        Approx(0.4));
}

TEST_CASE("Keys of a plant that could have no effect are refused, with a mend", "[rules]") {
  const auto [body, mend] = GENERATE(table<std::string, std::string>({
      {"parts: {a: {life: <1>, common_cause: 5%}}", "must be exponential"},
      {"parts: {a: {life: <1>, age: 1}}", "lower `age`"},
      {"parts: {a: {life: <1>, fails_to_start: 5%}}", "no switch-over calls on `a`"},
      {"parts: {a: {life: <1>, defer: true}}", "without `replace_at` or `service`"},
      {"parts: {a: {life: <1>, restores: 0}}", "without `repair`"},
      {"parts: {a: {life: <1>, repair: <1>, inspect_first: 1}}", "without `inspect_every`"},
      {"parts: {a: {life: <1>, modes: {x: {life: <1>}}}}", "`modes`"},
      {"parts: {a: {mtbf: 5000}}", "life: {law: exponential, mean: 5000}"},
      {"parts: {a: {count: 2, need: 1, life: <1>, switch: {back: true}}}", "on a part"},
      {"parts: {a: {life: <1>}}\nsystem: {series: [a, {copies: 2, of: a}]}", "no other block"},
      {"parts: {a: {life: <1>}}\nsystem: {copies: 1000, of: {copies: 1000, of: a}}", "limit"},
      {"parts: {a: {life: <1>}}\nsystem: {series: [a], load: [1, 2]}", "without `parallel`"},
      {"parts: {a: {life: <1>}}\nphases: {x: {}, y: {lasts: 1}}", "needs `lasts`"},
      {"parts: {a: {life: <1>}}\ncrews: {c: {shifts: {every: 24, from: 8, to: 30}}}",
       "put `to` below `from`"},
      {"parts: {a: {life: <1>}}\nmeasure: ['cost_quantile(5)']", "needs two arguments"},
      {"parts: {a: {life: {law: weibull, shape: 2, mean: 1}, repair: <1>, restores: 0}}\n"
       "measure: [availability]",
       "grows older for ever"},
  }));
  CHECK_THAT(test::refusal(system_of(body)), Contains(mend));
}

TEST_CASE("A reward keeps a name that a measure took later", "[rules]") {
  CHECK(value("parts: {a: {life: <10>, cost: {failure: 1}}}\nrewards: {cost: 7 * a}", "cost(5)") ==
        7);
}

}  // namespace
}  // namespace relsim
