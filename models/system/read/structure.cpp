#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "models/system/read/network.hpp"
#include "models/system/read/read.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_nesting = 200;

/// Reads blocks depth first, so that each is numbered after its members.
class BlockReader {
 public:
  BlockReader(const Fields& scenario, PartialSpec& partial)
      : partial_(partial), named_(scenario.entries_of("blocks")) {
    std::vector<NodeId>& ids = partial.directory.node_ids;
    ids.assign(parts() + named_.size(), unread);
    std::iota(ids.begin(), ids.begin() + static_cast<std::ptrdiff_t>(parts()), 0);
    for (const Field& entry : named_) node_named(entry.key(), entry.key_place());
  }

  NodeId member(const Field& field) {
    return field.is_scalar() ? node_named(field.text(), field.place()) : block(field, "");
  }

  NodeId add_at_least(std::size_t need, std::vector<NodeId> members) {
    return add({.members = std::move(members), .need = static_cast<int>(need)});
  }

  /// The `mode` of each standby block.
  [[nodiscard]] const std::map<NodeId, double>& modes() const { return modes_; }

 private:
  static constexpr NodeId unread = ~NodeId{0};
  static constexpr NodeId being_read = unread - 1;

  [[nodiscard]] std::size_t parts() const { return partial_.spec.parts.size(); }

  NodeId add(Block block) {
    partial_.spec.blocks.push_back(std::move(block));
    return partial_.spec.nodes() - 1;
  }

  NodeId node_named(const std::string& name, const Place& place) {
    const std::size_t index = partial_.directory.nodes.index_of(name, place);
    NodeId& id = partial_.directory.node_ids[index];
    if (id == being_read) {
      throw InputError(place,
                       fmt::format("the block `{}` is inside itself; take it out here", name));
    }
    if (id == unread) {
      id = being_read;
      id = block(named_[index - parts()], name);
    }
    return id;
  }

  std::vector<NodeId> members(const Field& list) {
    std::vector<NodeId> ids;
    for (const Field& item : list.items()) ids.push_back(member(item));
    if (ids.empty()) list.fail(fmt::format("`{}` is empty; list its members", list.key()));
    return ids;
  }

  static int read_need(const Field& field, const Block& block) {
    return static_cast<int>(field.integer(1, static_cast<std::int64_t>(block.members.size())));
  }

  void read_sets(const Field& sets, Block& block) {
    const bool paths = sets.key() == "paths";
    for (const Field& set : sets.items()) {
      if (!set.is_list()) {
        set.fail(fmt::format("`{}` must be a list of lists, as in `[[a, b], [c]]`", sets.key()));
      }
      const std::vector<NodeId> ids = members(set);
      block.members.push_back(add_at_least(paths ? ids.size() : 1, ids));
    }
    if (block.members.empty()) sets.fail(fmt::format("`{}` is empty; list them", sets.key()));
    block.need = paths ? 1 : static_cast<int>(block.members.size());
  }

