#include <filesystem>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/support/copies.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;
using test::copies;

const std::string one_part = "model: system\nparts: {a: {life: {law: exponential, mean: 1}}}\n";

std::string with_parameter(const std::string& value) {
  return one_part + "parameters: {x: " + value + "}";
}

std::string one_station(const std::string& source, const std::string& station) {
  return fmt::format(
      "model: queue\nsources: {{s: {{every: {{law: exponential, rate: 1}}, to: b, {}}}}}\n"
      "stations: {{b: {{{}}}}}\n",
      source, station);
}

void check_refused(const std::string& yaml, const std::string& limit) {
  CAPTURE(yaml.substr(0, 200));
  CHECK_THAT(test::refusal(yaml), Contains("test.yaml:") && Contains(limit));
}

TEST_CASE("the text of a scenario has limits", "[input][limits]") {
  check_refused("a0: &a0 [x, x]\n" + copies(30, "a@: &a@ [*a$, *a$]\n"), "aliases written out");
  check_refused("a: &a " + std::string(100'000, '1') + "\nb: [" + copies(400, "*a,") + "]",
                "aliases written out");
  check_refused("a0: &a0 x\n" + copies(300, "a@: &a@ [*a$]\n"), "200 levels");
  check_refused("a: " + std::string(1'000'000, '['), "200 levels");
  check_refused(copies(300, "- ") + "a", "200 levels");
  check_refused("a: [" + copies(2'000'000, "1,") + "]", "2000000 values");
  check_refused(with_parameter(std::string(1'100'000, '1')), "1 MiB");
  check_refused(with_parameter(copies(200, "(") + "1" + copies(200, ")")), "100 levels");
  check_refused(with_parameter(copies(10'001, "1+") + "1"), "10000 operations");
  check_refused(with_parameter(copies(50'001, "1+") + "1"), "100000 numbers");
  check_refused(one_part + "parameters:\n" + copies(10'001, "  p@: 1\n"), "10000 parameters");
  CHECK(test::refusal(with_parameter(copies(6000, "1 h+") + "1 h")).empty());
  CHECK(test::refusal(one_part + "time_unit: " + std::string(100'000, 'x')).size() < 3000);

  const test::ScratchFolder folder;
  const std::string file = folder.write("large.yaml", "");
  std::filesystem::resize_file(file, (16 << 20) + 1);
  CHECK_THAT(test::run_program({"check", file}).err, Contains("limit of 16 MiB"));
}

TEST_CASE("what a scenario asks for has limits", "[input][limits]") {
  const std::string curve = "{name: reliability, over: {to: 1, points: 2000}}";
  check_refused(one_part + "measure: {name: reliability, over: {to: 1, points: 2001}}", "to 2000");
  check_refused(one_part + "measure: [" + copies(51, curve + ",") + "]", "100000 measures");
  check_refused(with_parameter("1") + "\nsweep: {x: {from: 1, to: 1e15}}", "100000 points");
  check_refused(with_parameter("1") + "\nsweep: {x: {from: 1, to: 501}}\nmeasure: " + curve,
                "points times their measures");
  check_refused(one_part + "parameters:\n" + copies(40, "  p@: 1\n") + "sweep:\n" +
                    copies(40, "  p@: {from: 1, to: 2}\n"),
                "100000 points");
}

TEST_CASE("the models have limits", "[input][limits]") {
  const std::string parts = "model: system\nparts:\n  a: &a {survival: 1, count: 600000}\n";
  check_refused(parts + "  b: *a", "1000000 units");
  check_refused(parts + copies(100'000, "  a@: *a\n"), "100000 parts");
  check_refused(one_part + "rewards:\n" + copies(1001, "  r@: a\n"), "1000 rewards");
  check_refused(one_part + "crews: {c: {size: 1e7}}", "to 1000000");
  check_refused(one_part + "stocks: {s: {spares: 1e9}}", "to 100000000");
  check_refused(
      one_part + "blocks:\n" + copies(300, "  b$: {series: b@}\n") + "  b300: {series: a}",
      "limit of 200");
  check_refused(one_station("batch: 1e7", "clock: 1"), "to 1000000");
  check_refused(one_station("", "clock: 1, places: 1e16"), "to 1000000000000000");
  check_refused(one_station("", "service: {law: constant, value: 1}, servers: 1e10"),
                "to 1000000000");
  check_refused("model: queue\nstations:\n" + copies(10'001, "  s@: 1\n"), "10000 stations");
  check_refused("model: markov\nstates: [" + copies(250'001, "@,") + "]", "250000 states");
  check_refused("model: markov\nstates: [" + copies(5000, "@,") + "]\nrewards:\n" +
                    copies(5000, "  r@: {}\n"),
                "states times the rewards");
  check_refused("model: life_test\nlife: {law: constant, value: 1}\nunits: 1e8", "to 10000000");
}

TEST_CASE("a model in which time cannot advance is refused before it runs", "[input][limits]") {
  const std::string law =
      GENERATE("{law: constant, value: 0}", "{law: uniform, min: 0, max: 0}",
               "{law: empirical, values: [0, 0]}", "{law: gamma, shape: 1e-12, scale: 1}");
  const std::string model =
      GENERATE("system\nparts: {{a: {{life: {0}, repair: {0}}}}}",
               "system\nparts: {{a: {{repair: {0}}}}}\nshocks: {{s: {{every: {0}, fails: a}}}}",
               "system\nstocks: {{s: {{spares: 1, demand: {0}, resupply: {0}}}}}",
               "queue\nsources: {{s: {{every: {0}, to: b}}}}\nstations: {{b: {{clock: 1}}}}",
               "life_test\nunits: 3\nreplace: true\nlife: {0}\nstop: {{time: 1}}");
  check_refused("model: " + fmt::format(fmt::runtime(model), law), "time could not advance");
}

TEST_CASE("files of data have limits", "[input][limits]") {
  const test::ScratchFolder folder;
  const auto parts_with_lives = [&](int parts, const std::string& table) {
    return test::refusal("model: system\nparts:\n  a: &a {life: {law: empirical, file: " +
                         folder.write("t.csv", table) + "}}\n" + copies(parts - 1, "  a@: *a\n"));
  };
  CHECK_THAT(parts_with_lives(1, "time,count\n5,1e9"), Contains("20000000 values"));
  CHECK_THAT(parts_with_lives(21, "time,count\n5,1e6"), Contains("20000000 values in all"));
  CHECK_THAT(parts_with_lives(1, "time,x\n" + copies(20'000, "1,")), Contains("16384 columns"));
  const std::string list = folder.write("parts.csv", "name,count,fit\n" + copies(1000, "@,1,1\n"));
  check_refused("model: system\nparts_from: [&a " + list + copies(101, ", *a") + "]",
                "100000 parts");
}

}  // namespace
}  // namespace relsim
