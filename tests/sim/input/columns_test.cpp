#include <sstream>

#include <catch2/catch.hpp>

#include "models/system/read/parts_table.hpp"
#include "sim/fit/sample.hpp"
#include "sim/input/csv/date.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

std::vector<double> facts_of_lives(const csv::Source& source) {
  const fit::Sample sample(read_life_records(source).records);
  return {sample.units(), sample.failures(), sample.exposure()};
}

std::vector<double> facts_of_parts(const csv::Source& source) {
  csv::Table table(source, system::parts_list_columns());
  double sum = 0;
  for (const system::ListedPart& part : system::read_listed_parts(table))
    sum += part.count * part.rate;
  return {1e6 * sum};
}

TEST_CASE("tables in other words give the right value, or a refusal that names the column",
          "[csv][tables]") {
  int tables = 0;
  for (const char* name : {"lives.txt", "parts.txt", "more.txt"}) {
    const std::string file =
        test::read_file(test::source_folder() / "tests/fixtures/tables" / name);
    for (std::size_t at = file.find("\n== "); at != std::string::npos; ++tables) {
      const std::size_t start = file.find('\n', at + 1);
      const std::string head = file.substr(at + 4, start - at - 4);
      at = file.find("\n== ", start);
      const csv::Source source{file.substr(start + 1, at - start), "t.csv"};
      std::vector<double> right;
      std::istringstream numbers(head);
      for (double number = 0; numbers >> number;) right.push_back(number);
      const auto facts = right.size() == 3 ? facts_of_lives : facts_of_parts;
      CAPTURE(source.text);
      if (const std::size_t bar = head.find("| "); bar != std::string::npos) {
        CHECK_THROWS_WITH(facts(source), Catch::Contains(head.substr(bar + 2)));
      } else {
        CHECK_THAT(facts(source), Catch::Approx(right).epsilon(1e-9));
      }
    }
  }
  CHECK(tables > 90);
}

TEST_CASE("a unit is read in the words and scales of a heading", "[csv][tables]") {
  const auto [heading, hours] =
      GENERATE(table<std::string, double>({{"Days to failure", 24},
                                           {"TimeMinutes", 1.0 / 60},
                                           {"time.days", 24},
                                           {"life [10^3 h]", 1000},
                                           {"Hours (thousands)", 1000},
                                           {"age in months", 730},
                                           {"Наработка, тыс. ч", 1000},
                                           {"Срок службы, год", 8760},
                                           {"Напрацювання, год", 1},
                                           {"Час, хв", 1.0 / 60},
                                           {"rate per million hours", 1e-6},
                                           {"λ·10⁻⁶, ч⁻¹", 1e-6},
                                           {"FIT (1e-9/h)", 1e-9},
                                           {"failures/year", 1.0 / 8760},
                                           {"rate (%/1000 h)", 1e-5}}));
  CAPTURE(heading);
  const csv::Heading read = csv::Heading::of(heading, csv::language_of(heading));
  CHECK(read.remark.empty());
  CHECK(read.unit.value().times(1).value / hours == Approx(1));
  for (const char* none : {"F/S", "Min temperature", "Pump D", "Sample 100", "Ресурс, год"})
    CHECK_FALSE(csv::Heading::of(none).unit);
}

TEST_CASE("dates are read in any usual form, and refused where the order is unclear",
          "[csv][tables]") {
  const std::string date =
      GENERATE("2024-03-02", "2024/3/2", "02.03.2024", "02.03.24", "2-Mar-24", "March 2, 2024",
               "2 марта 2024", "2024-03-02T02:00:00+02:00", "2024-03-02 12:00 AM");
  CAPTURE(date);
  CHECK(csv::Date::of(date).value().day_first == 1709337600);
  CHECK(csv::Date::of(date).value().month_first == 1709337600);
  CHECK_FALSE(csv::Date::of("2023-02-29"));
  const std::string unclear = "installed,removed\n01/02/2024,01/03/2024\n";
  CHECK_THROWS_WITH(facts_of_lives({unclear, "t.csv"}), Catch::Contains("the day or the month"));
  CHECK(facts_of_lives({unclear, "t.csv", {}, {{{"installed", "installed (d/m/y)"}}}})[2] ==
        29 * 24);
  CHECK(facts_of_lives({unclear + "01/02/2024,01/13/2024\n", "t.csv"})[2] == 12 * 24);
}

