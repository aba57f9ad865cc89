#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/law_scale.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

void read_numbers(const Fields& fields, Part& part) {
  const auto need = fields.find("need");
  if (const auto count = fields.find("count")) {
    const ParameterKind kind = need ? ParameterKind::unit_count : ParameterKind::other;
    part.count = static_cast<int>(count->with_role(kind).integer(1, max_units));
  }
  part.need = part.count;
  if (!need) return;
  part.need = static_cast<int>(need->integer(1, max_units));
  if (part.need > part.count) {
    need->fail(fmt::format("`need` is {}, but `count` is only {}; lower `need` or raise `count`",
                           part.need, part.count));
  }
}

void read_ageing(const Fields& fields, Part& part) {
  if (const auto life = fields.find("life")) {
    // A life of 0 is only a problem if the unit comes back to fail again.
    const bool recurs = fields.has("repair") || fields.has("stock");
    const Field law = with_mean_role(*life, ParameterKind::mean_life);
    part.failure.life = recurs ? read_recurring_law(law) : read_law(law);
  } else {
    for (const char* key : {"load", "replace_at"}) fields.forbid(key, "without `life`");
  }
  if (fields.has("standby")) part.idle_ageing = read_idle_ageing(fields["standby"]);
  if (const auto load = fields.find("load")) {
    part.load.clear();
    for (const Field& factor : number_items(*load))
      part.load.push_back(factor.number(Sign::not_negative));
    if (part.load.empty()) load->fail("`load` is empty; list factors such as `[1, 2]`");
  }
  if (fields.has("starts")) {
    part.starts_down = fields["starts"].choice<bool>({{"up", false}, {"down", true}});
  }
}

void read_upkeep(const Fields& fields, const Directory& directory, Part& part) {
  if (fields.has("stock")) {
    part.stock = directory.stocks.index_of(fields["stock"]);
    part.repair = Law::constant(0);
  }
  if (fields.has("repair")) {
    part.repair = read_law(with_mean_role(fields["repair"], ParameterKind::upkeep_time));
  }
  if (!part.repair) fields.forbid("inspect_every", "without `repair` or `stock`");
  if (fields.has("inspect_every"))
    part.inspect_every = fields["inspect_every"].time(Sign::positive);

  if (fields.has("replace_at")) part.replace_at = fields["replace_at"].time(Sign::positive);
  if (!part.replace_at) fields.forbid("replacement", "without `replace_at`");
  if (fields.has("replacement")) part.replacement = read_law(fields["replacement"]);

  if (!part.repair && !part.replace_at) fields.forbid("crew", "without `repair`");
  if (fields.has("crew")) part.crew = directory.crews.index_of(fields["crew"]);
  if (!part.crew && !part.stock) fields.forbid("priority", "without a `crew`");
  if (fields.has("priority")) {
    part.priority = static_cast<int>(fields["priority"].integer(-max_units, max_units));
  }
}

}  // namespace

Field with_mean_role(const Field& law, ParameterKind kind) {
  const auto name = law.peek("law");
  // A constant repair or resupply of 0 is a swap at once.
  const bool keeps_its_kind = name && (name->is("exponential") || name->is("rayleigh") ||
                                       (name->is("constant") && kind == ParameterKind::mean_life));
  return keeps_its_kind ? with_scale_role(law, kind) : law;
}

double read_idle_ageing(const Field& field) {
  if (field.is("hot")) return 1;
  if (field.is("cold")) return 0;
  if (is_identifier(field.text()) && field.scope().find(field.text()) == nullptr) {
    field.fail(
        fmt::format("`{}` cannot be `{}`; use `hot`, `cold`, or for a warm spare a factor "
                    "such as 0.3",
                    field.key(), field.text()));
  }
  return field.number(Sign::not_negative);
}

Switch PartialSpec::read_switch(const Field& field) const {
  const Fields fields = field.keys({"success", "delay", "part"});
  Switch result;
  if (fields.has("success")) result.success = fields["success"].probability();
  if (fields.has("delay")) result.delay = read_law(fields["delay"]);
  if (result.delay && result.delay->max() == 0) result.delay.reset();
  if (fields.has("part")) result.part = part_named(fields["part"]);
  return result;
}

Part read_part(const Field& entry, const PartialSpec& partial) {
  const Fields fields = entry.keys({"count", "need", "life", "survival", "standby", "load",
                                    "switch", "repair", "crew", "priority", "stock", "starts",
                                    "inspect_every", "replace_at", "replacement"});
  Part part{entry.key()};
  read_numbers(fields, part);
  if (fields.has("survival")) {
    part.survival = fields.one_of({"life", "survival"}).probability();
    for (const char* key : {"repair", "stock", "starts"}) {
      fields.forbid(key, "with `survival`, which never changes");
    }
  }
  read_ageing(fields, part);
  read_upkeep(fields, partial.directory, part);
  if (const auto given = fields.find("switch")) {
    part.switch_over = partial.read_switch(*given);
    if (part.switch_over.part == partial.directory.nodes.find(part.name)) {
      given->fail(fmt::format("`{}` cannot be its own switch; name another part", part.name));
    }
  }
  return part;
}

}  // namespace relsim::system
