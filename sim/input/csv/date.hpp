#pragma once

#include <optional>
#include <string_view>

namespace relsim::csv {

/// A date as a cell spells it, maybe with a time of day: `2024-06-30`, `30.06.2024 14:05`,
/// `6/30/24`, `30-Jun-2024`. Each reading is in seconds since 1970, and absent if there is no such
/// day. The two differ only for a date such as `03/04/2024`.
struct Date {
  std::optional<double> day_first, month_first;

  static std::optional<Date> of(std::string_view cell);
};

}  // namespace relsim::csv
