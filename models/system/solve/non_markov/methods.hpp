#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

// The methods that allow any law. Each gives nothing unless the module has its shape.

namespace relsim::system::solver {

/// A part whose units age, fail and are repaired each on its own.
std::optional<Process> independent_units(Context& context, const Module& module, View view);

/// Spares that are used one after another and never repaired: a sum of lives.
std::optional<Process> cold_spares(Context& context, const Module& module, View view);

/// The same for the members of a standby block.
std::optional<Process> cold_members(Context& context, const Module& module, View view);

/// Two units that are never repaired, with any ageing of the spare and any load on the survivor.
std::optional<Process> unrepaired_pair(Context& context, const Module& module, View view);

/// Parts in series that are swapped at once from one kit.
std::optional<Process> parts_on_a_kit(Context& context, const Module& module, View view);

/// In the long run, parts in series of which none ages while one is down.
std::optional<Process> series_that_stops(Context& context, const Module& module, View view);

/// A part with one spare, exponential lives, and one repairer.
std::optional<Process> repaired_pair(Context& context, const Module& module, View view);

/// Parts that are never repaired, and that only shocks tie together.
std::optional<Process> under_shocks(Context& context, const Module& module, View view);

/// A block with a time reserve. Throws NoExact for a module that holds one in another way.
std::optional<Process> time_reserve(Context& context, const Module& module, View view);

/// Whether no unit of the part ages differently, or is kept from use, because of another.
bool units_are_independent(const Context& context, NodeId node);

/// The module's only node, if it is a part that no crew, stock, shock or system's state acts on.
inline const Part* lone_part(const Spec& spec, const Module& module) {
  const bool is_lone = module.nodes.size() == 1 && module.crews.empty() && module.stocks.empty() &&
                       module.shocks.empty() && !module.stops_while_down;
  return is_lone ? &spec.parts[module.nodes.front()] : nullptr;
}

/// Whether all that matters of the module is the time until one of its outputs is down.
inline bool only_first_outage_matters(const Module& module, View view) {
  const auto is_decisive = [](const Module::Output& output) { return output.decisive; };
  return module.has_plain_output() ||
         (view == View::first_failure &&
          std::all_of(module.outputs.begin(), module.outputs.end(), is_decisive));
}

/// Lets a process that is up or down stand for all outputs of a module together.
inline Process for_all_outputs(Process process, const Module& module) {
  process.outcomes = {Outcome(module.outputs.size(), false), Outcome(module.outputs.size(), true)};
  return process;
}

}  // namespace relsim::system::solver
