#include <cmath>

#include <fmt/format.h>

#include "models/system/read/read.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_shifts = 1000;

/// Returns nothing for a shift that fills its whole period.
std::optional<Shift> read_shift(const Field& field) {
  const Fields fields = field.keys({"every", "from", "to"});
  const double every = fields["every"].time(Sign::positive);
  const auto time_in_period = [&](const char* key) {
    constexpr double rounding = 1e-12;
    const double time = fields[key].time();
    if (time > every * (1 + rounding)) {
      fields[key].fail(
          fmt::format("`{}` counts from the start of the period, so it cannot be above `every`; "
                      "for a shift that runs into the next period, put `to` below `from`",
                      key));
    }
    return std::min(time, every);
  };
  const double from = time_in_period("from");
  const double to = time_in_period("to");
  const double length = to >= from ? to - from : every - from + to;
  if (length == 0) {
    fields["to"].fail(
        "the shift ends as it begins; move `to`, or remove `shifts` for a crew that is always "
        "there");
  }
  if (length >= every) return std::nullopt;
  return Shift{every, std::fmod(from, every), length};
}

std::vector<Shift> read_shifts(const Field& field) {
  const std::vector<Field> items = field.is_map() ? std::vector{field} : field.items();
  if (items.empty()) field.fail("`shifts` is empty; list them, or remove it");
  check_limit(field.place(), items.size(), max_shifts, "shifts");
  std::vector<Shift> shifts;
  for (const Field& item : items) {
    if (const auto shift = read_shift(item)) shifts.push_back(*shift);
  }
  return shifts.size() == items.size() ? shifts : std::vector<Shift>();
}

Crew read_crew(const Field& entry) {
  const Fields fields = entry.keys({"size", "order", "shifts", "travel", "cost"});
  Crew crew{entry.key()};
  if (const auto size = fields.find("size")) {
    crew.size = static_cast<int>(size->with_role(ParameterKind::crew_size).integer(1, max_units));
  }
  if (fields.has("order")) {
    crew.order = fields["order"].choice<Crew::Order>({{"priority", Crew::Order::priority},
                                                      {"preemptive", Crew::Order::preemptive},
                                                      {"fifo", Crew::Order::fifo}});
  }
  if (fields.has("shifts")) crew.shifts = read_shifts(fields["shifts"]);
  if (fields.has("travel")) crew.travel = read_law(fields["travel"]);
  if (crew.travel && crew.travel->max() == 0) crew.travel.reset();
  if (fields.has("cost")) crew.cost_rate = fields["cost"].rate(Sign::not_negative);
  return crew;
}

}  // namespace

void read_crews(const Fields& scenario, PartialSpec& partial) {
  std::vector<Crew>& crews = partial.spec.crews;
  for (const Field& entry : limited_entries(scenario, "crews", max_parts)) {
    partial.directory.crews.add(entry.key(), entry.key_place());
    crews.push_back(read_crew(entry.owned_by(OwnerKind::crew, crews.size())));
  }
}

}  // namespace relsim::system
