#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/sizing/trials.hpp"

namespace relsim::sizing {

/// Holds the result of a search against the measures of the chosen design, which are estimated
/// afterwards on fresh random numbers. It refers to neither the problem nor the trial.
class FinalCheck {
 public:
  FinalCheck(const Problem& problem, const Trial& chosen, SizingResult result);

  /// The result, with no proof if the measures contradict it or an estimate has a doubt.
  SizingResult operator()(std::span<const MeasureResult> measures) const;

 private:
  /// The goal's variables: the varied parameters, then the measures.
  struct Variables {
    std::vector<Range> points, intervals, bounds;
  };

  /// Puts the final values in place of the search's. Returns whether there were any.
  bool update(Variables& variables, std::span<const MeasureResult> measures) const;
  /// The text of the first requirement that surely fails, or of the objective if that has no value.
  [[nodiscard]] std::string broken_requirement(std::span<const Range> variables) const;
  void compare(const Variables& variables, SizingResult& result) const;

  Goal goal_;
  std::vector<std::string> measure_names_;
  Variables searched_;
  SizingResult result_;
};

}  // namespace relsim::sizing
