#include <cmath>

#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

constexpr double negligible = 1e-18;
constexpr double max_periods_of_life = 3000;
constexpr double max_periods_of_repair = 6;

/// A cycle runs from one inspection that finds the unit failed to the next. These are the expected
/// numbers of its periods in which, at a given time after the inspection, the unit is so.
struct Periods {
  double up = 0, down = 0;
  double failing = 0;  ///< This is a rate per unit of time.
};

Periods count_periods(const Law& life, double repair, double period, double phase) {
  Periods periods{.down = std::max(0.0, std::ceil((repair - phase) / period))};
  for (double start = periods.down * period - repair; life.survival(start) > negligible;
       start += period) {
    // Without memory, each whole period is the one before it scaled down.
    const bool sums_up = start >= 0 && life.exponential_rate();
    const double weight = sums_up ? 1 / life.cdf(period) : 1;
    periods.up += weight * life.survival(start + phase);
    periods.down += weight * (sums_up ? life.survival(start) * life.cdf(phase)
                                      : ends_between(life, start, start + phase));
    periods.failing += weight * life.density(start + phase);
    if (sums_up) break;
  }
  return periods;
}

/// Units whose cycles were all, say, two periods long would stay in step with each other.
bool cycles_vary(const Law& life, const Law& repair, double period) {
  if (!life.atoms().empty()) return false;
  if (life.max() == forever || life.max() + repair.max() <= period) return true;
  return life.mixture() == nullptr && life.max() - life.min() > period;
}

}  // namespace

std::optional<Unit> inspected_unit(const Part& part, const Law& life, const Deadline& deadline) {
  const Law& repair = *part.repair;
  const double period = *part.inspect_every;
  const double repair_periods = std::ceil(repair.time_survived_with(negligible) / period);
  const bool is_in_reach = life.exponential_rate()
                               ? repair.is_discrete() || repair_periods <= max_periods_of_repair
                               : repair.constant_value() && life.time_survived_with(negligible) <=
                                                                max_periods_of_life * period;
  if (part.replace_at || !is_in_reach || !cycles_vary(life, repair, period)) return std::nullopt;

  const double offset = std::fmod(part.inspect_first.value_or(0), period);
  const auto mean = [=](double Periods::*count, double phase) {
    std::vector<double> breaks;
    for (int k = 0; k <= std::min(repair_periods, max_periods_of_repair); ++k) {
      breaks.insert(breaks.end(), {k * period, k * period + phase});
    }
    const auto given = [&](double time) { return count_periods(life, time, period, phase).*count; };
    return expectation(repair, given, breaks, deadline);
  };
  const double cycle = mean(&Periods::up, period / 2) + mean(&Periods::down, period / 2);

  Unit unit{.traits = {.method = "renewal at inspections", .beats = {{period, offset}}},
            .is_last_resort = !repair.is_discrete(),
            .long_run_failures = 1 / (cycle * period),
            .share_in_repair = repair.mean() / (cycle * period)};
  for (const double end : repair.kinks()) {
    unit.traits.beats.push_back({period, std::fmod(offset + end, period)});
    for (const double kink : life.kinks()) {
      unit.traits.beats.push_back({period, std::fmod(offset + end + kink, period)});
    }
  }
  unit.read = [=](const Query& query) {
    const double phase =
        std::fmod(query.clock + (query.clock < offset ? period - offset : -offset), period);
    const double down = mean(&Periods::down, phase) / cycle;
    return InstantValue{{down < 0.5 ? 1 - down : mean(&Periods::up, phase) / cycle, down},
                        query.with_flows ? mean(&Periods::failing, phase) / cycle : 0};
  };
  return unit;
}

}  // namespace relsim::system::solver
