#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "models/queue/solve/events_during.hpp"
#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/level_crossing.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::queue {
namespace {

constexpr std::int64_t max_servers = 2000;

/// G/M/c/m, seen by its arrivals. While all servers are busy it is a single server c times as fast.
class RenewalInput {
 public:
  RenewalInput(const IsolatedStation& isolated, const Law& gap)
      : station_(isolated.station),
        gap_(gap),
        deadline_(isolated.deadline),
        full_rate_(station_.greatest_throughput()) {}

  /// Arrivals find a geometric number of items.
  [[nodiscard]] Profile one_server_unlimited() const {
    const Probability busy = geometric_ratio();
    const double load = station_.load();
    Profile profile{.method = "G/M/1",
                    .throughput = station_.traffic.total(),
                    .wait = busy.yes / (busy.no * full_rate_)};
    profile.state = [load, busy](std::int64_t items) {
      if (items == 0) return Probability{1 - load, load};
      const double share = load * busy.no * std::pow(busy.yes, static_cast<double>(items - 1));
      return Probability{share, 1 - share};
    };
    if (station_.serves_in_turn()) {
      profile.wait_exceeds = [busy, rate = busy.no * full_rate_](double t) {
        return Probability{busy.yes * std::exp(-rate * t),
                           busy.no - busy.yes * std::expm1(-rate * t)};
      };
    }
    return profile;
  }

  [[nodiscard]] Profile in_general() const {
    const Seen seen = extend_downward(found_from_last_server());
    const Counts found(seen.first, seen.found);
    // Time at a level: it is left downward as often as arrivals enter it from below.
    std::vector<ExtendedRange> time{seen.idle};
    const ExtendedRange offered = station_.service.mean() / gap_.mean();
    for (std::int64_t items = seen.first; items <= found.last() && items < station_.capacity();
         ++items) {
      time.push_back(seen.found[static_cast<std::size_t>(items - seen.first)] * offered /
                     static_cast<ExtendedRange>(std::min(items + 1, station_.servers)));
    }
    const std::string method =
        fmt::format("G/M/{}{}, level crossing", station_.servers > 1 ? "c" : "1",
                    station_.finite() ? "/m" : "");
    const Probability loss = station_.finite() ? found.is(station_.capacity()) : Probability{};
    Profile profile = profile_of_items(method, station_, {seen.first, std::move(time)}, loss);
    add_markov_wait_tail(profile, station_, found);
    return profile;
  }

 private:
  /// The weights of what arrivals find from `first` on share a scale with that of the time empty.
  struct Seen {
    std::int64_t first = 0;
    std::vector<ExtendedRange> found;
    ExtendedRange idle = 0;
  };

  /// The chance that an exponential time of this rate outlasts a gap, and the opposite.
  [[nodiscard]] double outlasts_gap(double rate) const {
    return expectation(
        gap_, [rate](double t) { return std::exp(-rate * t); }, {1 / rate}, deadline_);
  }
  [[nodiscard]] double ends_in_gap(double rate) const {
    return expectation(
        gap_, [rate](double t) { return -std::expm1(-rate * t); }, {1 / rate}, deadline_);
  }

  [[nodiscard]] Probability geometric_ratio() const {
    const auto surplus = [this](double rest) {
      return rest == 0 ? -1 : 1 - ends_in_gap(full_rate_ * rest) / rest;
    };
    const double rest = std::min(1.0, first_crossing(surplus, 1 - station_.load(), deadline_));
    return {outlasts_gap(full_rate_ * rest), rest};
  }

  /// The items beyond c - 1 that an arrival finds, given that it finds that many.
  [[nodiscard]] Counts found_from_last_server() const {
    if (!station_.finite()) {
      const Probability ratio = geometric_ratio();
      const ExtendedRange factor =
          ratio.yes < 0.5 ? ratio.yes : 1 - static_cast<ExtendedRange>(ratio.no);
      return Counts::around(0, unlimited, [factor](std::int64_t /*items*/) { return factor; });
    }
    // The empty places are the items of an M/G/1/m queue whose arrivals are these services.
    const std::int64_t room = station_.places + 1;
    return single_server_items(gap_, full_rate_, room, deadline_).within(0, room).taken_from(room);
  }

