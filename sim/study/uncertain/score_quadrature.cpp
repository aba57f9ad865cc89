#include "sim/study/uncertain/score_quadrature.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include <fmt/format.h>

#include "sim/run/threads.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {
namespace {

/// The density underflows soon after this score.
constexpr int last_score = 36;

double score_density(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

/// The trapezoidal sum of one measure.
struct Trapezoid {
  bool is_probability = false;
  SolvedValue sum = SolvedValue::zero();  ///< Without the step as a factor.
  std::array<int, 2> ends{};              ///< How far the nodes go on each side.
  bool is_settled = false;

  [[nodiscard]] bool is_open() const { return !is_settled && sum.failure.empty(); }
  [[nodiscard]] bool goes_by_complement() const {
    return is_probability && sum.complement < sum.value;
  }
  [[nodiscard]] double scale() const { return goes_by_complement() ? sum.complement : sum.size; }
  [[nodiscard]] double size_of(const SolvedValue& node) const {
    return goes_by_complement() ? node.complement : node.size;
  }
};

/// The walk of one measure into one tail.
struct TailWalk {
  bool goes_on = true;
  double last = 0;
  double before_last = 0;

  void step(Trapezoid& rule, int& end, int score, const SolvedValue& node,
            const std::string& parameter) {
    const bool is_remote = score > Uncertainty::remote_score;
    if (node.failure.empty() || !is_remote || node.is_infinite) {
      rule.sum.add(score_density(score), node);
      end = score;
      before_last = std::exchange(last, score_density(score) * rule.size_of(node));
      const bool has_died =
          score >= (rule.scale() > 0 ? 6 : 9) && last <= 1e-9 * rule.scale() && last <= before_last;
      if (has_died || !rule.sum.failure.empty()) goes_on = false;
      if (!goes_on || score < last_score) return;
    }
    goes_on = false;
    // What lies beyond cannot be solved, so it must be negligible by the trend so far.
    const double next = last < before_last ? last * last / before_last : last;
    if (next <= 1e-7 * rule.scale()) return;
    rule.sum.is_infinite =
        !rule.is_probability && last >= 0.8 * before_last && end > Uncertainty::remote_score;
    rule.sum.failure =
        rule.sum.is_infinite ? fmt::format("its mean over the law of `{}` is infinite", parameter)
        : node.failure.empty()
            ? fmt::format("its mean over the law of `{}` converges too slowly", parameter)
            : fmt::format("far in the tail of `{}`, {}", parameter, node.failure);
  }
};

void walk_outward(const ScoreIntegrand& integrand, std::vector<Trapezoid>& rules) {
  std::array walks{std::vector<TailWalk>(rules.size()), std::vector<TailWalk>(rules.size())};
  for (int score = 1; score <= last_score; ++score) {
    for (const std::size_t side : {0, 1}) {
      std::vector<TailWalk>& walk = walks.at(side);
      for (std::size_t i = 0; i < rules.size(); ++i) walk[i].goes_on &= rules[i].is_open();
      if (std::ranges::none_of(walk, &TailWalk::goes_on)) continue;
      const SolvedValues nodes = integrand.at(side == 0 ? -score : score);
      for (std::size_t i = 0; i < rules.size(); ++i) {
        if (walk[i].goes_on)
          walk[i].step(rules[i], rules[i].ends.at(side), score, nodes[i], integrand.parameter);
      }
    }
  }
}

/// Adds the nodes that lie halfway between those so far, which are `2 * step` apart.
void add_midpoints(const ScoreIntegrand& integrand, double step, std::vector<Trapezoid>& rules) {
  std::array<int, 2> ends{};
  for (const Trapezoid& rule : rules) {
    if (rule.is_open()) ends = {std::max(ends[0], rule.ends[0]), std::max(ends[1], rule.ends[1])};
  }
  std::vector<SolvedValues> nodes(static_cast<std::size_t>((ends[0] + ends[1]) / (2 * step)));
  const auto score_of = [&](std::size_t node) {
    return step * static_cast<double>(2 * node + 1) - ends[0];
  };
  const auto solve = [&](std::size_t node) { nodes[node] = integrand.at(score_of(node)); };
  if (integrand.in_parallel) {
    for_each_in_parallel(nodes.size(), solve);
  } else {
    for (std::size_t node = 0; node < nodes.size(); ++node) solve(node);
  }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    Trapezoid& rule = rules[i];
    for (std::size_t node = 0; node < nodes.size() && rule.is_open(); ++node) {
      const double z = score_of(node);
      if (z > -rule.ends[0] && z < rule.ends[1]) rule.sum.add(score_density(z), nodes[node][i]);
    }
  }
}

}  // namespace

void SolvedValue::add(double weight, const SolvedValue& other) {
  if (!failure.empty()) return;
  failure = other.failure;
  is_infinite = other.is_infinite;
  value += weight * other.value;
  complement += weight * other.complement;
  size += weight * other.size;
  error += weight * other.error;
}

SolvedValues mean_over_score(const ScoreIntegrand& integrand) {
  constexpr double tolerance = 3e-7;
  const SolvedValues centre = integrand.at(0);
  std::vector<Trapezoid> rules(centre.size());
  for (std::size_t i = 0; i < rules.size(); ++i) {
    rules[i].is_probability = integrand.is_probability[i];
    rules[i].sum.add(score_density(0), centre[i]);
  }
  walk_outward(integrand, rules);

  SolvedValues means(rules.size(), SolvedValue::zero());
  for (int halvings = 1;
       halvings <= integrand.max_halvings && std::ranges::any_of(rules, &Trapezoid::is_open);
       ++halvings) {
    const double step = std::ldexp(1.0, -halvings);
    const std::vector<Trapezoid> coarse = rules;
    add_midpoints(integrand, step, rules);
    for (std::size_t i = 0; i < rules.size(); ++i) {
      Trapezoid& rule = rules[i];
      const SolvedValue& before = coarse[i].sum;
      const double change =
          std::abs(rule.goes_by_complement() ? rule.sum.complement - 2 * before.complement
                                             : rule.sum.value - 2 * before.value);
      if (!rule.is_open() || change > tolerance * rule.scale() +
                                          std::min(rule.sum.error, 3 * tolerance * rule.scale()))
        continue;
      rule.is_settled = true;
      means[i].add(step, rule.sum);
      means[i].error += step * (change + 1e-7 * rule.scale());
    }
  }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (rules[i].is_settled) continue;
    means[i] = rules[i].sum;
    if (rules[i].is_open())
      means[i].failure = fmt::format("it is not smooth enough in `{}` to be integrated to 1e-6",
                                     integrand.parameter);
  }
  return means;
}

}  // namespace relsim
