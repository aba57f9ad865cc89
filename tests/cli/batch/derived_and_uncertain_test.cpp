#include <catch2/catch.hpp>

#include "tests/cli/batch/night.hpp"

namespace relsim::test {
namespace {

std::string pair_with_rate(const std::string& rate) {
  return "model: system\nparameters: {lam: " + rate + R"(}
parts: {a: {count: 2, need: 1, life: {law: exponential, rate: lam}, repair: {law: exponential, mean: 20}}}
measure: [unavailability, {name: ratio, is: mttf / mean_up_time}]
run: {precision: 4%}
)";
}

const char* const uncertain_rate = "{law: uniform, min: 0.01, max: 0.02}";

TEST_CASE("Derived and uncertain results keep their digits on any threads, resumed and repeated",
          "[night][uncertain]") {
  const ScratchFolder folder;
  const std::string file = folder.write(
      "pair.yaml", pair_with_rate(GENERATE(as<std::string>{}, "0.01", uncertain_rate)));
  const std::string out = folder.path("out");
  const auto stored = [&] { return digits_in(read_file(out + "/result.json"))[0]["points"]; };
  const nlohmann::json unbroken =
      digits_of_run({file, "--threads", "1", "--no-exact"})[0]["points"];

  REQUIRE(run_program({"run", file, "--out", out, "--threads", "3", "--no-exact"}).status == 0);
  CHECK(stored() == unbroken);
  CHECK_THAT(run_program({"repeat", out}).out, Catch::Contains("digit for digit"));
  // With no time to compute, all must come from the checkpoint.
  CHECK(run_program({"run", file, "--out", out, "--max-time", "1ns", "--no-exact"}).status == 0);
  CHECK(stored() == unbroken);
}

TEST_CASE("A trace follows the replication that is asked for", "[trace][uncertain]") {
  const ScratchFolder folder;
  const std::string file =
      folder.write("unit.yaml",
                   "model: life_test\nunits: 1\nlife: {law: exponential, mean: 9}\n"
                   "stop: {failures: 1}\nmeasure: duration\nrun: {replications: 3}\n");
  double sum = 0;
  for (const char* number : {"1", "2", "3"}) {
    const std::string trace =
        run_program({"run", file, "--trace", "-", "--replication", number}).out;
    sum += std::stod(trace.substr(trace.find('\n') + 1));
  }
  CHECK(digits_of_run({file})[0]["points"][0]["measures"][0]["estimate"]["value"].get<double>() ==
        Approx(sum / 3).epsilon(1e-10));
  CHECK(run_program({"run", file, "--trace", "-", "--replication", "4"}).status == 2);
  CHECK_THAT(run_program({"run", file, "--replication", "2"}).err, Catch::Contains("--trace"));

  const std::string uncertain = folder.write("pair.yaml", pair_with_rate(uncertain_rate));
  CHECK_THAT(run_program({"run", uncertain, "--trace", "-", "--replications", "2"}).out,
             Catch::Contains("0,parameters,drawn,lam = 0.01"));
}

}  // namespace
}  // namespace relsim::test
