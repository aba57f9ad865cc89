#include <fmt/format.h>

#include "cli/report/columns_report.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/numbers.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {
namespace {

using Notes = std::vector<std::string>;

std::string time_text(double time, const FitReport& report, int digits = 6) {
  return significant(time, digits) + " " + report.time_unit;
}

void note_bounds(const FitReport& report, Notes& notes) {
  const fit::Bounds& bounds = *report.analysis.bounds;
  notes.emplace_back(
      report.analysis.failures == 0
          ? "No unit failed, so no law can be fitted: the data only bound the life from below."
          : "One failure says nothing of the shape of the law, and little of its mean.");
  notes.push_back(fmt::format(
      "With {}% confidence, the share of units that fail by {} is at most {}, whatever the law.",
      significant(100 * report.confidence, 6), time_text(bounds.time, report),
      significant(bounds.max_unreliability, 6)));
  notes.push_back(
      fmt::format("If the law is exponential, its mean is at least {}, with the same confidence.",
                  time_text(bounds.least_mean, report)));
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
                        : "look for a mix of causes, or use the `empirical` law"));
  }
}

void note_growth(const FitReport& report, Notes& notes) {
  const fit::Growth& growth = *report.growth;
  if (growth.looks_cumulative) {
    notes.emplace_back(
        "No time is shorter than the one before. If these are clock times, give their "
        "differences.");
  }
  if (!growth.model) {
    notes.emplace_back(
        growth.failures < 2
            ? "The data show no growth: it takes two failures at least to see any."
            : "The data show no growth: the gaps do not lengthen, so no number of faults fits "
              "better than a constant failure rate.");
    return;
  }
  if (growth.model->p_value > 1 - report.confidence) {
    notes.emplace_back("A constant failure rate could well give these gaps too.");
  }
  if (growth.model->present_rate == 0) {
    notes.emplace_back(
        "Most likely no fault is left, which gives no law for a scenario; mind the interval.");
  }
}

std::string law_text(const fit::Fit& fit, const FitReport& report) {
  constexpr int digits = 8;
  // Unlike `mu`, these two carry their unit into a scenario that counts time in another.
  if (fit.name == "lognormal") {
    return fmt::format("lognormal, mean: {}, sd: {}", time_text(fit.law.mean(), report, digits),
                       time_text(std::sqrt(fit.law.variance()), report, digits));
  }
  std::string text = fit.name;
  for (const auto& [name, is_time, estimate] : fit.parameters) {
    text += fmt::format(
        ", {}: {}", name,
        is_time ? time_text(estimate.value, report, digits) : significant(estimate.value, digits));
  }
  return text;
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
  if (report.analysis.bounds) note_bounds(report, notes);
  if (!report.analysis.fits.empty()) note_fits(report, notes);
  return notes;
}

std::string scenario_line(const FitReport& report) {
  const auto exponential = [&](double mean) {
    return fmt::format("life: {{law: exponential, mean: {}}}", time_text(mean, report, 8));
  };
  if (report.growth && report.growth->model) {
    const double rate = report.growth->model->present_rate;
    return rate > 0 ? exponential(1 / rate) : "";
  }
  const fit::Analysis& analysis = report.analysis;
  if (!analysis.fits.empty())
    return fmt::format("life: {{law: {}}}", law_text(analysis.fits.front(), report));
  return analysis.bounds && analysis.bounds->least_mean > 0
             ? exponential(analysis.bounds->least_mean)
             : "";
}

}  // namespace relsim::cli
