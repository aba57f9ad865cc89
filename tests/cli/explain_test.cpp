#include <cmath>
#include <map>

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Sets = std::vector<std::vector<std::string>>;

const std::string bridge = R"(model: system
parameters: {middle: 0.5}
parts: {a: {survival: 0.9}, b: {survival: 0.8}, c: {survival: 0.7}, d: {survival: 0.6},
        e: {survival: middle}}
system:
  network: {a: [in, top], b: [in, low], c: [top, out], d: [low, out], e: [top, low]}
  between: [in, out]
measure: [reliability(1)]
)";

Outcome explain(const std::string& yaml, std::vector<std::string> flags = {}) {
  const ScratchFolder folder;
  flags.insert(flags.begin(), {"explain", folder.write("test.yaml", yaml)});
  return run_program(flags);
}

Json explained(const std::string& yaml, std::vector<std::string> flags = {}) {
  flags.insert(flags.end(), {"--json", "-"});
  const Outcome outcome = explain(yaml, flags);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return Json::parse(outcome.out);
}

Approx figure(const Json& explanation, const std::string& name, const std::string& column) {
  for (const Json& part : explanation["importance"]["parts"]) {
    if (part["name"] == name) return Approx(part[column].get<double>()).epsilon(1e-9);
  }
  throw std::runtime_error("no row for " + name);
}

std::string unit(const std::string& name, double life, const std::string& more = "") {
  return fmt::format("  {}: {{life: {{law: exponential, rate: {}}}{}}}\n", name, life, more);
}

const std::string parts = "model: system\nparts:\n";
const std::string repaired = ", repair: {law: exponential, rate: 1}";

}  // namespace

TEST_CASE("the bridge has four paths and four cuts", "[explain]") {
  const Json json = explained(bridge);
  CHECK(json["paths"]["listed"].get<Sets>() ==
        Sets{{"a", "c"}, {"b", "d"}, {"a", "d", "e"}, {"b", "c", "e"}});
  CHECK(json["cuts"]["listed"].get<Sets>() ==
        Sets{{"a", "b"}, {"c", "d"}, {"a", "d", "e"}, {"b", "c", "e"}});
  CHECK_THAT(explain(bridge, {"--limit", "2"}).out,
             Contains("Minimal cuts: 4, of which the smallest 2") && Contains("{c, d}") &&
                 !Contains("{a, d, e}"));
}

TEST_CASE("the bridge's terms and importances are those worked by hand", "[explain]") {
  // With e up it is two pairs in series, and with e down two chains in parallel.
  const double with_e = (1 - 0.1 * 0.2) * (1 - 0.3 * 0.4);
  const double without_e = 1 - (1 - 0.9 * 0.7) * (1 - 0.8 * 0.6);
  const double whole = 0.25 * with_e + 0.75 * without_e;
  const Json json = explained(bridge, {"--set", "middle=0.25"});
  CHECK(with_e - without_e == figure(json, "e", "birnbaum"));
  CHECK(0.25 * (with_e - without_e) == figure(json, "e", "contribution"));
  CHECK(0.75 * (with_e - without_e) / (1 - whole) == figure(json, "e", "criticality"));
  CHECK(0.125 == figure(json, "e", "structural_weight"));
  CHECK(0.375 == figure(json, "a", "structural_weight"));

  const std::map<std::string, double> up{
      {"a", 0.9}, {"b", 0.8}, {"c", 0.7}, {"d", 0.6}, {"e", 0.25}};
  double sum = 0;
  for (const Json& term : json["orthogonal_form"]["listed"]) {
    double product = 1;
    for (const Json& name : term["up"]) product *= up.at(name);
    for (const Json& name : term["down"]) product *= 1 - up.at(name);
    sum += product;
  }
  CHECK(sum == Approx(whole));
}

TEST_CASE("the bridge's cuts are counted by size, and bound it with its paths", "[explain]") {
  std::string yaml = bridge;
  for (const char* survival : {"0.8", "0.7", "0.6", "0.5"})
    yaml.replace(yaml.find(survival), 3, "0.9");
  const Json json = explained(yaml);
  CHECK(json["cuts"]["by_size"] == Json::parse(R"([{"size":2,"count":2},{"size":3,"count":2}])"));
  const Json& bounds = json["importance"]["bounds"];
  CHECK(bounds["by_cuts"]["up"].get<double>() == Approx(0.978140780).margin(1e-9));
  CHECK(bounds["by_paths"]["up"].get<double>() == Approx(0.997348780).margin(1e-9));
  CHECK_THAT(explain(yaml).out, Contains("Cuts by size: 2 of 2 parts, 2 of 3 parts") &&
                                    Contains("at least 0.9781408 by the cuts"));
}

