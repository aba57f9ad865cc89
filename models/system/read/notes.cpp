#include "models/system/read/notes.hpp"

#include <map>
#include <set>

#include <fmt/format.h>

namespace relsim::system {
namespace {

using NameSet = std::set<std::string>;

std::string listed(const NameSet& names) {
  return quoted_list({names.begin(), names.end()}, "and");
}

bool takes_time(const Spec& spec, const Part& part) {
  return part.service->takes.max() > 0 || (part.crew && spec.crews[*part.crew].travel);
}

/// Returns the parts that lose their redundancy to a service, of their own units or each other's.
NameSet serviced_together(const Spec& spec) {
  NameSet names;
  const auto is_serviced = [&](NodeId id) {
    return spec.parts[id].service && !spec.parts[id].defer && takes_time(spec, spec.parts[id]);
  };
  bool has_any = false;
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    has_any |= is_serviced(id);
    if (is_serviced(id) && part.count > part.need) names.insert(spec.written_name(id));
  }
  for (const Block& block : spec.blocks) {
    if (!has_any || std::ssize(block.members) == block.need) continue;
    // By the dates of a service: the members that it takes out, and their parts.
    std::map<std::pair<double, double>, std::pair<std::set<NodeId>, NameSet>> taken_out;
    for (const NodeId member : block.members) {
      for (const NodeId id : spec.parts_in(member)) {
        if (!is_serviced(id)) continue;
        auto& entry = taken_out[{spec.parts[id].service->every, spec.parts[id].service->first}];
        entry.first.insert(member);
        entry.second.insert(spec.written_name(id));
      }
    }
    for (const auto& [dates, entry] : taken_out) {
      if (entry.first.size() > 1) names.insert(entry.second.begin(), entry.second.end());
    }
  }
  return names;
}

}  // namespace

void note_upkeep(const Spec& spec, std::vector<std::string>& notes) {
  if (const NameSet names = serviced_together(spec); !names.empty()) {
    notes.push_back(
        fmt::format("Each service of {} takes redundant units out together. `defer: true` takes a "
                    "part's units one at a time, and `first` staggers parts.",
                    listed(names)));
  }
  std::vector<bool> struck(spec.parts.size());
  for (const Shock& shock : spec.shocks) {
    for (const NodeId part : shock.parts) struck[part] = true;
  }
  NameSet lost;
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    const auto is_repaired = [](const Mode& mode) { return mode.upkeep.repair.has_value(); };
    if ((struck[id] || part.fails_to_start > 0 || part.starts_down) && !part.repair &&
        std::ranges::any_of(part.modes, is_repaired)) {
      lost.insert(spec.written_name(id));
    }
  }
  if (lost.empty()) return;
  notes.push_back(
      fmt::format("A unit of {} that fails outside its modes, as by a shock or a failed start, is "
                  "never repaired. That goes by the part's own `repair`.",
                  listed(lost)));
}

void note_shared_spares(const Spec& spec, const std::vector<bool>& is_stated,
                        std::vector<std::string>& notes) {
  struct Standing {
    int blocks = 0;
    bool is_spare = false;
    bool is_unstated = false;
  };
  std::map<NodeId, Standing> standings;
  for (NodeId id = spec.parts.size(); id < spec.nodes(); ++id) {
    const Block& block = spec.block(id);
    for (std::size_t i = 0; i < block.members.size() && block.kind == Block::Kind::standby; ++i) {
      Standing& standing = standings[block.members[i]];
      ++standing.blocks;
      standing.is_spare |= i >= static_cast<std::size_t>(block.need);
      standing.is_unstated |= !is_stated[id];
    }
  }
  NameSet shared;
  for (const auto& [node, standing] : standings) {
    if (standing.blocks > 1 && standing.is_spare && standing.is_unstated)
      shared.insert(spec.written_name(node));
  }
  if (shared.empty()) return;
  notes.push_back(
      fmt::format("{} stands by in several blocks, and serves both at once if both call on it. "
                  "Give them `exclusive: true` if it can serve only one, or `exclusive: false`.",
                  listed(shared)));
}

}  // namespace relsim::system
