#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <catch2/catch.hpp>

#include "tests/support/scenario.hpp"

namespace relsim::test {

/// A model of a system, without its `model` and `measure` keys.
class ExactSystem {
 public:
  explicit ExactSystem(const std::string& yaml) : yaml_("model: system\n" + yaml + "\n") {}

  [[nodiscard]] double operator()(const std::string& name) const {
    return exact(solve(name), name);
  }
  [[nodiscard]] Solution solution(const std::string& name) const {
    return measure(solve(name), name).solution;
  }

  void check(const std::string& name, double truth, double tolerance = 1e-9) const {
    INFO(yaml_ << name);
    CHECK((*this)(name) == Approx(truth).epsilon(tolerance));
  }
  void check_no_exact(const std::string& name, const std::string& reason) const {
    INFO(yaml_ << name);
    CHECK_THAT(solution(name).no_exact, Catch::Contains(reason));
  }
  /// For a value that has no formula to check it by.
  void check_by_simulation(const std::string& measures) const {
    INFO(yaml_);
    const std::string keys = "measure: [" + measures + "]\nrun: {precision: 1.5%}";
    for (const MeasureResult& result : run_text(yaml_ + keys).measures) {
      INFO(result.name << " " << result.solution.no_exact);
      CHECK(result.verdict == Verdict::agrees);
    }
  }

 private:
  [[nodiscard]] PointResult solve(const std::string& name) const {
    return solve_text(yaml_ + "measure: ['" + name + "']");
  }

  std::string yaml_;
};

}  // namespace relsim::test
