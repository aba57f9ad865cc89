#include "sim/study/sweep.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/input/lists.hpp"
#include "sim/study/parameter_values.hpp"

namespace relsim {
namespace {

/// Few enough that three steps of 0.1 give 0.3.
constexpr int value_digits = 15;
constexpr int log_digits = 12;
constexpr auto max_points = static_cast<std::int64_t>(Sweep::max_points);

[[noreturn]] void fail_too_many(const Field& entry) {
  entry.fail(
      fmt::format("the sweep has more than the limit of {} points; take fewer values", max_points));
}

std::vector<double> stepped(double from, double to, double step, const Field& field) {
  if (step == 0 || (to - from) / step < 0) {
    field.fail(fmt::format("a step of {:g} never leads from {:g} to {:g}; make it {}", step, from,
                           to, to < from ? "negative" : "positive"));
  }
  const double steps = std::floor((to - from) / step + 1e-9);
  if (!(steps < max_points)) fail_too_many(field);
  std::vector<double> values;
  for (int i = 0; i <= steps; ++i) {
    const double value = from + i * step;
    const bool is_zero = i > 0 && std::abs(value) < 1e-9 * std::abs(step);
    values.push_back(is_zero ? 0 : with_digits(value, value_digits));
  }
  return values;
}

std::vector<double> spread(double from, double to, const Fields& range) {
  const std::int64_t points = range["points"].integer(2, max_points);
  const bool by_ratio = range.has("log") && range["log"].flag();
  if (by_ratio && (from <= 0 || to <= 0))
    range["log"].fail("with `log`, both ends must be above 0");
  std::vector<double> values{from};
  for (std::int64_t i = 1; i + 1 < points; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(points - 1);
    values.push_back(
        by_ratio ? with_digits(std::exp(std::lerp(std::log(from), std::log(to), share)), log_digits)
                 : with_digits(std::lerp(from, to, share), value_digits));
  }
  values.push_back(to);
  return values;
}

std::vector<Quantity> read_values(const Field& given) {
  const Field entry = with_certain_scope(given);
  std::vector<Quantity> values;
  if (!entry.is_map()) {
    for (const Field& item : number_items(entry))
      values.push_back(read_value_for(entry.key(), item));
    if (values.empty()) entry.fail(fmt::format("`{}` has no values; list some", entry.key()));
    return values;
  }
  const Fields range = entry.keys({"from", "to", "step", "points", "log"});
  const Quantity from = read_value_for(entry.key(), range["from"]);
  const Quantity to = read_value_for(entry.key(), range["to"]);
  Dimension dimension = common_dimension(from, to, entry);
  std::vector<double> numbers;
  if (range.has("points")) {
    range.forbid("step", "with `points`");
    numbers = spread(from.value, to.value, range);
  } else {
    range.forbid("log", "without `points`");
    const bool is_whole = from.value == std::round(from.value) && to.value == std::round(to.value);
    const bool counts = !range.has("step") && is_whole && dimension == Dimension::bare;
    const Field field = counts ? entry : range.one_of({"step", "points"});
    const Quantity step =
        counts ? Quantity{to.value < from.value ? -1.0 : 1.0} : read_value_for(entry.key(), field);
    dimension = common_dimension({0, dimension}, step, entry);
    numbers = stepped(from.value, to.value, step.value, field);
  }
  for (const double number : numbers) values.push_back({number, dimension});
  return values;
}

/// How many values the entry has at least, whatever the `swept` parameters may be.
std::size_t least_values(const Field& entry, const Field& swept) {
  if (!entry.is_map()) return entry.is_list() ? entry.items().size() : 1;
  // A parameter may use those above it, so only those above the first swept one are settled.
  Scope settled = entry.scope();
  const auto is_swept = [&](const Parameter& each) { return swept.peek(each.name).has_value(); };
  settled.parameters.erase(std::ranges::find_if(settled.parameters, is_swept),
                           settled.parameters.end());
  std::erase_if(settled.parameters,
                [&](const Parameter& each) { return settled.is_uncertain(each.name); });
  settled.uncertain.clear();
  settled.parameters.push_back(*entry.scope().find(entry.key()));
  try {
    return read_values(entry.with_scope(std::make_shared<const Scope>(std::move(settled)))).size();
  } catch (const InputError&) {
    return 1;  // It uses other parameters, or has a fault that the full reading reports.
  }
}

}  // namespace

Sweep Sweep::read(const Scenario& scenario) {
  Sweep sweep{.points = {{}}};
  const Fields top = scenario.fields(scenario.scope());
  if (!top.has("sweep")) return sweep;
  const std::vector<Field> entries = top["sweep"].entries();
  if (entries.empty()) top["sweep"].fail("`sweep` names no parameter; add one, as in `m: [1, 2]`");
  std::size_t least_points = 1;
  for (const Field& entry : entries) {
    check_is_parameter(entry);
    if (!scenario.is_set(entry.key())) least_points *= least_values(entry, top["sweep"]);
    if (least_points > max_points) fail_too_many(entry);
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Field& entry = entries[i];
    forbid_names(entry, std::span(entries).subspan(i));
    if (scenario.is_set(entry.key())) {
      read_values(entry);
      continue;
    }
    // Values may use the parameters swept before them, so they are read anew at each point.
    std::vector<std::vector<Parameter>> longer;
    for (const std::vector<Parameter>& point : sweep.points) {
      for (const Quantity& value : read_values(entry.with_scope(scenario.scope(point)))) {
        longer.emplace_back(point).push_back({entry.key(), value});
      }
      if (longer.size() > max_points) fail_too_many(entry);
    }
    sweep.names.push_back(entry.key());
    sweep.points = std::move(longer);
  }
  return sweep;
}

}  // namespace relsim
