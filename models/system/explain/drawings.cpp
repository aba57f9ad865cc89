#include "models/system/explain/drawings.hpp"

#include <algorithm>
#include <map>
#include <set>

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
  map.caption = "Terminals have two rings. Nodes that can fail are shaded.";
  return map;
}

/// Lays blocks out from left to right: in a row if all members are needed, else side by side.
class BlockDiagram {
 public:
  explicit BlockDiagram(const Spec& spec) : spec_(&spec) {
    const std::size_t start = add({"", Drawing::Shape::junction});
    const Reach end = extend({start, 0}, *spec.system, 0);
    if (drawing.nodes[end.node].shape != Drawing::Shape::junction)
      join(end.node, add({"", Drawing::Shape::junction}));
    fits = fits && end.boxes <= max_in_a_row;
  }

  Drawing drawing{.title = "Block diagram"};
  std::set<NodeId> networks;
  bool fits = true;

 private:
  static constexpr std::size_t max_nodes = 48, max_in_a_row = 10;

  struct Reach {
    std::size_t node;
    std::size_t boxes;  ///< This counts the boxes on the longest way to it.
  };

  std::size_t add(Drawing::Node node) {
    drawing.nodes.push_back(std::move(node));
    return drawing.nodes.size() - 1;
  }
  void join(std::size_t from, std::size_t to) { drawing.lines.push_back({from, to, "", false}); }
  Reach append(Reach from, Drawing::Node node) {
    const std::size_t boxes = from.boxes + (node.shape == Drawing::Shape::junction ? 0 : 1);
    join(from.node, add(std::move(node)));
    return {drawing.nodes.size() - 1, boxes};
  }

  Reach extend(Reach from, NodeId node, std::size_t depth) {
    fits = fits && drawing.nodes.size() < max_nodes && depth < max_nodes;
    if (!fits) return from;
    if (spec_->is_part(node)) {
      if (!parts_.insert(node).second) drawing.caption = "Boxes of one name are one part.";
      return append(from, box_of(*spec_, node));
    }
    const Block& block = spec_->block(node);
    if (block.kind == Block::Kind::network) {
      networks.insert(node);
      return append(from, {box_of(*spec_, node).label, Drawing::Shape::box, true});
    }
    const std::string kind = kind_of(block);
    if (kind == "series") {
      for (const NodeId member : block.members) from = extend(from, member, depth + 1);
      return block.time_reserve > 0 ? append(from, box_of(*spec_, node)) : from;
    }
    if (drawing.nodes[from.node].shape != Drawing::Shape::junction)
      from = append(from, {"", Drawing::Shape::junction});
    const bool is_plain = kind == "parallel" && block.time_reserve == 0;
    Reach end{add(is_plain ? Drawing::Node{"", Drawing::Shape::junction} : box_of(*spec_, node)),
              0};
    for (const NodeId member : block.members) {
      const Reach branch = extend(from, member, depth + 1);
      join(branch.node, end.node);
      end.boxes = std::max(end.boxes, branch.boxes + (is_plain ? 0 : 1));
    }
    return end;
  }

  const Spec* spec_;
  std::set<NodeId> parts_;
};

}  // namespace

std::string title_of(const Spec& spec, NodeId node) {
  if (!spec.name_of(node).empty()) return spec.name_of(node);
  constexpr std::size_t max_shown = 4;
  const Block& block = spec.block(node);
  std::vector<std::string> names;
  for (const NodeId member : block.members) {
    if (names.size() == max_shown) {
      names.emplace_back("...");
      break;
    }
    const std::string& name = spec.name_of(member);
    names.push_back(name.empty() ? kind_of(spec.block(member)) : name);
  }
  return fmt::format("{}({})", kind_of(block), fmt::join(names, ", "));
}

std::vector<Drawing> draw_block_diagram(const Spec& spec) {
  constexpr std::size_t max_links = 60, max_maps = 4;
  const BlockDiagram diagram(spec);
  std::vector<Drawing> drawings;
  if (diagram.fits && spec.parts.size() > 1 && !diagram.networks.contains(*spec.system))
    drawings.push_back(diagram.drawing);
  for (const NodeId node : diagram.networks) {
    if (spec.block(node).network.links.size() > max_links || drawings.size() > max_maps) continue;
    drawings.push_back(map_of(spec, node));
    drawings.back().title =
        spec.name_of(node).empty() ? "Network" : "Network " + spec.name_of(node);
  }
  return drawings;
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
