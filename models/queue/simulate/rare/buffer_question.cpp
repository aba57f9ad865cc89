#include "models/queue/simulate/rare/buffer_question.hpp"

#include <algorithm>

#include "models/queue/simulate/layout.hpp"
#include "models/queue/simulate/rare/tilt.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

/// Priorities are handled only where they make no difference.
constexpr Support<Feature> burst_tilting{
    "exponential tilting of bursts",
    {Feature::batches, Feature::priorities, Feature::clock, Feature::finite_capacity,
     Feature::preemption, Feature::routing, Feature::like_sources, Feature::first_arrival,
     Feature::random_batches, Feature::source_phases, Feature::service_by_source,
     Feature::bandwidth, Feature::byte_capacity}};

/// Sources that keep to a grid of times would tie, and never forget their start.
bool can_be_tilted(const Station& station, const Source& source, std::size_t index) {
  const ArrivalProcess& arrivals = source.arrivals;
  const auto is_continuous = [](const SourcePhase& phase) { return !phase.lasts.has_atoms(); };
  const auto applies = [&](const Law* law) {
    return Tilt::applies_to(*law) || (arrivals.first && law == &*arrivals.first);
  };
  return (arrivals.phases.empty() ? !arrivals.gap.has_atoms()
                                  : std::ranges::any_of(arrivals.phases, is_continuous)) &&
         std::ranges::all_of(arrivals.laws(), applies) &&
         (!arrivals.random_batch || Tilt::applies_to(*arrivals.random_batch)) &&
         Tilt::applies_to(station.service_for(index));
}

/// The likelihood ratio holds the weights of the phases at the start of a copy, over those at its
/// event. Returns the logarithm of the greater factor by which either raises the second moment.
double scatter_of_phases(const Spec& spec, const QueueGrowth& growth) {
  double at_start = 0;
  double at_event = 0;
  for (const SourceGrowth& source : growth.sources) {
    const ArrivalProcess& arrivals = spec.sources[source.source].arrivals;
    const auto log_moment = [&](double power) {
      double sum = 0;
      for (std::size_t i = 0; i < source.phases.size(); ++i) {
        const SourceGrowth::Phase& phase = source.phases[i];
        const bool ages = !arrivals.phases.empty() && !arrivals.phases[i].lasts.exponential_rate();
        const double late = source.phases[ages ? (i + 1) % source.phases.size() : i].log_weight;
        sum += (power > 0 ? phase.share : phase.tilted_share) *
               (std::exp(power * phase.log_weight) + std::exp(power * late)) / 2;
      }
      return std::log(sum);
    };
    const auto count = static_cast<double>(arrivals.count);
    at_start += count * (log_moment(2) - 2 * log_moment(1));
    at_event += count * (log_moment(-2) - 2 * log_moment(-1));
  }
  return std::isnan(at_start + at_event) ? HUGE_VAL : std::max(at_start, at_event);
}

/// Decides whether work or items are counted. Returns false if the room depends on both.
bool find_limits(const Spec& spec, BufferQuestion& question) {
  const Station& station = *question.station;
  double least = HUGE_VAL;
  double most = 0;
  for (const std::size_t index : station.sources) {
    if (const auto& size = spec.sources[index].size) {
      least = std::min(least, size->min());
      most = std::max(most, size->max());
    }
  }
  question.item_limit = station.capacity();
  question.byte_limit = station.byte_capacity.value_or(HUGE_VAL) * (1 + byte_tolerance);
  if (station.byte_capacity && least == most) {
    const double fitting = std::min(std::floor(question.byte_limit / least), 1e18);
    question.item_limit = std::min(question.item_limit, static_cast<std::int64_t>(fitting));
    question.byte_limit = HUGE_VAL;
  }
  if (question.byte_limit < HUGE_VAL && !station.bandwidth) return false;
  question.work_limit =
      std::min(question.time_limit, question.byte_limit / station.bandwidth.value_or(1));
  question.is_by_work = question.work_limit < HUGE_VAL;
  if (question.is_by_work) {
    // So much work must be a likelier way to the event than too many items.
    constexpr double margin = 1.25;
    return !station.clocked() &&
           static_cast<double>(question.item_limit) * station.service.mean() >=
               margin * question.work_limit;
  }
  const auto is_own = [&](const SourceService& own) { return own.law != station.service; };
  return std::ranges::none_of(station.service_of, is_own);
}

}  // namespace

std::optional<BufferQuestion> buffer_question(const Spec& spec, const Measure& measure) {
  constexpr double min_items = 4;
  constexpr double max_scatter = 3.5;
  constexpr std::int64_t max_senders = 4096;
  const Station& station = spec.stations[measure.station];
  const Metric metric = measure.metric;
  const bool is_of_delay =
      metric == Metric::wait_exceeds || metric == Metric::source_sojourn_exceeds;
  const bool is_of_loss =
      metric == Metric::loss || metric == Metric::byte_loss || metric == Metric::source_loss;
  if ((!is_of_delay && !is_of_loss) || measure.stations(spec).size() > 1 ||
      !burst_tilting.handles(features_at(spec, station).with(spec.declared_features)) ||
      !station.feeders.empty() || !station.serves_in_turn() || station.load() >= 1) {
    return std::nullopt;
  }
  std::int64_t senders = 0;
  for (const std::size_t index : station.sources) {
    if (!can_be_tilted(station, spec.sources[index], index)) return std::nullopt;
    senders += spec.sources[index].arrivals.count;
  }
  if (senders > max_senders || StartingPhases(spec).matter()) return std::nullopt;

  const Layout layout(spec, true);
  BufferQuestion question{.station = &station,
                          .source = measure.source,
                          .counts_bytes = metric == Metric::byte_loss,
                          .counts_service = measure.traits().includes_service,
                          .time_limit = is_of_delay ? measure.argument + layout.rounding : HUGE_VAL,
                          .epoch = layout.epoch,
                          .rounding = layout.rounding,
                          .resolution = layout.resolution()};
  if (!find_limits(spec, question)) return std::nullopt;
  const double items = question.is_by_work ? question.work_limit / station.service.mean()
                                           : static_cast<double>(question.item_limit);
  if (items < min_items) return std::nullopt;
  question.growth = queue_growth(spec, measure.station, items);
  if (!question.growth.is_root || scatter_of_phases(spec, question.growth) > max_scatter)
    return std::nullopt;
  return question;
}

}  // namespace relsim::queue
