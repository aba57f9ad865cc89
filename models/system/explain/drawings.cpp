#include "models/system/explain/drawings.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <fmt/format.h>

namespace relsim::system {
namespace {

/// Whether the block's members are the copies of one thing.
bool holds_copies(const Spec& spec, const Block& block) {
  const NodeId first = block.members.front(), last = block.members.back();
  return block.kind == Block::Kind::at_least && first != last && spec.is_copied(first) &&
         spec.copy_group[first] == spec.copy_group[last];
}

std::string kind_of(const Spec& spec, const Block& block) {
  if (block.kind == Block::Kind::network) return "network";
  if (block.kind == Block::Kind::standby) return "standby";
  if (block.kind == Block::Kind::phased) return "by phase";
  if (holds_copies(spec, block))
    return fmt::format("{} of {} copies", block.need, block.members.size());
  if (block.need == std::ssize(block.members)) return "series";
  return block.need == 1 ? "parallel" : fmt::format("at least {}", block.need);
}

std::span<const NodeId> drawn_members(const Spec& spec, const Block& block) {
  return std::span(block.members).first(holds_copies(spec, block) ? 1 : block.members.size());
}

/// Returns a line for each thing that lines and junctions cannot show.
std::string traits_of(const Block& block) {
  std::string lines;
  if (block.switches_back) lines += "\nswitches back";
  if (block.exclusive) lines += "\nexclusive";
  if (block.stops_while_down) lines += "\nstops while down";
  if (!block.load.empty()) lines += "\nshares load";
  if (block.time_reserve > 0) lines += fmt::format("\ntime reserve {:g}", block.time_reserve);
  return lines;
}

Drawing::Node box_of(const Spec& spec, NodeId node) {
  constexpr std::size_t max_named_modes = 3;
  std::string label = spec.written_name(node);
  if (spec.is_part(node)) {
    const Part& part = spec.parts[node];
    if (part.count > 1) label += fmt::format("\n{} of {}", part.need, part.count);
    std::vector<std::string> modes;
    for (const Mode& mode : part.modes) modes.push_back(mode.name);
    if (modes.size() > max_named_modes) modes = {fmt::format("{} modes", modes.size())};
    if (!modes.empty()) label += fmt::format("\n({})", fmt::join(modes, ", "));
    return {label};
  }
  const Block& block = spec.block(node);
  label += (label.empty() ? "" : "\n") + kind_of(spec, block);
  if (block.kind == Block::Kind::standby) label += fmt::format(", {} in use", block.need);
  return {label + traits_of(block), Drawing::Shape::oval};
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
  BlockDiagram(const Spec& spec, NodeId top) : spec_(&spec) {
    const std::size_t start = add({"", Drawing::Shape::junction});
    const Reach end = extend({start, 0}, top, 0);
    if (drawing.nodes[end.node].shape != Drawing::Shape::junction)
      join(end.node, add({"", Drawing::Shape::junction}));
    fits = fits && end.boxes <= max_in_a_row;
    if (has_copies) drawing.caption += " What is copied is shaded, and drawn once.";
  }

  Drawing drawing{.title = "Block diagram"};
  std::set<NodeId> networks;
  bool fits = true;
  bool has_copies = false;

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
    const std::string kind = kind_of(*spec_, block);
    if (kind == "series") {
      for (const NodeId member : block.members) from = extend(from, member, depth + 1);
      return traits_of(block).empty() ? from : append(from, box_of(*spec_, node));
    }
    if (holds_copies(*spec_, block)) {
      // The first copy stands for all, and is shaded to show where it begins.
      const std::size_t first = drawing.nodes.size();
      from = extend(from, block.members.front(), depth + 1);
      for (std::size_t i = first; i < drawing.nodes.size(); ++i) drawing.nodes[i].shaded = true;
      has_copies = true;
      return append(from, box_of(*spec_, node));
    }
    if (drawing.nodes[from.node].shape != Drawing::Shape::junction)
      from = append(from, {"", Drawing::Shape::junction});
    const bool is_plain = kind == "parallel" && traits_of(block).empty();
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
  if (!spec.written_name(node).empty()) return spec.written_name(node);
  constexpr std::size_t max_shown = 4;
  const Block& block = spec.block(node);
  std::vector<std::string> names;
  for (const NodeId member : drawn_members(spec, block)) {
    if (names.size() == max_shown) {
      names.emplace_back("...");
      break;
    }
    const std::string& name = spec.written_name(member);
    names.push_back(name.empty() ? kind_of(spec, spec.block(member)) : name);
  }
  return fmt::format("{}({})", kind_of(spec, block), fmt::join(names, ", "));
}

std::vector<PhaseSystem> systems_by_phase(const Spec& spec) {
  const NodeId top = *spec.system;
  if (spec.is_part(top) || spec.block(top).kind != Block::Kind::phased) return {{"", top}};
  std::vector<PhaseSystem> systems;
  for (std::size_t phase = 0; phase < spec.phases.size(); ++phase) {
    const NodeId node = spec.block(top).members[phase];
    const auto same = std::ranges::find(systems, node, &PhaseSystem::node);
    if (same == systems.end()) {
      systems.push_back({spec.phases[phase].name, node});
    } else {
      same->phases += ", " + spec.phases[phase].name;
    }
  }
  return systems;
}

void add_block_diagrams(Explanation& explanation, const Spec& spec) {
  constexpr std::size_t max_links = 60, max_drawings = 6;
  std::vector<Drawing>& drawings = explanation.drawings;
  std::set<NodeId> networks;
  bool is_whole = true;
  for (const auto& [phases, top] : systems_by_phase(spec)) {
    const BlockDiagram diagram(spec, top);
    networks.insert(diagram.networks.begin(), diagram.networks.end());
    if (spec.parts.size() == 1 || diagram.networks.contains(top)) continue;
    if (!diagram.fits || drawings.size() == max_drawings) {
      is_whole = false;
      continue;
    }
    drawings.push_back(diagram.drawing);
    if (!phases.empty()) drawings.back().title += " in " + phases;
  }
  for (const NodeId node : networks) {
    if (spec.block(node).network.links.size() > max_links || drawings.size() == max_drawings) {
      is_whole = false;
      continue;
    }
    drawings.push_back(map_of(spec, node));
    const std::string& name = spec.written_name(node);
    drawings.back().title = name.empty() ? "Network" : "Network " + name;
  }
  if (is_whole) return;
  explanation.left_out.push_back(fmt::format(
      "{} structure is too large to draw here; `relsim explain --dot-structure` draws it.",
      drawings.empty() ? "The" : "The rest of the"));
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
    for (std::size_t turn = 0; turn < drawn_members(spec, block).size(); ++turn) {
      const NodeId member = block.members[turn];
      if (place_of.emplace(member, drawn.size()).second) {
        drawn.push_back(member);
        tree.nodes.push_back(box_of(spec, member));
      }
      const std::string label = block.kind == Block::Kind::standby  ? std::to_string(turn + 1)
                                : block.kind == Block::Kind::phased ? spec.phases[turn].name
                                                                    : "";
      tree.lines.push_back({place, place_of[member], label, false});
    }
  }
  drawings.insert(drawings.begin(), std::move(tree));
  return drawings;
}

}  // namespace relsim::system
