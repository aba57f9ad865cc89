#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "sim/input/trace/trace_rows.hpp"
#include "tests/support/program.hpp"

namespace relsim {
namespace {

TraceRows trace_of(std::string text) {
  return read_trace_rows({std::move(text), "t.csv", *TimeUnit::named("ms")});
}

/// Row i has the time i / 4 and the size 64 + i % 7. The rows fill more than one piece.
template <class Spell>
std::string long_trace(const std::string& header, const Spell& spell) {
  std::string text = header;
  for (int row = 0; row < 24'000; ++row)
    text += spell(row, fmt::format("{:.4f}", row / 4.0), 64 + row % 7);
  return text;
}

const std::string padding(40, 'x');

std::string trace_with(int odd_row, const std::string& line) {
  return long_trace("time,size,note\n", [&](int row, const std::string& time, int size) {
    return row == odd_row ? line : fmt::format("{},{},{}\n", time, size, padding);
  });
}

}  // namespace

TEST_CASE("A trace takes units from its headings and cells", "[trace]") {
  const TraceRows rows = trace_of("Arrival time (s);Size (kB)\n0,5;1,5\n2 min;64 B\n");
  CHECK(rows.times == std::vector{500.0, 120'000.0});
  CHECK(rows.sizes == std::vector{1500.0, 64.0});
  CHECK(trace_of("time\n2024-06-30 10:00\n2024-06-30 10:01\n").times == std::vector{0.0, 60'000.0});
}

TEST_CASE("A long capture is in seconds, and is read from its file piece by piece", "[trace]") {
  const test::ScratchFolder folder;
  const std::string text =
      long_trace(R"("No.","Time","Source","Destination","Protocol","Length","Info")"
                 "\r\n",
                 [](int row, const std::string& time, int size) {
                   return fmt::format(R"("{}","{}","10.0.0.1","10.0.0.{}","{}","{}","a, ""b""")",
                                      row + 1, time, row % 2, row % 3 == 0 ? "TCP" : "UDP", size) +
                          "\r\n";
                 });
  const TraceRows rows =
      read_trace_rows({"", folder.write("t.csv", text), *TimeUnit::named("ms")}, Place());
  REQUIRE(rows.times.size() == 24'000);
  CHECK(rows.times.back() == 23'999 * 250);
  CHECK(rows.sizes.back() == 64 + 23'999 % 7);
  std::string plain = text;
  std::erase(plain, '\r');
  CHECK(rows.digest == Digest::of(plain));
}

TEST_CASE("An odd row far down a trace is read or refused as it would be at the top", "[trace]") {
  const TraceRows rows = trace_of(trace_with(23'000, "5.75 s,1 KiB,\"two\nlines\"\n"));
  CHECK(rows.times.size() == 24'000);
  CHECK(rows.times[23'000] == 5750);
  CHECK(rows.sizes[23'000] == 1024);
  const auto [line, cause] = GENERATE(table<std::string, std::string>({
      {"17.0,64,\n", "column `time`: this is earlier than the row before"},
      {"5750,0,\n", "column `size`: this must be above 0"},
      {"5750,64,,7\n", "column 4: `7` stands under no heading"},
  }));
  CHECK_THROWS_WITH(trace_of(trace_with(23'000, line)),
                    Catch::StartsWith("t.csv:23002:") && Catch::Contains("row 23002, " + cause));
}

TEST_CASE("A trace names the columns that it does not use, and refuses those that may count",
          "[trace]") {
  CHECK(trace_of("time,host\n1,a\n2,b\n3,c\n").columns.back().role.empty());
  const std::string text =
      GENERATE("time,count\n1,3\n2,5\n", "time,direction\n1,in\n2,out\n",
               "time,hold (s)\n1,3\n2,4\n", "time,dropped\n1,yes\n2,no\n3,no\n");
  CHECK_THROWS_WITH(trace_of(text), Catch::Contains("may change the answer"));
}

}  // namespace relsim
