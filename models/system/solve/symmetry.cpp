#include "models/system/solve/symmetry.hpp"

#include <algorithm>
#include <set>

namespace relsim::system::solver {
namespace {

const Switch& switch_of(const Spec& spec, NodeId node) {
  return spec.is_part(node) ? spec.parts[node].switch_over : spec.block(node).switch_over;
}

bool is_block_of_copies(const Spec& spec, const Block& block) {
  const std::vector<NodeId>& members = block.members;
  return block.kind == Block::Kind::at_least && members.size() > 1 && members[0] != members[1] &&
         spec.is_copied(members[0]) && spec.copy_group[members[0]] == spec.copy_group[members[1]];
}

/// Returns all that a node holds or uses as a switch, in an order that is the same for its copies.
std::vector<NodeId> contents_of(const Spec& spec, NodeId top) {
  std::vector<NodeId> nodes{top};
  std::set<NodeId> seen{top};
  const auto add = [&](NodeId node) {
    if (seen.insert(node).second) nodes.push_back(node);
  };
  for (std::size_t next = 0; next < nodes.size();) {
    const NodeId node = nodes[next++];
    if (const auto part = switch_of(spec, node).part) add(*part);
    if (spec.is_part(node)) continue;
    for (const NodeId member : spec.block(node).members) add(member);
  }
  return nodes;
}

Symmetry copies_in(const Spec& spec, NodeId block) {
  Symmetry set{.multitude =
                   spec.is_copied(block) ? spec.copies[*spec.copy_group[block]].nodes.size() : 1};
  for (const NodeId member : spec.block(block).members)
    set.copies.push_back(contents_of(spec, member));
  // A switch that serves all copies belongs to none.
  for (std::size_t place = set.copies[0].size(); place-- > 0;) {
    if (set.copies[0][place] != set.copies[1][place]) continue;
    for (std::vector<NodeId>& copy : set.copies)
      copy.erase(copy.begin() + static_cast<std::ptrdiff_t>(place));
  }
  return set;
}

/// Whether units of several of its copies can ask for a spare or a crew at one instant.
bool goes_out_with_its_copies(const Spec& spec, const Dependence& dependence, NodeId node) {
  const Part& part = spec.parts[node];
  return part.starts_down || part.has_planned_work() || !dependence.shocks_on(node).empty() ||
         std::ranges::any_of(dependence.tasks(node), &Task::is_inspected) ||
         std::ranges::any_of(part.all_modes(),
                             [](const Mode& mode) { return mode.failure.has_atoms(); });
}

/// Whether the copies are single units that cannot be told apart once they are out.
bool are_like_units(const Spec& spec, const Symmetry& set) {
  const NodeId node = set.copies[0][0];
  if (set.copies[0].size() > 1) return false;
  const Part& part = spec.parts[node];
  return part.count == 1 && part.modes.empty() &&
         (is_memoryless(part) ||
          (part.restores == 1 && !part.defer && (!part.service || part.service->restores == 1)));
}

}  // namespace

CopySymmetry::CopySymmetry(const Spec& spec, const Dependence& dependence) : spec_(&spec) {
  if (spec.copies.empty()) return;
  bool compete = false;
  bool coincide = false;
  for (NodeId node = spec.parts.size(); node < spec.nodes(); ++node) {
    if (!is_block_of_copies(spec, spec.block(node))) continue;
    sets_.push_back(copies_in(spec, node));
    for (const NodeId part : sets_.back().copies[0]) {
      if (!spec.is_part(part)) continue;
      compete |= dependence.has_rivals(part) || !dependence.stocks_of(part).empty();
      coincide |= goes_out_with_its_copies(spec, dependence, part) ||
                  (spec.parts[part].fails_to_start > 0 && dependence.feels_idleness(node));
    }
  }
  are_exchangeable_ = !compete || !coincide;
}

void CopySymmetry::lump(std::vector<Module>& modules, std::optional<NodeId> tagged) const {
  if (sets_.empty() || (tagged && spec_->is_copied(*tagged) && !are_exchangeable_)) return;
  std::vector<Module*> module_of(spec_->nodes(), nullptr);
  for (Module& module : modules) {
    for (const NodeId node : module.nodes) module_of[node] = &module;
  }
  for (const Symmetry& set : sets_) {
    if (!are_exchangeable_ && !are_like_units(*spec_, set)) continue;
    Symmetry found{.multitude = set.multitude};
    std::set<Module*> homes;
    std::set<std::vector<bool>> shapes;
    for (const std::vector<NodeId>& copy : set.copies) {
      if (tagged && std::ranges::count(copy, *tagged) > 0) continue;
      std::vector<NodeId>& present = found.copies.emplace_back();
      std::vector<bool> shape;
      for (const NodeId node : copy) {
        shape.push_back(module_of[node] != nullptr);
        if (!shape.back()) continue;
        present.push_back(node);
        homes.insert(module_of[node]);
      }
      shapes.insert(std::move(shape));
    }
    // To sort the copies in two modules apart would tie those modules together.
    if (found.copies.size() > 1 && homes.size() == 1 && shapes.size() == 1)
      (*homes.begin())->symmetries.push_back(std::move(found));
  }
}

std::vector<std::size_t> signature_of(const Spec& spec, const Module& module) {
  std::vector<std::size_t> signature{module.nodes.size(), module.follows_phases ? 1U : 0U,
                                     module.symmetries.size()};
  const auto add_place_of = [&](NodeId node) {
    signature.push_back(static_cast<std::size_t>(
        std::lower_bound(module.nodes.begin(), module.nodes.end(), node) - module.nodes.begin()));
  };
  for (const NodeId node : module.nodes) {
    signature.push_back(written_order(spec, node).first);
    if (const auto part = switch_of(spec, node).part;
        part && std::binary_search(module.nodes.begin(), module.nodes.end(), *part)) {
      add_place_of(*part);
    }
    if (spec.is_part(node)) continue;
    for (const NodeId member : spec.block(node).members) add_place_of(member);
  }
  for (const Module::Output& output : module.outputs) {
    add_place_of(output.node);
    signature.push_back(2 * static_cast<std::size_t>(output.count_bits) +
                        (output.decisive ? 1 : 0));
  }
  return signature;
}

}  // namespace relsim::system::solver
