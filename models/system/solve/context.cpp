#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

ModuleChain& Context::chain(const std::shared_ptr<const ChainLayout>& layout,
                            std::size_t max_states) {
  std::vector<NodeId> with_state = layout->module.nodes;
  std::erase_if(with_state, [&](NodeId node) {
    return !spec.is_part(node) && !dependence.tracks_members(node);
  });
  std::vector<NodeId> lumped;
  for (const Symmetry& set : layout->module.symmetries) {
    for (const std::vector<NodeId>& copy : set.copies)
      lumped.insert(lumped.end(), copy.begin(), copy.end());
  }
  const std::array flags{layout->uses_mean_only(), layout->module.follows_phases,
                         layout->use.counts_waits};
  return chains_.get({with_state, layout->module.stocks, lumped, flags, max_states}, [&] {
    return std::make_unique<ModuleChain>(layout, deadline, nullptr, max_states);
  });
}

std::vector<Module> Context::modules(const Focus& focus) const {
  std::vector<Module> found = split(spec, dependence, focus);
  symmetry.lump(found, focus.tagged);
  return found;
}

}  // namespace relsim::system::solver
