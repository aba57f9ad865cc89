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

  /// Poisson arrivals one by one, at servers that never fail.
  [[nodiscard]] bool is_classical() const {
    return poisson && !poisson->batches && !station.breakdown;
  }
  /// The method's name, with a word on the network if there is one.
  [[nodiscard]] std::string named(const std::string& method) const {
    return station.feeders.empty() ? method : method + " in a Jackson network";
  }
};

// Each of these gives nothing if its assumptions do not hold.

/// M/M/c/m, and with no queue, M/G/c/0 and M/G/infinity.
std::optional<Profile> birth_and_death(const IsolatedStation& isolated);
/// M/M/c.
std::optional<Profile> erlang_delay(const IsolatedStation& isolated);
/// Each source's mean wait at M/M/c with priorities.
std::optional<Profile> markov_priorities(const IsolatedStation& isolated);

/// Mean waits at M/G/1 or a clocked buffer with unlimited places, with batches and in any order.
std::optional<Profile> mean_value_analysis(const IsolatedStation& isolated);
/// The mean wait at M/G/1 whose server has exponential lives.
std::optional<Profile> unreliable_server(const IsolatedStation& isolated);
/// M/G/1/m and the clocked buffer; with unlimited places, their state probabilities.
std::optional<Profile> embedded_chain(const IsolatedStation& isolated);

/// G/M/c/m, with limited or unlimited places.
std::optional<Profile> renewal_input(const IsolatedStation& isolated);

/// What follows for any laws from the traffic equations, where nothing is lost.
std::optional<Profile> flow_balance(const IsolatedStation& isolated);

/// M/G/infinity at an instant.
std::optional<Exact> unlimited_servers_at(const IsolatedStation& isolated, const Measure& measure);

}  // namespace relsim::queue
