#pragma once

#include "sim/study/uncertain/draw_runner.hpp"

namespace relsim {

/// What a few runs at the medians and far in each law's tails say of how to draw.
struct TailSurvey {
  /// How fast a measure grows in its heaviest tail: as the chance of that tail to the power minus
  /// `index`. From 1 on its mean is infinite.
  struct Growth {
    double index = 0;
    std::size_t law = 0;

    [[nodiscard]] bool has_no_mean() const { return index >= 0.95; }
    /// Even the widened draws then have a scatter that an interval cannot rest on.
    [[nodiscard]] bool is_too_heavy() const { return index >= 0.8; }
  };

  DrawResult centre;
  std::vector<Growth> growths;  ///< For each measure.
  /// For each law, the standard deviation of the scores to draw. Above 1, it meets the tails more
  /// often than chance would, and weights make up for that.
  std::vector<double> widths;
  /// `plain` if no event is rare at the medians, which spares each draw its screening.
  Method method = Method::automatic;

  /// It may throw OutOfTime.
  static TailSurvey run(const DrawRunner& runner, std::size_t laws,
                        std::span<const MeasureRequest> measures, const RunSettings& settings,
                        StreamAddress address, const Deadline& deadline);
};

}  // namespace relsim
