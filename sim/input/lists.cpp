#include "sim/input/lists.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace relsim {
namespace {

/// Whether nothing but a comma stands between a whole number and a digit.
bool touch(const Field& left, const Field& right) {
  if (!left.is_scalar() || !right.is_scalar()) return false;
  const std::string& whole = left.text();
  return right.place().line == left.place().line &&
         right.place().column == left.place().column + std::ssize(whole) + 1 &&
         whole.find_first_not_of("0123456789", whole.starts_with('-') ? 1 : 0) ==
             std::string::npos &&
         right.text().find_first_of("0123456789") == 0;
}

bool is_spaced(const Field& left, const Field& right) {
  return left.is_scalar() &&
         (right.place().line != left.place().line ||
          right.place().column > left.place().column + std::ssize(left.text()) + 1);
}

bool has_leading_zero(const std::string& text) {
  return text.size() > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9';
}

}  // namespace

void check_limit(const Place& place, std::size_t count, std::size_t most, std::string_view things) {
  if (count <= most) return;
  throw InputError(place, fmt::format("this passes the limit of {} {}; take fewer", most, things));
}

std::vector<Field> limited_entries(const Fields& map, std::string_view key, std::size_t most) {
  std::vector<Field> entries = map.entries_of(key);
  if (!entries.empty()) check_limit(map[key].key_place(), entries.size(), most, key);
  return entries;
}

std::vector<Field> number_items(const Field& list) {
  std::vector<Field> items = list.items();
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (!touch(items[i - 1], items[i])) continue;
    // Two that stand apart from their neighbours look like one number; `[1,2]` or `[1,2,3]` do not.
    const bool is_pair = items.size() > 2 && (i == 1 || is_spaced(items[i - 2], items[i - 1])) &&
                         (i + 1 == items.size() || is_spaced(items[i], items[i + 1]));
    if (!is_pair && !has_leading_zero(items[i].text())) continue;
    items[i - 1].fail(
        fmt::format("`{0},{1}` may be one number or two; write decimals with a point, thousands "
                    "with no comma, and two numbers as `{0}, {1}`",
                    items[i - 1].text(), items[i].text()));
  }
  return items;
}

}  // namespace relsim
