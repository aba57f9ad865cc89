#include <cmath>
#include <string>
#include <vector>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "sim/run/threads.hpp"
#include "tests/sim/study/study_text.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;
using Values = std::vector<double>;

SizingResult sized(const std::string& yaml, Sides sides = Sides::exact_only) {
  return study_text(yaml, sides).points.at(0).sizing.value();
}

/// M/M/c/m with a mean service time of 1.
std::string queue(const std::string& size, const std::string& places = "m") {
  return "model: queue\nparameters: {m: 1, c: 1, r: 0.9, price: 2 * m + 7 * c}\n"
         "sources: {in: {every: {law: exponential, rate: r}, to: b}}\n"
         "stations: {b: {servers: c, places: " +
         places +
         ", service: {law: exponential, mean: 1}}}\n"
         "measure: [b.utilization]\nsize: {" +
         size + "}\n";
}

std::string group(const std::string& part, const std::string& size) {
  return "model: system\nparameters: {n: 1, k: 1, t: 1 h, mttf: 100}\nparts: {unit: {" + part +
         "}}\nmeasure: [reliability(1)]\nsize: {" + size + "}\n";
}

double mm1_loss(double r, double m) {
  return std::pow(r, m + 1) * (1 - r) / (1 - std::pow(r, m + 2));
}

}  // namespace

TEST_CASE("A monotone requirement is settled by a few designs of a huge range", "[sizing]") {
  const SizingResult result =
      sized(queue("vary: {m: {from: 0, to: 1e12}}, require: [b.loss <= 1e-30]"));
  const double m = result.chosen.parameters.at(0);
  CHECK(mm1_loss(0.9, m) <= 1e-30);
  CHECK(mm1_loss(0.9, m - 1) > 1e-30);
  CHECK(result.runner_up.value().parameters == Values{m - 1});
  CHECK(result.proof == Proof::exact);
  CHECK(result.designs_tried < 40);
}

TEST_CASE("An input that is not monotone in its parameter is not bisected", "[sizing]") {
  const SizingResult result = sized(
      queue("vary: {m: {from: 0, to: 300}}, require: [b.loss <= 0.01]", "1 + 50 * (m == 37)"));
  CHECK(result.chosen.parameters == Values{37});
  CHECK(result.proof == Proof::exact);
}

TEST_CASE("A cost with two valleys gets the deeper one", "[sizing]") {
  const SizingResult result = sized(
      queue("vary: {m: {from: 0, to: 900}}, minimize: 'b.loss + min(abs(m - 3), abs(m - 700))'"));
  CHECK(result.chosen.parameters == Values{700});
}

TEST_CASE("Designs that make no model are infeasible", "[sizing]") {
  SECTION("an overloaded queue has no wait") {
    const SizingResult result =
        sized(queue("vary: {c: {from: 1, to: 50}, r: {from: 6, to: 6}}, require: [b.wait <= 1 y]",
                    "unlimited"));
    CHECK(result.chosen.parameters == Values{7, 6});
    CHECK_THAT(result.runner_up.value().invalid, Contains("load"));
  }
  SECTION("more units are needed than there are") {
    const SizingResult result =
        sized(group("count: n, need: 3, survival: 0.9",
                    "vary: {n: {from: 1, to: 9}}, require: [reliability(1) >= 0.5]"));
    CHECK(result.chosen.parameters == Values{3});
  }
}

TEST_CASE("Probabilities near 1 are compared through their complements", "[sizing]") {
  const auto units_for = [](const std::string& requirement) {
    return sized(group("count: n, need: 1, survival: 0.9",
                       "vary: {n: {from: 1, to: 99}}, require: [" + requirement + "]"))
        .chosen.parameters.at(0);
  };
  CHECK(units_for("reliability(1) >= 1 - 2e-40") == 40);
  CHECK(units_for("1 - reliability(1) <= 2e-40") == 40);
  CHECK(units_for("reliability(1) >= 0.999999") == 6);
  CHECK(units_for("reliability(1) >= 99.999999%") == 8);
  CHECK(units_for("reliability(1) > 0.999999") == 7);
}

