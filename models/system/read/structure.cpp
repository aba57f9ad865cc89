#include <algorithm>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "models/system/read/copies.hpp"
#include "models/system/read/notes.hpp"

namespace relsim::system {
namespace {

using WrittenBlocks = std::vector<WrittenBlock>;

NodeId add_implied(Block block, Spec& spec, WrittenBlocks& written) {
  block.need = static_cast<int>(block.members.size());
  spec.blocks.push_back(std::move(block));
  written.push_back({.is_implied = true});
  return spec.nodes() - 1;
}

/// With no `system`, all parts are in series. A block of copies that nothing else holds stands in
/// that series for its parts, or its `need` would be lost.
NodeId add_default_system(Spec& spec, WrittenBlocks& written) {
  std::vector<bool> is_in_copies(spec.nodes());
  std::vector<NodeId> members;
  for (NodeId id = spec.nodes(); id-- > 0;) {
    const bool makes_copies = !spec.is_part(id) && written[id - spec.parts.size()].copies > 0;
    if ((makes_copies || spec.is_part(id)) && !is_in_copies[id]) members.push_back(id);
    if (spec.is_part(id) || (!makes_copies && !is_in_copies[id])) continue;
    for (const NodeId member : spec.block(id).members) is_in_copies[member] = true;
  }
  std::ranges::reverse(members);
  return members.size() == 1 ? members[0] : add_implied({.members = members}, spec, written);
}

/// Returns by node whether it belongs to this system as the scenario writes it.
std::vector<bool> written_in(NodeId system, const Spec& spec, const WrittenBlocks& written) {
  std::vector<bool> belongs(spec.nodes());
  belongs[system] = true;
  for (NodeId id = system + 1; id-- > spec.parts.size();) {
    const Block& block = spec.block(id);
    if (written[id - spec.parts.size()].is_implied && block.kind != Block::Kind::phased)
      belongs[id] = false;
    for (const NodeId member : block.members) belongs[member] = belongs[member] || belongs[id];
  }
  return belongs;
}

/// A block that is only there to be measured must not keep its members busy, so a block holds its
/// members only if it is under a standby block, is one, or belongs to the `system` as written.
void find_holders(Spec& spec, const WrittenBlocks& written) {
  const std::vector<bool> in_system = written_in(*spec.system, spec, written);
  std::vector<bool> under_standby(spec.nodes());
  spec.holders.assign(spec.nodes(), {});
  for (NodeId id = spec.nodes(); id-- > spec.parts.size();) {
    const bool can_idle = under_standby[id] || spec.block(id).kind == Block::Kind::standby;
    for (const NodeId member : spec.block(id).members) {
      if (can_idle) under_standby[member] = true;
      if (can_idle || in_system[id]) spec.holders[member].push_back(id);
    }
  }
  if (in_system[*spec.system]) under_standby[*spec.system] = false;
  for (NodeId id = 0; id < spec.nodes(); ++id) {
    if (!under_standby[id]) spec.holders[id].clear();
  }
}

/// A part with no `standby` of its own takes the `mode` of the nearest standby block above it.
void inherit_modes(const WrittenBlocks& written, const std::vector<Field>& parts, Spec& spec) {
  std::vector<std::vector<double>> inherited(spec.nodes());
  for (NodeId id = spec.nodes(); id-- > spec.parts.size();) {
    if (const auto& own = written[id - spec.parts.size()].mode) inherited[id] = {*own};
    for (const NodeId member : spec.block(id).members) {
      std::vector<double>& factors = inherited[member];
      for (const double factor : inherited[id]) {
        if (std::count(factors.begin(), factors.end(), factor) == 0) factors.push_back(factor);
      }
    }
  }
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    if (inherited[id].empty() || parts[id].peek("standby")) continue;
    if (inherited[id].size() > 1) {
      parts[id].fail_at_key(
          fmt::format("`{}` is in standby blocks of different `mode`; give it a "
                      "`standby` of its own",
                      spec.parts[id].name));
    }
    spec.parts[id].idle_ageing = inherited[id].front();
  }
}

/// Ranks the exclusive blocks, and gives each standby block the members that it starts with.
void fill_places(const WrittenBlocks& written, Spec& spec) {
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < spec.blocks.size(); ++index) {
    if (spec.blocks[index].kind == Block::Kind::standby) order.push_back(index);
  }
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    return std::pair(written[index].place.line, written[index].place.column);
  });
  std::set<NodeId> taken;
  std::size_t rank = 0;
  for (const std::size_t index : order) {
    Block& block = spec.blocks[index];
    if (written[index].is_exclusive) block.exclusive = rank++;
    std::vector<std::size_t>& in_use = block.starts_in_use;
    for (std::size_t i = 0; i < block.members.size() && std::ssize(in_use) < block.need; ++i) {
      if (!block.exclusive || taken.insert(block.members[i]).second) in_use.push_back(i);
    }
    if (std::ssize(in_use) == block.need) continue;
    throw InputError(written[index].place,
                     "this exclusive block cannot start, since earlier ones have its members in "
                     "use; give it another member, or lower a `need`");
  }
}

}  // namespace

void read_structure(const Fields& scenario, const std::vector<Field>& parts,
                    const std::vector<std::optional<Field>>& phase_systems, PartialSpec& partial) {
  Spec& spec = partial.spec;
  BlockReader reader(scenario, partial);
  if (scenario.has("system")) spec.system = reader.member(scenario["system"]);
  if (parts.empty()) return;
  std::vector<std::optional<NodeId>> own_systems;
  own_systems.reserve(phase_systems.size());
  for (const std::optional<Field>& field : phase_systems)
    own_systems.push_back(field ? std::optional(reader.member(*field)) : std::nullopt);
  WrittenBlocks& written = reader.written;
  inherit_modes(written, parts, spec);

  const std::vector<NodeId> ids = make_copies(spec, written);
  for (NodeId& id : partial.directory.node_ids) id = ids[id];
  const auto own = std::ranges::count_if(own_systems, [](const auto& id) { return bool(id); });
  if (spec.system) {
    spec.system = ids[*spec.system];
  } else if (own == 0 || own < std::ssize(own_systems)) {
    spec.system = add_default_system(spec, written);
  }
  if (own > 0) {
    Block phased{.kind = Block::Kind::phased};
    for (const auto& id : own_systems) phased.members.push_back(id ? ids[*id] : *spec.system);
    spec.system = add_implied(phased, spec, written);
    for (std::size_t i = 0; i < spec.phases.size(); ++i)
      spec.phases[i].uses = written_in(phased.members[i], spec, written);
  }
  for (const NodeId node : own > 0 ? spec.blocks.back().members : std::vector{*spec.system}) {
    if (!spec.is_copied(node)) continue;
    scenario["model"].fail(
        fmt::format("`{}` is copied, so it cannot be the `system`; name the "
                    "block of copies",
                    spec.written_name(node)));
  }
  if (!spec.copy_group.empty()) spec.copy_group.resize(spec.nodes());
  find_holders(spec, written);
  fill_places(written, spec);
  std::vector<bool> is_stated(spec.parts.size());
  for (const WrittenBlock& each : written) is_stated.push_back(each.states_exclusive);
  note_shared_spares(spec, is_stated, partial.notes);
}

}  // namespace relsim::system
