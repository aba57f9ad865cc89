#include "sim/exact/convolution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/exact/integrate.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/exact/transient/jump_chain.hpp"

namespace relsim {
namespace {

/// The mean of the survival over a cell, given its values at both ends.
Probability mean_over(const Lifetime& time, double from, double to, Probability at_from,
                      Probability at_to, const Deadline& deadline) {
  const bool is_early = at_to.no < at_from.yes;
  const auto smaller_side = [&](double t) {
    const Probability value = time.outlasts(t);
    return is_early ? value.no : value.yes;
  };
  const double most = is_early ? at_to.no : at_from.yes;
  const double least = is_early ? at_from.no : at_to.yes;
  const auto kink = std::upper_bound(time.kinks.begin(), time.kinks.end(), from);
  const bool is_smooth = least > 0.7 * most && (kink == time.kinks.end() || *kink >= to);

  double mean = most;
  if (least != most && (is_smooth || most < 1e-30)) {  // Gauss's rule of three points.
    const double middle = (from + to) / 2;
    const double reach = std::sqrt(0.15) * (to - from);
    const double sides = smaller_side(middle - reach) + smaller_side(middle + reach);
    mean = (8 * smaller_side(middle) + 5 * sides) / 18;
  } else if (least != most) {
    mean = integrate(smaller_side, from, to, time.kinks, deadline, 1e-10) / (to - from);
  }
  return is_early ? Probability{1 - mean, mean} : Probability{mean, 1 - mean};
}

}  // namespace

Lifetime Lifetime::of(const Law& law) {
  return {[law](double t) { return relsim::outlasts(law, t); }, law.kinks()};
}

Lattice Lattice::zero(std::size_t size) {
  return of(std::vector<Probability>(size, Probability{0, 1}));
}

Lattice Lattice::of(const std::vector<Probability>& exceeds) {
  Lattice lattice;
  Probability before{1, 0};
  for (const Probability now : exceeds) {
    lattice.mass.push_back(std::max(0.0, now.no < 0.5 ? now.no - before.no : before.yes - now.yes));
    lattice.tail.push_back(now.yes);
    before = now;
  }
  return lattice;
}

Lattice Lattice::of(const Lifetime& time, const Mesh& mesh, const Deadline& deadline) {
  std::vector<Probability> means;
  Probability at_from = time.outlasts(0);
  for (std::size_t cell = 0; cell < mesh.cells; ++cell) {
    if (cell % 256 == 0) deadline.check();
    const double from = static_cast<double>(cell) * mesh.step;
    const double to = static_cast<double>(cell + 1) * mesh.step;
    const Probability at_to = time.outlasts(to);
    means.push_back(mean_over(time, from, to, at_from, at_to, deadline));
    at_from = at_to;
  }
  return of(means);
}

Lattice Lattice::plus(const Lattice& other, const Deadline& deadline) const {
  Lattice sum{convolve(mass, other.mass, deadline), convolve(mass, other.tail, deadline)};
  std::transform(tail.begin(), tail.end(), sum.tail.begin(), sum.tail.begin(), std::plus());
  return sum;
}

Lattice Lattice::times(int count, const Deadline& deadline) const {
  if (count == 0) return zero(mass.size());
  if (count == 1) return *this;
  const Lattice half = times(count / 2, deadline);
  const Lattice twice = half.plus(half, deadline);
  return count % 2 == 0 ? twice : twice.plus(*this, deadline);
}

Lattice Lattice::with_chance(double probability) const {
  Lattice thinned = *this;
  for (double& value : thinned.mass) value *= probability;
  for (double& value : thinned.tail) value *= probability;
  thinned.mass.front() += 1 - probability;
  return thinned;
}

MeshedTime::MeshedTime(const Lattice& steps, const Mesh& mesh)
    : mesh_(mesh),
      survival_(steps.tail),
      ended_(steps.mass.size()),
      density_(rates_over_cells(steps.mass, mesh)) {
  std::partial_sum(steps.mass.begin(), steps.mass.end(), ended_.begin());
}

std::vector<double> convolve(const std::vector<double>& first, const std::vector<double>& second,
                             const Deadline& deadline) {
  const FlushToZero flush;
  const auto last = std::find_if(second.rbegin(), second.rend(), [](double x) { return x != 0; });
  const std::vector<double> reversed(last, second.rend());
  std::vector<double> result(first.size());
  for (std::ptrdiff_t k = 0; k < std::ssize(first); ++k) {
    if (k % 512 == 511) deadline.check();
    const std::ptrdiff_t terms = std::min(k + 1, std::ssize(reversed));
    result[static_cast<std::size_t>(k)] = std::transform_reduce(
        reversed.end() - terms, reversed.end(), first.begin() + (k + 1 - terms), 0.0);
  }
  return result;
}

std::vector<double> rates_over_cells(const std::vector<double>& mass, const Mesh& mesh) {
  std::vector<double> rates(mass.size(), 0);
  for (std::size_t cell = 0; cell + 1 < mass.size(); ++cell) {
    rates[cell] = ((cell == 0 ? 2 : 1) * mass[cell] + mass[cell + 1]) / (2 * mesh.step);
  }
  return rates;
}

}  // namespace relsim
