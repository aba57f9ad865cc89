#include "models/queue/simulate/rare/importance_function.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "models/queue/simulate/rare/queue_growth.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::queue {
namespace {

constexpr int max_item_levels = 2000;
/// No run could afford an episode that is larger by more doublings than this.
constexpr int size_levels = 64;
constexpr double least_area = 1e-290;
/// Steadier arrivals and services than this are not relied on to stay so on the way to a rare
/// event.
constexpr double least_variability = 0.25;
/// A long line is looked at in only so many places.
constexpr std::size_t max_items_looked_at = 16;

}  // namespace

ImportanceFunction::ImportanceFunction(const Spec& spec, const Network& network,
                                       const Measure& measure)
    : spec_(&spec),
      network_(&network),
      station_(&spec.stations[measure.station]),
      measure_(measure),
      servers_(static_cast<double>(station_->servers)),
      arrival_rate_(station_->traffic.total()),
      spare_rate_(std::max(station_->greatest_throughput() - arrival_rate_, arrival_rate_ / 1000)),
      arrival_variance_(arrival_variance(spec, *station_)) {
  /// Services that are forced when long are taken to vary at most like exponential ones otherwise.
  constexpr double max_variability = 1;
  for (const Station& each : spec.stations) {
    mean_services_.push_back(each.service.mean());
    mean_repairs_.push_back(each.breakdown ? each.breakdown->repair.mean() : 0);
  }
  const Station& station = *station_;
  const double spread =
      arrival_variance_ / arrival_rate_ + std::min(variability(station.service), max_variability);
  decay_ = decay_by_load(station) * 2 / std::max(spread, least_variability);
  const auto capacity = static_cast<double>(station.capacity());
  if (measure.metric == Metric::wait_exceeds) {
    turn_ = turn_of(spec, station);
    goal_ = servers_ + measure.argument / turn_;
  } else if (measure.metric == Metric::loss) {
    goal_ = capacity + 1;
    // A batch that is common is lost in part before the station is full.
    for (const std::size_t index : station.sources) {
      const Source& source = spec.sources[index];
      if (is_rare_batch(source, station)) continue;
      goal_ =
          std::max(1.0, std::min(goal_, capacity + 2 - static_cast<double>(source.arrivals.batch)));
    }
  } else if (measure.metric == Metric::state) {
    usual_ = station.load() >= 1 ? capacity : std::floor(arrival_rate_ * station.service.mean());
    downward_ = measure.argument < usual_;
    goal_ = downward_ ? usual_ - measure.argument : measure.argument;
  }
  if (goal_ > 0 && !downward_) decay_ = decay_by_jumps(spec, station, goal_, decay_);
  goal_level_ = static_cast<int>(std::clamp(std::ceil(goal_), 1.0, 1.0 * max_item_levels));
  top_ = goal_level_ + (downward_ ? 0 : size_levels);
  if (measure.traits().is_an_area()) {
    const double service = mean_services_[measure.station];
    const bool counts_service = measure.traits().includes_service;
    const double waits =
        poisson_at_least(counts_service ? 1 : servers_ + 1, arrival_rate_ * service);
    least_area_ = std::max(least_area, service * waits);
    top_ = size_levels + std::ilogb(service) - std::ilogb(least_area_);
  }
  if (!downward_) weigh_feeders();
  find_stall_rates();
}

/// An item upstream counts in full unless its own queue builds up more easily than the measured
/// one, when many are needed for one to count (Villén-Altamirano's rule for tandems).
void ImportanceFunction::weigh_feeders() {
  constexpr int max_hops = 8;
  const std::vector<std::size_t> upstream = spec_->upstream_of({measure_.station});
  std::vector<double> arrives(spec_->stations.size());
  arrives[measure_.station] = 1;
  for (int hop = 0; hop < max_hops; ++hop) {
    for (const std::size_t from : upstream) {
      if (from == measure_.station) continue;
      double chance = 0;
      for (const Route& route : spec_->stations[from].next)
        chance += route.probability * arrives[route.to];
      arrives[from] = chance;
    }
  }
  const double own = decay_by_load(*station_);
  for (const std::size_t from : upstream) {
    const Station& station = spec_->stations[from];
    if (from == measure_.station || station.load() >= 1 || station.servers == unlimited) continue;
    feeders_.push_back({from, arrives[from] * std::min(1.0, decay_by_load(station) / own)});
  }
}

