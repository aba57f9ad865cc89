#include "sim/stats/self_checks.hpp"

#include <cmath>

namespace relsim {
namespace {

/// By chance, a sum lies this many standard errors from 0 less than once in 100,000 times.
constexpr double least_score = 4.5;

/// The sum of a term over the sections, or 0 if chance can explain it. Its error is taken about 0,
/// so one large term alone never counts.
template <class Term>
double significant_sum(const Tally& tally, double unit, const Term& term) {
  double sum = 0;
  double squares = 0;
  for (const Sample& section : tally.sections) {
    const double value = term(section.sums.columns) / unit;
    sum += value;
    squares += value * value;
  }
  return std::abs(sum) > least_score * std::sqrt(squares) ? std::abs(sum) * unit : 0;
}

double total(const Tally& tally, std::size_t column) {
  double sum = 0;
  for (const Sample& section : tally.sections) sum += section.sums.columns[column];
  return std::abs(sum);
}

}  // namespace

std::optional<FailedCheck> failed_check(const Statistic& statistic, const Tally& tally,
                                        std::size_t columns, double value) {
  std::optional<FailedCheck> worst;
  const auto note = [&](double bias, const std::string& reason) {
    if (bias > (worst ? worst->bias : 0)) worst = {bias, reason};
  };
  if (statistic.form == Statistic::Form::ratio && value != 0) {
    const auto late_less_early = [&](const std::vector<double>& sums) {
      const auto residual = [&](std::size_t offset) {
        return sums[offset + statistic.column] - value * sums[offset + statistic.base];
      };
      return residual(0) - 2 * residual(columns);
    };
    const double drift = significant_sum(tally, total(tally, statistic.column), late_less_early);
    note(2 * drift / total(tally, statistic.base),
         "the early and late halves of the replications differ, so the long run is not reached");
  }
  for (const Statistic::Balance& balance : statistic.balances) {
    const double whole = total(tally, balance.whole);
    if (whole == 0) continue;
    const double gap = significant_sum(
        tally, whole, [&](const std::vector<double>& sums) { return sums[balance.gap]; });
    note(gap / whole * std::abs(value), balance.failure);
  }
  return worst;
}

}  // namespace relsim