TEST_CASE("risk worths are ratios of the chance of being down", "[explain]") {
  const Json json = explained(parts + R"(
  a: {failure_probability: 0.1}
  b: {failure_probability: 1e-9}
  c: {failure_probability: 1e-9}
system: {series: [a, {parallel: [b, c]}]}
measure: [reliability(1)]
)");
  CHECK(10 == figure(json, "a", "risk_achievement_worth"));
  CHECK(0.1 / 1e-18 == figure(json, "a", "risk_reduction_worth"));
  CHECK(1 + 9e-9 == figure(json, "b", "risk_achievement_worth"));
  CHECK(1 == figure(json, "b", "risk_reduction_worth"));
}

TEST_CASE("with nothing exact, parts are ranked by simulation, not by their place", "[explain]") {
  const std::string worn = "{life: {law: weibull, shape: 2, mean: 100}, crew: fitter, repair: ";
  const Json json = explained(parts + "  ups: " + worn + "{law: uniform, min: 0, max: 1}}\n" +
                              "  relay: " + worn + "{law: uniform, min: 0, max: 20}}\n" +
                              "crews: {fitter: {size: 1}}\nmeasure: [availability]");
  CHECK(json["importance"]["up"].is_null());
  CHECK(json["importance"]["parts"][0]["name"] == "relay");
  CHECK(json["breakdown"]["rankings"][0]["shares"][0]["name"] == "relay");
}

TEST_CASE("copies have one row, and their cuts are counted", "[explain]") {
  const std::string yaml = parts + unit("fan", 1.0 / 9, repaired) + unit("bus", 1.0 / 9, repaired) +
                           "system: {series: [bus, {copies: 4, of: fan, need: 3}]}\n";
  const Json json = explained(yaml);
  CHECK(json["cuts"]["by_size"] == Json::parse(R"([{"size":1,"count":1},{"size":2,"count":6}])"));
  REQUIRE(json["importance"]["parts"].size() == 2);
  const double of_fan = 0.9 * 3 * 0.81 * 0.1, of_bus = 0.6561 + 4 * 0.729 * 0.1;
  CHECK(of_fan == figure(json, "fan", "birnbaum"));
  CHECK(4 * of_fan / (4 * of_fan + of_bus) == figure(json, "fan", "failure_share"));
  CHECK_THAT(explain(yaml).out, Contains("{fan[1..2]}") && Contains("fan x 4"));
}

TEST_CASE("each phase has its own paths and cuts", "[explain]") {
  const Json json = explained(parts + unit("a", 0.1) + unit("b", 0.1) + R"(
system: {parallel: [a, b]}
phases: {start: {lasts: 1, system: {series: [a, b]}}, climb: {lasts: 1}, cruise: {}}
measure: [reliability(5)]
)");
  CHECK(json["cuts"].is_null());
  REQUIRE(json["phases"].size() == 2);
  CHECK(json["phases"][0]["cuts"]["listed"].get<Sets>() == Sets{{"a"}, {"b"}});
  CHECK(json["phases"][1]["name"] == "climb, cruise");
  CHECK(json["phases"][1]["cuts"]["listed"].get<Sets>() == Sets{{"a", "b"}});
}

TEST_CASE("parts are weighed at the moment of the measures, or at the one asked for", "[explain]") {
  const std::string pair = parts + unit("a", 1) + unit("b", 2) + "system: {parallel: [a, b]}\n";
  const Json json = explained(pair + "measure: [mttf, reliability(0.5)]");
  CHECK(json["importance"]["at"] == 0.5);
  const double by_a = std::exp(-0.5) * (1 - std::exp(-1.0));
  const double by_b = 2 * std::exp(-1.0) * (1 - std::exp(-0.5));
  CHECK(by_a / (by_a + by_b) == figure(json, "a", "failure_share"));
  CHECK(explained(pair + "measure: [mttf]")["importance"]["at"] == Approx(1 + 0.5 - 1.0 / 3));
  CHECK(1 - std::exp(-4.0) == figure(explained(pair, {"--at", "120 min"}), "a", "birnbaum"));
}

TEST_CASE("a tiny importance keeps its digits beside a large one", "[explain]") {
  const Json json = explained(parts + unit("a", 1e-20, repaired) + unit("b", 1e-20, repaired) +
                              unit("c", 1, repaired) +
                              "system: {series: [c, {parallel: [a, b]}]}\nmeasure: [availability]");
  CHECK(json["importance"]["parts"][0]["name"] == "c");
  CHECK(0.5e-20 == figure(json, "a", "birnbaum"));
  CHECK(1e-40 == figure(json, "a", "failure_share"));
}

