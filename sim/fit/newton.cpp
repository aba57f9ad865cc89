#include "sim/fit/newton.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace relsim::fit {
namespace {

constexpr double difference_step = 1e-4;

struct Derivatives {
  Coordinates slope;
  Triangle bend;  ///< The second derivatives, with their signs turned.
};

Derivatives derivatives_of(const Surface& surface, const Coordinates& at, double here) {
  constexpr double h = difference_step;
  const auto rise = [&](std::size_t i, std::size_t j, double step) {
    Coordinates moved = at;
    moved[i] += step;
    if (j != i) moved[j] += step;
    return surface(moved) - here;
  };
  Derivatives result{Coordinates(at.size()), Triangle(at.size())};
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double ahead = rise(i, i, h), behind = rise(i, i, -h);
    result.slope[i] = (ahead - behind) / (2 * h);
    result.bend[i].assign(i + 1, -(ahead + behind) / (h * h));
    for (std::size_t j = 0; j < i; ++j) {
      const double diagonal = -(rise(i, j, h) + rise(i, j, -h)) / (h * h);
      result.bend[i][j] = (diagonal - result.bend[i][i] - result.bend[j][j]) / 2;
    }
  }
  return result;
}

/// Cholesky's factor of the matrix with `damping` added to its diagonal, if that is positive.
std::optional<Triangle> cholesky(Triangle matrix, double damping = 0) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    matrix[i][i] += damping;
    for (std::size_t j = 0; j <= i; ++j) {
      for (std::size_t k = 0; k < j; ++k) matrix[i][j] -= matrix[i][k] * matrix[j][k];
      if (j == i && !(matrix[i][i] > 0 && std::isfinite(matrix[i][i]))) return std::nullopt;
      matrix[i][j] = j == i ? std::sqrt(matrix[i][i]) : matrix[i][j] / matrix[j][j];
    }
  }
  return matrix;
}

Coordinates solved(const Triangle& factor, Coordinates right) {
  for (std::size_t i = 0; i < right.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) right[i] -= factor[i][j] * right[j];
    right[i] /= factor[i][i];
  }
  for (std::size_t i = right.size(); i-- > 0;) {
    for (std::size_t j = i + 1; j < right.size(); ++j) right[i] -= factor[j][i] * right[j];
    right[i] /= factor[i][i];
  }
  return right;
}

double dot(const Coordinates& a, const Coordinates& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double standard_error(const Surface& likelihood, const Coordinates& best, const Surface& quantity) {
  const auto factor = cholesky(derivatives_of(likelihood, best, likelihood(best)).bend);
  const Coordinates slope = derivatives_of(quantity, best, quantity(best)).slope;
  const double error = factor ? std::sqrt(dot(slope, solved(*factor, slope))) : NAN;
  return error > 0 ? std::min(error, 1 + std::abs(quantity(best))) : 0.1;
}

}  // namespace

Summit ascend(const Surface& surface, const Coordinates& start) {
  constexpr int max_ascents = 100;
  constexpr double longest = 1.5;
  Summit summit{start, surface(start), start.empty()};
  for (int steps = 0; steps < max_ascents && std::isfinite(summit.height) && !start.empty();
       ++steps) {
    const auto [slope, bend] = derivatives_of(surface, summit.at, summit.height);
    std::optional<Triangle> factor = cholesky(bend);
    const bool is_concave = factor.has_value();
    for (int power = -2; !factor && power < 30; ++power)
      factor = cholesky(bend, std::pow(4, power));
    if (!factor) break;
    const Coordinates step = solved(*factor, slope);
    const double promised = dot(step, slope) / 2;
    if (!std::isfinite(promised)) break;
    Coordinates next = summit.at;
    double height = -INFINITY;
    double share = std::min(1.0, longest / std::sqrt(dot(step, step)));
    // Close to the top, rounding hides what a step gains.
    const bool is_close = promised < 1e-9 + 1e-14 * std::abs(summit.height);
    for (int tries = 0; tries < (is_close ? 1 : 20) && !(height > summit.height); ++tries) {
      for (std::size_t i = 0; i < next.size(); ++i) next[i] = summit.at[i] + share * step[i];
      height = surface(next);
      share /= 3;
    }
    const bool has_risen = height > summit.height;
    if (has_risen || (is_close && height > summit.height - 1e-6)) summit = {next, height};
    if (has_risen && !is_close) continue;
    summit.is_reached = is_concave && promised < 1e-5 && dot(step, step) < 1e-4;
    break;
  }
  return summit;
}

std::optional<Triangle> covariance_root(const Surface& likelihood, const Coordinates& best) {
  const auto factor = cholesky(derivatives_of(likelihood, best, likelihood(best)).bend);
  if (!factor) return std::nullopt;
  Triangle covariance;
  for (std::size_t i = 0; i < best.size(); ++i) {
    Coordinates unit(best.size());
    unit[i] = 1;
    covariance.push_back(solved(*factor, unit));
    covariance.back().resize(i + 1);
  }
  return cholesky(covariance);
}

// A spring pulls the quantity towards an anchor. Wherever the search then comes to rest, the
// likelihood is the highest for that value of the quantity, so the point lies on the profile.
Interval profile_range(const Surface& likelihood, const Coordinates& best, const Surface& quantity,
                       double drop) {
  constexpr double farthest = 100;
  const double top = likelihood(best);
  const double centre = quantity(best);
  if (best.empty() || drop <= 0 || !std::isfinite(centre)) return {centre, centre};
  const double error = standard_error(likelihood, best, quantity);
  const double wanted = std::sqrt(2 * drop);
  struct Rest {
    double reach, excess;
    Coordinates at;
  };
  const auto end = [&](double sign) -> double {
    const auto rest_at = [&](double reach, const Coordinates& start) {
      const Summit summit = ascend(
          [&](const Coordinates& at) {
            const double stretch = 2 * (quantity(at) - centre - sign * reach) / error;
            return std::isfinite(stretch) ? likelihood(at) - stretch * stretch / 2 : -INFINITY;
          },
          start);
      const double fall = std::max(top - likelihood(summit.at), 0.0);
      return Rest{reach, std::sqrt(2 * fall) - wanted, summit.at};
    };
    Rest inside{0, -wanted, best};
    Rest outside = rest_at(error * wanted, best);
    while (outside.excess < 0) {
      if (outside.reach > 10 * (farthest + std::abs(centre))) return sign * INFINITY;
      inside = outside;
      outside = rest_at(1.6 * inside.reach, inside.at);
    }
    // This is the Illinois rule, which halves the weight of an end that stays.
    double inner = inside.excess, outer = outside.excess;
    for (int steps = 0, last_side = 0; steps < 40 && outside.excess > 1e-7; ++steps) {
      const Rest rest =
          rest_at((inside.reach * outer - outside.reach * inner) / (outer - inner), inside.at);
      if (std::abs(rest.excess) < 1e-7) return quantity(rest.at);
      const int side = rest.excess < 0 ? -1 : 1;
      (side < 0 ? inside : outside) = rest;
      (side < 0 ? inner : outer) = rest.excess;
      if (side == last_side) (side < 0 ? outer : inner) /= 2;
      last_side = side;
    }
    return quantity(outside.at);
  };
  return {std::min(end(-1), centre), std::max(end(1), centre)};
}

}  // namespace relsim::fit
