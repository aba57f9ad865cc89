#pragma once

#include <functional>
#include <map>
#include <vector>

#include "models/system/solve/assembly.hpp"

namespace relsim::system::solver {

/// The mean of a reward, as a sum of its levels times the probabilities of their events. Sums and
/// products of independent factors are taken term by term, so they may span any number of modules.
class RewardMean {
 public:
  /// The view must be `running` or `long_run`.
  RewardMean(Context& context, const Expression& level, View view);

  Exact over(Span span);

 private:
  using Ref = DecisionDiagram::Ref;
  /// The event of each value that a term can take.
  using Levels = std::map<double, Ref>;
  using Mean = std::function<double(const BddProbability&)>;

  /// The mean of the term times `factor` and the indicator of `event`.
  Mean mean(std::size_t term, double factor, Ref event);
  Mean mean_by_levels(const Levels& levels, double factor, Ref event);
  Mean mean_of_sum(std::size_t term, double factor, Ref event);
  Mean mean_of_product(std::size_t term, double factor, Ref event);
  Mean mean_of_tied_factors(std::vector<std::size_t> factors, double factor, Ref event);
  Mean mean_given_levels(std::size_t term, const Levels& scales, double factor, Ref event);

  Levels levels(std::size_t term);
  Levels combine(Expression::Operation operation, const Levels& left, const Levels& right);
  [[nodiscard]] std::vector<std::size_t> terms_under(std::size_t term) const;
  [[nodiscard]] std::vector<NodeId> nodes_in(std::size_t term) const;
  [[nodiscard]] bool are_independent(const std::vector<std::size_t>& terms) const;

  const Context& context_;
  std::vector<Expression::Term> terms_;  ///< The copies of a node are written out in them.
  Assembly assembly_;
  std::vector<Ref> events_;
  std::size_t work_ = 0;
  Mean mean_;
};

}  // namespace relsim::system::solver
