#include "sim/diagnosis/diagnose.hpp"

#include <catch2/catch.hpp>

#include "sim/diagnosis/circuit.hpp"

namespace relsim::diagnosis {
namespace {

using Lists = std::vector<NameList>;

FaultTable circuit(const std::string& yaml) {
  return fault_table_of(read_circuit(yaml, "t.circuit"));
}

const std::string four_checks =
    "check,sound,f1,f2,f3,f4\ny1,1,0,1,1,1\ny2,1,0,0,0,1\ny3,1,1,1,0,1\ny4,1,0,1,0,0\n";

TEST_CASE("a fault table and its circuit give the same minimal tests", "[diagnosis]") {
  const FaultTable table = GENERATE(read_fault_table(four_checks, "t.csv"),
                                    circuit("inputs: [x1, x2, x3]\n"
                                            "gates: {y1: {and: [x1, x2]}, y2: {and: [y1, y3]}, y3: "
                                            "{and: [x1, x3]}, y4: {and: [y1, y3]}}\n"
                                            "outputs: [y1, y2, y3, y4]\nfaults: [y1/0, y2/0, y3/0, "
                                            "y4/0]\npatterns: [111]\ncheck: output"));
  const Diagnosis found = diagnose(table, 100, Deadline());
  CHECK(found.detecting.listed == Lists{{"y2", "y4"}});
  CHECK(found.locating.listed == Lists{{"y1", "y2", "y4"}, {"y2", "y3", "y4"}});
  CHECK(found.undetectable.empty());
  CHECK(found.indistinguishable.empty());
}

TEST_CASE("a gate's equivalent faults are found, and a redundant gate's hidden ones",
          "[diagnosis]") {
  const Diagnosis gate =
      diagnose(circuit("inputs: [a, b]\ngates: {y: {nor: [a, b]}}"), 100, Deadline());
  CHECK(gate.indistinguishable == Lists{{"a/1", "b/1", "y/0"}});
  CHECK(gate.detecting.listed == Lists{{"00", "01", "10"}});

  // a + ab is a.
  const Diagnosis redundant = diagnose(
      circuit("inputs: [a, b]\ngates: {y: {or: [a, ab]}, ab: {and: [a, b]}}"), 100, Deadline());
  CHECK(redundant.undetectable == NameList{"b/0", "b/1", "ab/0"});
}

TEST_CASE("out of time, one minimal test is still given", "[diagnosis]") {
  const Diagnosis found =
      diagnose(read_fault_table(four_checks, "t.csv"), 100, Deadline::after(-1));
  CHECK_FALSE(found.locating.unfinished.empty());
  CHECK(found.detecting.listed == Lists{{"y2", "y4"}});
  CHECK((found.locating.listed == Lists{{"y1", "y2", "y4"}} ||
         found.locating.listed == Lists{{"y2", "y3", "y4"}}));
}

TEST_CASE("columns of remarks are no faults", "[diagnosis]") {
  const FaultTable table =
      read_fault_table("Tester;f1;Check;SOUND;cost\nAnn;fail;y1;pass;1\n", "t.csv");
  CHECK(table.faults == NameList{"f1"});
  CHECK(table.unused_columns == NameList{"Tester", "cost"});
}

TEST_CASE("bad tables and circuits are refused", "[diagnosis]") {
  using Catch::Contains;
  CHECK_THROWS_WITH(read_fault_table("check,sound,f\na,1,0\nb,1,\n", "t.csv"),
                    Contains("row 3, column `f`: the cell is empty"));
  CHECK_THROWS_WITH(read_fault_table("check,f,g\na,1,0\n", "t.csv"), Contains("`sound`"));
  CHECK_THROWS_WITH(read_fault_table("check,sound,f\na,1,0\na,1,1\n", "t.csv"),
                    Contains("already"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {and: [a, q]}, q: {not: p}}"),
                    Contains("loop"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {not: b}}"),
                    Contains("t.circuit:2:18: unknown line `b`"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {not: a}}\npatterns: [10]"),
                    Contains("each input"));
}

}  // namespace
}  // namespace relsim::diagnosis
