#include "models/queue/simulate/rare/effective_bandwidth.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/simulate/rare/tilt.hpp"

namespace relsim::queue {
namespace {

/// The point at which a condition that holds for all larger values begins to, from below.
template <class IsBeyond>
double threshold(double low, double high, const IsBeyond& is_beyond) {
  constexpr int halvings = 48;
  for (int i = 0; i < halvings; ++i) (is_beyond((low + high) / 2) ? high : low) = (low + high) / 2;
  return low;
}

/// The rate of growth of a renewal stream in which each arrival has this logarithmic moment.
double renewal_growth(const Law& gap, const Cumulant& cumulant, double log_moment) {
  constexpr double beyond_any_rate = 1e30;
  if (const auto rate = gap.exponential_rate()) return *rate * std::expm1(log_moment);
  if (const auto period = gap.constant_value()) return log_moment / *period;
  const auto is_beyond = [&](double growth) { return cumulant(-growth) + log_moment < 0; };
  double high = log_moment / gap.mean();
  for (; high > 0 && !is_beyond(high); high *= 2) {
    if (high * gap.mean() > beyond_any_rate) return HUGE_VAL;
  }
  return threshold(high / 2, high, is_beyond);
}

/// A source as a function of the slope.
class SourceModel {
 public:
  /// `share` of its items come to the station. Phases that outlast `fill_time` as sure as clockwork
  /// are no matter of chance, so the busiest then stands for all.
  SourceModel(const Spec& spec, std::size_t index, const Station& station, double share,
              double fill_time)
      : index_(index),
        arrivals_(&spec.sources[index].arrivals),
        share_(share),
        service_(station.service_for(index)),
        batch_(arrivals_->random_batch.value_or(Law::constant(arrivals_->mean_batch()))) {
    const auto is_fixed = [](const SourcePhase& phase) {
      return phase.lasts.constant_value().has_value();
    };
    is_at_peak_ = !arrivals_->phases.empty() && arrivals_->mean_cycle() > fill_time &&
                  std::ranges::all_of(arrivals_->phases, is_fixed);
    for (const SourcePhase& phase : arrivals_->phases) {
      gaps_.emplace_back(phase.gap.value_or(arrivals_->gap));
      lengths_.emplace_back(phase.lasts);
    }
    if (gaps_.empty()) gaps_.emplace_back(arrivals_->gap);
  }

  [[nodiscard]] bool is_at_peak() const { return is_at_peak_; }
  [[nodiscard]] double count() const { return static_cast<double>(arrivals_->count); }

  [[nodiscard]] SourceGrowth at(double slope) const {
    const double item = service_(slope);
    SourceGrowth growth{index_, share_ < 1 ? std::log1p(share_ * std::expm1(item)) : share_ * item};
    const double batch = std::isinf(growth.batch_slope) ? HUGE_VAL : batch_(growth.batch_slope);
    growth.phases.resize(gaps_.size());
    for (std::size_t i = 0; i < gaps_.size(); ++i) {
      const Law* const gap = lengths_.empty()           ? &arrivals_->gap
                             : arrivals_->phases[i].gap ? &*arrivals_->phases[i].gap
                                                        : nullptr;
      if (gap != nullptr) growth.phases[i].gap_slope = -renewal_growth(*gap, gaps_[i], batch);
      growth.rate = std::max(growth.rate, -growth.phases[i].gap_slope);
    }
    if (lengths_.empty() || is_at_peak_ || std::isinf(growth.rate)) return growth;
    // Over a whole cycle, the moment of the work less that of the growth is 1.
    const auto is_short = [&](double below_peak) {
      double sum = 0;
      for (std::size_t i = 0; i < lengths_.size(); ++i)
        sum += lengths_[i](-growth.phases[i].gap_slope - (growth.rate - below_peak));
      return sum > 0;
    };
    growth.rate -= threshold(0, growth.rate, is_short);
    weigh_phases(growth);
    return growth;
  }

