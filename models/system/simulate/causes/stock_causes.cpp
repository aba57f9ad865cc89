#include <algorithm>

#include <fmt/format.h>

#include "models/system/simulate/causes/causes.hpp"

namespace relsim::system {

void add_stock_causes(const Spec& spec, const Measure& measure, const OutageApproximation& usual,
                      CauseList& list) {
  const Stock& stock = spec.stocks[measure.subject];
  const StockoutApproximation& own = usual.stocks[measure.subject];
  const TimeGrid& grid = usual.grid;
  const double shelf =
      std::max(stock.spares, stock.reorder ? stock.reorder->at + stock.reorder->quantity : 0);
  const auto add = [&](std::string name, double frequency, double demands, double duration) {
    const double column = measure.kind == Measure::Kind::fill_rate ? demands
                          : measure.kind == Measure::Kind::on_hand ? shelf * duration
                                                                   : demands * duration / 2;
    list.add({std::move(name), frequency, column, 0, duration});
  };
  const auto add_stoppage = [&](std::string name, double share_of_time, double duration) {
    add(std::move(name), share_of_time / duration, 1 + own.demand_rate() * duration, duration);
  };

  std::vector<bool> supplies(spec.stocks.size());
  for (std::optional id = measure.subject; id; id = spec.stocks[*id].from) {
    supplies[*id] = true;
    const Curve& held_up = usual.stocks[*id].held_up();
    const std::string& name = spec.stocks[*id].name;
    for (std::size_t bin = 1; bin < grid.size; ++bin) {
      add_stoppage(
          fmt::format("the orders of `{}` that take about {}", name, roughly(grid.middle[bin])),
          held_up[bin] - held_up[bin - 1], 2 * grid.middle[bin]);
    }
    if (*id == measure.subject) continue;
    const double wait = 2 * usual.stockouts[*id].wait[grid.last()];
    add_stoppage("the stock-outs of `" + name + "`",
                 usual.stockouts[*id].chance[grid.last()] * own.chance_of_passing_on(wait), wait);
  }
  for (const Shock& shock : spec.shocks) {
    double demands = 0;
    for (const NodeId id : shock.parts) {
      const Part& part = spec.parts[id];
      const auto draws = [&](const Mode& mode) {
        return mode.upkeep.stock && supplies[*mode.upkeep.stock];
      };
      if ((part.stock && supplies[*part.stock]) || std::ranges::any_of(part.modes, draws))
        demands += part.count * shock.probability;
    }
    const double turns = stock.channels ? std::max(1.0, demands / *stock.channels) : 1;
    if (demands > 0)
      add("the shock `" + shock.name + "`", 1 / shock.every.mean(), demands + 1,
          2 * turns * own.lead());
  }
  if (measure.kind != Measure::Kind::on_hand || !stock.demand) return;
  for (const ValueBand& band : value_bands(*stock.demand)) {
    add("the long pauses in the demand for `" + stock.name + "`",
        band.chance / stock.demand->mean(), 0, band.most);
  }
}

}  // namespace relsim::system
