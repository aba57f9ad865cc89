#include "models/system/simulate/rough/stockout_approximation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "sim/rare/chernoff.hpp"

namespace relsim::system {

void Stockout::add(std::size_t bin, double more, double its_wait) {
  if (more <= 0) return;
  wait[bin] = (chance[bin] * wait[bin] + more * its_wait) / (chance[bin] + more);
  chance[bin] = std::min(1.0, chance[bin] + more);
}

StockoutApproximation::StockoutApproximation(const Spec& spec, std::size_t stock,
                                             const std::vector<double>& demands,
                                             const TimeGrid& grid)
    : rules_(&spec.stocks[stock]),
      stock_(stock),
      grid_(&grid),
      demand_rate_(demands[stock]),
      lead_(std::min(rules_->resupply ? rules_->resupply->mean() : never,
                     rules_->refill_every.value_or(never))),
      batch_(rules_->reorder ? rules_->reorder->quantity : 1),
      least_position_(rules_->reorder ? std::max(rules_->reorder->at + 1, 0) : rules_->spares) {
  if (DeliverySchedule::exists_for(spec, stock)) delivery_schedule_.emplace(spec, stock, demands);
  if (lead_ < never) find_usual_waits();
  const Curve& use_up = chance_to_use_up(static_cast<std::int64_t>(least_position_));
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    const double time = grid_->middle[bin];
    own_usual_.add(bin, std::min(usual_chance_, use_up[bin]), lead_ < never ? usual_wait_ : time);
    own_usual_.add(bin, held_up_[bin] - (bin > 0 ? held_up_[bin - 1] : 0), time / 2);
    if (bin > 0 && held_up_[bin - 1] > 0)
      own_usual_.add(bin, held_up_[bin - 1], grid_->start[bin] / 2);
  }
}

void StockoutApproximation::find_usual_waits() {
  const TimeGrid& grid = *grid_;
  usual_chance_ = chance_from_shelf(least_position_);
  const double supply = rules_->channels ? *rules_->channels * batch_ / lead_ : never;
  usual_wait_ = std::max({lead_ / (least_position_ + 1),
                          demand_rate_ > 0 ? lead_ - least_position_ / demand_rate_ : 0,
                          1 / std::max(supply - demand_rate_, supply / 16)});
  // Below a negative reorder point, a demand also waits for those that set off the order.
  if (rules_->reorder && rules_->reorder->at < -1 && demand_rate_ > 0)
    usual_wait_ += (-1 - rules_->reorder->at) / demand_rate_;
  if (!rules_->resupply || rules_->refill_every) return;

  const double order_rate = demand_rate_ / batch_;
  orders_to_hold_up_ = std::ceil(least_position_ / batch_);
  if (rules_->channels) {
    orders_to_hold_up_ =
        std::min(orders_to_hold_up_, std::ceil(*rules_->channels - order_rate * lead_));
  }
  orders_to_hold_up_ = std::max(orders_to_hold_up_, 1.0);
  const Curve lasting = grid.survival(*rules_->resupply);
  double sum = 0;
  for (std::size_t bin = 0; bin < grid.size; ++bin) {
    const double under_way = order_rate * lasting[bin] * grid.middle[bin];
    slow_orders_[bin] = std::min(1.0, under_way);
    // Shorter orders are the ordinary ones, which the usual chance has counted.
    if (grid.start[bin] > 2 * lead_) {
      sum += std::min(std::pow(slow_orders_[bin], orders_to_hold_up_),
                      poisson_at_least(orders_to_hold_up_, under_way)) *
             poisson_at_least(least_position_, demand_rate_ * grid.middle[bin]);
    }
    held_up_[bin] = std::min(1.0, sum);
  }
}

/// The chance that the shelf is emptied before the supply catches up.
double StockoutApproximation::chance_from_shelf(double shelf) const {
  constexpr double least_chance = 1e-300;
  const double expected = demand_rate_ * lead_;
  // Orders one for one come back the faster the more are out.
  const bool one_for_one = rules_->resupply && !rules_->reorder;
  const double out = one_for_one ? std::max(0.0, rules_->spares - shelf) : 0;
  const double channels = rules_->resupply && rules_->channels ? *rules_->channels * batch_ : never;
  double chance = 1;
  auto demand = static_cast<std::int64_t>(std::max(out, std::min(expected, out + shelf))) + 1;
  for (; static_cast<double>(demand) <= out + shelf && chance > least_chance; ++demand) {
    if (static_cast<double>(demand) >= channels) {
      return chance * std::pow(std::min(1.0, expected / channels),
                               out + shelf - static_cast<double>(demand) + 1);
    }
    chance *= std::min(1.0, expected / static_cast<double>(demand));
  }
  return chance;
}

const Curve& StockoutApproximation::chance_to_use_up(std::int64_t shelf) const {
  constexpr std::int64_t kept_curves = 1024;
  // A larger shelf has the last place, which is worked out each time.
  const auto place = static_cast<std::size_t>(std::min(shelf, kept_curves));
  if (place >= use_up_.size()) use_up_.resize(place + 1);
  if (use_up_[place] && shelf < kept_curves) return *use_up_[place];
  Curve& curve = use_up_[place].emplace();
  for (std::size_t bin = 0; bin < grid_->size; ++bin) {
    const double end = grid_->start[bin] + grid_->width[bin];
    curve[bin] = poisson_at_least(static_cast<double>(shelf), demand_rate_ * end);
  }
  return curve;
}

