#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "sim/base/deadline.hpp"

namespace relsim {

/// Equal cells of time from 0 on. A function is known by its mean over each.
struct Mesh {
  double step = 0;
  std::size_t cells = 0;

  /// `steps` cells up to the horizon, and those that are needed to read a value there.
  static Mesh up_to(double horizon, std::size_t steps) {
    return {horizon / static_cast<double>(steps), steps + 2};
  }
  bool operator==(const Mesh&) const = default;

  [[nodiscard]] double value_at(double t, const std::vector<double>& means) const;
  /// Integrates f from 0 to the horizon, from its values at the middle of each cell.
  [[nodiscard]] double integral(const std::function<double(double)>& f) const;
};

struct Refined {
  double value;
  double relative_error;  ///< Estimated from how the last results differ.
};

/// The limit of a result that is not negative, as its mesh over the horizon gets finer. The step is
/// halved, starting below twice the `spread` of the laws, until the extrapolated result has nine
/// digits or the mesh has about 16,000 cells. NoExact if the horizon is too long to start.
/// `has_kinks` says that a law bends or jumps after time 0.
Refined refine(const std::function<double(const Mesh&)>& result, double horizon, double spread,
               bool has_kinks, const Deadline& deadline);

}  // namespace relsim