void ImportanceFunction::find_stall_rates() {
  const Station& station = *station_;
  for (int doublings = 0; doublings < size_levels && servers_ > 1; ++doublings) {
    const double length = std::ldexp(mean_services_[measure_.station], doublings) / 2;
    double rate = arrival_rate_ * station.service.survival(length);
    if (const auto& breakdown = station.breakdown) {
      rate += servers_ / breakdown->life.mean() * breakdown->repair.survival(length);
    }
    stall_rates_.push_back(rate);
  }
}

const std::vector<double>& ImportanceFunction::stalls_at(std::size_t station) const {
  const StationLayout& plan = network_->layout().stations[station];
  const SimulationState& state = network_->state();
  stalls_.clear();
  if (plan.mechanism == Mechanism::pool || plan.mechanism == Mechanism::clock) return stalls_;
  for (std::int64_t server = 0; server < plan.servers; ++server) {
    const std::size_t slot = plan.first_slot + server;
    if (state.servers[slot].broken) {
      stalls_.push_back(network_->known_time_left(plan.first_breakdown + server)
                            .value_or(mean_repairs_[station]));
    } else if (const auto left = network_->known_time_left(slot);
               left > 2 * mean_services_[station]) {
      stalls_.push_back(*left);
    }
  }
  std::ranges::sort(stalls_, std::greater<>());
  return stalls_;
}

ImportanceFunction::Stall ImportanceFunction::stall_of(std::size_t count, double length,
                                                       bool with_more) const {
  const double service = mean_services_[measure_.station];
  auto stalled = static_cast<double>(count);
  double chance = 1;
  if (with_more) {
    const double needed =
        std::clamp(std::floor(servers_ - arrival_rate_ * service) + 1, stalled + 1, servers_);
    const int doublings = std::clamp(std::ilogb(length / service), 0, size_levels - 1);
    chance = std::pow(std::min(1.0, stall_rates_[doublings] * length), needed - stalled);
    stalled = needed;
    length /= 2;
  }
  return {length, arrival_rate_ - (servers_ - stalled) / service, chance};
}

double ImportanceFunction::items_to_come() const {
  double items = 0;
  for (const Feeder& feeder : feeders_) {
    const Station& station = spec_->stations[feeder.station];
    const auto held = static_cast<double>(network_->state().stations[feeder.station].items);
    double gathering = 0;
    auto working = static_cast<double>(station.servers);
    for (const double length : stalls_at(feeder.station)) {
      gathering =
          std::max(gathering,
                   (station.traffic.total() - --working / mean_services_[feeder.station]) * length);
    }
    items += feeder.worth * std::min(held + gathering, static_cast<double>(station.capacity()));
  }
  return items;
}

/// The longest wait so far of an item on a server. Waits are counted when the items leave.
double ImportanceFunction::longest_wait_served() const {
  const StationLayout& plan = network_->layout().stations[measure_.station];
  const SimulationState& state = network_->state();
  double longest = 0;
  if (plan.mechanism == Mechanism::pool) {
    for (const Pooled& pooled : state.stations[measure_.station].pool)
      longest = std::max(longest, pooled.job.wait);
  } else if (plan.mechanism == Mechanism::clock) {
    const Ring<Waiting>& line = state.lines[plan.first_line];
    if (!line.empty()) longest = state.calendar.time_of(plan.first_slot) - line[0].since;
  } else {
    for (std::int64_t index = 0; index < plan.servers; ++index) {
      const std::size_t slot = plan.first_slot + index;
      const Server& server = state.servers[slot];
      if (state.calendar.time_of(slot) < never) longest = std::max(longest, state.jobs[slot].wait);
      if (!server.broken || server.turn == 0) continue;
      const double left = network_->known_time_left(plan.first_breakdown + index).value_or(0);
      longest = std::max(longest, state.jobs[slot].wait + state.now - server.pause.since + left);
    }
  }
  return longest;
}

