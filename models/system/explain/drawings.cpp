#include "models/system/explain/drawings.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace relsim::system {
namespace {

std::string kind_of(const Block& block) {
  if (block.kind == Block::Kind::network) return "network";
  if (block.kind == Block::Kind::standby) return "standby";
  if (block.need == std::ssize(block.members)) return "series";
  return block.need == 1 ? "parallel" : fmt::format("at least {}", block.need);
}

Drawing::Node box_of(const Spec& spec, NodeId node) {
  std::string label = spec.name_of(node);
  if (spec.is_part(node)) {
    const Part& part = spec.parts[node];
    if (part.count > 1) label += fmt::format("\n{} of {}", part.need, part.count);
    return {label};
  }
  const Block& block = spec.block(node);
  label += (label.empty() ? "" : "\n") + kind_of(block);
  if (block.kind == Block::Kind::standby) label += fmt::format(", {} in use", block.need);
  if (block.time_reserve > 0) label += fmt::format("\ntime reserve {:g}", block.time_reserve);
  return {label, Drawing::Shape::oval};
}

Drawing map_of(const Spec& spec, NodeId node) {
  const Network& network = spec.block(node).network;
  Drawing map{title_of(spec, node)};
  for (const Network::Vertex& vertex : network.vertices) {
    map.nodes.push_back({vertex.name, Drawing::Shape::oval, vertex.member.has_value()});
  }
  map.nodes[network.source].shape = Drawing::Shape::double_oval;
  for (const std::size_t target : network.targets) {
    map.nodes[target].shape = Drawing::Shape::double_oval;
  }
  for (const Network::Link& link : network.links) {
    map.lines.push_back({link.from, link.to, title_of(spec, link.member), link.one_way});
  }
  return map;
}

}  // namespace

std::string title_of(const Spec& spec, NodeId node) {
  if (!spec.name_of(node).empty()) return spec.name_of(node);
  constexpr std::size_t most_shown = 4;
  const Block& block = spec.block(node);
  std::vector<std::string> names;
  for (const NodeId member : block.members) {
    if (names.size() == most_shown) {
      names.emplace_back("...");
      break;
    }
    const std::string& name = spec.name_of(member);
    names.push_back(name.empty() ? kind_of(spec.block(member)) : name);
  }
  return fmt::format("{}({})", kind_of(block), fmt::join(names, ", "));
}

std::vector<Drawing> draw_structure(const Spec& spec) {
  Drawing tree{"system", {box_of(spec, *spec.system)}};
  std::vector<Drawing> drawings;
  std::vector<NodeId> drawn{*spec.system};
  std::map<NodeId, std::size_t> place_of{{*spec.system, 0}};
  for (std::size_t place = 0; place < drawn.size(); ++place) {
    if (spec.is_part(drawn[place])) continue;
    const Block& block = spec.block(drawn[place]);
    if (block.kind == Block::Kind::network) drawings.push_back(map_of(spec, drawn[place]));
    for (std::size_t turn = 0; turn < block.members.size(); ++turn) {
      const NodeId member = block.members[turn];
      if (place_of.emplace(member, drawn.size()).second) {
        drawn.push_back(member);
        tree.nodes.push_back(box_of(spec, member));
      }
      const bool ordered = block.kind == Block::Kind::standby;
      tree.lines.push_back(
          {place, place_of[member], ordered ? std::to_string(turn + 1) : "", false});
    }
  }
  drawings.insert(drawings.begin(), std::move(tree));
  return drawings;
}

}  // namespace relsim::system
