#include <stdexcept>

#include "bench/bench.hpp"
#include "tests/support/copies.hpp"

namespace relsim::bench {
namespace {

using test::copies;

void time_refusal(const std::string& what, const std::string& scenario) {
  const test::ScratchFolder folder;
  const test::Outcome outcome = test::run_program({"check", folder.write("large.yaml", scenario)});
  if (outcome.status != 2 || outcome.err.find("limit") == std::string::npos) {
    throw std::runtime_error(what + " met no limit: " + outcome.err);
  }
  report_at_most(what, outcome.cpu_seconds, "s", 1);
  report_at_most(what + ": peak memory", outcome.peak_megabytes, "MB", 300);
}

const Benchmark limits_bench("limits", "files past a limit, refused", [] {
  const std::string part = "model: system\nparts:\n  a: &a {life: {law: exponential, mean: 1}}\n";
  time_refusal("15 million brackets", "a: " + copies(15'000'000, "["));
  time_refusal("7 million values", "a: [" + copies(7'000'000, "1,") + "]");
  time_refusal("aliases for 2^40 values", "a0: &a0 x\n" + copies(40, "a@: &a@ [*a$, *a$]\n"));
  time_refusal("a sum of a million terms",
               part + "parameters: {x: " + copies(1'000'000, "1+") + "1}");
  time_refusal("100,001 parts", part + copies(100'000, "  a@: *a\n"));
  time_refusal("250,001 states", "model: markov\nstates: [" + copies(250'001, "s@,") + "]");
  time_refusal("2^40 points", part + "parameters:\n" + copies(40, "  p@: 1\n") + "sweep:\n" +
                                  copies(40, "  p@: [1, 2]\n"));
  time_refusal(
      "a thousand long curves",
      part + "measure:\n" + copies(1000, "- {name: hazard, over: {to: @, points: 2000}}\n"));
});

}  // namespace
}  // namespace relsim::bench
