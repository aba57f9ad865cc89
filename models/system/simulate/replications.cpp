#include "models/system/simulate/replications.hpp"

#include <algorithm>
#include <numeric>

#include "models/system/simulate/first_lives.hpp"
#include "models/system/simulate/readings.hpp"
#include "models/system/simulate/starting_phases.hpp"
#include "models/system/simulate/system_replication.hpp"
#include "sim/run/serial_replication.hpp"

namespace relsim::system {
namespace {

class LongRun : public SystemReplication {
 public:
  LongRun(const Layout& layout, const std::vector<Observable>& observables)
      : SystemReplication(layout),
        monitors_(layout, observables, true, simulator_),
        columns_(observables.size()),
        phases_(layout) {}

  void start(StreamAddress address) override {
    start_simulator(address);
    weight_ = 1;
    Stream stream(address / ~std::uint64_t{2});
    begin(stream.uniform(), stream);
  }

  /// The units that are unsound from the start stay so, however rare they are. They are made
  /// likelier, and the whole replication is weighted for that.
  void start_in_stratum(StreamAddress address, double stratum) override {
    const bool biases = has_unsound_units(layout_->spec);
    draws_.restart(address);
    if (biases) draws_.choices().bias(stratum);
    simulator_.start();
    weight_ = biases ? draws_.choices().unbias() : 1;
    Stream stream(address / ~std::uint64_t{2});
    begin(biases ? stream.uniform() : stratum, stream);
  }

  void advance(double duration, const Deadline& deadline) override {
    for (bool complete = false; !complete;) {
      const SystemSimulator::Stretch stretch = simulator_.run(std::max(duration, 0.0), deadline);
      monitors_.pass(stretch.length, simulator_);
      duration -= stretch.length;
      complete = stretch.complete;
    }
  }

  void collect(Observations& sums) override {
    for (std::size_t i = 0; i < columns_; ++i)
      sums.columns[i] += weight_ * monitors_.read(i, simulator_);
    monitors_.add_outage_lengths(sums.histograms, weight_);
    monitors_.clear(simulator_);
  }

 private:
  void begin(double stratum, Stream& stream) {
    phases_.apply(simulator_, stratum, stream);
    monitors_.start(simulator_, stream.uniform());
  }

  Monitors monitors_;
  std::size_t columns_;
  StartingPhases phases_;
  double weight_ = 1;
};

/// The fast paths of a mission. The second rests on the first.
constexpr Support<Feature> batched_first_lives{"drawing first lives in batches",
                                               core_features.with(plant_features)};
constexpr Support<Feature> skipping_quiet_missions{
    "skipping missions in which nothing happens",
    core_features.without({Feature::shock, Feature::starts_down, Feature::fixed_survival,
                           Feature::outside_demand, Feature::reorder_point})};

/// If every first life is longer than this, chance has no say in the mission. It is `never` where
/// other draws may have.
double outlasting_life(const Layout& layout, const std::vector<Observable>& observables) {
  const Spec& spec = layout.spec;
  if (!skipping_quiet_missions.handles(features_of(spec))) return never;
  double length = 0;
  for (const Observable& observable : observables) {
    if (observable.is_slope()) return never;
    length = std::max(length, observable.time);
  }
  double fastest_ageing = 0;
  for (const Part& part : spec.parts) {
    fastest_ageing = std::max(fastest_ageing, part.load_with(0) * std::max(1.0, part.idle_ageing));
  }
  constexpr double beyond_rounding = 1 + 1e-9;
  return length * fastest_ageing * beyond_rounding;
}

class Mission : public SystemReplication, public SerialReplication {
 public:
  Mission(const Layout& layout, const std::vector<Observable>& observables)
      : SystemReplication(layout),
        observables_(&observables),
        monitors_(layout, observables, false, simulator_),
        agenda_(observables.size()),
        readings_(observables.size()),
        trial_(simulator_),
        first_lives_(layout),
        outlasting_life_(outlasting_life(layout, observables)),
        batches_lives_(layout.units <= FirstLives::max_units &&
                       batched_first_lives.handles(features_of(layout.spec))) {
    std::iota(agenda_.begin(), agenda_.end(), 0);
    std::stable_sort(agenda_.begin(), agenda_.end(), [&](std::size_t a, std::size_t b) {
      return observables[a].time < observables[b].time;
    });
  }

  void start(StreamAddress address) override { start_with(address, {}); }

  void start_in_series(StreamAddress series, std::uint64_t index) override {
    if (!batches_lives_) return start(series / index);
    first_lives_.select(series, index, draws_);
    is_uneventful_ = !uneventful_readings_.empty() && first_lives_.shortest() > outlasting_life_;
    if (!is_uneventful_) start_with(series / index, first_lives_.lives());
  }

  [[nodiscard]] std::uint64_t events() const override {
    return is_uneventful_ ? 0 : simulator_.events();
  }

