#pragma once

#include <optional>

#include "models/system/solve/context.hpp"
#include "sim/exact/counts.hpp"

/// Stocks that only Poisson demands from outside draw on.
namespace relsim::system::solver {

/// The long-run law of the demands waiting less the spares on the shelf.
struct Shortage {
  counting::Counts law;
  std::string method;
};

/// The rate of all demands on the stock, if they are one Poisson stream.
std::optional<double> poisson_demand(const Context& context, std::size_t stock);

/// What shelf + on order - waiting always is, if each demand orders one spare.
std::optional<int> base_level(const Stock& stock);

/// Returns nothing if no formula applies.
std::optional<Shortage> shortage_of(const Context& context, std::size_t stock);

/// The same as if each order waited the mean time at the stock behind: Sherbrooke's METRIC.
std::optional<Shortage> shortage_by_metric(const Context& context, std::size_t stock);

}  // namespace relsim::system::solver
