#include "models/system/read/read.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "models/system/read/notes.hpp"
#include "models/system/read/parts_list.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"
#include "sim/study/up_down_measure.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_rewards = 1000;

/// Returns nothing for a shock that never comes.
std::optional<Shock> read_shock(const Field& entry, const PartialSpec& partial,
                                std::vector<bool>& struck) {
  const Fields fields = entry.keys({"every", "fails", "probability"});
  const std::optional<Law> every = read_recurring_law_or_never(fields["every"]);
  std::vector<NodeId> parts;
  std::set<NodeId> listed;
  for (const Field& name : fields["fails"].items()) {
    const NodeId part = partial.part_named(name);
    if (partial.spec.parts[part].survival) {
      name.fail(
          fmt::format("`{}` has `survival`, so it never changes; give it a `life`", name.text()));
    }
    if (!listed.insert(part).second) {
      name.fail(fmt::format("`{}` is listed twice; keep one", name.text()));
    }
    parts.push_back(part);
    struck[part] = true;
  }
  if (parts.empty()) fields["fails"].fail("`fails` is empty; list the parts that it strikes");
  const double probability = fields.has("probability") ? fields["probability"].probability() : 1;
  if (!every) return std::nullopt;
  return Shock{entry.key(), *every, std::move(parts), probability};
}

/// Returns for each part whether a shock names it.
std::vector<bool> read_shocks(const Fields& scenario, PartialSpec& partial) {
  std::vector<Shock>& shocks = partial.spec.shocks;
  std::vector<bool> struck(partial.spec.parts.size());
  for (const Field& entry : limited_entries(scenario, "shocks", max_parts)) {
    partial.directory.shocks.add(entry.key(), entry.key_place());
    auto shock = read_shock(entry.owned_by(OwnerKind::shock, shocks.size()), partial, struck);
    partial.directory.shock_ids.push_back(shock ? std::optional(shocks.size()) : std::nullopt);
    if (shock) shocks.push_back(std::move(*shock));
  }
  return struck;
}

Reward read_reward(const Field& entry, const PartialSpec& partial) {
  const std::vector<std::string> measures = UpDownMeasure::words();
  if (std::count(measures.begin(), measures.end(), entry.key()) > 0 ||
      entry.key().find_first_of(".()") != std::string::npos) {
    entry.fail_at_key(fmt::format("`{}` would be read as another measure; rename it", entry.key()));
  }
  const Directory& directory = partial.directory;
  const auto index_of = [&](const std::string& name) -> std::optional<std::size_t> {
    if (name == "system" && partial.spec.system) return partial.spec.nodes();
    const auto index = directory.nodes.find(name);
    const auto phase = directory.phases.find(name);
    if (!index && !phase) return std::nullopt;
    if (entry.scope().find(name) != nullptr) {
      entry.fail(fmt::format("`{}` is both a parameter and a {}; rename one", name,
                             phase ? "phase" : "part or block"));
    }
    return phase ? partial.spec.nodes() + 1 + *phase : directory.node_ids[*index];
  };
  std::vector<std::string> names = directory.nodes.all();
  names.insert(names.end(), directory.phases.all().begin(), directory.phases.all().end());
  return {entry.key(), entry.expression({index_of, names})};
}

void name_nodes(const std::vector<Field>& entries, Directory& directory) {
  for (const Field& entry : entries) {
    if (entry.key() == "system") entry.fail_at_key("`system` names the whole; rename this");
    directory.nodes.add(entry.key(), entry.key_place());
  }
}

void check_parts_can_fail(const std::vector<Field>& entries, const std::vector<bool>& struck,
                          const Spec& spec) {
  for (NodeId id = 0; id < entries.size(); ++id) {
    const Part& part = spec.parts[id];
    const Field& entry = entries[id];
    const auto start = entry.peek("fails_to_start");
    if (start && !entry.peek("need") && spec.holders[id].empty()) {
      start->fail_at_key(
          fmt::format("`fails_to_start` has no effect, since no switch-over calls on `{}`; put it "
                      "in a `standby` block, or give it spare units",
                      spec.written_name(id)));
    }
    if (says_how_it_fails(entry) || start || part.service || part.starts_down || struck[id])
      continue;
    entry.fail_at_key(fmt::format("`{}` needs `life` or `survival`", spec.written_name(id)));
  }
}