  /// Lets all c servers tick, busy or not, so that a tick at level n is a departure with the chance
  /// n / c. `at_level[b]` is the weight of being at the level in hand after b ticks of a gap.
  /// Balancing the ticks that lead down from it against the arrivals from below gives the next.
  [[nodiscard]] Seen extend_downward(const Counts& upper) const {
    const std::int64_t servers = station_.servers;
    Seen seen{upper.first() > 0 ? upper.first() + servers - 1 : 0};
    for (std::int64_t n = upper.last(); n >= upper.first(); --n) seen.found.push_back(upper.at(n));
    if (upper.first() == 0) {
      const EventsDuring ticks(gap_, full_rate_, upper.last() + 60 * servers, deadline_);
      std::vector<ExtendedRange> at_level(ticks.more_than.size());
      for (std::int64_t b = 0; b < std::ssize(at_level) && b <= station_.places; ++b) {
        at_level[static_cast<std::size_t>(b)] =
            b == station_.places ? upper.at_least(b) : upper.at(b);
      }
      for (std::int64_t level = servers - 1; level >= 0; --level)
        descend(level, ticks, at_level, seen);
    }
    std::ranges::reverse(seen.found);
    return seen;
  }

  void descend(std::int64_t level, const EventsDuring& ticks, std::vector<ExtendedRange>& at_level,
               Seen& seen) const {
    const auto servers = static_cast<ExtendedRange>(station_.servers);
    const ExtendedRange enters = static_cast<ExtendedRange>(level + 1) / servers;
    const ExtendedRange stays = static_cast<ExtendedRange>(station_.servers - level) / servers;
    ExtendedRange here = 0;
    for (ExtendedRange& weight : at_level) {
      const ExtendedRange above = std::exchange(weight, here);
      here = here * stays + above * enters;
    }
    const ExtendedRange ticks_here = std::inner_product(at_level.begin(), at_level.end(),
                                                        ticks.more_than.begin(), ExtendedRange{0});
    if (level == 0) {
      const ExtendedRange all =
          std::accumulate(seen.found.begin(), seen.found.end(), ExtendedRange{0});
      seen.idle = (ticks_here + ticks.beyond_most * all) / (full_rate_ * gap_.mean());
      return;
    }
    const double none_ends = outlasts_gap(static_cast<double>(level) / station_.service.mean());
    ExtendedRange arriving = ticks_here * static_cast<ExtendedRange>(level) / servers /
                             std::max<ExtendedRange>(none_ends, negligible);
    seen.found.push_back(arriving);
    for (ExtendedRange& weight : at_level) weight += std::exchange(arriving, arriving * stays);
    if (seen.found.back() < 1 / negligible) return;
    const ExtendedRange factor = 1 / seen.found.back();
    for (ExtendedRange& weight : at_level) weight *= factor;
    for (ExtendedRange& weight : seen.found) weight *= factor;
  }

  const Station& station_;
  const Law& gap_;
  const Deadline& deadline_;
  double full_rate_;
};

std::optional<Profile> renewal_input_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!station.service.exponential_rate() || station.sources.size() != 1 ||
      !station.feeders.empty() || station.servers > max_servers ||
      isolated.spec.overloaded(station)) {
    return std::nullopt;
  }
  const Source& source = isolated.spec.sources[station.sources.front()];
  const RenewalInput queue(isolated, source.arrivals.gap);
  return station.servers == 1 && !station.finite() ? queue.one_server_unlimited()
                                                   : queue.in_general();
}

}  // namespace

constexpr StationFormula renewal_input{
    {"level crossing at arrivals",
     any_service.with({Feature::several_servers, Feature::finite_capacity})},
    renewal_input_profile};

}  // namespace relsim::queue
