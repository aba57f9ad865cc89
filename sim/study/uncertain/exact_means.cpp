#include "sim/study/uncertain/exact_means.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/study/compare.hpp"
#include "sim/study/derived/derivation.hpp"
#include "sim/study/uncertain/draw_solver.hpp"

namespace relsim {
namespace {

/// Takes the mean over each law in turn, the first outermost.
class NestedMeans {
 public:
  NestedMeans(const Uncertainty& uncertainty, const DrawSolver& solver, int integrals)
      : uncertainty_(&uncertainty), solver_(&solver), max_halvings_(integrals > 1 ? 4 : 6) {
    for (const MeasureRequest& each : solver.measures())
      is_probability_.push_back(each.kind == MeasureKind::probability);
  }

  /// The mean given the values of the first laws.
  [[nodiscard]] SolvedValues given(const std::vector<double>& chosen, bool is_remote) const {
    std::optional<Law> next;
    const Uncertainty::Choose choose = [&](std::size_t law, const Quantiles& quantiles) {
      if (law == chosen.size()) next = quantiles.law();
      return law < chosen.size() ? chosen[law] : quantiles.at_score(0);
    };
    if (chosen.size() == uncertainty_->size()) return solver_->at(choose, is_remote);
    try {
      std::ignore = uncertainty_->draw(choose);
    } catch (const InputError&) {
      if (!next) return solver_->at(choose, is_remote);
    }
    return over(*next, chosen, is_remote);
  }

 private:
  [[nodiscard]] SolvedValues over(const Law& law, const std::vector<double>& chosen,
                                  bool is_remote) const {
    const auto with = [&](double value, bool is_far) {
      std::vector<double> longer = chosen;
      longer.push_back(value);
      return given(longer, is_remote || is_far);
    };
    SolvedValues sum(is_probability_.size(), SolvedValue::zero());
    const auto add = [&](double weight, const SolvedValues& part) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i].add(weight, part[i]);
    };
    const auto* triangle = std::get_if<Law::Triangular>(&law.family());
    if (law.is_discrete()) {
      for (const auto& [value, chance] : law.atoms()) add(chance, with(value, chance < 1e-6));
    } else if (const Law::Mixture* mixture = law.mixture()) {
      for (std::size_t i = 0; i < mixture->laws.size(); ++i)
        add(mixture->weights[i], over(mixture->laws[i], chosen, is_remote));
    } else if (triangle != nullptr && triangle->min < triangle->mode &&
               triangle->mode < triangle->max) {
      // Each side of the peak is smooth.
      const auto [min, mode, max] = *triangle;
      add((mode - min) / (max - min),
          over(Law(Law::Triangular{min, mode, mode}, law.shift()), chosen, is_remote));
      add((max - mode) / (max - min),
          over(Law(Law::Triangular{mode, mode, max}, law.shift()), chosen, is_remote));
    } else {
      const Quantiles quantiles(law);
      return mean_over_score(
          {[&](double z) {
             return with(quantiles.at_score(z), std::abs(z) > Uncertainty::remote_score);
           },
           is_probability_, uncertainty_->name(chosen.size()), max_halvings_, chosen.empty()});
    }
    return sum;
  }

  const Uncertainty* uncertainty_;
  const DrawSolver* solver_;
  int max_halvings_;
  std::vector<bool> is_probability_;
};

Solution solution_from(const SolvedValue& mean, MeasureKind kind, std::string method) {
  if (!mean.failure.empty()) return {std::nullopt, mean.failure};
  Exact exact{std::abs(mean.value) < 1e-12 * mean.size ? 0 : mean.value, std::move(method)};
  if (kind == MeasureKind::probability) {
    // The weights sum to 1 only roughly, so the larger side is taken from the smaller.
    exact.value = mean.complement < mean.value ? 1 - mean.complement : mean.value;
    exact.complement = mean.complement < mean.value ? mean.complement : 1 - mean.value;
  }
  if (const double scale = scale_of(kind, exact); scale > 0)
    exact.relative_error += mean.error / scale;
  return {exact};
}

}  // namespace

std::vector<Solution> exact_means(const Design& design, const Deadline& deadline) {
  constexpr double max_nodes = 50'000;
  constexpr double nodes_of_an_integral = 50;
  const Uncertainty& uncertainty = *design.uncertainty;
  int integrals = 0;
  double nodes = 1;
  std::ignore = uncertainty.draw([&](std::size_t /*law*/, const Quantiles& quantiles) {
    const bool is_discrete = quantiles.law().is_discrete();
    integrals += is_discrete ? 0 : 1;
    nodes *=
        is_discrete ? static_cast<double>(quantiles.law().atoms().size()) : nodes_of_an_integral;
    return quantiles.at_score(0);
  });
  if (integrals > 2 || nodes > max_nodes) {
    const Solution none{std::nullopt,
                        integrals > 2 ? "more than two uncertain parameters have a continuous law"
                                      : "the uncertain parameters have too many values together"};
    return {design.measures.size(), none};
  }

  std::vector<Solution> solutions = at_medians(design, deadline);
  std::vector<std::size_t> solved;
  std::vector<MeasureRequest> measures;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const MeasureRequest& measure = design.measures[i];
    solutions[i].approximations.clear();
    // Nodes could miss a narrow window between two jumps altogether.
    if (uncertainty.has_thresholds() ||
        (integrals > 0 && measure.derivation && has_jumps(measure.derivation->formula))) {
      solutions[i] = {std::nullopt, "it jumps as the uncertain parameters move"};
    } else if (solutions[i].exact) {
      solved.push_back(i);
      measures.push_back(measure);
    }
  }
  if (solved.empty()) return solutions;
  const DrawSolver solver(uncertainty, std::move(measures), deadline);
  const SolvedValues means = NestedMeans(uncertainty, solver, integrals).given({}, false);
  for (std::size_t k = 0; k < solved.size(); ++k) {
    Solution& solution = solutions[solved[k]];
    solution = solution_from(
        means[k], design.measures[solved[k]].kind,
        fmt::format("{} over {}; at the medians, {}", integrals > 0 ? "integral" : "sum",
                    uncertainty.names(), solution.exact->method));
  }
  return solutions;
}

}  // namespace relsim
