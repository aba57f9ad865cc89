#include "models/system/simulate/rough/rough_spec.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/system/ageing_speeds.hpp"
#include "models/system/simulate/rough/phase_shares.hpp"
#include "models/system/simulate/rough/unit_rates.hpp"
#include "models/system/simulate/standby_rotation.hpp"
#include "sim/events/calendar.hpp"

namespace relsim::system {
namespace {

/// The spec itself will do if it has nothing beyond these.
constexpr Support<Feature> known_as_it_is{
    "the approximations",
    core_features.with({Feature::failure_probability, Feature::failed_start, Feature::lost_demands,
                        Feature::staggered_inspection, Feature::copies, Feature::exclusive_spares,
                        Feature::block_stops})};

/// A unit that stays out is taken to be back after so many of its lives, or of the horizon.
constexpr double lives_for_good = 4;

/// Laws with weights that need not add up to 1.
class Blend {
 public:
  void add(double weight, const Law& law, double delay) {
    if (!(weight > 0)) return;
    mixture_.weights.push_back(weight);
    mixture_.laws.emplace_back(law.family(), law.shift() + delay);
  }
  [[nodiscard]] bool is_empty() const { return mixture_.laws.empty(); }
  [[nodiscard]] Law law() const {
    if (mixture_.laws.size() == 1) return mixture_.laws.front();
    Law::Mixture mixture = mixture_;
    const double total = std::accumulate(mixture.weights.begin(), mixture.weights.end(), 0.0);
    for (double& weight : mixture.weights) weight /= total;
    return Law(std::move(mixture));
  }

 private:
  Law::Mixture mixture_;
};

/// How much of the time work is paused, and the longest pause.
struct Pauses {
  double share = 0;
  double longest = 0;
};

Pauses pauses_of(const std::vector<Shift>& shifts) {
  if (shifts.empty()) return {};
  double on_shift = 0;
  double longest = never;
  for (const Shift& shift : shifts) {
    on_shift += shift.length / shift.every;
    double gap = shift.every - shift.length;
    for (const Shift& other : shifts) {
      const double until_other =
          std::fmod(other.from - shift.from - shift.length + 2 * shift.every, shift.every);
      if (other.every == shift.every) gap = std::min(gap, until_other);
    }
    longest = longest == never ? gap : std::max(longest, gap);
  }
  // Shifts may overlap, so their sum says little once it nears 1.
  return {std::max(1 - on_shift, 0.1), longest};
}

class Simplifier {
 public:
  Simplifier(const Layout& layout, double horizon)
      : layout_(layout), spec_(layout.spec), horizon_(horizon), speeds_(ageing_speeds(spec_)) {
    for (std::size_t id = 0; id < spec_.phases.size(); ++id)
      phase_pauses_.share += spec_.phases[id].repairs ? 0 : phases_.shares[id];
    phase_pauses_.longest = phase_pauses_.share * phases_.cycle;
    for (const Crew& crew : spec_.crews) crew_pauses_.push_back(pauses_of(crew.shifts));
    struck_.resize(layout.jobs.size());
    for (const Shock& shock : spec_.shocks) {
      for (const NodeId part : shock.parts)
        struck_[JobTable::of_part(part)] += shock.probability / shock.every.mean();
    }
    for (const JobTable::CommonCause& cause : layout.common_causes)
      struck_[cause.job] += 1 / cause.every.mean();
  }

  [[nodiscard]] Spec run() const {
    Spec rough = spec_;
    for (NodeId id = 0; id < spec_.parts.size(); ++id) {
      simplify_lives(id, rough.parts[id]);
      simplify_upkeep(id, rough);
    }
    for (const JobTable::CommonCause& cause : layout_.common_causes) {
      const NodeId part = layout_.jobs[cause.job].part;
      rough.shocks.push_back({"common cause of " + spec_.parts[part].name, cause.every, {part}});
    }
    spare_seldom_used_units(rough);
    return rough;
  }

