#include <fstream>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

/// Reads a made-up capture of so many rows, and checks the throughput that follows from it.
Run read_capture(int rows) {
  const test::ScratchFolder folder;
  std::ofstream file(folder.path("capture.csv"));
  file << R"("No.","Time","Source","Destination","Protocol","Length","Info")" << '\n';
  for (int row = 0; row < rows; ++row) {
    file << fmt::format(R"("{}","{:.6f}","10.0.0.1","10.0.0.2","UDP","{}","5004 > 5004")", row + 1,
                        row * 1e-5, 64 + row % 1400)
         << '\n';
  }
  file.close();
  Run run = run_relsim({"solve", folder.write("link.yaml", R"(
model: queue
time_unit: s
sources: {capture: {trace: capture.csv, to: link}}
stations: {link: {bandwidth: 1 Gbit/s}}
measure: [link.throughput]
)")});
  check_answer("the capture", run.first_measure("exact/value"), 1e5, 1e-9);
  return run;
}

const Benchmark traces("traces", "reading a capture of ten million packets", [] {
  const test::Outcome small = read_capture(1'000'000).outcome;
  const test::Outcome large = read_capture(10'000'000).outcome;
  report("ten million rows", large.seconds, "s");
  report_at_most("against a million", large.seconds / small.seconds, "times", 15);
  report_at_most("peak memory for each row", large.peak_megabytes / 10, "bytes", 32);
});

}  // namespace
}  // namespace relsim::bench
