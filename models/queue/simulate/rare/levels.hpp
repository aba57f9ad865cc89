#pragma once

#include <vector>

#include "models/queue/simulate/state.hpp"

namespace relsim::queue {

/// How near a network is to a measure's event: a full station, a given content, or a long wait.
/// One level is about one item at that station.
class Levels {
 public:
  Levels(const Spec& spec, const Layout& layout, const Measure& measure);

  [[nodiscard]] int top() const { return top_; }
  [[nodiscard]] int level(const NetworkState& state) const;
  [[nodiscard]] bool is_reached(const NetworkState& state) const;

  static constexpr int most_levels = 100'000;

 private:
  struct Feeder {
    std::size_t station;
    double worth;  ///< Of one of its items, in items at the measured station.
  };

  void weigh_feeders();
  [[nodiscard]] double items_to_come(const NetworkState& state) const;
  [[nodiscard]] double longest_wait_served(const NetworkState& state) const;
  [[nodiscard]] double longest_wait_expected(const NetworkState& state) const;

  const Spec* spec_;
  const Layout* layout_;
  Measure measure_;
  std::vector<Feeder> feeders_;
  double goal_ = 0;        ///< In items.
  bool downward_ = false;  ///< The event is a station emptier than usual.
  double usual_ = 0;
  double turn_ = 1;  ///< What each item ahead adds to a wait that turns out long.
  double items_per_repair_ = 0;
  int top_ = 1;
};

}  // namespace relsim::queue
