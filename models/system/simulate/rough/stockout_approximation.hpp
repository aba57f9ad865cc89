#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/rough/delivery_schedule.hpp"
#include "models/system/simulate/rough/time_grid.hpp"

namespace relsim::system {

/// What is expected of a shelf at each time from now.
struct Stockout {
  Curve chance{};  ///< The chance that it is empty.
  Curve wait{};    ///< How long a demand then waits.

  void add(std::size_t bin, double more, double its_wait);
};

/// The rough chance that a stock is empty, at each time from now.
class StockoutApproximation {
 public:
  /// `demands` has the rate of each stock's demands. The grid must outlive this.
  StockoutApproximation(const Spec& spec, std::size_t stock, const std::vector<double>& demands,
                        const TimeGrid& grid);

  /// From a full shelf. `source` is the same for the stock that this one draws on, if any.
  [[nodiscard]] Stockout usual(const Stockout* source) const;
  /// `elapsed` is the time since the grid was made.
  [[nodiscard]] Stockout from(const SystemSimulator& simulator, const Stockout* source,
                              double elapsed) const;

  /// Whether `from` goes by the time that an order or a refill still takes.
  [[nodiscard]] bool knows_times(const SystemSimulator& simulator) const;

  /// The part of `usual` that comes from orders so slow that they hold up all supply.
  [[nodiscard]] const Curve& held_up() const { return held_up_; }
  /// The chance that a wait this long at the source empties this shelf too.
  [[nodiscard]] double chance_of_passing_on(double wait) const;
  /// About how long the demands that are waiting now have still to wait.
  [[nodiscard]] double present_wait(const SystemSimulator& simulator) const;
  [[nodiscard]] double demand_rate() const { return demand_rate_; }
  /// The mean time that an order takes; infinite if nothing refills the stock.
  [[nodiscard]] double lead() const { return lead_; }

 private:
  [[nodiscard]] double chance_from_shelf(double shelf) const;
  [[nodiscard]] const Curve& chance_to_use_up(std::int64_t shelf) const;
  void find_usual_waits();
  void add_source(Stockout& stockout, const Stockout* source) const;
  void add_slow_orders(Stockout& stockout, const SystemSimulator& simulator) const;

  const Stock* rules_;
  std::size_t stock_;
  const TimeGrid* grid_;
  double demand_rate_;
  double lead_;
  double batch_;
  double least_position_;  ///< The fewest spares on the shelf and on order together.
  double usual_chance_ = 1;
  double usual_wait_ = 0;
  /// So many very slow orders at once leave too little supply for the demand.
  double orders_to_hold_up_ = 1;
  Curve slow_orders_{};  ///< The mean number under way that will last as long again.
  Curve held_up_{};
  Stockout own_usual_;  ///< With a source that never runs out.
  std::optional<DeliverySchedule> delivery_schedule_;
  mutable std::vector<std::optional<Curve>> use_up_;  ///< By the spares on the shelf.
};

}  // namespace relsim::system
