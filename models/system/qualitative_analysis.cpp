#include "models/system/qualitative_analysis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "models/system/ageing_speeds.hpp"
#include "sim/base/connectivity.hpp"

namespace relsim::system {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A continuous law never gives its least value, so nothing happens at that instant either.
double soonest(const Law& law, double speed = 1, double age = 0) {
  const double least = std::max(0.0, law.min() - age) / speed;
  return law.cdf(law.min()) > 0 ? least : std::nextafter(least, infinity);
}

/// Whether a member that is up is sure to take a vacant place at once.
bool switches_surely(const Block& block) {
  return block.switch_over.is_perfect() && !block.exclusive;
}

/// Whether the mode goes on running out in a unit that goes on ageing and coming back.
bool must_run_out(const Part& part, const Mode& mode) {
  const auto renews_all = [](const Mode& each) { return each.renews_unit && each.upkeep.repair; };
  const bool may_be_forestalled = part.service || std::ranges::any_of(part.modes, renews_all);
  return (!part.replace_at || mode.failure.chance_by(*part.replace_at) > 0) &&
         (!may_be_forestalled || mode.failure.shortest_life() == 0);
}

/// How many members may be down with the block surely up.
std::size_t losses_borne(const Block& block) {
  if (block.kind == Block::Kind::network || !switches_surely(block)) return 0;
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
  Analysis(const Spec& spec, QualitativeAnalysis& result)
      : spec_(spec), result_(result), speeds_(ageing_speeds(spec)) {}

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
      std::set<std::optional<std::size_t>> crews{part.crew};
      for (const Mode& mode : part.modes) crews.insert(mode.upkeep.crew);
      for (const auto& crew : crews) {
        if (crew) crew_demand_[*crew] += part.count;
      }
    }
    work_may_wait_ = !std::ranges::all_of(spec_.phases, &Phase::repairs);
    result_.repairs_end =
        work_may_wait_ &&
        (phases_repeat(spec_) ? std::ranges::none_of(spec_.phases, &Phase::repairs)
                              : !spec_.phases.back().repairs);
    for (std::size_t id = 0; id < spec_.stocks.size(); ++id) look_at_supply(id);
    for (NodeId id = 0; id < spec_.parts.size(); ++id) look_at_part(id);
    for (NodeId id = spec_.parts.size(); id < spec_.nodes(); ++id) look_at_block(id);
    look_at_loads();
    for (NodeId id = 0; id < spec_.nodes(); ++id) {
      // What can be kept idle or frozen may outlive its time.
      const bool sheltered =
          !spec_.holders[id].empty() || (spec_.stops_while_down && id != spec_.system);
      NodeProperties& node = result_.nodes[id];
      node.longest_outage = longest_outage_[id];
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
    const Stock& own = spec_.stocks[id];
    if (own.demand) add_demand(id, soonest(*own.demand), true, !own.loses_demands);
    result_.stocks[id].is_never_short = is_never_short(own);
  }

  [[nodiscard]] bool is_never_short(const Stock& stock) const {
    const int least_held = stock.reorder ? stock.reorder->at + 1 : stock.spares;
    return stock.resupply && stock.resupply->max() == 0 &&
           least_held >= (stock.loses_demands ? 1 : 0) &&
           (!stock.from || is_never_short(spec_.stocks[*stock.from]));
  }

  void add_demand(std::size_t id, double first, bool lasting, bool waits = true) {
    for (std::optional stock = id; stock; stock = spec_.stocks[*stock].from) {
      const Stock& rules = spec_.stocks[*stock];
      StockProperties& properties = result_.stocks[*stock];
      properties.no_demand_before = std::min(properties.no_demand_before, first);
      properties.has_lasting_demand |= lasting;
      properties.has_waiting_demand |= waits || *stock != id;
      if (rules.reorder && rules.spares <= rules.reorder->at) first = 0;
    }
  }

