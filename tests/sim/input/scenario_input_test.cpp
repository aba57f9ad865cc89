#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;
using Catch::StartsWith;

/// Line 3 holds `station`, and line 5 `more`.
std::string queue_with(const std::string& station, const std::string& more = "") {
  return fmt::format(
      "model: queue\nstations:\n  b: {}\n"
      "sources: {{s: {{every: {{law: exponential, rate: 0.5}}, to: b}}}}\n{}\n",
      station, more);
}

std::string service(const std::string& law) { return queue_with("{service: " + law + "}"); }
std::string beside(const std::string& line) { return queue_with("{clock: 1, places: 3}", line); }

TEST_CASE("Bad input is refused with its place and its mend", "[input]") {
  const auto [yaml, place, mend] = GENERATE(table<std::string, std::string, std::string>(
      {{queue_with("{clock: 1, plaecs: 3}"), "3:17", "did you mean `places`?"},
       {queue_with("{clock: 1, Places: 3}"), "3:17", "did you mean `places`?"},
       {queue_with("{clock: 1, clock: 2}"), "3:17", "given twice, first on line 3"},
       {queue_with("{clock: 1, places: 2.5}"), "3:25", "whole number"},
       {queue_with("{clock: 1 /h}"), "3:14", "is a time, but `1 /h` is a rate"},
       {queue_with("{clock: 0,5}"), "3:16", "decimals with a point"},
       {queue_with("{clock: min(1, 2)}"), "3:21", "in quotes"},
       {queue_with("{clock: 1/0}"), "3:14", "infinite"},
       {queue_with("{clock: }"), "3:7", "has no value"},
       {service("1000"), "3:16", "{law: constant, value: 1000}"},
       {service("{law: expo, mean: 1}"), "3:22", "`exponential`"},
       {service("{law: exponential, rate: 1, mean: 1}"), "3:44", "keep one"},
       {service("{law: exponential, rate: -1}"), "3:41", "above 0"},
       {service("{law: weibull, mean: 1}"), "3:7", "lacks the key `shape`"},
       {service("{law: uniform, min: 2, max: 1}"), "3:44", "at least `min`"},
       {service("{law: mixture, of: [{weight: 0.4, law: constant, value: 1}]}"), "3:35",
        "sum to 0.4"},
       {beside("run: {max_time: 30}"), "5:17", "needs a unit"},
       {beside("run: {precision: 5}"), "5:18", "as in `1%`"},
       {beside("run: {precision: 5%, replications: 9}"), "5:7", "keep one"},
       {beside("measure: [{name: b.loss, tolerance: 1%}]"), "5:26", "without a `claim`"},
       {beside("measure: []"), "5:10", "nothing to measure"},
       {beside("parameters: {λ: 1, b: 2 * c, c: 1}"), "5:23", "unknown name `c`"},
       {beside("time_unit: hrs"), "5:12", "`h`"},
       {beside("format: 2"), "5:9", "upgrade"},
       {beside("---\nmodel: queue"), "6:1", "second document"},
       {beside("run:\n\tseed: 2"), "6:1", "tab"},
       {beside("title: &a [*a]"), "5:12", "inside what it names"},
       {beside("title: [1"), "5:8", "never closed"},
       {"modle: queue", "1:1", "did you mean `model`?"},
       {",", "1:1", "no YAML document"},
       {"", "1:1", "no YAML document"}}));
  CAPTURE(yaml);
  CHECK_THAT(test::refusal(yaml), StartsWith("test.yaml:" + place + ": ") && Contains(mend));
}

TEST_CASE("Merge keys and quoted numbers mean what they say", "[input]") {
  const PointResult point = test::solve_text(R"(
model: system
parts:
  насос: &base {life: {law: exponential, mean: "100"}, count: 010, need: 10}
  spare: {count: 20, <<: *base, need: 20}
measure: [насос.mttf, spare.mttf]
)");
  CHECK(test::exact(point, "насос.mttf") == Approx(10));
  CHECK(test::exact(point, "spare.mttf") == Approx(5));
}

}  // namespace
}  // namespace relsim
