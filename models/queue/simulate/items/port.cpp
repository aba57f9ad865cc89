// The fast path of the commonest traffic model: sources that send to one port. An item's wait
// follows from the last finish by Lindley's recursion, and finished items are released only when
// their room is needed, which spares the calendar half of its events and most wrong guesses.
#include <algorithm>

#include "models/queue/simulate/items/send.hpp"

namespace relsim::queue {

void ItemNetwork::let_skip_departures(const std::vector<Measure>& measures) {
  constexpr Support<Feature> port{
      "a port",
      {Feature::batches, Feature::priorities, Feature::finite_capacity, Feature::like_sources,
       Feature::first_arrival, Feature::random_batches, Feature::source_phases, Feature::trace,
       Feature::service_by_source, Feature::bandwidth, Feature::byte_capacity}};
  const auto follows_from_sums = [](const Measure& measure) {
    const MeasureTraits traits = measure.traits();
    return !traits.at_instant && !traits.is_end_to_end && measure.metric != Metric::state &&
           measure.metric != Metric::in_system_quantile && measure.metric != Metric::service_level;
  };
  const Station& station = spec_.stations.front();
  // The period of a deterministic model is found from its whole state.
  skips_departures_ = spec_.stations.size() == 1 && port.handles(features_of(spec_)) &&
                      station.serves_in_turn() && !spec_.overloaded(station) &&
                      !spec_.deterministic && std::ranges::all_of(measures, follows_from_sums);
}

void ItemNetwork::release_finished() {
  Port& port = state_.detail.port;
  Tally& tally = tallies_.front();
  const double now = state_.now + layout_.rounding;
  for (; !port.booked.empty() && port.booked[0].finish <= now; ++events_) {
    const Port::Booked done = port.booked.pop_front();
    port.bytes -= done.size;
    tally.add_served({done.wait, done.service, {done.source}});
    tally.add_item_time(done.wait, done.service);
  }
  if (port.booked.empty()) port.bytes = 0;
}

[[gnu::always_inline]] inline void ItemNetwork::book(std::uint32_t source, double size) {
  /// Where there is always room, finished items are released after so many arrivals.
  constexpr std::size_t arrivals_per_release = 64;
  Port& port = state_.detail.port;
  const auto fits = [&] {
    return port.bytes + size <= layout_.rules.front().byte_limit &&
           std::ssize(port.booked) < layout_.stations.front().capacity;
  };
  if (!fits() || port.booked.size() % arrivals_per_release == arrivals_per_release - 1)
    release_finished();
  const bool is_lost = !fits();
  tallies_.front().add_arrival({source}, size, is_lost);
  if (is_lost) return;
  const double ahead = port.last_finish - state_.now;
  const double wait = ahead > layout_.rounding ? ahead : 0;
  const double service = service_time(0, source, size);
  port.last_finish = state_.now + wait + service;
  port.bytes += size;
  port.booked.push_back({port.last_finish, wait, service, size, source});
}

void ItemNetwork::handle_port_events(double until) {
  const std::uint64_t last_event = events_ + events_per_burst;
  double aligned = -1;
  while (state_.calendar.next_time() <= until && events_ < last_event) {
    if (layout_.ties && state_.calendar.next_time() > aligned) aligned = align_ties();
    state_.now = state_.calendar.next_time();
    send(
        state_.calendar.next_slot() - layout_.first_source_slot, [this](std::uint32_t source,
                                                                        double size)
                                                                     __attribute__((
                                                                         always_inline)) {
                                                                       book(source, size);
                                                                     });
  }
  state_.stations.front().items = std::ssize(state_.detail.port.booked);
}

void ItemNetwork::update_port() {
  release_finished();
  Port& port = state_.detail.port;
  double wait = 0;
  double service = 0;
  for (std::size_t i = 0; i < port.booked.size(); ++i) {
    wait += port.booked[i].waited_by(state_.now);
    service += port.booked[i].served_by(state_.now);
  }
  tallies_.front().add_item_time(wait - port.tallied_wait, service - port.tallied_service);
  port.tallied_wait = wait;
  port.tallied_service = service;
}

}  // namespace relsim::queue
