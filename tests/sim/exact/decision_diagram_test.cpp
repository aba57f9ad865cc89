#include "sim/exact/decision_diagram.hpp"

#include <bit>
#include <random>

#include <catch2/catch.hpp>

#include "sim/exact/bdd_probability.hpp"
#include "sim/exact/binomial.hpp"

namespace relsim {
namespace {

using Ref = DecisionDiagram::Ref;

const std::vector<Outcome> down_or_up{{false}, {true}};

bool holds(const DecisionDiagram& diagram, Ref ref, unsigned values) {
  while (ref > DecisionDiagram::always) {
    ref = (values >> diagram[ref].variable) % 2 == 1 ? diagram[ref].high : diagram[ref].low;
  }
  return ref == DecisionDiagram::always;
}

std::vector<Ref> variables(DecisionDiagram& diagram, unsigned first, unsigned end) {
  std::vector<Ref> refs;
  for (unsigned variable = first; variable < end; ++variable)
    refs.push_back(diagram.variable(variable));
  return refs;
}

}  // namespace

TEST_CASE("Random functions match their truth tables, and equal ones are one", "[diagram]") {
  DecisionDiagram diagram{Deadline()};
  std::vector<Ref> refs = variables(diagram, 0, 5);
  std::vector<std::uint32_t> tables{0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000};
  refs.push_back(diagram.negation(refs[2]));
  tables.push_back(~tables[2]);
  std::mt19937 engine(1);
  for (int step = 0; step < 300; ++step) {
    const std::size_t a = engine() % refs.size();
    const std::size_t b = engine() % refs.size();
    const std::size_t c = engine() % refs.size();
    const Ref ref = diagram.choose(refs[a], refs[b], refs[c]);
    const std::uint32_t table = (tables[a] & tables[b]) | (~tables[a] & tables[c]);
    std::uint32_t found = 0;
    for (unsigned values = 0; values < 32; ++values)
      found |= holds(diagram, ref, values) ? 1U << values : 0;
    REQUIRE(found == table);
    const auto twin = std::find(tables.begin(), tables.end(), table);
    if (twin != tables.end()) REQUIRE(refs[static_cast<std::size_t>(twin - tables.begin())] == ref);
    refs.push_back(ref);
    tables.push_back(table);
  }
}

TEST_CASE("At least k counts the members that are true", "[diagram]") {
  DecisionDiagram diagram{Deadline()};
  for (int need = 1; need <= 6; ++need) {
    const Ref ref = diagram.at_least(static_cast<std::size_t>(need), variables(diagram, 0, 6));
    for (unsigned values = 0; values < 64; ++values) {
      REQUIRE(holds(diagram, ref, values) == (std::popcount(values) >= need));
    }
  }
}

TEST_CASE("Two chains of 100,000 in parallel need no deep stack and keep their digits",
          "[diagram]") {
  constexpr unsigned length = 100'000;
  DecisionDiagram diagram{Deadline()};
  const Ref root = diagram.either(diagram.at_least(length, variables(diagram, 0, length)),
                                  diagram.at_least(length, variables(diagram, length, 2 * length)));
  BddProbability odds(diagram, {root}, std::vector(std::size_t{2} * length, &down_or_up),
                      Deadline());
  const std::vector<GroupDistribution> parts(std::size_t{2} * length, {{1e-30, 1}});
  odds.evaluate(parts);
  CHECK(odds.probability(0).no == Approx(1e-50).epsilon(1e-10));
}

TEST_CASE("A diagram that grows too large is given up", "[diagram]") {
  DecisionDiagram diagram{Deadline()};
  CHECK_THROWS_AS(diagram.at_least(2100, variables(diagram, 0, 4200)), NoExact);
}

TEST_CASE("The rate of falling is found where a difference would cancel", "[diagram]") {
  // (x or y) and z. Only x changes, and it decides only while y, which is almost never down, is.
  DecisionDiagram diagram{Deadline()};
  const std::vector<Ref> v = variables(diagram, 0, 3);
  BddProbability odds(diagram, {diagram.both(diagram.either(v[0], v[1]), v[2])},
                      std::vector(3, &down_or_up), Deadline());
  const std::vector<GroupDistribution> parts{{{0.5, 0.5}, {{1, 0, 3}}}, {{1e-20, 1}}, {{0.3, 0.7}}};
  odds.evaluate(parts);
  CHECK(odds.rate_of_falling(0) == Approx(3 * 1e-20 * 0.7).epsilon(1e-12));
}

TEST_CASE("A flow may raise one variable of a group as it lowers another", "[diagram]") {
  // (a and c) or (b and d), where the group goes from a to b. It falls if c is up and d is down.
  DecisionDiagram diagram{Deadline()};
  const std::vector<Ref> v = variables(diagram, 0, 4);
  const std::vector<Outcome> a_or_b{{true, false}, {false, true}};
  BddProbability odds(diagram, {diagram.either(diagram.both(v[0], v[2]), diagram.both(v[1], v[3]))},
                      {&a_or_b, &down_or_up, &down_or_up}, Deadline());
  const std::vector<GroupDistribution> groups{
      {{0.25, 0.75}, {{0, 1, 2}}}, {{0.4, 0.6}}, {{0.1, 0.9}}};
  odds.evaluate(groups);
  CHECK(odds.probability(0).yes == Approx(0.25 * 0.6 + 0.75 * 0.9).epsilon(1e-14));
  CHECK(odds.rate_of_falling(0) == Approx(2 * 0.6 * 0.1).epsilon(1e-14));
}

TEST_CASE("Binomial tails keep their digits on both sides", "[diagram]") {
  CHECK(at_least(2, 4, {1, 1e-20}).no == Approx(4e-60).epsilon(1e-12));
  CHECK(at_least(3, 4, {1e-20, 1}).yes == Approx(4e-60).epsilon(1e-12));
  CHECK(at_least(1000, 1000, {1, 1e-20}).no == Approx(1e-17).epsilon(1e-12));
  CHECK(exactly(2, 5, {0.3, 0.7}) == Approx(10 * 0.09 * 0.343).epsilon(1e-13));
}

}  // namespace relsim
