#include <cstdlib>
#include <map>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "tests/models/system/random_system.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

int setting(const char* name, int usual) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : usual;
}

std::string scenario(const RandomSystem& system, const std::vector<std::string>& measures) {
  return fmt::format("{}measure: ['{}']\n", system.yaml, fmt::join(measures, "', '"));
}

struct Tally {
  int measures = 0, solved = 0, agreed = 0;
  std::map<std::string, int> gaps;

  void compare(const RandomSystem& system, std::vector<std::string> names, const std::string& run) {
    if (names.empty()) return;
    if (!refusal(scenario(system, names)).empty()) {
      std::erase_if(names, [&](const std::string& name) {
        return !refusal(scenario(system, {name})).empty();
      });
    }
    if (names.empty()) return;
    const std::string yaml = scenario(system, names) + "run: " + run + "\n";
    INFO(yaml);
    for (const MeasureResult& result : run_text(yaml).measures) {
      ++measures;
      if (!result.solution.exact) {
        ++gaps[result.solution.no_exact];
        continue;
      }
      ++solved;
      agreed += result.verdict == Verdict::agrees ? 1 : 0;
      INFO(result.name << " is exactly " << result.solution.exact->value << ", and simulated as "
                       << result.estimate.value_or(Estimate()).value);
      CHECK(result.verdict != Verdict::differs);
    }
  }
};

/// The mean life, where it is short enough to simulate in a moment.
void add_mean_life(RandomSystem& system) {
  const std::string yaml = scenario(system, {"mttf"});
  if (!refusal(yaml).empty()) return;
  const auto mean = solve_text(yaml).measures.front().solution.exact;
  if (mean && mean->value < 10) system.early_measures.emplace_back("mttf");
}

/// RELSIM_RANDOM_SYSTEMS sets how many, RELSIM_FIRST_SYSTEM the first seed, and RELSIM_EFFORT
/// multiplies the replications.
Tally compare_random_systems(Laws laws, int usual_number, const char* method = "auto",
                             decltype(&random_system) draw = random_system) {
  const int first = setting("RELSIM_FIRST_SYSTEM", 1);
  const int systems = setting("RELSIM_RANDOM_SYSTEMS", usual_number);
  const int effort = setting("RELSIM_EFFORT", 1);
  Tally tally;
  for (int seed = first; seed < first + systems; ++seed) {
    CAPTURE(seed);
    RandomSystem system = draw(static_cast<std::uint64_t>(seed), laws);
    const std::string refused = refusal(scenario(system, {"reliability(1)"}));
    INFO((refused.empty() ? "" : system.yaml + refused));
    CHECK(refused.empty());
    add_mean_life(system);
    tally.compare(
        system, system.early_measures,
        fmt::format("{{seed: {}, method: {}, replications: {}}}", seed, method, 4000 * effort));
    tally.compare(system, system.long_run_measures,
                  fmt::format("{{seed: {}, method: {}, replications: {}, horizon: 270}}", seed,
                              method, 128 * effort));
  }
  if (systems != usual_number) {
    std::string summary = fmt::format("{} systems, {} measures, {} solved, {} agree", systems,
                                      tally.measures, tally.solved, tally.agreed);
    for (const auto& [reason, count] : tally.gaps)
      summary += fmt::format("\n{}: {}", count, reason);
    WARN(summary);
  }
  return tally;
}

}  // namespace

TEST_CASE("Simulation and exact value agree on random Markov systems", "[system][random]") {
  const Tally tally = compare_random_systems(Laws::markov, 300);
  CHECK(tally.solved >= 0.95 * tally.measures);
  CHECK(tally.agreed >= 0.9 * tally.solved);
}

TEST_CASE("Splitting keeps every rule of random systems", "[system][random-rare]") {
  const Tally tally = compare_random_systems(Laws::markov, 5, "rare");
  CHECK(tally.agreed >= 0.9 * tally.solved);
}

TEST_CASE("Simulation and exact value agree on random Markov plants", "[system][random-plants]") {
  const Tally tally = compare_random_systems(Laws::markov, 50, "auto", random_plant);
  CHECK(tally.solved >= 0.8 * tally.measures);
  CHECK(tally.agreed >= 0.9 * tally.solved);
}

TEST_CASE("With any laws, a method for plants is used only where it holds",
          "[system][random-plant-laws]") {
  const Tally tally = compare_random_systems(Laws::any, 60, "auto", random_plant);
  CHECK(tally.solved >= 100);  // Most such plants have no exact value.
  CHECK(tally.agreed >= 0.9 * tally.solved);
}

TEST_CASE("With any laws, a method is used only where it holds", "[system][random-laws]") {
  const Tally tally = compare_random_systems(Laws::any, 100);
  CHECK(tally.solved >= 250);  // Most such systems have no exact value.
  CHECK(tally.agreed >= 0.9 * tally.solved);
}

}  // namespace relsim::test
