#include "sim/fit/growth_models.hpp"

#include <algorithm>
#include <numbers>

namespace relsim::fit {
namespace {

const std::string no_growth = "the failures do not become rarer";

/// The limits of a form stand for 0 and infinity.
double size_of_form(double form) {
  if (std::abs(form) < GrowthModel::farthest_form) return std::exp(form);
  return form < 0 ? 0 : INFINITY;
}

/// The sum of (first - i)^-power over i from 0 to below `terms`; its small terms as an integral.
double sum_of_powers(double first, double terms, double power) {
  const double exact = std::min(terms, 200.0);
  const double last = first - (terms - 1);
  double sum = 0;
  for (int i = 0; i < exact; ++i) sum += std::pow(last + i, -power);
  if (terms == exact) return sum;
  const double low = last + exact - 0.5, high = first + 0.5;
  return sum + (power == 1 ? std::log(high / low) : 2 * (std::sqrt(high) - std::sqrt(low)));
}

/// A number of faults, each removed when it shows. In Jelinski and Moranda's model each shows at
/// one rate; in Schick and Wolverton's that rate grows with the time x since the last failure,
/// which makes it the same model in x²/2. The form is the logarithm of the faults left.
class FiniteFaults : public GrowthModel {
 public:
  FiniteFaults(const FailureHistory& history, bool is_squared)
      : gaps_(history.records), is_squared_(is_squared) {
    for (const LifeRecord& gap : gaps_) {
      removed_ += found_ * exposure(gap);
      time_ += exposure(gap);
      found_ += gap.is_censored() ? 0 : 1;
      if (is_squared && !gap.is_censored()) per_gap_ += std::log(gap.from);
    }
    removed_ /= time_;
  }

  [[nodiscard]] std::string name() const override {
    return is_squared_ ? "schick-wolverton" : std::string(jelinski_moranda);
  }
  [[nodiscard]] std::string obstacle() const override {
    if (!std::isfinite(per_gap_ + removed_)) return "it cannot give a gap of 0";
    // Littlewood and Verrall: otherwise the likelihood rises for ever with the number of faults.
    return removed_ <= (found_ - 1) / 2 * (1 + 1e-9) ? no_growth : "";
  }
  [[nodiscard]] double height(double form) const override {
    double gain = 0;
    const double faults = found_ + std::exp(form);
    for (int before = 0; before < found_; ++before)
      gain += std::log1p((removed_ - before) / (faults - removed_));
    return gain + constant_height();
  }
  [[nodiscard]] std::optional<double> height_without_growth() const override {
    return is_squared_ ? std::nullopt : std::optional(constant_height());
  }
  [[nodiscard]] std::vector<GrowthFit::Parameter> parameters(double form,
                                                             double ratio) const override {
    return {{"faults", {found_ + size_of_form(form)}},
            {"rate", {form < farthest_form ? each(form, ratio) : 0}, is_squared_ ? 2.0 : 1.0}};
  }
  /// For Schick and Wolverton it is one over the mean of the next whole gap.
  [[nodiscard]] double present_rate(double form, double ratio) const override {
    const double all = form > -farthest_form ? each(form, ratio) * std::exp(form) : 0;
    return is_squared_ ? std::sqrt(2 * all / std::numbers::pi) : all;
  }
  /// The sum of the mean gaps until enough faults are gone.
  [[nodiscard]] double further_time(double form, double ratio, double target) const override {
    if (present_rate(form, ratio) <= target) return 0;
    if (form >= farthest_form) return INFINITY;
    const double rate = each(form, ratio) * (is_squared_ ? 2 / std::numbers::pi : 1);
    const double allowed = (is_squared_ ? target * target : target) / rate;
    const double power = is_squared_ ? 0.5 : 1;
    return sum_of_powers(std::exp(form), std::ceil(std::exp(form) - allowed), power) /
           std::pow(rate, power);
  }
  [[nodiscard]] std::vector<double> expected_failures(double form) const override {
    std::vector<double> expected;
    double exposed = 0;
    for (const LifeRecord& gap : gaps_)
      expected.push_back(-(found_ + std::exp(form)) *
                         std::expm1(-each(form, 1) * (exposed += exposure(gap))));
    return expected;
  }

 private:
  [[nodiscard]] double exposure(const LifeRecord& gap) const {
    return is_squared_ ? gap.from * gap.from / 2 : gap.from;
  }
  [[nodiscard]] double constant_height() const {
    return found_ * (std::log(found_ / time_) - 1) + per_gap_;
  }
  [[nodiscard]] double each(double form, double ratio) const {
    return ratio * found_ / (time_ * (found_ + std::exp(form) - removed_));
  }

