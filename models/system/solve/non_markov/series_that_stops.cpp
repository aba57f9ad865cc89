// Counted in operating time the units renew independently, and no two are ever out together.
#include <algorithm>
#include <cmath>
#include <map>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

/// The cycle of a part's units, and how many such cycles lie in a unit of time.
struct Stoppages {
  Cycle cycle;
  double cycles;
};

struct StoppingSeries {
  std::map<NodeId, Stoppages> parts;
  Probability up;
};

std::optional<StoppingSeries> series_of(const Context& context, const Module& module, NodeId top) {
  const Spec& spec = context.spec;
  const std::vector<NodeId> members = open_up(spec, top, Joint::series).members;
  const auto first_block =
      std::lower_bound(module.nodes.begin(), module.nodes.end(), spec.parts.size());
  if (!std::equal(members.begin(), members.end(), module.nodes.begin(), first_block)) {
    return std::nullopt;
  }
  StoppingSeries series;
  double units_in_step = 0;
  double time_down = 0;
  for (const NodeId node : members) {
    const Part& part = spec.parts[node];
    const std::optional<Cycle> cycle = Cycle::of(spec, part, context.deadline);
    if (!cycle) return std::nullopt;
    units_in_step += cycle->has_fixed_lives ? part.count : 0;
    time_down += part.count * cycle->down / cycle->up;
    series.parts.emplace(node, Stoppages{*cycle, part.count / cycle->up});
  }
  series.up = {1 / (1 + time_down), time_down / (1 + time_down)};
  for (auto& [node, stoppages] : series.parts) stoppages.cycles *= series.up.yes;
  return units_in_step <= 1 ? std::optional(series) : std::nullopt;
}

std::optional<Process> series_staying_up(const Spec& spec, const StoppingSeries& series) {
  std::vector<std::pair<Law, int>> lives;
  for (const auto& [node, stoppages] : series.parts) {
    const Part& part = spec.parts[node];
    if (!is_simple(part) || part.replace_at || part.repair->cdf(0) > 0) return std::nullopt;
    lives.emplace_back(*life_in_use(part), part.count);
  }
  return up_or_down(
      {"residual lives in operating time"}, [lives, up = series.up](const Query& query) {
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

std::optional<Process> series_staying_down(const StoppingSeries& series) {
  const auto has_travel = [](const auto& entry) { return entry.second.cycle.has_travel(); };
  if (std::ranges::any_of(series.parts, has_travel)) return std::nullopt;
  return up_or_down({"residual repair times in operating time"}, [series](const Query& query) {
    InstantValue value{{series.up.yes, 0}};
    for (const auto& [node, stoppages] : series.parts) {
      const Cycle::Overrun overrun = stoppages.cycle.overrun(query.window);
      value.up.yes += stoppages.cycles * overrun.time_within;
      value.up.no += stoppages.cycles * overrun.time_beyond;
      value.failure_rate += stoppages.cycles * overrun.outages;
    }
    return value;
  });
}

Process series_in_long_run(const Spec& spec, const Module& module, NodeId top,
                           const StoppingSeries& series) {
  const auto with_one_out = [&](std::optional<NodeId> out) {
    return module.outcome(
        [&](NodeId node) { return !out || (node != out && node != top); },
        [&](NodeId part) { return spec.parts[part].count - (part == out ? 1 : 0); });
  };
  Process process{.outcomes = {with_one_out(std::nullopt)},
                  .traits = {"renewal in operating time"}};
  GroupDistribution odds{{series.up.yes}};
  for (const auto& [node, stoppages] : series.parts) {
    odds.flows.push_back({0, process.outcomes.size(), stoppages.cycles * stoppages.cycle.outages});
    odds.probabilities.push_back(stoppages.cycles * stoppages.cycle.down);
    process.outcomes.push_back(with_one_out(node));
    if (top == spec.system) process.time_down_by_part[node] = odds.probabilities.back();
  }
  process.look = [odds](const Query&, GroupDistribution& result) { result = odds; };
  process.jobs_under_way = [series](std::size_t crew, const Query&) {
    double jobs = 0;
    for (const auto& [node, stoppages] : series.parts)
      jobs += stoppages.cycles * stoppages.cycle.time_at_work(crew);
    return jobs;
  };
  process.units_out = [series](NodeId part, const OutWeights& weights, const Query&) {
    return series.parts.at(part).cycles * series.parts.at(part).cycle.weighted_outs(weights);
  };
  return process;
}

std::optional<Process> series_that_stops_process(Context& context, const Module& module,
                                                 View view) {
  const Spec& spec = context.spec;
  if (module.nodes.empty() || view == View::running || view == View::first_failure)
    return std::nullopt;
  const auto& governors = context.dependence.governors(module.nodes.front());
  if (!module.stops_while_down && governors.empty()) return std::nullopt;
  const NodeId top = module.stops_while_down ? *spec.system : governors.back().block;
  const auto is_known = [&](const Module::Output& output) {
    return output.node == top || (view == View::long_run && spec.is_part(output.node));
  };
  const auto series = std::ranges::all_of(module.outputs, is_known)
                          ? series_of(context, module, top)
                          : std::nullopt;
  if (!series) return std::nullopt;
  if (view == View::long_run) return series_in_long_run(spec, module, top, *series);
  return view == View::staying_up ? series_staying_up(spec, *series) : series_staying_down(*series);
}

}  // namespace

constexpr Method series_that_stops{
    {"renewal in operating time",
     {Feature::standby_ageing, Feature::load_factor, Feature::load_sharing, Feature::repair,
      Feature::starts_down, Feature::age_replacement, Feature::voting_block, Feature::crew,
      Feature::preemptive_crew, Feature::fifo_crew, Feature::stops_while_down, Feature::block_stops,
      Feature::failure_modes, Feature::imperfect_repair, Feature::initial_age,
      Feature::common_cause, Feature::travel}},
    series_that_stops_process};

}  // namespace relsim::system::solver
