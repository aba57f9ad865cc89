#include "sim/study/parameter_values.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

namespace relsim {

void check_is_parameter(const Field& entry) {
  if (entry.scope().find(entry.key()) != nullptr) return;
  std::vector<std::string> known;
  for (const Parameter& parameter : entry.scope().parameters) known.push_back(parameter.name);
  entry.fail_at_key(fmt::format("`{}` is not under `parameters`; {}", entry.key(),
                                known.empty() ? "define it there" : suggest(entry.key(), known)));
}

void forbid_names(const Field& entry, std::span<const Field> unsettled) {
  if (!entry.is_scalar() && !entry.is_list() && !entry.is_map()) return;
  for (const Field& value : entry.is_map() ? entry.entries() : entry.items()) {
    if (entry.is_map() && (value.key() == "real" || value.key() == "log")) continue;
    Variables refusing;
    refusing.index_of = [&](const std::string& name) -> std::optional<std::size_t> {
      if (name == entry.key() || std::ranges::count(unsettled, name, &Field::key) == 0) return {};
      value.fail(fmt::format("`{}` has no one value here; write a number in its place", name));
    };
    std::ignore = value.expression(refusing);
  }
}

Quantity read_value_for(const std::string& parameter, const Field& field) {
  const Quantity value = field.quantity();
  const Dimension wanted = field.scope().find(parameter)->quantity.dimension;
  if (wanted != Dimension::bare && value.dimension != Dimension::bare &&
      value.dimension != wanted) {
    field.fail(fmt::format("`{}` is {}, but `{}` is {}; change the unit", parameter,
                           describe(wanted), field.text(), describe(value.dimension)));
  }
  return value;
}

Dimension common_dimension(const Quantity& a, const Quantity& b, const Field& range) {
  if (a.dimension == Dimension::bare) return b.dimension;
  if (b.dimension != Dimension::bare && b.dimension != a.dimension) {
    range.fail(fmt::format("this range mixes {} and {}; use units of one kind",
                           describe(a.dimension), describe(b.dimension)));
  }
  return a.dimension;
}

Field with_time(const Field& field, std::optional<double> at) {
  if (!at) return field;
  Scope scope = field.scope();
  // It goes last, so that the other parameters keep their places.
  for (Parameter& parameter : scope.parameters) {
    if (parameter.name == "t") parameter.name.clear();
  }
  std::erase(scope.uncertain, "t");
  scope.parameters.push_back({"t", {*at}});
  return field.with_scope(std::make_shared<const Scope>(std::move(scope)));
}

namespace {

Expression parse_over_uncertain(std::string_view text, const Place& place, const Scope& scope) {
  Variables variables;
  variables.index_of = [&](const std::string& name) -> std::optional<std::size_t> {
    if (!scope.is_uncertain(name)) return std::nullopt;
    return scope.find(name) - scope.parameters.data();
  };
  return parse_expression(text, place, scope, variables);
}

}  // namespace

Expression over_uncertain(const Field& field) {
  return parse_over_uncertain(field.text(), field.place(), field.scope());
}

Field with_certain_scope(const Field& field) {
  if (field.scope().uncertain.empty()) return field;
  const auto guarded = std::make_shared<Scope>(field.scope());
  guarded->on_expression = [scope = field.scope()](std::string_view text, const Place& place,
                                                   const ParameterRole& /*role*/) {
    const std::vector<std::size_t> used = parse_over_uncertain(text, place, scope).variables();
    if (used.empty()) return;
    throw InputError(
        place,
        fmt::format("`{}` is uncertain, and one value is needed here; write a number in its place",
                    scope.parameters[used.front()].name));
  };
  return field.with_scope(guarded);
}

double with_digits(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace relsim
