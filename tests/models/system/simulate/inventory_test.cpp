#include "models/system/simulate/inventory.hpp"

#include <catch2/catch.hpp>

#include "tests/models/system/simulate/fixture.hpp"

namespace relsim::system {
namespace {

struct OneStock : Fixture {
  explicit OneStock(const std::string& keys)
      : Fixture("parts: {a: {count: 3, life: {law: constant, value: 9}, stock: k}}, stocks: {k: {" +
                keys + "}}") {
    inventory.restart(clock);
  }

  void demand(double time, Index unit) {
    clock.now = time;
    inventory.demand_for_unit(0, unit, clock);
  }
  /// Returns the time of the delivery.
  double await_delivery() {
    clock.now = clock.calendar.next_time();
    inventory.deliver(0, clock);
    return clock.now;
  }

  Inventory inventory{layout};
};

const std::string takes_ten = "resupply: {law: constant, value: 10}";

TEST_CASE("Each demand orders one spare, and backorders are met in turn", "[inventory]") {
  const auto [keys, second, third] =
      GENERATE(table<std::string, double, double>({{"", 12, 13}, {", channels: 1", 21, 31}}));
  OneStock stock("spares: 1, " + takes_ten + keys);
  stock.demand(1, 0);
  stock.demand(2, 2);
  stock.demand(3, 1);
  CHECK(stock.inventory.served == std::vector<Index>{0});
  CHECK(stock.inventory.backorders(0) == 2);
  CHECK(stock.await_delivery() == 11);
  CHECK(stock.await_delivery() == second);
  CHECK(stock.inventory.served == std::vector<Index>{0, 2, 1});
  CHECK(stock.await_delivery() == third);
  CHECK(stock.inventory.on_hand(0) == 1);
  CHECK(stock.inventory.demands(0) == 3);
  CHECK(stock.inventory.shortages(0) == 2);
}

TEST_CASE("A lot is ordered once the position falls to the reorder point", "[inventory]") {
  OneStock stock("spares: 3, reorder: {at: 1, quantity: 4}, " + takes_ten);
  stock.demand(1, 0);
  CHECK(stock.inventory.orders(0).empty());
  stock.demand(2, 1);
  stock.demand(3, 2);
  CHECK(stock.inventory.orders(0).size() == 1);
  CHECK(stock.await_delivery() == 12);
  CHECK(stock.inventory.on_hand(0) == 4);
}

TEST_CASE("A refill meets the backorders, and a demand of that instant has not waited",
          "[inventory]") {
  OneStock stock("spares: 1, refill_every: 5");
  stock.demand(1, 0);
  stock.demand(2, 1);
  stock.demand(5, 2);
  stock.inventory.refill(0, stock.clock);
  CHECK(stock.inventory.backorders(0) == 0);
  CHECK(stock.inventory.on_hand(0) == 1);
  CHECK(stock.inventory.shortages(0) == 1);
  CHECK(stock.clock.calendar.next_time() == 10);
}

}  // namespace
}  // namespace relsim::system
