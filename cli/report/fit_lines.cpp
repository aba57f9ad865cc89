// Writes the best fit as lines for a scenario.
#include <algorithm>

#include <fmt/format.h>

#include "cli/report/fit_report.hpp"
#include "cli/report/numbers.hpp"
#include "sim/stats/distributions.hpp"

namespace relsim::cli {
namespace {

class LawLines {
 public:
  LawLines(const fit::Fit& fit, const FitReport& report) : fit_(fit), report_(report) {
    for (const fit::FittedParameter& parameter : fit.parameters)
      values_.push_back(written(parameter.estimate.value, parameter.is_time, 8));
  }

  [[nodiscard]] std::string plain() const {
    if (fit_.name != "lognormal") return life();
    // Unlike `mu`, these two carry their unit into a scenario that counts time in another.
    return fmt::format("life: {{law: lognormal, mean: {}, sd: {}{}}}",
                       written(fit_.law.mean() - fit_.law.shift(), true, 8),
                       written(std::sqrt(fit_.law.variance()), true, 8), shift());
  }

  std::optional<UncertainLines> uncertain() {
    std::vector<std::size_t> free;
    for (std::size_t i = 0; i < fit_.parameters.size(); ++i) {
      const fit::FittedParameter& parameter = fit_.parameters[i];
      if (parameter.is_held) continue;
      const bool is_bounded = std::isfinite(parameter.estimate.high - parameter.estimate.low);
      if (parameter.name == "shift" || !is_bounded) return std::nullopt;
      free.push_back(i);
    }
    if (free.empty() || (free.size() > 1 && fit_.covariance_root.empty())) return std::nullopt;
    std::string line;
    if (fit_.name == "exponential" && fit_.interval_method == "chi-square") {
      line = with_gamma_rate();
    } else if (fit_.name == "mixture") {
      line = with_normal_coordinates();
    } else if (!draw_within_interval(free.size() == 1 ? free[0] : spread_index())) {
      return std::nullopt;
    } else {
      line = free.size() == 1 ? life() : with_location_given_spread();
    }
    return UncertainLines{fmt::format("parameters: {{{}}}", fmt::join(parameters_, ", ")), line};
  }

 private:
  [[nodiscard]] std::string written(double value, bool is_time = false, int digits = 6) const {
    return significant(value, digits) + (is_time ? " " + report_.time_unit : "");
  }
  [[nodiscard]] std::string term(double factor, const std::string& name) const {
    return fmt::format(" {} {} * {}", factor < 0 ? '-' : '+', written(std::abs(factor)), name);
  }
  [[nodiscard]] std::string shift() const {
    return fit_.law.shift() > 0 ? ", shift: " + written(fit_.law.shift(), true, 8) : "";
  }
  [[nodiscard]] std::size_t spread_index() const {
    return fit_.parameters[0].name == "shape" ? 0 : 1;
  }

  [[nodiscard]] std::string life() const {
    if (fit_.name == "mixture") {
      return fmt::format(
          "life: {{law: mixture, of: [{{weight: {0}, law: weibull, shape: {1}, scale: "
          "{2}}}, {{weight: 1 - {0}, law: weibull, shape: {3}, scale: {4}}}]}}",
          values_[0], values_[1], values_[2], values_[3], values_[4]);
    }
    if (fit_.name == "lognormal") {
      return fmt::format(
          "life: {{law: lognormal, mean: ({0}) * exp({1} + {2}^2 / 2), sigma: {2}{3}}}",
          written(1, true), values_[0], values_[1], shift());
    }
    std::string text = fit_.name;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (fit_.parameters[i].name != "shift")
        text += ", " + fit_.parameters[i].name + ": " + values_[i];
    }
    return fmt::format("life: {{law: {}{}}}", text, shift());
  }

  std::string add_standard_normal(const std::string& name) {
    parameters_.push_back(name + ": {law: normal, mean: 0, sd: 1}");
    return name;
  }