TEST_CASE("parts that share a crew are weighed by their joint law", "[explain]") {
  const std::string shared = repaired + ", crew: fitter";
  const Json json =
      explained(parts + unit("a", 1, shared) + unit("b", 1, shared) +
                "crews: {fitter: {size: 1}}\nsystem: {parallel: [a, b]}\nmeasure: [availability]");
  // None, one and two are down as 1 : 2 : 2. Independent parts would be down together 0.36.
  CHECK(json["importance"]["down"] == Approx(0.4));
  CHECK(0.6 == figure(json, "a", "birnbaum"));
  CHECK(0.2 == figure(json, "a", "contribution"));
  CHECK(1 == figure(json, "a", "criticality"));
  CHECK(0.5 == figure(json, "a", "failure_share"));
  CHECK(json["graphs"][0]["count"] == 5);
  CHECK_THAT(json["importance"]["bounds"]["missing"].get<std::string>(), Contains("independent"));
}

TEST_CASE("a standby block with a switch that fails is weighed as a whole", "[explain]") {
  const Json json = explained(parts + unit("a", 1) + unit("b", 1) + unit("c", 1) + R"(
system: {series: [c, {standby: [a, b], switch: {success: 0.5}}]}
measure: [reliability(2)]
)");
  CHECK(2 * std::exp(-2.0) == figure(json, "standby(a, b)", "up"));
  CHECK(2 * std::exp(-2.0) == figure(json, "c", "birnbaum"));
  CHECK(0.25 == figure(json, "a", "structural_weight"));
}

TEST_CASE("exclusive blocks are weighed whole, since a spare serves only one", "[explain]") {
  const Json json = explained(parts + unit("a", 1) + unit("b", 1) + unit("spare", 1e-30) + R"(
blocks:
  left: {standby: [a, spare], exclusive: true}
  right: {standby: [b, spare], exclusive: true}
system: {series: [left, right]}
measure: [reliability(1)]
)");
  CHECK(json["importance"]["down"] == Approx(std::pow(1 - std::exp(-1.0), 2)));
}

TEST_CASE("a pair with no Markov chain is weighed all the same", "[explain]") {
  const Json json = explained(
      parts +
      unit("a", 1,
           ", count: 2, need: 1, standby: cold, crew: fitter, repair: {law: constant, value: 1}") +
      unit("b", 1, repaired) + "crews: {fitter: {size: 1}}\nmeasure: [availability]");
  // A cycle is a repair, and then a life if the other unit has outlasted it.
  CHECK(1 / (1 + std::exp(-1.0)) == figure(json, "b", "birnbaum"));
  CHECK(0.5 == figure(json, "a", "birnbaum"));
}

TEST_CASE("a trillion paths are counted, and each module has its graph", "[explain]") {
  std::string yaml = parts;
  std::string stages;
  for (int stage = 0; stage < 40; ++stage) {
    for (const char* side : {"a", "b"})
      yaml += unit(fmt::format("{}{}", side, stage), 0.1, repaired);
    stages += fmt::format("  - parallel: [a{0}, b{0}]\n", stage);
  }
  const Json json = explained(yaml + "system:\n  series:\n" + stages, {"--limit", "3"});
  CHECK(json["paths"]["count"] == std::uint64_t{1} << 40);
  CHECK(json["cuts"]["count"] == 40);
  // The cuts share no part, so their bound is the value itself.
  CHECK(json["importance"]["bounds"]["by_cuts"]["up"] == Approx(std::pow(1 - 1.0 / 121, 40)));
  CHECK(json["importance"]["bounds"]["by_paths"]["up"] == 1);
  CHECK(json["graphs"].size() == 3);
  CHECK(json["graphs"][0]["equations"][0] == "dP0/dt = -0.1 P0 + 1 P1");
}

TEST_CASE("a graph's names stay text in DOT", "[explain]") {
  const std::string graph = R"(model: markov
time: discrete
states: ['say "hi" \N', 'a&lt;b']
transitions: [{from: 'say "hi" \N', to: 'a&lt;b', probability: 0.25}]
)";
  CHECK_THAT(explain(graph, {"--dot-graph", "-"}).out,
             Contains(R"(say \"hi\" \\N")") && Contains("a&amp;lt;b") &&
                 Contains(R"(n0_0 -> n0_1 [label="0.25"])"));
  CHECK_THAT(explain(graph).out, Contains("P1(n+1) = 1 P1(n) + 0.25 P0(n)"));
  CHECK_THAT(explain(bridge, {"--dot-structure", "-"}).out, Contains(R"([label="e", dir=none])"));
}

TEST_CASE("what a model does not have is said, and cannot be asked for", "[explain]") {
  const std::string test = read_file(source_folder() / "scenarios/data/life_test.yaml");
  CHECK_THAT(explain(test).out, Contains("not for this model"));
  const std::string flag = GENERATE("--dot-graph", "--dot-structure", "--at");
  const Outcome outcome = explain(test, {flag, flag == "--at" ? "1" : "-"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("drop the flag"));
}

}  // namespace relsim::test
