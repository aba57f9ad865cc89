#include <algorithm>

#include "models/queue/solve/chain/network_chain.hpp"
#include "models/queue/solve/quantiles.hpp"

namespace relsim::queue {
namespace {

using Kind = Event::Kind;

bool pushes_out(const Station& station) {
  return station.when_full == WhenFull::push_out && station.can_fill();
}

/// Whether an item that has got into the network can leave it unserved at this station.
bool can_shed(const Station& station) {
  return station.patience || pushes_out(station) ||
         (station.can_fill() && !station.blocks() && !station.feeders.empty());
}

bool can_wait_in_service(const Spec& spec, const Station& station) {
  return station.breakdown || station.order == Order::shared || spec.can_be_blocked(station) ||
         (station.order == Order::preemptive && station.ranks_items());
}

/// Whether the value depends on which item goes first, even if all items are alike.
bool depends_on_ranks(const Spec& spec, const Measure& measure) {
  const MeasureTraits traits = measure.traits();
  const Station& station = spec.stations[measure.station];
  if (traits.is_end_to_end) {
    const auto sheds = [&](std::size_t index) { return can_shed(spec.stations[index]); };
    return traits.subject == MeasureTraits::Subject::waits ||
           std::ranges::any_of(measure.stations(spec), sheds);
  }
  const bool is_loss = measure.metric == Metric::loss || measure.metric == Metric::byte_loss;
  if (measure.source) return !is_loss || pushes_out(station) || !station.feeders.empty();
  if (!station.ranks_items() && !pushes_out(station)) return false;
  return measure.phase || traits.needs_each_wait() || measure.metric == Metric::service_level ||
         (traits.is_mean_wait() && pushes_out(station));
}

}  // namespace

ChainScope NetworkChain::scope_for(const Spec& spec, const Measure& measure) {
  const MeasureTraits traits = measure.traits();
  const Station& station = spec.stations[measure.station];
  ChainScope scope{spec.bearing_on(measure.stations(spec))};
  scope.keeps_ranks = spec.ranks > 1 && depends_on_ranks(spec, measure);
  scope.keeps_sizes =
      measure.metric == Metric::byte_loss && (!station.feeders.empty() || pushes_out(station));
  if (!traits.is_end_to_end && (!station.feeders.empty() || scope.keeps_sizes)) {
    scope.marked_source = measure.source;
  }
  if (traits.subject == MeasureTraits::Subject::first_loss) scope.stops_at_loss = measure.station;
  const auto has_first = [](const Source& source) { return source.arrivals.first.has_value(); };
  scope.is_transient =
      (traits.at_instant || scope.stops_at_loss) && std::ranges::any_of(spec.sources, has_first);
  const auto has_bandwidth = [&](std::size_t index) {
    return spec.stations[index].bandwidth.has_value();
  };
  if (scope.keeps_sizes && std::ranges::any_of(scope.stations, has_bandwidth) &&
      (!station.feeders.empty() || station.order == Order::preemptive)) {
    throw NoExact("an item's size bears on its loss through a `bandwidth`");
  }
  return scope;
}

TaggedItem& NetworkChain::tagged(const Measure& measure, Span span) {
  using Until = Tagging::Until;
  const std::size_t station = *scope_.position_of(measure.station);
  const bool ends_at_start =
      span == Span::service_level ||
      (span == Span::wait && !can_wait_in_service(spec_, spec_.stations[measure.station]));
  const Tagging tagging{span == Span::end_to_end ? Until::leaves_network
                        : ends_at_start          ? Until::service_begins
                                                 : Until::leaves_station,
                        station, measure.source, measure.phase};
  std::unique_ptr<TaggedItem>& item = tagged_[{span, station, measure.source, measure.phase}];
  if (!item) item = process_->tag(tagging, span);
  return *item;
}

bool NetworkChain::shows_its_items(const Measure& measure, std::size_t station) const {
  return !measure.phase &&
         (!measure.source || network_.classes().tells_apart(*measure.source, station));
}

Exact NetworkChain::of_contents(const Measure& measure) const {
  const StationSums& sums = sums_.stations[*scope_.position_of(measure.station)];
  const double servers = spec_.stations[measure.station].mean_servers();
  const Counts items(0, sums.weights);
  switch (measure.metric) {
    case Metric::state:
      return Exact::of(items.is(measure.items()), method());
    case Metric::in_system_quantile:
      return exact(count_quantile([&](std::int64_t count) { return items.is(count); },
                                  measure.argument, deadline_));
    case Metric::busy_servers:
      return exact(sums.busy);
    case Metric::utilization:
      return exact(sums.busy / servers);
    case Metric::blocked:
      return exact(sums.blocked / servers);
    case Metric::queue_length:
      return exact(sums.queued);
    case Metric::in_system:
      return exact(sums.all.present);
    default:
      throw NoExact("no Markov chain gives this measure");
  }
}

Exact NetworkChain::of_arrivals(const Measure& measure) {
  const Station& station = spec_.stations[measure.station];
  const std::size_t position = *scope_.position_of(measure.station);
  const ItemSums sums = sums_.stations[position].of(measure.source, measure.phase);
  const bool is_shown = shows_its_items(measure, position);
  const bool in_bytes = measure.metric == Metric::byte_loss;
  const auto rate = [&](Kind kind) { return sums.rate(kind, in_bytes); };
  switch (measure.metric) {
    case Metric::throughput:
      return exact(rate(Kind::served));
    case Metric::abandoned:
      if (!is_shown) {
        return Exact::of(tagged(measure, Span::service_level).ends_in({Fate::abandoned}), method());
      }
      return share(rate(Kind::abandoned),
                   rate(Kind::served) + rate(Kind::lost) + rate(Kind::pushed_out));
    case Metric::service_level:
      return Exact::of(tagged(measure, Span::service_level).ends_within(measure.argument),
                       method());
    default:
      break;
  }
  if (!pushes_out(station)) return share(rate(Kind::lost), rate(Kind::admitted));
  if (is_shown) {
    return share(rate(Kind::lost) + rate(Kind::pushed_out),
                 rate(Kind::served) + rate(Kind::abandoned));
  }
  if (in_bytes) throw NoExact("the chain does not keep the phase in which an item's bytes came");
  return Exact::of(tagged(measure, Span::wait).ends_in({Fate::lost, Fate::pushed_out}), method());
}

Exact NetworkChain::of_tail(const Measure& measure, Span span) {
  TaggedItem& time = tagged(measure, span);
  if (measure.traits().is_probability()) return Exact::of(time.exceeds(measure.argument), method());
  return exact(time_quantile([&](double t) { return time.exceeds(t); }, measure.argument,
                             spec_.stations[measure.station].service.mean(), deadline_));
}

Exact NetworkChain::of_waits(const Measure& measure) {
  if (measure.traits().needs_each_wait()) return of_tail(measure, Span::wait);
  const std::size_t position = *scope_.position_of(measure.station);
  const bool is_sojourn = measure.metric == Metric::sojourn;
  const bool is_offered = measure.metric == Metric::wait_offered;
  if (pushes_out(spec_.stations[measure.station]) || !shows_its_items(measure, position)) {
    TaggedItem& item = tagged(measure, is_sojourn ? Span::sojourn : Span::wait);
    return exact(item.mean() *
                 (is_offered ? item.ends_in({Fate::served, Fate::abandoned}).yes : 1));
  }
  // Little's law.
  const ItemSums sums = sums_.stations[position].of(measure.source);
  if (sums.rate(Kind::admitted) == 0) throw NoExact("in the long run no such item gets in");
  return exact((is_sojourn ? sums.present : sums.delayed) /
               (sums.rate(Kind::admitted) + (is_offered ? sums.rate(Kind::lost) : 0)));
}

Exact NetworkChain::of_source(const Measure& measure) {
  if (measure.traits().needs_each_wait()) return of_tail(measure, Span::end_to_end);
  double entered = 0;
  double refused = 0;
  double shed = 0;
  double departed = 0;
  double present = 0;
  bool is_shown = true;
  bool sheds = false;
  for (const std::size_t station : measure.stations(spec_)) {
    const std::size_t position = *scope_.position_of(station);
    const ItemSums sums = sums_.stations[position].of(measure.source);
    entered += sums.rate(Kind::entered);
    refused += sums.rate(Kind::refused);
    shed += sums.rate(Kind::dropped) + sums.rate(Kind::pushed_out) + sums.rate(Kind::abandoned);
    departed += sums.rate(Kind::departed);
    present += sums.present;
    is_shown = is_shown && shows_its_items(measure, position);
    sheds = sheds || can_shed(spec_.stations[station]);
  }
  if (measure.metric == Metric::source_sojourn) {
    if (is_shown && shed == 0 && entered > 0) return exact(present / entered);
    return exact(tagged(measure, Span::end_to_end).mean());
  }
  if (!sheds) {
    departed = entered;
  } else if (!is_shown && entered > 0) {
    const Probability served = tagged(measure, Span::end_to_end).ends_in({Fate::served});
    const double sent = entered + refused;
    return measure.metric == Metric::source_loss ? Exact::of(served.opposite(), method())
                                                 : exact(sent * served.yes);
  } else if (!is_shown) {
    shed = departed = 0;
  }
  return measure.metric == Metric::source_loss ? share(refused + shed, departed) : exact(departed);
}

}  // namespace relsim::queue