 private:
  /// A spare that is handed back ages only while it is called, and so seldom fails. What counts is
  /// how often it is out from an earlier call, or goes out within the present one.
  void spare_seldom_used_units(Spec& rough) const {
    if (std::ranges::none_of(spec_.blocks, &Block::switches_back)) return;
    std::vector<double> lives;
    lives.reserve(rough.parts.size());
    for (const Part& part : rough.parts)
      lives.push_back(
          std::min(part.failure.mean_life(), part.service ? part.service->every : never));
    const std::vector<Usage> usages = usages_of(rough, lives);
    for (NodeId id = 0; id < rough.parts.size(); ++id) {
      Part& part = rough.parts[id];
      const Usage& usage = usages[id];
      const double outage = rough_outage(part);
      if (usage.share == 1 || !(usage.call > 0) || !(outage > 0) || outage == never ||
          part.survival)
        continue;
      const double factor =
          std::min(1.0, std::max({part.idle_ageing, usage.share, usage.call / outage}));
      const double failed_starts = part.fails_to_start * usage.share / usage.call;
      const double rate = factor / part.failure.mean_life() + failed_starts;
      if (factor == 1 || rate == 0) continue;
      part.failure.life = Law::exponential(rate);
      if (part.replace_at) *part.replace_at /= factor;
      for (Mode& mode : part.modes) {
        if (mode.failure.life)
          mode.failure.life = Law::exponential(factor / mode.failure.mean_life());
      }
    }
  }

  /// A pair of failures comes with the square of the load, so the mean is taken of that.
  [[nodiscard]] double usual_speed(NodeId part) const {
    double square = spec_.phases.empty() ? 1 : 0;
    for (std::size_t i = 0; i < spec_.phases.size(); ++i) {
      const std::vector<double>& load = spec_.phases[i].load;
      square += phases_.shares[i] * (load.empty() ? 1 : load[part] * load[part]);
    }
    const AgeingSpeeds& speeds = speeds_[part];
    return std::sqrt(square * speeds.of_blocks *
                     (speeds.at_first > 0 ? speeds.at_first : speeds.of_blocks));
  }

  /// Returns the mean hazard over the ages that a unit will pass through.
  [[nodiscard]] double rate_of(const Part& part, const Mode& mode, double speed) const {
    constexpr double greatest_hazard = 50;
    if (!mode.failure.life || speed == 0) return 0;
    if (const auto rate = mode.failure.constant_rate())
      return *rate * (1 - mode.failure.common_cause) * speed;
    const Law& life = *mode.failure.life;
    double span = std::min(horizon_ * speed, part.replace_at.value_or(never));
    if (part.service && part.service->restores > 0)
      span = std::min(span, part.service->every * speed / part.service->restores);
    const double restores = mode.upkeep.restores;
    if (restores > 0 || span == never)
      span = std::min(span, life.mean() / std::sqrt(std::max(restores, 0.01)));
    const double age = horizon_ < never ? part.age : 0;
    const double lasting = life.survival(age + span) / life.survival(age);
    const double hazard = age == 0 && lasting > 0.5 ? -std::log1p(-life.cdf(span))
                                                    : std::min(-std::log(lasting), greatest_hazard);
    return speed * (restores == 1 ? std::min(hazard, 1.0) : hazard) / span;
  }

  void simplify_lives(NodeId id, Part& rough) const {
    const Part& part = spec_.parts[id];
    const double speed = usual_speed(id);
    if (!layout_.tracks_lives(id) && speed == 1) return;
    const auto at_rate = [](double rate) {
      return FailureMode{rate > 0 ? std::optional(Law::exponential(rate)) : std::nullopt};
    };
    double total = 0;
    const std::vector<Mode> modes = part.all_modes();
    for (std::size_t i = 0; i < modes.size(); ++i) {
      const double rate = rate_of(part, modes[i], speed);
      total += rate;
      if (!part.modes.empty()) rough.modes[i].failure = at_rate(rate);
    }
    if (!part.survival) rough.failure = at_rate(total);
    if (part.replace_at && speed > 0) rough.replace_at = *part.replace_at / speed;
    if (part.replace_at && !rough.failure.life)
      rough.failure.life = Law::constant(2 * *rough.replace_at);
  }

