#include "models/queue/solve/approximations.hpp"

#include <cmath>

#include "models/queue/solve/formulas.hpp"

namespace relsim::queue {
namespace {

constexpr Support<Feature> two_moment_rule{
    "the rule of Allen and Cunneen",
    any_discipline.with({Feature::batches, Feature::several_servers})};

/// Returns the squared coefficient of variation of the merged input. Items from other stations are
/// taken for a Poisson stream.
double input_variability(const Spec& spec, const Station& station) {
  double sum = station.traffic.total();
  for (const std::size_t index : station.sources) {
    const Source& source = spec.sources[index];
    const auto batch = static_cast<double>(source.arrivals.batch);
    // The items of a batch come at gaps of zero.
    sum += source.arrivals.item_rate() * (batch * (source.arrivals.gap_variability() + 1) - 2);
  }
  return sum / station.traffic.total();
}

}  // namespace

std::vector<Approximation> approximations_of(const Spec& spec, const Measure& measure,
                                             const Deadline& deadline) {
  const Station& station = spec.stations[measure.station];
  if (!two_moment_rule.handles(features_at(spec, station)) || !station.traffic.exact ||
      (measure.source && station.ranks_items()) || !std::isfinite(station.service.variance())) {
    return {};
  }
  Station markov = station;
  markov.service = Law::exponential(1 / station.service.mean());
  const std::optional<Profile> plain = erlang_delay.solve({spec, markov, PoissonFeed{}, deadline});
  if (!plain) return {};

  const double factor = (input_variability(spec, station) + variability(station.service)) / 2;
  const Profile scaled{.method = station.servers == 1 ? "Kingman" : "Allen-Cunneen",
                       .throughput = plain->throughput,
                       .wait = *plain->wait * factor};
  const Measure of_all{measure.metric, measure.station, std::nullopt, measure.argument};
  const std::optional<Exact> value = value_in(scaled, spec, of_all, deadline);
  if (!value) return {};
  return {{value->value, value->method}};
}

}  // namespace relsim::queue
