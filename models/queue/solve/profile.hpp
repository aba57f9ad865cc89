#pragma once

#include <functional>
#include <optional>
#include <string>

#include "models/queue/solve/counts.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// What one method knows of a station's long run, or of one source's items there. It leaves empty
/// what it does not give.
struct Profile {
  using Tail = std::function<Probability(double t)>;
  /// Where items give up, what sets those that are served apart from all that are admitted.
  struct Patience {
    Probability abandoned;
    double wait_if_served = 0;
    Tail wait_if_served_exceeds;
    Tail service_level;
  };

  std::string method;
  std::optional<Probability> loss;
  std::optional<double> throughput;
  std::optional<double> wait;
  /// Unless servers break down, these two follow from the throughput and the wait.
  std::optional<double> queue_length;
  std::optional<double> busy_servers;
  std::function<Probability(std::int64_t items)> state;
  /// Only for a wait that ends when the service begins.
  Tail wait_exceeds;
  std::function<Profile(std::size_t source)> of_source;

  std::optional<Probability> byte_loss;
  /// The mean service of the admitted items, where it is not that of all.
  std::optional<double> service;
  std::optional<Patience> patience;
};

/// Whether no item passes another in the line, or shares a server with it.
bool is_first_come_first_served(const Station& station);

/// Whether an item can take the server from another.
bool interrupts(const Station& station);

/// The profile of a finite station with these items inside, and this chance to lose an arrival.
Profile profile_of_items(std::string method, const Station& station, Counts items,
                         Probability loss);

/// Adds the wait's tail at a station with exponential service, from the items that arrivals find.
void add_markov_wait_tail(Profile& profile, const Station& station, const Counts& found);

/// At a shared station each item is slowed in proportion to its work. Adds what follows for
/// sources.
void add_shared_waits(Profile& profile, const Station& station);

/// The profile is that of the measure's items. A measure from end to end gets the value that it
/// would have if this visit were all of the way.
std::optional<Exact> value_in(const Profile& profile, const Spec& spec, const Measure& measure,
                              const Deadline& deadline);

}  // namespace relsim::queue
