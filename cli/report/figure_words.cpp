#include "cli/report/figure_words.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "cli/report/numbers.hpp"

namespace relsim::cli {
namespace {

/// Groups the digits of each large number in the text, as sums of money are written.
std::string with_thousands(std::string text) {
  constexpr std::size_t min_grouped = 5;
  for (std::size_t end = text.size(); end > 0;) {
    const std::size_t start = text.find_last_not_of("0123456789", end - 1) + 1;
    if (end - start >= min_grouped && (start == 0 || text[start - 1] != '.')) {
      for (; end > start + 3; end -= 3) text.insert(end - 3, 1, ',');
    }
    end = start == 0 ? 0 : start - 1;
  }
  return text;
}

/// `significant` keeps every digit before the point, which a short run does not support.
double rounded_to(double value, int digits) {
  return std::isfinite(value)
             ? std::strtod(fmt::format("{:.{}e}", value, digits - 1).c_str(), nullptr)
             : value;
}

}  // namespace

std::string amount_text(const Amount& amount, const DisplayUnit& unit) {
  const Amount shown = amount.times(1 / unit.size);
  const auto text = [](double value, int digits) {
    return significant(rounded_to(value, digits), digits);
  };
  std::string number;
  if (amount.is_exact() || amount.low == amount.high) {
    number = text(shown.value, 4);
  } else if (amount.is_rough || !std::isfinite(amount.high - amount.low)) {
    if (amount.value == 0) return "none seen";
    number = "about " + text(shown.value, 2);
  } else {
    // A lopsided interval is given by its longer side.
    const double reach = std::max(shown.high - shown.value, shown.value - shown.low);
    number =
        estimate_text(MeasureKind::number, {shown.value, shown.value - reach, shown.value + reach});
  }
  return with_thousands(number) + (unit.name.empty() ? "" : " " + unit.name);
}

std::string share_text(const Amount& share) {
  const double percent = 100 * share.value;
  const double reach = 100 * std::max(share.high - share.value, share.value - share.low);
  if (share.is_exact() || reach == 0) return significant(percent, 3) + "%";
  if (share.high < 1e-4) return "under 0.01%";
  if (share.is_rough || !(reach < percent))
    return "about " + significant(percent, percent < 10 ? 1 : 2) + "%";
  // The half-width is rounded up to one digit, and is never shown finer than the share needs.
  const int finest = std::max(1, 1 - static_cast<int>(std::floor(std::log10(percent))));
  const int decimals = std::clamp(-static_cast<int>(std::floor(std::log10(reach))), 0, finest);
  const double step = std::pow(10.0, -decimals);
  return fmt::format("{0:.{2}f}% ± {1:.{2}f}", percent, std::ceil(reach / step) * step, decimals);
}

std::string BreakdownWords::title(const Ranking& ranking) const {
  switch (ranking.kind) {
    case Ranking::Kind::downtime:
      return "Downtime by cause";
    case Ranking::Kind::waits:
      return "What the downtime waits for";
    case Ranking::Kind::first_failures:
      return "What brings the first failure";
    case Ranking::Kind::reward_loss:
      return "Loss of " + ranking.reward + " by part";
    case Ranking::Kind::cost_kinds:
      return "Cost by kind";
    default:
      return "Cost by part";
  }
}

std::string BreakdownWords::period() const {
  return breakdown_->is_long_run ? "a year" : "in " + setting_text(breakdown_->period, time_unit_);
}

DisplayUnit BreakdownWords::unit(const Ranking& ranking) const {
  using enum Ranking::Kind;
  if (ranking.kind == downtime || ranking.kind == waits)
    return downtime_unit(ranking.total.value, time_unit_);
  if (ranking.kind == first_failures && breakdown_->period == 0)
    return fitting_unit(ranking.total.value, time_unit_);
  return {};
}

std::string BreakdownWords::total(const Ranking& ranking) const {
  return ranking.kind == Ranking::Kind::reward_loss ? share_text(ranking.total)
                                                    : amount_text(ranking.total, unit(ranking));
}

std::string BreakdownWords::yearly(const Ranking& ranking) const {
  const std::optional<TimeUnit> own = TimeUnit::named(time_unit_);
  const double years = own ? breakdown_->period / with_unit(1, "y", *own)->value : 0;
  if (breakdown_->is_long_run || years < 2) return "";
  return " (" + part_of_total(ranking, {1 / years}) + " a year)";
}

std::string BreakdownWords::meaning(const Ranking& ranking) const {
  switch (ranking.kind) {
    case Ranking::Kind::downtime:
    case Ranking::Kind::waits:
      return "down " + period() + yearly(ranking);
    case Ranking::Kind::first_failures:
      return breakdown_->period == 0 ? "mean time to failure" : "chance of failure " + period();
    case Ranking::Kind::reward_loss:
      return "of " + ranking.reward + " lost";
    default:
      return "cost " + period() + yearly(ranking);
  }
}

std::string BreakdownWords::part_of_total(const Ranking& ranking, const Amount& share) const {
  const double part = ranking.total.value * share.value;
  if (ranking.kind == Ranking::Kind::reward_loss) return significant(100 * part, 2) + "%";
  if (ranking.kind == Ranking::Kind::first_failures && breakdown_->period == 0) return "";
  DisplayUnit shown = unit(ranking);
  if (!shown.name.empty() && part < shown.size / 10) shown = downtime_unit(part, time_unit_);
  return with_thousands(DisplayUnit{shown.name}.text(rounded_to(part / shown.size, 2), 2));
}

std::string BreakdownWords::method() const {
  return fmt::format("a short simulation of {} events{}", grouped(breakdown_->events),
                     breakdown_->method == "plain" ? "" : ", by " + breakdown_->method);
}

std::string load_text(const StationLoad& station) {
  if (!station.load) return "";
  return station.is_load_exact ? significant(*station.load, 4)
                               : "about " + significant(*station.load, 2);
}

std::string standing_of(const StationLoad& station) {
  return station.is_overloaded ? "overloaded" : station.is_bottleneck ? "bottleneck" : "";
}

std::string title_of_delay(const Tabulation& delay) {
  return delay.measure == "wait_exceeds" ? "Wait at " + delay.subject
                                         : "Time from end to end of " + delay.subject;
}

}  // namespace relsim::cli
