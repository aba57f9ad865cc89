#include "sim/stats/estimator.hpp"

#include <cmath>

#include <catch2/catch.hpp>

namespace relsim {
namespace {

Tally tally_of(const std::vector<double>& values) {
  Tally tally;
  for (const double value : values) tally.add({{{value, 1}}, 1, 1});
  return tally;
}

TEST_CASE("A mean gets Student's interval", "[estimator]") {
  const Estimate found = *estimate(mean_statistic(0), tally_of({9, 10, 11, 12, 13}), {0.95});
  CHECK(found.value == 11);
  CHECK(found.std_error == Approx(std::sqrt(2.5 / 5)));
  CHECK(found.high == Approx(11 + 2.776445 * std::sqrt(0.5)));
  CHECK(found.doubt.empty());
}

TEST_CASE("A chance gets the exact binomial interval", "[estimator]") {
  Tally tally;
  tally.add({{{15}}, 1000, 1000});
  Statistic survival = chance_statistic(0);
  survival.complement = true;
  const Estimate found = *estimate(survival, tally, {0.95});
  CHECK(found.value == 0.985);
  CHECK(found.low == Approx(0.975380).margin(1e-6));
  CHECK(found.high == Approx(0.991581).margin(1e-6));
}

TEST_CASE("An event that was never seen gets a bound and a doubt", "[estimator]") {
  const Tally nothing = tally_of(std::vector<double>(1000));
  for (const Statistic& statistic : {chance_statistic(0), share_statistic(0, 1)}) {
    const Estimate found = *estimate(statistic, nothing, {0.9});
    CHECK(found.value == 0);
    CHECK(found.high == Approx(0.00299125).epsilon(1e-5));
    CHECK_FALSE(found.doubt.empty());
  }
  CHECK(std::isinf(estimate(mean_statistic(0), nothing, {0.9})->high));
  CHECK_FALSE(estimate(ratio_statistic(1, 0), nothing, {0.9}));
}

TEST_CASE("An estimate that rests on a few replications refutes nothing", "[estimator]") {
  std::vector<double> values(200, 1);
  values[7] = 50;
  const Estimate found = *estimate(mean_statistic(0), tally_of(values), {0.95});
  CHECK_THAT(found.doubt, Catch::Contains("a few replications"));
  CHECK(std::isinf(found.plausible.high));
  CHECK(std::isinf(estimate(mean_statistic(0), tally_of({3}), {0.95})->high));
}

TEST_CASE("Equal replications are certain only if the model says so", "[estimator]") {
  const Tally same = tally_of(std::vector<double>(100, 7));
  Statistic statistic = mean_statistic(0);
  CHECK(estimate(statistic, same, {0.95})->half_width() > 0.2);
  statistic.certain = true;
  CHECK(estimate(statistic, same, {0.95})->half_width() == 0);
}

}  // namespace
}  // namespace relsim
