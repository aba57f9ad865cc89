#include <fmt/format.h>

#include "cli/report/columns_report.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/numbers.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

using Notes = std::vector<std::string>;

std::string time_text(double time, const FitReport& report) {
  return significant(time, 6) + " " + report.time_unit;
}

void note_bounds(const FitReport& report, Notes& notes) {
  const fit::Bounds& bounds = *report.analysis.bounds;
  if (report.analysis.fits.size() < 2)
    notes.emplace_back(
        report.analysis.failures == 0
            ? "No unit failed, so no law can be fitted: the data only bound the life from below."
            : "One failure says nothing of the shape of the law, and little of its mean.");
  if (bounds.max_unreliability < 1 || report.analysis.first_entry == 0)
    notes.push_back(fmt::format(
        "With {}% confidence, the share of units that fail by {} is at most {}, whatever the law.",
        significant(100 * report.confidence, 6), time_text(bounds.time, report),
        significant(bounds.max_unreliability, 6)));
  notes.push_back(
      fmt::format("If the law is exponential, its mean is at least {}, with the same confidence.",
                  time_text(bounds.least_mean, report)));
  if (bounds.least_scale) {
    notes.push_back(
        fmt::format("If it is a Weibull law of the given shape, its scale is at least {}.",
                    time_text(*bounds.least_scale, report)));
  }
  if (report.analysis.failures == 0)
    notes.emplace_back("The line for a scenario holds that bound, not an estimate.");
}

void note_fits(const FitReport& report, Notes& notes) {
  constexpr double telling_difference = 2;
  const fit::Analysis& analysis = report.analysis;
  const fit::Fit& best = analysis.fits.front();
  std::vector<std::string> rivals;
  for (const fit::Fit& fit : analysis.fits) {
    if (&fit != &best && fit.bic < best.bic + telling_difference) rivals.push_back(fit.name);
    const fit::FittedParameter& last = fit.parameters.back();
    if (last.name == "shift" && !last.is_held && last.estimate.value == 0)
      notes.push_back(fmt::format("The `{}` law has its shift at the limit of 0.", fit.name));
    if (fit.name == "normal" && fit.point.location == 0) {
      notes.emplace_back("The normal law has its mean at the limit of 0: the data show no hump.");
    }
  }
  if (!rivals.empty()) {
    notes.push_back(
        fmt::format("The data cannot tell `{}` from {}; they may differ much beyond the data.",
                    best.name, quoted_list(rivals)));
  }
  if (best.goodness && best.goodness->p_value <= 1 - report.confidence) {
    notes.push_back(
        fmt::format("Even the best law, `{}`, is rejected; {}.", best.name,
                    analysis.looks_rounded
                        ? "if the times are rounded, give them as groups with `from` and `to`"
                        : "try `--mixture` or `--shift`, or use the `empirical` law"));
  }
  if (!best.can_be_tested && analysis.untested.empty())
    notes.emplace_back(
        "A mixture and a law with a fitted shift are not tested; judge them by `--plot`.");
  if (!uncertain_lines(report)) {
    notes.push_back(
        fmt::format("No line carries the uncertainty of `{}`, since no simple law "
                    "describes it; use the ends of the intervals.",
                    best.name));
  }
}

void note_growth(const FitReport& report, Notes& notes) {
  const fit::Growth& growth = *report.growth;
  if (growth.looks_cumulative) {
    notes.emplace_back(
        "No time is shorter than the one before. If these are clock times, give their "
        "differences.");
  }
  if (!growth.grows) {
    notes.emplace_back(
        growth.failures < 2
            ? "The data show no growth: it takes two failures at least to see any."
            : "The data show no growth: the failures do not become rarer, so no number of faults "
              "fits better than a constant failure rate.");
    return;
  }
  for (const auto& [name, reason] : growth.not_fitted)
    notes.push_back(fmt::format("No `{}` model: {}.", name, reason));
  const fit::GrowthFit& best = growth.fits.front();
  std::vector<std::string> rivals;
  bool may_be_constant = false;
  for (const fit::GrowthFit& fit : growth.fits) {
    if (&fit != &best && fit.log_likelihood > best.log_likelihood - 1) rivals.push_back(fit.name);
    may_be_constant = may_be_constant || fit.p_value > 1 - report.confidence;
  }
  if (!rivals.empty()) {
    notes.push_back(
        fmt::format("The data cannot tell `{}` from {}; their forecasts may differ much.",
                    best.name, quoted_list(rivals)));
  }
  if (may_be_constant)
    notes.emplace_back("A constant failure rate could well give these data too.");
  if (best.present_rate.value == 0)
    notes.push_back(
        fmt::format("By `{}`, most likely no fault is left; mind the interval.", best.name));
  if (const fit::GrowthFit* used = growth.best_with_failures_to_come())
    notes.push_back(
        fmt::format("The line for a scenario has the present rate of `{}`.", used->name));
}

void note_records(const FitReport& report, Notes& notes) {
  const fit::Analysis& analysis = report.analysis;
  if (analysis.first_entry > 0) {
    notes.push_back(
        fmt::format("The empirical reliability is of units that reach {}, the first "
                    "entry age; the total time counts from each entry.",
                    time_text(analysis.first_entry, report)));
  }
  if (analysis.is_irregular && analysis.failures > 0) {
    notes.emplace_back(
        "The intervals overlap, so the empirical reliability is Turnbull's estimate, "
        "which has no interval.");
  }
  if (!analysis.untested.empty() && !analysis.fits.empty())
    notes.push_back(fmt::format("No law is tested: {}.", analysis.untested));
}

}  // namespace

std::vector<std::string> fit_notes(const FitReport& report) {
  Notes notes;
  if (const auto unused = unused_columns(report.columns); !unused.empty()) {
    notes.push_back(fmt::format("Columns not used: {}.", quoted_list(unused, "and")));
  }
  if (report.growth) note_growth(report, notes);
  for (const auto& [name, reason] : report.analysis.not_fitted) {
    notes.push_back(fmt::format("No `{}` law: {}.", name, reason));
  }
  note_records(report, notes);
  if (report.analysis.bounds) note_bounds(report, notes);
  if (!report.analysis.fits.empty()) note_fits(report, notes);
  return notes;
}

}  // namespace relsim::cli
