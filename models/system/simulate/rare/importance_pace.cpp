// How fast things happen in the state last assessed, and what assessing one costs.
#include <algorithm>

#include "models/system/simulate/rare/importance_function.hpp"

namespace relsim::system {

double ImportanceFunction::time_to_refresh() const {
  const double time = conditions_.next_known_outage();
  const double reach = usual_->grid.end();
  if (time > reach) return time - reach / 2;
  return time > resolution() ? time * 2 / 3 : never;
}

double ImportanceFunction::urgency() const {
  const double time = conditions_.next_known_outage();
  return time <= usual_->grid.end() ? 1 / (time + resolution()) : 0;
}

double ImportanceFunction::activity(const SystemSimulator& simulator) const {
  double rate = usual_->rates.outside + conditions_.completion_rate();
  for (std::size_t id = 0; id < spec_->crews.size(); ++id) {
    for (const Shift& shift : spec_->crews[id].shifts)
      rate += simulator.crew(id).is_dormant ? 0 : 2 / shift.every;
  }
  for (NodeId id = 0; id < spec_->parts.size(); ++id) {
    const UnitRates::Rates& rates = usual_->rates.parts[id];
    rate += simulator.sound_units(id) * (rates.failures + rates.planned);
  }
  for (std::size_t id = 0; id < spec_->stocks.size(); ++id) {
    const double lead = usual_->stocks[id].lead();
    const Inventory& inventory = simulator.inventory();
    const bool awaits_spares =
        inventory.on_hand(id) < spec_->stocks[id].spares + inventory.backorders(id);
    if (awaits_spares && lead > 0)
      rate += 1 / std::max(lead, usual_->stocks[id].present_wait(simulator));
  }
  return rate;
}

double ImportanceFunction::events_ahead(const SystemSimulator& simulator) const {
  double longest = conditions_.longest_absence();
  for (std::size_t id = 0; id < spec_->stocks.size(); ++id) {
    for (const Inventory::Order& order : simulator.inventory().orders(id)) {
      longest = std::max(longest, simulator.known_time_left(id, order).value_or(0));
    }
  }
  // A brief repair that is under way now says nothing of the pace during a long one.
  return longest < never
             ? std::min(longest * activity(simulator), 2 * longest * usual_->rates.total + 1)
             : 0;
}

double ImportanceFunction::cost() const {
  /// Measured on small systems. A pass over an ordinary part costs little beside a changed one.
  constexpr double least_cost = 16;
  constexpr double cost_of_node = 0.5;
  return (least_cost * static_cast<double>(1 + spec_->stocks.size()) +
          cost_of_node * static_cast<double>(spec_->nodes())) *
         (1 + static_cast<double>(common_shocks_.size()) / 2);
}

}  // namespace relsim::system
