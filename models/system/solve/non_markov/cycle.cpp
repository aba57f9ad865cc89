#include "models/system/solve/non_markov/cycle.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/non_markov/unit_life.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

/// The time up in a cycle, and how often it holds a failure in each mode and a replacement.
struct Tallies {
  double up = 0;
  std::vector<double> failures;
  double replacements = 0;
  bool has_fixed_lives = false;
};

std::optional<Tallies> with_one_life(const Part& part) {
  const std::optional<Law> life = life_in_use(part);
  // A life of zero would join two outages into one.
  if (!life || life->cdf(0) > 0) return std::nullopt;
  const double limit = replacement_age(part);
  const Probability lasts = outlasts(*life, end_of_instant(limit));
  double fixed_lives = 0;
  for (const Law::Atom& atom : life->atoms()) {
    if (atom.value <= end_of_instant(limit)) fixed_lives += atom.probability;
  }
  return Tallies{
      mean_up_to(*life, limit), {lasts.no}, lasts.yes, fixed_lives >= lasts.no * (1 - 1e-12)};
}

/// Returns the long-run mean life of a Weibull unit of which each repair leaves a share of the age.
/// With Y the cumulative hazard at a failure, Y = q Y' + E for an exponential E, so Y has the
/// Laplace transform of a product, and that gives its fractional moment by one integral.
std::optional<double> mean_life_by_kijima(const Law& life, double restores,
                                          const Deadline& deadline) {
  const auto* weibull = std::get_if<Law::Weibull>(&life.family());
  if (weibull == nullptr || life.shift() > 0 || weibull->shape < 1.05 || restores < 0.01)
    return std::nullopt;
  const double kept = std::pow(1 - restores, weibull->shape);
  const double power = 1 / weibull->shape;
  // It has been integrated by parts, and is taken over the logarithm of the transform's argument.
  const auto integrand = [&](double log_u) {
    if (std::abs(log_u) > 700) return 0.0;
    const double u = std::exp(log_u);
    double log_transform = 0;
    double slope = 0;
    for (double weight = 1; weight * std::max(1.0, u) > 1e-17 && log_transform > -750;
         weight *= kept) {
      log_transform -= std::log1p(weight * u);
      slope += weight / (1 + weight * u);
    }
    return slope * std::exp(log_transform + (1 - power) * log_u);
  };
  const auto folded = [&](double x) { return integrand(x) + integrand(-x); };
  const double moment =
      integrate(folded, 0, 700, {1, 5, 20, 100}, deadline, 1e-11) / std::tgamma(1 - power);
  return restores * weibull->scale * moment;
}

/// With no full renewals, each mode runs its own course in the time that the unit is in use.
std::optional<Tallies> mode_by_mode(const std::vector<Mode>& modes, const UnitLife& life,
                                    const Deadline& deadline) {
  Tallies tallies{1, std::vector(modes.size(), 0.0)};
  for (const auto& [mode, law] : life.risks()) {
    const double restores = modes[mode].upkeep.restores;
    const std::optional<double> mean = restores == 1 || law.exponential_rate()
                                           ? law.mean()
                                           : mean_life_by_kijima(law, restores, deadline);
    if (!mean || acts_on_other_modes(modes, mode)) return std::nullopt;
    tallies.failures[mode] = 1 / *mean;
  }
  return tallies;
}

