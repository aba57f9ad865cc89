#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "models/kinds.hpp"
#include "sim/random/stream.hpp"
#include "sim/sizing/knapsack.hpp"
#include "sim/sizing/problem.hpp"
#include "tests/sim/study/study_text.hpp"

namespace relsim::test {
namespace {

/// The score of what is infeasible.
constexpr double worst = std::numeric_limits<double>::max();
constexpr int top = 4;

class Dice {
 public:
  explicit Dice(int number) : stream_(StreamAddress(7) / static_cast<std::uint64_t>(number)) {}

  int between(int least, int most) {
    return least + static_cast<int>(stream_() % static_cast<std::uint64_t>(most - least + 1));
  }
  std::string one_of(const std::vector<std::string>& texts) {
    return texts[stream_() % texts.size()];
  }
  double uniform() { return stream_.uniform(); }

 private:
  Stream stream_;
};

/// A model in which x, y and z each run from 1 to `top`, and a measure of it.
struct Case {
  std::string model;
  std::string measure;
};

Case random_queue(Dice& dice) {
  const std::string service = dice.one_of(
      {"exponential, mean: 1", "exponential, rate: z / 2", "erlang, shape: 2, mean: 5 - z"});
  return {
      fmt::format("model: queue\nsources: {{in: {{every: {{law: {}}}, to: b, batch: {}}}}}\n"
                  "stations: {{b: {{servers: x, places: {}, service: {{law: {}}}}}}}\n",
                  dice.one_of({"exponential, rate: 1.3", "exponential, mean: z / 3",
                               "erlang, shape: 2, mean: 0.9"}),
                  dice.one_of({"1", "1", "2"}), dice.one_of({"y", "y - 2", "abs(y - 2)"}), service),
      "b." + dice.one_of(
                 {"loss", "loss", "wait", "throughput", "utilization", "in_system", "sojourn"})};
}

Case random_system(Dice& dice) {
  const bool repairs = dice.between(0, 1) == 1;
  std::string parts;
  std::string stocks;
  for (const std::string name : {"x", "y", "z"}) {
    const std::string life =
        fmt::format("life: {{law: exponential, mean: {}}}", dice.between(5, 30));
    const std::string repair = repairs ? ", repair: {law: exponential, mean: 2}" : "";
    const std::string resupply = repairs ? ", resupply: {law: exponential, mean: 6}" : "";
    std::string keys = dice.one_of(
        {"count: @, need: 1" + repair, "count: @, need: 2, standby: cold" + repair,
         "count: 4, need: @" + repair, "count: 2, stock: k@", "count: 2, need: 1, stock: k@",
         "count: 1, stock: kx", repairs ? "count: @, need: 1, crew: c" + repair : "count: @"});
    for (std::size_t at = 0; (at = keys.find('@')) != std::string::npos;) keys.replace(at, 1, name);
    parts += fmt::format("  p{}: {{{}, {}}}\n", name, keys, life);
    stocks += fmt::format("  k{0}: {{spares: {0} - 1{1}}}\n", name, resupply);
  }
  return {fmt::format("model: system\nparts:\n{}stocks:\n{}crews: {{c: {{size: 1}}}}\nsystem: {}\n",
                      parts, stocks,
                      dice.one_of({"{series: [px, py, pz]}", "{series: [px, py, pz]}",
                                   "{series: [px, {parallel: [py, pz]}]}",
                                   "{at_least: 2, of: [px, py, pz]}"})),
          repairs ? dice.one_of({"availability", "unavailability", "availability(3)"})
                  : dice.one_of({"reliability(8)", "unreliability(8)", "reliability(2 * z)",
                                 "kx.sufficiency(9)"})};
}

Case random_stocks(Dice& dice) {
  return {"model: system\nstocks:\n  depot: {spares: x - 1, resupply: {law: exponential, mean: 1}" +
              dice.one_of({"", ", channels: z"}) +
              "}\n"
              "  near: {spares: y - 1, from: depot, resupply: {law: constant, value: 0.5}, demand: "
              "{law: exponential, rate: 0.7}}\n"
              "  far: {spares: z, from: depot, demand: {law: exponential, rate: 0.6}}\n",
          dice.one_of({"near", "far", "depot"}) +
              dice.one_of({".fill_rate", ".backorders", ".on_hand", ".wait"})};
}

using Point = std::array<int, 3>;

/// The exact value of every valid design.
std::map<Point, double> all_values(const std::string& text) {
  const Scenario scenario(text, "test.yaml", model_kinds());
  std::map<Point, double> values;
  for (int i = 0; i < top * top * top; ++i) {
    const Point point{1 + i % top, 1 + i / top % top, 1 + i / top / top};
    const std::vector<Parameter> changes{
        {"x", {1.0 * point[0]}}, {"y", {1.0 * point[1]}}, {"z", {1.0 * point[2]}}};
    try {
      values[point] = scenario.design(changes).model->solve({}).at(0).exact.value().value;
    } catch (const InputError&) {
      continue;
    }
  }
  return values;
}

int broken_directions(const std::map<Point, double>& values,
                      const std::vector<Monotonicity>& directions) {
  int broken = 0;
  for (const auto& [point, value] : values) {
    for (std::size_t axis = 0; axis < directions.size(); ++axis) {
      Point next = point;
      ++next.at(axis);
      if (!values.contains(next) || directions[axis] == Monotonicity::unknown) continue;
      const double change = values.at(next) - value;
      const bool moves = std::abs(change) > 1e-9 * std::abs(value);
      broken +=
          moves && directions[axis] != (change > 0 ? Monotonicity::rising : Monotonicity::falling)
              ? 1
              : 0;
    }
  }
  return broken;
}

/// The keys of `size`, and the same as a function: the objective to minimize, or the worst.
struct Aim {
  std::string text;
  std::function<double(double cost, double value)> score;
  double sign = 1;
};

Aim random_aim(Dice& dice, const std::string& cost, const std::string& measure, double typical) {
  const double side = dice.between(0, 1) == 1 ? 1 : -1;
  const double limit = typical * (1 + 1e-6 * dice.between(1, 9)) + 1e-12;
  const int budget = dice.between(8, 40);
  switch (dice.between(0, 2)) {
    case 0:
      return {
          fmt::format("require: [{} {} {}], minimize: {}", measure, side > 0 ? "<=" : ">=", limit,
                      cost),
          [=](double price, double value) { return side * value <= side * limit ? price : worst; }};
    case 1:
      return {fmt::format("require: [{} <= {}], {}: {}", cost, budget,
                          side > 0 ? "minimize" : "maximize", measure),
              [=](double price, double value) { return price <= budget ? side * value : worst; },
              side};
    default:
      return {fmt::format("minimize: {} + {} * {}", cost, 50 * side, measure),
              [=](double price, double value) { return price + 50 * side * value; }};
  }
}

}  // namespace

TEST_CASE("Sizing and the models' trends agree with brute force", "[sizing]") {
  int by_parts = 0;
  int known_directions = 0;
  for (int number = 0; number < 100; ++number) {
    Dice dice(number);
    const Case drawn = number % 5 == 0   ? random_queue(dice)
                       : number % 5 == 1 ? random_stocks(dice)
                                         : random_system(dice);
    const std::string model =
        drawn.model + "parameters: {x: 1, y: 1, z: 1}\nmeasure: [" + drawn.measure + "]\n";
    const std::map<Point, double> values = all_values(model);
    const Point prices{dice.between(1, 6), dice.between(1, 6), dice.between(1, 6)};
    const Aim aim = random_aim(
        dice, fmt::format("{} * x + {} * y + z * {}", prices[0], prices[1], prices[2]),
        drawn.measure,
        std::next(values.begin(), dice.between(0, static_cast<int>(values.size()) - 1))->second);
    const std::string text =
        model + fmt::format("size: {{vary: {{x: &all {{from: 1, to: {}}}, y: *all, z: *all}}, {}}}",
                            top, aim.text);
    INFO(text);

    const Scenario scenario(text, "test.yaml", model_kinds());
    const std::vector<Monotonicity> directions =
        sizing::Problem::read(scenario, {}).measures.at(0).directions;
    CHECK(broken_directions(values, directions) == 0);
    known_directions += static_cast<int>(std::ranges::count(directions, Monotonicity::rising) +
                                         std::ranges::count(directions, Monotonicity::falling));

    double best = worst;
    for (const auto& [point, value] : values) {
      best = std::min(
          best,
          aim.score(prices[0] * point[0] + prices[1] * point[1] + prices[2] * point[2], value));
    }
    const SizingResult result = study_text(text, Sides::exact_only).points.at(0).sizing.value();
    CHECK(result.proof == Proof::exact);
    REQUIRE(result.feasible == (best < worst));
    if (result.feasible)
      CHECK(aim.sign * result.chosen.objective.value() == Approx(best).epsilon(1e-9));
    by_parts += result.method.starts_with("dynamic") ? 1 : 0;
  }
  CHECK(by_parts >= 10);
  CHECK(known_directions >= 100);
}

TEST_CASE("The knapsack agrees with brute force under several limits", "[sizing]") {
  using sizing::Knapsack;
  constexpr std::size_t groups = 5;
  constexpr std::size_t options = 4;
  for (int number = 0; number < 100; ++number) {
    Dice dice(number);
    const auto limits = static_cast<std::size_t>(dice.between(1, 3));
    Knapsack knapsack{std::vector(groups, std::vector<Knapsack::Option>(options))};
    for (std::size_t k = 0; k < limits; ++k) knapsack.limits.at(k) = 2 * dice.uniform() - 1;
    for (auto& group : knapsack.groups) {
      for (Knapsack::Option& option : group) {
        option.cost = number % 2 == 0 ? dice.between(-3, 9) : dice.uniform();
        for (std::size_t k = 0; k < limits; ++k) option.loads.at(k) = dice.uniform() - 0.4;
      }
    }
    const auto cost_of = [&](const Knapsack::Choice& choice) {
      Knapsack::Option sum;
      for (std::size_t g = 0; g < groups; ++g) {
        sum.cost += knapsack.groups[g][choice[g]].cost;
        for (std::size_t k = 0; k < limits; ++k)
          sum.loads[k] += knapsack.groups[g][choice[g]].loads[k];
      }
      return std::ranges::equal(sum.loads, knapsack.limits, std::less_equal()) ? sum.cost : worst;
    };
    double best = worst;
    Knapsack::Choice choice(groups);
    for (std::size_t code = 0; code < 1U << (2 * groups); ++code) {
      for (std::size_t g = 0; g < groups; ++g) choice[g] = (code >> (2 * g)) % options;
      best = std::min(best, cost_of(choice));
    }
    const Knapsack::Answer answer = knapsack.solve({});
    CAPTURE(number);
    CHECK(answer.proven);
    CHECK((answer.choice ? cost_of(*answer.choice) : worst) == best);
  }
}

}  // namespace relsim::test
