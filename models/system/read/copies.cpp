#include "models/system/read/copies.hpp"

#include <array>
#include <map>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "sim/input/lists.hpp"

namespace relsim::system {
namespace {

/// Applies `change` to each node that a block names.
template <class Change>
void rename_nodes(Block& block, const Change& change) {
  for (NodeId& member : block.members) member = change(member);
  for (Network::Link& link : block.network.links) link.member = change(link.member);
  for (Network::Vertex& vertex : block.network.vertices) {
    if (vertex.member) vertex.member = change(*vertex.member);
  }
  if (block.switch_over.part) block.switch_over.part = change(*block.switch_over.part);
}

/// Builds the blocks anew in their order. Until `finish`, a block's number has the top bit set,
/// since the number of parts is not yet known.
class Copier {
 public:
  Copier(Spec& spec, std::vector<WrittenBlock>& written)
      : spec_(spec), written_(written), first_parts_(spec.parts.size()) {
    origins_[0].resize(first_parts_);
    std::iota(origins_[0].begin(), origins_[0].end(), 0);
    for (const Part& part : spec.parts) units_ += static_cast<std::size_t>(part.count);
  }

  std::vector<NodeId> run() {
    check_names();
    std::vector<NodeId> ids = origins_[0];
    for (std::size_t index = 0; index < spec_.blocks.size(); ++index) {
      Block block = spec_.blocks[index];
      rename_nodes(block, [&](NodeId node) { return ids[node]; });
      for (int copy = 1; copy < written_[index].copies; ++copy) {
        std::map<NodeId, NodeId> made;
        block.members.push_back(copy_of(block.members.front(), first_parts_ + index, made));
      }
      if (!block.load.empty()) block.load.resize(block.members.size(), block.load.front());
      ids.push_back(add(std::move(block), first_parts_ + index));
    }
    finish(ids);
    return ids;
  }

 private:
  static constexpr NodeId block_bit = ~(~NodeId{0} >> 1);

  [[nodiscard]] const Switch& switch_of(NodeId node) const {
    return spec_.is_part(node) ? spec_.parts[node].switch_over : spec_.block(node).switch_over;
  }

  /// Finds what each block copies. A switch part is copied along if nothing else names it.
  void check_names() {
    std::vector<std::vector<NodeId>> users(spec_.nodes());
    for (NodeId node = 0; node < spec_.nodes(); ++node) {
      if (const auto& part = switch_of(node).part) users[*part].push_back(node);
      if (spec_.is_part(node)) continue;
      for (const NodeId member : spec_.block(node).members) users[member].push_back(node);
    }
    for (NodeId node = first_parts_; node < spec_.nodes(); ++node) {
      if (written_[node - first_parts_].copies == 0) continue;
      std::set<NodeId>& inside = insides_[node];
      collect(spec_.block(node).members.front(), inside);
      const auto is_inside = [&](NodeId user) { return user == node || inside.contains(user); };
      for (const NodeId each : inside) {
        const auto other = std::ranges::find_if_not(users[each], is_inside);
        if (other != users[each].end()) fail_named_twice(each, *other, node);
      }
      for (std::vector<NodeId> open(inside.begin(), inside.end()); !open.empty();) {
        const auto& part = switch_of(open.back()).part;
        open.pop_back();
        if (part && std::ranges::all_of(users[*part], is_inside) && inside.insert(*part).second)
          open.push_back(*part);
      }
    }
  }

  void collect(NodeId node, std::set<NodeId>& seen) const {
    if (!seen.insert(node).second || spec_.is_part(node)) return;
    for (const NodeId member : spec_.block(node).members) collect(member, seen);
  }

  [[noreturn]] void fail_named_twice(NodeId node, NodeId user, NodeId copier) const {
    const Place& place = written_[copier - first_parts_].place;
    throw InputError(spec_.is_part(user) ? place : written_[user - first_parts_].place,
                     fmt::format("`{}` is copied on line {}, so no other block or switch may name "
                                 "it; name the block of copies, or give it a part of its own",
                                 spec_.name_of(node), place.line));
  }

  NodeId add(Block block, NodeId origin) {
    blocks_.push_back(std::move(block));
    origins_[1].push_back(origin);
    return block_bit | (blocks_.size() - 1);
  }

