#include <cmath>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "sim/random/variates.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using nlohmann::json;

json result_of(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--json", "-"});
  const test::Outcome outcome = test::run_program(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return json::parse(outcome.out);
}

TEST_CASE("the line that fit ends with is the fitted law, in any time unit", "[fit]") {
  const Law law =
      GENERATE(Law(Law::Lognormal{2, 1.2}), Law(Law::Normal{10, 6}), Law(Law::Weibull{5, 10}));
  Variates lives(law);
  std::string times = "time\n";
  for (int unit = 0; unit < 400; ++unit) times += std::to_string(lives.next()) + "\n";
  const test::ScratchFolder folder;
  const json result = result_of({"fit", folder.write("lives.csv", times), "--time-unit", "d"});
  const PointResult point =
      test::solve_text("model: system\nmeasure: [mttf, life_sd]\nparts:\n  unit:\n    " +
                       result["scenario_line"].get<std::string>());
  CHECK(test::exact(point, "mttf") ==
        Approx(24 * result["fits"][0]["mean"].get<double>()).epsilon(1e-6));
  CHECK(test::exact(point, "life_sd") ==
        Approx(24 * result["fits"][0]["sd"].get<double>()).epsilon(1e-6));
}

TEST_CASE("the uncertain lines of a fit give a scenario the spread of that fit", "[fit]") {
  const Law law =
      GENERATE(Law(Law::Lognormal{2, 1.2}), Law(Law::Normal{10, 3}), Law(Law::Weibull{5, 10}),
               Law(Law::Gamma{0.4, 10}), Law::exponential(0.1));
  std::string times = "time,failed\n";
  const double end = law.time_survived_with(0.2);
  for (int unit = 0; unit < 200; ++unit) {
    const double life = law.time_survived_with((unit + 0.5) / 200);
    times += fmt::format("{:.6e},{}\n", std::min(life, end), life < end ? 1 : 0);
  }
  const test::ScratchFolder folder;
  const std::string at = fmt::to_string(law.time_survived_with(0.8)) + " d";
  const json result = result_of({"fit", folder.write("lives.csv", times), "--time-unit", "d",
                                 "--at", at, "--confidence", "0.9"});
  const std::string scenario =
      fmt::format("model: system\nmeasure: [reliability({})]\n{}\nparts:\n  unit:\n    {}\n", at,
                  result["uncertain_lines"]["parameters"].get<std::string>(),
                  result["uncertain_lines"]["life"].get<std::string>());
  CAPTURE(scenario);
  const json spread = result_of(
      {"solve",
       folder.write("s.yaml", scenario)})["scenarios"][0]["points"][0]["measures"][0]["spread"];
  const json& interval = result["fits"][0]["reliability"][0];
  const double width = interval["high"].get<double>() - interval["low"].get<double>();
  CHECK(spread["p05"].get<double>() == Approx(interval["low"].get<double>()).margin(0.06 * width));
  CHECK(spread["p95"].get<double>() == Approx(interval["high"].get<double>()).margin(0.06 * width));
}

TEST_CASE("fit explains data that give no law, and refuses bad groups", "[fit]") {
  using Catch::Contains;
  const test::ScratchFolder folder;
  const auto fit = [&](const std::string& text) {
    return test::run_program({"fit", folder.write("t.csv", text)});
  };
  CHECK_THAT(fit("time,failed,count\n500,0,1000\n").out,
             Contains("No unit failed") && Contains("0.00299125"));
  CHECK_THAT(fit("time,failed\n500,1\n700,0\n").out, Contains("One failure"));
  CHECK_THAT(fit("time\n0\n5\n9\n").out,
             Contains("No `weibull` law: it cannot give a failure at time 0"));
  CHECK_THAT(fit("from,to,count\n0,10,3\n25,20,4\n").err, Contains("row 3, column `to`"));
  CHECK(fit("time,failed\n5,maybe\n").status == 2);
  CHECK(result_of({"fit", folder.write("gaps.csv", "time\n9\n5\n4\n"),
                   "--growth"})["growth"]["grows"] == false);
}

TEST_CASE("each mend that fit offers for a column works", "[fit][tables]") {
  const test::ScratchFolder folder;
  const std::string file =
      folder.write("t.csv", "Ran,End (a=b),Load\n1,broke,3\n2,sold,9\n4,broke,4\n");
  const std::vector<std::string> flags{"fit",      file,
                                       "--column", "Ran=time (days)",
                                       "--column", "End (a=b)=status (broke=failed, sold=working)"};
  CHECK_THAT(test::run_program(flags).err, Catch::Contains("`--ignore 'Load'`"));
  std::vector<std::string> all = flags;
  all.insert(all.end(), {"--ignore", "Load"});
  const json result = result_of(all);
  CHECK(result["failures"] == 2);
  CHECK(result["total_time"] == 168);
  CHECK(result["columns"][0] ==
        json{{"heading", "Ran"}, {"role", "time"}, {"read_as", "time, in d"}});
  CHECK(result["columns"][2]["role"].is_null());
  CHECK(result_of({"fit", "tests/fixtures/tables/made_up.xlsx", "--sheet", "Lives", "--as-of",
                   "2024-03-11"})["total_time"] == 40.5 * 24);
}

TEST_CASE("fit refuses flags that it cannot honour", "[fit]") {
  const auto [flags, message] = GENERATE(
      table<std::vector<std::string>, std::string>({{{"--fix", "shap=2"}, "did you mean `shape`?"},
                                                    {{"--fix", "shape=0"}, "above 0"},
                                                    {{"--fix", "shift=1", "--shift"}, "keep one"},
                                                    {{"--quantile", "1"}, "between 0 and 1"},
                                                    {{"--as-of", "2024-01-01"}, "no effect"},
                                                    {{"--target", "1"}, "without `--growth`"},
                                                    {{"--growth", "--at", "5"}, "with `--growth`"},
                                                    {{"--sheet", "a"}, "no workbook"}}));
  std::vector<std::string> words{"fit", "scenarios/data/pump_lives.csv"};
  words.insert(words.end(), flags.begin(), flags.end());
  const test::Outcome outcome = test::run_program(words);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Catch::Contains(message));
}