double ImportanceFunction::longest_wait_expected() const {
  const StationLayout& plan = network_->layout().stations[measure_.station];
  const SimulationState& state = network_->state();
  const std::vector<double>& stalls = stalls_at(measure_.station);
  const double held_up = !stalls.empty() && std::ssize(stalls) == plan.servers ? stalls.back() : 0;
  double longest = std::max(longest_wait_served(), held_up);
  double ahead = 0;
  for (std::size_t rank = 0; rank < (plan.ranked ? spec_->ranks : 1); ++rank) {
    const Ring<Waiting>& line = state.lines[plan.first_line + rank];
    const std::size_t stride = 1 + line.size() / max_items_looked_at;
    for (std::size_t i = (line.size() + stride - 1) % stride; i < line.size(); i += stride) {
      longest = std::max(longest, state.now - line[i].since + held_up +
                                      (ahead + static_cast<double>(i) + 1) * turn_);
    }
    ahead += static_cast<double>(line.size());
  }
  return longest;
}

bool ImportanceFunction::is_reached() const {
  const auto items = static_cast<double>(network_->state().stations[measure_.station].items);
  if (measure_.metric == Metric::wait_exceeds) return longest_wait_served() > measure_.argument;
  if (measure_.traits().includes_service) return items > 0;
  if (measure_.traits().is_an_area())
    return items > servers_ || network_->held_items(measure_.station) > 0;
  if (measure_.metric == Metric::loss) return items + 1 >= goal_;
  return (downward_ ? usual_ - items : items) >= goal_;
}

double ImportanceFunction::log_events(double lost) const {
  const auto items = static_cast<double>(network_->state().stations[measure_.station].items);
  const bool is_of_waits = measure_.metric == Metric::wait_exceeds;
  const double progress =
      is_of_waits ? std::min(items, servers_) + longest_wait_expected() / turn_ : items + lost;
  const double gap = goal_ - progress - items_to_come();
  // A station only passes through a content short of its capacity, however much more is to come.
  const bool adds_up = measure_.metric != Metric::state || measure_.items() == station_->capacity();
  const auto log_size = [adds_up](double excess) {
    return adds_up && excess > 0 ? std::log1p(excess) : 0;
  };
  double most = gap > 0 ? -decay_ * gap : log_size(-gap);
  const std::vector<double>& stalls = stalls_at(measure_.station);
  for (std::size_t count = 1; count <= stalls.size(); ++count) {
    for (const bool with_more : {false, true}) {
      if (with_more && (count < stalls.size() || static_cast<double>(count) >= servers_)) continue;
      const Stall stall = stall_of(count, stalls[count - 1], with_more);
      const double room = std::max(gap, 0.0);
      const double time =
          stall.excess_rate < 0 ? std::min(stall.length, room / -stall.excess_rate) : stall.length;
      const double left = room - stall.excess_rate * time;
      // Chernoff's bound, until the usual way up is the easier one. Arrivals come in clusters.
      const double cluster = std::max(arrival_variance_ / arrival_rate_, least_variability);
      const double arriving = arrival_rate_ * time;
      const double served = arriving - stall.excess_rate * time;
      const double slope =
          left > 0 ? std::min(decay_, std::log((room + served) / arriving) / cluster) : 0;
      const double own = left > 0 ? arriving / cluster * std::expm1(cluster * slope) +
                                        served * std::expm1(-slope) - slope * room
                                  : log_size(-left);
      if (stall.chance > 0) most = std::max(most, own + std::log(stall.chance));
    }
  }
  return most;
}

