#include "models/system/simulate/causes/causes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/rough/rough_spec.hpp"
#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

double growth(const Curve& curve, std::size_t bin) {
  return std::max(0.0, curve[bin] - (bin > 0 ? curve[bin - 1] : 0));
}

double longest_time_measured(const Spec& spec) {
  double longest = 0;
  for (const Measure& measure : spec.measures) {
    longest =
        std::max(longest, family_of(measure.kind) == Family::mission ? measure.argument : never);
  }
  return longest > 0 ? longest : never;
}

}  // namespace

void add_scaled(const Causes& causes, double frequency, double column, double base,
                CauseList& list) {
  for (Cause cause : causes&& column != 0 ? *causes : std::vector<Cause>()) {
    if (!cause.is_persistent) cause.frequency *= frequency;
    cause.column *= column;
    cause.base *= base;
    list.add(std::move(cause));
  }
}

CauseFinder::CauseFinder(const Layout& layout, const StartingPhases& phases)
    : layout_(layout),
      horizon_(longest_time_measured(layout.spec)),
      rough_(rough_spec(layout, horizon_)),
      phases_(phases) {}

std::unique_ptr<OutageApproximation> CauseFinder::approximate(double least_unsound,
                                                              double max_unsound) const {
  std::vector<CutSetApproximation> blocks;
  for (NodeId id = spec_.parts.size(); id < spec_.nodes(); ++id) blocks.emplace_back(spec_, id);
  const Epoch epoch{0, horizon_, 0, least_unsound, max_unsound};
  return std::make_unique<OutageApproximation>(spec_, epoch, std::nullopt, blocks);
}

const OutageApproximation& CauseFinder::usual() {
  /// A long run makes a unit unsound in about this share of its replications, or more.
  constexpr double sampled_unsound = 0.25;
  if (usual_) return *usual_;
  usual_ = approximate(0, 1);
  if (!has_unsound_units(spec_)) return *usual_;
  all_sound_ = approximate(0, 0);
  as_sampled_ = approximate(sampled_unsound, 1);
  return *usual_;
}

/// Goes down to the part that does most to make the node's chance grow in this bin.
std::string CauseFinder::name_of(NodeId node, std::size_t bin) const {
  while (!spec_.is_part(node)) {
    node = *std::ranges::max_element(spec_.block(node).members, {}, [&](NodeId member) {
      return growth(usual_->profiles[member].down, bin);
    });
  }
  return fmt::format("the outages in which units of `{}` are out for about {}",
                     spec_.written_name(node), roughly(usual_->grid.middle[bin]));
}

/// From a sound start, the chance of being down grows at a time only through what lasts that long.
const std::vector<CauseFinder::Episodes>& CauseFinder::episodes_of(NodeId node) {
  const auto [entry, is_new] = episodes_.try_emplace(node);
  std::vector<Episodes>& episodes = entry->second;
  if (!is_new) return episodes;
  const OutageApproximation& rough = usual();
  const std::vector<NodeId> support = support_of(spec_, node);
  double failures = 0;
  for (const NodeId id : support) {
    if (spec_.is_part(id)) failures += spec_.parts[id].need * rough.rates.parts[id].total();
  }
  const Profile& profile = rough.profiles[node];
  for (std::size_t bin = 0; bin < rough.grid.size; ++bin) {
    const double duration = rough.grid.middle[bin];
    const double cluster = 1 + (bin > 0 ? failures * duration : 0);
    const Profile& sound = all_sound_ ? all_sound_->profiles[node] : profile;
    episodes.push_back(
        {name_of(node, bin), duration, growth(sound.down, bin), growth(sound.rate, bin), cluster});
    if (!all_sound_) continue;
    // What needs an unsound unit is met as often as one is sampled, and weighs that much less.
    const auto beyond_sound = [&](const Profile& own, Curve Profile::*curve) {
      return std::max(0.0, growth(own.*curve, bin) - growth(sound.*curve, bin));
    };
    const Profile& sampled = as_sampled_->profiles[node];
    const double share = beyond_sound(sampled, &Profile::down);
    if (share == 0) continue;
    episodes.push_back({name_of(node, bin), duration, share, beyond_sound(sampled, &Profile::rate),
                        cluster, beyond_sound(profile, &Profile::down) / share});
  }
  // A shock that strikes several parts brings them down together, which the profiles leave out.
  for (const Shock& shock : spec_.shocks) {
    double duration = 0;
    double chance = 0;
    int struck = 0;
    for (const NodeId part : shock.parts) {
      if (!std::ranges::binary_search(support, part)) continue;
      duration = std::max(duration, 2 * rough.parts[part].window()[rough.grid.last()]);
      chance = std::max(chance, rough.parts[part].chance_after_shock(0, shock.probability));
      ++struck;
    }
    const double rate = chance / shock.every.mean();
    if (struck > 1)
      episodes.push_back({"the shock `" + shock.name + "`", duration, rate * duration, rate, 1});
  }
  return episodes;
}

