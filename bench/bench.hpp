#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/support/program.hpp"

namespace relsim::bench {

/// Defining one at namespace scope adds it to `./dev bench`.
struct Benchmark {
  Benchmark(std::string name, std::string title, std::function<void()> run);
};

/// Each prints one row. A missed target, or a wrong answer, makes the benchmark exit 1.
void report(const std::string& what, double value, const std::string& unit);
void report_at_least(const std::string& what, double value, const std::string& unit, double target);
void report_at_most(const std::string& what, double value, const std::string& unit, double target);
/// Throws unless a contender's answer is within `tolerance`, relative, of the truth.
void check_answer(const std::string& what, double answer, double truth, double tolerance);

/// One whole process of the built program.
struct Run {
  test::Outcome outcome;

  /// A number of the first scenario's result, by JSON pointer: "/points/0/events".
  [[nodiscard]] double number(const std::string& pointer) const;
  [[nodiscard]] std::string text(const std::string& pointer) const;
  [[nodiscard]] double events() const { return number("/points/0/events"); }
  /// A field of the first measure: "estimate/value", "exact/value".
  [[nodiscard]] double first_measure(const std::string& field) const {
    return number("/points/0/measures/0/" + field);
  }
};

/// Adds `--json -`, and throws unless the exit status is 0 or `also_allowed`.
Run run_relsim(std::vector<std::string> arguments, int also_allowed = 0);

double median(std::vector<double> values);

/// Runs the contenders in turn, several times over, so that a drift in the machine's speed hits
/// them alike. Returns each one's median.
std::vector<double> interleaved_medians(const std::vector<std::function<double()>>& contenders,
                                        int rounds = 5);

}  // namespace relsim::bench
