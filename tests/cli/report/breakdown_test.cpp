#include <cmath>

#include <fmt/core.h>

#include "tests/cli/report/pages.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using nlohmann::json;

Written run_of(const std::string& yaml, std::vector<std::string> flags = {}) {
  const ScratchFolder folder;
  flags.insert(flags.begin(), {"run", folder.write("plant.yaml", yaml), "--precision", "20%"});
  return written_by(flags);
}

json breakdown_of(const Written& written) {
  return written.result["scenarios"][0]["illustrations"].at("breakdown");
}

json ranking_of(const Written& written, const std::string& kind) {
  const json breakdown = breakdown_of(written);
  for (const json& ranking : breakdown.at("rankings")) {
    if (ranking["of"] == kind) return ranking;
  }
  throw std::runtime_error("no ranking " + kind);
}

/// The whole width of the interval is about four standard errors, and must itself be small.
void check_amount(const json& amount, double truth, double widest = 0.3) {
  INFO(amount << " against " << truth);
  const double width = amount.value("high", truth) - amount.value("low", truth);
  CHECK(width <= widest * truth);
  CHECK(amount["value"].get<double>() == Approx(truth).margin(width));
  CHECK(!amount.contains("rough"));
}

void check_shares(const json& ranking, const std::vector<std::pair<std::string, double>>& amounts,
                  double widest = 0.3) {
  double total = 0;
  for (const auto& [name, amount] : amounts) total += amount;
  REQUIRE(ranking["shares"].size() == amounts.size());
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    CHECK(ranking["shares"][i]["name"] == amounts[i].first);
    check_amount(ranking["shares"][i], amounts[i].second / total, widest);
  }
}

// Nothing ages while the line is down, so in 100 h of work each part fails once. The pump is then
// out for 1 h, and the valve for 2 h of travel and 4 h of work.
const std::string stopping_line = R"(
model: system
while_down: stop
parts:
  pump: {life: {law: exponential, mean: 100}, repair: {law: lognormal, mean: 1, sd: 1},
         cost: {failure: 50}}
  "<b>valve": {life: {law: weibull, shape: 2, mean: 100}, repair: {law: constant, value: 4},
               crew: fitter}
crews: {fitter: {travel: {law: constant, value: 2}, cost: 20 /h}}
cost: {down: 30 /h}
rewards: {flow: 5 * system}
measure: [availability]
)";

TEST_CASE("Downtime, losses and costs are divided as counted by hand", "[report][breakdown]") {
  const Written written = run_of(stopping_line);
  const json downtime = ranking_of(written, "downtime_by_cause");
  check_amount(downtime["total"], 8760 * 7.0 / 107);
  check_shares(downtime, {{"<b>valve", 6}, {"pump", 1}});
  check_shares(ranking_of(written, "downtime_by_wait"), {{"the work itself", 5}, {"a crew", 2}});
  check_amount(ranking_of(written, "loss_by_part")["total"], 7.0 / 107);
  check_shares(ranking_of(written, "loss_by_part"), {{"<b>valve", 6}, {"pump", 1}});
  check_amount(ranking_of(written, "cost_by_kind")["total"], 8760 * 380.0 / 107);
  check_shares(ranking_of(written, "cost_by_kind"),
               {{"downtime", 210}, {"labour", 120}, {"repairs", 50}});
  check_shares(ranking_of(written, "cost_by_owner"),
               {{"the system being down", 210}, {"crew fitter", 120}, {"pump", 50}});
  CHECK_THAT(written.page, Contains("<h3>Downtime by cause") && Contains("<h3>Timeline") &&
                               Contains("<h3>Cost in a year") && Contains("&lt;b&gt;valve") &&
                               !Contains("<b>valve"));
  CHECK(written.page.find("Downtime by cause") < written.page.find("<h2>Measures"));
}

TEST_CASE("The terminal's causes do not depend on what else is written", "[report][breakdown]") {
  const ScratchFolder folder;
  const std::string file = folder.write("plant.yaml", stopping_line);
  const auto causes = [&](std::vector<std::string> command) {
    command.insert(command.end(), {file, "--precision", "20%"});
    const std::string out = run_program(command).out;
    const std::size_t start = out.find(" down a year, caused by <b>valve ");
    return start == std::string::npos ? "" : out.substr(start, out.find("\n\n", start) - start);
  };
  const std::string alone = causes({"run"});
  CHECK_THAT(alone, Contains("waiting for the work itself ") && Contains("cost a year, for down"));
  CHECK(causes({"run", "--threads", "2", "--html", folder.path("page.html")}) == alone);
}

