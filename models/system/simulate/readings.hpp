#pragma once

#include <span>
#include <vector>

#include "models/system/simulate/observable.hpp"
#include "models/system/simulate/system_simulator.hpp"

/// What can be read from a simulator at one instant, with no memory of its past.
namespace relsim::system {

/// Returns the count since the start, for an observable that is one or has one: a cost has the
/// money that was paid at instants. It must not be the failures of a node that has no census.
double count_of(const Observable& observable, const Layout& layout,
                const SystemSimulator& simulator);

/// Returns the money per unit of time that the owner of a cost pays now.
double cost_rate_of(const Observable& observable, const Layout& layout,
                    const SystemSimulator& simulator);

/// Sets the values of these variables of rewards. Copied blocks must be watched.
void read_reward_inputs(std::span<const std::size_t> inputs, const Layout& layout,
                        const SystemSimulator& simulator, std::vector<double>& values);

/// Evaluates a reward, and throws an InputError if it is undefined.
double reward_level(const Spec& spec, std::size_t reward, std::span<const double> values);

}  // namespace relsim::system
