#include "models/system/read/read.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "models/system/read/parts_list.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"
#include "sim/study/up_down_measure.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_rewards = 1000;

Crew read_crew(const Field& entry) {
  const Fields fields = entry.keys({"size", "order"});
  Crew crew{entry.key()};
  if (const auto size = fields.find("size")) {
    crew.size = static_cast<int>(size->with_role(ParameterKind::crew_size).integer(1, max_units));
  }
  if (fields.has("order")) {
    crew.order = fields["order"].choice<Crew::Order>({{"priority", Crew::Order::priority},
                                                      {"preemptive", Crew::Order::preemptive},
                                                      {"fifo", Crew::Order::fifo}});
  }
  return crew;
}

Shock read_shock(const Field& entry, const PartialSpec& partial) {
  const Fields fields = entry.keys({"every", "fails", "probability"});
  Shock shock{entry.key(), read_recurring_law(fields["every"])};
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
    shock.parts.push_back(part);
  }
  if (shock.parts.empty()) fields["fails"].fail("`fails` is empty; list the parts that it strikes");
  if (fields.has("probability")) shock.probability = fields["probability"].probability();
  return shock;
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
    if (!index) return std::nullopt;
    if (entry.scope().find(name) != nullptr) {
      entry.fail(fmt::format("`{}` is both a parameter and a part or block; rename one", name));
    }
    return directory.node_ids[*index];
  };
  return {entry.key(), entry.expression({index_of, directory.nodes.all()})};
}

void name_nodes(const std::vector<Field>& entries, Directory& directory) {
  for (const Field& entry : entries) {
    if (entry.key() == "system") entry.fail_at_key("`system` names the whole; rename this");
    directory.nodes.add(entry.key(), entry.key_place());
  }
}

void check_parts_can_fail(const std::vector<Field>& entries, const Spec& spec) {
  std::vector<bool> struck(spec.parts.size());
  for (const Shock& shock : spec.shocks) {
    for (const NodeId part : shock.parts) struck[part] = true;
  }
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    if (part.failure.has_life() || part.survival || part.starts_down || struck[id]) continue;
    entries[id].fail_at_key(fmt::format("`{}` needs `life` or `survival`", part.name));
  }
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
  return {"parts",  "parts_from", "blocks",  "system",    "crews",
          "stocks", "shocks",     "rewards", "while_down"};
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
  name_nodes(limited_entries(scenario, "blocks", max_parts), partial.directory);
  for (const Field& entry : limited_entries(scenario, "crews", max_parts)) {
    partial.directory.crews.add(entry.key(), entry.key_place());
    spec.crews.push_back(read_crew(entry.owned_by(OwnerKind::crew, spec.crews.size())));
  }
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
  read_structure(scenario, parts, partial);
  for (const Field& entry : limited_entries(scenario, "shocks", max_parts)) {
    spec.shocks.push_back(
        read_shock(entry.owned_by(OwnerKind::shock, spec.shocks.size()), partial));
  }
  check_parts_can_fail(parts, spec);
  for (const Field& entry : limited_entries(scenario, "rewards", max_rewards)) {
    partial.directory.rewards.add(entry.key(), entry.key_place());
    spec.rewards.push_back(read_reward(entry, partial));
  }
  if (parts.empty()) scenario.forbid("while_down", "without `parts`");
  if (const auto mode = scenario.find("while_down")) {
    spec.stops_while_down = mode->choice<bool>({{"run", false}, {"stop", true}});
  }
  return partial;
}

}  // namespace relsim::system
