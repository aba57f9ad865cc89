#include "models/system/solve/choose_process.hpp"

#include <initializer_list>

#include "models/system/solve/markov/chain_process.hpp"
#include "models/system/solve/non_markov/methods.hpp"

namespace relsim::system::solver {
namespace {

/// Where another method is at hand, a chain is not worth waiting for beyond this size.
constexpr std::size_t max_states_on_trial = 20'000;

std::optional<Process> first_that_applies(std::initializer_list<Method> methods, Context& context,
                                          const Module& module, View view) {
  for (const Method& method : methods) {
    if (std::optional<Process> process = method(context, module, view)) return process;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Process> process_without_chain(Context& context, const Module& module, View view) {
  return first_that_applies({time_reserve, independent_units, cold_spares, parts_on_a_kit,
                             series_that_stops, phased_mission},
                            context, module, view);
}

Process choose_process(Context& context, const Module& module, View view) {
  std::optional<Process> process = process_without_chain(context, module, view);
  if (process && !process->is_last_resort) return std::move(*process);
  try {
    return chain_process(context, module, view, process ? max_states_on_trial : max_chain_states);
  } catch (const NoExact&) {
    if (!process) {
      process = first_that_applies({cold_members, unrepaired_pair, repaired_pair, under_shocks},
                                   context, module, view);
    }
    if (!process) throw;
    return std::move(*process);
  }
}

}  // namespace relsim::system::solver
