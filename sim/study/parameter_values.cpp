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

double with_digits(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace relsim
