#include "sim/events/calendar.hpp"

#include <catch2/catch.hpp>
#include <rapidcheck.h>

#include "sim/events/event_prefetcher.hpp"
#include "sim/random/stream.hpp"

namespace relsim {
namespace {

TEST_CASE("The calendar yields the earliest timer, and the lowest slot among equals",
          "[calendar]") {
  const auto property = [] {
    const auto slots = *rc::gen::inRange<std::size_t>(1, 70);
    Calendar calendar(slots);
    std::vector<double> times(slots, never);
    for (int step = 0; step < 100; ++step) {
      const auto slot = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, slots));
      const int time = *rc::gen::resize(100, rc::gen::inRange(0, 12));
      times[slot] = time > 9 ? never : time;
      calendar.set(slot, times[slot]);
      const auto earliest = std::min_element(times.begin(), times.end());
      RC_ASSERT(calendar.next_time() == *earliest);
      RC_ASSERT(calendar.next_slot() == static_cast<std::size_t>(earliest - times.begin()));
      std::vector<double> sorted = times;
      sorted.push_back(never);
      std::sort(sorted.begin(), sorted.end());
      RC_ASSERT(calendar.runner_up_time() == sorted[1]);
    }
  };
  rc::detail::TestParams settings;
  settings.seed = 1;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), settings);
  CHECK(result.is<rc::detail::SuccessResult>());
}

TEST_CASE("A prefetcher names most events before they come", "[calendar]") {
  constexpr std::size_t slots = 5000;
  constexpr int events = 50'000;
  Calendar calendar(slots);
  EventPrefetcher prefetcher;
  Stream stream;
  for (std::size_t slot = 0; slot < slots; ++slot) calendar.set(slot, stream.uniform());
  std::vector<bool> named(slots);
  int foreseen = 0;
  for (int event = 0; event < events; ++event) {
    const std::size_t slot = calendar.next_slot();
    foreseen += named[slot] ? 1 : 0;
    named[slot] = false;
    calendar.set(slot, calendar.next_time() + stream.uniform());
    prefetcher.update(calendar, slot);
    named.at(prefetcher.at_stage(3)) = true;
  }
  CHECK(foreseen > 0.8 * events);
}

TEST_CASE("Rebasing the calendar shifts its timers and keeps idle ones idle", "[calendar]") {
  Calendar calendar(3);
  calendar.set(2, 1e12 + 1);
  calendar.set(0, 1e12 + 5);
  calendar.rebase(1e12);
  CHECK(calendar.next_slot() == 2);
  CHECK(calendar.next_time() == 1);
  CHECK(calendar.time_of(0) == 5);
  CHECK(calendar.time_of(1) == never);
}

}  // namespace
}  // namespace relsim
