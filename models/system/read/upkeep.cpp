#include "models/system/read/upkeep.hpp"

#include <fmt/format.h>

#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_modes = 1000;

/// A mode's keys, with those of its part behind them. For the part itself there is no mode.
class InheritedKeys {
 public:
  InheritedKeys(const Fields& part, const Fields* mode) : part_(&part), mode_(mode) {}

  /// Returns the key as it is written for this very mode or part.
  [[nodiscard]] std::optional<Field> own(std::string_view key) const {
    const auto field = written().find(key);
    return field && mode_ != nullptr && cancels(*field) ? std::nullopt : field;
  }
  [[nodiscard]] std::optional<Field> find(std::string_view key) const {
    return written().has(key) ? own(key) : part_->find(key);
  }
  void forbid(std::string_view key, std::string_view circumstance) const {
    if (own(key)) written().forbid(key, circumstance);
  }

 private:
  static bool cancels(const Field& field) { return field.is("none"); }
  [[nodiscard]] const Fields& written() const { return mode_ != nullptr ? *mode_ : *part_; }

  const Fields* part_;
  const Fields* mode_;
};

double read_failure_cost(const InheritedKeys& keys, bool is_mode) {
  const auto cost = keys.find("cost");
  if (!cost) return 0;
  const bool may_be_planned = !is_mode || !keys.own("cost");
  return read_money(may_be_planned ? cost->keys({"failure", "planned"}) : cost->keys({"failure"}),
                    "failure");
}

Upkeep read_upkeep(const InheritedKeys& keys, const Directory& directory, bool is_mode) {
  Upkeep upkeep{.failure_cost = read_failure_cost(keys, is_mode)};
  if (const auto stock = keys.find("stock")) {
    upkeep.stock = directory.stocks.index_of(*stock);
    upkeep.repair = Law::constant(0);
  }
  if (const auto repair = keys.find("repair")) {
    upkeep.repair = read_law(with_mean_role(*repair, ParameterKind::upkeep_time));
  }
  if (const auto crew = keys.find("crew")) upkeep.crew = directory.crews.index_of(*crew);
  if (const auto priority = keys.find("priority")) {
    upkeep.priority = static_cast<int>(priority->integer(-max_units, max_units));
  }
  const auto every = keys.find("inspect_every");
  const auto first = keys.find("inspect_first");
  const auto restores = keys.find("restores");
  if (!upkeep.repair) return upkeep;
  if (every) upkeep.inspect_every = every->time(Sign::positive);
  if (every && first && first->time() != upkeep.inspect_every) upkeep.inspect_first = first->time();
  if (restores) upkeep.restores = restores->probability();
  return upkeep;
}

/// Refuses the keys that none of these upkeeps can use.
void forbid_unused(const InheritedKeys& keys, const std::vector<Upkeep>& upkeeps,
                   bool has_planned_work) {
  const auto any_has = [&](auto Upkeep::*member) {
    return std::ranges::any_of(upkeeps, [&](const Upkeep& each) { return bool(each.*member); });
  };
  if (!any_has(&Upkeep::repair)) {
    for (const char* key : {"inspect_every", "restores", "renews"})
      keys.forbid(key, "without `repair` or `stock`");
    if (!has_planned_work) keys.forbid("crew", "without `repair`");
  }
  if (!any_has(&Upkeep::inspect_every)) keys.forbid("inspect_first", "without `inspect_every`");
  if (!any_has(&Upkeep::crew) && !any_has(&Upkeep::stock))
    keys.forbid("priority", "without a `crew`");
}

FailureMode read_life(const Field& life, const InheritedKeys& keys, const Upkeep& upkeep,
                      const Part& part) {
  // A life of 0 is only a problem if the unit comes back to fail again.
  const Field law = with_mean_role(life, ParameterKind::mean_life);
  FailureMode failure{upkeep.repair ? read_recurring_law_or_never(law) : read_law_or_never(law)};
  const auto common_cause = keys.find("common_cause");
  const double share = common_cause ? common_cause->probability() : 0;
  if (share > 0 && !failure.is_memoryless()) {
    life.fail(
        fmt::format("`common_cause` is a share of a constant rate, so this life must be "
                    "exponential; else use `shocks`{}",
                    keys.own("common_cause") ? "" : ", or give it `common_cause: none`"));
  }
  if (failure.has_life()) failure.common_cause = share;
  if (failure.has_life() && part.age > 0 && part.age >= failure.longest_life()) {
    life.fail(fmt::format("no such life lasts beyond the `age` of `{}`; lower `age`", part.name));
  }
  return failure;
}

bool read_renews(const Fields& part) {
  return part.has("renews") && part["renews"].choice<bool>({{"mode", false}, {"unit", true}});
}

Mode read_mode(const Field& entry, const Fields& part_fields, const Directory& directory,
               const Part& part) {
  std::vector<std::string> allowed = upkeep_keys();
  allowed.insert(allowed.begin(), "life");
  const Fields fields = entry.keys(allowed);
  const InheritedKeys keys(part_fields, &fields);
  Mode mode{.name = entry.key(), .upkeep = read_upkeep(keys, directory, true)};
  forbid_unused(keys, {mode.upkeep}, false);
  if (!mode.upkeep.repair) mode.upkeep.crew.reset();
  mode.failure = read_life(fields["life"], keys, mode.upkeep, part);
  const auto renews = fields.find("renews");
  mode.renews_unit = renews
                         ? renews->choice<bool>({{"mode", false}, {"unit", true}, {"none", false}})
                         : read_renews(part_fields);
  return mode;
}

}  // namespace

std::vector<std::string> upkeep_keys() {
  return {"repair",        "crew",     "priority", "stock",        "inspect_every",
          "inspect_first", "restores", "renews",   "common_cause", "cost"};
}

void read_failures(const Fields& fields, const Directory& directory, Part& part) {
  const InheritedKeys keys(fields, nullptr);
  std::vector<Upkeep> upkeeps{read_upkeep(keys, directory, false)};
  if (const auto life = fields.find("life"))
    part.failure = read_life(*life, keys, upkeeps[0], part);
  for (const Field& entry : limited_entries(fields, "modes", max_modes)) {
    upkeeps.push_back(part.modes.emplace_back(read_mode(entry, fields, directory, part)).upkeep);
  }
  if (fields.has("modes") && part.modes.empty()) {
    fields["modes"].fail("`modes` is empty; list them, each with its `life`");
  }
  forbid_unused(keys, upkeeps, part.has_planned_work());
  // With one life the mode is the unit, so either word holds.
  read_renews(fields);

  const Upkeep& own = upkeeps.front();
  part.repair = own.repair;
  part.crew = own.crew;
  part.priority = own.priority;
  part.stock = own.stock;
  part.inspect_every = own.inspect_every;
  part.inspect_first = own.inspect_first;
  part.restores = own.restores;
  part.failure_cost = own.failure_cost;
}

}  // namespace relsim::system