TEST_CASE("The causes of rare outages are found by splitting", "[report][breakdown]") {
  // A pair is down for (1e-4)^2 of the time, or for four times that.
  const Written written = run_of(R"(
model: system
parts:
  fan: {count: 2, need: 1, life: {law: exponential, mean: 1e4}, repair: {law: constant, value: 1}}
  feed: {count: 2, need: 1, life: {law: exponential, mean: 1e4}, repair: {law: constant, value: 2}}
measure: [unavailability]
)");
  CHECK_THAT(breakdown_of(written)["method"].get<std::string>(), Contains("splitting"));
  check_shares(ranking_of(written, "downtime_by_cause"), {{"feed", 4}, {"fan", 1}});
}

TEST_CASE("Without repair, the causes of the first failure are ranked", "[report][breakdown]") {
  const auto [rate, measure] = GENERATE(table<double, std::string>(
      {{0.01, "mttf"}, {0.01, "reliability(20)"}, {1e-10, "unreliability(20)"}}));
  const Written written = run_of(fmt::format(R"(
model: system
parts: {{a: {{life: {{law: exponential, rate: {}}}}}, b: {{life: {{law: exponential, rate: {}}}}}}}
measure: [{}]
)",
                                             rate, 3 * rate, measure));
  const json ranking = ranking_of(written, "first_failure_by_cause");
  check_shares(ranking, {{"b", 3}, {"a", 1}});
  check_amount(ranking["total"], measure == "mttf" ? 25 : -std::expm1(-80 * rate));
}

TEST_CASE("The percentiles of a yearly cost are those of its Poisson count",
          "[report][breakdown]") {
  const bool is_mission = GENERATE(false, true);
  const Written written = run_of(fmt::format(R"(
model: system
parts:
  lamp: {{life: {{law: exponential, rate: 200 /y}}, repair: {{law: constant, value: 0}},
          cost: {{failure: 1}}}}
measure: [{}]
)",
                                             is_mission ? "cost(4 y)" : "cost_rate"));
  const json totals = breakdown_of(written).at("totals");
  REQUIRE(totals.size() == (is_mission ? 2 : 1));
  CHECK(totals[0]["period"] == 8760);
  check_amount(totals[0]["p10"], 182, 0.03);
  check_amount(totals[0]["p50"], 200, 0.03);
  check_amount(totals[0]["p90"], 218, 0.03);
  if (is_mission) check_amount(totals[1]["p90"], 836, 0.03);
  CHECK_THAT(written.page, Contains("The downtime was 0 in nearly all"));
}

TEST_CASE("A timeline has each wait of a unit, as counted by hand", "[report][breakdown]") {
  const Written written = run_of(R"(
model: system
parts:
  belt: {life: {law: constant, value: 10}, inspect_every: 12, stock: store, crew: fitter,
         repair: {law: constant, value: 4}}
stocks: {store: {spares: 0, resupply: {law: constant, value: 3}}}
crews: {fitter: {travel: {law: constant, value: 1}}}
measure: [downtime(25)]
)");
  std::string text;
  const json timeline = breakdown_of(written).at("timeline");
  for (const json& lane : timeline["lanes"]) {
    for (const json& spell : lane["spells"]) {
      text +=
          fmt::format("{} {}-{} {}; ", lane["name"].get<std::string>(), spell["from"].get<double>(),
                      spell["to"].get<double>(), spell["state"].get<std::string>());
    }
  }
  CHECK(text ==
        "system 10-20 down; belt 10-12 detection; belt 12-15 spare; belt 15-16 crew; "
        "belt 16-20 work; ");
  check_shares(ranking_of(written, "downtime_by_wait"),
               {{"the work itself", 4}, {"a spare", 3}, {"detection", 2}, {"a crew", 1}});
}

TEST_CASE("Copies are ranked and drawn once", "[report][breakdown]") {
  const Written written = run_of(R"(
model: system
while_down: stop
parts:
  cell: {life: {law: exponential, mean: 1e5}, repair: {law: exponential, mean: 3}}
  bus: {life: {law: exponential, mean: 100}, repair: {law: exponential, mean: 1}}
system: {series: [bus, {copies: 1000, of: cell}]}
measure: [unavailability]
)",
                                 {"--no-exact"});
  check_shares(ranking_of(written, "downtime_by_cause"), {{"cell", 3}, {"bus", 1}});
  const json& diagram = written.result["scenarios"][0]["illustrations"]["drawings"].at(0);
  CHECK(diagram["nodes"].size() == 5);
  CHECK(diagram["nodes"][3]["label"] == "1000 of 1000 copies");
}

}  // namespace
}  // namespace relsim::test