void CauseFinder::add_outages(const Measure& measure, CauseList& list) {
  const bool is_mission = family_of(measure.kind) == Family::mission;
  const double mission = is_mission ? measure.argument : never;
  const double exposure = is_mission ? mission : 1;
  const Kind kind = measure.kind;
  const bool counts_time = kind != Kind::failures && kind != Kind::failure_frequency &&
                           kind != Kind::outage_exceeds && kind != Kind::outage_quantile;
  const double span = kind == Kind::interval_reliability ? measure.argument : 0;
  for (const Episodes& each : episodes_of(measure.subject)) {
    const double duration = std::min(each.duration, mission);
    const double cluster = 1 + (each.cluster - 1) * duration / each.duration;
    const double clusters = each.rate / cluster * exposure;
    const bool per_outage =
        kind == Kind::mean_up_time || kind == Kind::mean_down_time || kind == Kind::outage_exceeds;
    const auto add = [&](double frequency, double column, double base, double lasts) {
      const double weight = is_mission ? 1 : each.weight;
      list.add(
          {each.name, frequency * each.weight / weight, column * weight, base * weight, lasts});
    };
    if (counts_time && duration > 0) {
      add(each.down_share / each.duration * exposure, duration + span, per_outage ? 1.0 : 0.0,
          duration);
    }
    // A cluster that comes seldom has hardly more than one outage, and needs no time to unfold.
    const double lasts = cluster > 2 ? duration : 0;
    if (!counts_time) add(clusters, cluster, 0, lasts);
    if (per_outage) add(clusters, 0, cluster, lasts);
    if (span > 0) add(clusters, std::min(cluster * span, duration + span), 0, lasts);
  }
  double failures = 0;
  for (const UnitRates::Rates& rates : usual().rates.parts) failures += rates.total() * mission;
  for (const NodeId id : is_mission ? support_of(spec_, measure.subject) : std::vector<NodeId>()) {
    if (!spec_.is_part(id) || !spec_.parts[id].survival) continue;
    const Part& part = spec_.parts[id];
    list.add(
        {"the unsound units of `" + part.name + "`",
         std::pow(std::min(1.0, part.count * part.unsound_chance()), part.count - part.need + 1),
         counts_time ? mission : 1 + failures});
  }
  if (is_mission || kind != Kind::availability) return;
  const double down = usual().profiles[measure.subject].down[usual().grid.last()];
  for (const StartingPhases::Drifting& each : phases_.drifting()) {
    list.add({.name = "the phases at which outages of `" + spec_.parts[each.part].name +
                      "` fall in step",
              .frequency = std::min(1.0, down / each.down_share),
              .column = each.down_share,
              .is_persistent = true});
  }
}

/// A rare outage adds to the whole time down, whoever begins it.
void CauseFinder::add_shares(const Measure& measure, CauseList& list) {
  const bool is_mission = family_of(measure.kind) == Family::mission;
  CauseList outages;
  add_outages({is_mission ? Kind::downtime : Kind::availability, *spec_.system, measure.argument},
              outages);
  const Causes causes = outages.finish();
  const bool is_part = measure.owner == Measure::Owner::part;
  const double copies = is_part ? static_cast<double>(spec_.copies_of(measure.subject).size()) : 1;
  for (const Cause& cause : causes ? *causes : std::vector<Cause>()) {
    for (const double own : {0.0, cause.column / copies})
      list.add(
          {cause.name, cause.frequency, own, cause.column, cause.duration, cause.is_persistent});
  }
}

