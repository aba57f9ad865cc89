#pragma once

#include <algorithm>
#include <cmath>

#include "models/queue/solve/counts.hpp"
#include "models/queue/spec.hpp"

namespace relsim::queue {

inline ExtendedRange offered_load(const Station& station, ExtendedRange rate) {
  return rate * station.service.mean();
}

/// The items at M/M/c with room for so many.
inline Counts markov_items(ExtendedRange offered, std::int64_t servers, std::int64_t capacity) {
  const std::int64_t mode = offered >= static_cast<ExtendedRange>(servers)
                                ? capacity
                                : static_cast<std::int64_t>(offered);
  return Counts::around(mode, capacity, [=](std::int64_t items) {
    return offered / static_cast<ExtendedRange>(std::min(items, servers));
  });
}

/// M/M/c: Erlang's loss system, with a geometric tail joined to its last state.
struct DelaySystem {
  DelaySystem(ExtendedRange offered, std::int64_t server_count)
      : servers(server_count),
        load(offered / static_cast<ExtendedRange>(servers)),
        head(markov_items(offered, servers, servers)),
        no_wait(head.below(servers)),
        all_busy(head.at(servers) / (1 - load)) {}

  [[nodiscard]] ExtendedRange delay_probability() const { return all_busy / (no_wait + all_busy); }
  [[nodiscard]] ExtendedRange queue_length() const {
    return delay_probability() * load / (1 - load);
  }

  [[nodiscard]] Probability state(std::int64_t items) const {
    if (items < servers) {
      return probability_of(head.at(items),
                            head.below(items) + head.at_least(items + 1) + load * all_busy);
    }
    const ExtendedRange share =
        (1 - load) * std::pow(load, static_cast<ExtendedRange>(items - servers));
    return probability_of(all_busy * share, no_wait + all_busy * (1 - share));
  }

  [[nodiscard]] Probability wait_exceeds(ExtendedRange services) const {
    const ExtendedRange exponent = -(1 - load) * services;
    return probability_of(all_busy * std::exp(exponent), no_wait - all_busy * std::expm1(exponent));
  }

  std::int64_t servers;
  ExtendedRange load;
  Counts head;
  ExtendedRange no_wait;  ///< This and the next are weights, in proportion to their probabilities.
  ExtendedRange all_busy;
};

}  // namespace relsim::queue
