#pragma once

#include <memory>
#include <vector>

#include "sim/study/design.hpp"
#include "sim/study/estimation.hpp"
#include "sim/study/result.hpp"
#include "sim/study/solutions.hpp"

namespace relsim {

/// Which of the two independent answers are wanted.
enum class Sides { both, exact_only, simulated_only };

/// Solves and simulates one design, and compares the two. Given more time, it goes on.
class Evaluation {
 public:
  Evaluation(Design design, Sides sides);

  /// Returns whether it is finished.
  bool advance(const Deadline& deadline);
  /// In place of `advance`: spends just the effort of an earlier run.
  bool repeat(std::span<const Effort> effort, const Deadline& solving, const Deadline& simulating);
  [[nodiscard]] const PointResult& result() const { return point_; }

 private:
  [[nodiscard]] bool lacked_time_to_solve() const;
  void solve(const Deadline& deadline);
  void simulate(const Deadline& deadline);
  void take_estimates();
  void judge();
  [[nodiscard]] bool is_enough(std::size_t measure, const Estimate& estimate) const;

  Design design_;
  Sides sides_;
  std::unique_ptr<Estimation> simulator_;
  PointResult point_;
  std::vector<std::optional<Spread>> solved_spreads_;  ///< Empty until they are sought.
};

}  // namespace relsim
