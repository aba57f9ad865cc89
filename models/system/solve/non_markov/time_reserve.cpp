#include <algorithm>
#include <cmath>

#include "models/system/solve/life_measures.hpp"
#include "models/system/solve/markov/chain_process.hpp"
#include "models/system/solve/markov/long_outages.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

/// A block with a time reserve, and the model without that reserve.
struct Reserve {
  std::shared_ptr<Context> bare;
  NodeId block;
  double time;
  bool refills;

  [[nodiscard]] std::shared_ptr<Subject> subject(View view) const {
    return std::make_shared<Subject>(bare, block, view);
  }
  [[nodiscard]] Module as_one_module() const {
    return split(bare->spec, bare->dependence,
                 {.roots = {block}, .whole = {block}, .decisive = {block}})
        .front();
  }
  [[nodiscard]] Traits over(Traits traits) const {
    traits.method = "time reserve over " + traits.method;
    for (double& kink : traits.kinks) kink += time;
    traits.kinks.push_back(time);
    for (Traits::PeriodicInstant& beat : traits.beats)
      beat.offset = std::fmod(beat.offset + time, beat.period);
    traits.averages = false;
    return traits;
  }
};

/// What is never repaired fails later by just the reserve.
Process delayed(const Reserve& reserve) {
  const auto bare = reserve.subject(View::first_failure);
  Traits traits = reserve.over(bare->traits());
  traits.jumps = traits.jumps || (!traits.mesh_spread && bare->read({.time = 0}).up.no > 0);
  Process process = up_or_down(traits, [bare, delay = reserve.time](Query query) {
    if (end_of_instant(query.time) < delay) return InstantValue{{1, 0}};
    query.time = std::max(0.0, query.time - delay);
    return bare->read(query);
  });
  if (!traits.mesh_spread) {
    process.mean_life = [bare, delay = reserve.time] { return mean_life(*bare).value + delay; };
    process.life_variance = [bare] { return std::pow(life_sd(*bare).value, 2); };
  }
  return process;
}

Process in_long_run(const Reserve& reserve) {
  // One that never refills is spent in the end.
  const auto bare = reserve.subject(reserve.refills ? View::staying_down : View::long_run);
  Traits traits = bare->traits();
  if (reserve.refills) traits.method = reserve.over(traits).method;
  return up_or_down(traits, [bare, window = reserve.time](Query query) {
    query.window += window;
    return bare->read(query);
  });
}

/// It is down at t if the bare block was down throughout the reserve before t.
Process from_start(const Reserve& reserve) {
  const Process bare = chain_process(*reserve.bare, reserve.as_one_module(), View::staying_down);
  return up_or_down(reserve.over(bare.traits), [bare, reserve](const Query& query) {
    if (query.with_flows) throw NoExact("no method counts the failures behind a time reserve");
    if (end_of_instant(query.time) < reserve.time) return InstantValue{{1, 0}};
    GroupDistribution odds;
    bare.look({.time = std::max(0.0, query.time - reserve.time), .window = reserve.time}, odds);
    Probability up{0, 0};
    for (std::size_t outcome = 0; outcome < bare.outcomes.size(); ++outcome) {
      (bare.outcomes[outcome].front() ? up.yes : up.no) += odds.probabilities[outcome];
    }
    return InstantValue{up};
  });
}

/// By Wald's identity, from the mean number of lives until the reserve does not suffice.
std::optional<double> mean_life_of_one_unit(const Reserve& reserve) {
  const Spec& spec = reserve.bare->spec;
  const std::vector<NodeId> members = open_up(spec, reserve.block, Joint::series).members;
  const std::vector<Module> modules = split(spec, reserve.bare->dependence, {.roots = members});
  constexpr Support<Feature> walds_identity{
      "Wald's identity",
      {Feature::standby_ageing, Feature::load_factor, Feature::load_sharing, Feature::repair,
       Feature::starts_down}};
  if (modules.size() != 1 || modules.front().nodes.size() != 1 || members.size() > 1 ||
      !spec.is_part(members.front()) ||
      !walds_identity.handles(reserve.bare->features(modules.front()))) {
    return std::nullopt;
  }
  const Part* part = &spec.parts[members.front()];
  if (part->count > 1) return std::nullopt;
  const std::optional<Cycle> cycle = Cycle::of(spec, *part, reserve.bare->deadline);
  if (!cycle) return std::nullopt;
  const Law& repair = *part->repair;
  const double unspent_life = part->starts_down ? cycle->up : 0;
  if (reserve.refills) {
    const double outlasts_reserve = repair.survival(end_of_instant(reserve.time));
    return (cycle->up + mean_up_to(repair, reserve.time)) / outlasts_reserve - unspent_life;
  }
  if (!repair.exponential_rate()) return std::nullopt;
  return reserve.time + cycle->up * (1 + *repair.exponential_rate() * reserve.time) - unspent_life;
}

Process until_first_failure(const Reserve& reserve) {
  const std::string reason = "behind a time reserve, only the mean time to failure is known";
  Process process = mean_life_only(0, "time reserve, by regeneration", reason);
  process.mean_life = [reserve] {
    if (const auto mean = mean_life_of_one_unit(reserve)) return *mean;
    if (!reserve.refills)
      throw NoExact(
          "a reserve that never refills is solved only for one unit with exponential repair");
    return mean_time_to_outage_of(reserve.time, *reserve.bare, reserve.as_one_module());
  };
  return process;
}

std::optional<Process> time_reserve_process(Context& context, const Module& module, View view) {
  const Spec& spec = context.spec;
  const auto has_reserve = [&](NodeId node) {
    return !spec.is_part(node) && spec.block(node).time_reserve > 0;
  };
  if (std::none_of(module.nodes.begin(), module.nodes.end(), has_reserve)) return std::nullopt;
  const NodeId node = module.nodes.back();
  if (!module.has_plain_output() || module.outputs.front().node != node || !has_reserve(node) ||
      module.stops_while_down || spec.block(node).stops_while_down) {
    throw NoExact(
        "a block with a time reserve is tied to the rest by a shared part or crew, a standby "
        "block, redundancy with repair, or `while_down: stop`");
  }
  const Block& block = spec.block(node);
  const auto drop = [&](Spec& bare) { bare.blocks[node - spec.parts.size()].time_reserve = 0; };
  const Reserve reserve{context.variant(drop), node, block.time_reserve, block.reserve_refills};

  if (!context.dependence.recovers(node)) return delayed(reserve);
  if (view == View::long_run || (view == View::staying_down && reserve.refills))
    return in_long_run(reserve);
  if (view == View::first_failure) return until_first_failure(reserve);
  if (view == View::running && reserve.refills) return from_start(reserve);
  throw NoExact("no method gives this measure behind a time reserve");
}

}  // namespace

constexpr Method time_reserve{{"the method for a time reserve", core_features.with(plant_features)},
                              time_reserve_process};

}  // namespace relsim::system::solver
