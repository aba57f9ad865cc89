#include "sim/exact/long_run.hpp"

#include <cmath>

#include "sim/exact/balance/elimination.hpp"
#include "sim/exact/balance/iteration.hpp"
#include "sim/exact/classes.hpp"
#include "sim/exact/explore.hpp"
#include "sim/exact/solution.hpp"
#include "sim/random/stream.hpp"
#include "tests/sim/exact/chain_examples.hpp"

namespace relsim::test {
namespace {

Distribution long_run_of(const Chain& chain) {
  return long_run(chain, starting_in(0, chain.size()), {});
}

/// Parts that share one repairer, who takes the first that is down. Their speeds differ by powers
/// of `spread`.
ExploredChain parts_with_one_repairer(int parts, double load, double spread) {
  const auto successors = [&](const State& from, const AddTransition& add) {
    bool repairer_free = true;
    for (int part = 0; part < parts; ++part) {
      State to = from;
      to[part] ^= 1;
      const double speed = std::pow(spread, part * 3 % 7);
      if (from[part] == 0) add(to, speed * load);
      if (from[part] == 1 && std::exchange(repairer_free, false)) add(to, speed);
    }
  };
  return explore({{State(parts, 0)}}, successors, {});
}

/// Rings of states with random chords, each joined to the next by one slow transition.
Chain weakly_linked_rings(StateIndex rings, StateIndex length, double link_rate) {
  Stream stream;
  Chain chain;
  for (StateIndex state = 0; state < rings * length; ++state) {
    const StateIndex first = state - state % length;
    std::vector<Transition> row{{first + (state + 1) % length, stream.uniform()},
                                {first + static_cast<StateIndex>(stream() % length), 1}};
    if (state == first)
      row.push_back({(first + length) % (rings * length), link_rate * (1 + first)});
    chain.add_state(row);
  }
  return chain;
}

void check_iteration_against_elimination(const Chain& chain) {
  const std::vector<ExtendedRange> eliminated =
      Elimination::plan(chain, 1e10, {})->solve(chain, {});
  const auto iterated = iterate_to_balance(chain, 1e10, {});
  REQUIRE(iterated);
  double worst = 0;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    const ExtendedRange ratio =
        (*iterated)[state] / (*iterated)[0] / (eliminated[state] / eliminated[0]);
    worst = std::max(worst, std::abs(ratio.value() - 1));
  }
  CHECK(worst < 1e-10);
}

}  // namespace

TEST_CASE("a chain merges parallel transitions and drops loops", "[chain]") {
  const Chain chain = chain_of({{{1, 2}, {0, 5}, {2, 0}, {1, 3}}, {}, {}});
  REQUIRE(chain.from(0).size() == 1);
  CHECK(chain.from(0)[0].rate == 5);
  CHECK(chain.reversed().from(1)[0].to == 0);
  CHECK(reachable(chain, {1, 0, 0}) == std::vector{true, true, false});
}

TEST_CASE("the state table gives back what it was given", "[chain]") {
  const std::vector<State> states{
      {}, {0}, {0, 0}, {-1, 63, 64, -65}, {2147483647, -2147483647 - 1}};
  StateTable table;
  for (int round = 0; round < 2; ++round) {
    for (StateIndex index = 0; index < states.size(); ++index) {
      CHECK(table.add(states[index]) == index);
      CHECK(table[index] == states[index]);
    }
  }
}

TEST_CASE("exploring stops at its limits and at the deadline", "[chain]") {
  const auto endless = [](const State& from, const AddTransition& add) { add({from[0] + 1}, 1); };
  const std::vector<WeightedState> start{{State{0}}};
  CHECK_THROWS_WITH(explore(start, endless, {}, {.states = 100}),
                    "the Markov chain has more than 100 states");
  CHECK_THROWS_WITH(explore(start, endless, {}, {.bytes = 1 << 20}),
                    "the Markov chain takes more than 1 MiB");
  CHECK_THROWS_AS(explore(start, endless, Deadline::after(-1)), OutOfTime);
}

