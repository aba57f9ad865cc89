#include "sim/fit/growth.hpp"

#include <algorithm>

#include "sim/exact/integrate.hpp"
#include "sim/stats/distributions.hpp"

namespace relsim::fit {
namespace {

/// So many times the faults found is as good as no bound.
constexpr double farthest_multiple = 1e9;

/// All that the likelihood depends on.
struct History {
  std::size_t failures = 0;
  double time = 0;
  double removed = 0;  ///< The faults removed so far, as a mean over the time.

  [[nodiscard]] double found() const { return static_cast<double>(failures); }
  [[nodiscard]] double best_rate(double faults) const {
    return found() / (time * (faults - removed));
  }

  template <class Term>
  [[nodiscard]] double sum_over_failures(const Term& term) const {
    double sum = 0;
    for (std::size_t before = 0; before < failures; ++before)
      sum += term(static_cast<double>(before));
    return sum;
  }

  /// The log-likelihood at the best rate, less that of a constant failure rate.
  [[nodiscard]] double gain(double faults) const {
    return sum_over_failures(
        [&](double before) { return std::log1p((removed - before) / (faults - removed)); });
  }
};

/// The least number of faults from `start` on at which `f` reaches 0; infinite if there is none.
double faults_where(const RealFunction& f, double start) {
  const double limit = farthest_multiple * start;
  if (f(limit) < 0) return INFINITY;
  return start + first_crossing([&](double more) { return f(std::min(start + more, limit)); }, 1,
                                Deadline());
}

/// The least and the greatest rate among the pairs whose gain is `lowest` or more.
Interval rate_interval(const History& history, const Bounded& faults, double lowest) {
  const auto profile = [&](double rate) {
    const double best = faults_where(
        [&](double total) {
          return rate * history.time -
                 history.sum_over_failures([&](double before) { return 1 / (total - before); });
        },
        history.found());
    const double ratio = rate / history.best_rate(best);
    return std::isinf(best) ? 0
                            : history.gain(best) + history.found() * (std::log(ratio) - ratio + 1);
  };
  const double rate = history.best_rate(faults.value);
  const auto end = [&](double sign) {
    const auto shortfall = [&](double reach) {
      return lowest - profile(rate * std::exp(sign * std::min(reach, 50.0)));
    };
    return rate *
           std::exp(sign * first_crossing(shortfall, 1 / std::sqrt(history.found()), Deadline()));
  };
  return {std::isinf(faults.high) ? 0 : end(-1), end(1)};
}

std::optional<Growth::Model> model_of(const History& history, double alpha) {
  // Littlewood and Verrall: otherwise the likelihood rises for ever with the number of faults.
  if (history.failures < 2 || history.removed <= (history.found() - 1) / 2 * (1 + 1e-9))
    return std::nullopt;
  const double best = faults_where(
      [&](double faults) {
        return history.sum_over_failures(
            [&](double before) { return (history.removed - before) / (faults - before); });
      },
      history.found());
  const double gain = history.gain(best);
  if (!std::isfinite(best + gain)) return std::nullopt;
  const double lowest = gain - std::pow(student_factor(history.found() - 1, alpha), 2) / 2;
  const Bounded faults{
      best,
      faults_where([&](double total) { return history.gain(std::min(total, best)) - lowest; },
                   history.found()),
      faults_where([&](double total) { return lowest - history.gain(total); }, best)};
  const double rate = history.best_rate(best);
  const Interval rates = rate_interval(history, faults, lowest);
  return Growth::Model{faults,
                       {rate, rates.low, rates.high},
                       rate * (best - history.found()),
                       std::erfc(std::sqrt(std::max(gain, 0.0))) / 2};
}

}  // namespace

Growth fit_growth(const std::vector<LifeRecord>& gaps, double confidence) {
  constexpr std::size_t telling_run = 8;
  History history;
  for (const LifeRecord& gap : gaps) {
    history.removed += history.found() * gap.from;
    history.time += gap.from;
    history.failures += gap.is_censored() ? 0 : 1;
  }
  history.removed /= history.time;
  const bool rises =
      std::is_sorted(gaps.begin(), gaps.end(),
                     [](const LifeRecord& a, const LifeRecord& b) { return a.from < b.from; });
  return {history.found(), history.time,
          rises && gaps.size() >= telling_run && gaps.front().from < gaps.back().from,
          model_of(history, 1 - confidence)};
}

}  // namespace relsim::fit
