#include <algorithm>
#include <cmath>

#include "sim/input/text_file.hpp"
#include "sim/input/trace/trace_rows.hpp"
#include "tests/fuzz/attempt.hpp"

namespace relsim::fuzz {
namespace {

void read_as_trace(std::string text) {
  const TraceRows rows = read_trace_rows({std::move(text), "fuzz.csv"});
  require(!rows.times.empty() && rows.times.front() >= 0 && std::isfinite(rows.times.back()) &&
              std::is_sorted(rows.times.begin(), rows.times.end()),
          "a trace has impossible times");
  const auto is_possible = [](double size) { return size > 0 && std::isfinite(size); };
  require((rows.sizes.empty() || rows.sizes.size() == rows.times.size()) &&
              std::all_of(rows.sizes.begin(), rows.sizes.end(), is_possible),
          "a trace has impossible sizes");
}

/// Rows behind a long head go through the fast reader.
std::string behind_a_head(const std::string& rows) {
  const std::string row = "0.0,64," + std::string(8000, 'x') + "\n";
  std::string text = "time,size,note\n";
  for (int i = 0; i < 9; ++i) text += row;
  return text + rows;
}

}  // namespace
}  // namespace relsim::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace relsim::fuzz;
  attempt([&] { read_as_trace(relsim::decode_text({data, size}, "fuzz.csv")); });
  attempt([&] { read_as_trace(behind_a_head({data, size})); });
  return 0;
}
