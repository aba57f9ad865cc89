#include "models/system/solve/over_time.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "sim/exact/integrate.hpp"

namespace relsim::system::solver {
namespace {

constexpr double least_accuracy = 1e-6;
constexpr double max_beats = 400;

Refined evaluate(const Traits& traits, double horizon, const Deadline& deadline,
                 const std::function<double(const Mesh&)>& result) {
  const bool needs_mesh = traits.mesh_spread && horizon > 0 && horizon != forever;
  const bool has_kinks =
      std::any_of(traits.kinks.begin(), traits.kinks.end(), [](double t) { return t > 0; });
  const Refined refined = needs_mesh
                              ? refine(result, horizon, *traits.mesh_spread, has_kinks, deadline)
                              : Refined{result({}), Exact().relative_error};
  if (!std::isfinite(refined.value)) throw NoExact("it has no finite value that can be computed");
  return refined;
}

void check_accuracy(const Refined& refined) {
  if (refined.relative_error <= least_accuracy) return;
  throw NoExact(fmt::format("the numerical convolution does not reach a relative error of {:g}",
                            least_accuracy));
}

double common_period(const std::vector<Traits::PeriodicInstant>& beats) {
  const double longest = std::max_element(beats.begin(), beats.end())->period;
  for (int multiple = 1; multiple <= max_beats; ++multiple) {
    const auto divides = [period = multiple * longest](const Traits::PeriodicInstant& beat) {
      return std::abs(std::remainder(period, beat.period)) <= 1e-13 * period;
    };
    if (std::all_of(beats.begin(), beats.end(), divides)) return multiple * longest;
  }
  throw TooManyDates("the intervals of the calendar have no short common multiple");
}

double mean_over(double t, const Traits& traits, const Deadline& deadline, const RealFunction& f) {
  const auto breaks = breaks_until(t, traits);
  if (!breaks) throw TooManyDates("there are too many periods to sum over");
  return integrate(f, 0, t, *breaks, deadline, quadrature_tolerance) / t;
}

}  // namespace

Exact exact_number(const Traits& traits, double horizon, const Deadline& deadline,
                   const std::function<double(const Mesh&)>& result) {
  const Refined refined = evaluate(traits, horizon, deadline, result);
  check_accuracy(refined);
  return {refined.value, traits.method, std::nullopt, refined.relative_error};
}

Exact exact_probability(const Traits& traits, double horizon, Side wanted, const Deadline& deadline,
                        const std::function<double(const Mesh&, Side)>& result) {
  const auto of = [&](Side side) {
    return evaluate(traits, horizon, deadline,
                    [&](const Mesh& mesh) { return result(mesh, side); });
  };
  Side side = &Probability::no;
  Refined smaller = of(side);
  if (smaller.value > 0.5) smaller = of(side = &Probability::yes);

  // No error in so small a complement can show in the value.
  const bool is_one = side != wanted && smaller.value < 1e-25;
  if (!is_one) check_accuracy(smaller);
  const Probability both{smaller.value, 1 - smaller.value};
  Exact exact = Exact::of(side == wanted ? both : both.opposite(), traits.method);
  exact.relative_error = std::min(smaller.relative_error, 1.0);
  return exact;
}

double long_run_mean(const Traits& traits, const Deadline& deadline, const Observable& value) {
  if (traits.clockwork_units + (traits.beats.empty() ? 0 : 1) > 1) {
    throw NoExact("units with fixed lives and repair times stay in step, and are not independent");
  }
  if (traits.beats.empty()) return value({});
  if (traits.averages) return value({.averaged = true});
  return mean_over(common_period(traits.beats), {.beats = traits.beats}, deadline,
                   [&](double clock) { return value({.clock = clock}); });
}

double mean_until(double t, const Traits& traits, const Mesh& mesh, const Deadline& deadline,
                  const Observable& value) {
  if (t == 0) return value({.time = 0});
  if (traits.averages) return value({.time = t, .averaged = true});
  const auto at = [&](double time) { return value({.time = time, .mesh = mesh}); };
  return traits.mesh_spread ? integral_on(mesh, traits, at) / t
                            : mean_over(t, traits, deadline, at);
}

double integral_on(const Mesh& mesh, const Traits& traits, const std::function<double(double)>& f) {
  const double horizon = mesh.step * static_cast<double>(mesh.cells);
  if (traits.jumps || !traits.beats.empty() || traits.steepest_fall < 5e-4 * horizon) {
    throw NoExact("a numerical convolution cannot be integrated across events at fixed times");
  }
  return mesh.integral(f);
}

std::optional<std::vector<double>> breaks_until(double t, const Traits& traits) {
  if (!traits.lists_all_jumps) throw NoExact("it can change at too many fixed times to sum over");
  std::vector<double> breaks = traits.kinks;
  double beats = 0;
  for (const auto& [period, offset] : traits.beats) {
    if ((beats += t / period) > max_beats) return std::nullopt;
    for (int cycle = 0; cycle * period + offset < t; ++cycle)
      breaks.push_back(cycle * period + offset);
  }
  return breaks;
}

}  // namespace relsim::system::solver