  const std::vector<LifeRecord>& gaps_;
  bool is_squared_;
  double found_ = 0, time_ = 0, per_gap_ = 0;
  double removed_ = 0;  ///< The faults removed so far, as a mean over the time.
};

/// A Poisson process whose mean count is a(1 - exp(-b t)), or for the power law L t^B. Times are
/// shares of the whole test, and the form is the logarithm of b or B in those terms.
class PoissonGrowth : public GrowthModel {
 public:
  PoissonGrowth(const FailureHistory& history, bool is_power) : is_power_(is_power) {
    for (const LifeRecord& record : history.records) {
      const double start = end_;
      end_ = history.is_counted ? record.to : end_ + record.from;
      spans_.push_back(
          {history.is_counted ? start : end_, end_, record.is_censored() ? 0 : record.count});
      found_ += spans_.back().count;
      constant_ -= std::lgamma(spans_.back().count + 1);
    }
    constant_ += found_ * (std::log(found_) - 1 - (history.is_counted ? 0 : std::log(end_)));
    for (LifeRecord& span : spans_) span = {span.from / end_, span.to / end_, span.count};
  }

  [[nodiscard]] std::string name() const override {
    return is_power_ ? "power-law" : "exponential";
  }
  [[nodiscard]] std::string obstacle() const override {
    double middle = 0, earliest = 1, latest = 0;
    for (const LifeRecord& span : spans_) {
      if (span.count == 0) continue;
      middle += span.count * (span.from + span.to) / 2 / found_;
      earliest = std::min(earliest, span.to);
      latest = std::max(latest, span.from);
    }
    if (latest == 0) return "all failures fall at the start";
    if (is_power_ && earliest == 0) return "it cannot give a failure at time 0";
    if (is_power_) return earliest == 1 ? "all failures fall at the end" : "";
    return middle >= 0.5 - 1e-9 ? no_growth : "";
  }
  [[nodiscard]] double height(double form) const override {
    const double size = std::exp(form);
    double sum = constant_;
    for (const auto& [from, to, count, entry] : spans_) {
      if (count == 0) continue;
      const double part =
          from == to ? size
                     : -std::expm1(is_power_ ? size * std::log(from / to) : size * (from - to));
      sum += count * (std::log(part) + (is_power_ ? (size - (from == to ? 1 : 0)) * std::log(to)
                                                  : -size * from - std::log(-std::expm1(-size))));
    }
    return sum;
  }
  [[nodiscard]] std::optional<double> height_without_growth() const override {
    return height(is_power_ ? 0 : -farthest_form);
  }
  [[nodiscard]] std::vector<GrowthFit::Parameter> parameters(double form,
                                                             double ratio) const override {
    const double size = size_of_form(form);
    if (is_power_)
      return {{"shape", {size}}, {"factor", {ratio * found_ / std::pow(end_, size)}, NAN}};
    return {{"faults", {size > 0 ? ratio * found_ / -std::expm1(-size) : INFINITY}},
            {"rate", {size / end_}, 1}};
  }
  [[nodiscard]] double present_rate(double form, double ratio) const override {
    const double size = std::exp(form);
    return ratio * found_ / end_ * (is_power_ ? size : size / std::expm1(size));
  }
  [[nodiscard]] double further_time(double form, double ratio, double target) const override {
    const double excess = std::log(present_rate(form, ratio) / target);
    if (excess <= 0) return 0;
    if (!is_power_) return end_ * excess / size_of_form(form);
    return form >= 0 ? INFINITY : end_ * std::expm1(excess / -std::expm1(form));
  }
  [[nodiscard]] std::vector<double> expected_failures(double form) const override {
    const double size = std::exp(form);
    std::vector<double> expected;
    expected.reserve(spans_.size());
    for (const LifeRecord& span : spans_) {
      expected.push_back(found_ * (is_power_ ? std::pow(span.to, size)
                                             : std::expm1(-size * span.to) / std::expm1(-size)));
    }
    return expected;
  }

 private:
  bool is_power_;
  std::vector<LifeRecord> spans_;
  double end_ = 0, found_ = 0, constant_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<GrowthModel>> growth_models(const FailureHistory& history) {
  std::vector<std::unique_ptr<GrowthModel>> models;
  for (const bool is_second : {false, true}) {
    if (!history.is_counted) models.push_back(std::make_unique<FiniteFaults>(history, is_second));
    models.push_back(std::make_unique<PoissonGrowth>(history, is_second));
  }
  return models;
}

}  // namespace relsim::fit
