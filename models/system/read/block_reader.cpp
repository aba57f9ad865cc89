#include "models/system/read/block_reader.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "models/system/read/network.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_nesting = 200;

int read_need(const Field& field, std::size_t members) {
  return static_cast<int>(field.integer(1, static_cast<std::int64_t>(members)));
}

void forbid_keys_of_other_kinds(const Fields& fields, const std::string& kind) {
  static const std::vector<std::pair<std::string, std::vector<std::string>>> owners{
      {"of", {"at_least", "copies"}}, {"need", {"standby", "copies"}},
      {"mode", {"standby"}},          {"switch", {"standby"}},
      {"exclusive", {"standby"}},     {"between", {"network"}},
      {"one_way", {"network"}},       {"load", {"parallel", "at_least", "copies"}}};
  for (const auto& [key, kinds] : owners) {
    if (std::ranges::count(kinds, kind) == 0 && fields.has(key))
      fields.forbid(key, "without " + quoted_list(kinds));
  }
}

}  // namespace

BlockReader::BlockReader(const Fields& scenario, PartialSpec& partial)
    : partial_(partial), named_(block_entries(scenario)) {
  std::vector<NodeId>& ids = partial.directory.node_ids;
  ids.assign(partial.spec.parts.size() + named_.size(), unread);
  std::iota(ids.begin(), ids.begin() + std::ssize(partial.spec.parts), 0);
  for (const Field& entry : named_) node_named(entry.key(), entry.key_place());
}

NodeId BlockReader::member(const Field& field) {
  return field.is_scalar() ? node_named(field.text(), field.place()) : block(field, "");
}

NodeId BlockReader::add(Block block, WrittenBlock as_written) {
  partial_.spec.blocks.push_back(std::move(block));
  written.push_back(std::move(as_written));
  return partial_.spec.nodes() - 1;
}

NodeId BlockReader::node_named(const std::string& name, const Place& place) {
  const std::size_t index = partial_.directory.nodes.index_of(name, place);
  NodeId& id = partial_.directory.node_ids[index];
  if (id == being_read) {
    throw InputError(place, fmt::format("the block `{}` is inside itself; take it out here", name));
  }
  if (id == unread) {
    id = being_read;
    id = block(named_[index - partial_.spec.parts.size()], name);
  }
  return id;
}

std::vector<NodeId> BlockReader::members(const Field& list) {
  std::vector<NodeId> ids;
  for (const Field& item : list.items()) ids.push_back(member(item));
  if (ids.empty()) list.fail(fmt::format("`{}` is empty; list its members", list.key()));
  return ids;
}

void BlockReader::read_sets(const Field& sets, Block& block) {
  const bool paths = sets.key() == "paths";
  for (const Field& set : sets.items()) {
    if (!set.is_list()) {
      set.fail(fmt::format("`{}` must be a list of lists, as in `[[a, b], [c]]`", sets.key()));
    }
    const std::vector<NodeId> ids = members(set);
    block.members.push_back(
        add({.members = ids, .need = paths ? static_cast<int>(ids.size()) : 1}, {set.place()}));
  }
  if (block.members.empty()) sets.fail(fmt::format("`{}` is empty; list them", sets.key()));
  block.need = paths ? 1 : static_cast<int>(block.members.size());
}

void BlockReader::read_standby(const Fields& fields, Block& block, WrittenBlock& as_written) {
  block.kind = Block::Kind::standby;
  block.members = members(fields["standby"]);
  std::vector<NodeId> sorted = block.members;
  std::sort(sorted.begin(), sorted.end());
  if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end()); twice != sorted.end()) {
    fields["standby"].fail(
        fmt::format("`{}` cannot stand by for itself; for like units give the part a `count`",
                    partial_.spec.name_of(*twice)));
  }
  if (fields.has("need")) block.need = read_need(fields["need"], block.members.size());
  if (fields.has("switch")) {
    const Fields keys = fields["switch"].keys({"success", "delay", "part", "back"});
    block.switch_over = partial_.read_switch(keys);
    block.switches_back = keys.has("back") && keys["back"].flag();
  }
  as_written.mode = fields.has("mode") ? read_idle_ageing(fields["mode"]) : 0;
  as_written.states_exclusive = fields.has("exclusive");
  as_written.is_exclusive = as_written.states_exclusive && fields["exclusive"].flag();
}

void BlockReader::read_members(const Field& kind, const Fields& fields, Block& block,
                               WrittenBlock& as_written) {
  if (kind.key() == "standby") {
    read_standby(fields, block, as_written);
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
    block.need = read_need(kind, block.members.size());
  } else if (kind.key() == "copies") {
    if (fields["of"].is_list()) {
      fields["of"].fail("`of` must be the one part or block to copy, such as `{series: [a, b]}`");
    }
    as_written.copies = static_cast<int>(kind.integer(1, max_parts));
    block.members = {member(fields["of"])};
    block.need =
        fields.has("need") ? read_need(fields["need"], as_written.copies) : as_written.copies;
  } else {
    block.members = members(kind);
    block.need = kind.key() == "series" ? static_cast<int>(block.members.size()) : 1;
  }
}

void BlockReader::read_load(const Field& field, Block& block) const {
  block.load.assign(block.members.size(),
                    field.is_map() ? std::vector{1.0} : read_load_factors(field));
  for (const Field& entry : field.is_map() ? field.entries() : std::vector<Field>()) {
    const Directory& directory = partial_.directory;
    const NodeId node =
        directory.node_ids[directory.nodes.index_of(entry.key(), entry.key_place())];
    const auto position = std::ranges::find(block.members, node);
    if (position == block.members.end()) {
      entry.fail_at_key(
          fmt::format("`{}` is no member of this block; name one that is", entry.key()));
    }
    block.load[position - block.members.begin()] = read_load_factors(entry);
  }
}

NodeId BlockReader::block(const Field& field, const std::string& name) {
  if (++depth_ > max_nesting) {
    field.fail(fmt::format("blocks are nested deeper than the limit of {}", max_nesting));
  }
  if (!field.is_map()) {
    field.fail(fmt::format("`{}` needs a block here, such as `{{series: [a, b]}}`", field.key()));
  }
  const Fields fields =
      field.keys({"series", "parallel", "at_least", "copies", "of", "standby", "need", "mode",
                  "switch", "exclusive", "network", "between", "one_way", "paths", "cuts", "load",
                  "while_down", "time_reserve", "reserve_refills"});
  const Field kind = fields.one_of(
      {"series", "parallel", "at_least", "copies", "standby", "network", "paths", "cuts"});
  forbid_keys_of_other_kinds(fields, kind.key());

  Block result{name};
  WrittenBlock as_written{field.place()};
  read_members(kind, fields, result, as_written);
  if (fields.has("load")) read_load(fields["load"], result);
  if (fields.has("while_down")) result.stops_while_down = read_while_down(fields["while_down"]);
  if (!fields.has("time_reserve")) fields.forbid("reserve_refills", "without `time_reserve`");
  if (fields.has("time_reserve")) result.time_reserve = fields["time_reserve"].time();
  if (fields.has("reserve_refills")) result.reserve_refills = fields["reserve_refills"].flag();
  --depth_;
  return add(std::move(result), std::move(as_written));
}

}  // namespace relsim::system
