// Rare outages that come through modes, common causes, failed starts, shared spares and calendars.
#include <regex>

#include <catch2/catch.hpp>

#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

TEST_CASE("Splitting agrees with the exact value on plants", "[system][rare]") {
  // `E10` stands for an exponential law of that mean.
  const auto [body, name] = GENERATE(table<std::string, std::string>({
      {"parts: {a: {count: 3, need: 1, life: E1000, repair: E1, common_cause: 1e-5}}",
       "unavailability"},
      {"parts: {a: {count: 2, need: 1, repair: E8, modes: {seen: {life: E2e5}, "
       "hidden: {life: E2e8, inspect_every: 8760}}}}",
       "unavailability"},
      {"parts: {a: {count: 4, need: 1, standby: cold, life: E1e5, repair: E10, fails_to_start: "
       "2%}}",
       "unreliability(1000)"},
      // The spare is out for five million times as long as it is ever called for.
      {"parts: {a: {life: E100, repair: E0.001}, b: {life: E1000, repair: E5000, fails_to_start: "
       "1e-7}}\n"
       "system: {standby: [a, b], switch: {back: true}}",
       "unavailability"},
      {"parts: {a: {life: E1e6, repair: E10}, b: {life: E1e4, repair: E20}, s: {life: E1e7, "
       "repair: E10}}\n"
       "blocks: {x: {standby: [a, s], exclusive: true, switch: {back: true}},\n"
       "  y: {standby: [b, s], exclusive: true, switch: {back: true}}}\nsystem: {series: [x, y]}",
       "x.unavailability"},
      {"parts: {a: {count: 3, need: 1, life: E1e5, repair: E10, defer: true, service: {every: 500, "
       "takes: E24}}}",
       "unavailability"},
      {"parts: {a: {life: E1e6, repair: E1}, b: {life: E1e6, repair: E1}}\nsystem: {parallel: [a, "
       "b]}\n"
       "phases: {usual: {lasts: E100}, peak: {lasts: E0.01, system: {series: [a, b]}}}",
       "unavailability"},
      {"parts: {a: {life: E1e6}, b: {life: E1e6}}\nsystem: {parallel: [a, b]}\n"
       "phases: {start: {lasts: 0.001, system: {series: [a, b]}}, rest: {}}",
       "unreliability(50)"},
      {"parts: {a: {count: 3, need: 1, life: E1e4, repair: E10, cost: {failure: 1}}}\n"
       "cost: {down: 1e5, outage: 1e6}",
       "cost_rate"},
  }));
  const std::string keys =
      std::regex_replace(body, std::regex(R"(\bE([0-9][0-9.e]*))"), "{law: exponential, mean: $1}");
  INFO(keys);
  const PointResult point = test::run_text("model: system\nrun: {precision: 8%, method: rare}\n" +
                                           keys + "\nmeasure: " + name);
  CHECK(point.finished);
  CHECK(test::estimate(point, name).method != "plain");
  test::check_estimate(point, name, test::exact(point, name));
}

}  // namespace
}  // namespace relsim