double StockoutApproximation::chance_of_passing_on(double wait) const {
  return poisson_at_least(least_position_, demand_rate_ * (wait + lead_));
}

void StockoutApproximation::add_source(Stockout& stockout, const Stockout* source) const {
  for (std::size_t bin = 0; source != nullptr && bin < grid_->size; ++bin) {
    if (source->chance[bin] == 0) continue;
    const double wait = source->wait[bin];
    stockout.add(bin, source->chance[bin] * chance_of_passing_on(wait),
                 usual_wait_ + wait / (least_position_ + 1));
  }
}

Stockout StockoutApproximation::usual(const Stockout* source) const {
  Stockout stockout = own_usual_;
  add_source(stockout, source);
  return stockout;
}

bool StockoutApproximation::knows_times(const SystemSimulator& simulator) const {
  return delivery_schedule_ || lead_ == never ||
         std::ranges::any_of(simulator.inventory().orders(stock_),
                             [&](const Inventory::Order& order) {
                               return simulator.known_time_left(stock_, order).has_value();
                             });
}

double StockoutApproximation::present_wait(const SystemSimulator& simulator) const {
  const Inventory& inventory = simulator.inventory();
  double wait = rules_->refill_every ? simulator.until_refill(stock_) : never;
  if (!rules_->resupply) return wait;
  // With no order under way, the source has yet to ship one.
  if (inventory.orders(stock_).empty()) return std::min(wait, lead_);
  for (const Inventory::Order& order : inventory.orders(stock_)) {
    wait = std::min(wait, simulator.known_time_left(stock_, order).value_or(lead_));
  }
  const double turns = static_cast<double>(inventory.backorders(stock_)) / batch_;
  return wait + (rules_->channels ? turns * usual_wait_ : 0);
}

void StockoutApproximation::add_slow_orders(Stockout& stockout,
                                            const SystemSimulator& simulator) const {
  thread_local std::vector<double> slow;
  slow.clear();
  for (const Inventory::Order& order : simulator.inventory().orders(stock_)) {
    const double left = simulator.known_time_left(stock_, order).value_or(0);
    if (left > lead_) slow.push_back(left);
  }
  std::ranges::sort(slow, std::greater<>());
  const auto shelf = static_cast<double>(simulator.inventory().on_hand(stock_));
  // Each slow order is as good as a spare that is missing.
  const double harm = std::max(1.0, (least_position_ + 1) / (demand_rate_ * lead_));
  double weakened = usual_chance_;
  for (std::size_t count = 1; count <= slow.size(); ++count) {
    const double left = slow[count - 1];
    const double missing = orders_to_hold_up_ - static_cast<double>(count);
    weakened = std::min(1.0, weakened * harm);
    for (std::size_t bin = 0; bin < grid_->size && grid_->start[bin] < left; ++bin) {
      const double time = std::min(left, grid_->start[bin] + grid_->width[bin]);
      const double stopped = poisson_at_least(shelf, demand_rate_ * time) *
                             (missing > 0 ? std::pow(slow_orders_[bin], missing) : 1);
      const double wait = std::max(usual_wait_, (left - shelf / demand_rate_) / 2);
      stockout.add(bin, grid_->covered(bin, left) * stopped, wait);
      if (missing > 0) stockout.add(bin, grid_->covered(bin, left) * weakened, usual_wait_);
    }
    if (missing <= 0) break;
  }
}

Stockout StockoutApproximation::from(const SystemSimulator& simulator, const Stockout* source,
                                     double elapsed) const {
  const std::int64_t shelf = simulator.inventory().on_hand(stock_);
  const Curve& use_up = chance_to_use_up(shelf);
  Stockout stockout;
  if (lead_ == never) {
    // A kit only counts down, so the time left matters as much as the shelf.
    for (std::size_t bin = 0; bin < grid_->size; ++bin) {
      const double time =
          (grid_->start[bin] + grid_->width[bin]) * std::max(0.0, 1 - elapsed / grid_->end());
      stockout.add(bin, poisson_at_least(static_cast<double>(shelf), demand_rate_ * time),
                   grid_->middle[bin]);
    }
    return stockout;
  }
  stockout = usual(source);
  const double chance = delivery_schedule_ ? delivery_schedule_->chance(simulator, grid_->end())
                                           : chance_from_shelf(static_cast<double>(shelf));
  const bool is_short = simulator.inventory().backorders(stock_) > 0;
  const double wait = is_short ? std::max(usual_wait_, present_wait(simulator)) : usual_wait_;
  constexpr double far_windows = 16;
  const double window = std::max(lead_, wait + usual_wait_);
  for (std::size_t bin = 0;
       bin < grid_->size && grid_->start[bin] < (delivery_schedule_ ? 1 : far_windows) * window;
       ++bin) {
    const double more =
        std::min(chance, use_up[bin]) - std::min(usual_chance_, stockout.chance[bin]);
    stockout.add(
        bin,
        (delivery_schedule_ ? grid_->covered(bin, window) : grid_->lasting(bin, 0, window)) * more,
        wait);
  }
  if (rules_->resupply && !rules_->refill_every) add_slow_orders(stockout, simulator);
  return stockout;
}

}  // namespace relsim::system
