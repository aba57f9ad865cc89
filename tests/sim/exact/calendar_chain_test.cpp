#include "sim/exact/calendar_chain.hpp"

#include <cmath>

#include <catch2/catch.hpp>

#include "sim/exact/occupation_time.hpp"

namespace relsim {
namespace {

Chain up_and_down(double failure_rate, double repair_rate,
                  Chain::Time time = Chain::Time::continuous) {
  Chain chain(time);
  chain.add_state({{1, failure_rate}});
  chain.add_state({{0, repair_rate}});
  return chain;
}

}  // namespace

TEST_CASE("A chain is followed through a lead-in and any number of cycles", "[exact][calendar]") {
  // A failure is put right at 0.5 and 3, and then after every 2.
  const double rate = GENERATE(1e-12, 0.3, 1e4);
  const JumpDates calendar{.lead_in = {{0.5, 0}}, .start = 1, .cycle = {{2, 0}}, .period = 2};
  CalendarChain chain(up_and_down(rate, 0), {up_and_down(0, 1, Chain::Time::discrete)}, calendar,
                      {1, 0}, {});
  const auto failed_by = [rate](double t) { return -std::expm1(-rate * t); };
  const auto near = [](double value) { return Approx(value).epsilon(1e-9); };

  CHECK(chain.at(0.4)[1] == near(failed_by(0.4)));
  CHECK(chain.at(2e6 + 1.75)[1] == near(failed_by(0.75)));
  CHECK(chain.at(2.5)[1] == near(failed_by(2)));
  CHECK(chain.at(5)[1] == 0);
  CHECK(chain.long_run_at(0.25)[1] == near(failed_by(1.25)));
  CHECK(chain.long_run().before_jump[0][1] == near(failed_by(2) / 2));
  for (const double cycles : {2.0, 1e6}) {
    const CalendarChain::Totals totals = chain.until(3 + 2 * cycles + 1);
    const double found = failed_by(0.5) + failed_by(2.5) + cycles * failed_by(2);
    CHECK(totals.before_jump[0][1] == near(found));
    CHECK(totals.time_spent[0] == near((found + failed_by(1)) / rate));
  }
}

TEST_CASE("A calendar that is cut short gives nothing beyond its end", "[exact][calendar]") {
  const JumpDates calendar{.lead_in = {{1, 0}, {2.5, 0}}, .start = 2.5, .is_cut_short = true};
  CalendarChain chain(up_and_down(1, 0), {up_and_down(0, 1, Chain::Time::discrete)}, calendar,
                      {1, 0}, {});
  CHECK(chain.at(2)[0] == Approx(std::exp(-1)));
  CHECK_THROWS_AS(chain.at(3), NoExact);
  CHECK_THROWS_AS(chain.long_run(), NoExact);
}

TEST_CASE("The time down of a two-state chain has the law of Takacs", "[exact][occupation]") {
  // It is above x if the failures in t - x of running outnumber the repairs in x of work.
  const auto [failure_rate, x] =
      GENERATE(table<double, double>({{0.1, 0}, {0.1, 7}, {0.1, 60}, {1e-20, 3}}));
  constexpr double t = 100;
  const auto poisson = [](int k, double mean) {
    return mean == 0 ? (k == 0 ? 1.0 : 0.0)
                     : std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
  };
  double longer = 0;
  for (int failures = 1; failures < 200; ++failures) {
    for (int repairs = 0; repairs < failures; ++repairs)
      longer += poisson(failures, failure_rate * (t - x)) * poisson(repairs, 2 * x);
  }
  const Chain chain = up_and_down(failure_rate, 2);
  const Probability found = OccupationTime(chain, {1, 0}, {false, true}, t, {}).exceeds(x);
  CHECK(found.yes == Approx(longer).epsilon(1e-9));
  CHECK(found.no == Approx(1 - longer).epsilon(1e-9));
}

}  // namespace relsim
