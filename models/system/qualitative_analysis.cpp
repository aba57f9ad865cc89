#include "models/system/qualitative_analysis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/base/connectivity.hpp"

namespace relsim::system {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A continuous law never gives its least value, so nothing happens at that instant either.
double soonest(const Law& law, double speed = 1) {
  const double least = law.min() / speed;
  return law.cdf(law.min()) > 0 ? least : std::nextafter(least, infinity);
}

/// How many members may be down with the block surely up.
std::size_t losses_borne(const Block& block) {
  if (block.kind == Block::Kind::network || !block.switch_over.is_perfect()) return 0;
  return block.members.size() - static_cast<std::size_t>(block.need);
}

/// The members' value of this rank, counting from the least.
template <class Value>
double ranked(const Block& block, std::size_t rank, const Value& value) {
  std::vector<double> values;
  values.reserve(block.members.size());
  for (const NodeId member : block.members) values.push_back(value(member));
  const auto position = values.begin() + static_cast<std::ptrdiff_t>(rank);
  std::nth_element(values.begin(), position, values.end());
  return *position;
}

class Analysis {
 public:
  Analysis(const Spec& spec, QualitativeAnalysis& result) : spec_(spec), result_(result) {}

  void run() {
    result_.nodes.resize(spec_.nodes());
    result_.stocks.assign(spec_.stocks.size(), {.no_demand_before = infinity});
    first_shock_.assign(spec_.parts.size(), infinity);
    crew_demand_.resize(spec_.crews.size());
    for (const Shock& shock : spec_.shocks) {
      for (const NodeId part : shock.parts) {
        if (shock.probability > 0)
          first_shock_[part] = std::min(first_shock_[part], soonest(shock.every));
      }
    }
    for (const Part& part : spec_.parts) {
      if (part.crew) crew_demand_[*part.crew] += part.count;
    }
    for (std::size_t id = 0; id < spec_.stocks.size(); ++id) look_at_supply(id);
    for (NodeId id = 0; id < spec_.parts.size(); ++id) look_at_part(id);
    for (NodeId id = spec_.parts.size(); id < spec_.nodes(); ++id) look_at_block(id);
    look_at_loads();
    for (NodeId id = 0; id < spec_.nodes(); ++id) {
      // What can be kept idle or frozen may outlive its time.
      const bool sheltered =
          !spec_.holders[id].empty() || (spec_.stops_while_down && id != spec_.system);
      NodeProperties& node = result_.nodes[id];
      node.may_never_fail = may_never_fail_[id];
      node.ends_down = !may_last_[id] && !sheltered;
      node.may_alternate = may_last_[id] && !node.ends_up && recurs_[id];
    }
  }

 private:
  void look_at_supply(std::size_t id) {
    const Stock* source = &spec_.stocks[id];
    while (source->from && !source->refill_every) source = &spec_.stocks[*source->from];
    result_.stocks[id].runs_dry = !source->resupply && !source->refill_every;
    if (const auto& demand = spec_.stocks[id].demand) add_demand(id, soonest(*demand), true);
  }

  void add_demand(std::size_t id, double first, bool lasting) {
    for (std::optional stock = id; stock; stock = spec_.stocks[*stock].from) {
      const Stock& rules = spec_.stocks[*stock];
      StockProperties& properties = result_.stocks[*stock];
      properties.no_demand_before = std::min(properties.no_demand_before, first);
      properties.has_lasting_demand |= lasting;
      if (rules.reorder && rules.spares <= rules.reorder->at) first = 0;
    }
  }

  void look_at_loads() {
    std::vector<double> rates(spec_.stocks.size());
    for (std::size_t id = 0; id < spec_.stocks.size(); ++id) {
      const Stock& own = spec_.stocks[id];
      if (own.reorder && own.spares <= own.reorder->at && own.from) add_demand(*own.from, 0, false);
      for (std::optional stock = id; stock && own.demand; stock = spec_.stocks[*stock].from) {
        rates[*stock] += 1 / own.demand->mean();
      }
    }
    for (std::size_t id = 0; id < spec_.stocks.size(); ++id) {
      for (std::optional stock = id; stock; stock = spec_.stocks[*stock].from) {
        const Stock& rules = spec_.stocks[*stock];
        if (rules.refill_every) break;
        if (!rules.channels) continue;
        const double orders = rates[*stock] / (rules.reorder ? rules.reorder->quantity : 1);
        result_.stocks[id].load =
            std::max(result_.stocks[id].load, orders * rules.resupply->mean() / *rules.channels);
      }
    }
  }

  /// The longest that a unit can be out.
  [[nodiscard]] double longest_absence(const Part& part, bool fails) const {
    if (part.survival || (fails && !part.repair) || part.stock) return infinity;
    if (part.crew && crew_demand_[*part.crew] > spec_.crews[*part.crew].size) {
      const bool alone = crew_demand_[*part.crew] == part.count;
      const bool instant = (!fails || part.repair->max() == 0) && part.replacement.max() == 0;
      if (!alone || !instant) return infinity;
    }
    return std::max(fails ? part.inspect_every.value_or(0) + part.repair->max() : 0,
                    part.replacement.max());
  }

  [[nodiscard]] double first_unit_out(NodeId id) const {
    const Part& part = spec_.parts[id];
    if (part.starts_down || part.survival.value_or(1) < 1) return 0;
    const double speed = part.load.front() * std::max(1.0, part.idle_ageing);
    if (!part.failure.has_life() || speed == 0) return first_shock_[id];
    return std::min({first_shock_[id], soonest(*part.failure.life, speed),
                     part.replace_at.value_or(infinity) / speed});
  }

