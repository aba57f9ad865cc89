#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "models/system/solve/process.hpp"

// These functions turn readings at single moments into exact values.

namespace relsim::system::solver {

constexpr double quadrature_tolerance = 1e-11;

using Side = double Probability::*;
using Observable = std::function<double(const Query&)>;

/// A result that depends on times up to `horizon`, taken to the limit if it needs a mesh.
Exact exact_number(const Traits& traits, double horizon, const Deadline& deadline,
                   const std::function<double(const Mesh&)>& result);
/// The same for the side `wanted` of a probability, found from the smaller side.
Exact exact_probability(const Traits& traits, double horizon, Side wanted, const Deadline& deadline,
                        const std::function<double(const Mesh&, Side)>& result);

double long_run_mean(const Traits& traits, const Deadline& deadline, const Observable& value);
double mean_until(double t, const Traits& traits, const Mesh& mesh, const Deadline& deadline,
                  const Observable& value);

/// Integrates from 0 to the mesh's horizon.
double integral_on(const Mesh& mesh, const Traits& traits, const std::function<double(double)>& f);

/// The kinks, and the beats up to t. Nothing if there are too many beats to integrate over.
std::optional<std::vector<double>> breaks_until(double t, const Traits& traits);

}  // namespace relsim::system::solver
