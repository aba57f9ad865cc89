#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/study/measure_name.hpp"

namespace relsim {

/// A measure of anything that is up or down: a system, a part, a block or a Markov graph.
struct UpDownMeasure {
  // clang-format off
  enum class Kind {
    reliability, mttf, life_sd, life_quantile, density, hazard,
    availability, availability_at, mean_availability, interval_reliability,
    mean_up_time, mean_down_time, failure_frequency, failures,
  };
  // clang-format on

  Kind kind = Kind::availability;
  double argument = 0;
  bool complement = false;  ///< Unreliability for reliability, and so on.
  MeasureKind value_kind = MeasureKind::probability;

  /// Nothing if the name's word is none of `words()`; a bad argument is an error.
  static std::optional<UpDownMeasure> read(const MeasureName& name);
  static std::vector<std::string> words();
};

}  // namespace relsim
