#include "sim/exact/convolution.hpp"

#include <cmath>

#include <catch2/catch.hpp>

#include "sim/exact/law_algebra.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim {
namespace {

Refined sum_has_ended(const Law& law, int terms, double t) {
  const auto on = [&](const Mesh& mesh) {
    const Lattice one = Lattice::of(Lifetime::of(law), mesh, Deadline());
    return MeshedTime(one.times(terms, Deadline()), mesh).outlasts(t).no;
  };
  return refine(on, t, std::sqrt(law.variance()), law.kinks().back() > 0, Deadline());
}

void check_is_honest(const Refined& found, double truth, double max_error) {
  CAPTURE(found.value, found.relative_error, truth);
  CHECK(found.relative_error <= max_error);
  CHECK(std::abs(found.value - truth) <= found.relative_error * truth);
}

}  // namespace

TEST_CASE("A sum on a mesh is within its stated error of the gamma law", "[convolution]") {
  const auto [shape, terms, t] = GENERATE(table<double, int, double>(
      {{2.5, 3, 6}, {1.5, 4, 0.01}, {0.5, 3, 1}, {2.7, 60, 150}, {2, 40, 20}}));
  check_is_honest(sum_has_ended(Law(Law::Gamma{shape, 1}), terms, t),
                  Law(Law::Gamma{shape * terms, 1}).cdf(t), 1e-7);
}

TEST_CASE("A sum of uniform times follows the formula of Irwin and Hall", "[convolution]") {
  const double t = 1.37;
  check_is_honest(sum_has_ended(Law(Law::Uniform{0, 1}), 3, t),
                  (std::pow(t, 3) - 3 * std::pow(t - 1, 3)) / 6, 1e-7);
}

TEST_CASE("A horizon that no mesh can resolve is refused", "[convolution]") {
  CHECK_THROWS_AS(sum_has_ended(Law(Law::Uniform{99, 101}), 1000, 1e5), NoExact);
}

TEST_CASE("Sums have closed forms only where they should", "[convolution]") {
  const Law gamma(Law::Gamma{2, 3}, 1);
  CHECK(law_of_sum({{gamma, 4}, {Law::constant(5)}}) == Law(Law::Gamma{8, 3}, 9));
  CHECK_FALSE(law_of_sum({{gamma}, {Law::exponential(1)}}));
  CHECK_FALSE(law_of_sum({{Law(Law::Weibull{2, 1}), 2}}));
  CHECK(law_of_sum({{Law(Law::Discrete{{1, 2, 3}}), 2}})->cdf(3) == Approx(3.0 / 9));
  CHECK(law_of_sum({{Law::exponential(1), 3}}, 0.5)->mean() == Approx(1.75));
}

TEST_CASE("The renewal equation gives the known curves", "[convolution]") {
  const double t = 3;
  const auto solved = [&](Renewal renewal, const auto& pick, bool has_kinks = false) {
    return refine([&](const Mesh& mesh) { return pick(renewal.at(t, mesh)); }, t, 1, has_kinks,
                  Deadline());
  };
  const auto failures = [](const Renewal::State& state) { return state.failures; };
  const auto down = [](const Renewal::State& state) { return state.up.no; };
  const Law life = Law::exponential(0.5);

  check_is_honest(solved({Law(Law::Gamma{2, 1}), Law::constant(0), false, Deadline()}, failures),
                  t / 2 - (1 - std::exp(-2 * t)) / 4, 1e-8);
  check_is_honest(solved({life, Law::exponential(2), true, Deadline()}, down),
                  0.2 + 0.8 * std::exp(-2.5 * t), 1e-8);
  // With a fixed repair time it is up after no, one or two repairs: a Poisson term for each.
  const double repair = 1.234567;
  double up = 0;
  for (int repairs = 0; repairs <= 2; ++repairs) {
    const double expected = 0.5 * (t - repairs * repair);
    up += std::exp(-expected) * std::pow(expected, repairs) / std::tgamma(repairs + 1);
  }
  check_is_honest(solved({life, Law::constant(repair), false, Deadline()}, down, true), 1 - up,
                  1e-6);
}

TEST_CASE("Renewals of fixed times are counted", "[convolution]") {
  Renewal renewal(Law(Law::Discrete{{2, 5}}), Law::constant(1), false, Deadline());
  // By 5.5 the first life has ended; a quarter of units, with two short lives, have failed twice.
  const Renewal::State state = renewal.at(5.5, {});
  CHECK(state.failures == Approx(1.25));
  CHECK(state.up.no == Approx(0.75));
}

}  // namespace relsim
