#include <map>
#include <set>
#include <string>

#include <catch2/catch.hpp>

#include "tests/models/system/helpers.hpp"

namespace relsim::system {
namespace {

using Holders = std::map<std::string, std::set<std::string>>;

/// Names the holders of each part or block that has any.
Holders holders_in(const std::string& keys) {
  const Spec spec =
      spec_from("parts: {a: &a {life: {law: exponential, mean: 1}}, b: *a, c: *a}, " + keys);
  Holders found;
  for (NodeId node = 0; node < spec.nodes(); ++node) {
    for (const NodeId holder : spec.holders.at(node))
      found[spec.name_of(node)].insert(spec.name_of(holder));
  }
  return found;
}

TEST_CASE("Without a standby block nothing is ever idle", "[holders]") {
  CHECK(holders_in("system: {series: [a, {parallel: [b, c]}]}").empty());
}

TEST_CASE("Each block from a standby block downward holds its members", "[holders]") {
  CHECK(holders_in("blocks: {pair: {series: [a, b]}, top: {standby: [pair, c]}}, system: top") ==
        Holders{{"a", {"pair"}}, {"b", {"pair"}}, {"pair", {"top"}}, {"c", {"top"}}});
}

TEST_CASE("A spare that the system also needs elsewhere has both holders", "[holders]") {
  CHECK(
      holders_in("blocks: {spare: {standby: [a, b]}, top: {series: [spare, b, c]}}, system: top") ==
      Holders{{"a", {"spare"}}, {"b", {"spare", "top"}}});
}

TEST_CASE("A block that is only measured holds nothing", "[holders]") {
  CHECK(holders_in("blocks: {top: {standby: [a, b]}, seen: {series: [b, c]}}, system: top") ==
        Holders{{"a", {"top"}}, {"b", {"top"}}});
}

}  // namespace
}  // namespace relsim::system
