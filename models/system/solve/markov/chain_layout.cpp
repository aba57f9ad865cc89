#include "models/system/solve/markov/chain_layout.hpp"

#include <array>

#include <fmt/core.h>

#include "models/system/solve/structure/network.hpp"

namespace relsim::system::solver {
namespace {

/// A time reserve is a fixed time, which no state of a chain can hold.
constexpr Support<Feature> markov_chain{"a Markov chain",
                                        core_features.without({Feature::time_reserve})};

const char* name_of(Timer timer) {
  constexpr std::array names{"life", "repair", "switch-over", "resupply", "demand", "interval"};
  return names[static_cast<std::size_t>(timer)];
}

}  // namespace

ChainLayout::ChainLayout(const Spec& whole_spec, const Dependence& its_dependence,
                         Module one_module, ChainUse use)
    : spec(whole_spec),
      dependence(its_dependence),
      module(std::move(one_module)),
      long_run_only_(use.long_run_only) {
  markov_chain.require<NoExact>(features_in(spec, dependence, module));
  std::copy_if(module.nodes.begin(), module.nodes.end(), std::back_inserter(parts_),
               [&](NodeId node) { return spec.is_part(node); });
  std::stable_sort(parts_.begin(), parts_.end(), [&](NodeId a, NodeId b) {
    return spec.parts[a].priority < spec.parts[b].priority;
  });
  tracks_members_ = std::any_of(module.nodes.begin(), module.nodes.end(),
                                [&](NodeId node) { return dependence.tracks_members(node); });
  for (const NodeId node : module.nodes) add_node(node);
  for (const std::size_t stock : module.stocks) add_stock(stock, use);
  for (const std::size_t shock : module.shocks) {
    add_timer(Timer::shock, shock, spec.shocks[shock].every, spec.shocks[shock].name);
  }
}

void ChainLayout::add_timer(Timer timer, std::size_t owner, const Law& law,
                            const std::string& name) {
  std::optional<Phases> phases = Phases::of(law);
  const bool can_be_zero = law.min() == 0 && law.cdf(0) > 0;
  if ((!phases || !phases->is_single()) && !can_be_zero && is_insensitive_to(timer)) {
    phases = Phases::of(Law::exponential(1 / law.mean()));
    uses_mean_only_ = true;
  }
  const bool repeats = timer == Timer::life || timer == Timer::demand || timer == Timer::shock;
  if (!phases || (repeats && can_be_zero)) {
    throw NoExact(
        fmt::format("the {} of {} is neither exponential nor Erlang, so there is no Markov chain",
                    name_of(timer), name.empty() ? "a standby block" : name));
  }
  phases_.emplace(std::pair(timer, owner), std::move(*phases));
}

void ChainLayout::add_node(NodeId node) {
  const Switch* switch_over = dependence.imperfect_switch(node);
  if (switch_over != nullptr) {
    add_timer(Timer::switch_over, node, switch_over->delay.value_or(Law::constant(0)),
              spec.name_of(node));
  }
  if (spec.is_part(node)) add_part(node);
}

void ChainLayout::add_part(NodeId node) {
  const Part& part = spec.parts[node];
  if (part.failure.has_life()) {
    add_timer(Timer::life, node, *part.failure.life, part.name);
  } else {
    phases_.emplace(std::pair(Timer::life, node), Phases::endless());
  }
  if (part.repair) add_timer(Timer::repair, node, *part.repair, part.name);
  if (part.repair && part.inspect_every) add_period(*part.inspect_every);

  // To renew at once a unit that does not age changes nothing.
  const bool replacement_matters = !phases(Timer::life, node).is_single() || part.stock ||
                                   shares_crew(node) || !is_zero(part.replacement);
  if (part.replace_at && replacement_matters) {
    throw NoExact(
        fmt::format("{} is replaced at a fixed age, so there is no Markov chain", part.name));
  }
}

void ChainLayout::add_stock(std::size_t index, ChainUse use) {
  const Stock& stock = spec.stocks[index];
  if (stock.demand && !is_kit(stock) && use.until_wait_at != index) {
    throw NoExact(
        fmt::format("any number of outside demands can wait at {}, so its Markov chain is endless",
                    stock.name));
  }
  if (stock.resupply && stock.refill_every) {
    throw NoExact(fmt::format(
        "with refills, {} can have any number of orders open, so its Markov chain is endless",
        stock.name));
  }
  if (stock.demand) add_timer(Timer::demand, index, *stock.demand, stock.name);
  if (stock.resupply) add_timer(Timer::resupply, index, *stock.resupply, stock.name);
  if (stock.refill_every) add_period(*stock.refill_every);
}

void ChainLayout::add_period(double period) {
  if (period_.value_or(period) != period) {
    throw NoExact("parts that act on each other are inspected or refilled at different intervals");
  }
  period_ = period;
}

/// The units of one part that are away are a queue with a server for each, fed at a rate that
/// depends only on their number. Its long run depends on the time away through the mean alone.
bool ChainLayout::is_insensitive_to(Timer timer) const {
  if (!long_run_only_ || parts_.size() != 1 || tracks_members_ || !module.shocks.empty()) {
    return false;
  }
  const Part& part = spec.parts[parts_.front()];
  if (!part.failure.constant_rate() || part.inspect_every) return false;
  if (!module.crews.empty() || dependence.imperfect_switch(parts_.front()) != nullptr) return false;
  if (!part.stock) return timer == Timer::repair;
  const Stock& stock = spec.stocks[*part.stock];
  return timer == Timer::resupply && module.stocks.size() == 1 && !stock.channels &&
         !stock.reorder && dependence.is_renewed_at_once(parts_.front());
}

bool ChainLayout::is_pooled(NodeId part) const {
  const Part& unit = spec.parts[part];
  return dependence.imperfect_switch(part) == nullptr &&
         (unit.idle_ageing == 1 || !unit.failure.has_life());
}

bool ChainLayout::shares_crew(NodeId part) const {
  const auto crew = spec.parts[part].crew;
  return crew && std::binary_search(module.crews.begin(), module.crews.end(), *crew);
}

bool ChainLayout::preempts(std::size_t crew) const {
  const std::vector<NodeId>& users = dependence.crew_users(crew);
  return spec.crews[crew].order == Crew::Order::preemptive &&
         spec.parts[users.front()].priority != spec.parts[users.back()].priority;
}

int ChainLayout::sound_units(const StateEncoding& state, NodeId part) const {
  return state.count({Role::in_use, part}) + state.count({Role::spares, part}) +
         state.count({Role::switching, part});
}

int ChainLayout::repairs_under_way(const StateEncoding& state, NodeId part) const {
  if (!shares_crew(part)) return state.count({Role::repairing, part});
  const std::size_t crew = *spec.parts[part].crew;
  int repairs = 0;
  int hands = spec.crews[crew].size;
  for (const StateEncoding::Run& run :
       state[{preempts(crew) ? Role::queue : Role::at_work, crew}]) {
    const int busy = std::min(hands, run.count);
    hands -= busy;
    if (run.item.who == static_cast<int>(part)) repairs += busy;
  }
  return repairs;
}

bool ChainLayout::is_up(const StateEncoding& state, NodeId node, const NodeFlags& members) const {
  if (spec.is_part(node)) return part_is_up(state, node);
  const Block& block = spec.block(node);
  if (dependence.tracks_members(node)) return state.count({Role::in_use, node}) >= block.need;
  const auto is_up = [&](NodeId member) { return members[member]; };
  if (block.kind == Block::Kind::network) return is_connected(block.network, is_up);
  return std::count_if(block.members.begin(), block.members.end(), is_up) >= block.need;
}

NodeFlags ChainLayout::up_nodes(const StateEncoding& state) const {
  NodeFlags up(module, false);
  for (const NodeId node : module.nodes) up.set(node, is_up(state, node, up));
  return up;
}

NodeFlags ChainLayout::idle_nodes(const StateEncoding& state) const {
  NodeFlags idle(module, false);
  for (std::size_t index = module.nodes.size(); index-- > 0;) {
    const NodeId node = module.nodes[index];
    if (!dependence.feels_idleness(node)) continue;
    const auto calls_on_it = [&](NodeId holder) {
      return !idle[holder] &&
             (!dependence.tracks_members(holder) || lists(state, {Role::in_use, holder}, node));
    };
    const std::vector<NodeId>& holders = spec.holders[node];
    idle.set(node, std::none_of(holders.begin(), holders.end(), calls_on_it));
  }
  return idle;
}

bool ChainLayout::lists(const StateEncoding& state, List of_block, NodeId member) const {
  const std::vector<NodeId>& members = spec.block(of_block.owner).members;
  const auto runs = state[of_block];
  return std::any_of(runs.begin(), runs.end(), [&](const StateEncoding::Run& run) {
    return members[static_cast<std::size_t>(run.item.who)] == member;
  });
}

}  // namespace relsim::system::solver
