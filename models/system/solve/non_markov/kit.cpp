#include "models/system/solve/non_markov/kit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/sum_of_lives.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/non_markov/unit_life.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim::system::solver {
namespace {

constexpr int max_spares_for_several_streams = 5000;

constexpr Features on_a_kit{
    Feature::standby_ageing,   Feature::load_factor,   Feature::load_sharing,
    Feature::imperfect_switch, Feature::repair,        Feature::voting_block,
    Feature::standby_block,    Feature::network_block, Feature::stock,
    Feature::stops_while_down, Feature::block_stops,   Feature::failure_modes,
    Feature::initial_age,      Feature::failed_start};
/// Until a demand has had to wait, it makes no difference how the stock is supplied.
constexpr Support<Feature> renewal_demands{
    "a count of renewals",
    on_a_kit.with({Feature::redundancy, Feature::time_reserve, Feature::resupply,
                   Feature::resupply_channels, Feature::reorder_point, Feature::periodic_refill,
                   Feature::outside_demand, Feature::lost_demands})};

std::vector<DemandStream> merge_poisson(std::vector<DemandStream> streams) {
  double rate = 0;
  for (const auto& [gap, count, age] : streams) rate += count * gap.exponential_rate().value_or(0);
  std::erase_if(streams, [](const DemandStream& stream) {
    return stream.count == 0 || stream.gap.exponential_rate();
  });
  if (rate > 0) streams.push_back({Law::exponential(rate)});
  return streams;
}

/// Adds up the numbers of demands of the streams.
std::optional<Process> by_counts(const std::vector<DemandStream>& streams, int spares,
                                 const Deadline& deadline) {
  if (spares > max_spares_for_several_streams) return std::nullopt;
  Traits traits{"convolution of renewal counts"};
  std::vector<EventTimes> demands;
  for (const auto& [gap, count, age] : streams) {
    const UnitLife first({{0, gap}}, age);
    const std::optional<EventTimes> times =
        age > 0 ? EventTimes(first.lifetime(), gap, spares + 1, deadline)
                : EventTimes::of(gap, spares + 1, deadline);
    if (!times) return std::nullopt;
    demands.push_back(*times);
    if (times->needs_mesh()) traits.need_mesh(std::sqrt(gap.variance()));
    traits.add_law(gap);
    if (age == 0) continue;
    traits.add(first.traits(""));
    traits.need_mesh(std::sqrt(first.as_lives(deadline).variance));
  }
  traits.lists_all_jumps = !traits.jumps;
  Process process = up_or_down(traits, [=](const Query& query) mutable {
    if (query.time == forever) return InstantValue{{0, 1}};
    if (query.with_flows) throw NoExact("there is no density for a kit that several units share");
    Lattice total = Lattice::zero(static_cast<std::size_t>(spares) + 1);
    for (std::size_t stream = 0; stream < streams.size(); ++stream) {
      const Lattice one =
          Lattice::of(demands[stream].come_by(end_of_instant(query.time), query.mesh));
      total = total.plus(one.times(streams[stream].count, deadline), deadline);
    }
    return InstantValue{
        {std::accumulate(total.mass.begin(), total.mass.end(), 0.0), total.tail.back()}};
  });
  process.is_last_resort = traits.mesh_spread.has_value();
  return process;
}

/// Adds a stream for each mode that draws on the stock. Returns false if the modes are not such.
bool add_streams(const Part& part, std::vector<DemandStream>& streams) {
  const auto add = [&](const Law& life, double age) {
    streams.push_back({life, part.need, age});
    if (part.idle_ageing == 0) return;
    streams.push_back(
        {scaled(life, 1 / part.idle_ageing), part.count - part.need, age / part.idle_ageing});
  };
  if (part.modes.empty() && part.age == 0) {
    if (const std::optional<Law> life = life_in_use(part)) add(*life, 0);
    return true;
  }
  const std::optional<UnitLife> life = UnitLife::of(part, part.age);
  if (!life) return false;
  const std::vector<Mode> modes = part.all_modes();
  for (const auto& [mode, law] : life->risks()) {
    if (acts_on_other_modes(modes, mode)) return false;
    if (modes[mode].upkeep.stock) add(law, life->age());
  }
  return true;
}

std::optional<Process> parts_on_a_kit_process(Context& context, const Module& module, View view) {
  const Spec& spec = context.spec;
  const auto streams = demand_streams(context, module);
  if (!streams || !only_first_outage_matters(module, view)) return std::nullopt;
  const Stock& kit = spec.stocks[module.stocks.front()];

  std::vector<NodeId> in_series;
  for (const Module::Output& output : module.outputs) {
    const std::vector<NodeId> members = open_up(spec, output.node, Joint::series).members;
    in_series.insert(in_series.end(), members.begin(), members.end());
  }
  std::sort(in_series.begin(), in_series.end());
  for (const NodeId user : context.dependence.stock_users(module.stocks.front())) {
    if (!std::binary_search(in_series.begin(), in_series.end(), user)) return std::nullopt;
  }
  const std::optional<Process> process = kit_process(*streams, kit.spares, context.deadline);
  return process ? std::optional(for_all_outputs(*process, module)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<DemandStream>> demand_streams(const Context& context,
                                                        const Module& module) {
  if (module.stocks.size() != 1 || !renewal_demands.handles(context.features(module)))
    return std::nullopt;
  const Stock& stock = context.spec.stocks[module.stocks.front()];
  std::vector<DemandStream> streams;
  if (stock.demand) streams.push_back({*stock.demand});
  for (const NodeId node : module.nodes) {
    if (!context.spec.is_part(node)) continue;
    const Part& part = context.spec.parts[node];
    if (context.dependence.stocks_of(node).empty() ||
        !context.dependence.is_renewed_at_once(node) || context.dependence.feels_idleness(node) ||
        !add_streams(part, streams)) {
      return std::nullopt;
    }
  }
  return merge_poisson(std::move(streams));
}

std::optional<Process> kit_process(const std::vector<DemandStream>& streams, int spares,
                                   const Deadline& deadline) {
  if (streams.empty()) return std::nullopt;
  const auto& [gap, count, age] = streams.front();
  if (streams.size() > 1 || count > 1) return by_counts(streams, spares, deadline);
  if (age == 0) return sum_of_lives({Lives::of(gap, spares + 1)}, 1, deadline);
  std::vector lives{UnitLife({{0, gap}}, age).as_lives(deadline)};
  if (spares > 0) lives.push_back(Lives::of(gap, spares));
  return sum_of_lives(lives, 1, deadline);
}

double normal_rule(const std::vector<DemandStream>& streams, int spares, double t) {
  double mean = 0;
  double variance = 0;
  for (const auto& [gap, count, age] : streams) {
    if (age > 0) return NAN;
    mean += count * t / gap.mean();
    variance += count * t * gap.variance() / std::pow(gap.mean(), 3);
  }
  return std::erfc((mean - spares) / std::sqrt(2 * variance)) / 2;
}

constexpr Method parts_on_a_kit{{"the method for a kit", on_a_kit}, parts_on_a_kit_process};

}  // namespace relsim::system::solver
