#include "models/system/solve/structure/structure_function.hpp"

#include <algorithm>

#include "models/system/solve/structure/network.hpp"

namespace relsim::system {
namespace {

using Ref = DecisionDiagram::Ref;

std::vector<std::size_t> heights(const Spec& spec) {
  std::vector<std::size_t> height(spec.nodes(), 0);
  for (NodeId node = spec.parts.size(); node < spec.nodes(); ++node) {
    for (const NodeId member : spec.block(node).members) {
      height[node] = std::max(height[node], height[member] + 1);
    }
  }
  return height;
}

/// The diagram of the last member is the only one not copied, so the deepest goes there.
std::vector<NodeId> members_in_order(const Block& block, const std::vector<std::size_t>& height) {
  if (block.kind == Block::Kind::network) return members_in_order(block.network);
  std::vector<NodeId> members = block.members;
  std::stable_sort(members.begin(), members.end(),
                   [&](NodeId a, NodeId b) { return height[a] < height[b]; });
  return members;
}

Ref block_function(const Block& block, const NodeFunctions& functions, DecisionDiagram& diagram,
                   const Deadline& deadline) {
  const auto up = [&](NodeId member) { return *functions[member]; };
  if (block.kind == Block::Kind::network) {
    return network_diagram(block.network, up, diagram, deadline);
  }
  std::vector<Ref> members(block.members.size());
  std::transform(block.members.begin(), block.members.end(), members.begin(), up);
  return diagram.at_least(static_cast<std::size_t>(block.need), std::move(members));
}

}  // namespace

std::vector<NodeId> leaves_in_order(const Spec& spec, const std::vector<NodeId>& roots,
                                    const std::function<bool(NodeId)>& is_leaf) {
  const std::vector<std::size_t> height = heights(spec);
  std::vector<NodeId> leaves;
  std::vector<bool> seen(spec.nodes(), false);
  for (std::vector<NodeId> open(roots.rbegin(), roots.rend()); !open.empty();) {
    const NodeId node = open.back();
    open.pop_back();
    if (seen[node]) continue;
    seen[node] = true;
    if (is_leaf(node)) {
      leaves.push_back(node);
    } else {
      const std::vector<NodeId> members = members_in_order(spec.block(node), height);
      open.insert(open.end(), members.rbegin(), members.rend());
    }
  }
  return leaves;
}

void build_blocks(const Spec& spec, const std::vector<NodeId>& roots, NodeFunctions& functions,
                  DecisionDiagram& diagram, const Deadline& deadline) {
  std::vector<bool> needed(spec.nodes(), false);
  for (const NodeId root : roots) needed[root] = true;
  for (NodeId node = spec.nodes(); node-- > spec.parts.size();) {
    if (!needed[node] || functions[node]) continue;
    for (const NodeId member : spec.block(node).members) needed[member] = true;
  }
  for (NodeId node = spec.parts.size(); node < spec.nodes(); ++node) {
    if (!needed[node] || functions[node]) continue;
    functions[node] = block_function(spec.block(node), functions, diagram, deadline);
  }
}

StructureFunction structure_function(const Spec& spec, NodeId subject, const Deadline& deadline) {
  StructureFunction result{
      DecisionDiagram(deadline), DecisionDiagram::never,
      leaves_in_order(spec, {subject}, [&](NodeId node) { return spec.is_part(node); })};
  NodeFunctions functions(spec.nodes());
  for (DecisionDiagram::Variable variable = 0; variable < result.parts.size(); ++variable) {
    functions[result.parts[variable]] = result.diagram.variable(variable);
  }
  build_blocks(spec, {subject}, functions, result.diagram, deadline);
  result.root = *functions[subject];
  return result;
}

}  // namespace relsim::system
