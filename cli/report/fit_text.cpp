#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/report/columns_report.hpp"
#include "cli/report/fit_report.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli {
namespace {

constexpr int fit_digits = 6;

std::string fit_number(double value) { return significant(value, fit_digits); }
std::string count(double value) {
  return std::isnan(value) ? "" : grouped(static_cast<std::uint64_t>(value));
}

std::string ends(const fit::Bounded& estimate, int shown = fit_digits) {
  if (std::isnan(estimate.low)) return "";
  if (std::isinf(estimate.high)) {
    return std::isinf(estimate.low) ? "no bound" : significant(estimate.low, shown) + " or more";
  }
  if (std::isinf(estimate.low)) return significant(estimate.high, shown) + " or less";
  return significant(estimate.low, shown) + " to " + significant(estimate.high, shown);
}

class FitText {
 public:
  FitText(const FitReport& report, bool colour)
      : report_(report),
        analysis_(report.analysis),
        unit_(report.time_unit),
        colour_(colour),
        interval_(fit_number(100 * report.confidence) + "% interval") {}

  [[nodiscard]] std::string text() const {
    std::string text = styled(report_.file, Tone::strong, colour_) + ": ";
    text += (report_.shows_growth_alone() ? growth_facts() : facts()) +
            columns_text(report_.columns, colour_);
    if (!report_.shows_growth_alone()) text += reliability() + hazard() + fits() + predictions();
    if (report_.growth) text += growth();
    if (report_.prints_plot) text += section("Probability plot", probability_plot(report_));
    const std::vector<std::string> notes = fit_notes(report_);
    if (!notes.empty()) text += "\n";
    for (const std::string& note : notes) text += printable(note) + "\n";
    const std::string line = scenario_line(report_);
    if (!line.empty()) text += section("For a scenario", "  " + line + "\n");
    if (const auto uncertain = uncertain_lines(report_)) {
      text += section("With the uncertainty of the fit",
                      fmt::format("  {}\n  {}\n", uncertain->parameters, uncertain->life));
    }
    return text;
  }

 private:
  [[nodiscard]] std::string section(const std::string& title, const std::string& body) const {
    return "\n" + styled(title, Tone::strong, colour_) + "\n" + body;
  }

  [[nodiscard]] std::string facts() const {
    std::string text =
        fmt::format("units {}, failed {}, total time {} {}\n", count(analysis_.units),
                    count(analysis_.failures), fit_number(analysis_.total_time), unit_);
    if (const auto& summary = analysis_.summary) {
      text += fmt::format("Sample mean {1} {0} (Student's {2} {3}), sd {4} {0}{5}\n", unit_,
                          significant(summary->mean.value, 8), interval_, ends(summary->mean),
                          significant(summary->sd, 8),
                          analysis_.is_grouped ? ", from the groups' middles" : "");
    }
    return text;
  }

  [[nodiscard]] std::string reliability() const {
    constexpr std::size_t max_rows = 12;
    const std::vector<fit::ReliabilityStep>& steps = analysis_.reliability;
    if (steps.empty()) return "";
    const std::size_t stride = (steps.size() + max_rows - 1) / max_rows;
    Table table({"time, " + unit_, "at risk", "reliability", interval_});
    for (std::size_t i = (steps.size() - 1) % stride; i < steps.size(); i += stride) {
      table.add_row({fit_number(steps[i].time), count(steps[i].at_risk),
                     fit_number(steps[i].reliability.value), ends(steps[i].reliability)});
    }
    return section("Empirical reliability", table.text(colour_));
  }

  [[nodiscard]] std::string hazard() const {
    Table table({"from, " + unit_, "to", "failures", "hazard, /" + unit_, interval_});
    for (const fit::HazardStep& step : analysis_.hazard) {
      table.add_row({fit_number(step.from), fit_number(step.to), count(step.failures),
                     significant(step.hazard.value, 3), ends(step.hazard, 3)});
    }
    return analysis_.hazard.empty() ? "" : section("Empirical hazard", table.text(colour_));
  }

  [[nodiscard]] Cell verdict(const std::optional<fit::Goodness>& goodness) const {
    if (!goodness) return {"too few data", Tone::faint};
    const bool is_least = goodness->p_value * (goodness->replicates + 1) < 1.5;
    const std::string p_value = significant(goodness->p_value, 2) + (is_least ? " or less" : "");
    if (goodness->p_value > 1 - report_.confidence) return {p_value, Tone::good};
    return {p_value + ", rejected", Tone::bad};
  }

