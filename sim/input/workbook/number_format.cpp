#include "sim/input/workbook/number_format.hpp"

#include <chrono>
#include <cmath>

#include <fmt/format.h>

#include "sim/input/csv/spelling.hpp"
#include "sim/input/csv/unit.hpp"

namespace relsim {
namespace {

/// An exponent keeps the point of `1.234` from being taken for a mark of thousands.
std::string beyond_doubt(const std::string& number) {
  const bool has_three_decimals = number.size() > 4 && number[number.size() - 4] == '.';
  return has_three_decimals ? number + "e0" : number;
}

}  // namespace

NumberFormat NumberFormat::built_in(unsigned id) {
  const bool is_date =
      (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58);
  if (is_date) return {Kind::date};
  return {(id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? Kind::duration : Kind::plain};
}

NumberFormat NumberFormat::of(std::string_view code) {
  const std::string lower = csv::lower_case(code.substr(0, code.find(';')));
  std::string letters, literal;
  for (std::size_t at = 0; at < lower.size(); ++at) {
    if (lower[at] == '"' || lower[at] == '[') {
      const std::size_t end =
          std::min(lower.find(lower[at] == '"' ? '"' : ']', at + 1), lower.size());
      const std::string inside = lower.substr(at + 1, end - at - 1);
      if (lower[at] == '"') literal += inside;
      // Brackets hold a colour or a locale, or else `h`, `m` or `s` for elapsed time.
      if (lower[at] == '[' && inside.find_first_not_of("hms") == std::string::npos) letters += 'h';
      at = end;
    } else if (lower[at] == '\\' || lower[at] == '_' || lower[at] == '*') {
      if (lower[at++] == '\\' && at < lower.size()) literal += lower[at];
    } else {
      letters += lower[at];
    }
  }
  if (letters.find_first_of("dy") != std::string::npos) {
    // `d "days" h:mm` has no month or year.
    const bool has_calendar = letters.find('y') != std::string::npos ||
                              letters.find_first_of("hs") == std::string::npos ||
                              letters.find('m') < letters.find_first_of("hs");
    return {has_calendar ? Kind::date : Kind::duration};
  }
  if (letters.find_first_of("hs") != std::string::npos && !letters.starts_with("standard"))
    return {Kind::duration};
  const auto unit = csv::unit_of(literal);
  const bool is_scaled = letters.find(", ") != std::string::npos || letters.ends_with(',');
  return {Kind::plain,
          unit && !unit->name.empty() && !is_scaled ? std::string(csv::trimmed(literal)) : ""};
}

std::string NumberFormat::text(double value, bool counts_from_1904) const {
  namespace chrono = std::chrono;
  constexpr double last_day = 100'000;
  if (kind == Kind::duration) return beyond_doubt(fmt::format("{:.14g}", 24 * value)) + " h";
  if (kind == Kind::date && value >= 0 && value < last_day) {
    const auto milliseconds = std::llround(value * 86'400'000);
    const chrono::sys_days start =
        counts_from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / 30;
    const chrono::year_month_day day(start + chrono::days(milliseconds / 86'400'000));
    const auto rest = milliseconds % 86'400'000;
    std::string date =
        fmt::format("{}-{:02}-{:02}", static_cast<int>(day.year()),
                    static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
    if (rest == 0) return date;
    return fmt::format("{} {:02}:{:02}:{:02}.{:03}", date, rest / 3'600'000, rest / 60'000 % 60,
                       rest / 1000 % 60, rest % 1000);
  }
  return beyond_doubt(fmt::to_string(value)) + (unit.empty() ? "" : " " + unit);
}

}  // namespace relsim