TEST_CASE("The goal may use derived parameters, units and varied arguments", "[sizing]") {
  // With one server 23 places are needed, for 53; two servers need 4, for 22; three need 2, for 25.
  const SizingResult cheapest =
      sized(queue("vary: {m: {from: 0, to: 99}, c: {from: 1, to: 9}}, require: [b.loss <= 1%], "
                  "minimize: price"));
  CHECK(cheapest.chosen.parameters == Values{4, 2});
  CHECK(cheapest.chosen.objective == 22);

  const SizingResult longest = sized(group("life: {law: exponential, mean: 100}",
                                           "vary: {t: {from: 1 s, to: 1 y, real: true}}, require: "
                                           "[reliability(t + 30 min) >= 0.9], maximize: t"));
  CHECK(longest.chosen.parameters.at(0) == Approx(-100 * std::log(0.9) - 0.5).epsilon(1e-8));
  CHECK(longest.proof == Proof::exact);
}

TEST_CASE("A real optimum with no known trend is found, and not called proven", "[sizing]") {
  // r / (1 + r) + 1 / (4 r) is least at r = 1.
  const SizingResult result = sized(queue(
      "vary: {r: {from: 0.01, to: 20, real: true}}, minimize: b.loss + 1 / (4 * r) + 0 * b.idle",
      "0"));
  CHECK(result.chosen.parameters.at(0) == Approx(1).epsilon(1e-4));
  CHECK(result.proof == Proof::none);
}

TEST_CASE("With no feasible design, the best value reachable is given", "[sizing]") {
  const SizingResult result =
      sized(queue("vary: {m: {from: 0, to: 12}}, require: [b.loss <= 1e-9]"));
  CHECK_FALSE(result.feasible);
  CHECK(result.proof == Proof::exact);
  CHECK(result.chosen.measures.at(0).value().value == Approx(mm1_loss(0.9, 12)));
}

TEST_CASE("A name that is both a parameter and a measure is resolved or refused", "[sizing]") {
  const std::string cold = "count: n, need: 1, standby: cold, life: {law: exponential, mean: mttf}";
  CHECK(sized(group(cold, "vary: {n: {from: 1, to: 9}}, require: [mttf >= 350 h]"))
            .chosen.parameters == Values{4});
  CHECK_THAT(refusal(group(cold, "vary: {n: {from: 1, to: 9}}, require: [mttf / n >= 350]")),
             Contains("both a parameter and a measure"));
}

TEST_CASE("A bad `size` is refused before any computing", "[sizing]") {
  const std::string vary = "vary: {m: {from: 0, to: 9}}";
  CHECK_THAT(refusal(queue(vary)), Contains("no aim"));
  CHECK_THAT(refusal(queue(vary + ", require: [b.loss]")), Contains("compares two things"));
  CHECK_THAT(refusal(queue(vary + ", require: [b.los < 1]")),
             Contains("test.yaml:6:") && Contains("`loss`"));
  CHECK_THAT(refusal(queue(vary + ", require: [b.loss < 1 / prize]")),
             Contains("did you mean `price`"));
  CHECK_THAT(refusal(queue(vary + ", minimize: m, maximize: m")), Contains("exclude each other"));
  CHECK_THAT(refusal(queue("vary: {m: {from: 0.5, to: 9}}, minimize: m")), Contains("real: true"));
  CHECK_THAT(refusal(queue("vary: {m: {from: 9, to: 0}}, minimize: m")), Contains("below `from`"));
  CHECK_THAT(refusal(queue("vary: {n: {from: 0, to: 9}}, minimize: m")),
             Contains("not under `parameters`"));
  CHECK_THAT(refusal(queue("vary: {m: {from: -9, to: -1}}, minimize: m")),
             Contains("`places` must be"));
  CHECK_THAT(refusal(queue(vary + ", minimize: m") + "sweep: {m: [1]}"),
             Contains("both swept and varied"));
}

