#include "sim/study/occupancy.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace relsim {
namespace {

using Levels = std::vector<Occupancy::Level>;

/// Finds some measures of one station, all by the same side.
class StationProbe {
 public:
  StationProbe(const StationSize& station, const Scenario& scenario,
               std::span<const Parameter> parameters, const Deadline& deadline)
      : station_(&station), scenario_(&scenario), parameters_(parameters), deadline_(deadline) {}

  [[nodiscard]] Levels levels(bool is_exact) const {
    constexpr std::int64_t max_exact_levels = 250, max_simulated_levels = 40;
    const std::int64_t most = is_exact ? max_exact_levels : max_simulated_levels;
    std::int64_t last = station_->capacity.value_or(INT64_MAX);
    const bool is_cut = last >= most;
    if (is_cut) {
      const Levels mean = find({"in_system"}, is_exact, 0.1);
      if (mean.empty() || !(mean[0].share < 1e12)) return {};
      // Even a geometric tail is down to a thousandth here.
      last = std::min<std::int64_t>(last, std::llround(7 * mean[0].share) + 6);
    }
    const std::int64_t step = last / most + 1;
    std::vector<std::string> words;
    for (std::int64_t items = 0; items <= last; items += step)
      words.push_back(fmt::format("state({})", items));
    Levels found = find(words, is_exact, 0.01 / static_cast<double>(step));
    double peak = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
      found[i].items = static_cast<std::int64_t>(i) * step;
      peak = std::max(peak, found[i].share);
    }
    while (is_cut && found.size() > 4 && found.back().share < 1e-3 * peak) found.pop_back();
    return found;
  }

 private:
  /// All or nothing. A simulation goes on to a half-width of `reach`, relative above a value of 1.
  [[nodiscard]] Levels find(const std::vector<std::string>& words, bool is_exact,
                            double reach) const {
    Design design = scenario_->bare_design(parameters_, deadline_);
    for (const std::string& word : words) {
      design.add_measure(
          Field(scalar_node(station_->name + "." + word, {}), "measure", {}, design.scope));
    }
    Levels found;
    if (is_exact) {
      for (const Solution& solution : solutions_of(design, deadline_.share(0.5))) {
        if (!solution.exact) return {};
        found.push_back({.share = solution.exact->value});
      }
      return found;
    }
    Simulator simulator(design.model->simulation(), {.confidence = design.settings.confidence,
                                                     .seed = design.settings.seed,
                                                     .method = Method::plain,
                                                     .sampler = design.settings.sampler});
    simulator.advance(
        [&](std::size_t, const Estimate& estimate) {
          return estimate.half_width() <= reach * std::max(estimate.value, 1.0);
        },
        deadline_);
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::optional<Estimate> estimate = simulator.estimate(i);
      if (!estimate) return {};
      found.push_back({.share = estimate->value, .interval = {{estimate->low, estimate->high}}});
    }
    return found;
  }

  const StationSize* station_;
  const Scenario* scenario_;
  std::span<const Parameter> parameters_;
  Deadline deadline_;
};

}  // namespace

std::optional<Occupancy> occupancy_of(const StationSize& station, const Scenario& scenario,
                                      std::span<const Parameter> parameters, Sides sides,
                                      const Deadline& deadline) {
  const StationProbe probe(station, scenario, parameters, deadline);
  Levels levels;
  if (sides != Sides::simulated_only) levels = probe.levels(true);
  if (levels.empty() && sides != Sides::exact_only) levels = probe.levels(false);
  if (levels.empty()) return std::nullopt;
  return Occupancy{station, std::move(levels)};
}

}  // namespace relsim
