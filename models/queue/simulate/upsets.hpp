#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// Something that upsets the flow at one station.
struct Upset {
  std::string name;
  double frequency;
  double stall = 0;          ///< For so long, one server is held up.
  double batch = 0;          ///< So many items come at once.
  double pause = 0;          ///< For so long, one source sends nothing.
  bool is_wait = false;      ///< The item on a stalled server is waiting, not being served.
  double burst = 0;          ///< The items of `batch` come over this time, beyond what is served.
  bool is_one_item = false;  ///< It is one item that takes the room of `batch`.
};

/// Lists them from the laws of a station and of its sources, in bands of like size.
std::vector<Upset> upsets_at(const Spec& spec, const Station& station);

inline double flow_through(const Station& station) {
  return std::min(station.traffic.total(), station.greatest_throughput());
}

}  // namespace relsim::queue