  void advance(double /*duration*/, const Deadline& deadline) override {
    if (is_uneventful_) return;
    double now = 0;
    for (const std::size_t id : agenda_) {
      const Observable& observable = (*observables_)[id];
      // A reading that a failure has settled needs no more running.
      while (now < observable.time &&
             !(is_about_first_failure(observable) && monitors_.has_failed(id))) {
        const SystemSimulator::Stretch stretch = simulator_.run(observable.time - now, deadline);
        monitors_.pass(stretch.length, simulator_);
        now = stretch.complete ? observable.time : now + stretch.length;
      }
      readings_[id] = monitors_.read(id, simulator_);
      if (observable.is_slope() && readings_[id] > 0) readings_[id] = slope(observable);
    }
    if (uneventful_readings_.empty() && simulator_.events() == 0) uneventful_readings_ = readings_;
  }

  void collect(Observations& sums) override {
    const std::vector<double>& readings = is_uneventful_ ? uneventful_readings_ : readings_;
    for (std::size_t i = 0; i < readings.size(); ++i) sums.columns[i] += readings[i];
    for (std::size_t i = 0; i < readings.size() && !sums.histograms.empty(); ++i) {
      if (const auto& index = (*observables_)[i].histogram)
        sums.histograms[*index].add(readings[i]);
    }
  }

 private:
  void start_with(StreamAddress address, std::span<const double> first_lives) {
    is_uneventful_ = false;
    draws_.restart(address);
    simulator_.start(first_lives);
    choices_ = Stream(address / ~std::uint64_t{1});
    monitors_.start(simulator_, monitors_.follows_a_copy() ? choices_.uniform() : 0);
  }

  static bool is_about_first_failure(const Observable& observable) {
    return observable.kind == Observable::Kind::has_failed ||
           observable.kind == Observable::Kind::has_not_failed ||
           observable.kind == Observable::Kind::blamed_first_failure ||
           observable.kind == Observable::Kind::failure_rate;
  }

  /// Picks a timer in proportion to its hazard and sets it off in a copy of the simulator. The
  /// total hazard times what that brings is an unbiased slope, which no difference quotient is.
  double slope(const Observable& observable) {
    double total = 0;
    Index chosen = no_index;
    for (Index timer = 0; timer < layout_->timers.size(); ++timer) {
      const double hazard = simulator_.hazard(timer);
      total += hazard;
      if (hazard > 0 && choices_.chance(hazard / total)) chosen = timer;
    }
    if (chosen == no_index) return 0;
    trial_ = simulator_;
    trial_.stop_tracing();
    trial_.force(chosen);
    if (observable.kind == Observable::Kind::unit_failure_rate ||
        (observable.kind == Observable::Kind::outage_rate &&
         layout_->spec.is_copied(observable.subject))) {
      return total * observable.scale *
             (count_of(observable, *layout_, trial_) - count_of(observable, *layout_, simulator_));
    }
    const NodeId node = monitors_.followed(observable.subject);
    return simulator_.is_up(node) && !trial_.is_up(node) ? total : 0;
  }

  const std::vector<Observable>* observables_;
  Monitors monitors_;
  std::vector<std::size_t> agenda_;
  std::vector<double> readings_;
  SystemSimulator trial_;
  Stream choices_;
  FirstLives first_lives_;
  double outlasting_life_;
  bool batches_lives_;
  /// All missions in which nothing happens read alike, so only the first of them is played.
  std::vector<double> uneventful_readings_;
  bool is_uneventful_ = false;
};

class Lifetime : public SystemReplication {
 public:
  Lifetime(const Layout& layout, const Measure& measure)
      : SystemReplication(layout),
        measure_(&measure),
        copies_(layout.spec.copies_of(measure.subject)) {
    for (const NodeId copy : copies_) simulator_.watch(copy);
  }

  void start(StreamAddress address) override {
    start_simulator(address);
    life_ = 0;
    node_ =
        copies_[copies_.size() > 1 ? Stream(address / ~std::uint64_t{1})() % copies_.size() : 0];
  }

  void advance(double /*duration*/, const Deadline& deadline) override {
    while (simulator_.is_up(node_) && life_ < never)
      life_ += simulator_.run(never, deadline).length;
    if (life_ == never && measure_->kind != Measure::Kind::life_quantile) {
      throw InputError(measure_->place,
                       "this measure does not exist for this model: it can come to rest without "
                       "having failed, so its mean life is infinite; ask for `reliability(t)`");
    }
  }

  void collect(Observations& sums) override {
    sums.columns[0] += life_;
    sums.columns[1] += life_ * life_;
    if (!sums.histograms.empty()) sums.histograms[0].add(life_);
  }

 private:
  const Measure* measure_;
  std::vector<NodeId> copies_;
  NodeId node_ = 0;  ///< The copy that this replication follows.
  double life_ = 0;
};

}  // namespace

bool has_unsound_units(const Spec& spec) {
  return std::ranges::any_of(spec.parts, [](const Part& part) {
    return part.unsound_chance() > 0 && part.unsound_chance() < 1;
  });
}

std::unique_ptr<Replication> make_long_run(const Layout& layout,
                                           const std::vector<Observable>& observables) {
  return std::make_unique<LongRun>(layout, observables);
}

std::unique_ptr<Replication> make_mission(const Layout& layout,
                                          const std::vector<Observable>& observables) {
  return std::make_unique<Mission>(layout, observables);
}

std::unique_ptr<Replication> make_lifetime(const Layout& layout, const Measure& measure) {
  return std::make_unique<Lifetime>(layout, measure);
}

}  // namespace relsim::system
