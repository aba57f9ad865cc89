#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_phases = 1000;

std::vector<double> read_phase_load(const Field& field, const PartialSpec& partial) {
  const std::size_t parts = partial.spec.parts.size();
  std::vector<double> load(parts, field.is_map() ? 1 : field.number(Sign::not_negative));
  for (const Field& entry : field.is_map() ? field.entries() : std::vector<Field>()) {
    const std::size_t part = partial.directory.nodes.index_of(entry.key(), entry.key_place());
    if (part >= parts) {
      entry.fail_at_key(fmt::format("`{}` is a block; give the `load` of its parts", entry.key()));
    }
    load[part] = entry.number(Sign::not_negative);
  }
  const auto is_usual = [](double factor) { return factor == 1; };
  return std::ranges::all_of(load, is_usual) ? std::vector<double>() : load;
}

}  // namespace

std::vector<std::optional<Field>> read_phases(const Fields& scenario, PartialSpec& partial) {
  const std::vector<Field> entries = limited_entries(scenario, "phases", max_phases);
  std::vector<std::optional<Field>> systems;
  for (const Field& entry : entries) {
    if (entry.key() == "system" || partial.directory.nodes.find(entry.key())) {
      entry.fail_at_key(
          fmt::format("`{}` is also the name of a part or block; rename the phase", entry.key()));
    }
    partial.directory.phases.add(entry.key(), entry.key_place());
    const Fields fields = entry.keys({"lasts", "system", "load", "repair"});
    Phase& phase = partial.spec.phases.emplace_back(Phase{entry.key()});
    if (const auto lasts = fields.find("lasts")) {
      phase.lasts =
          lasts->is_map() ? read_recurring_law(*lasts) : Law::constant(lasts->time(Sign::positive));
    } else if (&entry != &entries.back()) {
      entry.fail_at_key(fmt::format(
          "`{}` needs `lasts`, since only the last phase can go on for ever", entry.key()));
    }
    if (fields.has("load")) phase.load = read_phase_load(fields["load"], partial);
    if (fields.has("repair")) phase.repairs = fields["repair"].flag();
    systems.push_back(fields.find("system"));
  }
  return systems;
}

}  // namespace relsim::system
