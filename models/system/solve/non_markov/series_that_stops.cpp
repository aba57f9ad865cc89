#include <algorithm>
#include <cmath>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/law_algebra.hpp"

// Counted in operating time the units renew independently, and no two are ever out together.

namespace relsim::system::solver {
namespace {

/// The outages that a part's units cause, per unit of operating time.
struct Stoppages {
  NodeId part;
  double number, time;
};

std::optional<std::vector<Stoppages>> stoppages_in(const Spec& spec, const Module& module) {
  const std::vector<NodeId> members = open_up(spec, *spec.system, Joint::series).members;
  const auto first_block =
      std::lower_bound(module.nodes.begin(), module.nodes.end(), spec.parts.size());
  if (!std::equal(members.begin(), members.end(), module.nodes.begin(), first_block)) {
    return std::nullopt;
  }
  std::vector<Stoppages> all;
  double units_in_step = 0;
  for (const NodeId node : members) {
    const Part& part = spec.parts[node];
    const std::optional<Cycle> cycle = Cycle::of(part);
    if (!cycle) return std::nullopt;
    units_in_step += cycle->has_fixed_lives ? part.count : 0;
    all.push_back(
        {node, part.count * cycle->outages / cycle->up, part.count * cycle->down / cycle->up});
  }
  return units_in_step <= 1 ? std::optional(all) : std::nullopt;
}

std::optional<Process> staying_up(const Spec& spec, const std::vector<Stoppages>& all,
                                  Probability up) {
  std::vector<std::pair<Law, int>> lives;
  for (const Stoppages& some : all) {
    const Part& part = spec.parts[some.part];
    if (part.replace_at || part.repair->cdf(0) > 0) return std::nullopt;
    lives.emplace_back(*life_in_use(part), part.count);
  }
  return up_or_down({"residual lives in operating time"}, [=](const Query& query) {
    double log_stays = 0;
    for (const auto& [life, count] : lives) {
      const double stays = life.excess(query.window) / life.mean();
      log_stays +=
          count * (stays < 0.5 ? std::log(stays)
                               : std::log1p(-mean_up_to(life, query.window) / life.mean()));
    }
    return InstantValue{{up.yes * std::exp(log_stays), up.no - up.yes * std::expm1(log_stays)}};
  });
}

std::optional<Process> series_that_stops_process(Context& context, const Module& module,
                                                 View view) {
  const Spec& spec = context.spec;
  const auto is_known = [&](const Module::Output& output) {
    return output.node == spec.system || (view == View::long_run && spec.is_part(output.node));
  };
  if (!module.stops_while_down || (view != View::long_run && view != View::staying_up) ||
      !std::all_of(module.outputs.begin(), module.outputs.end(), is_known)) {
    return std::nullopt;
  }
  const auto all = stoppages_in(spec, module);
  if (!all) return std::nullopt;
  double time_down = 0;
  for (const Stoppages& some : *all) time_down += some.time;
  const Probability up{1 / (1 + time_down), time_down / (1 + time_down)};
  if (view == View::staying_up) return staying_up(spec, *all, up);

  const auto with_one_out = [&](std::optional<NodeId> out) {
    return module.outcome(
        [&](NodeId node) { return !out || (node != out && node != spec.system); },
        [&](NodeId part) { return spec.parts[part].count - (part == out ? 1 : 0); });
  };
  Process process{.outcomes = {with_one_out(std::nullopt)},
                  .traits = {"renewal in operating time"}};
  GroupDistribution odds{{up.yes}};
  std::map<NodeId, double> repairs;
  for (const Stoppages& some : *all) {
    odds.flows.push_back({0, process.outcomes.size(), up.yes * some.number});
    odds.probabilities.push_back(repairs[some.part] = up.yes * some.time);
    process.outcomes.push_back(with_one_out(some.part));
  }
  process.look = [odds](const Query&, GroupDistribution& result) { result = odds; };
  process.repairs_under_way = [repairs](NodeId part) { return repairs.at(part); };
  return process;
}

}  // namespace

constexpr Method series_that_stops{
    {"renewal in operating time",
     {Feature::standby_ageing, Feature::load_factor, Feature::load_sharing, Feature::repair,
      Feature::starts_down, Feature::age_replacement, Feature::voting_block, Feature::crew,
      Feature::preemptive_crew, Feature::fifo_crew, Feature::stops_while_down}},
    series_that_stops_process};

}  // namespace relsim::system::solver
