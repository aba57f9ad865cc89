#include "tests/support/scenario.hpp"

#include <cmath>
#include <stdexcept>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/study/study.hpp"

namespace relsim::test {
namespace {

Study study_of(const std::string& yaml) {
  return Study(Scenario(yaml, "test.yaml", model_kinds()));
}

}  // namespace

PointResult run_text(const std::string& yaml) {
  return study_of(yaml).run(Sides::both).points.at(0);
}

PointResult solve_text(const std::string& yaml) {
  return study_of(yaml).run(Sides::exact_only).points.at(0);
}

PointResult simulate_text(const std::string& yaml) {
  return study_of(yaml).run(Sides::simulated_only).points.at(0);
}

std::string refusal(const std::string& yaml) {
  try {
    study_of(yaml);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

const MeasureResult& measure(const PointResult& point, std::string_view name) {
  for (const MeasureResult& each : point.measures) {
    if (each.name == name) return each;
  }
  throw std::out_of_range("no measure " + std::string(name));
}

double exact(const PointResult& point, std::string_view name) {
  const Solution& solution = measure(point, name).solution;
  if (!solution.exact) throw std::out_of_range(std::string(name) + ": " + solution.no_exact);
  return solution.exact->value;
}

const Estimate& estimate(const PointResult& point, std::string_view name) {
  const MeasureResult& found = measure(point, name);
  if (!found.estimate) throw std::out_of_range(std::string(name) + ": " + found.no_estimate);
  return *found.estimate;
}

void check_estimate(const PointResult& point, std::string_view name, double truth) {
  const Estimate& found = estimate(point, name);
  INFO(name << " is " << found.value << " with standard error " << found.std_error
            << ", and should be " << truth);
  CHECK(found.doubt.empty());
  CHECK(std::abs(found.value - truth) <= 5 * found.std_error + 1e-9 * std::abs(truth));
}

}  // namespace relsim::test
