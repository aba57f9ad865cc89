#include "tests/models/queue/random_traffic.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using TrafficKind = RandomTraffic::Kind;

int number_from(const char* variable, int usual) {
  const char* const asked = std::getenv(variable);
  return asked != nullptr ? std::stoi(asked) : usual;
}

/// A value and its standard error. Errors are added plainly, which holds whatever the correlation.
struct Uncertain {
  double value = 0;
  double error = 0;

  Uncertain operator+(Uncertain other) const { return {value + other.value, error + other.error}; }
  Uncertain operator*(Uncertain other) const {
    return {value * other.value, error * std::abs(other.value) + other.error * std::abs(value)};
  }
  [[nodiscard]] Uncertain rest() const { return {1 - value, error}; }
};

/// Holds the values of a model against one another. Returns how many laws could be checked.
int check_conservation(const RandomTraffic& model, bool is_exact) {
  std::vector<std::string> names;
  for (int station = 0; station < model.stations; ++station) {
    for (const char* word : {"throughput", "in_system", "sojourn", "loss", "abandoned"}) {
      names.push_back(fmt::format("q{}.{}", station, word));
    }
  }
  for (std::size_t source = 0; source < model.sources.size(); ++source) {
    for (const char* name : {"s{}.loss", "s{}.throughput", "q0.s{}.byte_loss"}) {
      names.push_back(fmt::format(fmt::runtime(name), source));
    }
  }
  names.emplace_back("q0.byte_loss");
  const std::string yaml = model.text(names) + "run: {replications: 32, method: plain}\n";
  CAPTURE(yaml);
  const PointResult point = is_exact ? solve_text(yaml) : simulate_text(yaml);
  const auto value = [&](const std::string& name) -> Uncertain {
    const auto found = std::ranges::find(point.measures, name, &MeasureResult::name);
    if (found == point.measures.end()) return {NAN};
    if (is_exact) return {found->solution.exact ? found->solution.exact->value : NAN};
    return found->estimate ? Uncertain{found->estimate->value, found->estimate->std_error}
                           : Uncertain{NAN};
  };
  int laws = 0;
  const auto check_equal = [&](const std::string& law, Uncertain left, Uncertain right) {
    if (std::isnan(left.value + right.value)) return;
    CAPTURE(law, left.value, right.value);
    CHECK(std::abs(left.value - right.value) <= 5 * (left.error + right.error) + 1e-9 * left.value);
    ++laws;
  };

  for (int station = 0; station < model.stations; ++station) {
    const auto of = [&](const char* word) { return value(fmt::format("q{}.{}", station, word)); };
    const Uncertain served = (of("loss") + of("abandoned")).rest();
    // Items that are pushed out have been there, and count in no sojourn.
    if (model.stations_text.find("push_out") != std::string::npos) continue;
    check_equal("Little's law", of("in_system") * served,
                of("throughput") * of("loss").rest() * of("sojourn"));
  }
  Uncertain bytes;
  Uncertain lost_bytes;
  for (std::size_t index = 0; index < model.sources.size(); ++index) {
    const auto of = [&](const char* name) { return value(fmt::format(fmt::runtime(name), index)); };
    const auto [rate, size] = model.sources[index];
    const Uncertain sent{rate > 0 ? rate : NAN, 1e-6 * rate};
    check_equal("items are served or lost", of("s{}.throughput"), sent * of("s{}.loss").rest());
    bytes = bytes + sent * Uncertain{size};
    lost_bytes = lost_bytes + sent * Uncertain{size} * of("q0.s{}.byte_loss");
  }
  const bool come_once = model.stations == 1 &&
                         model.stations_text.find("next") == std::string::npos &&
                         model.sources_text.find("route") == std::string::npos;
  if (come_once)
    check_equal("the sources' lost bytes add up", bytes * value("q0.byte_loss"), lost_bytes);
  return laws;
}

}  // namespace

TEST_CASE("Simulation and exact value agree on random traffic", "[queue][random][traffic]") {
  const auto [kind, method, usual_number, least_share] = GENERATE(
      table<TrafficKind, std::string, int, double>({{TrafficKind::markov, "auto", 48, 0.9},
                                                    {TrafficKind::product_form, "auto", 30, 0.5},
                                                    {TrafficKind::markov, "rare", 3, 0.9}}));
  const int first = number_from("RELSIM_FIRST_MODEL", 0);
  const int models = number_from("RELSIM_RANDOM_MODELS", 60) * usual_number / 60;
  std::size_t measures = 0;
  std::size_t solved = 0;
  for (int number = first; number < first + models; ++number) {
    const RandomTraffic model(number, kind);
    const PointResult known = solve_text(model.text(model.measures));
    std::vector<std::string> names;
    for (const MeasureResult& result : known.measures) {
      const std::optional<Exact>& value = result.solution.exact;
      ++measures;
      solved += value ? 1 : 0;
      // A run would go on until its time is up for what never happens, or for a quantile near 0.
      const double least = result.name.find("quantile") == std::string::npos ? 0.005 : 0.1;
      if (value && std::min(value->value, value->complement.value_or(1)) > least) {
        names.push_back(result.name);
      }
    }
    if (names.empty()) continue;
    const std::string yaml = model.text(names) + "run: {precision: 10%, method: " + method + "}\n";
    CAPTURE(number, yaml);
    for (const MeasureResult& result : simulate_text(yaml).measures) {
      CAPTURE(result.name, result.estimate.value().value);
      CHECK(result.estimate->plausible.low <= exact(known, result.name) * (1 + 1e-9));
      CHECK(result.estimate->plausible.high >= exact(known, result.name) * (1 - 1e-9));
      CHECK(result.estimate->doubt.empty());
    }
  }
  CHECK(static_cast<double>(solved) >= least_share * static_cast<double>(measures));
}

TEST_CASE("Random traffic keeps Little's law, its items and its bytes",
          "[queue][random][traffic]") {
  const TrafficKind kind =
      GENERATE(TrafficKind::markov, TrafficKind::product_form, TrafficKind::general);
  const int models = number_from("RELSIM_RANDOM_MODELS", 60) / 5;
  int laws = 0;
  for (int number = 0; number < models; ++number) {
    laws += check_conservation(RandomTraffic(number, kind), kind != TrafficKind::general);
  }
  CHECK(laws >= models);
}

}  // namespace relsim::test