  /// Adds the time for which a unit is out for a job, with its spare and its crew at hand.
  void add_outage(Blend& blend, double weight, const Job& job, bool with_inspection) const {
    const bool has_crew = job.crew < spec_.crews.size();
    const Pauses shifts = has_crew ? crew_pauses_[job.crew] : Pauses();
    const Law* const travel = has_crew ? layout_.crews[job.crew].travel : nullptr;
    constexpr double least_working_share = 0.01;
    const double working =
        std::max((1 - shifts.share) * (1 - phase_pauses_.share), least_working_share);
    const double length = (job.work->mean() + (travel != nullptr ? travel->mean() : 0)) / working;
    const double period = with_inspection && job.inspection != no_index
                              ? layout_.inspections[job.inspection].every
                              : 0;
    const auto add_wait = [&](double share, double longest) {
      if (longest > 0) blend.add(weight * share, Law(Law::Uniform{0, longest}), length);
    };
    add_wait(1, period);
    add_wait(shifts.share, shifts.longest);
    add_wait(phase_pauses_.share, phase_pauses_.longest);
    // The laws keep their own tails, beside the waits.
    const double unhindered = period > 0 ? least_working_share : working;
    blend.add(weight * unhindered, *job.work, period / 2 + length - job.work->mean());
    if (travel != nullptr) blend.add(weight * unhindered, *travel, length - travel->mean());
  }

  void simplify_upkeep(NodeId id, Spec& rough_spec) const {
    constexpr double least_weight = 1e-30;
    const Part& part = spec_.parts[id];
    Part& rough = rough_spec.parts[id];
    const double failures = rough.failure.has_life() ? 1 / rough.failure.mean_life() : 0;
    Blend repairs, planned;
    std::vector<double> for_good;
    double most_with_crew = 0, most_with_stock = 0;
    for (const Index index : layout_.in_use_for(id)) {
      const Job& job = layout_.jobs[index];
      double weight =
          rate_of_job(layout_, rough_spec, index, failures, 1 / rough.replace_at.value_or(never)) +
          struck_[index];
      if (index == JobTable::of_part(id) &&
          (part.fails_to_start > 0 || part.starts_down || part.modes.empty()))
        weight += part.fails_to_start * failures + least_weight;
      if (job.work == nullptr && weight > 0) for_good.push_back(weight);
      if (job.work == nullptr) continue;
      add_outage(job.kind == Job::Kind::repair ? repairs : planned, weight, job,
                 !part.modes.empty());
      if (job.crew < spec_.crews.size() && weight > most_with_crew) {
        most_with_crew = weight;
        rough.crew = job.crew;
        rough.priority = job.priority;
      }
      if (job.stock != no_index && weight > most_with_stock) {
        most_with_stock = weight;
        rough.stock = job.stock;
      }
    }
    for (const double weight : repairs.is_empty() ? std::vector<double>() : for_good)
      repairs.add(weight, Law::constant(lives_for_good * std::min(horizon_, 1 / weight)), 0);
    rough.repair = repairs.is_empty() ? std::nullopt : std::optional(repairs.law());
    if (!part.modes.empty()) rough.inspect_every.reset();
    if (!planned.is_empty()) rough.replacement = planned.law();
    if (rough.replacement.max() == 0) rough.service.reset();
  }

  const Layout& layout_;
  const Spec& spec_;
  double horizon_;
  std::vector<AgeingSpeeds> speeds_;
  PhaseShares phases_{spec_, horizon_};
  Pauses phase_pauses_;
  std::vector<Pauses> crew_pauses_;
  std::vector<double> struck_;  ///< By job, the rate at which shocks and common causes bring it.
};

}  // namespace

double rate_of_job(const Layout& layout, const Spec& rough, Index job, double failures,
                   double planned) {
  const Job& rules = layout.jobs[job];
  const Part& part = rough.parts[rules.part];
  if (rules.kind == Job::Kind::service) return 1 / layout.spec.parts[rules.part].service->every;
  if (rules.kind == Job::Kind::replacement) return planned;
  if (job == JobTable::of_part(rules.part)) return part.modes.empty() ? failures : 0;
  return part.modes[job - layout.of_mode(rules.part, 0)].failure.constant_rate().value_or(0);
}

std::shared_ptr<const Spec> rough_spec(const Layout& layout, double horizon) {
  if (known_as_it_is.handles(features_of(layout.spec)))
    return {std::shared_ptr<void>(), &layout.spec};
  return std::make_shared<const Spec>(Simplifier(layout, horizon).run());
}

}  // namespace relsim::system
