#include "sim/exact/transient.hpp"

#include <cmath>

#include "sim/exact/transient/squaring.hpp"
#include "sim/exact/transient/tick_series.hpp"
#include "sim/exact/up_down_chain.hpp"
#include "sim/random/stream.hpp"
#include "tests/sim/exact/chain_examples.hpp"

namespace relsim::test {
namespace {

UpDownChain down_in_last_state(const Chain& chain) {
  std::vector<bool> up = only(chain.size() - 1, chain.size());
  up.flip();
  return {chain, starting_in(0, chain.size()), up, {}};
}

/// A quickly mixing chain whose last state is absorbing, or else leads back.
Chain random_chain(StateIndex size, double leak, bool absorbing, Chain::Time time) {
  Stream stream;
  Chain chain(time);
  for (StateIndex state = 0; state + 1 < size; ++state) {
    chain.add_state({{(state + 1) % (size - 1), 0.1 + 0.2 * stream.uniform()},
                     {static_cast<StateIndex>(stream() % (size - 1)), 0.3},
                     {size - 1, leak * stream.uniform()}});
  }
  chain.add_state({{0, absorbing ? 0 : 0.2}});
  return chain;
}

}  // namespace

TEST_CASE("one repaired unit follows its formula at any time", "[transient]") {
  const double life = GENERATE(0.3, 1e-25);
  const Chain chain = chain_of({{{1, life}}, {{0, 2}}});
  UpDownChain unit = down_in_last_state(chain);
  const double sum = life + 2;
  for (const double t : {1e15, 1e-12, 0.7, 1234.5}) {
    CHECK(unit.availability(t).no == near(-life / sum * std::expm1(-sum * t)));
    CHECK(unit.reliability(t).no == near(-std::expm1(-life * t)));
    CHECK(unit.failures(t) ==
          near(life * (2 * t / sum - life / (sum * sum) * std::expm1(-sum * t))));
  }
  CHECK(unit.mean_availability(3).no == near(life / sum * (1 + std::expm1(-3 * sum) / (3 * sum))));
  CHECK(unit.interval_reliability(2).yes == near(2 / sum * std::exp(-2 * life)));
  CHECK(unit.mean_up_time() == near(1 / life));
  CHECK(unit.mean_down_time() == near(0.5));
  CHECK(unit.life_sd() == near(1 / life));
  CHECK(unit.life_quantile(1e-9) == near(-std::log1p(-1e-9) / life));
  CHECK(unit.hazard(500 / life) == near(life));
}

TEST_CASE("a probability of 1e-200 at a short time keeps its digits", "[transient]") {
  const StateIndex units = GENERATE(2, 40);
  const Chain chain = ladder(
      units, [&](StateIndex down) { return units - down; }, [](StateIndex) { return 0; });
  UpDownChain group = down_in_last_state(chain);
  for (const double t : {1e-5, 0.1, 3.0}) {
    CHECK(group.reliability(t).no == near(std::pow(-std::expm1(-t), units)));
  }
  CHECK(group.reliability(400).yes == near(units * std::exp(-400.0), 1e-10));
}

TEST_CASE("a slow leak survives 1e24 fast steps", "[transient]") {
  const double life = 1e-12;
  const Chain chain = chain_of({{{1, 2 * life}}, {{0, 1}, {2, life}}, {}});
  UpDownChain pair = down_in_last_state(chain);
  const double sum = 1 + 3 * life;
  const double decay = 4 * life * life / (sum + std::sqrt(sum * sum - 8 * life * life));
  CHECK(pair.reliability(1e15).no == near(-std::expm1(-decay * 1e15)));
  CHECK(pair.reliability(1e24).yes == near(std::exp(-decay * 1e24)));
}

TEST_CASE("a settled series agrees with squaring", "[transient]") {
  const auto time = GENERATE(Chain::Time::continuous, Chain::Time::discrete);
  const double leak = GENERATE(1e-3, 1e-14);
  const bool absorbing = GENERATE(true, false);
  const Chain chain = random_chain(20, leak, absorbing, time);
  const JumpChain jumps(chain);
  const Distribution initial = starting_in(0, 20);
  const std::vector<Weights> observed{starting_in(3, 20), starting_in(19, 20)};
  TickSeries series(chain, jumps, initial, observed, {});
  Squaring squaring(jumps, initial, observed, {});
  REQUIRE(series.settles_within(1e4));
  for (const double t : {5.0, 300.0, 2500.0, 1e5, std::round(3 / leak)}) {
    CAPTURE(leak, absorbing, t);
    const Means expected = squaring.means(t);
    const Means means = series.means(t);
    for (const int index : {0, 1}) {
      CHECK(means.at[index] == near(expected.at[index], 1e-10));
      CHECK(means.integral[index] == near(expected.integral[index], 1e-10));
    }
  }
}

TEST_CASE("a drift too slow to see in a tick is not taken for a steady regime", "[transient]") {
  const Chain chain =
      chain_of({{{1, 1}, {4, 1e-20}}, {{0, 1}}, {{3, 1}, {4, 3e-20}}, {{2, 1}}, {}});
  const JumpChain jumps(chain);
  const Distribution initial{0.5, 0, 0.5, 0, 0};
  const std::vector<Weights> observed{starting_in(4, 5)};
  CHECK_FALSE(TickSeries(chain, jumps, initial, observed, {}).settles_within(2000));
  CHECK(Transient(chain, initial, observed, {}).at(2e20)[0] ==
        near(1 - (std::exp(-1.0) + std::exp(-3.0)) / 2));
}

TEST_CASE("a large stiff chain fails exponentially once it has settled", "[transient]") {
  const Chain chain = random_chain(1500, 1e-15, true, Chain::Time::continuous);
  UpDownChain system = down_in_last_state(chain);
  CHECK(system.reliability(2 * system.mttf()).yes == near(std::exp(-2.0), 1e-9));
}

TEST_CASE("a periodic discrete chain is counted step by step", "[transient]") {
  const Chain chain = chain_of({{{1, 1}}, {{2, 1}}, {{0, 1}}}, Chain::Time::discrete);
  UpDownChain cycle = down_in_last_state(chain);
  CHECK(cycle.availability(1e15 + 1).no == 1);
  CHECK(cycle.availability(1e15).no == 0);
  CHECK(cycle.failures(8) == 3);
  CHECK(cycle.availability().no == near(1.0 / 3));
  CHECK(cycle.life_quantile(0.5) == 2);
  CHECK(cycle.life_sd() == 0);
}

TEST_CASE("a quantile that is never reached is infinite", "[transient]") {
  const Chain chain = chain_of({{{1, 3}, {2, 1}}, {}, {}});
  UpDownChain system = down_in_last_state(chain);
  CHECK(system.life_quantile(0.2) == near(std::log(5.0) / 4));
  CHECK(std::isinf(system.life_quantile(0.3)));
  CHECK(std::isinf(system.mttf()));
}

}  // namespace relsim::test
