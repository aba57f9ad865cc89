#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

ModuleChain& Context::chain(const std::shared_ptr<const ChainLayout>& layout,
                            std::size_t max_states) {
  std::vector<NodeId> with_state = layout->module.nodes;
  std::erase_if(with_state, [&](NodeId node) {
    return !spec.is_part(node) && !dependence.tracks_members(node);
  });
  return chains_.get(
      {with_state, layout->module.stocks, layout->uses_mean_only(), max_states},
      [&] { return std::make_unique<ModuleChain>(layout, deadline, nullptr, max_states); });
}

Spec Context::copy_of_model() const {
  return {.parts = spec.parts,
          .blocks = spec.blocks,
          .system = spec.system,
          .stops_while_down = spec.stops_while_down,
          .crews = spec.crews,
          .shocks = spec.shocks,
          .stocks = spec.stocks,
          .holders = spec.holders,
          .declared_features = spec.declared_features};
}

}  // namespace relsim::system::solver
