#include <catch2/catch.hpp>

#include "sim/base/encoding.hpp"
#include "sim/input/life_records.hpp"
#include "sim/input/named_file.hpp"
#include "sim/input/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;
using Times = std::vector<double>;

Times read_times(std::string text, const std::string& file, const TimeUnit& unit) {
  return read_empirical_times({std::move(text), file, unit}).times;
}

Times times_in(const std::string& bytes) {
  return read_times(decode_text(bytes, "t.csv"), "t.csv", {});
}

std::string encoded(const std::string& text, const char* encoding) {
  return convert_text(text, "UTF-8", encoding).text;
}

TEST_CASE("every way of saving a table gives the same numbers", "[csv]") {
  const std::string file = GENERATE(values<std::string>({
      "time,count\n12.5,1\n1234.5,2\n",
      "\xEF\xBB\xBFtime,count\r\n12.5,1\r\n1234.5,2",
      "time,count\r12.5,1\r1234.5,2\r",
      "time;count\n12,5;1\n1.234,5;2\n",
      "time\tcount\n12,5\t1\n1\u00A0234,5\t2\n",
      "sep=|\ntime|count\n12.5|1\n1234.5|2\n",
      "\"time\",\"count\"\n\"12,5\",\"1\"\n\"1,234.5\",\"2.0\"\n",
      " COUNT , Time \n1, 12.5\n2, 1.2345E+03\n",
      "Pumps, \"north\" site\nTime,12:30\n\nnote,time,qty,\n\"a, "
      "\"\"b\"\"\nc\",12.5,1,\n,,,\n,1234.5,2,\n,,,\n",
      "time (min),count\n750,1\n74070,2\n",
      "time_min,count\n750,1\n74070,2\n",
      "time,count\n[min],pcs\n750,1\n74070,2\n",
      "time,count\n750 min,1\n１２３４.５\u00A0hours,2\n",
      "time,count\n-,-\n12.5,1\n1234.5,2\n",
      "```csv\ntime,count\n12.5,1\n1234.5,2\n```\n",
      "time,count,failed\n12.5,1,1E+00\n1234.5,2,1.00E+00\n",
      "time\n12,5\n1234,5\n1234,5\n",
      "12.5\n# a comment\n1234.5 h # another\n\n1234.5\n",
      "Log of 2024\nrepair (min)\n750\n74070\n74070\n",
      encoded("time\tcount\r\n12.5\t1\r\n1234.5\t2\r\n", "UTF-16"),
      encoded("time,count\n12.5,1\n1234.5,2\n", "UTF-16BE"),
      encoded("Насос;time;count\nпервый;12,5;1\nвторой;1\u00A0234,5;2\n", "CP1251"),
  }));
  CAPTURE(file);
  CHECK(times_in(file) == Times{12.5, 1234.5, 1234.5});
}

TEST_CASE("the other numbers of a file settle a doubtful mark", "[csv]") {
  CHECK(times_in("time;x\n1,234\n0,5\n") == Times{0.5, 1.234});
  CHECK(times_in("time;x\n1.234\n2.000,5\n") == Times{1234, 2000.5});
  CHECK(times_in("time,x\n\"1,234\"\n\"2,000.5\"\n") == Times{1234, 2000.5});
  CHECK(times_in("time,x\n1.234\n850\n") == Times{1.234, 850});
}

TEST_CASE("what is ambiguous or wrong is refused with its row, column and cause", "[csv]") {
  const auto [file, message] = GENERATE(table<std::string, std::string>({
      {"time,x\n5,a\n\"1,234\",b\n", "t.csv:3:2: row 3, column `time`: `1,234` is ambiguous"},
      {"time\n12.5\n1,234\n", "`1,234` is ambiguous"},
      {"time;x\n850;a\n1.234;b\n", "`1.234` is ambiguous"},
      {"time;x\n4.135;a\n1.234;b\n", "`4.135` is ambiguous"},
      {"time\tx\n850\ta\n1.234\tb\n", "`1.234` is ambiguous"},
      {"x,time\na,-\nb,5\n", "row 2, column `time`: `-` is not a number"},
      {"x,time\n\"a\nb\",5\n\nc,n/a\n", "t.csv:5:3: row 4, column `time`: `n/a` is not a number"},
      {"time,x\n12 34,a\n", "not a number"},
      {"time,x\n1e999,a\n", "not a number"},
      {"time,x\n\u22125,a\n", "must be 0 or more"},
      {"time,x\n,a\n", "row 2, column `time`: the cell is empty"},
      {"time,x\n5 FIT,a\n", "must be a time"},
      {"time (shifts)\n5\n", "unknown unit `shifts`"},
      {"time,count\n12,5,1\n", "row 2, column 3: `1` stands under no heading"},
      {"time,count,\n12,5,1\n", "stands under no heading"},
      {"time,count\n5,1.5\n", "whole number"},
      {"time,cuont\n5,2\n", "did you mean `count`?"},
      {"time,Time\n5,6\n", "two columns give `time`"},
      {"x,time\na,5\nTotal,5\n", "row 3, column `x`: `Total` seems to sum up"},
      {"5,1\ntime,count\n6,1\n", "stands above the header"},
      {"x,time\n\"a,5\nb,6\n", "row 2, column 1: the quote that opens this cell is never closed"},
      {"time,failed\n5,0\n", "has not failed"},
      {"5,1\n6,0\n", "add a header"},
      {"5\n#N/A\n6\n", "row 2"},
      {"n/a\n6\n", "row 1"},
      {"time\n", "no row of data"},
      {"", "is empty"},
      {"PK\x03\x04", "workbook"},
  }));
  CAPTURE(file);
  CHECK_THROWS_WITH(times_in(file), Contains(message));
}