double ImportanceFunction::area() const {
  const double service = mean_services_[measure_.station];
  const double items =
      static_cast<double>(network_->state().stations[measure_.station].items) + items_to_come();
  const auto places = static_cast<double>(station_->places);
  const double waiting = std::clamp(items - servers_, 0.0, places);
  const auto to_drain = [&](double backlog) {
    return backlog * (service + backlog / (2 * spare_rate_));
  };
  const double load = arrival_rate_ * service;
  double most = items > servers_ ? to_drain(std::max(waiting, 1.0))
                                 : service * poisson_at_least(servers_ + 1, load) /
                                       poisson_at_least(items, load);
  const std::vector<double>& stalls = stalls_at(measure_.station);
  const bool counts_service = measure_.traits().includes_service;
  if (counts_service) most = std::max(most, std::min(items, 1.0) * service);
  const bool counts_stall = counts_service || network_->held_items(measure_.station) > 0;
  if (counts_stall && !stalls.empty()) most = std::max(most, stalls.front());
  for (std::size_t count = 1; count <= stalls.size(); ++count) {
    for (const bool with_more : {false, true}) {
      if (with_more && (count < stalls.size() || static_cast<double>(count) >= servers_)) continue;
      const Stall stall = stall_of(count, stalls[count - 1], with_more);
      // Servers that still keep up do so with the queue of a heavier load.
      const double usual =
          stall.excess_rate < 0
              ? std::pow(arrival_rate_ / (arrival_rate_ - stall.excess_rate), servers_)
              : 0;
      const double peak =
          std::min(places, std::max(usual, waiting + stall.excess_rate * stall.length));
      most = std::max(most, stall.chance * (peak * stall.length / 2 + to_drain(peak)));
    }
  }
  return most;
}

int ImportanceFunction::level(double lost) const {
  if (measure_.traits().is_an_area()) {
    const double ratio = area() / least_area_;
    return ratio >= 1 ? std::min(std::ilogb(ratio), top_) : 0;
  }
  const double per_item = goal_level_ / std::ceil(goal_);
  const double least = measure_.metric != Metric::loss && is_reached() ? goal_level_ : 0;
  if (downward_) {
    const auto items = static_cast<double>(network_->state().stations[measure_.station].items);
    return static_cast<int>(std::clamp((usual_ - items) * per_item, least, 1.0 * top_));
  }
  // A whole number of items must not be rounded down to the level below.
  constexpr double rounding = 1e-6;
  const double events = log_events(lost);
  const double above = events < 0 ? events / decay_ * per_item : events / std::numbers::ln2;
  return static_cast<int>(std::clamp(goal_level_ + above + rounding, least, 1.0 * top_));
}

double ImportanceFunction::size_of(int level) const {
  if (measure_.traits().is_an_area()) return std::ldexp(least_area_, level);
  const double one = measure_.metric == Metric::state ? 1 / (arrival_rate_ + spare_rate_) : 1;
  if (level >= goal_level_) return std::ldexp(one, level - goal_level_);
  return one * std::exp(-decay_ * goal_ * (1 - 1.0 * level / goal_level_));
}

double ImportanceFunction::events_ahead() const {
  const std::vector<double>& stalls = stalls_at(measure_.station);
  double longest = stalls.empty() ? 0 : stalls.front();
  for (const Feeder& feeder : feeders_) {
    if (!stalls_at(feeder.station).empty()) longest = std::max(longest, stalls_.front());
  }
  return longest * spec_->activity();
}

std::string ImportanceFunction::cause() const {
  const bool is_held_up = !stalls_at(measure_.station).empty();
  if (downward_) return "the times when `" + station_->name + "` runs empty";
  return (is_held_up ? "the long services and breakdowns at `" : "the long queues at `") +
         station_->name + "`";
}

}  // namespace relsim::queue
