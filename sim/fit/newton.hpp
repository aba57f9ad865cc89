#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/stats/distributions.hpp"

/// Searches on a smooth log-likelihood in a few coordinates, each of which changes a law markedly
/// over a step of about 1.
namespace relsim::fit {

using Coordinates = std::vector<double>;
using Surface = std::function<double(const Coordinates&)>;
using Triangle = std::vector<std::vector<double>>;

struct Summit {
  Coordinates at;
  double height = 0;
  bool is_reached = false;  ///< It is a true maximum, and not just where the search ended.
};

Summit ascend(const Surface& surface, const Coordinates& start);

/// The lower triangle L of which L L' is the inverse of the observed information.
std::optional<Triangle> covariance_root(const Surface& likelihood, const Coordinates& best);

/// The values that `quantity` takes where the likelihood is within `drop` of its maximum at `best`.
/// It should vary like a logarithm. An end is infinite where the data set no bound.
Interval profile_range(const Surface& likelihood, const Coordinates& best, const Surface& quantity,
                       double drop);

}  // namespace relsim::fit
