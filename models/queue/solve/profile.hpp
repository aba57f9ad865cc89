#pragma once

#include <functional>
#include <optional>
#include <string>

#include "models/queue/solve/counts.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

/// What one method knows of a station's long run. It leaves empty what it does not give.
struct Profile {
  std::string method;
  std::optional<Probability> loss;
  std::optional<double> throughput;
  std::optional<double> wait;
  /// Unless servers break down, these two follow from the throughput and the wait.
  std::optional<double> queue_length;
  std::optional<double> busy_servers;
  std::function<Probability(std::int64_t items)> state;
  std::function<Probability(double t)> wait_exceeds;

  std::function<double(const Source&)> wait_of;
};

/// The profile of a finite station with these items inside, and this chance to lose an arrival.
Profile profile_of_items(std::string method, const Station& station, Counts items,
                         Probability loss);

/// Adds the wait's tail at a station with exponential service, from the items that arrivals find.
void add_markov_wait_tail(Profile& profile, const Station& station, const Counts& found);

std::optional<Exact> value_in(const Profile& profile, const Spec& spec, const Measure& measure,
                              const Deadline& deadline);

}  // namespace relsim::queue
