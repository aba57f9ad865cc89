#include "tests/models/queue/items/story.hpp"
#include "tests/support/program.hpp"

namespace relsim::test::items {
namespace {

using Times = std::vector<double>;

Times times_of(const std::string& keys, double end) {
  Times times;
  for (const std::string& line : arrivals("a: {to: q, " + keys + "}", server("q", 0.125), end))
    times.push_back(std::stod(line));
  return times;
}

const std::string three_phases = fmt::format(
    "phases: {{burst: {{lasts: 4, every: {}}}, slow: {{lasts: 5, every: {}}}, rest: {{lasts: 1}}}}",
    constant_law(2), constant_law(3));

}  // namespace

TEST_CASE("A phase drops the gap under way, but keeps an arrival at its very end",
          "[queue][items]") {
  CHECK(times_of(three_phases, 20) == Times{2, 4, 7, 12, 14, 17});
  const std::string tenths =
      "phases: {on: {lasts: 0.3, every: " + constant_law(0.1) + "}, off: {lasts: 0.7}}";
  CHECK(times_of(tenths, 1000).size() == 3000);
}

TEST_CASE("`first` is the time of the first arrival, whatever follows it", "[queue][items]") {
  CHECK(times_of("first: 1, every: " + constant_law(5), 12) == Times{1, 6, 11});
  CHECK(times_of("first: 0, count: 2, every: " + constant_law(5), 6) == Times{0, 0, 5, 5});
  CHECK(times_of("first: 1, " + three_phases, 14) == Times{1, 3, 5, 8, 13});
}

TEST_CASE("A trace repeats after its span and one mean gap", "[queue][items]") {
  const ScratchFolder folder;
  const std::string trace =
      "trace: '" + folder.write("t.csv", "time,size\n1,10\n2,30\n4,20\n") + "'";
  CHECK(times_of(trace, 9) == Times{1, 2, 4, 5.5, 6.5, 8.5});
  CHECK(times_of(trace + ", first: 0, repeat_every: 3", 5) == Times{0, 1, 3, 3, 4});
  // The 30 bytes come while the 10 are still being sent.
  check_values("a: {to: q, repeat_every: 10, " + trace + "}", "q: {bandwidth: 8, capacity: 39}",
               {{"q.loss", 1.0 / 3},
                {"q.byte_loss", 0.5},
                {"q.utilization", 0.375},
                {"q.time_to_overflow", 2},
                {"q.overflow(1.9)", 0},
                {"q.overflow(2)", 1}});
}

TEST_CASE("The period of a long trace is found in spite of the clock's rounding",
          "[queue][items]") {
  constexpr int rows = 20'000;
  std::string text = "time\n";
  for (int row = 0; row < rows; ++row)
    text += fmt::format("{}\n", 5e4 * (row - row % 2) + 0.1 * (row % 2));
  const ScratchFolder folder;
  const PointResult point = simulate_text(queue_text(
      "a: {to: q, trace: '" + folder.write("t.csv", text) + "'}", server("q", 0.3), "q.wait"));
  CHECK(estimate(point, "q.wait").value == Approx(0.1).epsilon(1e-5));
  CHECK(estimate(point, "q.wait").half_width() == 0);
}

TEST_CASE("A source may send nothing", "[queue][items]") {
  const std::string keys =
      GENERATE(as<std::string>(), "every: {law: exponential, rate: 0}",
               "count: 0, every: {law: constant, value: 1}",
               "batch: 0, every: {law: constant, value: 1}", "phases: {off: {lasts: 1}}");
  check_values("a: {to: q, " + keys + "}, b: {to: q, every: " + constant_law(4) + "}",
               server("q", 1), {{"a.throughput", 0}, {"q.utilization", 0.25}});
  CHECK_THAT(refusal(queue_text("a: {to: q, " + keys + "}", server("q", 1), "q.wait")),
             Catch::Contains("no item reaches `q`"));
}

TEST_CASE("An item of a population starts again when it leaves in any way", "[queue][items]") {
  const std::string two = "a: {to: q, population: 2, every: " + constant_law(1) + "}";
  CHECK(arrivals(two, server("q", 2), 6) ==
        Lines{"1 q a arrives", "1 q a arrives", "4 q a arrives", "6 q a arrives"});
  check_values(two, server("q", 2), {{"a.throughput", 0.5}, {"a.sojourn", 3}, {"q.wait", 1}});
  CHECK(arrivals(two, server("q", 2.5, "places: 0"), 4) ==
        Lines{"1 q a arrives", "1 q a is lost", "2 q a is lost", "3 q a is lost", "4 q a arrives"});
  CHECK(story(two, server("q", 9, "patience: 2"), 7) == Lines{"3 q a gives up", "6 q a gives up"});
}

TEST_CASE("A population may circle for ever", "[queue][items]") {
  check_values("a: {to: q, population: 3, every: " + constant_law(1) + "}",
               server("q", 2, "next: {r: 1}") + server("r", 1, "next: {q: 1}"),
               {{"q.throughput", 0.5}, {"q.in_system", 2.5}, {"a.throughput", 0}});
  check_values("a: {to: q, population: 3, every: " + constant_law(1) + "}",
               server("q", 2, "places: 1, next: {q: 1}"), {{"a.loss", 1}, {"q.in_system", 2}});
}

TEST_CASE("Items choose their station one by one", "[queue][items]") {
  const std::string stations =
      server("q", 9, "places: 2") + server("r", 9, "servers: 2, places: 0");
  const auto chosen = [&](const std::string& more) {
    std::string letters;
    for (const std::string& line : arrivals(at("a", 1, "batch: 6, to: [q, r]" + more), stations, 2))
      letters += line.ends_with("lost") ? line.substr(2, 1) + "!" : line.substr(2, 1);
    return letters;
  };
  CHECK(chosen("") == "qrrqqq!");
  CHECK(chosen(", pick: shortest") == "qrqrqq!");
}

TEST_CASE("Items with a route ignore `next`, and leave after their last station",
          "[queue][items]") {
  const std::string stations = server("q", 1, "next: {s: 1}") + server("r", 2) + server("s", 4);
  const std::string sources = at("a", 0, "route: [q, r, q]") + at("b", 10);
  CHECK(story(sources, stations) == Lines{"1 q a departs", "3 r a departs", "4 q a departs",
                                          "11 q b departs", "15 s b departs"});
  check_values(sources, stations,
               {{"a.sojourn", 4},
                {"b.sojourn_quantile(0.5)", 5},
                {"a.sojourn_exceeds(4)", 0},
                {"b.sojourn_exceeds(4)", 1},
                {"q.throughput", 0.03}});
}

TEST_CASE("Long-run measures are means over `first`", "[queue][items]") {
  // Two frames of 1 in a period of 4: the second waits 1 - d with a density of 1/4 on each side.
  const PointResult point = simulate_text(
      queue_text("a: {to: q, count: 2, first: {law: uniform, min: 0, max: 4}, every: " +
                     constant_law(4) + "}",
                 server("q", 1), "q.wait") +
      "run: {precision: 5%}");
  check_estimate(point, "q.wait", 0.125);
}

}  // namespace relsim::test::items
