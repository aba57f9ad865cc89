#include "models/system/simulate/rare/rare_method.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/causes/causes.hpp"
#include "models/system/simulate/rare/system_path.hpp"
#include "models/system/simulate/relaxation_time.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/rough/rough_spec.hpp"
#include "models/system/simulate/statistics.hpp"
#include "sim/random/tail.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

constexpr Support<Feature> splitting{"splitting with forced failures",
                                     core_features.with(plant_features)};

/// In the long run a retrial must come down again, or it would never end.
bool always_recovers(const Spec& spec, const QualitativeAnalysis& analysis) {
  const bool parts_recover =
      std::all_of(spec.parts.begin(), spec.parts.end(), [&](const Part& part) {
        const auto recovers = [&](const Upkeep& upkeep) {
          return upkeep.repair && !(upkeep.stock && analysis.stocks[*upkeep.stock].runs_dry);
        };
        const auto id = static_cast<NodeId>(&part - spec.parts.data());
        const bool fails_whole = part.failure.has_life() || part.fails_to_start > 0 ||
                                 part.starts_down ||
                                 std::ranges::any_of(spec.shocks, [&](const Shock& shock) {
                                   return std::ranges::count(shock.parts, id) > 0;
                                 });
        return part.survival ||
               ((!fails_whole || recovers(part.upkeep())) &&
                (!part.replace_at || recovers({part.replacement, part.crew, 0, part.stock})) &&
                std::ranges::all_of(part.modes, [&](const Mode& mode) {
                  return !mode.failure.life || recovers(mode.upkeep);
                }));
      });
  return parts_recover && !analysis.repairs_end && !analysis.ages_without_end &&
         std::all_of(spec.blocks.begin(), spec.blocks.end(),
                     [](const Block& block) { return block.reserve_refills; }) &&
         std::all_of(analysis.stocks.begin(), analysis.stocks.end(),
                     [](const StockProperties& stock) { return stock.load < 1; });
}

/// Whether a system whose units are all sound is as it was at the start.
bool starts_afresh(const Spec& spec) {
  const auto memoryless = [](const Part& part) {
    const auto forgets = [](const Mode& mode) {
      return mode.failure.is_memoryless() && !mode.upkeep.inspect_every;
    };
    return std::ranges::all_of(part.all_modes(), forgets) && !part.has_planned_work() &&
           !part.inspect_every;
  };
  const auto has_shifts = [](const Crew& crew) { return !crew.shifts.empty(); };
  return spec.stocks.empty() && spec.phases.empty() &&
         std::ranges::none_of(spec.crews, has_shifts) &&
         std::all_of(spec.parts.begin(), spec.parts.end(), memoryless) &&
         std::all_of(
             spec.shocks.begin(), spec.shocks.end(),
             [](const Shock& shock) { return shock.every.exponential_rate().has_value(); }) &&
         std::all_of(spec.holders.begin(), spec.holders.end(),
                     [](const auto& holders) { return holders.empty(); });
}

/// Whether the order in which units turn out unsound at the start makes no difference.
bool can_have_prelude(const Spec& spec) {
  const auto plain = [](const auto& node) { return node.switch_over.is_perfect(); };
  constexpr Features timing_matters{Feature::stops_while_down, Feature::block_stops,
                                    Feature::failed_start, Feature::exclusive_spares,
                                    Feature::phases};
  return features_of(spec).without(timing_matters) == features_of(spec) &&
         std::all_of(spec.parts.begin(), spec.parts.end(), plain) &&
         std::all_of(spec.blocks.begin(), spec.blocks.end(), plain);
}

/// Gives each `survival` part a life that ends within the prelude or never, so that its failures
/// can be forced like any others. The prelude is too short for anything else to matter.
std::shared_ptr<const Spec> with_prelude(const Spec& spec, double prelude, double mission) {
  // No further off, since an age is found as the whole life less what is left of it.
  const double remote = 16 * mission;
  auto altered = std::make_shared<Spec>(spec);
  for (Part& part : altered->parts) {
    const double unsound = part.unsound_chance();
    if (unsound == 0 || unsound == 1) continue;
    part.failure.life =
        Law(Law::Mixture{{unsound, *part.survival},
                         {Law(Law::Uniform{0, prelude}), Law(Law::Uniform{remote, 2 * remote})}});
    part.survival = 1;
    part.failure_probability.reset();
    part.idle_ageing = 1;
    part.load = {1};
  }
  return altered;
}

/// A measure that cannot have a prelude has its unsound units forced all at once, at the start.
void add_prelude(const Spec& spec, Measure& measure, RareEventTarget& target) {
  constexpr double prelude_share = 0x1p-20;
  constexpr double least_share_of_mission = 0x1p-34;
  const bool is_static = std::all_of(spec.parts.begin(), spec.parts.end(),
                                     [](const Part& part) { return part.survival.has_value(); }) &&
                         std::all_of(spec.blocks.begin(), spec.blocks.end(),
                                     [](const Block& block) { return block.time_reserve == 0; });
  if (is_static && can_have_prelude(spec) &&
      (measure.kind == Kind::availability || measure.kind == Kind::availability_at ||
       measure.kind == Kind::reliability)) {
    measure = {Kind::reliability, measure.subject, 1, measure.complement};
    target.goal.prelude = 1;
  } else if (measure.argument > 0 &&
             (measure.kind == Kind::reliability || measure.kind == Kind::availability_at)) {
    target.goal.prelude = prelude_share * std::min(measure.argument, target.layout->shortest_time);
  }
  if (target.goal.prelude <= least_share_of_mission * measure.argument || !can_have_prelude(spec)) {
    target.goal.prelude = 0;
    return;
  }
  target.altered_spec = with_prelude(spec, target.goal.prelude, measure.argument);
  target.layout = std::make_shared<const Layout>(*target.altered_spec);
}

