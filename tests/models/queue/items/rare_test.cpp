#include <cmath>

#include "models/queue/simulate/rare/tilt.hpp"
#include "tests/models/queue/items/story.hpp"

namespace relsim::test::items {
namespace {

std::string mean_of(double mean) { return exponential_law(1 / mean); }

std::string on_off(int count, const std::string& lasts, const std::string& every,
                   const std::string& more = "") {
  return fmt::format(
      "a: {{to: q, count: {}, phases: {{on: {{lasts: {}, every: {}}}, off: {{lasts: "
      "{}}}}}, {}}}",
      count, lasts, every, mean_of(15), more);
}

std::string poisson(const std::string& name, double rate, const std::string& more = "to: q") {
  return fmt::format("{}: {{every: {}, {}}}, ", name, exponential_law(rate), more);
}

std::string markov(const std::string& name, const std::string& more) {
  return fmt::format("{}: {{service: {}, {}}}, ", name, exponential_law(1), more);
}

}  // namespace

TEST_CASE("A tilted law, weighted by its likelihood ratio, is the law again", "[queue][rare]") {
  const Law law = GENERATE(
      Law(Law::Gamma{2, 1}, 0.5), Law(Law::Uniform{1, 3}), Law(Law::Discrete{{0, 1, 1, 4}}),
      Law(Law::Counted{Law::Counted::Kind::geometric, 2}),
      Law(Law::Counted{Law::Counted::Kind::poisson, 2}),
      Law(Law::Mixture{{0.5, 0.5}, {Law::constant(3), Law::exponential(1)}}, 1));
  const double slope = GENERATE(-0.2, 0.3);
  const queue::Tilt tilt(law, slope);
  Variates variates(tilt.tilted());
  variates.restart(StreamAddress(1));
  constexpr int draws = 50'000;
  double weights = 0;
  double values = 0;
  for (int i = 0; i < draws; ++i) {
    const double value = variates.next();
    weights += std::exp(tilt.log_likelihood(value)) / draws;
    values += value * std::exp(tilt.log_likelihood(value)) / draws;
  }
  CHECK(weights == Approx(1).epsilon(0.02));
  CHECK(values == Approx(law.mean()).epsilon(0.03));
  CHECK((tilt.tilted().mean() - law.mean()) * slope > 0);
}

TEST_CASE("Rare events of traffic agree with their exact values", "[queue][items][rare]") {
  const std::string erlang = "{law: erlang, shape: 2, mean: 5}";
  const auto [sources, stations, name, method] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
          {on_off(4, mean_of(5), mean_of(2)), markov("q", "places: 70"), "q.loss",
           "exponential tilting"},
          {on_off(4, mean_of(5), mean_of(2)), markov("q", "places: 120"), "q.wait_exceeds(70)",
           "exponential tilting"},
          {on_off(2, erlang, "{law: erlang, shape: 2, mean: 1.2}"), markov("q", "places: 45"),
           "q.loss", "exponential tilting"},
          {poisson("a", 0.15, "to: q, batch: {law: geometric, mean: 3}"), markov("q", "places: 90"),
           "a.loss", "exponential tilting"},
          {poisson("a", 0.05), markov("q", ""), "a.sojourn_exceeds(22)", "exponential tilting"},
          {on_off(3, mean_of(5), mean_of(2)), markov("q", "servers: 2, places: 14"), "q.loss",
           "splitting"},
          {poisson("a", 0.3), markov("q", "places: 12"), "q.overflow(50)", "splitting"},
          {poisson("a", 0.3), markov("q", "places: 12"), "q.time_to_overflow", "splitting"},
          {on_off(1, mean_of(5), mean_of(2)), markov("q", "places: 12"), "q.time_to_overflow",
           "splitting"},
          {poisson("a", 0.2) + poisson("b", 0.5, "to: q, priority: 1"),
           markov("q", "places: 8, when_full: push_out"), "a.loss", "splitting"},
          {poisson("a", 0.3), markov("q", "next: {r: 1}") + markov("r", ""),
           "a.sojourn_exceeds(18)", "splitting"},
          {poisson("a", 1), markov("q", "servers: 8, patience: " + mean_of(2)), "q.abandoned",
           "splitting"},
          {poisson("a", 0.2, "to: q, size: {law: empirical, values: [1, 100], weights: [1, 1e-8]}"),
           markov("q", "capacity: 11"), "q.byte_loss", "splitting"},
      }));
  CAPTURE(sources, stations, name);
  const PointResult point = run_text(queue_text(sources, stations, name) + "run: {precision: 10%}");
  check_estimate(point, name, exact(point, name));
  CHECK(estimate(point, name).method == method);
  CHECK(estimate(point, name).doubt.empty());
}

TEST_CASE("Tilting agrees with plain runs where no exact value exists", "[queue][items][rare]") {
  const std::string sizes = "size: {law: empirical, values: [64, 576, 1500], weights: [11, 6, 3]}";
  const auto [sources, station, name] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {on_off(4, mean_of(5), constant_law(1), sizes), "q: {bandwidth: 900, capacity: 8000}",
       "q.byte_loss"},
      {on_off(4, constant_law(5), constant_law(1), "size: {law: uniform, min: 64, max: 1500}"),
       "q: {bandwidth: 1600, capacity: 8000}", "q.loss"},
      {on_off(1, mean_of(9), constant_law(1)), "q: {clock: 1.5, places: 16}", "q.loss"},
      {on_off(3, "{law: uniform, min: 1, max: 9}", "{law: uniform, min: 0, max: 2}", sizes),
       "q: {bandwidth: 900}", "q.wait_exceeds(4)"},
  }));
  CAPTURE(sources, station, name);
  const auto by = [&, sources = sources, station = station,
                   name = name](const std::string& method) {
    return estimate(simulate_text(queue_text(sources, station, name) +
                                  "run: {precision: 5%, method: " + method + "}"),
                    name);
  };
  const Estimate tilted = by("rare");
  const Estimate plain = by("plain");
  CHECK(tilted.method == "exponential tilting");
  CHECK(std::abs(tilted.value - plain.value) < 4 * std::hypot(tilted.std_error, plain.std_error));
}

TEST_CASE("A short run names the rare cause that it has not seen", "[queue][items][rare]") {
  const std::string seldom = "{law: empirical, values: [5, 5e5], weights: [1, 1e-7]}";
  const auto [sources, stations, cause] =
      GENERATE_COPY(table<std::string, std::string, std::string>({
          {on_off(1, seldom, mean_of(0.5)), markov("q", ""), "the phases `on` of `a`"},
          {poisson("a", 0.1, "to: q, batch: " + seldom), markov("q", ""), "the batches of `a`"},
          {poisson("a", 0.5, "to: q, size: " + seldom), "q: {bandwidth: 5}", "the services at `q`"},
          {poisson("a", 0.5),
           markov("q", "phases: {on: {lasts: 50, servers: 1}, off: {servers: 0, lasts: " + seldom +
                           "}}"),
           "the phases `off` of `q`"},
      }));
  const PointResult point = simulate_text(queue_text(sources, stations, "q.wait") +
                                          "run: {replications: 32, warmup: 1000, horizon: 3000}");
  CHECK_THAT(estimate(point, "q.wait").doubt, Catch::Contains(cause));
}

}  // namespace relsim::test::items
