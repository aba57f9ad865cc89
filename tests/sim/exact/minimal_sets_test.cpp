#include "sim/exact/minimal_sets.hpp"

#include <algorithm>
#include <set>

#include <catch2/catch.hpp>

#include "sim/random/stream.hpp"

namespace relsim::test {
namespace {

constexpr unsigned variables = 8;

VariableSet members_of(unsigned mask) {
  VariableSet set;
  for (unsigned variable = 0; variable < variables; ++variable) {
    if ((mask >> variable) % 2 == 1) set.push_back(variable);
  }
  return set;
}

std::set<VariableSet> hitting_sets_by_trial(const std::vector<unsigned>& masks) {
  const auto hits_all = [&](unsigned tried) {
    return std::all_of(masks.begin(), masks.end(), [&](unsigned mask) { return mask & tried; });
  };
  std::set<VariableSet> minimal;
  for (unsigned tried = 0; tried < 1U << variables; ++tried) {
    const VariableSet set = members_of(tried);
    const auto is_spare = [&](unsigned member) { return hits_all(tried ^ (1U << member)); };
    if (hits_all(tried) && std::none_of(set.begin(), set.end(), is_spare)) minimal.insert(set);
  }
  return minimal;
}

}  // namespace

TEST_CASE("minimal hitting sets are those found by trying every set", "[minimal_sets]") {
  Stream stream;
  for (unsigned round = 0; round < 100; ++round) {
    std::vector<unsigned> masks(round % 9);
    std::vector<VariableSet> sets;
    for (unsigned& mask : masks) {
      mask = stream() % (1U << variables);
      mask &= stream();
      sets.push_back(members_of(mask));
    }
    const MinimalSets found = minimal_hitting_sets(sets, 1000, {});
    const std::set<VariableSet> expected = hitting_sets_by_trial(masks);
    CHECK(found.count == std::to_string(expected.size()));
    CHECK(std::set(found.smallest.begin(), found.smallest.end()) == expected);
    CHECK(std::is_sorted(found.smallest.begin(), found.smallest.end(),
                         [](const auto& a, const auto& b) { return a.size() < b.size(); }));
  }
}

TEST_CASE("sets past any integer type are counted in full", "[minimal_sets]") {
  DecisionDiagram diagram{Deadline()};
  std::vector<DecisionDiagram::Ref> members(100);
  for (unsigned variable = 0; variable < 100; ++variable)
    members[variable] = diagram.variable(variable);
  const MinimalSets paths = minimal_sets(diagram, diagram.at_least(50, members), true, 3, {});
  CHECK(paths.count == "100891344545564193334812497256");
  CHECK(paths.smallest.size() == 3);
  const MinimalSets cuts = minimal_sets(diagram, diagram.at_least(98, members), false, 1, {});
  CHECK(cuts.count == "161700");
  CHECK(cuts.smallest.front() == VariableSet{0, 1, 2});
}

}  // namespace relsim::test
