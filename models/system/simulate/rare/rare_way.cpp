#include "models/system/simulate/rare/rare_way.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/simulate/rare/system_path.hpp"
#include "models/system/simulate/settling.hpp"
#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

bool is_of_a_stock(Kind kind) {
  return kind == Kind::sufficiency || kind == Kind::fill_rate || kind == Kind::backorders ||
         kind == Kind::stock_wait;
}

bool is_of_an_outage(Kind kind) {
  return kind == Kind::reliability || kind == Kind::mttf || kind == Kind::availability ||
         kind == Kind::availability_at || kind == Kind::mean_availability ||
         kind == Kind::mean_up_time || kind == Kind::mean_down_time ||
         kind == Kind::failure_frequency || kind == Kind::failures;
}

/// In the long run a retrial must come down again, or it would never end.
bool always_recovers(const Spec& spec, const Outlooks& outlooks) {
  const bool parts_recover =
      std::all_of(spec.parts.begin(), spec.parts.end(), [&](const Part& part) {
        return part.repair && !(part.stock && outlooks.stocks[*part.stock].runs_dry);
      });
  return parts_recover &&
         std::all_of(spec.blocks.begin(), spec.blocks.end(),
                     [](const Block& block) { return block.reserve_refills; }) &&
         std::all_of(outlooks.stocks.begin(), outlooks.stocks.end(),
                     [](const StockOutlook& stock) { return stock.load < 1; });
}

/// Whether a system whose units are all sound is as it was at the start.
bool starts_afresh(const Spec& spec) {
  const auto memoryless = [](const Part& part) {
    return (!part.life || part.life->exponential_rate()) && !part.replace_at && !part.inspect_every;
  };
  return spec.stocks.empty() && std::all_of(spec.parts.begin(), spec.parts.end(), memoryless) &&
         std::all_of(
             spec.shocks.begin(), spec.shocks.end(),
             [](const Shock& shock) { return shock.every.exponential_rate().has_value(); }) &&
         std::all_of(spec.holders.begin(), spec.holders.end(),
                     [](const auto& holders) { return holders.empty(); });
}

/// Whether the order in which units turn out unsound at the start makes no difference.
bool can_have_prelude(const Spec& spec) {
  const auto plain = [](const auto& node) { return node.switch_over.is_perfect(); };
  return !spec.stops_while_down && std::all_of(spec.parts.begin(), spec.parts.end(), plain) &&
         std::all_of(spec.blocks.begin(), spec.blocks.end(), plain);
}

/// Gives each `survival` part a life that ends within the prelude or never, so that its failures
/// can be forced like any others. The prelude is too short for anything else to matter.
std::shared_ptr<const Spec> with_prelude(const Spec& spec, double prelude, double mission) {
  // No further off, since an age is found as the whole life less what is left of it.
  const double remote = 16 * mission;
  auto altered = std::make_shared<Spec>(spec);
  for (Part& part : altered->parts) {
    const double survival = part.survival.value_or(1);
    if (survival == 0 || survival == 1) continue;
    part.life =
        Law(Law::Mixture{{1 - survival, survival},
                         {Law(Law::Uniform{0, prelude}), Law(Law::Uniform{remote, 2 * remote})}});
    part.survival.reset();
    part.idle_ageing = 1;
    part.load = {1};
  }
  return altered;
}

/// Returns false if the measure cannot have a prelude.
bool add_prelude(const Spec& spec, Measure& measure, Quest& quest) {
  constexpr double prelude_share = 0x1p-20;
  constexpr double least_share_of_mission = 0x1p-34;
  const bool is_static = std::all_of(spec.parts.begin(), spec.parts.end(),
                                     [](const Part& part) { return part.survival.has_value(); }) &&
                         std::all_of(spec.blocks.begin(), spec.blocks.end(),
                                     [](const Block& block) { return block.time_reserve == 0; });
  if (is_static && (measure.kind == Kind::availability || measure.kind == Kind::availability_at ||
                    measure.kind == Kind::reliability)) {
    measure = {Kind::reliability, measure.subject, 1, measure.complement};
    quest.goal.prelude = 1;
  } else if (measure.argument > 0 &&
             (measure.kind == Kind::reliability || measure.kind == Kind::availability_at)) {
    quest.goal.prelude = prelude_share * std::min(measure.argument, quest.layout->shortest_time);
  }
  if (quest.goal.prelude <= least_share_of_mission * measure.argument || !can_have_prelude(spec))
    return false;
  quest.altered_spec = with_prelude(spec, quest.goal.prelude, measure.argument);
  quest.layout = std::make_shared<const Layout>(*quest.altered_spec);
  return true;
}

}  // namespace

std::shared_ptr<const RareWay> rare_way(const Spec& spec, const Outlooks& outlooks,
                                        std::shared_ptr<const Layout> layout, std::size_t index) {
  Measure measure = spec.measures[index];
  if (!is_of_a_stock(measure.kind) && !is_of_an_outage(measure.kind)) return nullptr;
  auto quest = std::make_shared<Quest>(Quest{.layout = std::move(layout),
                                             .goal = {measure.subject, is_of_a_stock(measure.kind)},
                                             .restarts = measure.kind == Kind::mttf});
  const bool has_survival = std::any_of(spec.parts.begin(), spec.parts.end(), [](const Part& part) {
    return part.survival.value_or(0) > 0 && *part.survival < 1;
  });
  if (has_survival && !add_prelude(spec, measure, *quest)) return nullptr;

  auto way = std::make_shared<RareWay>();
  Experiment& experiment = way->experiment;
  if (family_of(measure.kind) == Family::mission) {
    if (measure.argument == 0) return nullptr;
    quest->goal.mission = measure.argument;
    quest->goal.at_end = measure.kind == Kind::availability_at;
    experiment.span = Experiment::Span::from_start;
  } else {
    if (!always_recovers(spec, outlooks)) return nullptr;
    experiment.settling_time = settling_time(spec, outlooks);
    quest->staggers = staggers(spec);
    // Outages that come like clockwork overlap by their phases, which no copy of a path changes.
    for (const Stagger& each : quest->staggers) {
      const Part& part = spec.parts[each.part];
      if (!part.replace_at || part.replacement.max() > 0) return nullptr;
    }
    // Units that start in step fail at another rate than later, for longer than can be allowed for.
    if (quest->restarts && !quest->staggers.empty()) return nullptr;
  }
  if (quest->restarts) {
    if (std::any_of(spec.parts.begin(), spec.parts.end(),
                    [](const Part& part) { return part.starts_down; }))
      return nullptr;
    measure.kind = Kind::mean_up_time;
  }

  Draft draft;
  Statistic statistic = statistic_of(measure, draft);
  if (quest->restarts && !starts_afresh(spec)) {
    // The rate of failures settles long before the first of them, but is not that rate from time 0.
    constexpr double least_memories_between_failures = 1000;
    way->least_gap = least_memories_between_failures * experiment.settling_time;
    statistic.allowance = 2 * experiment.settling_time;
  }
  experiment.columns = draft.probes.size();
  experiment.targets = {{index, statistic}};
  experiment.method = "splitting with forced failures";
  quest->probes = std::move(draft.probes);
  way->make_path = [quest](bool coarse, const Deadline& deadline) {
    return make_path(quest, coarse, deadline);
  };
  return way;
}

}  // namespace relsim::system
