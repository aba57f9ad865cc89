#pragma once

#include <optional>

#include "models/queue/solve/feed.hpp"
#include "models/queue/solve/profile.hpp"

namespace relsim::queue {

/// A station to be solved by itself. The profiles made from it may refer to the spec and deadline.
struct IsolatedStation {
  const Spec& spec;
  const Station& station;
  std::optional<PoissonFeed> poisson;
  const Deadline& deadline;

  /// The method's name, with a word on the network if there is one.
  [[nodiscard]] std::string named(const std::string& method) const {
    if (station.feeders.empty()) return method;
    return method +
           (station.traffic.by_source.empty() ? " in a Jackson network" : " in a BCMP network");
  }
};

struct StationFormula {
  Support<Feature> support;
  /// It may take for granted that the station has no other features.
  std::optional<Profile> (*solve)(const IsolatedStation& isolated);

  std::optional<Profile> operator()(const IsolatedStation& isolated) const {
    return support.handles(features_at(isolated.spec, isolated.station)) ? solve(isolated)
                                                                         : std::nullopt;
  }
};

// Each of these gives nothing if its assumptions do not hold.

/// M/M/c/m, and for any service M/G/c/0, M/G/infinity and processor sharing with limited places.
extern const StationFormula birth_and_death;
/// M/M/c, and processor sharing with unlimited places.
extern const StationFormula erlang_delay;
/// Each source's wait at M/M/c with priorities.
extern const StationFormula markov_priorities;

/// Mean waits at M/G/1 or a clocked buffer with unlimited places, with batches and in any order.
extern const StationFormula mean_value_analysis;
/// The mean wait at M/G/1 whose server has exponential lives.
extern const StationFormula unreliable_server;
/// M/G/1/m and the clocked buffer; with unlimited places, their state probabilities.
extern const StationFormula embedded_chain;

/// G/M/c/m, with limited or unlimited places.
extern const StationFormula renewal_input;

/// M/M/c with any patience.
extern const StationFormula impatient_callers;

/// Items of a few sizes within a `capacity`, each with a server of its own.
extern const StationFormula kaufman_roberts;
/// The same with processor sharing, with no queue, or with one exponential service for all.
extern const StationFormula shared_memory;

/// A station of a product-form network with populations, and perhaps Poisson sources too.
extern const StationFormula closed_network;

/// What follows for any laws from the traffic equations, where nothing is lost.
extern const StationFormula flow_balance;

/// M/G/infinity at an instant.
std::optional<Exact> unlimited_servers_at(const IsolatedStation& isolated, const Measure& measure);

}  // namespace relsim::queue
