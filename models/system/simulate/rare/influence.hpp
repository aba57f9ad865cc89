#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/rare/goal.hpp"

namespace relsim::system {

/// Marks the parts, crews and stocks that can bear on a goal, also by way of a crew or a stock.
struct Influence {
  Influence(const Spec& spec, const Goal& goal);

  /// Whether this stock is one of those marked, or draws on one.
  [[nodiscard]] bool draws_on_them(const Spec& spec, std::optional<std::size_t> stock) const;

  std::vector<bool> parts, crews, stocks;
};

}  // namespace relsim::system
