#include <cmath>

#include "models/system/solve/non_markov/methods.hpp"
#include "sim/exact/integrate.hpp"

// With exponential lives, all starts afresh whenever a repair begins.

namespace relsim::system::solver {
namespace {

/// x - (1 - exp(-x)), without cancelling.
double overshoot(double x) {
  return x < 1e-3 ? x * x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x / 120)))
                  : x + std::expm1(-x);
}

std::optional<Process> repaired_pair_process(Context& context, const Module& module, View view) {
  const NodeId node = module.nodes.front();
  const Part& part = context.spec.parts[node];
  const bool has_one_repairer = !module.crews.empty() && part.need == 1;
  if (module.nodes.size() != 1 || part.count != part.need + 1 || !part.failure.constant_rate() ||
      !part.repair || part.load_with(0) == 0 || part.load_with(1) == 0) {
    return std::nullopt;
  }
  const double rate = *part.failure.constant_rate();
  const double first_rate = rate * (part.need + part.idle_ageing) * part.load_with(0);
  // A second failure is no outage if its own repair starts at once and takes no time.
  const bool second_waits =
      !module.crews.empty() && context.spec.crews[module.crews.front()].size == 1;
  const double second_rate =
      rate * part.need * part.load_with(1) * (second_waits ? 1 : part.repair->survival(0));
  if (second_rate == 0) return std::nullopt;
  const auto over_repair = [&](const auto& f) {
    return expectation(
        *part.repair, [&](double time) { return f(second_rate * time); }, {}, context.deadline);
  };
  const std::string method = "regeneration at each repair";
  const double overrun = over_repair([](double x) { return -std::expm1(-x); });
  if (view == View::first_failure && !part.starts_down) {
    return mean_life_only(1 / second_rate + 1 / (first_rate * overrun), method,
                          "the repair of " + part.name +
                              " is neither exponential nor Erlang, so only the mean life is known");
  }
  if (view != View::long_run || !has_one_repairer) return std::nullopt;

  // The mean times with no, one and two sound units, from one repair's start to the next's.
  GroupDistribution odds{{over_repair(overshoot) / second_rate, overrun / second_rate,
                          over_repair([](double x) { return std::exp(-x); }) / first_rate}};
  const double cycle = part.repair->mean() + odds.probabilities.back();
  for (double& time : odds.probabilities) time /= cycle;
  odds.flows = {{1, 0, overrun / cycle}};

  Process process{.look = [odds](const Query&, GroupDistribution& result) { result = odds; },
                  .traits = {method}};
  for (int sound = 0; sound <= 2; ++sound) {
    process.outcomes.push_back(
        module.outcome([&](NodeId) { return sound > 0; }, [&](NodeId) { return sound; }));
  }
  process.jobs_under_way = [share = part.repair->mean() / cycle](std::size_t, const Query&) {
    return share;
  };
  process.units_out = [cycle](NodeId, const OutWeights& weights, const Query&) {
    return weights.modes.front() / cycle;
  };
  process.time_down_by_part = {{node, 1}};
  return process;
}

}  // namespace

constexpr Method repaired_pair{
    {"regeneration at each repair",
     {Feature::redundancy, Feature::standby_ageing, Feature::load_factor, Feature::load_sharing,
      Feature::repair, Feature::starts_down, Feature::crew, Feature::preemptive_crew,
      Feature::fifo_crew, Feature::stops_while_down}},
    repaired_pair_process};

}  // namespace relsim::system::solver