void read_outage_costs(const Field& field, Spec& spec) {
  const Fields fields = field.keys({"down", "outage"});
  if (fields.has("down")) spec.down_cost_rate = fields["down"].rate(Sign::not_negative);
  spec.outage_cost = read_money(fields, "outage");
}

}  // namespace

NodeId PartialSpec::part_named(const Field& name) const {
  const std::size_t index = directory.nodes.index_of(name);
  if (index >= spec.parts.size()) {
    name.fail(fmt::format("`{}` is a block, but `{}` needs a part", name.text(), name.key()));
  }
  return index;
}

std::vector<std::string> scenario_keys() {
  return {"parts",  "parts_from", "blocks",     "system", "crews", "stocks",
          "shocks", "rewards",    "while_down", "phases", "cost"};
}

std::vector<Field> block_entries(const Fields& scenario) {
  std::vector<Field> blocks = limited_entries(scenario, "blocks", max_parts);
  if (const auto lists = scenario.find("parts_from")) {
    for (Field& block : read_blocks_from(*lists)) blocks.push_back(std::move(block));
  }
  return blocks;
}

double read_money(const Fields& costs, std::string_view key) {
  return costs.has(key) ? costs[key].number(Sign::not_negative) : 0;
}

bool read_while_down(const Field& field) {
  return field.choice<bool>({{"run", false}, {"stop", true}});
}

PartialSpec read_system(const Fields& scenario) {
  PartialSpec partial;
  Spec& spec = partial.spec;
  std::vector<Field> parts = limited_entries(scenario, "parts", max_parts);
  std::vector<double> factors(parts.size(), 1);
  if (const auto lists = scenario.find("parts_from")) {
    for (const ListedEntry& listed : read_parts_from(*lists)) {
      parts.push_back(listed.entry);
      factors.push_back(listed.factor);
    }
    check_limit(lists->place(), parts.size(), max_parts, "parts");
  }
  name_nodes(parts, partial.directory);
  name_nodes(block_entries(scenario), partial.directory);
  read_crews(scenario, partial);
  read_stocks(scenario, partial);
  if (parts.empty() && spec.stocks.empty()) {
    scenario["model"].fail("a system needs `parts`, or at least `stocks`; add them");
  }

  spec.parts.resize(parts.size());
  int units = 0;
  for (NodeId id = 0; id < parts.size(); ++id) {
    spec.parts[id] = read_part(parts[id].owned_by(OwnerKind::part, id), partial);
    if (std::optional<Law>& life = spec.parts[id].failure.life; life && factors[id] != 1) {
      life = Law::exponential(*life->exponential_rate() * factors[id]);
    }
    units += spec.parts[id].count;
    if (units > max_units) {
      parts[id].fail_at_key(
          fmt::format("the parts' `count`s pass the limit of {} units; take fewer", max_units));
    }
  }
  if (parts.empty()) {
    for (const char* key : {"while_down", "phases", "cost"})
      scenario.forbid(key, "without `parts`");
  }
  const std::vector<bool> struck = read_shocks(scenario, partial);
  read_structure(scenario, parts, read_phases(scenario, partial), partial);
  check_parts_can_fail(parts, struck, spec);
  for (const Field& entry : limited_entries(scenario, "rewards", max_rewards)) {
    partial.directory.rewards.add(entry.key(), entry.key_place());
    spec.rewards.push_back(read_reward(entry, partial));
  }
  if (scenario.has("while_down")) spec.stops_while_down = read_while_down(scenario["while_down"]);
  if (scenario.has("cost")) read_outage_costs(scenario["cost"], spec);
  note_upkeep(spec, partial.notes);
  return partial;
}

}  // namespace relsim::system