/// The modes that renew the unit compete to end a cycle. Any other fails by its hazard meanwhile.
std::optional<Tallies> with_competing_risks(const Part& part, const Deadline& deadline) {
  const std::vector<Mode> modes = part.all_modes();
  const std::optional<UnitLife> life = UnitLife::of(part, 0);
  if (!life) return std::nullopt;
  const auto ends_cycle = [&](const UnitLife::Risk& risk) {
    return modes[risk.mode].upkeep.restores == 1 &&
           (modes[risk.mode].renews_unit || modes.size() == 1);
  };
  std::vector<UnitLife::Risk> ending;
  std::ranges::copy_if(life->risks(), std::back_inserter(ending), ends_cycle);
  if (ending.empty() && !part.replace_at) return mode_by_mode(modes, *life, deadline);
  // Beside modes that never fail, it is open whether a repair of one mode counts as a full renewal.
  if (part.replace_at && life->risks().size() < modes.size()) return std::nullopt;

  const UnitLife cycle(ending, 0);
  const double limit = replacement_age(part);
  Tallies tallies{life->integral([&](double t) { return cycle.outlasts(t).yes; }, limit, deadline),
                  std::vector(modes.size(), 0.0), part.replace_at ? cycle.outlasts(limit).yes : 0};
  tallies.has_fixed_lives = tallies.replacements == 1;
  for (const UnitLife::Risk& risk : life->risks()) {
    const bool keeps_its_hazard =
        risk.law.exponential_rate() ||
        (modes[risk.mode].upkeep.restores == 0 && risk.law.max() >= std::nextafter(limit, forever));
    if (!ends_cycle(risk) && (!keeps_its_hazard || acts_on_other_modes(modes, risk.mode)))
      return std::nullopt;
    const auto intensity = [&](double t) {
      const double lasts = cycle.outlasts(t).yes;
      return lasts == 0 ? 0 : lasts * risk.law.hazard(t);
    };
    tallies.failures[risk.mode] = life->integral(intensity, limit, deadline);
  }
  return tallies;
}

}  // namespace

bool acts_on_other_modes(const std::vector<Mode>& modes, std::size_t mode) {
  if (!modes[mode].renews_unit || modes[mode].upkeep.restores == 0) return false;
  return std::ranges::any_of(modes, [&](const Mode& other) {
    return &other != &modes[mode] && !other.failure.is_memoryless();
  });
}

std::optional<Cycle> Cycle::of(const Spec& spec, const Part& part, const Deadline& deadline) {
  const auto goes_straight_to_work = [](const Task& task) {
    return task.time != nullptr && !task.is_inspected;
  };
  if (part.service || (part.defer && part.count > 1) ||
      !std::ranges::all_of(tasks_of(part, false), goes_straight_to_work)) {
    return std::nullopt;
  }
  const bool has_one_life =
      part.modes.empty() && part.restores == 1 && part.failure.common_cause == 0;
  const std::optional<Tallies> tallies =
      has_one_life ? with_one_life(part) : with_competing_risks(part, deadline);
  if (!tallies) return std::nullopt;

  Cycle cycle{
      .up = tallies->up, .has_fixed_lives = tallies->has_fixed_lives, .has_fixed_outages = true};
  const auto add = [&](double count, std::optional<std::size_t> mode, const Law& work,
                       std::optional<std::size_t> crew) {
    const std::optional<Law> travel = crew ? spec.crews[*crew].travel : std::nullopt;
    cycle.down += cycle.kinds.emplace_back(Outage{count, mode, work, crew, travel}).time_down();
    cycle.outages += count * (work.survival(0) + (travel ? work.cdf(0) * travel->survival(0) : 0));
    cycle.has_fixed_outages &= work.is_discrete() && (!travel || travel->is_discrete());
  };
  const std::vector<Mode> modes = part.all_modes();
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    if (tallies->failures[mode] > 0)
      add(tallies->failures[mode], mode, *modes[mode].upkeep.repair, modes[mode].upkeep.crew);
  }
  if (tallies->replacements > 0)
    add(tallies->replacements, std::nullopt, part.replacement, part.crew);
  return std::isfinite(cycle.length()) ? std::optional(cycle) : std::nullopt;
}

double Cycle::weighted_outs(const OutWeights& weights) const {
  double sum = 0;
  for (const Outage& kind : kinds)
    sum += kind.count * (kind.mode ? weights.modes[*kind.mode] : weights.planned);
  return sum;
}

double Cycle::time_at_work(std::size_t crew) const {
  double sum = 0;
  for (const Outage& kind : kinds) sum += kind.crew == crew ? kind.time_down() : 0;
  return sum;
}

bool Cycle::has_travel() const {
  return std::ranges::any_of(kinds, [](const Outage& kind) { return kind.travel.has_value(); });
}

Cycle::Overrun Cycle::overrun(double window) const {
  Overrun sum{0, 0, 0};
  for (const Outage& kind : kinds) {
    sum.time_within += kind.count * mean_up_to(kind.work, window);
    sum.time_beyond += kind.count * kind.work.excess(window);
    sum.outages += kind.count * kind.work.survival(end_of_instant(window));
  }
  return sum;
}

}  // namespace relsim::system::solver
