#include "models/system/read/subjects.hpp"

#include <fmt/format.h>

namespace relsim::system {
namespace {

using Owner = Measure::Owner;

[[noreturn]] void fail_unnamed(const MeasureName& name, const Names& names, std::string_view kind) {
  name.field.fail(fmt::format("`{}` needs the name of a {} before it, as in `{}.{}`", name.word,
                              kind, names.all().empty() ? "NAME" : names.all()[0],
                              name.field.text()));
}

std::size_t owner_of(const MeasureName& name, const Names& names, std::string_view kind) {
  if (name.owner.empty()) fail_unnamed(name, names, kind);
  return names.index_of(name.owner, name.field.place());
}

/// Looks the owner up among several kinds of thing, of which parts are always one.
void read_one_of(const MeasureName& name, const PartialSpec& partial, std::string_view kinds,
                 std::initializer_list<std::pair<Owner, const Names*>> lists, Measure& measure) {
  const Directory& directory = partial.directory;
  std::vector<std::string> known;
  for (const auto& [owner, names] : lists) {
    const auto index = names->find(name.owner);
    const bool is_block =
        owner == Owner::part && index && !partial.spec.is_part(directory.node_ids[*index]);
    known.insert(known.end(), names->all().begin(), names->all().end());
    if (!index || is_block) continue;
    if (measure.owner != Owner::whole) {
      name.field.fail(
          fmt::format("`{}` names two things that have a `{}`; rename one", name.owner, name.word));
    }
    measure.owner = owner;
    measure.subject = *index;
  }
  if (measure.owner != Owner::whole) return;
  if (directory.nodes.find(name.owner))
    name.fail_nonexistent(fmt::format("`{}` is a block; name a {}", name.owner, kinds));
  name.field.fail(
      fmt::format("there is no {} `{}`; {}", kinds, name.owner, suggest(name.owner, known)));
}

}  // namespace

void read_node(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  const Directory& directory = partial.directory;
  if (!name.owner.empty() && name.owner != "system") {
    measure.subject = directory.node_ids[directory.nodes.index_of(name.owner, name.field.place())];
  } else if (partial.spec.system) {
    measure.subject = *partial.spec.system;
  } else {
    name.fail_nonexistent("there are no `parts`; measure a stock");
  }
}

void read_part_name(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  measure.subject = partial.directory.node_ids[owner_of(name, partial.directory.nodes, "part")];
  if (!partial.spec.is_part(measure.subject))
    name.fail_nonexistent("a block has no units; name a part");
}

void read_part_or_mode(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  // The name of a part may hold dots itself.
  for (std::size_t dot = name.owner.find('.');
       dot != std::string::npos && !partial.directory.nodes.find(name.owner);
       dot = name.owner.find('.', dot + 1)) {
    MeasureName of_part = name;
    of_part.owner.resize(dot);
    if (!partial.directory.nodes.find(of_part.owner)) continue;
    read_part_name(of_part, partial, measure);
    Names modes(fmt::format("mode of `{}` called", of_part.owner));
    for (const Mode& mode : partial.spec.parts[measure.subject].modes) modes.add(mode.name, {});
    measure.mode = modes.index_of(name.owner.substr(dot + 1), name.field.place());
    return;
  }
  read_part_name(name, partial, measure);
}

void read_reward_name(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  measure.subject = owner_of(name, partial.directory.rewards, "reward");
}

void read_crew_name(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  measure.subject = owner_of(name, partial.directory.crews, "crew");
}

void read_stock_name(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  measure.subject = owner_of(name, partial.directory.stocks, "stock");
}

void read_payer(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  if (name.owner.empty() || name.owner == "system") return;
  const Directory& directory = partial.directory;
  read_one_of(name, partial, "part, crew or stock",
              {{Owner::part, &directory.nodes},
               {Owner::crew, &directory.crews},
               {Owner::stock, &directory.stocks}},
              measure);
}

void read_outage_cause(const MeasureName& name, const PartialSpec& partial, Measure& measure) {
  const Directory& directory = partial.directory;
  constexpr const char* kinds = "part, shock or phase";
  if (name.owner.empty()) fail_unnamed(name, directory.nodes, kinds);
  read_one_of(name, partial, kinds,
              {{Owner::part, &directory.nodes},
               {Owner::shock, &directory.shocks},
               {Owner::phase, &directory.phases}},
              measure);
  if (measure.owner != Owner::shock) return;
  const std::optional<std::size_t> shock = directory.shock_ids[measure.subject];
  measure.subject = shock.value_or(0);
  if (!shock) measure.owner = Owner::nothing;
}

}  // namespace relsim::system
