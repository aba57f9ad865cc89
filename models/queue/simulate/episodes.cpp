#include "models/queue/simulate/episodes.hpp"

#include <algorithm>
#include <cmath>

#include "sim/rare/chernoff.hpp"

namespace relsim::queue {
namespace {

/// A backlog that meets the station's places, and then drains.
void pile_up(Episode& episode, const Station& station, double items, double stall) {
  const double places = station.room_to_wait();
  const double spare_rate = std::max(station.greatest_throughput() - station.traffic.total(),
                                     station.greatest_throughput() / 1000);
  episode.backlog = std::min(items, places);
  double drain = station.servers == unlimited ? 0 : episode.backlog / spare_rate;
  if (station.patience) {
    // The items wait no longer than their patience, and those beyond it give up.
    const double patience = station.patience->mean();
    episode.abandoned = episode.backlog * std::min(1.0, (stall + drain) / patience);
    drain = std::min(drain, 2 * patience);
    stall = std::min(stall, patience);
  }
  episode.duration += drain;
  episode.waiting += episode.backlog * ((items > 2 * places ? 1 : 0.5) * stall + drain / 2);
  if (!station.can_fill()) return;
  episode.lost =
      std::max(0.0, items - places) + poisson_at_least(places + 1, items) * (1 + std::sqrt(places));
  episode.full = episode.lost /
                 std::max(station.traffic.total(), stall > 0 ? 0 : station.greatest_throughput());
}

}  // namespace

std::vector<Episode> episodes_of(const Upset& upset, const Station& where, const Station& measured,
                                 bool blocks) {
  const bool is_own = &where == &measured;
  const double rate = where.traffic.total();
  const double onward = is_own ? 1 : std::min(1.0, measured.traffic.total() / flow_through(where));
  Episode whole{upset.frequency, upset.stall + upset.pause + upset.burst};
  if (upset.is_one_item) {
    // It is lost if it does not fit, and then does no more.
    if (!is_own) return {};
    const double room = measured.room_to_wait() + 1;
    whole.lost = upset.batch > room / 2 ? 1 : 0;
    whole.bytes_lost = whole.lost * upset.batch * measured.traffic.mean_size;
    return {whole};
  }
  if (!is_own && blocks) {
    // A station that cannot go on holds up those that send to it, once its places are taken.
    whole.blocked = std::max(0.0, upset.stall - where.room_to_wait() / rate);
    if (whole.blocked == 0 || where.servers == unlimited) return {};
    const auto others = static_cast<double>(where.servers - 1);
    whole.frequency *= std::pow(std::min(1.0, upset.frequency * upset.stall), others);
    pile_up(whole, measured, measured.traffic.total() * whole.blocked, whole.blocked);
    whole.waiting += whole.blocked;
    return {whole};
  }
  whole.starved = upset.pause + (is_own ? 0 : upset.stall);
  if (is_own) (upset.is_wait ? whole.waiting : whole.serving) = upset.stall;
  if (upset.batch > 0) {
    pile_up(
        whole, measured,
        onward * std::min(upset.batch, is_own ? HUGE_VAL : static_cast<double>(where.capacity())),
        upset.burst);
  }
  if (upset.stall == 0 || where.servers == unlimited) return {whole};
  if (where.order == Order::shared && !upset.is_wait) {
    // A long service is one more item among the others, which slows each of them a little.
    const double slowing = 1 / std::max(1 - where.load(), 1 / (1 + where.room_to_wait()));
    whole.duration *= slowing;
    whole.starved = 0;
    whole.backlog = is_own ? slowing : 0;
    whole.waiting = whole.backlog * whole.duration;
    return {whole};
  }

  const auto servers = static_cast<double>(where.servers);
  const double each = 1 / where.service.mean();
  // So many servers must stall at once before the others fall behind.
  const double needed = std::max(1.0, std::floor(servers - rate / each) + 1);
  const double items = (rate - (servers - std::min(needed, servers)) * each) * upset.stall;
  Episode partial = whole;
  whole.frequency *= std::pow(std::min(1.0, upset.frequency * upset.stall), needed - 1);
  pile_up(whole, measured, is_own ? items : onward * std::min(items, where.room_to_wait()),
          is_own ? upset.stall : 0);
  if (needed == 1 || !is_own) return {whole};
  // One stalled server leaves the others with a heavier load.
  const auto waits_at = [&](double load) { return std::pow(load, std::sqrt(2 * servers)); };
  const auto queue_at = [&](double load) { return waits_at(load) / (1 - load); };
  const double load = std::min(0.999, rate / each / (servers - 1));
  const double usual_load = load * (servers - 1) / servers;
  partial.backlog = std::min(queue_at(load) - queue_at(usual_load), where.room_to_wait());
  partial.waiting += partial.backlog * upset.stall;
  // No more can be lost by it than that server would have served.
  const double full = waits_at(load) * std::pow(load, where.room_to_wait());
  partial.full = where.can_fill() ? std::min(full, each / rate) * upset.stall : 0;
  partial.lost = rate * partial.full;
  partial.spare_rate = (1 - load) * (servers - 1) * each;
  return {whole, partial};
}

}  // namespace relsim::queue
