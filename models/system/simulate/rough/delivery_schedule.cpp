#include "models/system/simulate/rough/delivery_schedule.hpp"

#include <algorithm>
#include <cmath>

#include "sim/rare/chernoff.hpp"

namespace relsim::system {

bool DeliverySchedule::exists_for(const Spec& spec, std::size_t stock) {
  constexpr double max_spread = 0.2;
  const Stock& rules = spec.stocks[stock];
  if (!rules.resupply) return rules.refill_every.has_value();
  return !rules.refill_every && !rules.channels &&
         std::sqrt(rules.resupply->variance()) <= max_spread * rules.resupply->mean() &&
         (!rules.from || exists_for(spec, *rules.from));
}

DeliverySchedule::DeliverySchedule(const Spec& spec, std::size_t stock,
                                   const std::vector<double>& demand_rates)
    : spec_(&spec), demand_rate_(demand_rates[stock]) {
  double shipping = 0;
  for (std::optional<std::size_t> id = stock; id; id = spec.stocks[*id].from) {
    const Stock& rules = spec.stocks[*id];
    const double lead = rules.resupply ? rules.resupply->mean() : *rules.refill_every;
    sources_.push_back(
        {*id, shipping, demand_rate_ > 0 ? demand_rate_ / demand_rates[*id] : 1, lead});
    shipping += lead;
  }
}

double DeliverySchedule::chance(const SystemSimulator& simulator, double left) const {
  const auto outruns = [this](double spares, double time) {
    return poisson_at_least(spares, demand_rate_ * time);
  };
  arrivals_.clear();
  double horizon = 0;
  double fresh_spares = 0;
  double later_chance = 0;
  for (const Source& source : sources_) {
    const Stock& rules = spec_->stocks[source.stock];
    const auto on_hand = static_cast<double>(simulator.inventory().on_hand(source.stock));
    arrivals_.push_back({source.shipping, source.share * on_hand});
    const double batch = source.share * (rules.reorder ? rules.reorder->quantity : 1);
    // By age, and never by the time drawn: a copy draws that anew.
    for (const Inventory::Order& order : simulator.inventory().orders(source.stock)) {
      const double age = simulator.age_of(order);
      arrivals_.push_back({source.shipping + std::max(0.0, source.lead - age), batch});
    }
    horizon =
        source.shipping + (rules.resupply ? source.lead : simulator.until_refill(source.stock));
    fresh_spares += source.share * (rules.reorder ? rules.reorder->at : rules.spares);
    later_chance = std::max(later_chance,
                            outruns(fresh_spares, std::min(left, source.shipping + source.lead)));
  }
  horizon = std::min(horizon, left);
  std::sort(arrivals_.begin() + 1, arrivals_.end());

  double spares = arrivals_.front().spares;
  double worst = later_chance;
  for (std::size_t i = 1; i < arrivals_.size() && arrivals_[i].after < horizon; ++i) {
    worst = std::max(worst, outruns(spares, arrivals_[i].after));
    spares += arrivals_[i].spares;
  }
  return std::max(worst, outruns(spares, horizon));
}

}  // namespace relsim::system
