#include <algorithm>
#include <cmath>

#include "models/queue/solve/formulas.hpp"
#include "models/queue/solve/level_crossing.hpp"

namespace relsim::queue {
namespace {

double mean_square(const Law& law) { return law.variance() + law.mean() * law.mean(); }

bool interrupts(const Station& station) {
  return station.order == Order::preemptive && station.ranks_items();
}

/// An item waits for the work that it finds ahead and for its share of its own batch, and that time
/// is stretched by the items that pass it meanwhile. A clock is a server that is never idle, and
/// whose items leave when their service would begin.
class MeanWaits {
 public:
  explicit MeanWaits(const IsolatedStation& isolated)
      : station_(isolated.station),
        service_(station_.service.mean()),
        batch_work_(isolated.spec.ranks) {
    for (const std::size_t index : station_.sources) {
      const Source& source = isolated.spec.sources[index];
      batch_work_[source.rank] +=
          source.arrivals.item_rate() * service_ * own_batch(source.arrivals.batch);
    }
  }

  [[nodiscard]] double of(std::size_t rank, std::int64_t batch) const {
    return with_batch_delay(rank, own_batch(batch));
  }

  [[nodiscard]] double of_all() const {
    double sum = 0;
    for (std::size_t rank = 0; rank < batch_work_.size(); ++rank) {
      const double rate = station_.traffic.by_rank[rank];
      if (rate > 0) sum += rate * with_batch_delay(rank, batch_work_[rank] / (rate * service_));
    }
    return sum / station_.traffic.total();
  }

 private:
  [[nodiscard]] double own_batch(std::int64_t batch) const {
    return static_cast<double>(batch - 1) / 2 * service_;
  }

  [[nodiscard]] double with_batch_delay(std::size_t rank, double batch_delay) const {
    const bool ranked = station_.obeys_priority();
    const double load = station_.load_up_to(rank);
    const double busy = station_.clocked()     ? 1
                        : interrupts(station_) ? load
                                               : std::min(station_.load(), 1.0);
    double found = busy * mean_square(station_.service) / (2 * service_);
    if (station_.order == Order::lifo) return (found + batch_delay) / (1 - load);

    for (std::size_t other = 0; other < batch_work_.size(); ++other) {
      if (other <= rank || !ranked) found += batch_work_[other];
    }
    const double passing = ranked && rank > 0 ? station_.load_up_to(rank - 1) : 0;
    const double during_service = interrupts(station_) ? passing * service_ : 0;
    return (found / (1 - load) + batch_delay + during_service) / (1 - passing);
  }

