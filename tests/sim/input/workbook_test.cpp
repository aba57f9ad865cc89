#include "sim/input/workbook/workbook.hpp"

#include <catch2/catch.hpp>

#include "tests/support/program.hpp"
#include "tests/support/workbook.hpp"

namespace relsim {
namespace {

TEST_CASE("the sheets of a workbook are read with their dates, durations and units", "[workbook]") {
  const std::string bytes =
      test::read_file(test::source_folder() / "tests/fixtures/tables/made_up.xlsx");
  CHECK(workbook_text(bytes, "t.xlsx", "Lives") ==
        ",Made-up records\n\n,Serial,Installed,Removed,Failed\n,P0,2024-01-02,2024-01-12,TRUE\n"
        ",P1,2024-02-01,2024-02-21 12:00:00.000,TRUE\n,P2,2024-03-01,,FALSE");
  CHECK(
      workbook_text(bytes, "t.xlsx", "Деталі") ==
      "Part,Qty,MTBF,Repair time,Factor\n\"Fan, 80 mm\",2,25000,12 h,1.125e0\nRelay,4,20 years,,2");
  CHECK_THROWS_WITH(workbook_text(bytes, "t.xlsx"),
                    Catch::Contains("name `Lives` or `Деталі` with `--sheet`"));
  CHECK_THROWS_WITH(workbook_text(bytes, "t.xlsx", "Live"),
                    Catch::Contains("did you mean `Lives`?"));
  CHECK_THROWS_WITH(workbook_text(bytes.substr(0, 3000), "t.xlsx"), Catch::Contains("damaged"));
}

TEST_CASE("the rarer forms of a cell are read", "[workbook]") {
  test::WorkbookParts parts{
      "<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c "
      "t='inlineStr'><x:is><x:t>a&amp;\"</x:t></x:is></x:c>"
      "<x:c s='0'><x:v>1</x:v></x:c><x:c><x:f>A1</x:f></x:c><x:c "
      "t='e'><x:v>#N/A</x:v></x:c></x:row>",
      "<si><r><t>ti</t></r><r><t>me</t></r><rPh><t>x</t></rPh></si>",
      "<cellXfs><xf numFmtId='14'/></cellXfs>"};
  parts.book += "<workbookPr date1904='1'/>";
  CHECK(workbook_text(test::workbook_of(parts), "t.xlsx") ==
        "time,\"a&\"\"\",1904-01-02,#NOT-CALCULATED!,#N/A");
}

TEST_CASE("a workbook that is damaged or unpacks to too much is refused", "[workbook]") {
  const auto refusal_holds = [](const test::WorkbookParts& parts, const std::string& message) {
    CHECK_THROWS_WITH(workbook_text(test::workbook_of(parts), "t.xlsx"), Catch::Contains(message));
  };
  refusal_holds({"<row><c t='s'><v>7</v></c></row>"}, "damaged");
  refusal_holds({"<row r='4000000000'><c><v>7</v></c></row>"}, "damaged");
  refusal_holds({"<row><c r='ZZZZZ1'><v>7</v></c></row>"}, "damaged");
  refusal_holds({"<row>"}, "damaged");
  test::WorkbookParts misnamed;
  misnamed.book = "<sheets><sheet name='\xFF' r:id='r'/></sheets>";
  refusal_holds(misnamed, "damaged");
  refusal_holds({std::string(max_workbook_mebibytes << 20, ' ')},
                "unpacked, this workbook passes the limit");
  std::string rows;
  for (int row = 0; row < 200; ++row) rows += "<row><c t='s'><v>0</v></c></row>";
  refusal_holds({rows, "<si><t>" + std::string(500'000, 'a') + "</t></si>"},
                "as text, this workbook passes");
  CHECK_THROWS_WITH(workbook_text(test::zipped({{"a", "b"}}), "t.xlsx"),
                    Catch::Contains("no .xlsx workbook"));
}

}  // namespace
}  // namespace relsim
