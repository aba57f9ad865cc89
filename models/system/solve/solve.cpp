#include "models/system/solve/solve.hpp"

#include <algorithm>
#include <numeric>

#include "models/system/measure_traits.hpp"
#include "models/system/solve/node_measures.hpp"
#include "models/system/solve/reward.hpp"
#include "models/system/solve/stock_measures.hpp"
#include "models/system/solve/work_measures.hpp"

namespace relsim::system {
namespace {

using namespace solver;

/// Hands each measure to its kind of subject.
class Solver {
 public:
  Solver(const Spec& spec, const Deadline& deadline)
      : context_(std::make_shared<Context>(spec, deadline)) {}

  Solution solve(const Measure& measure) {
    using enum Measure::Kind;
    if (is_of_a_stock(measure.kind)) return solve_stock(*context_, measure);
    switch (measure.kind) {
      case reward:
        return attempt([&] { return reward_mean(measure.subject, View::long_run).at(forever); });
      case reward_at:
        return attempt(
            [&] { return reward_mean(measure.subject, View::running).at(measure.argument); });
      case utilization:
        return attempt([&] { return solver::utilization(*context_, measure.subject); });
      case unit_failures:
        return attempt(
            [&] { return solver::unit_failures(*context_, measure.subject, measure.argument); });
      default:
        if (!node_ || node_->node() != measure.subject) node_.emplace(context_, measure.subject);
        return attempt([&] { return node_->solve(measure); });
    }
  }

 private:
  RewardMean& reward_mean(std::size_t reward, View view) {
    return rewards_.get({reward, view}, [&] {
      return std::make_unique<RewardMean>(*context_, context_->spec.rewards[reward].level, view);
    });
  }

  std::shared_ptr<Context> context_;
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
