// What an estimate allows for beyond its scatter.
#include "sim/stats/unseen.hpp"

#include <catch2/catch.hpp>

#include "sim/stats/estimator.hpp"

namespace relsim {
namespace {

Statistic ratio_with(const std::vector<Cause>& causes) {
  Statistic statistic = ratio_statistic(0, 1);
  statistic.causes = std::make_shared<const std::vector<Cause>>(causes);
  return statistic;
}

/// Replications of length 1000, whose halves add about so much each to a column and its twin.
Tally long_runs(double early, double late, double gap = 0) {
  Tally tally;
  for (int i = 0; i < 64; ++i) {
    const double noise = i % 2 == 0 ? 0.01 : -0.01;
    tally.add({{{early + late + noise, 1000, gap, early + noise * (i % 4 < 2 ? 1 : -1), 500, 0}},
               1,
               1000});
  }
  return tally;
}

constexpr RunFacts long_run{.precision = 0.01, .warmup = 300, .horizon = 1000};

TEST_CASE("A cause is bounded by its share, or by three occurrences if that is less", "[unseen]") {
  const Statistic statistic = ratio_with({{"a flood", 1e-6, 500}});
  const auto bound_after = [&](double time) {
    return UnseenCauses(statistic, {time, time, 0}).bound(3);
  };
  // The frequency has a margin of 3.
  CHECK(bound_after(1e3) == Approx(3 * 1e-6 * 500));
  CHECK(bound_after(1e9) == Approx(3 * 500 / 1e9));
}

TEST_CASE("A cause that outlasts the replications stays unseen, however many run", "[unseen]") {
  const Statistic statistic = ratio_with({{"a siege", 1e-6, 500, 0, 1e5}});
  CHECK(UnseenCauses(statistic, {1e12, 1e12, 0, 0, 10, 100}).bound(3) == Approx(3 * 1e-6 * 500));
  CHECK(UnseenCauses(statistic, {1e12, 1e12, 0, 0, 1e5, 1e6}).bound(3) < 1e-8);
}

TEST_CASE("A heavy cause widens the interval and is named, and a slight one is not", "[unseen]") {
  const Tally tally = long_runs(1, 1);
  const Estimate heavy =
      *estimate(ratio_with({{"a drip", 1, 1e-3}, {"a flood", 1e-7, 1e4}}), tally, long_run);
  CHECK(heavy.doubt == "the run has seen too little of a flood");
  CHECK(heavy.high > 2e-3 + 1e-7 * 1e4);
  const Estimate slight = *estimate(ratio_with({{"a flood", 1e-12, 1e4}}), tally, long_run);
  CHECK(slight.doubt.empty());
  CHECK(slight.half_width() < 0.01 * slight.value);
}

TEST_CASE("Halves that differ are a doubt, and so is a balance that fails", "[unseen]") {
  Statistic statistic = ratio_statistic(0, 1);
  statistic.balances = {{2, 1, "items vanish"}};
  CHECK(estimate(statistic, long_runs(1, 1), long_run)->doubt.empty());
  CHECK_THAT(estimate(statistic, long_runs(1, 1.2), long_run)->doubt,
             Catch::Contains("early and late"));
  CHECK(estimate(statistic, long_runs(1, 1, 100), long_run)->doubt == "items vanish");
}

TEST_CASE("Causes of about one size become one, named after the commonest", "[unseen]") {
  CauseList list;
  list.add({"rare", 1, 10});
  list.add({"common", 5, 12});
  list.add({"large", 1, 1000});
  list.add({"impossible", 0, 1e9});
  const Causes causes = list.finish();
  REQUIRE(causes->size() == 2);
  CHECK(causes->front().name == "common");
  CHECK(causes->front().frequency == 6);
  CHECK(causes->front().column == 12);
}

}  // namespace
}  // namespace relsim
