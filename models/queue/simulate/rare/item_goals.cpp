// What an `ItemImportance` works out from the spec, before any run.
#include <algorithm>
#include <cmath>

#include "models/queue/read/structural.hpp"
#include "models/queue/simulate/rare/effective_bandwidth.hpp"
#include "models/queue/simulate/rare/item_importance.hpp"
#include "models/queue/simulate/rare/queue_growth.hpp"

namespace relsim::queue {
namespace {

/// A level costs a look at each station of each goal.
constexpr std::size_t max_stations_in_view = 16;

}  // namespace

ItemImportance::ItemImportance(const Spec& spec, const ItemNetwork& network, const Measure& measure)
    : spec_(spec),
      network_(network),
      measure_(measure),
      turns_(spec.stations.size()),
      later_(spec.stations.size()) {
  constexpr double max_levels = 600;
  constexpr double greatest_step = 0.5;
  for (const Station& station : spec.stations) {
    mean_services_.push_back(station.service.mean());
    mean_repairs_.push_back(station.breakdown ? station.breakdown->repair.mean() : 0);
    arrival_rates_.push_back(station.traffic.total());
  }
  find_goals();
  if (goals_.empty()) return;
  const Goal& likeliest = *std::ranges::min_element(goals_, {}, &Goal::depth);
  step_ = std::max(likeliest.depth / max_levels, std::min(likeliest.decay, greatest_step));
  goal_level_ = std::max(1, static_cast<int>(std::ceil(likeliest.depth / step_)));
  const Station& station = spec.stations[measure.station];
  if (measure.metric == Metric::byte_loss) {
    unit_ = HUGE_VAL;
    for (const Source& source : spec.sources) {
      if (source.size) unit_ = std::min(unit_, source.size->mean());
    }
  } else if (!measure.traits().counts_events() &&
             measure.traits().subject != MeasureTraits::Subject::first_loss) {
    unit_ = 1 / (station.traffic.total() + station.mean_servers() / station.service.mean());
  }
}

void ItemImportance::find_goals() {
  const std::vector<std::size_t> stations = measure_.stations(spec_);
  if (stations.size() > max_stations_in_view) return;
  const Metric metric = measure_.metric;
  if (metric == Metric::source_sojourn_exceeds) {
    for (const std::size_t from : stations) {
      const std::vector<bool> follows = spec_.downstream_of({from});
      for (const std::size_t to : stations) {
        if (follows[to] && to != from) later_[from].push_back(to);
      }
    }
    return add_delay(stations, measure_.argument);
  }
  for (const std::size_t index : stations) {
    const Station& station = spec_.stations[index];
    const bool counts_giving_up = metric == Metric::abandoned || metric == Metric::source_loss;
    const bool counts_waits = metric == Metric::wait_exceeds || metric == Metric::service_level;
    const double patience = station.patience ? station.patience->min() : HUGE_VAL;
    if (counts_giving_up && station.patience) add_delay({index}, patience);
    if (counts_waits) {
      add_delay({index}, metric == Metric::wait_exceeds ? measure_.argument
                                                        : std::min(measure_.argument, patience));
    }
    if (metric == Metric::state) {
      const double usual = station.load() >= 1 && !station.patience
                               ? room_of(index)
                               : station.traffic.total() * station.service.mean();
      if (measure_.argument >= std::max(1.0, usual)) add_filling(index, measure_.argument);
    } else if (metric == Metric::blocked) {
      for (const std::size_t next : station.successors) {
        if (spec_.stations[next].blocks()) add_filling(next, 0);
      }
    } else if (metric != Metric::abandoned && metric != Metric::wait_exceeds &&
               !why_never_loses(spec_, index)) {
      add_filling(index, 0);
    }
  }
}

/// The least urgent rank whose items can hold up the measured ones, or take their room.
std::size_t ItemImportance::rank_at(const Station& station, bool is_delay) const {
  const bool passes =
      station.obeys_priority() && (is_delay || station.when_full == WhenFull::push_out);
  return measure_.source && passes ? spec_.sources[*measure_.source].rank : max_ranks;
}

double ItemImportance::room_of(std::size_t index) const {
  const Station& station = spec_.stations[index];
  const auto items = static_cast<double>(station.capacity());
  if (!station.byte_capacity || station.traffic.mean_size == 0) return items;
  return std::min(items, *station.byte_capacity / station.traffic.mean_size);
}

/// Other stations must fill too where the items have a choice, or where slower ones block it.
void ItemImportance::add_filling(std::size_t index, double items) {
  constexpr double like_load = 0.9;
  const Station& station = spec_.stations[index];
  Goal goal{.stations = {index}, .limit = items};
  const auto has_choice = [&](std::size_t source) {
    return !spec_.sources[source].choices.empty();
  };
  if (items == 0 && station.feeders.empty() && std::ranges::all_of(station.sources, has_choice)) {
    for (const std::size_t other : spec_.sources[station.sources.front()].choices) {
      if (other != index && spec_.stations[other].can_fill()) goal.stations.push_back(other);
    }
  }
  std::vector<std::size_t> line;
  for (const Station* last = &station; items == 0 && last->successors.size() == 1;) {
    line.push_back(last->successors.front());
    last = &spec_.stations[line.back()];
    if (!last->blocks() || line.back() == index || line.size() > max_stations_in_view) break;
    if (last->load() < like_load * station.load()) continue;
    goal.stations.insert(goal.stations.end(), line.begin(), line.end());
    line.clear();
    if (goal.stations.size() > max_stations_in_view) break;
  }
  double room = 0;
  for (const std::size_t each : goal.stations) room += items > 0 ? items : room_of(each);
  weigh(goal, room + (items > 0 ? 0 : 1));
  goals_.push_back(std::move(goal));
}

void ItemImportance::add_delay(std::vector<std::size_t> stations, double time) {
  Goal goal{.stations = std::move(stations), .is_delay = true, .limit = time, .turn = 0};
  double servers = 0;
  for (const std::size_t index : goal.stations) {
    const Station& station = spec_.stations[index];
    const bool has_line = station.servers != unlimited;
    const double each = station.service.mean() / (has_line ? station.mean_servers() : 1);
    const QueueGrowth growth = queue_growth(spec_, index, 1 + time / each, rank_at(station, true));
    turns_[index] = !has_line ? 0
                    : station.bandwidth
                        ? each
                        : each * growth.per_item / (growth.slope * station.service.mean());
    goal.turn = std::max(goal.turn, has_line ? turns_[index] : each);
    if (has_line && !measure_.traits().is_end_to_end) servers += station.mean_servers();
  }
  weigh(goal, 1 + servers + time / goal.turn);
  goals_.push_back(std::move(goal));
}

/// The station whose queue builds up most easily sets the decay and the weights of the phases.
void ItemImportance::weigh(Goal& goal, double items) const {
  std::optional<QueueGrowth> easiest;
  for (const std::size_t index : goal.stations) {
    const Station& station = spec_.stations[index];
    QueueGrowth growth = queue_growth(spec_, index, items, rank_at(station, goal.is_delay));
    const bool is_by_work = station.bandwidth && (goal.is_delay || station.byte_capacity);
    const double decay = is_by_work ? growth.slope * station.service.mean() : growth.per_item;
    if (easiest && decay >= goal.decay) continue;
    goal.decay = decay;
    easiest = std::move(growth);
  }
  goal.depth = goal.decay * items;
  for (const SourceGrowth& source : easiest->sources) {
    if (source.phases.size() < 2) continue;
    const auto count = static_cast<double>(spec_.sources[source.source].arrivals.count);
    PhaseWeights weights{source.source};
    double usual = 0;
    double at_event = 0;
    for (const SourceGrowth::Phase& phase : source.phases) {
      weights.by_phase.push_back(phase.typical_log_weight);
      usual += count * phase.share * phase.typical_log_weight;
      at_event += count * phase.tilted_share * phase.typical_log_weight;
    }
    if (!std::isfinite(usual + at_event)) continue;
    goal.weight_at_event += at_event;
    goal.depth += std::max(0.0, at_event - usual);
    goal.weights.push_back(std::move(weights));
  }
  // An item upstream counts in full unless its own queue builds up more easily.
  const Station& station = spec_.stations[goal.stations.front()];
  for (const std::size_t index : spec_.upstream_of({goal.stations.front()})) {
    const Station& feeder = spec_.stations[index];
    if (std::ranges::count(goal.stations, index) > 0 || feeder.load() >= 1 ||
        feeder.servers == unlimited || feeder.traffic.total() == 0 ||
        goal.feeders.size() == max_stations_in_view) {
      continue;
    }
    goal.feeders.push_back(
        {index, std::min(1.0, station.traffic.total() / feeder.traffic.total()) *
                    std::min(1.0, decay_by_load(feeder) / decay_by_load(station))});
  }
}

}  // namespace relsim::queue
