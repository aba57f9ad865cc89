#include "models/system/simulate/causes/causes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/statistics.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

double growth(const Curve& curve, std::size_t bin) {
  return std::max(0.0, curve[bin] - (bin > 0 ? curve[bin - 1] : 0));
}

void add_jobs(const Spec& spec, std::size_t crew, const UnitRates& rates, CauseList& list) {
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    if (part.crew != crew || !part.repair) continue;
    for (const ValueBand& band : value_bands(*part.repair)) {
      list.add({fmt::format("the long repairs of `{}`", part.name),
                part.count * rates.parts[id].total() * band.chance,
                band.most / spec.crews[crew].size, 0, band.most});
    }
  }
  for (const Shock& shock : spec.shocks) {
    double work = 0;
    for (const NodeId id : shock.parts) {
      const Part& part = spec.parts[id];
      if (part.crew == crew && part.repair)
        work += part.count * shock.probability * part.repair->mean();
    }
    work /= spec.crews[crew].size;
    if (work > 0)
      list.add({"the shock `" + shock.name + "`", 1 / shock.every.mean(), work, 0, work});
  }
}

void add_shocks_to_units(const Spec& spec, const Measure& measure, CauseList& list) {
  for (const Shock& shock : spec.shocks) {
    if (std::ranges::count(shock.parts, measure.subject) == 0) continue;
    list.add({"the shock `" + shock.name + "`",
              std::max(shock.every.cdf(measure.argument), measure.argument / shock.every.mean()),
              1 + spec.parts[measure.subject].count * shock.probability});
  }
}

}  // namespace

std::unique_ptr<OutageApproximation> CauseFinder::approximate(double least_unsound,
                                                              double max_unsound) const {
  std::vector<CutSetApproximation> blocks;
  for (NodeId id = spec_.parts.size(); id < spec_.nodes(); ++id) blocks.emplace_back(spec_, id);
  // With no long-run measure, nothing beyond the longest mission matters.
  double longest = 0;
  for (const Measure& measure : spec_.measures) {
    longest =
        std::max(longest, family_of(measure.kind) == Family::mission ? measure.argument : never);
  }
  const Epoch epoch{0, longest > 0 ? longest : never, 0, least_unsound, max_unsound};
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
                     spec_.parts[node].name, roughly(usual_->grid.middle[bin]));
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
  const bool counts_time = kind != Kind::failures && kind != Kind::failure_frequency;
  const double span = kind == Kind::interval_reliability ? measure.argument : 0;
  for (const Episodes& each : episodes_of(measure.subject)) {
    const double duration = std::min(each.duration, mission);
    const double cluster = 1 + (each.cluster - 1) * duration / each.duration;
    const double clusters = each.rate / cluster * exposure;
    const bool per_outage = kind == Kind::mean_up_time || kind == Kind::mean_down_time;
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
         std::pow(std::min(1.0, part.count * (1 - *part.survival)), part.count - part.need + 1),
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

Causes CauseFinder::of(const Measure& measure) {
  using enum MeasureTraits::RareCauses;
  CauseList list;
  switch (measure_traits(measure.kind).causes) {
    case outages:
      add_outages(measure, list);
      break;
    case lives:
      add_life_causes(spec_, measure, usual(), list);
      break;
    case levels:
      add_reward_causes(spec_, measure, usual(), list);
      break;
    case supply:
      add_stock_causes(spec_, measure, usual(), list);
      break;
    case jobs:
      add_jobs(spec_, measure.subject, usual().rates, list);
      break;
    case shocks:
      add_shocks_to_units(spec_, measure, list);
      break;
    case none:
      break;
  }
  return list.finish();
}

}  // namespace relsim::system
