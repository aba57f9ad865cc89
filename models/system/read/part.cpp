#include <array>

#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "models/system/read/upkeep.hpp"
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

/// Data sheets give a mean or a rate where a part takes a law, so the mend is that law.
void refuse_data_sheet_keys(const Field& entry) {
  struct Figure {
    const char *key, *law, *parameter;
  };
  constexpr auto figures = std::to_array<Figure>({{"mtbf", "life", "mean"},
                                                  {"MTBF", "life", "mean"},
                                                  {"mttf", "life", "mean"},
                                                  {"MTTF", "life", "mean"},
                                                  {"mean", "life", "mean"},
                                                  {"rate", "life", "rate"},
                                                  {"failure_rate", "life", "rate"},
                                                  {"lambda", "life", "rate"},
                                                  {"fit", "life", "rate"},
                                                  {"mttr", "repair", "mean"},
                                                  {"MTTR", "repair", "mean"},
                                                  {"repair_time", "repair", "mean"},
                                                  {"repair_rate", "repair", "rate"}});
  for (const auto& [key, law, parameter] : figures) {
    const auto given = entry.peek(key);
    if (!given || !given->is_scalar()) continue;
    const bool lacks_unit = given->key() == "fit" && given->text().find("FIT") == std::string::npos;
    given->fail_at_key(
        fmt::format("a part has no key `{}`; write `{}: {{law: exponential, {}: {}{}}}`", key, law,
                    parameter, given->text(), lacks_unit ? " FIT" : ""));
  }
}

void read_survival(const Field& given, const Fields& fields, Part& part) {
  const double chance = given.probability();
  part.survival = given.key() == "survival" ? chance : 1 - chance;
  if (given.key() != "survival") part.failure_probability = chance;
  for (const char* key : {"repair", "stock", "starts", "fails_to_start", "service", "cost"}) {
    fields.forbid(key, fmt::format("with `{}`, which never changes", given.key()));
  }
}

void read_ageing(const Fields& fields, Part& part) {
  if (!fields.has("life") && !fields.has("modes")) {
    for (const char* key : {"load", "replace_at", "age", "restores", "renews", "common_cause"})
      fields.forbid(key, "without `life`");
  }
  if (fields.has("age")) part.age = fields["age"].time();
  if (fields.has("standby")) part.idle_ageing = read_idle_ageing(fields["standby"]);
  if (fields.has("load")) part.load = read_load_factors(fields["load"]);
  if (fields.has("starts")) {
    part.starts_down = fields["starts"].choice<bool>({{"up", false}, {"down", true}});
  }
  if (fields.has("fails_to_start")) part.fails_to_start = fields["fails_to_start"].probability();
}

Service read_service(const Field& field) {
  const Fields fields = field.keys({"every", "first", "takes", "restores"});
  Service service{fields["every"].time(Sign::positive)};
  service.first = fields.has("first") ? fields["first"].time() : service.every;
  if (fields.has("takes")) service.takes = read_law(fields["takes"]);
  if (fields.has("restores")) service.restores = fields["restores"].probability();
  return service;
}

void read_planned_work(const Fields& fields, Part& part) {
  if (fields.has("replace_at")) part.replace_at = fields["replace_at"].time(Sign::positive);
  if (!part.replace_at) fields.forbid("replacement", "without `replace_at`");
  if (fields.has("replacement")) part.replacement = read_law(fields["replacement"]);
  if (fields.has("service")) part.service = read_service(fields["service"]);
  constexpr const char* no_planned_work = "without `replace_at` or `service`";
  if (!part.has_planned_work()) fields.forbid("defer", no_planned_work);
  if (fields.has("defer")) part.defer = fields["defer"].flag();
  if (!fields.has("cost")) return;
  const Fields costs = fields["cost"].keys({"failure", "planned"});
  if (!part.has_planned_work()) costs.forbid("planned", no_planned_work);
  part.planned_cost = read_money(costs, "planned");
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

std::vector<double> read_load_factors(const Field& list) {
  std::vector<double> factors;
  for (const Field& factor : number_items(list))
    factors.push_back(factor.number(Sign::not_negative));
  if (factors.empty()) list.fail("`load` is empty; list factors such as `[1, 2]`");
  return factors;
}

Switch PartialSpec::read_switch(const Fields& fields) const {
  Switch result;
  if (fields.has("success")) result.success = fields["success"].probability();
  if (fields.has("delay")) result.delay = read_law(fields["delay"]);
  if (result.delay && result.delay->max() == 0) result.delay.reset();
  if (fields.has("part")) result.part = part_named(fields["part"]);
  return result;
}

bool says_how_it_fails(const Field& entry) {
  return entry.peek("life") || entry.peek("modes") || entry.peek("survival") ||
         entry.peek("failure_probability");
}

Part read_part(const Field& entry, const PartialSpec& partial) {
  static const std::vector<std::string> allowed = [] {
    std::vector<std::string> keys = upkeep_keys();
    keys.insert(keys.begin(), {"count", "need", "life", "modes", "survival", "failure_probability",
                               "standby", "load", "switch", "starts", "age", "fails_to_start",
                               "replace_at", "replacement", "service", "defer"});
    return keys;
  }();
  refuse_data_sheet_keys(entry);
  const Fields fields = entry.keys(allowed);
  Part part{entry.key()};
  read_numbers(fields, part);
  if (says_how_it_fails(entry)) {
    const Field given = fields.one_of({"life", "modes", "survival", "failure_probability"});
    if (given.key() != "life" && given.key() != "modes") read_survival(given, fields, part);
  }
  read_ageing(fields, part);
  read_planned_work(fields, part);
  read_failures(fields, partial.directory, part);
  if (const auto given = fields.find("switch")) {
    const Fields keys = given->keys({"success", "delay", "part", "back"});
    keys.forbid("back", "on a part, whose units are alike");
    part.switch_over = partial.read_switch(keys);
    if (part.switch_over.part == partial.directory.nodes.find(part.name)) {
      given->fail(fmt::format("`{}` cannot be its own switch; name another part", part.name));
    }
  }
  return part;
}

}  // namespace relsim::system