TEST_CASE("a code page is told from the words", "[csv]") {
  const auto [text, page] =
      GENERATE(table<std::string, std::string>({{"Lüfter, Größe; 5 € déjà", "CP1252"},
                                                {"pump,Насос,реле", "CP1251"},
                                                {"Łożysko, wyłącznik", "CP1250"},
                                                {"ポンプの寿命", "CP932"},
                                                {"펌프 수명", "CP949"},
                                                {"电源模块,继电器", "CP936"}}));
  CHECK(decode_text(encoded(text, page.c_str()), "t.csv") == text);
}

TEST_CASE("a stray byte in UTF-8 is not taken for a code page", "[csv]") {
  CHECK_THROWS_WITH(decode_text("Lüfter\nZo\xEB", "t.csv"),
                    Contains("t.csv:2:3: the text here is not valid UTF-8"));
}

TEST_CASE("a file that a scenario names is read once for that scenario", "[csv]") {
  const test::ScratchFolder folder;
  const auto name_in_a_new_document = [path = folder.write("t.csv", "1\n")] {
    const Place place = Place::of("test.yaml");
    return Field(scalar_node(path, place), "file", place, std::make_shared<const Scope>());
  };
  const Field name = name_in_a_new_document();
  CHECK(*read_named_file(name, read_times) == Times{1});
  folder.write("t.csv", "2\n");
  CHECK(*read_named_file(name, read_times) == Times{1});
  CHECK(*read_named_file(name_in_a_new_document(), read_times) == Times{2});
}

std::string with_parts(const test::ScratchFolder& folder, const std::string& list,
                       const std::string& rest = "") {
  return "model: system\nparts_from: " + folder.write("parts.csv", list) + "\n" + rest;
}

TEST_CASE("a parts list gives rates in three ways, with factors", "[csv][parts]") {
  const test::ScratchFolder folder;
  const std::string list =
      "name,count,rate,fit,mttf,factor,Load factor\n"
      "a,2,1e-4,,,3,\nb,10,,5000,,,2\nc,1,,,1 y,,\nd,4,0,,,,\n";
  const double total = 6e-4 + 1e-4 + 1.0 / 8760;
  CHECK(test::exact(test::solve_text(with_parts(folder, list, "measure: [mttf]")), "mttf") ==
        Approx(1 / total));
  const std::string in_days =
      "model: system\ntime_unit: d\nmeasure: [mttf]\nparts_from: {factor: 2, file: " +
      folder.write("fit.csv", "name,count,fit\na,5,2000\n") + "}";
  CHECK(test::exact(test::solve_text(in_days), "mttf") == Approx(1 / (2 * 1e-5 * 24)));
}

TEST_CASE("listed parts share crews and a structure with the scenario's own", "[csv][parts]") {
  const test::ScratchFolder folder;
  const PointResult point = test::solve_text(
      with_parts(folder, "name;count;need;mttf;mttr;crew\nmain pump;2;1;100;10;fitters\n",
                 "parts: {valve: {survival: 0.9}}\ncrews: {fitters: {size: 1}}\n"
                 "system: {series: [valve, main pump]}\nmeasure: [availability]"));
  CHECK(test::exact(point, "availability") == Approx(0.9 * 1.2 / 1.22));
}

TEST_CASE("errors in a parts list point into it", "[csv][parts]") {
  const auto [list, message] = GENERATE(table<std::string, std::string>({
      {"name,count,fit,mttf\na,1,5,6\n",
       "row 2, column `mttf`: this gives a rate of 0.166667 /h, but `fit`"},
      {"name,count\na,1\n", "`rate`, `fit` or `mttf`"},
      {"name,fit\na,1\n", "lacks the column `count`"},
      {"name,count,need,fit\na,2,3,5\n", "column `need`: this must be a whole number from 1 to 2"},
      {"name,count,fit,mttr,crew\na,1,5,2,men\n", "parts.csv:2:9: unknown crew `men`"},
      {"name,count,fit,crew\na,1,5,men\n", "without `mttr`"},
  }));
  const test::ScratchFolder folder;
  CHECK_THAT(test::refusal(with_parts(folder, list)), Contains(message));
}

}  // namespace
}  // namespace relsim
