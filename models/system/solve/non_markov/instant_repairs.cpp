#include "models/system/solve/non_markov/instant_repairs.hpp"

#include <cmath>

#include "models/system/solve/exact_sum.hpp"
#include "models/system/solve/non_markov/cycle.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit_life.hpp"
#include "models/system/solve/over_time.hpp"
#include "models/system/solve/same_instant.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim::system::solver {
namespace {

constexpr Support<Feature> instant_repairs{
    "a count of instant repairs",
    {Feature::redundancy, Feature::standby_ageing, Feature::load_factor, Feature::load_sharing,
     Feature::repair, Feature::failure_modes, Feature::imperfect_repair, Feature::initial_age,
     Feature::common_cause, Feature::calendar_service, Feature::deferred_work}};

/// The failures in one mode over a stretch of time with no service.
struct Stretch {
  double times;  ///< The weight of the stretch in the result.
  double age;
  Span span;
};

Exact failures_over(const Stretch& stretch, const UnitLife::Risk& risk, bool is_minimal,
                    const Deadline& deadline) {
  const UnitLife first({risk}, stretch.age);
  const double t = stretch.span.time;
  const bool is_slope = stretch.span.kind == Span::Kind::at;
  if (is_minimal || t == 0 || risk.law.exponential_rate()) {
    return exact_number({"cumulative hazard"}, forever, deadline, [&](const Mesh&) {
      if (!is_slope) return first.cumulative_hazard(t);
      return risk.law.exponential_rate().value_or(risk.law.hazard(stretch.age + t));
    });
  }
  Traits traits = first.traits("renewal equation");
  traits.add_law(risk.law);
  traits.need_mesh(std::sqrt(std::min(risk.law.variance(), first.as_lives(deadline).variance)));
  Renewal renewal(first.lifetime(), Lifetime::of(risk.law), Law::constant(0), deadline);
  return exact_number(traits, t, deadline, [&](const Mesh& mesh) {
    return is_slope ? renewal.at(t, mesh).intensity : renewal.at(t, mesh).failures;
  });
}

/// Cuts the span at the services, and returns with the stretches how many services it holds.
std::pair<std::vector<Stretch>, double> cut_at_services(const Part& part, double age, Span span) {
  if (!part.service || end_of_instant(span.time) < part.service->first)
    return {{{1, age, span}}, 0};
  const double every = part.service->every;
  const double first = part.service->first;
  if (span.is_long_run()) return {{{1 / every, 0, Span::until(every)}}, 1 / every};
  const double periods = std::floor((end_of_instant(span.time) - first) / every);
  const double rest = std::max(0.0, span.time - first - periods * every);
  if (span.kind == Span::Kind::at) {
    if (rest <= end_of_instant(span.time) - span.time)
      throw NoExact("a service falls at just that time, so there is no slope");
    return {{{1, 0, Span::at(rest)}}, 0};
  }
  return {
      {{1, age, Span::until(first)}, {periods, 0, Span::until(every)}, {1, 0, Span::until(rest)}},
      periods + 1};
}

}  // namespace

std::optional<Exact> with_instant_repairs(const Context& context, const Module& module,
                                          const OutWeights& weights, Span span) {
  const NodeId node = module.nodes.front();
  if (module.nodes.size() != 1 || !instant_repairs.handles(context.features(module)) ||
      !context.dependence.is_renewed_at_once(node) || !units_are_independent(context, node)) {
    return std::nullopt;
  }
  const Part& part = context.spec.parts[node];
  const std::optional<UnitLife> life = UnitLife::of(part, part.age);
  if (!life || is_simple(part) || (part.service ? part.service->restores < 1 : span.is_long_run()))
    return std::nullopt;
  const std::vector<Mode> modes = part.all_modes();
  bool has_chain = !is_memoryless(part);
  for (const auto& [mode, law] : life->risks()) {
    const double restores = law.exponential_rate() ? 1 : modes[mode].upkeep.restores;
    if (acts_on_other_modes(modes, mode) || (restores > 0 && restores < 1)) return std::nullopt;
    has_chain &= restores == 1 && law.erlang();
  }
  if (has_chain) return std::nullopt;  // It is more accurate than a mesh.

  const auto [stretches, services] = cut_at_services(part, life->age(), span);
  ExactSum sum;
  if (weights.planned > 0) sum.add({services, "the calendar"}, part.count * weights.planned);
  for (const UnitLife::Risk& risk : life->risks()) {
    for (const Stretch& stretch : stretches) {
      const double weight = part.count * stretch.times * weights.modes[risk.mode];
      if (weight > 0)
        sum.add(
            failures_over(stretch, risk, modes[risk.mode].upkeep.restores == 0, context.deadline),
            weight);
    }
  }
  return sum.total();
}

}  // namespace relsim::system::solver
