#include "sim/exact/mesh.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

using Sequence = std::vector<double>;

/// With the factors 3 and 5, round times mostly fall on the edge of a cell.
constexpr std::size_t min_steps = 60;
constexpr std::size_t max_steps = 15'360;
constexpr std::size_t min_meshes = 4;
constexpr double wanted_error = 1e-9;
/// Covers errors that shrink as slowly as the root of the step.
constexpr double safety = 5;
// A kink just beside the edge of a cell looks as if on it, until the mesh is fine enough.
constexpr std::size_t min_steps_with_kinks = max_steps / 2;
constexpr double least_error_with_kinks = 1e-7;

/// Removes an error that shrinks by this factor from one term to the next.
Sequence richardson(const Sequence& terms, double factor) {
  Sequence better;
  for (std::size_t i = 1; i < terms.size(); ++i) {
    better.push_back(terms[i] + (terms[i] - terms[i - 1]) / (factor - 1));
  }
  return better;
}

/// The same for a factor that is unknown, as it is where a density is not smooth at 0.
Sequence aitken(const Sequence& terms) {
  Sequence better;
  for (std::size_t i = 2; i < terms.size(); ++i) {
    const double change = terms[i] - terms[i - 1];
    const double ratio = change / (terms[i - 1] - terms[i - 2]);
    better.push_back(terms[i] + (ratio > 0.02 && ratio < 0.85 ? change * ratio / (1 - ratio) : 0));
  }
  return better;
}

/// Two changes are asked to be small, since one may be so by chance.
double error_of(const Sequence& terms, double shrinking) {
  if (terms.size() < 3) return INFINITY;
  const auto last = terms.rbegin();
  return std::max(std::abs(last[0] - last[1]), std::abs(last[1] - last[2]) / shrinking);
}

/// In logarithms, since far in a tail the error of a mesh is a factor.
Refined extrapolate(const Sequence& logarithms) {
  const Sequence second_order = richardson(logarithms, 4);
  Refined best{std::exp(logarithms.back()), INFINITY};
  const auto consider = [&](const Sequence& terms, double shrinking) {
    const double error = error_of(terms, shrinking);
    if (error < best.relative_error) best = {std::exp(terms.back()), error};
  };
  consider(logarithms, 4);
  consider(second_order, 16);
  const Sequence fourth_order = richardson(second_order, 16);
  consider(fourth_order, 64);
  consider(richardson(fourth_order, 64), 256);
  consider(aitken(second_order), 16);
  consider(aitken(aitken(second_order)), 16);
  return best;
}

}  // namespace

double Mesh::value_at(double t, const std::vector<double>& means) const {
  const double position = std::clamp(t / step - 0.5, 0.0, static_cast<double>(cells - 2));
  const auto cell = static_cast<std::size_t>(position);
  const double share = position - static_cast<double>(cell);
  return (1 - share) * means[cell] + share * means[cell + 1];
}

double Mesh::integral(const std::function<double(double)>& f) const {
  double sum = 0;
  for (std::size_t cell = 0; cell + 2 < cells; ++cell) {
    sum += f((static_cast<double>(cell) + 0.5) * step);
  }
  return sum * step;
}

Refined refine(const std::function<double(const Mesh&)>& result, double horizon, double spread,
               bool has_kinks, const Deadline& deadline) {
  // Meshes that are too coarse to see a law at all can agree on a wrong result.
  std::size_t steps = min_steps;
  while (static_cast<double>(steps) * 2 * spread < horizon) {
    steps *= 2;
    if (steps << (min_meshes - 1) > max_steps) {
      throw NoExact(fmt::format(
          "time {:g} is too long beside the spread of the lives for a numerical convolution",
          horizon));
    }
  }
  Sequence logarithms;
  Refined best{0, INFINITY};
  for (std::size_t zeros = 0; steps <= max_steps; steps *= 2) {
    deadline.check();
    const double value = result(Mesh::up_to(horizon, steps));
    if (!std::isfinite(value)) return {value, INFINITY};
    if (value <= 0) {
      logarithms.clear();
      best = {0, INFINITY};
      if (++zeros == min_meshes) return {0, wanted_error};
      continue;
    }
    zeros = 0;
    logarithms.push_back(std::log(value));
    best = extrapolate(logarithms);
    if (has_kinks && steps < min_steps_with_kinks) continue;
    if (logarithms.size() >= min_meshes && best.relative_error <= wanted_error) break;
  }
  return {best.value, std::max(safety * std::max(best.relative_error, wanted_error),
                               has_kinks ? least_error_with_kinks : 0)};
}

}  // namespace relsim