  /// Makes a parameter lognormal, or normal if it is a location, with its interval as the middle
  /// part of that law.
  bool draw_within_interval(std::size_t index) {
    const auto& [name, is_time, estimate, is_held] = fit_.parameters[index];
    const double width = 2 * student_factor(1e9, 1 - report_.confidence);
    values_[index] = "life_" + name;
    if (name == "mu" || (name == "mean" && fit_.name == "normal")) {
      parameters_.push_back(fmt::format("life_{}: {{law: normal, mean: {}, sd: {}}}", name,
                                        written((estimate.low + estimate.high) / 2, is_time),
                                        written((estimate.high - estimate.low) / width, is_time)));
      return true;
    }
    const double sigma = std::log(estimate.high / estimate.low) / width;
    const double mean = std::sqrt(estimate.low * estimate.high) * std::exp(sigma * sigma / 2);
    parameters_.push_back(fmt::format("life_{}: {{law: lognormal, mean: {}, sigma: {}}}", name,
                                      written(mean, is_time), written(sigma)));
    return std::isfinite(mean) && mean > 0;
  }

  /// The total time times the rate is a gamma variate with the failures as its shape.
  std::string with_gamma_rate() {
    parameters_.push_back(
        fmt::format("life_rate: {{law: gamma, shape: {}, mean: {} /{}}}", report_.analysis.failures,
                    written(1 / fit_.parameters[0].estimate.value), report_.time_unit));
    return fmt::format("life: {{law: exponential, rate: life_rate{}}}", shift());
  }

  /// One quantile is estimated independently of the spread, with an error in proportion to it. So
  /// the location is that quantile plus a normal multiple of the spread, as in Student's law.
  std::string with_location_given_spread() {
    const fit::Triangle& root = fit_.covariance_root;
    const double spread = std::exp(fit_.point.log_spread);
    const double slope = root[1][0] / (root[0][0] * spread);
    const double pivot = fit_.point.location - slope * spread;
    const std::string multiple = "(" + written(std::abs(slope) < 1e-5 ? 0 : slope) +
                                 term(root[1][1] / spread, add_standard_normal("life_z")) + ")";
    if (fit_.name == "gamma") {
      return fmt::format(
          "life: {{law: gamma, shape: life_shape, mean: ({}) * exp({} / sqrt(life_shape)){}}}",
          written(std::exp(pivot), true), multiple, shift());
    }
    if (fit_.name == "weibull") {
      values_[1] =
          fmt::format("({}) * exp({} / life_shape)", written(std::exp(pivot), true), multiple);
    } else {
      values_[0] = fmt::format("({}) + {} * {}", written(pivot, fit_.name == "normal", 8), multiple,
                               values_[1]);
    }
    return life();
  }

  std::string with_normal_coordinates() {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      add_standard_normal(fmt::format("life_z{}", i + 1));
      std::string sum;
      for (std::size_t j = 0; j <= i; ++j)
        sum += term(fit_.covariance_root[i][j], fmt::format("life_z{}", j + 1));
      const std::string factor = "exp(" + sum.substr(sum.starts_with(" +") ? 3 : 1) + ")";
      const double weight = fit_.parameters[0].estimate.value;
      values_[i] = i == 0 ? fmt::format("1 / (1 + {} / {})", written((1 - weight) / weight), factor)
                          : "(" + values_[i] + ") * " + factor;
    }
    return life();
  }

  const fit::Fit& fit_;
  const FitReport& report_;
  std::vector<std::string> values_;  ///< What the line says for each parameter of the fit.
  std::vector<std::string> parameters_;
};

}  // namespace

std::string scenario_line(const FitReport& report) {
  const auto time = [&](double value) { return significant(value, 8) + " " + report.time_unit; };
  const auto exponential = [&](double mean) {
    return mean > 0 && std::isfinite(mean)
               ? fmt::format("life: {{law: exponential, mean: {}}}", time(mean))
               : "";
  };
  if (report.shows_growth_alone()) {
    const fit::Growth& growth = *report.growth;
    if (!growth.grows) return exponential(growth.total_time / growth.failures);
    const fit::GrowthFit* best = growth.best_with_failures_to_come();
    return best != nullptr ? exponential(1 / best->present_rate.value) : "";
  }
  const fit::Analysis& analysis = report.analysis;
  if (!analysis.fits.empty()) return LawLines(analysis.fits.front(), report).plain();
  if (analysis.bounds && analysis.bounds->least_scale) {
    return fmt::format("life: {{law: weibull, shape: {}, scale: {}}}", analysis.bounds->shape,
                       time(*analysis.bounds->least_scale));
  }
  return analysis.bounds ? exponential(analysis.bounds->least_mean) : "";
}

std::optional<UncertainLines> uncertain_lines(const FitReport& report) {
  if (report.analysis.fits.empty()) return std::nullopt;
  return LawLines(report.analysis.fits.front(), report).uncertain();
}

}  // namespace relsim::cli
