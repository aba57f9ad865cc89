#include "sim/input/csv/unit.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "sim/input/csv/spelling.hpp"

namespace relsim::csv {
namespace {

constexpr double hours_in_a_week = 168;
constexpr double hours_in_a_month = 730;

std::optional<Unit> time_unit_of(std::string_view word, Language language) {
  static const std::vector<std::pair<WordList, Unit>> units{
      {"ns nsec nanosecond* нс", {"ns"}},
      {"us µs μs usec microsecond* мкс", {"us"}},
      {"ms msec millisecond* мс", {"ms"}},
      {"s sec secs second seconds sekunden с сек секунд*", {"s"}},
      {"min mins minute minutes minuten мин минут* хв хвилин*", {"min"}},
      {"h hr hrs hour hours stunden betriebsstunden heures horas ч часы часа часов часах годин* "
       "моточас* мотогодин*",
       {"h"}},
      {"kh khr khrs khours", {"h", 1000}},
      {"d day days tage tagen jours сут сутки суток сутках дн дни дней дня днях день дні днів діб "
       "доба "
       "доби добу добах",
       {"d"}},
      {"w wk wks week weeks wochen нед недел* тиж тижн* тиждень", {"h", hours_in_a_week}},
      {"mo mos mth mths month months monate monaten mois мес месяц* міс місяц*",
       {"h", hours_in_a_month}},
      {"y yr yrs year years annum jahre jahren ans лет годы года годах годов рік роки років роках",
       {"y"}}};
  if (word == "год" && language != Language::other)
    return Unit{language == Language::russian ? "y" : "h"};
  if (word == "час" && language != Language::ukrainian) return Unit{"h"};
  for (const auto& [words, unit] : units) {
    if (words.has(word)) return unit;
  }
  return std::nullopt;
}

/// Writes `10⁻⁶` as `10^-6`.
std::string with_carets(std::string text) {
  constexpr std::string_view plain_signs = "0123456789-";
  std::size_t index = 0;
  for (const std::string_view raised : {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"}) {
    for (std::size_t at = text.find(raised); at != nowhere; at = text.find(raised))
      text.replace(at, raised.size(), std::string{'^', plain_signs[index]});
    ++index;
  }
  for (std::size_t at = text.find("^-^"); at != nowhere; at = text.find("^-^"))
    text.erase(at + 2, 1);
  return text;
}

/// Reads a unit from left to right: a scale, maybe "failures per" and another scale, and a time.
class UnitReader {
 public:
  UnitReader(std::string_view text, Language language) : rest_(text), language_(language) {}

  std::optional<Unit> read() {
    static const WordList fillers = "in of в у";
    static const WordList failures = "f failure failures fail fails отказ* отк відмов*";
    static const WordList per = "per на за в";
    static const WordList fits = "fit fits фит";
    take_word(fillers);
    const bool is_percent = take("%");
    const std::optional<double> scale = take_scale();
    const double share = is_percent ? 0.01 : 1;
    if (at_end()) {
      if (!is_percent && scale.value_or(1) == 1) return std::nullopt;
      return Unit{"", share * scale.value_or(1)};
    }
    take_word(fillers);
    if (!scale && take_word(fits)) return finished({"FIT"});
    if (!scale && take_word("fpmh")) return finished({"/h", 1e-6});
    const bool counts_failures = take_word(failures);
    const bool divides = take("/") || take_word(per);
    if ((counts_failures || is_percent) && !divides) return std::nullopt;
    double divisor = divides ? take_scale().value_or(1) : 1;
    std::optional<Unit> time = time_unit_of(word(), language_);
    if (divides && (word() == "mh" || word() == "mhr" || word() == "mhrs")) time = Unit{"h", 1e6};
    if (!time) return std::nullopt;
    rest_.remove_prefix(word().size());
    const bool is_rate = divides || take("^-1") || take("-1");
    const double factor = scale.value_or(1) * take_scale().value_or(1);
    // `t·10⁻³` heads times in thousands as often as in thousandths, so it is not read.
    if (!is_rate) return factor < 1 ? std::nullopt : finished({time->name, time->factor * factor});
    // Handbooks head the same rates with `λ·10⁶` and with `λ·10⁻⁶`.
    divisor *= time->factor;
    return finished({"/" + time->name, share * std::min(factor, 1 / factor) / divisor});
  }

 private:
  bool at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \n_.,()[]"), rest_.size()));
    return rest_.empty();
  }
  std::optional<Unit> finished(Unit unit) {
    const bool is_sane = unit.factor > 1e-30 && unit.factor < 1e30;
    return at_end() && is_sane ? std::optional(std::move(unit)) : std::nullopt;
  }
  std::string_view word() {
    if (at_end()) return {};
    return rest_.substr(0, rest_.find_first_of(" \n_.,()[]/^-*0123456789"));
  }
  bool take(std::string_view sign) {
    if (at_end() || !rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }
  bool take_word(const WordList& words) { return words.has(word()) && take(word()); }

  std::optional<double> take_power() {
    int exponent = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), exponent);
    if (error != std::errc() || exponent > 12 || exponent < -12) return std::nullopt;
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return std::pow(10.0, exponent);
  }

