#include "models/system/simulate/standby_groups.hpp"

#include <catch2/catch.hpp>

#include "tests/models/system/simulate/fixture.hpp"

namespace relsim::system {
namespace {

std::string one_of_three(const std::string& keys) {
  return "parts: {a: {count: 3, need: 1, standby: cold, life: {law: constant, value: 9}" + keys +
         "}}";
}

TEST_CASE("Spares take over in turn, and nothing switches back", "[standby]") {
  Fixture system(one_of_three(""));
  StandbyGroups groups(system.layout);
  CHECK(groups.is_in_use(0));
  groups.leave(0, system.clock);
  CHECK_FALSE(groups.is_full(0));
  groups.switch_over(0, false, true, system.clock);
  CHECK(groups.moved == std::vector<Index>{0, 1});
  groups.rejoin(0, system.clock);
  CHECK_FALSE(groups.is_in_use(0));
  groups.leave(1, system.clock);
  groups.switch_over(0, false, true, system.clock);
  CHECK(groups.is_in_use(2));
  CHECK(groups.is_full(0));
}

TEST_CASE("With the switch down, a place stays vacant until a unit comes back", "[standby]") {
  Fixture system(one_of_three(""));
  StandbyGroups groups(system.layout);
  groups.leave(0, system.clock);
  groups.switch_over(0, false, false, system.clock);
  groups.switch_over(0, false, true, system.clock);
  CHECK_FALSE(groups.is_full(0));
  groups.rejoin(0, system.clock);
  CHECK(groups.is_in_use(0));
}

TEST_CASE("A switch-over takes its delay, unless a repaired unit calls it off", "[standby]") {
  Fixture system(one_of_three(", switch: {delay: {law: constant, value: 2}}"));
  StandbyGroups groups(system.layout);
  system.clock.now = 5;
  groups.leave(0, system.clock);
  groups.switch_over(0, false, true, system.clock);
  CHECK_FALSE(groups.is_full(0));
  CHECK(system.clock.calendar.next_time() == 7);
  const bool is_called_off = GENERATE(false, true);
  if (is_called_off) {
    groups.rejoin(0, system.clock);
  } else {
    groups.end_switch_over(1, system.clock);
  }
  CHECK(groups.is_in_use(0) == is_called_off);
  CHECK(groups.is_in_use(1) != is_called_off);
  CHECK(system.clock.calendar.next_time() == never);
}

}  // namespace
}  // namespace relsim::system