  [[nodiscard]] double last_unit_out(NodeId id) const {
    const Part& part = spec_.parts[id];
    if (part.survival == 0.0 || (part.starts_down && !part.repair)) return 0;
    if (!part.failure.has_life() || part.repair || part.replace_at || !spec_.holders[id].empty() ||
        spec_.stops_while_down || part.switch_over.delay) {
      return infinity;
    }
    const double slowest = *std::min_element(part.load.begin(), part.load.end());
    const int turns = part.idle_ageing >= 1 ? 1 : part.count - part.need + 1;
    return slowest > 0 ? turns * part.failure.longest_life() / slowest : infinity;
  }

  void look_at_part(NodeId id) {
    const Part& part = spec_.parts[id];
    const auto bearable = part.load.begin() + std::min<std::ptrdiff_t>(std::ssize(part.load),
                                                                       part.count - part.need + 1);
    const bool ages = part.failure.has_life() && std::count(part.load.begin(), bearable, 0.0) == 0;
    const bool struck = first_shock_[id] < infinity;
    const bool keeps_failing =
        struck || part.failure.chance_by(part.replace_at.value_or(infinity)) > 0;
    const double first_out = first_unit_out(id);
    const double absence =
        first_out == infinity ? 0 : longest_absence(part, keeps_failing || part.starts_down);
    const bool dry = part.stock && result_.stocks[*part.stock].runs_dry;
    const bool mortal = (ages || struck) && (dry || (keeps_failing && !part.repair));
    const bool recurs = part.failure.has_life() || struck;

    result_.no_unit_out_before.push_back(first_out);
    if (part.stock) add_demand(*part.stock, first_out, recurs);
    const bool single_outages =
        part.need == 1 && (part.count == 1 || part.switch_over.is_perfect());
    longest_outage_.push_back(absence == 0 || single_outages ? absence : infinity);
    NodeProperties& properties = result_.nodes[id];
    properties.up_before = absence == 0 ? infinity : first_out;
    properties.down_from = last_unit_out(id);
    properties.ends_up = absence == 0 || (!recurs && part.repair && !part.stock);
    may_never_fail_.push_back(absence == 0 ||
                              (!ages && !struck && !part.starts_down && part.survival != 0.0));
    may_last_.push_back(!mortal && properties.down_from > 0);
    recurs_.push_back(recurs && !mortal);
  }

  /// Outages of several members may overlap without end, unless each alone would end it.
  [[nodiscard]] double longest_outage(const Block& block) const {
    const auto outage = [this](NodeId member) { return longest_outage_[member]; };
    const std::size_t last = block.members.size() - 1;
    const std::size_t borne = losses_borne(block);
    const double decisive = ranked(block, last - borne, outage);
    if (borne == last || decisive == 0) return decisive;
    const bool one_can_fail =
        ranked(block, last - 1, outage) == 0 && block.switch_over.is_perfect();
    return one_can_fail ? decisive : infinity;
  }

  void look_at_block(NodeId id) {
    const Block& block = spec_.block(id);
    const std::vector<NodeProperties>& nodes = result_.nodes;
    const std::size_t borne = losses_borne(block);
    const double raw_outage = longest_outage(block);
    const bool covered = block.reserve_refills && raw_outage > 0;
    longest_outage_.push_back(covered ? std::max(0.0, raw_outage - block.time_reserve)
                                      : raw_outage);
    const bool never_down = longest_outage_.back() == 0;

    NodeProperties properties;
    const double first =
        ranked(block, borne, [&](NodeId member) { return nodes[member].up_before; });
    properties.up_before = never_down ? infinity : first + block.time_reserve;
    if (first > 0 && properties.up_before == block.time_reserve) {
      properties.up_before = std::nextafter(properties.up_before, infinity);
    }
    const std::size_t fatal = block.members.size() - static_cast<std::size_t>(block.need);
    properties.down_from = block.time_reserve + ranked(block, fatal, [&](NodeId member) {
                             return nodes[member].down_from;
                           });
    properties.ends_up = never_down || ranked(block, borne, [&](NodeId member) {
                                         return nodes[member].ends_up ? 1 : 0;
                                       }) > 0;
    result_.nodes[id] = properties;

    const bool never_switches = block.switch_over.success == 0;
    may_never_fail_.push_back(never_down ||
                              (could_work(block, may_never_fail_) && !never_switches));
    may_last_.push_back(could_work(block, may_last_));
    recurs_.push_back(std::any_of(block.members.begin(), block.members.end(),
                                  [this](NodeId member) { return recurs_[member]; }));
  }

  const Spec& spec_;
  QualitativeAnalysis& result_;
  std::vector<double> first_shock_;
  std::vector<int> crew_demand_;
  std::vector<double> longest_outage_;
  std::vector<bool> may_never_fail_, may_last_, recurs_;
};

}  // namespace

QualitativeAnalysis::QualitativeAnalysis(const Spec& spec) { Analysis(spec, *this).run(); }

bool could_work(const Block& block, const std::vector<bool>& up) {
  if (block.kind == Block::Kind::network)
    return is_connected(block.network, [&](NodeId member) { return up[member]; });
  return std::count_if(block.members.begin(), block.members.end(),
                       [&](NodeId member) { return up[member]; }) >= block.need;
}

}  // namespace relsim::system
