#include "tests/models/queue/items/story.hpp"

namespace relsim::test::items {
namespace {

std::string sized(const std::string& name, double time, double size, int priority = 0) {
  return at(name, time, fmt::format("to: q, size: {}, priority: {}", size, priority));
}

std::string roster(int early, int late) {
  return fmt::format(
      "phases: {{early: {{lasts: 10, servers: {}}}, late: {{lasts: 90, servers: {}}}}}", early,
      late);
}

}  // namespace

TEST_CASE("An item holds its bytes until it leaves, and may fit exactly", "[queue][items]") {
  CHECK(story(sized("a", 0, 0.1) + sized("b", 0.5, 0.2) + sized("c", 0.9, 0.1) + sized("d", 1, 0.1),
              "q: {bandwidth: 0.1, capacity: 0.3}") ==
        Lines{"0.9 q c is lost", "1 q a departs", "3 q b departs", "4 q d departs"});
}

TEST_CASE("Each source may have a service of its own", "[queue][items]") {
  check_values(at("a", 0) + at("b", 1), server("q", 2, "service_of: {a: " + constant_law(5) + "}"),
               {{"q.a.sojourn", 5},
                {"q.b.wait", 4},
                {"q.b.wait_exceeds(3)", 1},
                {"q.a.wait_quantile(0.9)", 0},
                {"q.in_system_quantile(0.93)", 0},
                {"q.in_system_quantile(0.96)", 1},
                {"q.in_system_quantile(0.97)", 2}});
}

TEST_CASE("A start of service comes before an end of patience, and that before an arrival",
          "[queue][items]") {
  const std::string sources = at("a", 0, "to: q, batch: 4") + at("b", 2);
  const std::string station = server("q", 2, "places: 2, patience: 2");
  CHECK(story(sources, station) == Lines{"0 q a is lost", "2 q a departs", "2 q a gives up",
                                         "4 q a departs", "6 q b departs"});
  check_values(sources, station,
               {{"q.abandoned", 0.2},
                {"q.loss", 0.2},
                {"q.wait", 1.5},
                {"q.service_level(1.9)", 0.2},
                {"q.service_level(2)", 0.6},
                {"q.throughput", 0.03},
                {"a.loss", 0.5},
                {"a.sojourn", 3}});
}

TEST_CASE("A clock's items give up, and a blocked one stops it", "[queue][items]") {
  CHECK(story(at("a", 1, "to: q, batch: 3"), "q: {clock: 4, patience: 7}") ==
        Lines{"4 q a departs", "8 q a departs", "8 q a gives up"});
  CHECK(story(at("a", 0, "to: q, batch: 3"),
              "q: {clock: 2, next: {r: 1}}, " + server("r", 5, "places: 0, when_full: block"),
              12) == Lines{"2 q a departs", "4 q a is blocked", "7 r a departs", "7 q a departs",
                           "8 q a is blocked", "12 r a departs", "12 q a departs"});
}

TEST_CASE("Blocked items stay on their servers, and go on in turn", "[queue][items]") {
  const std::string stations = server("p", 2, "next: {r: 1}") + server("q", 1, "next: {r: 1}") +
                               server("r", 5, "places: 0, when_full: block");
  const std::string sources =
      at("a", 0, "to: r") + at("b", 0, "to: p") + at("c", 0) + at("d", 3, "to: r");
  CHECK(story(sources, stations) == Lines{"1 q c is blocked", "2 p b is blocked", "3 r d is lost",
                                          "5 r a departs", "5 q c departs", "10 r c departs",
                                          "10 p b departs", "15 r b departs"});
  check_values(sources, stations,
               {{"p.blocked", 0.08},
                {"p.utilization", 0.1},
                {"p.wait", 8},
                {"q.in_system", 0.05},
                {"r.loss", 0.25},
                {"b.sojourn", 15}});
}

TEST_CASE("A departure at the same instant makes room for a finished item", "[queue][items]") {
  check_values(
      "a: {to: q, every: " + constant_law(0.1) + "}",
      server("q", 0.1, "places: 0, next: {r: 1}") + server("r", 0.1, "places: 0, when_full: block"),
      {{"q.loss", 0}, {"q.blocked", 0}, {"a.sojourn", 0.2}});
}

TEST_CASE("A deadlock stops the run, and one that may yet come is a doubt", "[queue][items]") {
  const auto loop = [](const std::string& more) {
    return server("q", 1, "places: 0, when_full: block, next: {r: 1}") +
           server("r", 1, "when_full: block, " + more);
  };
  const std::string both = at("a", 0, "route: [q, r]") + at("b", 0, "route: [r, q]");
  CHECK_THROWS_WITH(story(both, loop("places: 0")), Catch::Contains("deadlock: `q` and `r` are"));
  CHECK(story(both, loop("places: 1")).size() == 5);
  CHECK_THROWS_WITH(story(at("a", 0, "to: q, size: 9"), loop("capacity: 8")),
                    Catch::Contains("deadlock: a blocked item does not fit into `r`"));
  // The item that gives up leaves its place to the blocked one.
  CHECK_NOTHROW(story(both + at("c", 0.5, "route: [r]") + at("d", 0.6, "route: [r]"),
                      server("q", 1, "places: 0, when_full: block") +
                          server("r", 1, "places: 1, patience: 3, when_full: block")));

  const auto doubt = [](const std::string& source) {
    const std::string station = "{places: 30, when_full: block, service: " + exponential_law(9);
    return estimate(
               simulate_text(queue_text("a: {to: q, every: " + exponential_law(1) + source + "}",
                                        "q: " + station + ", next: {r: 0.5}}, r: " + station +
                                            ", next: {q: 1}}",
                                        "q.utilization") +
                             "run: {replications: 32}"),
               "q.utilization")
        .doubt;
  };
  CHECK_THAT(doubt(""), Catch::Contains("deadlock"));
  CHECK(doubt(", population: 2").empty());
}

TEST_CASE("An item sent back to its own station has the room that it leaves", "[queue][items]") {
  CHECK(story(at("a", 0, "route: [q, q]"), server("q", 1, "places: 0, when_full: block")) ==
        Lines{"1 q a departs", "2 q a departs"});
}

TEST_CASE("An urgent item pushes out the newest of the least urgent", "[queue][items]") {
  const std::string order = GENERATE("priority", "fifo", "lifo");
  const std::string sources = sized("a", 0, 1, 2) + sized("b", 1, 1, 2) + sized("c", 2, 1, 2) +
                              sized("d", 3, 1, 1) + sized("e", 4, 1, 2) + sized("f", 5, 1, 0);
  CHECK(story(sources, server("q", 10, "places: 3, when_full: push_out, order: " + order), 9) ==
        Lines{"4 q e is lost", "5 q c is pushed out"});
}

TEST_CASE("A pushed-out item counts as lost, and in no wait", "[queue][items]") {
  check_values(sized("a", 0, 1, 1) + sized("b", 1, 2, 1) + sized("c", 2, 1),
               server("q", 10, "places: 1, when_full: push_out"),
               {{"q.loss", 1.0 / 3}, {"q.byte_loss", 0.5}, {"b.loss", 1}, {"q.wait", 4}});
}

TEST_CASE("With preemption and none waiting, the displaced item is pushed out", "[queue][items]") {
  const std::string sources = sized("a", 0, 1, 2) + sized("b", 1, 1, 1) + sized("c", 2, 1);
  const std::string keys = "order: preemptive, when_full: push_out, places: ";
  CHECK(story(sources, server("q", 10, keys + "0")) ==
        Lines{"1 q a is pushed out", "2 q b is pushed out", "12 q c departs"});
  CHECK(story(sources, server("q", 10, keys + "1")) ==
        Lines{"1 q a is interrupted", "2 q a is pushed out", "2 q b is interrupted",
              "12 q c departs", "21 q b departs"});
}

TEST_CASE("With a capacity, as many are pushed out as make room, or none", "[queue][items]") {
  const std::string held =
      sized("a", 0, 4, 1) + sized("b", 1, 2, 1) + sized("c", 2, 2, 1) + sized("d", 3, 2, 1);
  const std::string station = server("q", 10, "capacity: 10, when_full: push_out");
  CHECK(story(held + sized("e", 4, 3), station, 9) ==
        Lines{"4 q d is pushed out", "4 q c is pushed out"});
  CHECK(story(held + sized("e", 4, 7), station, 9) == Lines{"4 q e is lost"});
}

TEST_CASE("Shared servers slow all their items alike", "[queue][items]") {
  // From 1 on, three items share two servers. The first has 2 left, which takes 3.
  const std::string sources = at("a", 0) + at("b", 1, "to: q, batch: 3");
  const std::string station = server("q", 3, "order: shared, servers: 2, places: 1");
  CHECK(story(sources, station) ==
        Lines{"1 q b is lost", "4 q a departs", "5 q b departs", "5 q b departs"});
  check_values(sources, station,
               {{"q.wait", 1}, {"q.queue_length", 0.03}, {"q.utilization", 0.045}});
  const std::string breaks =
      fmt::format("breakdown: {{life: {}, repair: {}}}", constant_law(3), constant_law(97));
  CHECK(story("a: {to: q, batch: 2, first: 0, every: " + constant_law(1000) + "}",
              server("q", 2, "order: shared, " + breaks), 101) ==
        Lines{"3 q#1 fails", "100 q#1 is repaired", "101 q a departs", "101 q a departs"});
  CHECK(story(at("a", 8, "to: q, batch: 2"), server("q", 2, "order: shared, " + roster(1, 2))) ==
        Lines{"11 q a departs", "11 q a departs"});
}

TEST_CASE("A roster cuts no service short, and starts none beyond its servers", "[queue][items]") {
  CHECK(story(at("a", 7, "to: q, batch: 2") + at("b", 9, "to: q, batch: 3") + at("c", 11),
              server("q", 5, "places: 1, " + roster(3, 1))) ==
        Lines{"9 q b is lost", "11 q c is lost", "12 q a departs", "12 q a departs",
              "14 q b departs", "19 q b departs"});
  // The change of phase comes between the departure and the next start.
  CHECK(story(at("a", 5, "to: q, batch: 2"), server("q", 5, roster(1, 0)), 105) ==
        Lines{"10 q a departs", "105 q a departs"});
}

TEST_CASE("Measures by phase are over the items that arrive in it", "[queue][items]") {
  check_values(at("a", 4, "to: q, batch: 3") + at("b", 10),
               server("q", 5, "places: 2, " + roster(0, 1)),
               {{"q.early.loss", 1.0 / 3},
                {"q.early.wait", 8.5},
                {"q.early.service_level(6)", 1.0 / 3},
                {"q.late.wait", 10},
                {"q.late.loss", 0},
                {"q.utilization", 15.0 / 90}});
}

}  // namespace relsim::test::items
