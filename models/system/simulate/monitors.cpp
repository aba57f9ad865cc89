#include "models/system/simulate/monitors.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/simulate/readings.hpp"

namespace relsim::system {
namespace {

using Seen = Observable::Kind;

/// A sum of rounded times is taken to equal a limit that it passes by less than this share.
constexpr double rounding_of_sums = 1e-8;

bool is_above(double value, double limit) {
  return value > limit + rounding_of_sums * std::abs(limit);
}

bool is_money(Seen kind) {
  return kind == Seen::cost || kind == Seen::failure_cost || kind == Seen::planned_cost;
}

/// Whether the observable is the mean over all copies of its subject.
bool is_pooled(const Observable& observable, const Spec& spec) {
  const Seen kind = observable.kind;
  return (kind == Seen::up || kind == Seen::down || kind == Seen::failures ||
          kind == Seen::outage_rate) &&
         spec.is_copied(observable.subject) && !observable.follows_one_copy;
}

void watch_copies(const Spec& spec, NodeId node, SystemSimulator& simulator) {
  for (const NodeId copy : spec.copies_of(node)) simulator.watch(copy);
}

/// Returns the number of the element with this key, which is added if there is none.
template <class Element>
std::size_t place_of(std::vector<Element>& elements, std::size_t Element::*key, std::size_t value) {
  const auto place = std::ranges::find(elements, value, key) - elements.begin();
  if (place == std::ssize(elements)) elements.emplace_back().*key = value;
  return static_cast<std::size_t>(place);
}

}  // namespace

Monitors::Monitors(const Layout& layout, const std::vector<Observable>& observables, bool long_run,
                   SystemSimulator& simulator) {
  Wiring wiring{&layout, &observables};
  for (const Reward& reward : layout.spec.rewards)
    wiring.reward_inputs.push_back(reward.level.variables());
  for (std::size_t id = 0; id < observables.size(); ++id)
    wiring.sources.push_back(wire(id, long_run, wiring, simulator));
  wiring.explains = !spells_.empty() || !losses_.empty() || blame_ || wiring.has_delays;
  wiring_ = std::make_shared<const Wiring>(std::move(wiring));
}

Monitors::Source Monitors::wire(std::size_t id, bool long_run, Wiring& wiring,
                                SystemSimulator& simulator) {
  const Spec& spec = wiring.layout->spec;
  const Observable& observable = (*wiring.observables)[id];
  const Seen kind = observable.kind;
  const bool integrated = long_run || observable.integrated;
  const auto meter = [&](bool has_level) {
    if (has_level) wiring.integrating.push_back(meters_.size());
    meters_.push_back({id});
    return Source{Instrument::meter, meters_.size() - 1};
  };
  const auto follow = [&] {
    wiring.follows_a_copy |= spec.is_copied(observable.subject);
    watch_copies(spec, observable.subject, simulator);
  };
  if (kind == Seen::reward || kind == Seen::reward_loss) {
    for (const std::size_t input : wiring.reward_inputs[observable.subject]) {
      if (spec.is_copied(input) && !spec.is_part(input)) watch_copies(spec, input, simulator);
    }
  }
  if (is_pooled(observable, spec)) {
    watch_copies(spec, observable.subject, simulator);
    return kind == Seen::failures ? meter(false) : integrated ? meter(true) : Source{};
  }
  switch (kind) {
    case Seen::up:
    case Seen::down:
    case Seen::outage_rate:
      wiring.follows_a_copy |= spec.is_copied(observable.subject);
      if (!integrated) return {};
      [[fallthrough]];
    case Seen::unready:
    case Seen::failures:
    case Seen::has_failed:
    case Seen::has_not_failed:
    case Seen::failure_rate: {
      follow();
      const std::size_t index = place_of(watches_, &Watch::subject, observable.subject);
      return {Instrument::watch, index,
              kind == Seen::unready ? watches_[index].watch.add_span(observable.time) : 0};
    }
    case Seen::long_outages:
    case Seen::downtime_overrun:
    case Seen::outage_lengths:
      follow();
      return {Instrument::spell, place_of(spells_, &Spell::observable, id)};
    case Seen::blamed_time:
    case Seen::blamed_first_failure:
      if (!blame_) blame_.emplace(*wiring.layout, simulator);
      return {Instrument::blame};
    case Seen::delay_time:
      simulator.watch_everything();
      wiring.has_delays = true;
      return {Instrument::delay};
    case Seen::reward_loss:
      simulator.watch_everything();
      return {Instrument::loss, place_of(losses_, &Losses::reward, observable.subject)};
    default:
      break;
  }
  const bool has_rate = kind == Seen::cost && observable.owner != Measure::Owner::part;
  if (has_rate && spec.system) simulator.watch(*spec.system);
  if (observable.is_count() || (is_money(kind) && !has_rate)) return meter(false);
  if (!integrated && !has_rate) return {};
  if (kind != Seen::one) simulator.watch_everything();
  return meter(true);
}

NodeId Monitors::followed(NodeId node) const {
  const Spec& spec = wiring_->layout->spec;
  if (!spec.is_copied(node)) return node;
  const std::vector<NodeId>& copies = spec.copies[*spec.copy_group[node]].nodes;
  return copies[static_cast<std::size_t>(copy_ * static_cast<double>(copies.size())) %
                copies.size()];
}

double Monitors::level(const Observable& observable, const SystemSimulator& simulator) const {
  const Layout& layout = *wiring_->layout;
  const std::size_t subject = observable.subject;
  const Inventory& inventory = simulator.inventory();
  switch (observable.kind) {
    case Seen::up:
    case Seen::down: {
      if (!is_pooled(observable, layout.spec))
        return simulator.is_up(followed(subject)) == (observable.kind == Seen::up) ? 1 : 0;
      const Index group = layout.census_of[subject];
      const auto copies = static_cast<double>(layout.spec.copies[group].nodes.size());
      const double down = simulator.structure().census(group).down;
      return (observable.kind == Seen::up ? copies - down : down) / copies;
    }
    case Seen::reward: {
      thread_local std::vector<double> values;
      read_reward_inputs(wiring_->reward_inputs[subject], layout, simulator, values);
      return reward_level(layout.spec, subject, values);
    }
    case Seen::busy_share:
      return static_cast<double>(simulator.members_at_work(subject)) / layout.crews[subject].size;
    case Seen::on_shift:
      return simulator.crew(subject).shifts > 0 ? 1 : 0;
    case Seen::waiting_jobs:
      return simulator.crew(subject).waiting;
    case Seen::backorders:
      return static_cast<double>(inventory.backorders(subject));
    case Seen::on_hand:
      return static_cast<double>(inventory.on_hand(subject));
    case Seen::was_short:
      return inventory.shortages(subject) > 0 ? 1 : 0;
    case Seen::cost:
      return cost_rate_of(observable, layout, simulator);
    default:
      return 1;
  }
}

double Monitors::count(const Observable& observable, const SystemSimulator& simulator) const {
  return observable.is_count() || is_money(observable.kind)
             ? count_of(observable, *wiring_->layout, simulator)
             : 0;
}

void Monitors::start(const SystemSimulator& simulator, double copy) {
  copy_ = copy;
  for (Watch& each : watches_) {
    each.node = followed(each.subject);
    each.watch.start(simulator.is_up(each.node));
  }
  for (Meter& meter : meters_) meter = {meter.observable};
  for (const std::size_t id : wiring_->integrating)
    meters_[id].level = level((*wiring_->observables)[meters_[id].observable], simulator);
  if (!wiring_->explains) return;
  for (Spell& spell : spells_)
    spell = {spell.observable, followed((*wiring_->observables)[spell.observable].subject)};
  for (Losses& each : losses_) each = {each.reward};
  delay_totals_.fill(0);
  if (blame_) blame_->start(simulator);
  pass_explanations(0, simulator);
}

void Monitors::pass(double length, const SystemSimulator& simulator) {
  for (Watch& each : watches_) {
    each.watch.rebase(length);
    each.watch.set(simulator.is_up(each.node), 0);
  }
  for (const std::size_t id : wiring_->integrating) {
    Meter& meter = meters_[id];
    meter.total += meter.level * length;
    meter.level = level((*wiring_->observables)[meter.observable], simulator);
  }
  if (wiring_->explains) pass_explanations(length, simulator);
}

void Monitors::pass_spell(Spell& spell, double length, const SystemSimulator& simulator) const {
  const Observable& observable = (*wiring_->observables)[spell.observable];
  const bool was_down = std::exchange(spell.is_down, !simulator.is_up(spell.node));
  if (!was_down) return;
  const bool was_within = !is_above(spell.length, observable.limit);
  spell.length += length;
  spell.overruns += was_within && is_above(spell.length, observable.limit) ? 1 : 0;
  if (spell.is_down || observable.kind == Seen::downtime_overrun) return;
  if (observable.histogram) spell.lengths.add(spell.length);
  spell.length = 0;
}

void Monitors::pass_explanations(double length, const SystemSimulator& simulator) {
  const Layout& layout = *wiring_->layout;
  for (Spell& spell : spells_) pass_spell(spell, length, simulator);
  if (blame_) blame_->pass(length, simulator);
  if (wiring_->has_delays) {
    for (std::size_t i = 0; i < delay_kinds; ++i) delay_totals_[i] += delay_shares_[i] * length;
    share_out_delay(layout, simulator, delay_shares_);
  }
  for (Losses& each : losses_) {
    for (const auto& [part, loss] : each.levels) each.totals[part] += loss * length;
    thread_local std::vector<double> values;
    const std::vector<std::size_t>& inputs = wiring_->reward_inputs[each.reward];
    read_reward_inputs(inputs, layout, simulator, values);
    share_out_loss(layout, simulator, each.reward, inputs, values, each.levels);
  }
}

bool Monitors::has_failed(std::size_t observable) const {
  if (wiring_->sources[observable].instrument == Instrument::blame) return blame_->has_failed();
  return watches_[wiring_->sources[observable].index].watch.has_failed();
}

double Monitors::read_unscaled(std::size_t observable, const SystemSimulator& simulator) const {
  const Observable& what = (*wiring_->observables)[observable];
  const Source source = wiring_->sources[observable];
  switch (source.instrument) {
    case Instrument::none:
      return level(what, simulator);
    case Instrument::meter:
      return meters_[source.index].total +
             (count(what, simulator) - meters_[source.index].counted_before);
    case Instrument::spell:
      return what.histogram ? 0 : spells_[source.index].overruns;
    case Instrument::blame:
      return what.kind == Seen::blamed_time ? blame_->time_of(what.owner, what.subject)
                                            : blame_->share_of_first(what.owner, what.subject);
    case Instrument::delay:
      return delay_totals_.at(what.subject);
    case Instrument::loss: {
      const std::map<NodeId, double>& totals = losses_[source.index].totals;
      return totals.contains(*what.detail) ? totals.at(*what.detail) : 0;
    }
    case Instrument::watch:
      break;
  }
  const UpDownWatch::Totals& totals = watches_[source.index].watch.totals();
  if (what.kind == Seen::up) return totals.up_time;
  if (what.kind == Seen::down) return totals.down_time;
  if (what.kind == Seen::unready) return totals.unready_time[source.span];
  if (what.kind == Seen::failures) return totals.failures;
  return has_failed(observable) == (what.kind == Seen::has_failed) ? 1 : 0;
}

double Monitors::read(std::size_t observable, const SystemSimulator& simulator) const {
  const Observable& what = (*wiring_->observables)[observable];
  const double reading = what.scale * read_unscaled(observable, simulator);
  return what.threshold ? static_cast<double>(is_above(reading, *what.threshold)) : reading;
}

double Monitors::paid_at_instants(std::size_t observable, const SystemSimulator& simulator) const {
  return count((*wiring_->observables)[observable], simulator) -
         meters_[wiring_->sources[observable].index].counted_before;
}

void Monitors::add_outage_lengths(std::vector<Histogram>& histograms, double weight) const {
  for (const Spell& spell : spells_) {
    if (const auto& index = (*wiring_->observables)[spell.observable].histogram)
      histograms[*index].merge(spell.lengths, weight);
  }
}

void Monitors::clear(const SystemSimulator& simulator) {
  for (Watch& each : watches_) each.watch.clear_totals();
  for (Meter& meter : meters_) {
    meter.total = 0;
    meter.counted_before = count((*wiring_->observables)[meter.observable], simulator);
  }
  if (!wiring_->explains) return;
  for (Spell& spell : spells_) {
    spell.overruns = 0;
    spell.lengths.clear();
  }
  for (Losses& each : losses_) each.totals.clear();
  delay_totals_.fill(0);
  if (blame_) blame_->clear();
}

}  // namespace relsim::system
