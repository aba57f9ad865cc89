// What is done before a run, between bursts of events, and for splitting.
#include "models/queue/simulate/items/item_network.hpp"

#include <algorithm>

#include "sim/random/conditional.hpp"

namespace relsim::queue {

ItemNetwork::ItemNetwork(const Spec& spec)
    : Network(spec, true), item_draws_(spec), source_tallies_(spec.sources.size()) {
  for (const Source& source : spec.sources) {
    const ArrivalProcess& arrivals = source.arrivals;
    const bool replays_sizes = arrivals.trace && arrivals.trace->size_law();
    source_rules_.push_back(
        {.source = &source,
         .draws = &item_draws_.source(source_rules_.size()),
         .trace = arrivals.trace.get(),
         .size = source.size && !replays_sizes ? source.size->constant_value().value_or(0) : 0,
         .to = static_cast<std::uint32_t>(source.to),
         .batch = static_cast<std::uint32_t>(arrivals.batch),
         .has_phases = !arrivals.phases.empty(),
         .has_choice = !source.choices.empty(),
         .has_route = !source.route.empty(),
         .is_closed = arrivals.is_closed});
  }
  state_.clear(layout_);
}

void ItemNetwork::start(StreamAddress address) {
  draws_.restart(address);
  item_draws_.restart(address / Draws::free_purpose);
  state_.clear(layout_);
  start_emitters();
  for (std::size_t slot = layout_.first_phase_slot; slot < layout_.unblock_slot; ++slot) {
    const std::size_t station = layout_.station_of[slot];
    begin_station_phase(station);
    state_.calendar.preset(slot, detail(station).phase_length);
  }
  start_servers();
}

void ItemNetwork::clear_tallies() {
  Network::clear_tallies();
  for (Tally& tally : source_tallies_) tally.clear();
}

void ItemNetwork::tally_only(const std::vector<Measure>& measures) {
  for (StationLayout& station : layout_.stations) station.tallied = false;
  for (const Measure& measure : measures) {
    (measure.traits().is_end_to_end ? source_rules_[*measure.source].is_tallied
                                    : layout_.stations[measure.station].tallied) = true;
    if (measure.traits().is_end_to_end && measure.traits().includes_service)
      source_rules_[*measure.source].is_timed = true;
  }
}

Tally& ItemNetwork::tally_of(const Measure& measure) {
  return measure.traits().is_end_to_end ? source_tallies_[*measure.source]
                                        : tallies_[measure.station];
}

void ItemNetwork::put_off(std::size_t slot, double delay) {
  Network::put_off(slot, delay);
  if (slot < layout_.first_source_slot) return;
  Emitter& emitter = state_.detail.emitters[slot - layout_.first_source_slot];
  emitter.gap.end += delay;
  emitter.phase.end += delay;
}

double ItemNetwork::accrued_wait(const Measure& measure) const {
  if (measure.traits().is_end_to_end) return 0;
  double sum = 0;
  const auto add = [&](ItemRef item, double wait) {
    const bool counts = measure.source.value_or(item.source) == item.source &&
                        (!measure.phase || record(item).phase == *measure.phase);
    sum += counts ? wait : 0;
  };
  visit_waits(measure.station, add);
  const Ring<Port::Booked>& booked = state_.detail.port.booked;
  for (std::size_t i = 0; i < booked.size(); ++i)
    add({booked[i].source}, booked[i].waited_by(state_.now));
  const StationDetail& here = detail(measure.station);
  const double slowing = here.sharing.at(state_.now).slowing;
  for (const Pooled& share : here.shares) add(share.job.item, share.job.wait + slowing);
  for (const std::size_t next : spec_.stations[measure.station].successors) {
    const Ring<Blocked>& held = detail(next).held_back;
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (held[i].from == measure.station)
        add(held[i].job.item, held[i].job.wait + state_.now - held[i].since);
    }
  }
  return sum;
}

void ItemNetwork::forget(std::size_t station, ItemRef item) {
  detail(station).bytes -= record(item).size;
  state_.detail.free_records.push_back(item.record);
}