/// The importance function does not see the phases, so every path must pass through them often
/// enough by itself.
bool meets_all_phases(const Spec& spec, double mission) {
  constexpr double least_chance = 0.05;
  double chance = 1;
  for (const Phase& phase : spec.phases) {
    if (!phase.lasts || phase.lasts->constant_value()) continue;
    chance *= phase.lasts->cdf(mission);
    if (has_long_tail(*phase.lasts)) return false;
  }
  return chance >= least_chance;
}

/// Whether one copy of a node can stand for all. Units that go out at one instant queue in the
/// order of their copies, which tells the copies apart.
bool copies_are_alike(const Layout& layout) {
  const Spec& spec = layout.spec;
  return (spec.crews.empty() && spec.stocks.empty() && !layout.has_exclusive_blocks) ||
         (spec.shocks.empty() && layout.inspections.empty() && !layout.has_exclusive_blocks &&
          std::ranges::none_of(spec.parts, [](const Part& part) {
            const auto has_atoms = [](const Mode& mode) { return mode.failure.has_atoms(); };
            return part.starts_down || part.has_planned_work() ||
                   std::ranges::any_of(part.all_modes(), has_atoms);
          }));
}

}  // namespace

std::shared_ptr<const RareEventMethod> rare_method(std::shared_ptr<const Layout> layout,
                                                   const QualitativeAnalysis& analysis,
                                                   Measure measure, std::size_t index,
                                                   std::vector<Observable> extra) {
  const Spec& spec = layout->spec;
  if (!measure_traits(measure.kind).counts || !splitting.handles(features_of(spec))) return nullptr;
  const bool is_of_the_system =
      measure_traits(measure.kind).subject == MeasureTraits::Subject::owner;
  const bool is_cost = is_a_cost(measure.kind);
  const bool is_share = is_of_the_system && !is_cost;
  if (is_cost &&
      (measure.owner != Measure::Owner::whole || spec.down_cost_rate + spec.outage_cost == 0))
    return nullptr;
  const bool is_copied = is_of_a_node(measure.kind) && spec.is_copied(measure.subject);
  if (is_copied && !copies_are_alike(*layout)) return nullptr;
  const bool is_stock = is_of_a_stock(measure.kind);
  auto target = std::make_shared<RareEventTarget>(RareEventTarget{
      .layout = std::move(layout),
      .goal = {.subject = is_of_the_system ? *spec.system : measure.subject,
               .is_stock = is_stock,
               .loses_demands = is_stock && spec.stocks[measure.subject].loses_demands}});
  if (is_cost) target->goal.prices.emplace(spec.down_cost_rate, spec.outage_cost);
  if (has_unsound_units(spec)) add_prelude(spec, measure, *target);
  target->goal.counts = measure_traits(measure.kind).counts.value();

  auto method = std::make_shared<RareEventMethod>();
  Experiment& experiment = method->experiment;
  if (family_of(measure.kind) == Family::mission) {
    if (measure.argument == 0) return nullptr;
    target->goal.mission = measure.argument;
    experiment.span = Experiment::Span::from_start;
  } else {
    if (!always_recovers(spec, analysis)) return nullptr;
    experiment.relaxation_time = relaxation_time(*target->layout, analysis);
    target->phases = StartingPhases(*target->layout);
    experiment.is_dispersed = target->phases.matter() || has_unsound_units(spec);
    // Outages that come like clockwork overlap by their phases, which no copy of a path changes.
    for (const StartingPhases::Drifting& each : target->phases.drifting()) {
      if (!spec.parts[each.part].replace_at || each.down_share > 0) return nullptr;
    }
  }
  if (!meets_all_phases(spec, target->goal.mission)) return nullptr;
  if (measure.kind == Kind::mttf) {
    // Units that start in step fail at another rate than later, for longer than any warm-up.
    if (!target->phases.drifting().empty()) return nullptr;
    if (std::ranges::any_of(spec.parts, &Part::starts_down) || has_unsound_units(spec))
      return nullptr;
    method->life = starts_afresh(spec) ? RareEventMethod::Life::renews
                                       : RareEventMethod::Life::has_early_phase;
    measure.kind = Kind::mean_up_time;
  }

  target->rough = rough_spec(*target->layout, target->goal.mission);
  ExperimentBuilder builder{.observables = std::move(extra), .follows_one_copy = is_copied};
  Statistic statistic = statistic_of(measure, spec, builder);
  // The levels stand only for outages, so the other rare costs stay causes of their own.
  if (is_cost)
    statistic.causes = CauseFinder(*target->layout, target->phases).of_upkeep_costs(measure);
  const bool base_is_rare =
      measure.kind == Kind::mean_up_time || measure.kind == Kind::outage_exceeds || is_share;
  method->rare_column = base_is_rare ? statistic.base : statistic.column;
  experiment.columns = builder.observables.size();
  experiment.targets = {{index, statistic}};
  experiment.method = splitting.method;
  experiment.event_cost = plain_event_cost(*target->layout);
  target->observables = std::move(builder.observables);
  method->make_path = [target](bool coarse, const Deadline& deadline) {
    return make_path(target, coarse, deadline);
  };
  return method;
}

}  // namespace relsim::system
