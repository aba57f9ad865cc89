#include "models/system/simulate/monitors.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace relsim::system {
namespace {

using Seen = Observable::Kind;

enum class Instrument { none, watch, integral, count };

Instrument instrument_for(const Observable& observable, bool long_run) {
  const bool integrated = long_run || observable.integrated;
  switch (observable.kind) {
    case Seen::up:
    case Seen::down:
      return integrated ? Instrument::watch : Instrument::none;
    case Seen::unready:
    case Seen::failures:
    case Seen::has_failed:
    case Seen::has_not_failed:
    case Seen::failure_rate:
      return Instrument::watch;
    case Seen::unit_failures:
    case Seen::demands:
    case Seen::shortages:
      return Instrument::count;
    default:
      return integrated ? Instrument::integral : Instrument::none;
  }
}

double reward_level(const Spec& spec, std::size_t reward, const std::vector<std::size_t>& inputs,
                    const SystemSimulator& simulator) {
  thread_local std::vector<double> values;
  values.resize(spec.nodes() + 1);
  for (const std::size_t input : inputs) {
    values[input] = input == spec.nodes() ? static_cast<int>(simulator.is_up(*spec.system))
                    : spec.is_part(input) ? simulator.sound_units(input)
                                          : static_cast<int>(simulator.is_up(input));
  }
  const double level = spec.rewards[reward].level.evaluate(values);
  if (std::isfinite(level)) return level;
  const auto measure =
      std::find_if(spec.measures.begin(), spec.measures.end(), [&](const Measure& each) {
        return each.subject == reward &&
               (each.kind == Measure::Kind::reward || each.kind == Measure::Kind::reward_at);
      });
  throw InputError(measure->place,
                   fmt::format("the reward `{}` is undefined in a state that occurs; guard its "
                               "divisions, as in `a / max(b, 1)`",
                               spec.rewards[reward].name));
}

}  // namespace

Monitors::Monitors(const Spec& spec, const std::vector<Observable>& observables, bool long_run,
                   SystemSimulator& simulator) {
  Wiring wiring{&spec, &observables, long_run};
  std::vector<Index> watch_of(spec.nodes(), no_index);
  for (const Reward& reward : spec.rewards)
    wiring.reward_inputs.push_back(reward.level.variables());
  for (std::size_t id = 0; id < observables.size(); ++id) {
    const Observable& observable = observables[id];
    Source& source = wiring.sources.emplace_back();
    const Instrument instrument = instrument_for(observable, long_run);
    if (instrument == Instrument::watch) {
      if (watch_of[observable.subject] == no_index) {
        watch_of[observable.subject] = static_cast<Index>(watches_.size());
        watches_.emplace_back();
        wiring.watched.push_back(observable.subject);
        simulator.watch(observable.subject);
      }
      source.index = watch_of[observable.subject];
      if (observable.kind == Seen::unready)
        source.span = watches_[source.index].add_span(observable.time);
    } else if (instrument != Instrument::none) {
      std::vector<Meter>& meters = instrument == Instrument::count ? counts_ : integrals_;
      source.index = meters.size();
      meters.push_back({id});
      if (instrument == Instrument::integral && observable.kind != Seen::one)
        simulator.watch_everything();
    }
  }
  wiring_ = std::make_shared<const Wiring>(std::move(wiring));
}

double Monitors::level(const Observable& observable, const SystemSimulator& simulator) const {
  const std::size_t subject = observable.subject;
  const Inventory& inventory = simulator.inventory();
  switch (observable.kind) {
    case Seen::up:
    case Seen::down:
      return simulator.is_up(subject) == (observable.kind == Seen::up) ? 1 : 0;
    case Seen::reward:
      return reward_level(*wiring_->spec, subject, wiring_->reward_inputs[subject], simulator);
    case Seen::busy_share:
      return static_cast<double>(simulator.crews().busy(subject)) /
             wiring_->spec->crews[subject].size;
    case Seen::backorders:
      return static_cast<double>(inventory.backorders(subject));
    case Seen::on_hand:
      return static_cast<double>(inventory.on_hand(subject));
    case Seen::unit_failures:
      return static_cast<double>(simulator.unit_failures(subject));
    case Seen::demands:
      return static_cast<double>(inventory.demands(subject));
    case Seen::shortages:
      return static_cast<double>(inventory.shortages(subject));
    case Seen::was_short:
      return inventory.shortages(subject) > 0 ? 1 : 0;
    default:
      return 1;
  }
}

void Monitors::start(const SystemSimulator& simulator) {
  for (std::size_t i = 0; i < watches_.size(); ++i)
    watches_[i].start(simulator.is_up(wiring_->watched[i]));
  for (Meter& meter : integrals_)
    meter = {meter.observable, level((*wiring_->observables)[meter.observable], simulator)};
  for (Meter& meter : counts_) meter.level = 0;
}

void Monitors::pass(double length, const SystemSimulator& simulator) {
  for (std::size_t i = 0; i < watches_.size(); ++i) {
    watches_[i].rebase(length);
    watches_[i].set(simulator.is_up(wiring_->watched[i]), 0);
  }
  for (Meter& meter : integrals_) {
    meter.total += meter.level * length;
    meter.level = level((*wiring_->observables)[meter.observable], simulator);
  }
}

bool Monitors::has_failed(std::size_t observable) const {
  return watches_[wiring_->sources[observable].index].has_failed();
}

double Monitors::read(std::size_t observable, const SystemSimulator& simulator) const {
  const Observable& what = (*wiring_->observables)[observable];
  const Source source = wiring_->sources[observable];
  switch (instrument_for(what, wiring_->long_run)) {
    case Instrument::none:
      return level(what, simulator);
    case Instrument::integral:
      return integrals_[source.index].total;
    case Instrument::count:
      return level(what, simulator) - counts_[source.index].level;
    case Instrument::watch:
      break;
  }
  const UpDownWatch::Totals& totals = watches_[source.index].totals();
  if (what.kind == Seen::up) return totals.up_time;
  if (what.kind == Seen::down) return totals.down_time;
  if (what.kind == Seen::unready) return totals.unready_time[source.span];
  if (what.kind == Seen::failures) return totals.failures;
  return has_failed(observable) == (what.kind == Seen::has_failed) ? 1 : 0;
}

void Monitors::clear(const SystemSimulator& simulator) {
  for (UpDownWatch& watch : watches_) watch.clear_totals();
  for (Meter& meter : integrals_) meter.total = 0;
  for (Meter& meter : counts_)
    meter.level = level((*wiring_->observables)[meter.observable], simulator);
}

}  // namespace relsim::system