  [[nodiscard]] std::string fits() const {
    Table table({"law", "parameter", "value", interval_, "BIC gap", "distance", "p-value"});
    for (const fit::Fit& fit : analysis_.fits) {
      for (const fit::FittedParameter& parameter : fit.parameters) {
        std::vector<Cell> row{
            Cell(),
            parameter.name,
            fit_number(parameter.estimate.value) + (parameter.is_time ? " " + unit_ : ""),
            parameter.is_held ? "fixed" : ends(parameter.estimate),
            Cell(),
            Cell(),
            Cell()};
        if (&parameter == &fit.parameters.front()) {
          row[0] = fit.name;
          row[4] = fmt::format("{:.1f}", fit.bic - analysis_.fits.front().bic);
          row[5] = fit_number(fit.distance);
          row[6] = fit.can_be_tested ? verdict(fit.goodness) : Cell("not tested", Tone::faint);
        }
        table.add_row(std::move(row));
      }
    }
    return analysis_.fits.empty() ? "" : section("Laws, best first", table.text(colour_));
  }

  [[nodiscard]] std::string predictions() const {
    Table table({"law", "quantity", "value", interval_});
    bool has_rows = false;
    for (const fit::Fit& fit : analysis_.fits) {
      std::string name = fit.name;
      for (const auto& [time, estimate] : fit.reliability) {
        // A reliability close to 1 needs its digits beyond the nines.
        const int digits = fit_digits + static_cast<int>(std::clamp(
                                            -std::log10(1 - estimate.value) - 2, 0.0, 9.0));
        table.add_row({std::exchange(name, ""),
                       fmt::format("reliability at {} {}", fit_number(time), unit_),
                       significant(estimate.value, digits), ends(estimate, digits)});
      }
      for (const auto& [share, estimate] : fit.quantiles) {
        table.add_row({std::exchange(name, ""),
                       fmt::format("{}% failed by", fit_number(100 * share)),
                       fit_number(estimate.value) + " " + unit_, ends(estimate)});
      }
      has_rows = name.empty();
    }
    return has_rows ? section("Predictions", table.text(colour_)) : "";
  }

  [[nodiscard]] std::string growth_facts() const {
    return fmt::format("{} failures in {} {}\n", count(report_.growth->failures),
                       fit_number(report_.growth->total_time), unit_);
  }

  [[nodiscard]] std::string growth() const {
    const std::vector<fit::GrowthFit>& fits = report_.growth->fits;
    Table table({"model", "quantity", "value", interval_, "BIC gap", "p of no growth"});
    for (const fit::GrowthFit& fit : fits) {
      for (const auto& [name, estimate, per_time] : fit.parameters) {
        const bool is_first = name == fit.parameters.front().name;
        const std::string unit = per_time > 0 ? " /" + unit_ + (per_time > 1 ? "^2" : "") : "";
        table.add_row(
            {is_first ? fit.name : "", name, fit_number(estimate.value) + unit, ends(estimate),
             is_first ? fmt::format("{:.1f}", 2 * (fits[0].log_likelihood - fit.log_likelihood))
                      : "",
             is_first && fit.p_value ? significant(*fit.p_value, 2) : ""});
      }
      table.add_row({{},
                     {"failure rate now"},
                     fit_number(fit.present_rate.value) + " /" + unit_,
                     ends(fit.present_rate),
                     {},
                     {}});
      if (const auto& time = fit.further_time) {
        table.add_row({{},
                       {"further test time"},
                       std::isinf(time->value) ? "never" : fit_number(time->value) + " " + unit_,
                       std::isinf(time->low) ? "" : ends(*time),
                       {},
                       {}});
      }
    }
    return fits.empty() ? "" : section("Models of growth, best first", table.text(colour_));
  }

  const FitReport& report_;
  const fit::Analysis& analysis_;
  std::string unit_;
  bool colour_;
  std::string interval_;
};

}  // namespace

std::string fit_text(const FitReport& report, bool colour) {
  return FitText(report, colour).text();
}

}  // namespace relsim::cli
