#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/run/threads.hpp"
#include "sim/study/study.hpp"
#include "tests/sim/study/study_text.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using Points = std::vector<std::vector<double>>;

std::string swept(const std::string& sweep, const std::string& rest = "measure: [b.loss]") {
  return "model: queue\nparameters: {r: 0.5, m: 1, t: 1 h, load: r * 1}\n"
         "sources: {in: {every: {law: exponential, rate: load / t}, to: b}}\n"
         "stations: {b: {places: m, service: {law: exponential, mean: t}}}\n"
         "sweep: " +
         sweep + "\n" + rest + "\n";
}

Points points_of(const std::string& sweep, const Overrides& overrides = {}) {
  Points points;
  for (const auto& point :
       Sweep::read(Scenario(swept(sweep), "test.yaml", model_kinds(), overrides)).points) {
    points.emplace_back();
    for (const Parameter& parameter : point) points.back().push_back(parameter.quantity.value);
  }
  return points;
}

}  // namespace

TEST_CASE("A sweep lists every combination, the last name fastest", "[sweep]") {
  CHECK(points_of("{r: [0.5, 90%], m: {from: 1, to: 2}}") ==
        Points{{0.5, 1}, {0.5, 2}, {0.9, 1}, {0.9, 2}});
  CHECK(points_of("{r: {from: 0.1, to: 0.45, step: 0.1}}") == Points{{0.1}, {0.2}, {0.3}, {0.4}});
  CHECK(points_of("{r: {from: 0.3, to: 0, step: -0.1}}") == Points{{0.3}, {0.2}, {0.1}, {0}});
  CHECK(points_of("{t: {from: 30 min, to: 1 d, points: 2}}") == Points{{0.5}, {24}});
  CHECK(points_of("{r: {from: 1e-3, to: 1, points: 4, log: true}}") ==
        Points{{1e-3}, {0.01}, {0.1}, {1}});
  CHECK(points_of("{m: [1, 2], r: [1 / m, m]}") == Points{{1, 1}, {1, 1}, {2, 0.5}, {2, 2}});
}

TEST_CASE("A parameter that the command line sets is not swept", "[sweep]") {
  CHECK(points_of("{r: [0.5, 0.9], m: [1, 2]}", {.parameters = {{"r", "0.7"}}}) ==
        Points{{1}, {2}});
}

TEST_CASE("Parameters that depend on a swept one follow it", "[sweep]") {
  const ScenarioResult result = study_text(swept("{r: [1, 2], m: [0]}"), Sides::exact_only);
  REQUIRE(result.points.size() == 2);
  CHECK(exact(result.points[0], "b.loss") == Approx(1.0 / 2));
  CHECK(exact(result.points[1], "b.loss") == Approx(2.0 / 3));
}

TEST_CASE("A bad sweep is refused before any computing", "[sweep]") {
  CHECK_THAT(refusal(swept("{lod: [1]}")),
             Contains("test.yaml:5:9") && Contains("did you mean `load`"));
  CHECK_THAT(refusal(swept("{m: [1, 2.5]}")), Contains("whole number") && Contains("at m = 2.5"));
  CHECK_THAT(refusal(swept("{m: []}")), Contains("no values"));
  CHECK_THAT(refusal(swept("{t: [3 KiB]}")), Contains("`t` is a time"));
  CHECK_THAT(refusal(swept("{m: {from: 1, to: 5, step: 0}}")), Contains("never leads"));
  CHECK_THAT(refusal(swept("{m: {from: 5, to: 1, step: 1}}")), Contains("negative"));
  CHECK_THAT(refusal(swept("{r: {from: 0.1, to: 0.9}}")), Contains("`step` or `points`"));
  CHECK_THAT(refusal(swept("{r: {from: 0, to: 1, points: 3, log: true}}")), Contains("above 0"));
  CHECK_THAT(refusal(swept("{r: [1 / m], m: [1, 2]}")), Contains("`m` has no one value"));
  CHECK_THAT(refusal(swept("{m: {from: 1, to: 1e12, step: 1}}")),
             Contains("limit of 100000 points"));
  CHECK_THAT(refusal(swept("{m: {from: 1, to: 400}, r: {from: 1, to: 400}}")),
             Contains("limit of 100000 points"));
}

TEST_CASE("A point has the digits of a run of its own, on any number of threads", "[sweep]") {
  const std::string rest = "measure: [b.loss]\nrun: {precision: 5%}";
  const double alone = estimate(simulate_text(swept("{m: [2]}", rest)), "b.loss").value;
  for (const int threads : {1, 3}) {
    with_threads(threads, [&] {
      const ScenarioResult result =
          study_text(swept("{m: [0, 1, 2, 3]}", rest), Sides::simulated_only);
      CHECK(estimate(result.points.at(2), "b.loss").value == alone);
    });
  }
}

TEST_CASE("Points that cannot finish leave the others their time", "[sweep]") {
  const ScenarioResult result =
      study_text(swept("{m: [80, 70, 60, 0]}",
                       "measure: [b.loss]\nrun: {precision: 10%, max_time: 0.6 s, method: plain}"),
                 Sides::both);
  CHECK(result.status == Status::unfinished);
  CHECK_FALSE(result.points.front().finished);
  CHECK(result.points.back().finished);
  for (const PointResult& point : result.points) CHECK(exact(point, "b.loss") > 0);
}

}  // namespace relsim::test
