#pragma once

#include <cstdint>
#include <vector>

#include "models/system/simulate/clock.hpp"

namespace relsim::system {

/// The stocks: their shelves, the demands that wait, and the orders under way.
class Inventory {
 public:
  struct Order {
    double due;
    double length;
    bool operator>(const Order& other) const { return due > other.due; }
  };

  explicit Inventory(const Layout& layout) : layout_(&layout), stocks_(layout.stocks.size()) {}

  void restart(Clock& clock);
  void rebase(double origin);
  /// Draws the time of each order under way anew, given its age.
  void redraw(Stream& stream, Clock& clock);

  void demand_for_unit(Index stock, Index unit, Clock& clock) { demand(stock, {unit}, clock); }
  void demand_from_outside(Index stock, Clock& clock);
  void deliver(Index stock, Clock& clock);
  void refill(Index stock, Clock& clock);

  [[nodiscard]] std::int64_t on_hand(std::size_t stock) const { return stocks_[stock].on_hand; }
  [[nodiscard]] std::int64_t backorders(std::size_t stock) const {
    return stocks_[stock].backorders;
  }
  /// Returns the orders that are under way.
  [[nodiscard]] const std::vector<Order>& orders(std::size_t stock) const {
    return stocks_[stock].orders;
  }
  /// Since the restart: all demands, and those that had to wait or were lost.
  [[nodiscard]] std::int64_t demands(std::size_t stock) const { return stocks_[stock].demands; }
  [[nodiscard]] std::int64_t shortages(std::size_t stock) const { return stocks_[stock].shortages; }
  /// Since the restart: the spares that were ordered, or added by a refill.
  [[nodiscard]] std::int64_t bought(std::size_t stock) const { return stocks_[stock].bought; }

  /// The units that have got their spare. The reader clears it.
  std::vector<Index> served;

 private:
  /// Like demands in a row are kept as one, so a kit that has run dry costs no memory.
  struct Demand {
    Index unit = no_index;
    Index stock = no_index;  ///< The one that ordered. With neither, it comes from outside.
    std::int64_t count = 1;
  };

  struct State {
    std::int64_t on_hand = 0;
    std::int64_t on_order = 0;
    std::int64_t backorders = 0;
    std::int64_t demands = 0;
    std::int64_t shortages = 0;
    std::int64_t bought = 0;
    std::int64_t gathered = 0;   ///< Spares from the source stock toward the next shipment.
    std::int64_t unstarted = 0;  ///< Orders that wait for a channel.
    /// The last demands that came at the instant `last_instant`. Met within it, they did not wait.
    std::int64_t just_come = 0;
    double last_instant = 0;
    std::vector<Demand> waiting;
    std::size_t first_waiting = 0;
    std::vector<Order> orders;  ///< A heap, soonest first.
  };

  [[nodiscard]] int order_size(Index stock) const;
  void demand(Index stock, const Demand& demand, Clock& clock);
  void meet(const Demand& demand, Clock& clock);
  void meet_waiting(Index stock, Clock& clock);
  void reorder(Index stock, Clock& clock);
  void place_order(Index stock, Clock& clock);
  void start_orders(Index stock, Clock& clock);
  void trace(Index stock, std::string_view event, const Clock& clock) const;

  const Layout* layout_;
  std::vector<State> stocks_;
};

}  // namespace relsim::system