TEST_CASE("a long ladder keeps the digits of its least probabilities", "[chain]") {
  const auto slow = [](StateIndex) { return 1.0; };
  const auto fast = [](StateIndex) { return 2.0; };
  CHECK(long_run_of(ladder(100'000, slow, fast))[900] == near(std::pow(0.5, 901)));
  CHECK(long_run_of(ladder(100'000, fast, slow))[100'000 - 900] == near(std::pow(0.5, 901)));
}

TEST_CASE("two wells behind a barrier of 1e-5000 share the probability", "[chain]") {
  const Chain chain = ladder(
      10'000, [](StateIndex state) { return state < 5000 ? 1 : 10; },
      [](StateIndex state) { return state > 5000 ? 1 : 10; });
  const Distribution shares = long_run_of(chain);
  CHECK(shares.front() == near(0.45));
  CHECK(shares.back() == near(0.45));
}

TEST_CASE("the long run of a reducible chain is the mean over where it ends", "[chain]") {
  // From 0 it ends in 2 with probability h = 1/4 + 3/4 * 1/2 * h = 2/5.
  const Chain chain = chain_of({{{1, 3}, {2, 1}}, {{0, 1}, {3, 1}}, {}, {{4, 1}}, {{3, 2}}, {}});
  const Distribution shares = long_run(chain, {0.5, 0, 0, 0, 0.5, 0}, {});
  CHECK(shares[0] + shares[1] + shares[5] == 0);
  CHECK(shares[2] == near(0.2));
  CHECK(shares[4] == near(0.8 / 3));
  CHECK(closed_classes(chain, starting_in(0, 6)).size() == 2);
  CHECK(std::isinf(mean_time_to(chain, starting_in(0, 6), only(2, 6), {})));
}

TEST_CASE("the time to absorption keeps its digits at 1e40", "[chain]") {
  const double life = 1e-20;
  const Chain pair = chain_of({{{1, 2 * life}}, {{0, 1}, {2, life}}, {}});
  const double mttf = (1 + 3 * life) / (2 * life * life);
  CHECK(mean_time_to(pair, {1, 0, 0}, only(2, 3), {}) == near(mttf));
  CHECK(mean_square_time_to(pair, {1, 0, 0}, only(2, 3), {}) == near(2 * mttf * mttf));
}

TEST_CASE("steps to absorption are geometric", "[chain]") {
  const Chain chain = chain_of({{{1, 0.25}}, {}}, Chain::Time::discrete);
  CHECK(mean_time_to(chain, {1, 0}, only(1, 2), {}) == near(4));
  CHECK(mean_square_time_to(chain, {1, 0}, only(1, 2), {}) == near(16 + 12));
}

TEST_CASE("iteration and elimination agree in every state", "[chain]") {
  const double load = GENERATE(1e-8, 0.2, 5.0);
  const double spread = GENERATE(1.2, 100.0);
  CAPTURE(load, spread);
  check_iteration_against_elimination(parts_with_one_repairer(9, load, spread).chain);
}

TEST_CASE("iteration is not fooled by regions that hardly ever meet", "[chain]") {
  check_iteration_against_elimination(weakly_linked_rings(GENERATE(2, 30), 100, 1e-25));
}

TEST_CASE("iteration copes with one-way rates that span thirty powers of ten", "[chain]") {
  Stream stream{StreamAddress(GENERATE(1, 2, 3))};
  const auto rate = [&] { return std::pow(10.0, -30 * stream.uniform()); };
  constexpr StateIndex size = 600;
  Chain chain;
  for (StateIndex state = 0; state < size; ++state) {
    chain.add_state(
        {{(state + 1) % size, rate()}, {static_cast<StateIndex>(stream() % size), rate()}});
  }
  check_iteration_against_elimination(chain);
}

TEST_CASE("iteration gives nothing rather than an unsettled result", "[chain]") {
  CHECK_FALSE(iterate_to_balance(weakly_linked_rings(30, 100, 1e-3), 1e6, {}));
}

TEST_CASE("a chain too entangled for quick elimination matches its lumped form", "[chain]") {
  // With like parts the number down is a ladder of its own.
  const Distribution shares = long_run_of(parts_with_one_repairer(13, 0.01, 1).chain);
  const Distribution lumped = long_run_of(ladder(
      13, [](StateIndex down) { return 0.01 * (13 - down); }, [](StateIndex) { return 1; }));
  CHECK(shares.front() == near(lumped.front(), 1e-10));
  CHECK(shares.back() == near(lumped.back(), 1e-10));
}

}  // namespace relsim::test
