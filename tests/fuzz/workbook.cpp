#include "sim/input/workbook/workbook.hpp"

#include <algorithm>

#include "tests/fuzz/attempt.hpp"
#include "tests/support/workbook.hpp"

namespace relsim::fuzz {
namespace {

/// A checksum stops nearly every change to an archive before its XML is read. So other input is
/// packed first: its lines are the rows, the strings, the styles and the list of sheets.
std::string as_workbook(std::string_view input) {
  if (is_workbook(input)) return std::string(input);
  test::WorkbookParts parts;
  for (std::string* part : {&parts.rows, &parts.strings, &parts.styles, &parts.book}) {
    if (input.empty()) break;
    *part = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(part->size() + 1, input.size()));
  }
  return test::workbook_of(parts);
}

}  // namespace
}  // namespace relsim::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace relsim;
  fuzz::attempt([&] {
    const std::string text = workbook_text(fuzz::as_workbook({data, size}), "fuzz.xlsx");
    fuzz::require(convert_text(text, "UTF-8", "UTF-8").complete, "the sheet is no text");
  });
  return 0;
}