TEST_CASE("diagnose reports its tests as lists of checks", "[diagnosis]") {
  const json result = result_of({"diagnose", "scenarios/data/receiver_faults.csv"});
  CHECK(result["detecting"] == json::parse(R"([["sound heard"]])"));
  CHECK(result["locating_count"] == 1);
  CHECK(result["undetectable"] == json::parse(R"(["dial lamp"])"));
}

TEST_CASE("the kit for a parts list is the cheapest of all", "[parts]") {
  const auto lasts = [](double demand, int spares) {
    double sum = 0;
    for (int k = 0; k <= spares; ++k)
      sum += std::exp(k * std::log(demand) - demand - std::lgamma(k + 1));
    return sum;
  };
  double cheapest = INFINITY;
  for (int fans = 0; fans < 20; ++fans) {
    for (int boards = 0; boards < 20; ++boards) {
      if (lasts(3, fans) * lasts(0.5, boards) >= 0.95)
        cheapest = std::min(cheapest, 12.5 * fans + 300 * boards);
    }
  }
  const test::ScratchFolder folder;
  const std::string list =
      folder.write("kit.csv",
                   "name;count;mttf;price;stock\nfront fan;4;2000;12,5;fans\nrear "
                   "fan;2;2000;12,5;fans\n3: 'board';1;2000;300;\n");
  const json sizing = result_of({"spares", "--parts", list, "--mission", "1000h", "--target",
                                 "95%"})["scenarios"][0]["sizing"];
  CHECK(sizing["objective"] == cheapest);
  CHECK(sizing["proof"] == "exact");
}

}  // namespace
}  // namespace relsim
