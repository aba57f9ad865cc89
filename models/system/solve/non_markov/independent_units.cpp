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

Process as_whole(const Part& part, Unit& unit) {
  if (part.count == 1) return up_or_down(unit.traits, std::move(unit.read));
  const int count = part.count;
  const int need = part.need;
  return up_or_down(unit.traits, [=, read = std::move(unit.read)](const Query& query) {
    const InstantValue one = read(query);
    const double critical = query.with_flows ? count * exactly(need - 1, count - 1, one.up) : 0;
    return InstantValue{at_least(need, count, one.up),
                        critical == 0 ? 0 : critical * one.failure_rate};
  });
}

Process unit_by_unit(const Part& part, const Module& module, Unit& unit) {
  Process process{.traits = unit.traits};
  for (int sound = 0; sound <= part.count; ++sound) {
    process.outcomes.push_back(
        module.outcome([&](NodeId) { return sound >= part.need; }, [&](NodeId) { return sound; }));
  }
  process.look = [count = part.count, read = std::move(unit.read)](const Query& query,
                                                                   GroupDistribution& odds) {
    const Probability up = read(query).up;
    odds.probabilities.clear();
    for (int sound = 0; sound <= count; ++sound) {
      odds.probabilities.push_back(exactly(sound, count, up));
    }
  };
  return process;
}

std::optional<Process> independent_units_process(Context& context, const Module& module,
                                                 View view) {
  const NodeId node = module.nodes.front();
  if (module.nodes.size() != 1 || !units_are_independent(context, node)) return std::nullopt;
  const Part* part = &context.spec.parts[node];
  const auto unit_view = view_of_units(*part, context.dependence.recovers(node), view);
  std::optional<Unit> unit =
      unit_view ? unit_of(*part, *unit_view, context.deadline) : std::nullopt;
  if (!unit) return std::nullopt;

  const int count = part->count;
  unit->traits.clockwork_units *= count;
  Process process =
      module.has_plain_output() ? as_whole(*part, *unit) : unit_by_unit(*part, module, *unit);
  process.is_last_resort = unit->is_last_resort;
  if (count == 1) {
    process.mean_life = std::move(unit->mean_life);
    process.life_variance = std::move(unit->life_variance);
  }
  if (const auto share = unit->share_in_repair) {
    process.repairs_under_way = [=](NodeId) { return count * *share; };
  }
  if (unit->failures) {
    process.unit_failures = [count, failures = std::move(unit->failures)](
                                NodeId, const Query& query) { return count * failures(query); };
  }
  return process;
}

}  // namespace

bool units_are_independent(const Context& context, NodeId node) {
  const Part& part = context.spec.parts[node];
  const auto is_first_load = [&](double load) { return load == part.load.front(); };
  const auto loads = std::min<std::ptrdiff_t>(std::ssize(part.load), part.count);
  return context.dependence.imperfect_switch(node) == nullptr &&
         (!part.failure.has_life() ||
          ((part.count == part.need || part.idle_ageing == 1) &&
           std::all_of(part.load.begin(), part.load.begin() + loads, is_first_load)));
}

constexpr Method independent_units{
    {"the method of independent units",
     {Feature::redundancy, Feature::fixed_survival, Feature::standby_ageing, Feature::load_factor,
      Feature::load_sharing, Feature::repair, Feature::starts_down, Feature::inspection,
      Feature::age_replacement}},
    independent_units_process};

}  // namespace relsim::system::solver
