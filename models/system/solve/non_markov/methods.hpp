#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

// The methods that allow any law. Each lists the features that it handles, and gives nothing
// unless the module also has its shape.

namespace relsim::system::solver {

struct Method {
  Support<Feature> support;
  /// It may take for granted that the module has no other features.
  std::optional<Process> (*solve)(Context& context, const Module& module, View view);

  std::optional<Process> operator()(Context& context, const Module& module, View view) const {
    return support.handles(context.features(module)) ? solve(context, module, view) : std::nullopt;
  }
};

/// A part whose units age, fail and are repaired each on its own.
extern const Method independent_units;

/// Spares that are used one after another and never repaired: a sum of lives.
extern const Method cold_spares;

/// The same for the members of a standby block.
extern const Method cold_members;

/// Two units that are never repaired, with any ageing of the spare and any load on the survivor.
extern const Method unrepaired_pair;

/// Parts in series that are swapped at once from one kit.
extern const Method parts_on_a_kit;

/// In the long run, parts in series of which none ages while one is down.
extern const Method series_that_stops;

/// A part with one spare, exponential lives, and one repairer.
extern const Method repaired_pair;

/// Parts that are never repaired, and that only shocks tie together.
extern const Method under_shocks;

/// Parts that are never repaired, in phases of fixed length.
extern const Method phased_mission;
/// A block with a time reserve. Throws NoExact for a module that holds one in another way.
extern const Method time_reserve;

/// Whether no unit of the part ages differently, or is kept from use, because of another.
bool units_are_independent(const Context& context, NodeId node);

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
