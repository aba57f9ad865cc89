#include "models/system/costs.hpp"

#include <algorithm>

namespace relsim::system {

bool has_running_costs(const Spec& spec, Measure::Owner owner, std::size_t subject) {
  const auto of_part = [](const Part& part) {
    const auto of_mode = [](const Mode& mode) { return mode.upkeep.failure_cost > 0; };
    return part.failure_cost > 0 || part.planned_cost > 0 ||
           std::ranges::any_of(part.modes, of_mode);
  };
  const auto of_crew = [](const Crew& crew) { return crew.cost_rate > 0; };
  const auto of_stock = [](const Stock& stock) {
    return stock.cost.order > 0 || stock.cost.holding > 0;
  };
  if (owner == Measure::Owner::part) return of_part(spec.parts[subject]);
  if (owner == Measure::Owner::crew) return of_crew(spec.crews[subject]);
  if (owner == Measure::Owner::stock) return of_stock(spec.stocks[subject]);
  return spec.down_cost_rate > 0 || spec.outage_cost > 0 ||
         std::ranges::any_of(spec.parts, of_part) || std::ranges::any_of(spec.crews, of_crew) ||
         std::ranges::any_of(spec.stocks, of_stock);
}

}  // namespace relsim::system
