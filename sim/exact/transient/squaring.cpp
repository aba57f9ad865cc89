#include "sim/exact/transient/squaring.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <Eigen/Core>

#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_entries = std::size_t{1} << 27;

/// `left` times `right`, where the rows of `left` have `inner` entries.
std::vector<double> product(const std::vector<double>& left, const std::vector<double>& right,
                            StateIndex inner) {
  using Dense = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const auto rows = static_cast<Eigen::Index>(left.size() / inner);
  const auto columns = static_cast<Eigen::Index>(right.size() / inner);
  std::vector<double> result(rows * columns);
  Eigen::Map<Dense>(result.data(), rows, columns).noalias() =
      Eigen::Map<const Dense>(left.data(), rows, inner) *
      Eigen::Map<const Dense>(right.data(), inner, columns);
  return result;
}

void add_to(std::vector<double>& sum, const std::vector<double>& term, double factor = 1) {
  for (std::size_t index = 0; index < sum.size(); ++index) sum[index] += factor * term[index];
}

void scale_rows_to_one(std::vector<double>& matrix, StateIndex size) {
  for (auto row = matrix.begin(); row != matrix.end(); row += size) {
    const double total = std::accumulate(row, row + size, 0.0);
    std::for_each(row, row + size, [total](double& entry) { entry /= total; });
  }
}

/// The Poisson probabilities for a mean of at most 1, as far as they can be told from 0.
std::vector<double> poisson_terms(double mean) {
  std::vector<double> terms{std::exp(-mean)};
  while (terms.back() > 0) terms.push_back(terms.back() * mean / static_cast<double>(terms.size()));
  return terms;
}

}  // namespace

Squaring::Squaring(const JumpChain& jumps, const Distribution& initial,
                   const std::vector<Weights>& observed, const Deadline& deadline)
    : jumps_(jumps),
      initial_(initial),
      observed_(observed),
      deadline_(deadline),
      shortest_time_(std::ldexp(1.0, std::ilogb(1 / jumps.tick_rate()))) {}

Squaring::Moment Squaring::from(Distribution start, double t) {
  // The times are powers of two, so t splits into them without rounding.
  const double rest = std::fmod(t, shortest_time_);
  Moment moment = after_short_time(std::move(start), rest);
  double left = t - rest;
  while (left > 0) {
    const int power = std::ilogb(left);
    const auto level = static_cast<std::size_t>(power - std::ilogb(shortest_time_));
    while (integrals_.size() <= level) add_level();
    add_to(moment.integral, product(moment.distribution, integrals_[level], jumps_.size()));
    moment.distribution = product(moment.distribution, transitions(level), jumps_.size());
    left -= std::ldexp(1.0, power);
  }
  return moment;
}

Means Squaring::means(double t) {
  Moment moment = from(initial_, t);
  Means means{{}, std::move(moment.integral)};
  for (const Weights& weights : observed_)
    means.at.push_back(mean_of(weights, moment.distribution));
  return means;
}

Squaring::Moment Squaring::after_short_time(Distribution start, double t) const {
  const std::vector<double> chances = !jumps_.is_discrete() ? poisson_terms(jumps_.tick_rate() * t)
                                      : t == 0              ? std::vector<double>{1, 0}
                                                            : std::vector<double>{0, 1, 0};
  std::vector<double> at_least(chances.size());
  std::partial_sum(chances.rbegin(), chances.rend(), at_least.rbegin());

  Moment moment{Distribution(start.size(), 0)};
  Weights time_spent(start.size(), 0);
  Distribution next;
  for (std::size_t ticks = 0; ticks + 1 < chances.size(); ++ticks) {
    add_to(moment.distribution, start, chances[ticks]);
    add_to(time_spent, start, at_least[ticks + 1] / jumps_.tick_rate());
    const double chance = at_least[ticks];
    if (std::equal(start.begin(), start.end(), moment.distribution.begin(),
                   [chance](double term, double sum) { return chance * term <= 1e-18 * sum; })) {
      break;
    }
    jumps_.step(start, next);
    start.swap(next);
  }
  for (const Weights& weights : observed_) moment.integral.push_back(mean_of(weights, time_spent));
  return moment;
}

const Squaring::Matrix& Squaring::transitions(std::size_t level) const {
  return transitions_[std::min(level, transitions_.size() - 1)];
}

void Squaring::add_level() {
  const StateIndex size = jumps_.size();
  if (integrals_.empty()) {
    Matrix first, integrals;
    for (StateIndex state = 0; state < size; ++state) {
      deadline_.check();
      const Moment row = after_short_time(starting_in(state, size), shortest_time_);
      first.insert(first.end(), row.distribution.begin(), row.distribution.end());
      integrals.insert(integrals.end(), row.integral.begin(), row.integral.end());
    }
    transitions_.push_back(std::move(first));
    integrals_.push_back(std::move(integrals));
    return;
  }
  deadline_.check();
  const Matrix& last = transitions_.back();
  if (transitions_.size() * last.size() + integrals_.size() * integrals_[0].size() > max_entries) {
    throw NoExact("following the Markov chain for so long takes more than 1 GiB");
  }
  Matrix integrals = product(last, integrals_.back(), size);
  add_to(integrals, integrals_.back());
  integrals_.push_back(std::move(integrals));
  if (settled_) return;
  Matrix square = product(last, last, size);
  scale_rows_to_one(square, size);
  settled_ = std::equal(square.begin(), square.end(), last.begin(),
                        [](double a, double b) { return std::abs(a - b) <= 1e-13 * a; });
  transitions_.push_back(std::move(square));
}

}  // namespace relsim
