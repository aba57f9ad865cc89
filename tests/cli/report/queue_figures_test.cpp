#include <cmath>

#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

Written queue_report(const std::string& yaml, bool is_exact = true) {
  const ScratchFolder folder;
  std::vector<std::string> command{"run", folder.write("queue.yaml", yaml), "--precision", "20%"};
  if (!is_exact) command.emplace_back("--no-exact");
  return written_by(command);
}

/// Twice the half-width of a simulated point is about four standard errors.
void check_point(const json& point, double truth) {
  INFO(point << " against " << truth);
  const double width = point.value("high", truth) - point.value("low", truth);
  CHECK(point["value"].get<double>() == Approx(truth).margin(width));
}

TEST_CASE("Loss against memory is that of M/M/1 with so many places", "[report]") {
  const bool is_exact = GENERATE(true, false);
  const Written written = queue_report(R"(
model: queue
sources: {input: {every: {law: exponential, rate: 0.8}, to: b}}
stations: {b: {places: 8, cell: 1 KiB, service: {law: exponential, rate: 1}}}
measure: [b.loss]
)",
                                       is_exact);
  const json& curve = written.result["scenarios"][0]["illustrations"].at("losses").at(0);
  CHECK(curve["method"] == (is_exact ? "exact" : "simulated"));
  CHECK(curve["room"] == 9 * 1024);
  REQUIRE(curve["points"].size() == 12);
  for (const json& point : curve["points"]) {
    const double items = point["room"].get<double>() / 1024;
    check_point(point, 0.2 * std::pow(0.8, items) / (1 - std::pow(0.8, items + 1)));
  }
  CHECK_THAT(written.page, Contains(">memory (KiB)<") && Contains(">it has 9 KiB<"));
}

const std::string two_stations = R"(
model: queue
sources: {jobs: {every: {law: exponential, rate: 1}, to: saw}}
stations:
  saw: {service: {law: exponential, rate: 2}, next: {"<i>drill": 50%}}
  "<i>drill": {service: {law: exponential, rate: 0.8}}
measure: [saw.wait]
)";

TEST_CASE("A network shows its loads, its bottleneck and its waits", "[report]") {
  const Written written = queue_report(two_stations, GENERATE(true, false));
  const json& found = written.result["scenarios"][0]["illustrations"];
  CHECK(found["stations"][0]["load"].get<double>() == Approx(0.5));
  CHECK(found["stations"][0]["bottleneck"] == false);
  CHECK(found["stations"][1]["load"].get<double>() == Approx(0.625));
  CHECK(found["stations"][1]["bottleneck"] == true);
  const json& waits = found.at("delays").at(0);
  CHECK(waits["of"] == "saw");
  REQUIRE(waits["points"].size() > 10);
  for (const json& point : waits["points"])
    check_point(point, 0.5 * std::exp(-point["at"].get<double>()));
  CHECK_THAT(written.page, Contains("<h3>Load of the stations") && Contains("<h3>Network") &&
                               Contains("Wait at &lt;i&gt;drill") && !Contains("<i>drill"));
}

TEST_CASE("A queue is explained in text", "[report][explain]") {
  const ScratchFolder folder;
  const Outcome outcome = run_program({"explain", folder.write("queue.yaml", two_stations)});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, Contains("0.625  62.5%  bottleneck") &&
                              Contains("Occupancy of saw: exact") &&
                              Contains("Wait at saw: exact"));
}

TEST_CASE("Measures are given by the phases of a station, or else of its source", "[report]") {
  // A call takes no time beside a phase, so each phase has its own Erlang loss, a / (1 + a).
  const bool has_roster = GENERATE(true, false);
  const Written written = queue_report(std::string(R"(
model: queue
sources:
  calls:
    to: desk
    phases:
      quiet: {lasts: 1000, every: {law: exponential, rate: 0.25}}
      rush: {lasts: 1000, every: {law: exponential, rate: 1}}
measure: [desk.loss]
stations:
  desk:
    places: 0
    service: {law: exponential, rate: 1}
)") + (has_roster
           ? "    phases: {quiet: {lasts: 1000, servers: 1}, rush: {lasts: 1000, servers: 2}}"
           : ""));
  const json& table = written.result["scenarios"][0]["illustrations"].at("by_phase").at(0);
  CHECK(table["schedule"] == (has_roster ? "desk" : "calls"));
  CHECK(table["phases"][0]["loss"]["value"].get<double>() == Approx(0.2).epsilon(0.1));
  CHECK(table["phases"][1]["loss"]["value"].get<double>() ==
        Approx(has_roster ? 0.2 : 0.5).epsilon(0.1));
  CHECK_THAT(written.page, Contains("<h3>desk by phase"));
}

TEST_CASE("A queue that grows without end is marked, and what it lacks is said", "[report]") {
  const Written written = queue_report(R"(
model: queue
sources: {jobs: {every: {law: exponential, rate: 3}, to: saw}}
stations: {saw: {service: {law: exponential, rate: 2}}}
measure: [saw.throughput]
)");
  CHECK(written.result["scenarios"][0]["illustrations"]["stations"][0]["overloaded"] == true);
  CHECK_THAT(written.page, Contains("<h2>Left out") && Contains("a queue grows without end"));
}

}  // namespace
}  // namespace relsim::test