  NodeId copy_of(NodeId node, NodeId copier, std::map<NodeId, NodeId>& made) {
    if (const auto known = made.find(node); known != made.end()) return known->second;
    const bool is_block = (node & block_bit) != 0;
    const NodeId origin = origins_[is_block ? 1 : 0][node & ~block_bit];
    if (!insides_[copier].contains(origin)) return node;
    const Place& place = written_[copier - first_parts_].place;
    const auto copy_inner = [&](NodeId inner) { return copy_of(inner, copier, made); };
    if (is_block) {
      Block block = blocks_[node & ~block_bit];
      rename_nodes(block, copy_inner);
      check_limit(place, blocks_.size() + 1, max_parts, "blocks, with their copies");
      return made[node] = add(std::move(block), origin);
    }
    Part part = spec_.parts[node];
    units_ += static_cast<std::size_t>(part.count);
    check_limit(place, spec_.parts.size() + 1, max_parts, "parts, with their copies");
    check_limit(place, units_, max_units, "units, with their copies");
    const NodeId id = made[node] = spec_.parts.size();
    const std::optional<NodeId> switch_part = part.switch_over.part;
    spec_.parts.push_back(std::move(part));
    origins_[0].push_back(origin);
    if (!switch_part) return id;
    const NodeId copied_switch = copy_inner(*switch_part);
    spec_.parts[id].switch_over.part = copied_switch;
    return id;
  }

  void finish(std::vector<NodeId>& ids) {
    const auto final_id = [this](NodeId node) {
      return (node & block_bit) != 0 ? spec_.parts.size() + (node & ~block_bit) : node;
    };
    for (NodeId& id : ids) id = final_id(id);
    for (Block& block : blocks_) rename_nodes(block, final_id);
    spec_.blocks = std::move(blocks_);
    std::vector<WrittenBlock> written;
    std::vector<std::vector<NodeId>> copies(ids.size());
    for (NodeId node = 0; node < spec_.nodes(); ++node) {
      const bool is_part = spec_.is_part(node);
      const NodeId origin = is_part ? origins_[0][node] : origins_[1][node - spec_.parts.size()];
      copies[origin].push_back(node);
      if (!is_part) written.push_back(written_[origin - first_parts_]);
    }
    written_ = std::move(written);
    for (Shock& shock : spec_.shocks) {
      for (const NodeId part : std::vector(shock.parts))
        shock.parts.insert(shock.parts.end(), copies[part].begin() + 1, copies[part].end());
    }
    for (Phase& phase : spec_.phases) {
      for (NodeId part = first_parts_; part < spec_.parts.size() && !phase.load.empty(); ++part)
        phase.load.push_back(phase.load[origins_[0][part]]);
    }
    for (std::vector<NodeId>& nodes : copies) {
      if (nodes.size() > 1) name_copies(std::move(nodes));
    }
  }

  void name_copies(std::vector<NodeId> nodes) {
    const std::string name = spec_.name_of(nodes.front());
    spec_.copy_group.resize(spec_.nodes());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const NodeId node = nodes[i];
      spec_.copy_group[node] = spec_.copies.size();
      if (name.empty()) continue;
      (spec_.is_part(node) ? spec_.parts[node].name
                           : spec_.blocks[node - spec_.parts.size()].name) =
          fmt::format("{}[{}]", name, i + 1);
    }
    spec_.copies.push_back({name, std::move(nodes)});
  }

  Spec& spec_;
  std::vector<WrittenBlock>& written_;
  std::size_t first_parts_;
  std::size_t units_ = 0;
  std::vector<Block> blocks_;
  /// For each part, and for each block, the written node that it is or is a copy of.
  std::array<std::vector<NodeId>, 2> origins_;
  std::map<NodeId, std::set<NodeId>> insides_;  ///< The written nodes that a block copies.
};

}  // namespace

std::vector<NodeId> make_copies(Spec& spec, std::vector<WrittenBlock>& written) {
  if (std::ranges::any_of(written, [](const WrittenBlock& each) { return each.copies > 1; }))
    return Copier(spec, written).run();
  std::vector<NodeId> ids(spec.nodes());
  std::iota(ids.begin(), ids.end(), 0);
  return ids;
}

}  // namespace relsim::system
