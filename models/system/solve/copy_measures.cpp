#include "models/system/solve/copy_measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/system/measure_traits.hpp"
#include "models/system/solve/exact_sum.hpp"

namespace relsim::system::solver {
namespace {

/// To follow one of many tied copies takes far more states than to count those that are up.
std::optional<Exact> by_counting_copies(Context& context, const Measure& measure) {
  using enum Measure::Kind;
  const Measure::Kind kind = measure.kind;
  const bool is_of_time = kind == mean_availability || kind == downtime;
  if (is_of_time ? measure.argument == 0 : kind != availability && kind != availability_at)
    return std::nullopt;
  const std::vector<NodeId> copies = context.spec.copies_of(measure.subject);
  if (context.modules({.roots = copies}).size() > 1) return std::nullopt;
  const Span span = kind == availability ? Span()
                    : is_of_time         ? Span::until(measure.argument)
                                         : Span::at(measure.argument);
  try {
    const auto layout = context.layout(context.joint_module({.roots = copies}), {});
    ModuleChain& chain = context.chain(layout);
    const auto mean_number = [&](bool that_are_up) {
      return chain.accrued(span, [&](const StateEncoding& state) {
        const NodeFlags up = layout->up_nodes(state);
        return static_cast<double>(
            std::ranges::count_if(copies, [&](NodeId copy) { return up[copy] == that_are_up; }));
      });
    };
    const double down = mean_number(false);
    if (kind == downtime) return Exact{down / static_cast<double>(copies.size()), chain.method()};
    const double up = mean_number(true);
    const Probability shares{up / (up + down), down / (up + down)};
    return Exact::of(measure.complement ? shares.opposite() : shares, chain.method());
  } catch (const NoExact&) {
    return std::nullopt;
  }
}

}  // namespace

Exact of_copies(Context& context, Measure measure,
                const std::function<NodeMeasures&(NodeId)>& measures_of) {
  using enum Measure::Kind;
  const std::vector<NodeId> distinct = context.symmetry.distinct_copies(measure.subject);
  const auto copies = static_cast<double>(context.spec.copies_of(measure.subject).size());
  const auto over_copies = [&](Measure::Kind kind, bool complement) {
    measure.kind = kind;
    measure.complement = complement;
    if (const auto counted = by_counting_copies(context, measure)) return *counted;
    ExactSum sum;
    for (const NodeId copy : distinct) {
      sum.add(measures_of(copy).solve(measure),
              (sums_over_copies(kind) ? copies : 1) / static_cast<double>(distinct.size()));
    }
    return sum.total();
  };
  const Measure::Kind kind = measure.kind;
  if (distinct.size() > 1 && (kind == mean_up_time || kind == mean_down_time)) {
    Exact spell = over_copies(availability, kind == mean_down_time);
    spell.value *= copies / over_copies(failure_frequency, false).value;
    spell.complement.reset();
    if (!std::isfinite(spell.value))
      throw NoExact("in the long run it fails never, or too seldom to compute");
    return spell;
  }
  constexpr std::array pooled{life_sd,           life_quantile,  hazard,
                              downtime_quantile, outage_exceeds, outage_quantile};
  if (distinct.size() > 1 && std::ranges::count(pooled, kind) > 0) {
    throw NoExact("copies that go out together are served in turn, so their laws differ");
  }
  return over_copies(kind, measure.complement);
}

}  // namespace relsim::system::solver