  const Station& station_;
  double service_;
  std::vector<double> batch_work_;  ///< Each rank has its load times its mean delay in a batch.
};

/// After Franx: an item waits beyond t if, of those queued a while before it came and those that
/// came since, too many are ahead of it to be gone by then.
Probability constant_service_tail(const Counts& items, double rate, double service, double t) {
  const double services = std::floor(t / service) + 1;
  if (services > static_cast<double>(items.last())) return {0, 1};
  const Counts since = Counts::poisson(rate * std::max(0.0, services * service - t));
  ExtendedRange yes = 0;
  ExtendedRange no = 0;
  for (std::int64_t came = since.first(); came <= since.last(); ++came) {
    const std::int64_t needed = static_cast<std::int64_t>(services) - came;
    yes += since.at(came) * (needed > 0 ? items.at_least(needed + 1) : 1);
    no += since.at(came) * (needed > 0 ? items.below(needed + 1) : 0);
  }
  return probability_of(yes, no);
}

Profile unlimited_places_profile(const IsolatedStation& isolated, std::string method) {
  const Station& station = isolated.station;
  const Deadline& deadline = isolated.deadline;
  const double rate = station.traffic.total();
  Profile profile{std::move(method)};
  // Below the last place, the states stand in the same ratios whatever the number of places.
  profile.state = [&station, &deadline, rate](std::int64_t count) {
    const ExtendedRange load = station.load();
    if (count == 0 && !station.clocked()) return probability_of(1 - load, load);
    const std::int64_t level = station.clocked() ? count + 1 : count;
    const Counts items = single_server_items(station.service, rate, level, deadline);
    const ExtendedRange share =
        items.at(level) / items.at(0) * (1 - load) / (station.clocked() ? load : 1);
    return probability_of(share, 1 - share);
  };
  if (station.service.constant_value() && !station.clocked() && station.serves_in_turn()) {
    profile.wait_exceeds = [&station, &deadline, rate,
                            items = std::optional<Counts>()](double t) mutable {
      if (!items) items = single_server_items(station.service, rate, max_counts, deadline);
      return constant_service_tail(*items, rate, station.service.mean(), t);
    };
  }
  return profile;
}

std::optional<Profile> mean_value_analysis_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson) return std::nullopt;
  if (interrupts(station) && !isolated.poisson->by_source) return std::nullopt;
  const MeanWaits waits(isolated);
  const char* method = station.clocked()       ? "clocked buffer, mean values"
                       : station.ranks_items() ? "M/G/1 with priorities"
                                               : "Pollaczek-Khinchine formula";
  Profile profile{isolated.named(method)};
  if (!isolated.spec.overloaded(station)) {
    profile.throughput = station.traffic.total();
    profile.wait = waits.of_all();
  }
  if (isolated.poisson->by_source) {
    profile.wait_of = [waits](const Source& source) {
      return waits.of(source.rank, source.arrivals.batch);
    };
  }
  return profile;
}

/// After Avi-Itzhak and Naor: M/G/1 for services lengthened by their repairs, and the rest of a
/// repair that began while the server was idle.
std::optional<Profile> unreliable_server_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson || !station.breakdown || interrupts(station) ||
      isolated.spec.overloaded(station)) {
    return std::nullopt;
  }
  const auto failure_rate = station.breakdown->life.exponential_rate();
  if (!failure_rate) return std::nullopt;

  const double rate = station.traffic.total();
  const double service = station.service.mean();
  const double down_per_up = *failure_rate * station.breakdown->repair.mean();
  const double repairs_square = *failure_rate * mean_square(station.breakdown->repair);
  const double completion_square =
      mean_square(station.service) * std::pow(1 + down_per_up, 2) + service * repairs_square;
  return Profile{.method = isolated.named("M/G/1 with breakdowns"),
                 .throughput = rate,
                 .wait = rate * completion_square / (2 * (1 - station.load())) +
                         repairs_square / (2 * (1 + down_per_up)) + service * down_per_up};
}

std::optional<Profile> embedded_chain_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson || interrupts(station) || isolated.spec.overloaded(station)) {
    return std::nullopt;
  }
  std::string kind = station.service.constant_value() ? "M/D/1" : "M/G/1";
  if (station.finite()) kind += "/m";
  std::string method =
      isolated.named((station.clocked() ? "clocked buffer" : kind) + ", level crossing");
  if (!station.finite()) return unlimited_places_profile(isolated, std::move(method));

  Counts items = single_server_items(station.service, station.traffic.total(), station.places,
                                     isolated.deadline);
  // Between two ticks, a buffer fills just as the waiting places of M/D/1/m do during a service.
  if (station.clocked()) items = items.within(1, station.places + 1).plus(-1);
  const Probability loss = items.is(station.capacity());
  return profile_of_items(std::move(method), station, std::move(items), loss);
}

}  // namespace

constexpr StationFormula mean_value_analysis{
    {"mean value analysis", any_discipline.with({Feature::batches, Feature::clock})},
    mean_value_analysis_profile};

constexpr StationFormula unreliable_server{
    {"M/G/1 with breakdowns", any_discipline.with({Feature::breakdowns})},
    unreliable_server_profile};

constexpr StationFormula embedded_chain{
    {"level crossing at departures",
     any_discipline.with({Feature::clock, Feature::finite_capacity})},
    embedded_chain_profile};

}  // namespace relsim::queue