  void read_standby(const Fields& fields, Block& block) {
    block.kind = Block::Kind::standby;
    block.members = members(fields["standby"]);
    std::vector<NodeId> sorted = block.members;
    std::sort(sorted.begin(), sorted.end());
    if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end());
        twice != sorted.end()) {
      fields["standby"].fail(
          fmt::format("`{}` cannot stand by for itself; for like units give the "
                      "part a `count`",
                      partial_.spec.name_of(*twice)));
    }
    if (fields.has("need")) block.need = read_need(fields["need"], block);
    if (fields.has("switch")) block.switch_over = partial_.read_switch(fields["switch"]);
  }

  void read_members(const Field& kind, const Fields& fields, Block& block) {
    if (kind.key() == "standby") {
      read_standby(fields, block);
    } else if (kind.key() == "network") {
      const auto require = [this](const std::string& name, const Place& place) {
        return node_named(name, place);
      };
      const auto exists = [this](const std::string& name) {
        return partial_.directory.nodes.find(name).has_value();
      };
      read_network(fields, {require, exists}, block);
    } else if (kind.key() == "paths" || kind.key() == "cuts") {
      read_sets(kind, block);
    } else if (kind.key() == "at_least") {
      block.members = members(fields["of"]);
      block.need = read_need(kind, block);
    } else {
      block.members = members(kind);
      block.need = kind.key() == "series" ? static_cast<int>(block.members.size()) : 1;
    }
  }

  NodeId block(const Field& field, const std::string& name) {
    if (++depth_ > max_nesting) {
      field.fail(fmt::format("blocks are nested deeper than the limit of {}", max_nesting));
    }
    if (!field.is_map()) {
      field.fail(fmt::format("`{}` needs a block here, such as `{{series: [a, b]}}`", field.key()));
    }
    const Fields fields = field.keys({"series", "parallel", "at_least", "of", "standby", "need",
                                      "mode", "switch", "network", "between", "one_way", "paths",
                                      "cuts", "time_reserve", "reserve_refills"});
    const Field kind =
        fields.one_of({"series", "parallel", "at_least", "standby", "network", "paths", "cuts"});
    for (const auto& [key, owner] : {std::pair{"of", "at_least"},
                                     {"need", "standby"},
                                     {"mode", "standby"},
                                     {"switch", "standby"},
                                     {"between", "network"},
                                     {"one_way", "network"}}) {
      if (kind.key() != owner) fields.forbid(key, fmt::format("without `{}`", owner));
    }

    Block result{name};
    read_members(kind, fields, result);
    if (!fields.has("time_reserve")) fields.forbid("reserve_refills", "without `time_reserve`");
    if (fields.has("time_reserve")) result.time_reserve = fields["time_reserve"].time();
    if (fields.has("reserve_refills")) result.reserve_refills = fields["reserve_refills"].flag();
    const NodeId id = add(std::move(result));
    if (kind.key() == "standby")
      modes_[id] = fields.has("mode") ? read_idle_ageing(fields["mode"]) : 0;
    --depth_;
    return id;
  }

  PartialSpec& partial_;
  std::vector<Field> named_;
  std::map<NodeId, double> modes_;
  std::size_t depth_ = 0;
};

/// A block that is only there to be measured must not keep its members busy, so a block holds its
/// members only if it is under a standby block, is one, or belongs to the `system` as written.
void find_holders(Spec& spec, bool system_is_written) {
  std::vector<bool> in_system(spec.nodes());
  std::vector<bool> under_standby(spec.nodes());
  if (system_is_written) in_system[*spec.system] = true;
  spec.holders.assign(spec.nodes(), {});
  for (NodeId id = spec.nodes(); id-- > spec.parts.size();) {
    const bool can_idle = under_standby[id] || spec.block(id).kind == Block::Kind::standby;
    for (const NodeId member : spec.block(id).members) {
      if (in_system[id]) in_system[member] = true;
      if (can_idle) under_standby[member] = true;
      if (can_idle || in_system[id]) spec.holders[member].push_back(id);
    }
  }
  if (system_is_written) under_standby[*spec.system] = false;
  for (NodeId id = 0; id < spec.nodes(); ++id) {
    if (!under_standby[id]) spec.holders[id].clear();
  }
}

/// A part with no `standby` of its own takes the `mode` of the nearest standby block above it.
void inherit_modes(const std::map<NodeId, double>& modes, const std::vector<Field>& parts,
                   Spec& spec) {
  if (modes.empty()) return;
  std::vector<std::vector<double>> inherited(spec.nodes());
  for (NodeId id = spec.nodes(); id-- > spec.parts.size();) {
    if (const auto own = modes.find(id); own != modes.end()) inherited[id] = {own->second};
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

}  // namespace

void read_structure(const Fields& scenario, const std::vector<Field>& parts, PartialSpec& partial) {
  Spec& spec = partial.spec;
  BlockReader reader(scenario, partial);
  if (const auto written = scenario.find("system")) {
    spec.system = reader.member(*written);
  } else if (parts.size() == 1) {
    spec.system = 0;
  } else if (!parts.empty()) {
    std::vector<NodeId> all(parts.size());
    std::iota(all.begin(), all.end(), 0);
    spec.system = reader.add_at_least(parts.size(), all);
  }
  find_holders(spec, scenario.has("system"));
  inherit_modes(reader.modes(), parts, spec);
}

}  // namespace relsim::system
