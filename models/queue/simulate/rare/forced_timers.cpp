#include "models/queue/simulate/rare/forced_timers.hpp"

#include <algorithm>

#include "models/queue/simulate/rare/queue_growth.hpp"
#include "sim/rare/path.hpp"

namespace relsim::queue {

double ForcedTimers::thinning(const SimulationState& state) {
  constexpr double items_per_event_copied = 32;
  double items = 0;
  for (const StationState& station : state.stations) items += static_cast<double>(station.items);
  return 1 / (1 + items / items_per_event_copied);
}

ForcedTimers::ForcedTimers(const Spec& spec, const Network& network,
                           const std::vector<std::size_t>& stations, std::size_t measured)
    : network_(&network), measured_(measured), activity_(spec.activity()) {
  /// Below this load, even the next arrival is a rare step.
  constexpr double light_load = 0.04;
  const Layout& layout = network.layout();
  const Station& own = spec.stations[measured];
  service_rate_ = 1 / own.service.mean();
  if (own.breakdown) repair_rate_ = 1 / own.breakdown->repair.mean();
  const bool is_light = own.traffic.total() * own.service.mean() < light_load;
  for (const std::size_t index : stations) {
    const Station& station = spec.stations[index];
    if (station.breakdown) {
      groups_.push_back({layout.stations[index].first_breakdown,
                         static_cast<std::size_t>(station.servers), &station.breakdown->life});
    }
    for (const std::size_t id : station.sources) {
      const Source& source = spec.sources[id];
      const ArrivalProcess& arrivals = source.arrivals;
      if (source.to != index || arrivals.first || arrivals.trace || !arrivals.phases.empty())
        continue;
      if (is_light || is_rare_batch(source, station)) {
        groups_.push_back(
            {layout.slot_of_source(id), static_cast<std::size_t>(arrivals.count), &arrivals.gap});
      }
    }
  }
  std::erase_if(groups_, [](const Group& group) { return group.law->is_discrete(); });
}

double ForcedTimers::pace() const {
  if (groups_.empty()) return 0;
  const SimulationState& state = network_->state();
  const StationLayout& plan = network_->layout().stations[measured_];
  const bool is_broken = repair_rate_ > 0 && state.servers[plan.first_slot].broken;
  const bool is_busy =
      std::ranges::any_of(state.stations, [](const StationState& each) { return each.items > 0; });
  return probes_per_event * thinning(state) *
         (activity_ + (is_broken ? std::min(repair_rate_, service_rate_)
                       : is_busy ? service_rate_
                                 : 0));
}

ForcedTimers::Pick ForcedTimers::pick(Stream& stream) const {
  const Group& group = groups_[stream() % groups_.size()];
  return {group.first_slot + stream() % group.slots, group.law,
          static_cast<double>(groups_.size() * group.slots)};
}

const ForcedTimers::Group* ForcedTimers::group_of(std::size_t slot) const {
  const auto group = std::ranges::find_if(groups_, [slot](const Group& each) {
    return slot >= each.first_slot && slot < each.first_slot + each.slots;
  });
  return group == groups_.end() ? nullptr : &*group;
}

bool ForcedTimers::covers(std::size_t slot, double length, double time, double pace) const {
  const Group* const group = group_of(slot);
  const Layout& layout = network_->layout();
  const double end = network_->state().calendar.time_of(slot);
  // An item of a population has no gap under way while it is inside.
  if (group == nullptr || end == never) return false;
  if (slot < layout.first_source_slot && network_->server_of(slot).broken) return false;
  const double age = length - (end - time);
  // The length of a gap is only known to the clock's rounding, so an atom shows as a steep step.
  const double rounding = 2 * layout.rounding;
  const Law& law = *group->law;
  const bool is_atom =
      law.has_atoms() && time == end &&
      law.cdf(age + rounding) - law.cdf(age - rounding) > 4 * rounding * law.density(age);
  return (is_atom ? never : law.hazard(age)) * static_cast<double>(group->slots) <=
         max_forced_share_of_pace * pace;
}

}  // namespace relsim::queue
