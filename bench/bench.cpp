#include "bench/bench.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <stdexcept>

#include <fmt/format.h>
#include <malloc.h>
#include <nlohmann/json.hpp>

#include "cli/report/numbers.hpp"

namespace relsim::bench {
namespace {

struct Entry {
  std::string title;
  std::function<void()> run;
};

std::map<std::string, Entry>& benchmarks() {
  static std::map<std::string, Entry> all;
  return all;
}

int misses = 0;

void print_row(const std::string& what, double value, const std::string& unit,
               const std::string& rest) {
  const std::string row =
      fmt::format("  {:<66}{:>9} {:<12}{}", what, cli::significant(value, 3), unit, rest);
  fmt::print("{}\n", row.substr(0, row.find_last_not_of(' ') + 1));
  std::fflush(stdout);
}

std::string against(const char* relation, double target, bool met) {
  misses += met ? 0 : 1;
  return fmt::format("target {} {}{}", relation, cli::significant(target, 3),
                     met ? "" : ": MISSED");
}

nlohmann::json field_of(const Run& run, const std::string& pointer) {
  return nlohmann::json::parse(run.outcome.out)
      .at(nlohmann::json::json_pointer("/scenarios/0" + pointer));
}

/// Linux counts this process's own peak into that of each child, which would hide a smaller one.
void forget_own_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

int run_benchmarks(std::vector<std::string> names) {
  if (names.empty()) {
    for (const auto& entry : benchmarks()) names.push_back(entry.first);
  }
  for (const std::string& name : names) {
    if (benchmarks().contains(name)) continue;
    fmt::print(stderr, "There is no benchmark `{}`. There are:\n", name);
    for (const auto& [known, entry] : benchmarks())
      fmt::print(stderr, "  {:<12}{}\n", known, entry.title);
    return 2;
  }
  for (const std::string& name : names) {
    fmt::print("{}: {}\n", name, benchmarks().at(name).title);
    forget_own_peak_memory();
    try {
      benchmarks().at(name).run();
    } catch (const std::exception& error) {
      fmt::print("  FAILED: {}\n", error.what());
      ++misses;
    }
    fmt::print("\n");
  }
  return misses == 0 ? 0 : 1;
}

}  // namespace

Benchmark::Benchmark(std::string name, std::string title, std::function<void()> run) {
  benchmarks().emplace(std::move(name), Entry{std::move(title), std::move(run)});
}

void report(const std::string& what, double value, const std::string& unit) {
  print_row(what, value, unit, "");
}

void report_at_least(const std::string& what, double value, const std::string& unit,
                     double target) {
  print_row(what, value, unit, against(">=", target, value >= target));
}

void report_at_most(const std::string& what, double value, const std::string& unit, double target) {
  print_row(what, value, unit, against("<=", target, value <= target));
}

void check_answer(const std::string& what, double answer, double truth, double tolerance) {
  if (std::abs(answer - truth) <= tolerance * std::abs(truth)) return;
  throw std::runtime_error(fmt::format("{} gave {}, but the answer is {}", what, answer, truth));
}

double Run::number(const std::string& pointer) const { return field_of(*this, pointer); }
std::string Run::text(const std::string& pointer) const { return field_of(*this, pointer); }

Run run_relsim(std::vector<std::string> arguments, int also_allowed) {
  arguments.insert(arguments.end(), {"--json", "-"});
  Run run{test::run_program(arguments)};
  if (run.outcome.status != 0 && run.outcome.status != also_allowed) {
    throw std::runtime_error(fmt::format("relsim {} exited with {}: {}", fmt::join(arguments, " "),
                                         run.outcome.status, run.outcome.err));
  }
  return run;
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

std::vector<double> interleaved_medians(const std::vector<std::function<double()>>& contenders,
                                        int rounds) {
  std::vector<std::vector<double>> scores(contenders.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < contenders.size(); ++i) scores[i].push_back(contenders[i]());
  }
  std::vector<double> medians(scores.size());
  std::transform(scores.begin(), scores.end(), medians.begin(), median);
  return medians;
}

}  // namespace relsim::bench

int main(int argc, char** argv) {
  try {
    return relsim::bench::run_benchmarks({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 4;
  }
}
