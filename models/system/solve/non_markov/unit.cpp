#include "models/system/solve/non_markov/unit.hpp"

#include <cmath>
#include <memory>
#include <utility>

#include "models/system/solve/dependence.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim::system::solver {
namespace {

/// Returns the chances that a life ends by failing, and by being replaced.
Probability fails_before_replacement(const Part& part, const Law& life) {
  return outlasts(life, end_of_instant(replacement_age(part))).opposite();
}

/// To its first outage, which a replacement is unless it takes no time.
std::optional<Unit> replaced_until_outage(const Part& part, const Law& life) {
  const double age = replacement_age(part);
  const Probability fails = fails_before_replacement(part, life);
  Unit unit = unit_of_one_life(life);
  const auto one_life = std::exchange(unit.read, nullptr);
  unit = {unit.traits};
  if (part.replacement.cdf(0) == 0) {
    unit.traits.kinks.push_back(age);
    unit.traits.jumps = true;
    unit.mean_life = [=] { return mean_up_to(life, age); };
    unit.read = [=](const Query& query) {
      return end_of_instant(query.time) < age ? one_life(query) : InstantValue{{0, 1}};
    };
    return unit;
  }
  if (!is_zero(part.replacement) || !life.atoms().empty()) return std::nullopt;
  for (const double kink : std::exchange(unit.traits.kinks, {})) {
    if (kink < age) unit.traits.beats.push_back({age, kink});
  }
  unit.mean_life = [=] { return mean_up_to(life, age) / fails.yes; };
  unit.read = [=](Query query) {
    if (query.time == forever)
      return InstantValue{fails.yes > 0 ? Probability{0, 1} : Probability{1, 0}};
    const double renewals = whole_periods(query.time, age);
    const double log_lasted = renewals == 0 ? 0 : renewals * std::log1p(-fails.yes);
    const double lasted = std::exp(log_lasted);
    query.time = std::max(0.0, query.time - renewals * age);
    const InstantValue last = one_life(query);
    return InstantValue{{lasted * last.up.yes, lasted * last.up.no - std::expm1(log_lasted)},
                        lasted * last.failure_rate};
  };
  return unit;
}

Unit exponential_unit(double failure_rate, double repair_rate, bool starts_down) {
  const double rate = failure_rate + repair_rate;
  const Probability settled{repair_rate / rate, failure_rate / rate};
  const double starts_up = starts_down ? 0 : 1;
  Unit unit{{"exponential life and repair"}};
  unit.read = [=](const Query& query) {
    const double kept = std::exp(-rate * query.time);
    const double mixed = -std::expm1(-rate * query.time);
    const Probability up{settled.yes * mixed + starts_up * kept,
                         settled.no * mixed + (1 - starts_up) * kept};
    return InstantValue{up, failure_rate * up.yes};
  };
  unit.failures = [=, read = unit.read](const Query& query) {
    if (query.with_flows) return read(query).failure_rate;
    const double unsettled = -std::expm1(-rate * query.time) / rate;
    return failure_rate * (settled.yes * (query.time - unsettled) + starts_up * unsettled);
  };
  return unit;
}

Traits traits_of_renewal(const Law& life, const Law& repair, double start) {
  Traits traits{.method = "renewal equation", .kinks = repair.kinks(), .jumps = start > 0};
  traits.add_law(life);
  if (!life.is_discrete()) {
    traits.need_mesh(std::sqrt(life.variance()));
  } else if (life.constant_value() && repair.constant_value()) {
    const double cycle = life.mean() + repair.mean();
    traits.beats = {{cycle, 0}, {cycle, life.mean()}, {cycle, repair.mean()}};
  } else {
    traits.lists_all_jumps = false;
  }
  return traits;
}

std::optional<Unit> renewed_from_start(const Part& part, const Law& life,
                                       const Deadline& deadline) {
  const Law& repair = *part.repair;
  if (part.replace_at || part.inspect_every || !Renewal::can_solve(life, repair)) {
    return std::nullopt;
  }
  if (life.exponential_rate() && repair.exponential_rate()) {
    return exponential_unit(*life.exponential_rate(), *repair.exponential_rate(), part.starts_down);
  }
  // A mesh would blur the moment at which a first repair of fixed length ends.
  const bool starts_late = part.starts_down && !life.is_discrete() && !repair.atoms().empty();
  if (starts_late && !repair.constant_value()) return std::nullopt;
  const double start = starts_late ? repair.min() : 0;

  const auto renewal =
      std::make_shared<Renewal>(life, repair, part.starts_down && !starts_late, deadline);
  const double at_start = (part.starts_down && !starts_late ? repair.cdf(0) : 1) * life.density(0);
  const auto state = [renewal, start, at_start](const Query& query) {
    const double now = end_of_instant(query.time);
    if (now < start) return Renewal::State{{0, 1}};
    // A mesh cannot give the slope at the start.
    if (query.with_flows && query.time <= start)
      return Renewal::State{renewal->at(0, query.mesh).up, 0, at_start};
    return renewal->at(renewal->needs_mesh() ? std::max(0.0, query.time - start) : now, query.mesh);
  };
  Unit unit{.traits = traits_of_renewal(life, repair, start), .is_last_resort = true};
  unit.failures = [state](const Query& query) {
    return query.with_flows ? state(query).intensity : state(query).failures;
  };
  unit.read = [state, is_outage = repair.survival(0)](const Query& query) {
    const Renewal::State now = state(query);
    return InstantValue{now.up, now.intensity * is_outage};
  };
  return unit;
}

std::optional<Unit> staying_up(const Part& part, const Law& life, const Cycle& cycle) {
  if (part.repair->cdf(0) > 0 || (part.replace_at && part.replacement.cdf(0) > 0)) {
    return std::nullopt;
  }
  Unit unit = in_long_run(cycle);
  unit.traits.method = "residual life";
  unit.read = [life, cycle, age = replacement_age(part)](const Query& query) {
    const double window = std::min(query.window, age);
    return InstantValue{{(life.excess(window) - life.excess(age)) / cycle.length(),
                         (cycle.down + mean_up_to(life, window)) / cycle.length()}};
  };
  return unit;
}

std::optional<Unit> never_repaired(const Part& part, const std::optional<Law>& life) {
  if (part.starts_down) return unchanging({0, 1});
  if (!life) return unchanging({part.survival.value_or(1), part.unsound_chance()});
  return part.replace_at ? replaced_until_outage(part, *life) : unit_of_one_life(*life);
}

std::optional<Unit> repaired(const Spec& spec, const Part& part, const Law& life, View view,
                             const Deadline& deadline) {
  if (view == View::running) return renewed_from_start(part, life, deadline);
  if (part.inspect_every) {
    return view == View::long_run ? inspected_unit(part, life, deadline) : std::nullopt;
  }
  const std::optional<Cycle> cycle = Cycle::of(spec, part, deadline);
  if (!cycle) return std::nullopt;
  if (view == View::staying_up) return staying_up(part, life, *cycle);
  return view == View::staying_down ? staying_down(*cycle) : in_long_run(*cycle);
}

/// It is back at the very instant at which it fails.
std::optional<Unit> never_out(const Part& part, const Law& life, View view,
                              const Deadline& deadline) {
  Unit unit = unchanging({1, 0});
  unit.failures = nullptr;
  unit.long_run_failures.reset();
  if (const auto rate = life.exponential_rate()) {
    unit.failures = [rate](const Query& query) {
      return *rate * (query.with_flows ? 1 : query.time);
    };
  } else if (view == View::running) {
    return renewed_from_start(part, life, deadline);
  }
  return unit;
}

}  // namespace