TEST_CASE("A sum of measures separates by stock, and is reported as a whole", "[sizing]") {
  // With one on order on average, 0 to 3 spares leave 1, 0.368, 0.104 and 0.023 backorders.
  const SizingResult result = sized(R"(model: system
parameters: {x: 0, y: 0}
stocks:
  a: {spares: x, demand: &unit {law: exponential, mean: 1}, resupply: *unit}
  b: {spares: y, demand: *unit, resupply: *unit}
size:
  vary: {x: &range {from: 0, to: 50}, y: *range}
  require: [a.backorders + b.backorders <= 0.4]
  minimize: x + 5 * y
)");
  CHECK(result.chosen.parameters == Values{3, 1});
  CHECK_THAT(result.method, Contains("independent parts"));
  CHECK(result.measures.at(0).name == "a.backorders + b.backorders");
  CHECK(result.chosen.measures.at(0).value().value == Approx(6.5 * std::exp(-1) - 2));
}

TEST_CASE("A sweep sizes at each of its points", "[sizing]") {
  const ScenarioResult result = study_text(
      queue("vary: {m: {from: 0, to: 99}}, require: [b.loss <= 0.101]") + "sweep: {r: [0.1, 1, 2]}",
      Sides::exact_only);
  REQUIRE(result.points.size() == 3);
  CHECK(result.points[0].sizing.value().chosen.parameters == Values{0});
  CHECK(result.points[1].sizing.value().chosen.parameters == Values{8});
  CHECK_FALSE(result.points[2].sizing.value().feasible);
}

TEST_CASE("By simulation, at most 5 of 100 seeds give a design that misses", "[sizing]") {
  // Four units fail together with 0.0625, just too often; 20,000 replications say otherwise for
  // about one seed in three, so a search that trusted its estimates would fail here.
  int misses = 0;
  int safe = 0;
  for (int seed = 1; seed <= 100; ++seed) {
    const SizingResult result =
        sized(group("count: n, need: 1, survival: 0.5",
                    "vary: {n: {from: 1, to: 5}}, require: [unreliability(1) <= 0.0618]") +
                  fmt::format("run: {{seed: {}, replications: 20000}}", seed),
              Sides::simulated_only);
    misses += result.feasible && result.chosen.parameters != Values{5} ? 1 : 0;
    safe += result.feasible && result.proof == Proof::none && !result.notes.empty() ? 1 : 0;
  }
  CHECK(misses <= 5);
  CHECK(safe >= 95);
}

TEST_CASE("Sequential tests find the smallest buffer for any seed and thread count", "[sizing]") {
  // Three places lose 0.160, and four 0.126.
  const std::string yaml = queue("vary: {m: {from: 0, to: 1000}}, require: [b.loss <= 0.15]");
  int misses = 0;
  int proven = 0;
  for (int seed = 1; seed <= 100; ++seed) {
    const SizingResult result =
        sized(yaml + fmt::format("run: {{seed: {}, precision: 20%}}", seed), Sides::simulated_only);
    misses += mm1_loss(0.9, result.chosen.parameters.at(0)) > 0.15 ? 1 : 0;
    proven += result.proof == Proof::statistical && result.chosen.parameters == Values{4} ? 1 : 0;
  }
  CHECK(misses <= 5);
  CHECK(proven >= 95);

  std::vector<std::uint64_t> events;
  for (const int threads : {1, 3}) {
    with_threads(threads, [&] { events.push_back(sized(yaml, Sides::simulated_only).events); });
  }
  CHECK(events[0] == events[1]);
}

TEST_CASE("A neighbour that lies on the limit gives way to the safe design", "[sizing]") {
  const SizingResult result =
      sized(group("count: n, need: 1, survival: 0.5",
                  "vary: {n: {from: 1, to: 9}}, require: [unreliability(1) <= 0.25]") +
                "run: {precision: 10%, max_time: 0.5 s}",
            Sides::simulated_only);
  CHECK(result.chosen.parameters == Values{3});
  CHECK(result.runner_up.value().parameters == Values{2});
  CHECK(result.proof == Proof::none);
  CHECK_THAT(result.notes.at(0), Contains("safe design"));
}

}  // namespace relsim::test
