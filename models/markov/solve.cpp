#include "models/markov/solve.hpp"

#include <cmath>
#include <map>

#include "sim/exact/up_down_chain.hpp"

namespace relsim::markov {
namespace {

using Kind = UpDownMeasure::Kind;

std::vector<bool> up_states(const Spec& spec) {
  std::vector<bool> up = spec.down;
  up.flip();
  return up;
}

/// A level's parts above and below 0, or an indicator and its complement: two sums that each keep
/// their digits.
std::pair<Weights, Weights> two_sides(const Level& level) {
  std::pair<Weights, Weights> sides;
  for (const double value : level.values) {
    sides.first.push_back(std::max(value, 0.0));
    sides.second.push_back(level.is_indicator ? 1 - value : std::max(-value, 0.0));
  }
  return sides;
}

class Solver {
 public:
  Solver(const Spec& spec, const Deadline& deadline)
      : spec_(spec),
        deadline_(deadline),
        method_(spec.chain.description()),
        system_(spec.chain, spec.initial, up_states(spec), deadline) {
    for (const Measure& measure : spec.measures) {
      const auto* mean = std::get_if<LevelMeasure>(&measure);
      if (mean == nullptr || !mean->time) continue;
      if (!first_side_.emplace(mean->level, observed_.size()).second) continue;
      auto [first, second] = two_sides(spec.levels[mean->level]);
      observed_.push_back(std::move(first));
      observed_.push_back(std::move(second));
    }
  }

  Exact operator()(const LevelMeasure& measure) {
    const Level& level = spec_.levels[measure.level];
    const auto [first, second] = means_of_sides(measure);
    if (level.is_indicator) return Exact::of({first, second}, method_);
    Exact exact{first - second, method_};
    if (first != second) exact.relative_error *= (first + second) / std::abs(first - second);
    return exact;
  }

  Exact operator()(const UpDownMeasure& measure) {
    if (measure.value_kind != MeasureKind::probability) return {number(measure), method_};
    const Probability up = probability(measure);
    return Exact::of(measure.complement ? up.opposite() : up, method_);
  }

 private:
  std::pair<double, double> means_of_sides(const LevelMeasure& measure) {
    if (!measure.time) {
      const auto [first, second] = two_sides(spec_.levels[measure.level]);
      const Distribution& shares = system_.long_run_distribution();
      return {mean_of(first, shares), mean_of(second, shares)};
    }
    if (!levels_) levels_.emplace(spec_.chain, spec_.initial, observed_, deadline_);
    const std::vector<double> means = levels_->at(*measure.time);
    const std::size_t side = first_side_.at(measure.level);
    return {means[side], means[side + 1]};
  }

  Probability probability(const UpDownMeasure& measure) {
    switch (measure.kind) {
      case Kind::reliability:
        return system_.reliability(measure.argument);
      case Kind::availability_at:
        return system_.availability(measure.argument);
      case Kind::mean_availability:
        return system_.mean_availability(measure.argument);
      case Kind::interval_reliability:
        return system_.interval_reliability(measure.argument);
      default:
        return system_.availability();
    }
  }

  double number(const UpDownMeasure& measure) {
    switch (measure.kind) {
      case Kind::mttf:
        return system_.mttf();
      case Kind::life_sd:
        return system_.life_sd();
      case Kind::life_quantile:
        return system_.life_quantile(measure.argument);
      case Kind::density:
        return system_.density(measure.argument);
      case Kind::hazard:
        return system_.hazard(measure.argument);
      case Kind::mean_up_time:
        return system_.mean_up_time();
      case Kind::mean_down_time:
        return system_.mean_down_time();
      case Kind::failures:
        return system_.failures(measure.argument);
      default:
        return system_.failure_frequency();
    }
  }

  const Spec& spec_;
  Deadline deadline_;
  std::string method_;
  UpDownChain system_;
  std::vector<Weights> observed_;
  std::map<std::size_t, std::size_t> first_side_;  ///< It maps a level into `observed_`.
  std::optional<Transient> levels_;
};

}  // namespace

std::vector<Solution> solve(const Spec& spec, const Deadline& deadline) {
  Solver solver(spec, deadline);
  std::vector<Solution> solutions;
  solutions.reserve(spec.measures.size());
  for (const Measure& measure : spec.measures) {
    solutions.push_back(attempt([&] { return std::visit(solver, measure); }));
  }
  return solutions;
}

}  // namespace relsim::markov