void CauseFinder::add_totals(const Measure& measure, CauseList& list) {
  CauseList of_long_run;
  add_reward_causes(spec_, {Kind::reward, measure.subject}, usual(), of_long_run);
  const Causes causes = of_long_run.finish();
  for (const Cause& cause : causes ? *causes : std::vector<Cause>()) {
    const double within = cause.duration > 0 ? std::min(1.0, measure.argument / cause.duration) : 1;
    list.add({cause.name, cause.frequency * measure.argument, cause.column * within});
  }
}

Causes CauseFinder::of_upkeep_costs(const Measure& measure) {
  using Owner = Measure::Owner;
  CauseList list;
  const bool is_mission = family_of(measure.kind) == Family::mission;
  const double exposure = is_mission ? measure.argument : 1;
  const auto add = [&](double frequency, double price, const auto& find) {
    CauseList found;
    if (price > 0) find(found);
    add_scaled(found.finish(), frequency, price, 0, list);
  };
  const auto pays = [&](Owner owner, std::size_t id) {
    return measure.owner == Owner::whole || (measure.owner == owner && measure.subject == id);
  };
  const JobRates rates{layout_, spec_, usual().rates};
  add(exposure, 1, [&](CauseList& found) { add_job_costs(rates, measure, found); });
  for (std::size_t id = 0; id < spec_.crews.size(); ++id) {
    const Crew& crew = spec_.crews[id];
    add(exposure, pays(Owner::crew, id) ? crew.cost_rate * crew.size : 0, [&](CauseList& found) {
      add_crew_causes(rates, {Kind::utilization, id}, found);
    });
  }
  for (std::size_t id = 0; id < spec_.stocks.size(); ++id) {
    add(exposure, pays(Owner::stock, id) ? spec_.stocks[id].cost.holding : 0,
        [&](CauseList& found) {
          add_stock_causes(spec_, {Kind::on_hand, id}, usual(), found);
        });
  }
  return list.finish();
}

void CauseFinder::add_costs(const Measure& measure, CauseList& list) {
  add_scaled(of_upkeep_costs(measure), 1, 1, 0, list);
  if (measure.owner != Measure::Owner::whole || !spec_.system) return;
  const bool is_mission = family_of(measure.kind) == Family::mission;
  const auto add_of_system = [&](double price, Kind in_mission, Kind in_long_run) {
    CauseList found;
    if (price > 0)
      add_outages({is_mission ? in_mission : in_long_run, *spec_.system, measure.argument}, found);
    add_scaled(found.finish(), 1, price, 0, list);
  };
  add_of_system(spec_.down_cost_rate, Kind::downtime, Kind::availability);
  add_of_system(spec_.outage_cost, Kind::failures, Kind::failure_frequency);
}

Causes CauseFinder::of(const Measure& measure) {
  using enum MeasureTraits::RareCauses;
  const MeasureTraits traits = measure_traits(measure.kind);
  CauseList list;
  switch (traits.causes) {
    case outages:
      traits.subject == MeasureTraits::Subject::node ? add_outages(measure, list)
                                                     : add_shares(measure, list);
      break;
    case lives:
      add_life_causes(spec_, layout_.spec, measure, usual(), list);
      break;
    case levels:
      measure.kind == Kind::total ? add_totals(measure, list)
                                  : add_reward_causes(spec_, measure, usual(), list);
      break;
    case supply:
      add_stock_causes(spec_, measure, usual(), list);
      break;
    case jobs:
      add_crew_causes({layout_, spec_, usual().rates}, measure, list);
      break;
    case shocks:
      add_unit_causes({layout_, spec_, usual().rates}, measure, list);
      break;
    case costs:
      add_costs(measure, list);
      break;
    case none:
      break;
  }
  if (!is_of_a_node(measure.kind) || !spec_.is_copied(measure.subject) ||
      !pools_copies(measure.kind))
    return list.finish();
  // The copies have the causes of the first, each by itself or, as with a shock, all at once.
  const auto copies = static_cast<double>(spec_.copies_of(measure.subject).size());
  const double whole = sums_over_copies(measure.kind) ? copies : 1;
  CauseList pooled;
  add_scaled(list.finish(), copies, whole / copies, 1 / copies, pooled);
  const bool act_together =
      !layout_.spec.shocks.empty() || !spec_.crews.empty() || !spec_.stocks.empty();
  if (act_together) add_scaled(list.finish(), 1, whole, 1, pooled);
  return pooled.finish();
}

}  // namespace relsim::system
