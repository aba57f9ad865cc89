#include "models/system/simulate/repair_crews.hpp"

#include <catch2/catch.hpp>

#include "tests/models/system/simulate/fixture.hpp"

namespace relsim::system {
namespace {

/// One repairer serves the urgent unit 0, and the units 1 and 2 of another part.
struct OneRepairer : Fixture {
  explicit OneRepairer(const std::string& order)
      : Fixture(
            "parts: {urgent: {life: &t {law: constant, value: 1}, repair: *t, crew: c}, "
            "usual: {count: 2, life: *t, repair: *t, crew: c, priority: 1}}, "
            "crews: {c: {size: 1, order: " +
            order + "}}") {}

  RepairCrews::Admission admit(Index unit) { return crews.admit(unit, rules_of(unit)); }
  Index release(Index unit) { return crews.release(unit, rules_of(unit)); }
  [[nodiscard]] const Layout::PartRules& rules_of(Index unit) const {
    return layout.parts[unit == 0 ? 0 : 1];
  }

  RepairCrews crews{layout};
};

TEST_CASE("A freed repairer takes the most urgent unit, or under fifo the first", "[crews]") {
  const auto [order, second, third] =
      GENERATE(table<std::string, Index, Index>({{"priority", 0, 2}, {"fifo", 2, 0}}));
  OneRepairer shop(order);
  CHECK(shop.admit(1).starts);
  CHECK_FALSE(shop.admit(2).starts);
  CHECK_FALSE(shop.admit(0).starts);
  CHECK(shop.release(1) == second);
  CHECK(shop.release(second) == third);
  CHECK(shop.crews.busy(0) == 1);
  CHECK(shop.release(third) == no_index);
  CHECK(shop.crews.busy(0) == 0);
}

TEST_CASE("A preempted repair resumes ahead of the units that waited", "[crews]") {
  OneRepairer shop("preemptive");
  CHECK(shop.admit(1).starts);
  CHECK_FALSE(shop.admit(2).starts);
  const RepairCrews::Admission urgent = shop.admit(0);
  CHECK(urgent.starts);
  CHECK(urgent.interrupted == 1);
  CHECK(shop.release(0) == 1);
  CHECK(shop.release(1) == 2);
}

}  // namespace
}  // namespace relsim::system
