#include <algorithm>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/binomial.hpp"

namespace relsim::system::solver {
namespace {

/// The view in which to follow each unit, if the part's course follows from theirs.
std::optional<View> view_of_units(const Part& part, bool recovers, View view) {
  if (!recovers) return view == View::running ? view : View::first_failure;
  if (view == View::staying_down) return part.need == 1 ? std::optional(view) : std::nullopt;
  const bool must_stay_up = view == View::first_failure || view == View::staying_up;
  return !must_stay_up || part.count == part.need ? std::optional(view) : std::nullopt;
}

Process as_whole(const Part& part, const Unit& unit) {
  if (part.count == 1) return up_or_down(unit.traits, unit.read);
  const int count = part.count;
  const int need = part.need;
  return up_or_down(unit.traits, [=, read = unit.read](const Query& query) {
    const InstantValue one = read(query);
    const double critical = query.with_flows ? count * exactly(need - 1, count - 1, one.up) : 0;
    return InstantValue{at_least(need, count, one.up),
                        critical == 0 ? 0 : critical * one.failure_rate};
  });
}

Process unit_by_unit(const Part& part, const Module& module, const Unit& unit) {
  Process process{.traits = unit.traits};
  for (int sound = 0; sound <= part.count; ++sound) {
    process.outcomes.push_back(
        module.outcome([&](NodeId) { return sound >= part.need; }, [&](NodeId) { return sound; }));
  }
  process.look = [count = part.count, read = unit.read](const Query& query,
                                                        GroupDistribution& odds) {
    const Probability up = read(query).up;
    odds.probabilities.clear();
    for (int sound = 0; sound <= count; ++sound) {
      odds.probabilities.push_back(exactly(sound, count, up));
    }
  };
  return process;
}

void add_long_run_work(Process& process, const Context& context, const Part& part,
                       const Unit& unit) {
  const double count = part.count;
  if (const auto cycle = Cycle::of(context.spec, part, context.deadline)) {
    const double cycles = count / cycle->length();
    process.units_out = [=](NodeId, const OutWeights& weights, const Query&) {
      return cycles * cycle->weighted_outs(weights);
    };
    process.jobs_under_way = [=](std::size_t crew, const Query&) {
      return cycles * cycle->time_at_work(crew);
    };
    return;
  }
  if (const auto rate = unit.long_run_failures) {
    process.units_out = [=](NodeId, const OutWeights& weights, const Query&) {
      return *rate == 0 ? 0 : count * *rate * weights.modes.front();
    };
  }
  if (const auto share = unit.share_in_repair) {
    process.jobs_under_way = [=](std::size_t, const Query&) { return count * *share; };
  }
}

void add_early_work(Process& process, const Part& part, const Unit& unit) {
  const double count = part.count;
  const std::vector<Task> tasks = tasks_of(part, false);
  const auto is_like_the_first = [&](const Task& task) {
    return task.time != nullptr && !task.is_inspected && task.crew == tasks.front().crew;
  };
  if (std::ranges::all_of(tasks, is_like_the_first)) {
    process.jobs_under_way = [count, read = unit.read](std::size_t, const Query& query) {
      return count * read(query).up.no;
    };
  }
  if (!unit.failures) return;
  process.units_out = [count, all = unit.failures, in = unit.failures_in](
                          NodeId, const OutWeights& weights, const Query& query) {
    const std::vector<double>& modes = weights.modes;
    const bool are_equal =
        std::adjacent_find(modes.begin(), modes.end(), std::not_equal_to()) == modes.end();
    if (weights.planned > 0 || (!are_equal && !in))
      throw NoExact("only all the failures of its units together are counted up to a time");
    if (are_equal) return modes.empty() ? 0 : count * modes.front() * all(query);
    double sum = 0;
    for (std::size_t mode = 0; mode < modes.size(); ++mode)
      sum += modes[mode] > 0 ? modes[mode] * in(mode, query) : 0;
    return count * sum;
  };
}

std::optional<Process> independent_units_process(Context& context, const Module& module,
                                                 View view) {
  const NodeId node = module.nodes.front();
  if (module.nodes.size() != 1 || !units_are_independent(context, node) ||
      context.dependence.has_rivals(node))
    return std::nullopt;
  const Part* part = &context.spec.parts[node];
  const auto unit_view = view_of_units(*part, context.dependence.recovers(node), view);
  std::optional<Unit> unit =
      unit_view ? unit_of(context.spec, *part, *unit_view, context.deadline) : std::nullopt;
  if (!unit) return std::nullopt;

  unit->traits.clockwork_units *= part->count;
  Process process =
      module.has_plain_output() ? as_whole(*part, *unit) : unit_by_unit(*part, module, *unit);
  process.is_last_resort = unit->is_last_resort;
  if (part->count == 1) {
    process.mean_life = unit->mean_life;
    process.life_variance = unit->life_variance;
  }
  if (view == View::long_run) add_long_run_work(process, context, *part, *unit);
  if (view == View::running) add_early_work(process, *part, *unit);
  process.time_down_by_part = {{node, 1}};
  return process;
}

}  // namespace

bool units_are_independent(const Context& context, NodeId node) {
  const Part& part = context.spec.parts[node];
  const auto is_first_load = [&](double load) { return load == part.load.front(); };
  const auto loads = std::min<std::ptrdiff_t>(std::ssize(part.load), part.count);
  return context.dependence.imperfect_switch(node) == nullptr &&
         (!can_fail_by_itself(part) ||
          ((part.count == part.need || part.idle_ageing == 1) &&
           std::all_of(part.load.begin(), part.load.begin() + loads, is_first_load)));
}

constexpr Method independent_units{
    {"the method of independent units",
     {Feature::redundancy,          Feature::fixed_survival, Feature::standby_ageing,
      Feature::load_factor,         Feature::load_sharing,   Feature::repair,
      Feature::starts_down,         Feature::inspection,     Feature::age_replacement,
      Feature::failure_probability, Feature::failure_modes,  Feature::imperfect_repair,
      Feature::initial_age,         Feature::common_cause,   Feature::staggered_inspection,
      Feature::calendar_service,    Feature::deferred_work,  Feature::crew,
      Feature::preemptive_crew,     Feature::fifo_crew,      Feature::travel}},
    independent_units_process};

}  // namespace relsim::system::solver