 private:
  void weigh_phases(SourceGrowth& growth) const {
    double later = 0;
    double tilted_cycle = 0;
    for (std::size_t i = lengths_.size(); i-- > 0;) {
      SourceGrowth::Phase& phase = growth.phases[i];
      const Law& lasts = arrivals_->phases[i].lasts;
      phase.length_slope = -phase.gap_slope - growth.rate;
      const double own = lengths_[i](phase.length_slope);
      phase.log_weight = later + own;
      phase.typical_log_weight = later + own * (1 + std::min(1.0, spread_of(lasts))) / 2;
      later = phase.log_weight;
      phase.share = lasts.mean() / arrivals_->mean_cycle();
      const double step = 1e-6 / arrivals_->mean_cycle();
      tilted_cycle += phase.tilted_share = (own - lengths_[i](phase.length_slope - step)) / step;
    }
    for (SourceGrowth::Phase& phase : growth.phases) phase.tilted_share /= tilted_cycle;
  }

  static double spread_of(const Law& law) { return law.mean() > 0 ? variability(law) : 0; }

  std::size_t index_;
  const ArrivalProcess* arrivals_;
  double share_;
  Cumulant service_;
  Cumulant batch_;
  std::vector<Cumulant> gaps_, lengths_;
  bool is_at_peak_ = false;
};

}  // namespace

QueueGrowth queue_growth(const Spec& spec, std::size_t index, double items, std::size_t rank) {
  /// The backlog of interest is taken to be at least this unlikely, as a logarithm.
  constexpr double least_depth = 1;
  /// No item makes a queue less likely by more than this, as a logarithm.
  constexpr double max_per_item = 12;
  const Station& station = spec.stations[index];
  const Traffic& traffic = station.traffic;
  const double service = station.service.mean();
  const double servers =
      station.servers == unlimited ? traffic.total() * service + items : station.mean_servers();
  std::vector<SourceModel> models;
  double poisson_rate = traffic.total();
  for (std::size_t id = 0; id < spec.sources.size(); ++id) {
    const ArrivalProcess& arrivals = spec.sources[id].arrivals;
    const double rate = !traffic.by_source.empty()     ? traffic.by_source[id]
                        : spec.sources[id].to == index ? arrivals.item_rate()
                                                       : 0;
    const bool is_left_out = spec.sources[id].rank > rank;
    if (is_left_out) poisson_rate -= rate;
    if (is_left_out || rate == 0 || arrivals.is_closed || arrivals.trace) continue;
    models.emplace_back(spec, id, station, rate / arrivals.item_rate(), items * service / servers);
    poisson_rate -= rate;
  }
  const Cumulant of_service(station.service);
  const auto& breakdown = station.breakdown;
  const Cumulant of_repair(breakdown ? breakdown->repair : Law::constant(0));
  const auto growth_at = [&](double slope) {
    double sum = 0;
    if (poisson_rate > 1e-12 * traffic.total()) sum += poisson_rate * std::expm1(of_service(slope));
    // A repair takes a server's time as a service does.
    if (breakdown) sum += servers / breakdown->life.mean() * std::expm1(of_repair(slope));
    for (const SourceModel& model : models) sum += model.count() * model.at(slope).rate;
    return sum;
  };

  const double steepest = max_per_item / service;
  const auto is_beyond = [&](double slope) { return !(growth_at(slope) <= slope * servers); };
  QueueGrowth growth{.slope = threshold(0, steepest, is_beyond)};
  growth.is_root = growth.slope > 1e-9 * steepest && growth.slope < 0.999 * steepest &&
                   std::ranges::none_of(models, &SourceModel::is_at_peak);
  const double least = least_depth / (items * service);
  if (growth.slope < least && std::isfinite(growth_at(least))) {
    growth.slope = least;
    growth.is_root = false;
  }
  growth.slope = std::max(growth.slope, 1e-12 * steepest);
  growth.per_item = std::min(of_service(growth.slope), max_per_item);
  for (const SourceModel& model : models) growth.sources.push_back(model.at(growth.slope));
  return growth;
}

}  // namespace relsim::queue