std::optional<Law> life_in_use(const Part& part, int units_out) {
  const double load = part.load_with(units_out);
  return part.failure.has_life() && load > 0 ? std::optional(scaled(*part.failure.life, 1 / load))
                                             : std::nullopt;
}

Unit unchanging(Probability up) {
  return {.traits = {"fixed probabilities"},
          .read = [up](const Query&) { return InstantValue{up}; },
          .failures = [](const Query&) { return 0.0; },
          .long_run_failures = 0,
          .share_in_repair = 0};
}

Unit in_long_run(const Cycle& cycle) {
  const double length = cycle.length();
  const InstantValue reading{{cycle.up / length, cycle.down / length}, cycle.outages / length};
  return {.traits = {.method = "mean up and down times",
                     .clockwork_units = cycle.has_fixed_lives && cycle.has_fixed_outages ? 1 : 0},
          .read = [reading](const Query&) { return reading; }};
}

std::optional<Unit> staying_down(const Cycle& cycle) {
  if (cycle.has_travel()) return std::nullopt;
  Unit unit = in_long_run(cycle);
  unit.traits.method = "residual repair time";
  unit.read = [cycle, length = cycle.length()](const Query& query) {
    const Cycle::Overrun overrun = cycle.overrun(query.window);
    return InstantValue{{(cycle.up + overrun.time_within) / length, overrun.time_beyond / length},
                        overrun.outages / length};
  };
  return unit;
}

Unit unit_of_one_life(const Law& life) {
  Unit unit{.traits = {"life law"}, .long_run_failures = 0, .share_in_repair = 0};
  unit.traits.add_law(life);
  unit.read = [life, jumps = unit.traits.jumps](const Query& query) {
    return InstantValue{outlasts(life, jumps ? end_of_instant(query.time) : query.time),
                        query.with_flows ? life.density(query.time) : 0};
  };
  unit.failures = [life](const Query& query) {
    return query.with_flows ? life.density(query.time)
                            : ends_between(life, 0, end_of_instant(query.time));
  };
  unit.mean_life = [life] { return life.mean(); };
  unit.life_variance = [life] { return life.variance(); };
  return unit;
}

std::optional<Unit> unit_of(const Spec& spec, const Part& part, View view,
                            const Deadline& deadline) {
  // Some keys make no difference to a single life: any age or repair leaves an exponential one new.
  Features ignored{Feature::failure_probability, Feature::failed_start,
                   Feature::staggered_inspection};
  if (is_memoryless(part)) ignored.add(Feature::imperfect_repair, !part.replace_at);
  ignored.add(Feature::initial_age, (is_memoryless(part) && !part.replace_at) ||
                                        (view == View::long_run && part.inspect_every));
  if (features_of(part).without(core_features.with(ignored)).first() ||
      (part.crew && spec.crews[*part.crew].travel)) {
    return general_unit(spec, part, view, deadline);
  }
  const std::optional<Law> life = life_in_use(part);
  const bool replacement_is_outage = part.replace_at && !is_zero(part.replacement);
  if (!part.repair || (!life && !part.starts_down)) {
    if (life && replacement_is_outage && view != View::first_failure) return std::nullopt;
    return never_repaired(part, life);
  }
  if (!life) return std::nullopt;
  if (is_zero(*part.repair) && !part.inspect_every && !replacement_is_outage) {
    return never_out(part, *life, view, deadline);
  }
  if (view != View::first_failure) return repaired(spec, part, *life, view, deadline);
  return part.repair->cdf(0) == 0 ? never_repaired(part, life) : std::nullopt;
}

}  // namespace relsim::system::solver
