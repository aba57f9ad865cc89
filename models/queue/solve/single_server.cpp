#include <algorithm>
#include <cmath>

#include "models/queue/solve/formulas.hpp"

namespace relsim::queue {
namespace {

double mean_square(const Law& law) { return law.variance() + law.mean() * law.mean(); }

/// The mean number of the items of its own batch that are ahead of an item.
double batch_mates(const ArrivalProcess& arrivals) {
  const double spread = arrivals.random_batch ? arrivals.random_batch->variance() : 0;
  return (arrivals.mean_batch() - 1 + spread / arrivals.mean_batch()) / 2;
}

/// An item waits for the work that it finds ahead and for its share of its own batch, and that time
/// is stretched by the items that pass it meanwhile. A clock is a server that is never idle, and
/// whose items leave when their service would begin.
class MeanWaits {
 public:
  explicit MeanWaits(const IsolatedStation& isolated)
      : spec_(isolated.spec), station_(isolated.station), ranks_(spec_.ranks) {
    const Traffic& traffic = station_.traffic;
    const auto add = [&](std::size_t rank, double rate, const Law& service) {
      if (rate == 0) return;
      ranks_[rank].load += rate * service.mean();
      ranks_[rank].residual += rate * mean_square(service) / 2;
    };
    for (std::size_t rank = 0; station_.service_of.empty() && rank < ranks_.size(); ++rank) {
      add(rank, traffic.by_rank[rank], station_.service);
    }
    for (const auto& [source, law] : station_.service_of) {
      add(spec_.sources[source].rank, traffic.by_source[source], law);
    }
    for (const std::size_t index : station_.sources) {
      const Source& source = spec_.sources[index];
      const double service = station_.service_for(index).mean();
      const double delay = source.arrivals.item_rate() * batch_mates(source.arrivals) * service;
      ranks_[source.rank].batch_delay += delay;
      ranks_[source.rank].batch_work += delay * service;
    }
  }

  [[nodiscard]] double of(std::size_t index) const {
    const Source& source = spec_.sources[index];
    const double service = station_.service_for(index).mean();
    const bool is_direct = std::ranges::count(station_.sources, index) > 0;
    return wait_of(source.rank, service, is_direct ? batch_mates(source.arrivals) * service : 0);
  }

  [[nodiscard]] double of_all() const {
    double sum = 0;
    for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
      const double rate = station_.traffic.by_rank[rank];
      if (rate == 0) continue;
      sum += rate * wait_of(rank, ranks_[rank].load / rate, ranks_[rank].batch_delay / rate);
    }
    return sum / station_.traffic.total();
  }

 private:
  /// Sums over the items of one rank that come in a unit of time.
  struct Rank {
    double load = 0;
    double residual = 0;  ///< The mean rest of a service of this rank that an arrival finds.
    double batch_delay = 0;
    double batch_work = 0;
  };

  /// The rest of the service under way that an arrival must sit out. Under overload, the less
  /// urgent get only the time that is left.
  [[nodiscard]] double residual_for(std::size_t rank) const {
    if (station_.clocked()) return station_.service.mean() / 2;
    double residual = 0;
    double spare = 1;
    for (std::size_t other = 0; other < ranks_.size() && spare > 0; ++other) {
      if (ranks_[other].load == 0 || (other > rank && interrupts(station_))) continue;
      residual += ranks_[other].residual * std::min(1.0, spare / ranks_[other].load);
      spare -= ranks_[other].load;
    }
    return residual;
  }

  [[nodiscard]] double wait_of(std::size_t rank, double service, double batch_delay) const {
    const bool ranked = station_.obeys_priority();
    const double load = station_.load_up_to(rank);
    double found = residual_for(rank);
    if (station_.order == Order::lifo) return (found + batch_delay) / (1 - load);

    for (std::size_t other = 0; other < ranks_.size(); ++other) {
      if (other <= rank || !ranked) found += ranks_[other].batch_work;
    }
    const double passing = ranked && rank > 0 ? station_.load_up_to(rank - 1) : 0;
    const double during_service = interrupts(station_) ? passing * service : 0;
    return (found / (1 - load) + batch_delay + during_service) / (1 - passing);
  }

  const Spec& spec_;
  const Station& station_;
  std::vector<Rank> ranks_;
};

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
    profile.of_source = [waits, &spec = isolated.spec, &station](std::size_t source) {
      const bool keeps_up = !spec.overloaded(station, spec.sources[source].rank);
      return keeps_up ? Profile{.wait = waits.of(source)} : Profile();
    };
  }
  return profile;
}

/// After Avi-Itzhak and Naor: M/G/1 for services lengthened by their repairs, and the rest of a
/// repair that began while the server was idle.
std::optional<Profile> unreliable_server_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson || !station.breakdown || interrupts(station) ||
      (station.ranks_items() && !station.service_of.empty()) || isolated.spec.overloaded(station)) {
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

}  // namespace

constexpr StationFormula mean_value_analysis{
    {"mean value analysis",
     any_service.with({Feature::batches, Feature::random_batches, Feature::clock})},
    mean_value_analysis_profile};

constexpr StationFormula unreliable_server{
    {"M/G/1 with breakdowns", any_service.with({Feature::breakdowns})}, unreliable_server_profile};

}  // namespace relsim::queue
