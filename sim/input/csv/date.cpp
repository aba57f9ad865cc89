#include "sim/input/csv/date.hpp"

#include <array>
#include <chrono>

#include "sim/input/csv/spelling.hpp"
#include "sim/input/csv/words.hpp"

namespace relsim::csv {
namespace {

class DateReader {
 public:
  explicit DateReader(std::string_view text) : rest_(text) {}

  std::optional<Date> read() {
    std::array<Part, 3> parts;
    char mark = 0;
    for (Part& part : parts) {
      if (&part != parts.data()) {
        if (mark == 0 && !rest_.empty()) mark = rest_[0];
        if (!skip("-/., ")) return std::nullopt;
      }
      part = take_part();
      if (part.value < 0) return std::nullopt;
    }
    const std::optional<double> clock = take_clock();
    if (!clock) return std::nullopt;
    const auto [a, b, c] = parts;
    const auto at = [&](const Part& year, const Part& month, const Part& day) {
      const auto start = seconds_at(year, month, day);
      return start ? std::optional(*start + *clock) : std::nullopt;
    };
    Date date{at(c, b, a), at(c, a, b)};
    if (a.digits == 4) date.day_first = at(a, b, c);
    // No country writes the month first with points between the numbers.
    if (a.digits == 4 || b.digits == 0 || (mark == '.' && a.digits > 0)) {
      date.month_first = date.day_first;
    } else if (a.digits == 0) {
      date.day_first = date.month_first;
    } else if (c.digits != 4 && mark != '/') {
      return std::nullopt;  // `20-03-13` may start with its year.
    }
    return date.day_first || date.month_first ? std::optional(date) : std::nullopt;
  }

 private:
  /// A month's name has no digits.
  struct Part {
    int value = -1;
    int digits = 0;
  };

  static std::optional<double> seconds_at(Part year, Part month, Part day) {
    namespace chrono = std::chrono;
    if (year.digits == 2) year.value += year.value < 70 ? 2000 : 1900;
    if (year.value < 1900 || year.value > 2200 || day.digits == 0 || day.value > 31 ||
        month.value > 12) {
      return std::nullopt;
    }
    const chrono::year_month_day date{chrono::year(year.value),
                                      chrono::month(static_cast<unsigned>(month.value)),
                                      chrono::day(static_cast<unsigned>(day.value))};
    if (!date.ok()) return std::nullopt;
    return 86400 * static_cast<double>(chrono::sys_days(date).time_since_epoch().count());
  }

  bool skip(std::string_view signs) {
    const std::size_t length = std::min(rest_.find_first_not_of(signs), rest_.size());
    rest_.remove_prefix(length);
    return length > 0;
  }
  bool take(std::string_view sign) {
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  Part take_number(int max_digits) {
    Part part{0};
    for (; part.digits < max_digits && !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9';
         ++part.digits) {
      part.value = 10 * part.value + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return part.digits > 0 ? part : Part();
  }

  Part take_part() {
    static const std::array<WordList, 12> months{
        "jan january янв* січ*",  "feb february фев* лют*",    "mar march мар* бер*",
        "apr april апр* квіт*",   "may май мая трав*",         "jun june июн* черв*",
        "jul july июл* лип*",     "aug august авг* серп*",     "sep sept september сен* вер*",
        "oct october окт* жовт*", "nov november ноя* листоп*", "dec december дек* груд*"};
    if (const Part number = take_number(4); number.digits > 0) return number;
    const std::string_view word = rest_.substr(0, rest_.find_first_of("-/., "));
    for (std::size_t month = 0; month < months.size(); ++month) {
      if (months[month].has(word) && take(word)) return {static_cast<int>(month) + 1};
    }
    return {};
  }

  std::optional<double> take_clock() {
    if (rest_.empty()) return 0;
    if (!skip("t ,")) return std::nullopt;
    int hour = take_number(2).value;
    const int minute = take(":") ? take_number(2).value : -1;
    double second = take(":") ? take_number(2).value : 0;
    if (take(".")) {
      for (double place = 0.1; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; place /= 10)
        second += place * take_number(1).value;
    }
    if (hour < 0 || hour > 24 || minute < 0 || minute > 59 || second < 0) return std::nullopt;
    skip(" ");
    if (take("am")) hour %= 12;
    if (take("pm")) hour = hour % 12 + 12;
    const int ahead = take("+") ? 1 : (take("-") ? -1 : 0);
    if (ahead != 0) {
      const int hours = take_number(2).value;
      if (hours < 0) return std::nullopt;
      skip(":");
      second -= ahead * (3600 * hours + 60 * std::max(take_number(2).value, 0));
    }
    if (!rest_.empty() && rest_ != "z" && rest_ != "utc") return std::nullopt;
    return 3600 * hour + 60 * minute + second;
  }

  std::string_view rest_;
};

}  // namespace

std::optional<Date> Date::of(std::string_view cell) {
  constexpr std::size_t shortest = 6, longest = 48;
  if (cell.size() < shortest || cell.size() > longest) return std::nullopt;
  const std::string lower = lower_case(plain(cell));
  return DateReader(lower).read();
}

}  // namespace relsim::csv