  /// Only powers of ten are scales: the 2 of "Pump 2 hours" is none.
  std::optional<double> take_factor() {
    static const WordList thousands = "k thousand thousands тыс тысяч* тис тисяч*";
    static const WordList millions = "million millions mio млн миллион* мільйон*";
    static const WordList billions = "billion billions млрд";
    if (take_word(thousands) || take("'000s") || take("'000") || take("000s")) return 1e3;
    if (take_word(millions)) return 1e6;
    if (take_word(billions)) return 1e9;
    if (take("10^") || take("10**") || take("1e+") || take("1e") || take("e")) return take_power();
    if (rest_.starts_with("10-") && take("10")) return take_power();
    if (!take("1")) return std::nullopt;
    double power = 1;
    while (rest_.starts_with('0') || rest_.starts_with(",000") || rest_.starts_with(" 000")) {
      if (rest_[0] == '0') power *= 10;
      rest_.remove_prefix(1);
    }
    if (power > 1 && rest_.starts_with("s ")) rest_.remove_prefix(1);
    // `106` is a million that has lost its raised digit, or else just a number.
    if (!rest_.empty() && rest_[0] >= '1' && rest_[0] <= '9') return std::nullopt;
    return power;
  }

  std::optional<double> take_scale() {
    std::optional<double> scale;
    while (true) {
      const std::string_view before = rest_;
      std::ignore = take("*") || take("x") || take("х");
      const std::optional<double> factor = take_factor();
      if (!factor) {
        rest_ = before;
        return scale;
      }
      scale = scale.value_or(1) * *factor;
    }
  }

  std::string_view rest_;
  Language language_;
};

}  // namespace

Quantity Unit::times(double value, const TimeUnit& base) const {
  return name.empty() ? Quantity{value * factor} : *with_unit(value * factor, name, base);
}

bool Unit::equals(const Unit& other) const {
  return dimension() == other.dimension() &&
         std::abs(times(1).value / other.times(1).value - 1) < 1e-12;
}

std::string Unit::text() const {
  if (name == "h" && factor == hours_in_a_week) return "weeks";
  if (name == "h" && factor == hours_in_a_month) return "months";
  if (factor == 1) return name.starts_with('/') ? "1" + name : name;
  return fmt::format("{:g}{}{}", factor, name.empty() ? "" : " ", name);
}

std::optional<Unit> unit_of(std::string_view text, Language language) {
  constexpr std::size_t longest = 80;
  static const WordList bytes = "byte bytes octet octets байт*";
  static const WordList bits = "bit bits бит біт";
  if (text.size() > longest) return std::nullopt;
  const std::string_view bare = trimmed(text, "()[]");
  // The case of a letter tells bytes from bits.
  if (const auto size = with_unit(1, bare, {}); size && size->dimension == Dimension::bytes)
    return Unit{std::string(bare)};
  const std::string lower = lower_case(plain(with_carets(std::string(bare))));
  if (bytes.has(lower)) return Unit{"B"};
  if (bits.has(lower)) return Unit{"bit"};
  return UnitReader(lower, language).read();
}

}  // namespace relsim::csv
