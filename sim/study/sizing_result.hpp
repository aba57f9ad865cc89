#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/stats/distributions.hpp"
#include "sim/study/measure_name.hpp"

namespace relsim {

/// What shows that no other design is better or, if none is feasible, that none is.
enum class Proof { none, statistical, exact };

inline std::string_view name_of(Proof proof) {
  constexpr std::array names{"none", "statistical", "exact"};
  return names.at(static_cast<std::size_t>(proof));
}

/// One design that a search looked at.
struct TriedDesign {
  struct Value {
    double value = 0;
    double complement = 1;
    std::optional<Interval> interval;  ///< If simulated: at the strict level of the search.
  };

  std::vector<double> parameters;  ///< The varied ones.
  std::optional<bool> feasible;    ///< Unknown if it was not settled.
  std::optional<double> objective;
  /// What the parameters alone fix: the objective, or else the amount that a requirement limits.
  std::optional<double> cost;
  std::vector<std::optional<Value>> measures;
  std::string invalid;  ///< Why these values make no model.
};

struct SizingResult {
  struct Varied {
    std::string name;
    Dimension dimension = Dimension::bare;
    std::string counts;  ///< "places", "spares"... if it is just that.
  };
  struct Measure {
    std::string name;
    MeasureKind kind = MeasureKind::number;
    std::optional<double> limit;  ///< The fixed value against which a requirement holds it.
  };

  bool feasible = false;
  Proof proof = Proof::none;
  std::string method;
  bool finished = true;  ///< False if the clock cut the search short.

  std::vector<Varied> varied;
  std::vector<Measure> measures;  ///< The requirements and the objective read these.
  std::vector<std::string> requirements;
  std::string objective;  ///< As written; empty for the sum of the varied parameters.
  bool maximizes = false;

  TriedDesign chosen;  ///< With no feasible design, the one that comes nearest.
  std::optional<TriedDesign> runner_up;
  /// Designs that no other beats in both cost and measure, by rising cost. For kits and the like.
  std::vector<TriedDesign> curve;
  std::vector<TriedDesign> designs;  ///< By their parameters; a part of them if they are many.
  std::uint64_t designs_tried = 0;
  std::uint64_t events = 0;
  double seconds = 0;
  std::vector<std::string> notes;
};

}  // namespace relsim
