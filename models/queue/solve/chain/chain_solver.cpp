#include "models/queue/solve/chain/chain_solver.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/solve/chain/network_chain.hpp"

namespace relsim::queue {
namespace {

bool is_long_run(const Measure& measure) {
  const MeasureTraits traits = measure.traits();
  return !traits.at_instant && traits.subject != MeasureTraits::Subject::first_loss;
}

bool agree(const Exact& a, const Exact& b) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= 1e-10 * y; };
  return close(a.value, b.value) && close(a.complement.value_or(0), b.complement.value_or(0));
}

}  // namespace

Exact ChainSolver::solve(const Measure& measure) {
  deadline_.check();
  ChainScope scope = NetworkChain::scope_for(spec_, measure);
  for (const std::size_t index : scope.stations) {
    // Where the load is only an upper bound, the cut chains show whether the queue is stable.
    const Station& station = spec_.stations[index];
    if (is_long_run(measure) && station.traffic.exact && spec_.overloaded(station)) {
      throw NoExact(fmt::format("`{}` is overloaded", station.name));
    }
  }
  if (!chains_.contains(scope) &&
      std::ranges::any_of(MarkovNetwork(spec_, scope).stations(), &MarkovStation::is_cut)) {
    return by_cut_chains(std::move(scope), measure);
  }
  return chain_of(scope).answer(measure).exact;
}

/// Gives unlimited stations ever more room, until they hardly ever fill it and the value stays put.
Exact ChainSolver::by_cut_chains(ChainScope scope, const Measure& measure) {
  constexpr double negligible_at_cut = 1e-12;
  const std::int64_t least_cut = measure.metric == Metric::state ? measure.items() : 0;
  std::optional<Exact> previous;
  for (scope.cut = 12;; scope.cut += scope.cut / 2) {
    if (scope.cut < std::min(least_cut, max_counts)) continue;
    NetworkChain& chain = chain_of(scope);
    // A tagged item costs more than its network, and is not worth following in so small a one.
    if (is_long_run(measure) && chain.chance_at_cut() > 1e-8) continue;
    const NetworkChain::Answer answer = chain.answer(measure);
    if (previous && answer.at_cut < negligible_at_cut && agree(*previous, answer.exact)) {
      return answer.exact;
    }
    // A periodic chain is slow, so it is spared one more size where the cut is far out of reach.
    const double smaller = std::min(answer.exact.value, answer.exact.complement.value_or(0));
    if (chain.is_periodic() && is_long_run(measure) && answer.at_cut < 1e-14 * smaller)
      return answer.exact;
    previous = answer.exact;
  }
}

NetworkChain& ChainSolver::chain_of(const ChainScope& scope) {
  if (refused_chains_.contains(scope)) throw NoExact(refused_chains_.at(scope));
  if (chains_.contains(scope)) return *chains_.at(scope);
  try {
    return *chains_.emplace(scope, std::make_shared<NetworkChain>(spec_, scope, deadline_))
                .first->second;
  } catch (const NoExact& reason) {
    refused_chains_.emplace(scope, reason.what());
    throw;
  }
}

}  // namespace relsim::queue