  void look_at_loads() {
    std::vector<double> rates(spec_.stocks.size());
    for (std::size_t id = 0; id < spec_.stocks.size(); ++id) {
      const Stock& own = spec_.stocks[id];
      if (own.reorder && own.spares <= own.reorder->at && own.from) add_demand(*own.from, 0, false);
      for (std::optional stock = id; stock && own.demand && !own.loses_demands;
           stock = spec_.stocks[*stock].from) {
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

  /// The longest that a unit can be out for this upkeep.
  [[nodiscard]] double longest_absence(const Part& part, const Upkeep& upkeep) const {
    if (!upkeep.repair || upkeep.stock || work_may_wait_) return infinity;
    double work = upkeep.repair->max();
    if (upkeep.crew) {
      const Crew& crew = spec_.crews[*upkeep.crew];
      work += crew.travel ? crew.travel->max() : 0;
      const int demand = crew_demand_[*upkeep.crew];
      if (!crew.shifts.empty() || (demand > crew.size && (demand > part.count || work > 0)))
        return infinity;
    }
    return std::max(upkeep.inspect_every.value_or(0), upkeep.inspect_first.value_or(0)) + work;
  }

  [[nodiscard]] double longest_absence(const Part& part, const std::vector<Mode>& modes,
                                       bool fails_whole) const {
    if (part.survival) return infinity;
    double longest = fails_whole ? longest_absence(part, part.upkeep()) : 0;
    const auto include = [&](const Upkeep& upkeep) {
      longest = std::max(longest, longest_absence(part, upkeep));
    };
    for (const Mode& mode : modes) {
      if (may_run_out(part, mode)) include(mode.upkeep);
    }
    if (part.replace_at) include({part.replacement, part.crew, 0, part.stock});
    if (part.service) include({part.service->takes, part.crew});
    return longest;
  }

  [[nodiscard]] double first_unit_out(NodeId id, const std::vector<Mode>& modes) const {
    const Part& part = spec_.parts[id];
    if (part.starts_down || part.unsound_chance() > 0 || part.fails_to_start > 0) return 0;
    const double speed = part.load.front() * std::max(1.0, part.idle_ageing) * speeds_[id].fastest;
    double first = std::min(first_shock_[id], part.service ? part.service->first : infinity);
    for (const Mode& mode : modes) {
      if (mode.failure.common_cause > 0) first = std::min(first, soonest(*mode.failure.life));
      if (speed > 0) first = std::min(first, soonest(*mode.failure.life, speed, part.age));
    }
    if (part.replace_at && *part.replace_at <= part.age) return 0;
    return speed > 0 && part.replace_at ? std::min(first, (*part.replace_at - part.age) / speed)
                                        : first;
  }

  [[nodiscard]] double last_unit_out(NodeId id, const std::vector<Mode>& modes) const {
    const Part& part = spec_.parts[id];
    if (part.survival == 0.0 || (part.starts_down && !part.repair)) return 0;
    if (part.repair || part.has_planned_work() || !spec_.holders[id].empty() ||
        spec_.stops_while_down || speeds_[id].may_halt || part.switch_over.delay) {
      return infinity;
    }
    double longest = infinity;
    for (const Mode& mode : modes) {
      if (mode.upkeep.repair) return infinity;
      longest = std::min(longest, mode.failure.longest_life());
    }
    const double slowest = std::ranges::min(part.load) * speeds_[id].slowest;
    const int turns = part.idle_ageing >= 1 ? 1 : part.count - part.need + 1;
    return slowest > 0 ? turns * longest / slowest : infinity;
  }

  [[nodiscard]] bool is_for_good(const Upkeep& upkeep) const {
    return !upkeep.repair || result_.repairs_end ||
           (upkeep.stock && result_.stocks[*upkeep.stock].runs_dry);
  }

  /// Whether each unit is lost sooner or later, unless it is kept idle.
  [[nodiscard]] bool is_mortal(NodeId id, const std::vector<Mode>& modes, bool ages) const {
    const Part& part = spec_.parts[id];
    if (first_shock_[id] < infinity && is_for_good(part.upkeep())) return true;
    if (speeds_[id].may_halt) return false;
    const bool is_replaced_in_vain = part.replace_at && !part.defer && !part.service &&
                                     part.modes.empty() && part.stock && is_for_good(part.upkeep());
    return (ages && is_replaced_in_vain) || std::ranges::any_of(modes, [&](const Mode& mode) {
             return (ages || mode.failure.common_cause > 0) && must_run_out(part, mode) &&
                    is_for_good(mode.upkeep);
           });
  }

  void look_at_renewals(NodeId id, const std::vector<Mode>& modes, bool fails_whole) {
    const Part& part = spec_.parts[id];
    const auto renews_all = [&](const Mode& mode) {
      return is_for_good(mode.upkeep) || (mode.renews_unit && mode.upkeep.restores > 0);
    };
    if (part.replace_at || (part.service && part.service->restores > 0) ||
        (fails_whole && part.restores > 0) || std::ranges::any_of(modes, renews_all)) {
      return;
    }
    for (const Mode& mode : modes) {
      if (mode.upkeep.restores == 0 && !mode.failure.is_memoryless()) result_.ages_without_end = id;
    }
  }

  void look_at_part(NodeId id) {
    const Part& part = spec_.parts[id];
    std::vector<Mode> modes = part.all_modes();
    std::erase_if(modes, [](const Mode& mode) { return !mode.failure.has_life(); });
    const auto bearable = part.load.begin() + std::min<std::ptrdiff_t>(std::ssize(part.load),
                                                                       part.count - part.need + 1);
    const bool wears = !modes.empty() || part.replace_at;
    const bool ages = wears && std::count(part.load.begin(), bearable, 0.0) == 0 &&
                      !speeds_[id].ends && speeds_[id].fastest > 0;
    const bool struck = first_shock_[id] < infinity || (part.fails_to_start > 0 && part.repair);
    const bool is_taken_out = struck || part.service || std::ranges::any_of(modes, [](auto& mode) {
                                return mode.failure.common_cause > 0;
                              });
    const double first_out = first_unit_out(id, modes);
    const bool fails_whole = struck || part.starts_down || part.fails_to_start > 0;
    const double absence = first_out == infinity ? 0 : longest_absence(part, modes, fails_whole);
    const bool mortal = is_mortal(id, modes, ages);
    const bool recurs = wears || is_taken_out || part.fails_to_start > 0;
    look_at_renewals(id, modes, struck);

    result_.no_unit_out_before.push_back(first_out);
    if (part.stock) add_demand(*part.stock, first_out, recurs);
    for (const Mode& mode : part.modes) {
      if (mode.upkeep.stock) add_demand(*mode.upkeep.stock, first_out, mode.failure.has_life());
    }
    const bool single_outages =
        part.need == 1 && (part.count == 1 || part.switch_over.is_perfect());
    longest_outage_.push_back(absence == 0 || single_outages ? absence : infinity);
    NodeProperties& properties = result_.nodes[id];
    properties.up_before = absence == 0 ? infinity : first_out;
    properties.down_from = last_unit_out(id, modes);
    properties.ends_up =
        absence == 0 || (!recurs && part.repair && !part.stock && !result_.repairs_end);
    may_never_fail_.push_back(
        absence == 0 || (!ages && !is_taken_out && !part.starts_down && part.survival != 0.0));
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
    const bool one_can_fail = ranked(block, last - 1, outage) == 0 && switches_surely(block);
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

    // A member that never fails must be called again and again, and may then not come.
    const bool may_not_switch = block.switch_over.success == 0 || block.exclusive ||
                                (block.switches_back && !block.switch_over.is_perfect());
    may_never_fail_.push_back(never_down ||
                              (could_work(block, may_never_fail_) && !may_not_switch));
    may_last_.push_back(could_work(block, may_last_));
    recurs_.push_back(std::any_of(block.members.begin(), block.members.end(),
                                  [this](NodeId member) { return recurs_[member]; }));
    if (block.kind == Block::Kind::phased) look_at_phases(block, result_.nodes[id]);
  }

  /// The block has been taken for a series of all phases' systems, which is never better.
  void look_at_phases(const Block& block, NodeProperties& properties) {
    properties.down_from = ranked(block, block.members.size() - 1,
                                  [&](NodeId member) { return result_.nodes[member].down_from; });
    if (phases_repeat(spec_)) {
      may_last_.back() =
          std::ranges::any_of(block.members, [this](NodeId member) { return may_last_[member]; });
      recurs_.back() = true;
      return;
    }
    const NodeId last = block.members.back();
    properties.ends_up = result_.nodes[last].ends_up;
    may_never_fail_.back() = may_never_fail_[last];
    may_last_.back() = may_last_[last];
    recurs_.back() = recurs_[last];
  }

  const Spec& spec_;
  QualitativeAnalysis& result_;
  std::vector<AgeingSpeeds> speeds_;
  bool work_may_wait_ = false;
  std::vector<double> first_shock_;
  std::vector<int> crew_demand_;
  std::vector<double> longest_outage_;
  std::vector<bool> may_never_fail_, may_last_, recurs_;
};

}  // namespace

QualitativeAnalysis::QualitativeAnalysis(const Spec& spec) { Analysis(spec, *this).run(); }

bool may_run_out(const Part& part, const Mode& mode) {
  const double replaced_at = part.defer ? infinity : part.replace_at.value_or(infinity);
  return mode.failure.has_life() &&
         (replaced_at == infinity || mode.failure.chance_by(replaced_at) > 0);
}

bool could_work(const Block& block, const std::vector<bool>& up) {
  if (block.kind == Block::Kind::network)
    return is_connected(block.network, [&](NodeId member) { return up[member]; });
  return std::count_if(block.members.begin(), block.members.end(),
                       [&](NodeId member) { return up[member]; }) >= block.need;
}

}  // namespace relsim::system
