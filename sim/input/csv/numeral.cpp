#include "sim/input/csv/numeral.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_mark(char letter) { return letter == '.' || letter == ','; }
bool is_spacer(char letter) { return letter == ' ' || letter == '\''; }

/// Returns the length of the digits and the marks among them.
std::size_t mantissa_length(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() &&
         (is_digit(text[end]) || is_mark(text[end]) ||
          (is_spacer(text[end]) && end + 1 < text.size() && is_digit(text[end + 1])))) {
    ++end;
  }
  return end;
}

/// Whether it is one to three digits, and then groups of three with `mark` before each.
bool is_grouped(std::string_view whole, char mark) {
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole[0] == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != mark : !is_digit(whole[i])) return false;
  }
  return true;
}

/// Fills in the marks, and returns the mantissa with a point and no grouping.
std::optional<std::string> read_marks(std::string_view mantissa, Numeral& numeral) {
  const auto last = std::find_if(mantissa.rbegin(), mantissa.rend(), is_mark);
  const bool has_fraction =
      last != mantissa.rend() && std::count(mantissa.begin(), mantissa.end(), *last) == 1;
  const std::string_view whole = mantissa.substr(0, has_fraction ? mantissa.rfind(*last) : nowhere);
  if (const auto* other = std::find_if_not(whole.begin(), whole.end(), is_digit);
      other != whole.end()) {
    if (!is_grouped(whole, *other)) return std::nullopt;
    numeral.group_mark = *other;
  }
  std::string digits(whole);
  std::erase(digits, numeral.group_mark);
  if (!has_fraction) return digits;
  const std::string_view fraction = mantissa.substr(whole.size() + 1);
  if (!std::all_of(fraction.begin(), fraction.end(), is_digit)) return std::nullopt;
  numeral.decimal_mark = *last;
  numeral.doubtful = is_grouped(mantissa, *last);
  return digits.append(".").append(fraction);
}

void set_rounding(std::string_view digits, Numeral& numeral) {
  double whole = 0;
  double without_zeros = 0;
  for (const char digit : digits) {
    if (digit == '.') continue;
    whole = 10 * whole + (digit - '0');
    // A number of one digit and zeros is taken to have two that count.
    if (digit != '0' || numeral.decimal_mark != 0 || whole < 100) without_zeros = whole;
  }
  if (whole == 0) return;
  numeral.rounding = 0.5 / whole;
  numeral.widest_rounding = 0.5 / without_zeros;
}

}  // namespace

std::string_view without_currency(std::string_view cell) {
  for (const std::string_view sign : {"US$", "$", "€", "£", "¥", "₽", "₴", "USD", "EUR", "GBP",
                                      "RUB", "UAH", "руб.", "руб", "грн.", "грн", "р."}) {
    if (cell.starts_with(sign)) return trimmed(cell.substr(sign.size()));
    if (cell.ends_with(sign)) return trimmed(cell.substr(0, cell.size() - sign.size()));
  }
  return cell;
}

std::optional<Numeral> Numeral::of(std::string_view cell) {
  const std::string spelt = plain(cell);
  std::string_view text = spelt;
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t length = mantissa_length(text);
  Numeral numeral;
  std::optional<std::string> digits = read_marks(text.substr(0, length), numeral);
  if (length == 0 || !digits) return std::nullopt;

  const std::size_t mantissa_end = digits->size();
  set_rounding(*digits, numeral);
  const std::string& rest = digits->append(text.substr(length));
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), numeral.value);
  if (error != std::errc()) return std::nullopt;
  if (end != rest.data() + mantissa_end) numeral.doubtful = false;
  if (is_negative && numeral.value != 0) numeral.value = -numeral.value;
  numeral.suffix = trimmed(end);
  return numeral;
}

void Marks::observe(const Numeral& numeral) {
  const auto note = [](std::string& marks, char mark) {
    if (is_mark(mark) && marks.find(mark) == nowhere) marks += mark;
  };
  if (numeral.doubtful) return;
  note(decimal_, numeral.decimal_mark);
  note(grouping_, numeral.group_mark);
}

void Marks::observe_price(const Numeral& numeral) {
  if (numeral.doubtful || numeral.decimal_mark == 0) return;
  observe({.decimal_mark = numeral.decimal_mark,
           .group_mark = numeral.decimal_mark == '.' ? ',' : '.'});
}

std::optional<double> Marks::settle(const Numeral& numeral) const {
  const bool is_decimal = decimal_.find(numeral.decimal_mark) != nowhere;
  const bool is_grouping = grouping_.find(numeral.decimal_mark) != nowhere;
  if (is_decimal == is_grouping) return std::nullopt;
  return is_decimal ? numeral.value : std::round(1000 * numeral.value);
}

}  // namespace relsim::csv
