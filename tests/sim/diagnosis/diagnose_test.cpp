#include "sim/diagnosis/diagnose.hpp"

#include <catch2/catch.hpp>

#include "sim/diagnosis/circuit.hpp"
#include "sim/diagnosis/signature.hpp"

namespace relsim::diagnosis {
namespace {

using Lists = std::vector<NameList>;

FaultTable table_in(const std::string& text) { return read_fault_table({text, "t.csv"}); }

FaultTable circuit(const std::string& yaml, std::size_t at_once = 1) {
  return fault_table_of(read_circuit(yaml, "t.circuit"), at_once);
}

const std::string four_checks =
    "check,sound,f1,f2,f3,f4\ny1,1,0,1,1,1\ny2,1,0,0,0,1\ny3,1,1,1,0,1\ny4,1,0,1,0,0\n";

TEST_CASE("a fault table and its circuit give the same minimal tests", "[diagnosis]") {
  const FaultTable table = GENERATE(table_in(four_checks),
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
  const Diagnosis found = diagnose(table_in(four_checks), 100, Deadline::after(-1));
  CHECK_FALSE(found.locating.unfinished.empty());
  CHECK(found.detecting.listed == Lists{{"y2", "y4"}});
  CHECK((found.locating.listed == Lists{{"y1", "y2", "y4"}} ||
         found.locating.listed == Lists{{"y2", "y3", "y4"}}));
}

TEST_CASE("columns of remarks are no faults", "[diagnosis]") {
  const FaultTable table = table_in("Tester;f1;Check;SOUND;cost\nAnn;fail;y1;pass;1\n");
  CHECK(table.faults == NameList{"f1"});
  CHECK(csv::note_on("t", table.columns) ==
        "Read from t: `f1` as fault; `Check` as check; `SOUND` as sound. Not used: `Tester`, "
        "`cost`.");
  CHECK_THROWS_WITH(table_in("test,good,fuse,automatic\na,P,F,yes\nb,P,P,no\n"),
                    Catch::Contains("column `automatic`: it is unclear whether this is a fault"));
  CHECK_THROWS_WITH(table_in("test,good,fuse,time\na,P,F,P\nb,P,P,F\n"),
                    Catch::Contains("column `time`"));
  CHECK_THROWS_WITH(table_in("test,good,fuse,lamp\na,P,F,X\nb,P,P,X\n"),
                    Catch::Contains("column `lamp`"));
  CHECK(table_in("Перевірка;Справний;Запобіжник\nа;так;ні\n").faults == NameList{"Запобіжник"});
}

TEST_CASE("the dictionary gives the state for each outcome of the smallest test", "[diagnosis]") {
  const Dictionary dictionary = diagnose(table_in(four_checks), 100, Deadline()).dictionary;
  CHECK(dictionary.checks == NameList{"y1", "y2", "y4"});
  Lists rows;
  for (const auto& [readings, may_be_sound, faults] : dictionary.entries) {
    rows.push_back(readings);
    rows.back().push_back(may_be_sound ? "sound" : faults.at(0));
  }
  CHECK(rows == Lists{{"1", "1", "1", "sound"},
                      {"0", "0", "0", "f1"},
                      {"1", "0", "1", "f2"},
                      {"1", "0", "0", "f3"},
                      {"1", "1", "0", "f4"}});
}

TEST_CASE("a unit that is known to be faulty needs fewer checks", "[diagnosis]") {
  const FaultTable table = table_in("check,sound,f,g\na,P,F,P\nb,P,P,F\n");
  CHECK(diagnose(table, 10, Deadline()).locating.listed == Lists{{"a", "b"}});
  const Diagnosis faulty = diagnose(table, 10, Deadline(), true);
  CHECK(faulty.locating.listed == Lists{{"a"}, {"b"}});
  REQUIRE(faulty.dictionary.entries.size() == 2);
  CHECK(faulty.dictionary.entries[0].readings == NameList{"F"});
  CHECK(faulty.dictionary.entries[0].faults == NameList{"f"});
  // A fault that looks sound must still be told from the others.
  CHECK(diagnose(table_in("check,sound,f,g\na,1,0,1\n"), 10, Deadline(), true).locating.listed ==
        Lists{{"a"}});
}

TEST_CASE("faults at once add up in a table, and may mask each other in a circuit", "[diagnosis]") {
  const Diagnosis pairs = diagnose(with_several_faults(table_in(four_checks), 2), 100, Deadline());
  CHECK(pairs.indistinguishable ==
        Lists{{"f1", "f1 + f2", "f1 + f4"}, {"f3", "f2 + f3", "f3 + f4"}});
  CHECK(pairs.locating.listed == Lists{{"y1", "y2", "y3", "y4"}});

  const std::string parity =
      "inputs: [a, b]\ngates: {y: {xor: [a, b]}}\npatterns: [00]\n"
      "faults: [a/1, a/0, b/1]";
  CHECK(circuit(parity, 3).faults == NameList{"a/1", "a/0", "b/1", "a/1 + b/1", "a/0 + b/1"});
  CHECK(diagnose(circuit(parity, 2), 10, Deadline()).undetectable == NameList{"a/0", "a/1 + b/1"});
  CHECK_THROWS_WITH(fault_sets(std::vector<std::size_t>(1001), 1, 1), Catch::Contains("limit"));
}

TEST_CASE("a signature misses the errors that its polynomial divides", "[diagnosis]") {
  const std::string sound = "110100001", missed = "101011110", caught = "000000100";
  std::string text = "check,sound,missed,caught,hidden\n";
  for (std::size_t i = 0; i < sound.size(); ++i) {
    const auto with = [&](const std::string& error) { return sound[i] == error[i] ? ",0" : ",1"; };
    text += "t" + std::to_string(i) + "," + sound[i] + with(missed) + with(caught) + "," +
            sound[i] + "\n";
  }
  const std::string polynomial = GENERATE("111001", "x^5 + x^4 + x^3 + 1");
  const SignatureAnalysis analysis =
      analyse_signatures(table_in(text), read_polynomial(polynomial, {}));
  CHECK(analysis.sound == "11011");
  CHECK(analysis.of_faults == NameList{"11011", "11111", "11011"});
  CHECK(analysis.missed == NameList{"missed"});
  CHECK(analysis.share_missed == Approx(15.0 / 511));
  for (const char* bad : {"1", "0", "12", "x^65+1", "x+x", "x^2+", ""})
    CHECK_THROWS_WITH(read_polynomial(bad, {}), Catch::Contains("degree 1 to 64"));
}

TEST_CASE("bad tables and circuits are refused", "[diagnosis]") {
  using Catch::Contains;
  CHECK_THROWS_WITH(table_in("check,sound,f\na,1,0\nb,1,\n"),
                    Contains("row 3, column `f`: the cell is empty"));
  CHECK_THROWS_WITH(table_in("check,f,g\na,1,0\n"), Contains("`sound`"));
  CHECK_THROWS_WITH(table_in("check,sound,f\na,1,0\na,1,1\n"), Contains("already"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {and: [a, q]}, q: {not: p}}"),
                    Contains("loop"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {not: b}}"),
                    Contains("t.circuit:2:18: unknown line `b`"));
  CHECK_THROWS_WITH(circuit("inputs: [a]\ngates: {p: {not: a}}\npatterns: [10]"),
                    Contains("each input"));
}

}  // namespace
}  // namespace relsim::diagnosis
