// What can be read from a state.
#include "models/system/solve/markov/chain_layout.hpp"
#include "models/system/solve/structure/network.hpp"

namespace relsim::system::solver {

int ChainLayout::sound_units(const StateEncoding& state, NodeId part) const {
  return state.count({Role::in_use, part}) + state.count({Role::spares, part}) +
         state.count({Role::switching, part});
}

const Phase* ChainLayout::phase(const StateEncoding& state) const {
  if (!module.follows_phases) return nullptr;
  return &spec.phases[static_cast<std::size_t>(state[{Role::phase, 0}].front().item.who)];
}

bool ChainLayout::works(const StateEncoding& state, std::optional<std::size_t> crew) const {
  if (module.follows_phases && !phase(state)->repairs) return false;
  return !crew || spec.crews[*crew].shifts.empty() || state[{Role::off_shift, *crew}].empty();
}

int ChainLayout::jobs_under_way(const StateEncoding& state, std::size_t crew) const {
  if (!works(state, crew)) return 0;
  int jobs = std::min(spec.crews[crew].size,
                      state.count({dependence.preempts(crew) ? Role::queue : Role::at_work, crew}));
  for (const NodeId part : parts_) {
    for (const StateEncoding::Run& run : state[{Role::repairing, part}]) {
      if (written_crews_[static_cast<std::size_t>(job_number(run.item.who))] == crew)
        jobs += run.count;
    }
  }
  return jobs;
}

int ChainLayout::jobs_not_started(const StateEncoding& state, std::size_t crew) const {
  int jobs = 0;
  for (const StateEncoding::Run& run : state[{Role::queue, crew}]) {
    if (run.item.phase == unstarted) jobs += run.count;
  }
  return jobs;
}

bool ChainLayout::is_up(const StateEncoding& state, NodeId node, const NodeFlags& members) const {
  if (spec.is_part(node)) return part_is_up(state, node);
  const Block& block = spec.block(node);
  if (dependence.tracks_members(node)) return state.count({Role::in_use, node}) >= block.need;
  const auto is_up = [&](NodeId member) { return members[member]; };
  if (block.kind == Block::Kind::network) return is_connected(block.network, is_up);
  if (block.kind == Block::Kind::phased) {
    return is_up(block.members[static_cast<std::size_t>(phase(state) - spec.phases.data())]);
  }
  return std::count_if(block.members.begin(), block.members.end(), is_up) >= block.need;
}

NodeFlags ChainLayout::up_nodes(const StateEncoding& state) const {
  NodeFlags up(module, false);
  for (const NodeId node : module.nodes) up.set(node, is_up(state, node, up));
  return up;
}

/// Whether a block that is not idle itself keeps the member busy.
bool ChainLayout::holds(const StateEncoding& state, NodeId holder, NodeId member) const {
  if (dependence.tracks_members(holder)) return lists(state, {Role::in_use, holder}, member);
  const Phase* now = phase(state);
  if (now == nullptr || now->uses.empty()) return true;
  const Block& block = spec.block(holder);
  if (block.kind == Block::Kind::phased) {
    return block.members[static_cast<std::size_t>(now - spec.phases.data())] == member;
  }
  return !spec.holders[holder].empty() || now->uses[holder];
}

NodeFlags ChainLayout::idle_nodes(const StateEncoding& state) const {
  NodeFlags idle(module, false);
  for (std::size_t index = module.nodes.size(); index-- > 0;) {
    const NodeId node = module.nodes[index];
    if (!dependence.feels_idleness(node)) continue;
    const auto calls_on_it = [&](NodeId holder) {
      return !idle[holder] && holds(state, holder, node);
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
