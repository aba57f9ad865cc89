#include <cmath>

#include "models/system/read/parts_table.hpp"
#include "sim/diagnosis/fault_table.hpp"
#include "sim/input/text_file.hpp"
#include "tests/fuzz/attempt.hpp"

namespace relsim::fuzz {
namespace {

const std::string csv_name = "fuzz.csv";

void read_as_parts(const std::string& text) {
  csv::Table table({text, csv_name}, system::parts_list_columns());
  for (const system::ListedPart& part : system::read_listed_parts(table)) {
    require(std::isfinite(part.rate) && part.rate >= 0 && part.need <= part.count,
            "a part has impossible numbers");
  }
}

void read_as_every_table(const std::string& bytes) {
  const std::string text = decode_text(bytes, csv_name);
  attempt([&] { diagnosis::read_fault_table({text, csv_name}); });
  attempt([&] { read_as_parts(text); });
}

}  // namespace
}  // namespace relsim::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  relsim::fuzz::attempt([&] { relsim::fuzz::read_as_every_table({data, size}); });
  return 0;
}
