// Tails, biased choices, redrawn times and starting phases.
#include <cmath>
#include <numeric>
#include <set>

#include <catch2/catch.hpp>

#include "sim/random/conditional.hpp"
#include "sim/random/phases.hpp"

namespace relsim {
namespace {

Law with_branch(double chance, const Law& rare, const Law& usual) {
  return Law(Law::Mixture{{1 - chance, chance}, {usual, rare}});
}

/// The mean of `draw()`, and its standard error.
template <class Draw>
std::pair<double, double> mean_and_error(int count, const Draw& draw) {
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < count; ++i) {
    const double value = draw();
    sum += value;
    squares += value * value;
  }
  const double mean = sum / count;
  return {mean, std::sqrt((squares / count - mean * mean) / count)};
}

TEST_CASE("An outlier is a tail of one stratum, and common values are no tail", "[forcing]") {
  const Law law = with_branch(1e-6, Law::constant(100), Law::constant(1));
  const std::optional<Tail> tail = Tail::upper(law);
  REQUIRE(tail);
  CHECK(tail->chances() == std::vector{1e-6});
  CHECK(tail->value_in(0, 0.3) == 100);
  CHECK_FALSE(tail->holds(1));
  CHECK_FALSE(Tail::upper(Law(Law::Discrete{{1, 2, 3}})));
}

TEST_CASE("Only a life that often ends very early has a lower tail", "[forcing]") {
  const Law worn(Law::Weibull{3, 1000});
  const Law dead_on_arrival = with_branch(1e-5, Law::constant(0), Law::exponential(1e-7));
  CHECK_FALSE(Tail::lower(worn, HUGE_VAL));
  const std::optional<Tail> tail = Tail::lower(dead_on_arrival, HUGE_VAL);
  REQUIRE(tail);
  CHECK(tail->value_in(tail->chances().size() - 1, 0.01) == 0);
  CHECK(std::accumulate(tail->chances().begin(), tail->chances().end(), 0.0) ==
        Approx(dead_on_arrival.cdf(tail->edge())));
}

TEST_CASE("Forced draws, weighted, give a law's second moment", "[forcing]") {
  const Law law = GENERATE(with_branch(1e-9, Law::constant(1e6), Law::constant(1)),
                           with_branch(1e-7, Law::exponential(1e-5), Law::exponential(1)),
                           Law(Law::Lognormal{0, 2.5}));
  Choices choices;
  choices.restart(StreamAddress(1));
  Variates variates(law);
  variates.let_force(Tail::upper(law), choices);
  variates.restart(StreamAddress(2));
  const auto [mean, error] = mean_and_error(20'000, [&] {
    choices.bias();
    const double value = variates.next();
    return value * value * choices.unbias();
  });
  const double truth = law.variance() + law.mean() * law.mean();
  CHECK(std::abs(mean - truth) < 5 * error);
  CHECK(error < 0.05 * truth);
}

TEST_CASE("Evenly spaced strata give biased trials their exact weights", "[forcing]") {
  constexpr int strata = 40'000;
  Choices choices;
  choices.restart(StreamAddress(1));
  double both = 0;
  for (int i = 0; i < strata; ++i) {
    choices.bias((i + 0.5) / strata);
    const bool first = choices.happens(1e-4);
    const bool second = choices.happens(1e-6);
    const double weight = choices.unbias();
    both += first && second ? weight / strata : 0;
  }
  CHECK(both == Approx(1e-10).epsilon(1e-3));
}

TEST_CASE("A time that is still pending at an atom is redrawn beyond it", "[forcing]") {
  const auto [law, pending] = GENERATE(
      table<Law, PendingTime>({{with_branch(0.5, Law::exponential(1), Law::constant(0)), {2, 0}},
                               {Law(Law::Discrete{{0.1, 0.3, 0.9}}), {0.9, 0.3 - 1e-16}}}));
  Variates variates(law);
  variates.restart(StreamAddress(1));
  Stream stream;
  int at_the_atom = 0;
  for (int i = 0; i < 1000; ++i) {
    at_the_atom += redraw(variates, pending, 1e-12, stream).value() < pending.age + 1e-12 ? 1 : 0;
  }
  CHECK(at_the_atom == 0);
}

TEST_CASE("Redrawing keeps a law that has much of its mass below any rounding", "[forcing]") {
  constexpr double resolution = 1e-9;
  const Law law(Law::Gamma{0.04, 25});
  Variates variates(law);
  variates.restart(StreamAddress(1));
  Stream stream;
  const auto [mean, error] = mean_and_error(100'000, [&] {
    const double first = variates.next();
    return redraw(variates, {first, 0}, resolution, stream).value_or(first) > 1e-3 ? 1.0 : 0.0;
  });
  CHECK(std::abs(mean - law.survival(1e-3)) < 5 * error);
}

TEST_CASE("Phases matter only for cycles that are long out of step", "[forcing]") {
  const Law poisson = Law::exponential(1);
  const Law jittery(Law::Normal{2, 1e-5});
  const auto matter = [](const Cycle& a, const Cycle& b) { return Phases({a, b}).matter(); };
  CHECK_FALSE(matter(Cycle::fixed(20), Cycle::fixed(30)));
  CHECK_FALSE(matter(Cycle::fixed(0.1), Cycle::fixed(0.3)));
  CHECK_FALSE(matter(Cycle::fixed(20), Cycle::of({&poisson})));
  CHECK(matter(Cycle::fixed(20), Cycle::fixed(20.0004)));
  CHECK(matter(Cycle::fixed(1), Cycle::of({&jittery})));
}

TEST_CASE("Cycles with a common measure start only at phases that they can reach", "[forcing]") {
  const Phases phases({Cycle::fixed(1), Cycle::fixed(1.1), Cycle::fixed(1)});
  Stream stream;
  std::set<long> tenths;
  for (int i = 0; i < 200; ++i) {
    const std::vector<double> delays = phases.delays(stream.uniform(), stream);
    CHECK(delays[0] == delays[2]);
    CHECK(std::remainder(delays[1] - delays[0], 0.1) == Approx(0).margin(1e-12));
    tenths.insert(std::lround(10 * delays[1]));
  }
  CHECK(tenths.size() == 11);
}

}  // namespace
}  // namespace relsim
