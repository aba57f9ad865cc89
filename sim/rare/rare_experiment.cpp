#include "sim/rare/rare_experiment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/rare/calibration.hpp"
#include "sim/rare/splitter.hpp"
#include "sim/store/memo.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Calibration> = 6;
template <>
inline constexpr int member_count<Calibration::Entries> = 3;

namespace {

/// The rate of failure must have settled long before a life that outlasts its early phase ends.
constexpr double least_memories_in_a_life = 1000;

/// What a splitting run could still miss: entries into a level that it makes too seldom, and
/// any causes that the method lists because its levels do not see them.
Causes causes_of(const RareEventMethod& method, const Calibration& calibration) {
  const Statistic& statistic = method.experiment.targets.front().statistic;
  const bool is_base = method.rare_column != statistic.column;
  CauseList causes;
  for (const Cause& own : statistic.causes ? *statistic.causes : std::vector<Cause>())
    causes.add(own);
  for (const Calibration::Entries& each : calibration.entries) {
    causes.add({each.cause, each.rate, is_base ? 0 : each.size, is_base ? each.size : 0});
  }
  if (method.life == RareEventMethod::Life::has_early_phase) {
    causes.add({.name = "failures soon after the start",
                .frequency = Splitter::lives_averaged,
                .base = calibration.rate / Splitter::lives_averaged,
                .is_persistent = true});
  }
  return causes.finish();
}

}  // namespace

std::optional<Experiment> rare_experiment(const RareEventMethod& method, double plain_events,
                                          double plain_speed, StreamAddress address,
                                          const Deadline& deadline, Memo& memo) {
  if (method.specialised) return method.specialised;
  const std::optional<Calibration> calibration =
      memo.recall(address, [&] { return calibrate(method, address, deadline); });
  if (!calibration) return std::nullopt;
  const double plain_cost = std::max(calibration->plain_cost, plain_events) / plain_speed;
  const bool splits = calibration->copies.back() > 1;
  if (plain_events < HUGE_VAL && (!splits || calibration->cost >= plain_cost)) return std::nullopt;
  const bool has_early_phase = method.life == RareEventMethod::Life::has_early_phase;
  if (has_early_phase &&
      calibration->rate * method.experiment.relaxation_time * least_memories_in_a_life > 1) {
    return std::nullopt;
  }

  Experiment experiment = method.experiment;
  experiment.is_dispersed |= has_early_phase;
  experiment.event_cost = calibration->step_cost;
  // The early phase fades exponentially, and must fall below the rate of failure that follows it.
  const double relaxation = experiment.relaxation_time;
  const double fading = has_early_phase && calibration->rate > 0
                            ? -relaxation * std::log(calibration->rate * relaxation)
                            : 0;
  experiment.make_replication =
      [method, fading, factors = std::make_shared<const SplittingFactors>(calibration->copies)] {
        auto splitter =
            std::make_unique<Splitter>(method, method.make_path(false, Deadline()), factors);
        splitter->prolong_early_phase(fading);
        return splitter;
      };
  Statistic& statistic = experiment.targets.front().statistic;
  // A replication now gives a weighted sum of outcomes, not a 0 or a 1.
  if (statistic.form == Statistic::Form::chance) statistic.form = Statistic::Form::mean;
  statistic.causes = causes_of(method, *calibration);
  return experiment;
}

}  // namespace relsim
