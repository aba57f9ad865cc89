#include "models/queue/solve/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/read/admission.hpp"
#include "models/queue/solve/approximations.hpp"
#include "models/queue/solve/formulas.hpp"

namespace relsim::queue {
namespace {

/// Stations downstream never matter, and those upstream only by the items that they pass on.
constexpr Support<Feature> decomposition{"solving a station with those upstream", core_features};

constexpr std::array formulas{&birth_and_death,   &erlang_delay,      &mean_value_analysis,
                              &markov_priorities, &unreliable_server, &embedded_chain,
                              &renewal_input,     &flow_balance};

/// Whether this source's items fare just as all items do.
bool is_typical(const IsolatedStation& isolated, const Measure& measure) {
  const Station& station = isolated.station;
  if (isolated.spec.sources.size() == 1) return true;
  if (station.feeders.empty() && station.sources.size() == 1) return true;
  return isolated.poisson && isolated.poisson->by_source && !isolated.poisson->batches &&
         (measure.metric == Metric::loss || !station.ranks_items());
}

bool agree(const Exact& a, const Exact& b) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= 1e-10 * y; };
  return close(a.value, b.value) && close(a.complement.value_or(0), b.complement.value_or(0));
}

}  // namespace

Solution Solver::solve(const Measure& measure) {
  if (const auto reason = decomposition.why_not(features_)) return {std::nullopt, *reason};
  if (!measure.is_core()) return {std::nullopt, "no exact method gives this measure"};
  Solution solution = attempt([&] { return exact_value(measure); });
  if (!solution.exact) solution.approximations = approximations_of(spec_, measure, deadline_);
  return solution;
}

Exact Solver::exact_value(Measure measure) {
  const Station& station = spec_.stations[measure.station];
  const IsolatedStation isolated{spec_, station, feeds_[measure.station], deadline_};
  // The formulas take for granted that such items get in, whereas the chain counts them.
  if (measure.source && !is_surely_admitted(spec_, *measure.source, measure.station)) {
    return by_chain(measure);
  }
  if (measure.source && is_typical(isolated, measure)) measure.source.reset();
  if (measure.traits().at_instant) {
    const std::optional<Exact> exact = unlimited_servers_at(isolated, measure);
    return exact ? *exact : by_chain(measure);
  }
  for (std::size_t formula = 0; formula < formulas.size(); ++formula) {
    const std::pair key(measure.station, formula);
    if (!profiles_.contains(key)) profiles_.emplace(key, (*formulas[formula])(isolated));
    const std::optional<Profile>& profile = profiles_.at(key);
    if (!profile) continue;
    if (const auto exact = value_in(*profile, spec_, measure, deadline_)) return *exact;
  }
  return by_chain(measure);
}

Exact Solver::by_chain(const Measure& measure) {
  deadline_.check();
  ChainScope scope{spec_.upstream_of({measure.station}), measure.source};
  bool finite = true;
  try {
    for (const std::size_t index : scope.stations) {
      const Station& station = spec_.stations[index];
      finite = finite && station.finite();
      // Where the load is only an upper bound, the cut chains show whether the queue is stable.
      if (!measure.traits().at_instant && station.traffic.exact && spec_.overloaded(station)) {
        throw NoExact(fmt::format("`{}` is overloaded", station.name));
      }
    }
    return finite ? ask_chain(scope, measure).exact : by_cut_chains(std::move(scope), measure);
  } catch (const NoExact& reason) {
    throw NoExact(fmt::format("no formula gives it for this station, and {}", reason.what()));
  }
}

/// Gives unlimited stations ever more room, until they hardly ever fill it and the value stays put.
Exact Solver::by_cut_chains(ChainScope scope, const Measure& measure) {
  constexpr double negligible_at_cut = 1e-12;
  const std::int64_t least_cut = measure.metric == Metric::state ? measure.items() : 0;
  std::optional<Exact> previous;
  for (scope.cut = 12;; scope.cut += scope.cut / 2) {
    if (scope.cut < std::min(least_cut, max_counts)) continue;
    const NetworkChain::Answer answer = ask_chain(scope, measure);
    if (previous && answer.at_cut < negligible_at_cut && agree(*previous, answer.exact)) {
      return answer.exact;
    }
    previous = answer.exact;
  }
}

NetworkChain::Answer Solver::ask_chain(const ChainScope& scope, const Measure& measure) {
  if (refused_chains_.contains(scope)) throw NoExact(refused_chains_.at(scope));
  try {
    chains_.try_emplace(scope, spec_, scope, deadline_);
  } catch (const NoExact& reason) {
    refused_chains_.emplace(scope, reason.what());
    throw;
  }
  return chains_.at(scope).answer(measure);
}

}  // namespace relsim::queue