TEST_CASE("life records that contradict themselves are refused", "[csv][tables]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"time,failed,status\n5,1,running\n6,1,failed\n", "does not agree with `failed`"},
      {"time,entry\n5,7\n", "column `entry`"},
      {"time (days),entry\n50,7\n", "names a unit and this column does not"},
      {"time,failed,suspended,count\n5,2,3,4\n", "not the sum"},
      {"time,failures,count\n5,2,30\n", "column `count`"},
      {"machine,hours,failures\na,900,3\nb,700,2\n", "of one machine"},
      {"time,failed\n5,1\n6,2\n", "`2` is unclear"},
      {"time,failed (1 if it still runs)\n5,1\n6,0\n", "`1` is unclear"},
      {"installed,removed\n2024-03-02,2024-03-01\n", "before the unit was installed"},
      {"installed,removed,status\n2024-03-02,,F\n", "there is no date"},
      {"installed,removed,repair hours\n2024-01-01,2024-06-01,3\n", "not the time from"},
      {"Year\n2019\n2021\n", "no lives"},
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(facts_of_lives({text, "t.csv"}), Catch::Contains(message));
}

TEST_CASE("a scenario maps and ignores columns, and its result says how they were read",
          "[csv][tables]") {
  const test::ScratchFolder folder;
  const std::string list = folder.write("p.csv", "Part,Qty,L,Duty,Batch size\nfan,2,4,50%,7\n");
  const std::string repairs = folder.write("r.csv", "Ticket,Took\na,30\nb,90\n");
  const auto with = [&](const std::string& columns) {
    return "model: system\nmeasure: [mttf, pump.availability]\nparts_from: {file: " + list +
           ", columns: {" + columns +
           "}}\nparts: {pump: {life: {law: exponential, mean: 99}, repair: {law: empirical, "
           "file: " +
           repairs + ", columns: {Took: time (min)}}}}";
  };
  CHECK_THAT(test::refusal(with("L: mttf (years)")),
             Catch::Contains("column `Duty`") && Catch::Contains("`columns: {'Duty': ignore}`"));
  CHECK_THAT(test::refusal(with("L: mtf")), Catch::Contains("did you mean `mttf`?"));
  CHECK_THAT(test::refusal(with("L: mttf, Dutty: ignore")),
             Catch::Contains("did you mean `Duty`?"));
  const PointResult point = test::solve_text(with("L: mttf (years), Duty: factor, 5: ignore"));
  CHECK(test::exact(point, "mttf") == Approx(1 / (1 / (4.0 * 8760) + 1.0 / 99)));
  CHECK(test::exact(point, "pump.availability") == Approx(0.99));
  REQUIRE(point.notes.size() == 2);
  CHECK_THAT(point.notes[0],
             Catch::EndsWith("`L` as mttf, in y; `Duty` as factor. Not used: `Batch size`."));
  CHECK_THAT(point.notes[1], Catch::Contains("`Took` as time, in min"));
}

TEST_CASE("rows of one name add up, and a rate may stand beside its mean life", "[csv][tables]") {
  const test::ScratchFolder folder;
  const PointResult point = test::solve_text(
      "model: system\nmeasure: [mttf, fan.unit_failures(100)]\nsystem: {parallel: [fan, "
      "cap]}\nparts_from: " +
      folder.write(
          "p.csv",
          "name,count,rate\nfan,1,0.001\ncap,1,0.001\nfan,2,0.001\ncap,2,0.003\ncap,0,\n"));
  CHECK(test::exact(point, "mttf") == Approx(1 / 0.003 + 1 / 0.007 - 1 / 0.01));
  CHECK(test::exact(point, "fan.unit_failures(100)") == Approx(-3 * std::expm1(-0.1)));

  const auto rate = [](const std::string& cells) {
    return facts_of_parts({"name,count,rate,mttf\na,1," + cells, "t.csv"})[0];
  };
  CHECK(rate("4.1e-5,24390") == Approx(41).epsilon(1e-12));
  CHECK(rate("3.33e-5,30000") == Approx(100.0 / 3).epsilon(1e-12));
  CHECK_THROWS_WITH(rate("4.1e-5,27000"), Catch::Contains("row 2"));
  CHECK(facts_of_parts({"name;count;mttf;price\na;1;25.000;12,50 €\n", "t.csv"})[0] == Approx(40));
}

}  // namespace
}  // namespace relsim