Variates* ItemNetwork::services_of(std::size_t station, ItemRef item) {
  const StationRules& rules = layout_.rules[station];
  if (rules.bandwidth > 0) return nullptr;
  return rules.serves_by_source ? item_draws_.station(station).services[item.source]
                                : &draws_.services(station);
}

std::optional<double> ItemNetwork::known_service_left(std::size_t slot) const {
  const double end = state_.calendar.time_of(slot);
  if (end == never) return std::nullopt;
  const std::size_t station = layout_.station_of[slot];
  const StationRules& rules = layout_.rules[station];
  const Job& job = state_.jobs[slot];
  const bool known =
      rules.bandwidth > 0 ||
      is_known(rules.serves_by_source ? *item_draws_.station(station).services[job.item.source]
                                      : draws_.services(station),
               job.service);
  return known ? std::optional(end - state_.now) : std::nullopt;
}

bool ItemNetwork::let_force(const std::vector<std::size_t>& stations) {
  const bool of_network = Network::let_force(stations);
  return item_draws_.let_force(spec_, stations, choices()) || of_network;
}

void ItemNetwork::bring_forward(std::size_t slot) {
  Network::bring_forward(slot);
  if (slot >= layout_.first_source_slot)
    state_.detail.emitters[slot - layout_.first_source_slot].gap.end = state_.now;
}

void ItemNetwork::redraw(Stream& stream) {
  const auto redraw_own = [&](Variates* variates, Timer& timer) {
    if (variates != nullptr && timer.end < never)
      redraw_timer(*variates, timer.end, timer.length, stream);
  };
  redraw_servers(stream);
  for (std::size_t index = 0; index < state_.detail.emitters.size(); ++index) {
    Emitter& emitter = state_.detail.emitters[index];
    const SourceRules& rules = source_rules_[emitter.source];
    if (emitter.stage == Emitter::Stage::before_first || rules.trace != nullptr) continue;
    if (rules.has_phases) redraw_own(rules.draws->phases[emitter.step].lasts, emitter.phase);
    redraw_own(
        rules.has_phases ? rules.draws->phases[emitter.step].gaps : &draws_.gaps(emitter.source),
        emitter.gap);
    state_.calendar.preset(layout_.first_source_slot + index,
                           snapped(std::min(emitter.gap.end, emitter.phase.end)));
  }
  for (std::size_t slot = layout_.first_phase_slot; slot < layout_.unblock_slot; ++slot) {
    const std::size_t station = layout_.station_of[slot];
    StationDetail& here = detail(station);
    redraw_slot(slot, *item_draws_.station(station).phases[here.phase], here.phase_length, stream);
  }
  state_.calendar.rebuild();
  for (std::size_t station = 0; station < layout_.stations.size(); ++station) {
    StationDetail& here = detail(station);
    if (!here.impatient.empty()) {
      for (Impatient& each : here.impatient)
        redraw_own(item_draws_.station(station).patience, each.patience);
      std::ranges::make_heap(here.impatient, std::greater<>(),
                             [](const Impatient& each) { return each.patience.end; });
      for (std::uint32_t i = 0; i < here.impatient.size(); ++i)
        record(here.impatient[i].item).heap_position = i;
      time_patience(station);
    }
    if (here.shares.empty()) continue;
    here.sharing = here.sharing.at(state_.now);
    for (Pooled& share : here.shares) {
      Timer work{state_.now + (share.finish - here.sharing.attained), share.job.service};
      redraw_own(services_of(station, share.job.item), work);
      share.finish += work.length - share.job.service;
      share.job.service = work.length;
    }
    std::make_heap(here.shares.begin(), here.shares.end());
    time_shares(station);
  }
}

bool follows_items(const Spec& spec, const std::vector<Measure>& measures) {
  return has_item_features(spec) || !std::ranges::all_of(measures, &Measure::is_core);
}

std::unique_ptr<Network> make_network(const Spec& spec, const std::vector<Measure>& measures) {
  std::unique_ptr<Network> network;
  if (follows_items(spec, measures)) {
    auto following = std::make_unique<ItemNetwork>(spec);
    following->let_skip_departures(measures);
    network = std::move(following);
  } else {
    network = std::make_unique<Network>(spec);
  }
  network->tally_only(measures);
  return network;
}

}  // namespace relsim::queue
