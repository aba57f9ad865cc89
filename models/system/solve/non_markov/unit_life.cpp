#include "models/system/solve/non_markov/unit_life.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {

std::optional<UnitLife> UnitLife::of(const Part& part, double age, int units_out) {
  const double load = part.load_with(units_out);
  if (load == 0) return std::nullopt;
  const std::vector<Mode> modes = part.all_modes();
  std::vector<Risk> risks;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    const auto& [life, common_cause] = modes[mode].failure;
    if (!life) continue;
    if (life->has_atoms() || (common_cause > 0 && part.count > 1)) return std::nullopt;
    // The chance to last so long must leave room below it for the rest of the life.
    if (!life->exponential_rate() && life->survival(age) < 1e-200) return std::nullopt;
    risks.push_back({mode, scaled(*life, 1 / (common_cause + (1 - common_cause) * load))});
  }
  return risks.empty() ? std::nullopt : std::optional(UnitLife(std::move(risks), age / load));
}

double UnitLife::cumulative_hazard(double t) const {
  double sum = 0;
  for (const auto& [mode, law] : risks_) {
    if (const auto rate = law.exponential_rate()) {
      sum += *rate * t;
      continue;
    }
    const double lasted = law.survival(age_);
    // Over a time that is tiny beside the age, a difference of two chances would cancel.
    const bool is_brief = t < 1e-5 * age_ && law.kinks().size() < 2 && law.min() == 0;
    const double ends =
        is_brief ? t * law.density(age_ + t / 2) : ends_between(law, age_, age_ + t);
    sum -=
        ends < lasted / 2 ? std::log1p(-ends / lasted) : std::log(law.survival(age_ + t) / lasted);
  }
  return sum;
}

Probability UnitLife::outlasts(double t) const {
  const double hazard = cumulative_hazard(t);
  return {std::exp(-hazard), -std::expm1(-hazard)};
}

double UnitLife::density(double t, std::optional<std::size_t> mode) const {
  const double lasts = outlasts(t).yes;
  if (lasts == 0) return 0;
  double hazard = 0;
  for (const Risk& risk : risks_) {
    if (mode.value_or(risk.mode) != risk.mode) continue;
    const auto rate = risk.law.exponential_rate();
    hazard += rate ? *rate : risk.law.hazard(age_ + t);
  }
  return lasts * hazard;
}

double UnitLife::integral(const RealFunction& f, double to, const Deadline& deadline) const {
  std::vector<double> breaks;
  for (const Risk& risk : risks_) {
    const double age = risk.law.exponential_rate() ? 0 : age_;
    for (const double landmark : landmarks(risk.law)) breaks.push_back(landmark - age);
    breaks.push_back(risk.law.time_survived_with(risk.law.survival(age) / 2) - age);
  }
  return integrate(f, 0, to, breaks, deadline, 1e-11);
}

Traits UnitLife::traits(std::string method) const {
  Traits traits{std::move(method)};
  for (const Risk& risk : risks_) traits.add_law(risk.law);
  for (double& kink : traits.kinks) kink = std::max(0.0, kink - age_);
  std::sort(traits.kinks.begin(), traits.kinks.end());
  return traits;
}

Lifetime UnitLife::lifetime() const {
  return {[life = *this](double t) { return life.outlasts(t); }, traits("").kinks};
}

Lives UnitLife::as_lives(const Deadline& deadline) const {
  if (risks_.size() == 1 && (age_ == 0 || risks_.front().law.exponential_rate()))
    return Lives::of(risks_.front().law);
  const double mean = integral([&](double t) { return outlasts(t).yes; }, forever, deadline);
  const auto spread = [&](double t) {
    return density(t) == 0 ? 0 : std::pow(t - mean, 2) * density(t);
  };
  return {.time = lifetime(), .mean = mean, .variance = integral(spread, forever, deadline)};
}

}  // namespace relsim::system::solver
