#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "bench/bench.hpp"
#include "sim/random/stream.hpp"

namespace relsim::bench {
namespace {

const Benchmark fit_bench("fit", "six laws fitted to a million life records, and tested", [] {
  constexpr double shape = 1.7;
  Stream stream(StreamAddress(1));
  std::string records = "time,failed\n";
  for (int unit = 0; unit < 1'000'000; ++unit) {
    const double life = 5000 * std::pow(-std::log(stream.uniform()), 1 / shape);
    const double age = 12'000 * stream.uniform();
    fmt::format_to(std::back_inserter(records), "{:.9g},{:d}\n", std::min(life, age), life <= age);
  }
  const test::ScratchFolder folder;
  const Run run = run_relsim({"fit", folder.write("lives.csv", records)});
  const nlohmann::json best = nlohmann::json::parse(run.outcome.out).at("fits").at(0);
  check_answer("the fitted shape", best.at("parameters").at("shape").at("value"), shape, 0.005);
  report_at_most("1,000,000 records, 37% censored: whole process", run.outcome.seconds, "s", 10);
  report("peak memory", run.outcome.peak_megabytes, "MB");
});

const Benchmark parts_bench("parts", "a long parts list, read and solved", [] {
  Stream stream(StreamAddress(1));
  std::string list = "name,count,fit,factor,mttr,price\n";
  double total = 0;
  for (int row = 0; row < 10'000; ++row) {
    const int count = 1 + row % 7;
    const double rate = 1 + 99 * stream.uniform();
    const double factor = 1 + row % 3;
    total += count * rate * factor / 1e9;
    fmt::format_to(std::back_inserter(list), "U{},{},{},{},{},{}\n", row, count, rate, factor,
                   1 + row % 5, 1 + row % 97);
  }
  const test::ScratchFolder folder;
  folder.write("parts.csv", list);
  const Run run =
      run_relsim({"solve", folder.write("parts.yaml",
                                        "model: system\nparts_from: parts.csv\nmeasure: [mttf, "
                                        "reliability(100 h), availability, mtbf]\n")});
  check_answer("mttf", run.first_measure("exact/value"), 1 / total, 1e-8);
  report_at_most("10,000 repaired parts, four measures: whole process", run.outcome.seconds, "s",
                 2);
});

}  // namespace
}  // namespace relsim::bench
