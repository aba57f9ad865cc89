#pragma once

#include <vector>

#include "models/queue/simulate/upsets.hpp"

namespace relsim::queue {

/// What one upset does at the measured station.
struct Episode {
  double frequency;
  double duration = 0;
  double backlog = 0;  ///< The most items that it piles up.
  double waiting = 0;  ///< The time that they wait in all.
  double serving = 0;  ///< The time of a long service.
  double lost = 0;
  double bytes_lost = 0;  ///< Only where they are not those of mean items.
  double abandoned = 0;
  double blocked = 0;  ///< The time for which it is blocked.
  double full = 0;     ///< The time for which the station is full.
  double starved = 0;  ///< The time for which nothing comes.
  /// The rate at which a backlog shrinks meanwhile, where the other servers still keep up.
  double spare_rate = 0;
};

/// The ways in which an upset at one station reaches the measured one, which it `blocks` or feeds.
std::vector<Episode> episodes_of(const Upset& upset, const Station& where, const Station& measured,
                                 bool blocks);

}  // namespace relsim::queue
