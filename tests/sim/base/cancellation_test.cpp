#include "sim/base/cancellation.hpp"

#include <chrono>
#include <future>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/base/deadline.hpp"
#include "sim/study/study.hpp"

namespace relsim {
namespace {

TEST_CASE("A token keeps its first reason, and follows its parent alone", "[cancellation]") {
  CancellationToken parent;
  CancellationToken first(&parent);
  CancellationToken second(&parent);
  first.cancel(-1);
  first.cancel(9);
  CHECK_FALSE(parent.is_cancelled());
  CHECK_FALSE(second.is_cancelled());
  parent.cancel(2);
  second.cancel(-1);
  CHECK(first.reason() == -1);
  CHECK(second.reason() == 2);
}

TEST_CASE("A share of a deadline is cancelled with it, and reports for it", "[cancellation]") {
  CancellationToken token;
  std::atomic<bool> expired = false;
  const Deadline whole = GENERATE(Deadline(), Deadline::after(1000));
  const Deadline half = whole.cancelled_by(token).reporting_to(expired).share(0.5);
  const std::atomic<bool> is_done = true;
  CHECK(Deadline::after(-1).passed());
  CHECK(half.or_when(is_done).passed());
  CHECK_FALSE(half.passed());
  CHECK_FALSE(expired);
  token.cancel(1);
  CHECK_THROWS_AS(half.check(), OutOfTime);
  CHECK(expired);
  CHECK_FALSE(whole.passed());
}

TEST_CASE("Two runs in one process are cancelled apart", "[cancellation]") {
  const auto start = [](const std::string& precision, const CancellationToken& token) {
    return std::async(std::launch::async, [precision, &token] {
      const std::string yaml = R"(
model: queue
sources: {in: {every: {law: exponential, mean: 1}, to: b}}
stations: {b: {servers: 2, places: 3, service: {law: exponential, mean: 2}}}
measure: [b.loss]
run: {precision: )" + precision +
                               "}";
      return Study(Scenario(yaml, "test.yaml", model_kinds()))
          .run(Sides::simulated_only, Deadline::after(120).cancelled_by(token))
          .status;
    });
  };
  const auto ends_within = [](const std::future<Status>& run, int milliseconds) {
    return run.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
  };
  CancellationToken first_token;
  CancellationToken second_token;
  auto first = start("1e-9", first_token);
  auto second = start("1e-9", second_token);
  CHECK_FALSE(ends_within(first, 100));

  first_token.cancel(1);
  CHECK(ends_within(first, 30'000));
  CHECK_FALSE(ends_within(second, 300));
  second_token.cancel(1);
  CHECK(ends_within(second, 30'000));
  CHECK(first.get() == Status::unfinished);
  CHECK(second.get() == Status::unfinished);

  const CancellationToken later_token;
  CHECK(start("5%", later_token).get() == Status::done);
}

}  // namespace
}  // namespace relsim
