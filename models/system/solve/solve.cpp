#include "models/system/solve/solve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/system/measure_traits.hpp"
#include "models/system/solve/copy_measures.hpp"
#include "models/system/solve/cost_measures.hpp"
#include "models/system/solve/downtime_shares.hpp"
#include "models/system/solve/reward.hpp"
#include "models/system/solve/stock_measures.hpp"
#include "models/system/solve/totals.hpp"
#include "models/system/solve/work_measures.hpp"

namespace relsim::system {
namespace {

using namespace solver;

/// Hands each measure to its kind of subject.
class Solver {
 public:
  Solver(const Spec& spec, const Deadline& deadline)
      : context_(std::make_shared<Context>(spec, deadline)), spec_(spec) {}

  Solution solve(const Measure& measure) {
    if (is_of_a_stock(measure.kind)) return solve_stock(*context_, measure);
    return attempt([&] { return exact_value(measure); });
  }

 private:
  Exact exact_value(const Measure& measure) {
    using enum Measure::Kind;
    const Span until = Span::until(measure.argument);
    switch (measure.kind) {
      case reward:
        return of_reward(measure.subject, {});
      case reward_at:
        return of_reward(measure.subject, Span::at(measure.argument));
      case total:
        return of_reward(measure.subject, until);
      case total_quantile:
      case total_exceeds:
        return law_of_total(*context_,
                            reward_level(*context_, spec_.rewards[measure.subject].level), 0,
                            measure, measure.kind == total_quantile);
      case utilization:
        return solver::utilization(*context_, measure.subject);
      case crew_wait:
        return solver::crew_wait(*context_, measure.subject);
      case unit_failures:
        return of_units(measure, until);
      case unit_failure_rate:
        return of_units(measure, {});
      case unit_failure_rate_at:
        return of_units(measure, Span::at(measure.argument));
      case planned:
      case planned_rate:
        return units_out(*context_, measure.subject,
                         OutWeights::of_planned_work(spec_.parts[measure.subject]),
                         measure.kind == planned ? until : Span());
      case cost:
      case cost_quantile:
      case cost_exceeds:
      case cost_rate:
        return solve_cost(*context_, spec_.system ? &measures_of(*spec_.system) : nullptr, measure);
      case downtime_share:
      case downtime_share_by:
        return solver::downtime_share(*context_, measure);
      default:
        if (!spec_.is_copied(measure.subject)) return measures_of(measure.subject).solve(measure);
        return of_copies(*context_, measure,
                         [this](NodeId copy) -> NodeMeasures& { return measures_of(copy); });
    }
  }

  Exact of_units(const Measure& measure, Span span) {
    return units_out(*context_, measure.subject,
                     OutWeights::of_failures(spec_.parts[measure.subject], measure.mode), span);
  }

  Exact of_reward(std::size_t reward, Span span) {
    const Expression& level = spec_.rewards[reward].level;
    const auto by_chain = [&] {
      const ChainLevel joint = reward_level(*context_, level);
      ModuleChain& chain = context_->chain(joint.layout);
      const double value = chain.accrued(span, joint.of);
      if (!std::isfinite(value)) throw NoExact("it has no finite value that can be computed");
      return Exact{value, chain.method()};
    };
    const auto is_a_phase = [&](std::size_t variable) { return variable > spec_.nodes(); };
    if (std::ranges::any_of(level.variables(), is_a_phase)) return by_chain();
    const View view = span.is_long_run() ? View::long_run : View::running;
    try {
      return rewards_
          .get({reward, view}, [&] { return std::make_unique<RewardMean>(*context_, level, view); })
          .over(span);
    } catch (const TooManyDates&) {
      return by_chain();
    }
  }

  NodeMeasures& measures_of(NodeId node) {
    if (!node_ || node_->node() != node) node_.emplace(context_, node);
    return *node_;
  }

  std::shared_ptr<Context> context_;
  const Spec& spec_;
  std::optional<NodeMeasures> node_;  ///< Only the latest is kept, which bounds the memory.
  Memo<std::pair<std::size_t, View>, RewardMean> rewards_;
};

}  // namespace

std::vector<Solution> solve(const Spec& spec, const Deadline& deadline) {
  if (const auto reason = decomposition.why_not(features_of(spec))) {
    return std::vector(spec.measures.size(), Solution{std::nullopt, *reason});
  }
  std::vector<std::size_t> order(spec.measures.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return spec.measures[a].subject < spec.measures[b].subject;
  });
  Solver solver(spec, deadline);
  std::vector<Solution> solutions(spec.measures.size());
  for (const std::size_t index : order) solutions[index] = solver.solve(spec.measures[index]);
  return solutions;
}

}  // namespace relsim::system
