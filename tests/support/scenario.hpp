#pragma once

#include <string>
#include <string_view>

#include "sim/study/result.hpp"

namespace relsim::test {

/// Simulates, solves and compares a scenario given as text. Bad input throws.
PointResult run_text(const std::string& yaml);
/// The same with exact values only, and with estimates only.
PointResult solve_text(const std::string& yaml);
PointResult simulate_text(const std::string& yaml);

/// The message with which the scenario, named "test.yaml", is refused; "" if it is accepted.
std::string refusal(const std::string& yaml);

/// Each of these throws, with the reason, if there is no such measure or value.
const MeasureResult& measure(const PointResult& point, std::string_view name);
double exact(const PointResult& point, std::string_view name);
const Estimate& estimate(const PointResult& point, std::string_view name);

/// Checks that the estimate is within five standard errors of `truth`.
void check_estimate(const PointResult& point, std::string_view name, double truth);

}  // namespace relsim::test
