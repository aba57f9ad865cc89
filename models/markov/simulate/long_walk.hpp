#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/markov/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::markov {

/// What a long-run walk observes, and in which columns.
struct LongWalkPlan {
  enum Column : std::size_t { time, up_time, down_time, failures, fixed_columns };

  struct Integral {
    const Weights* level;
    std::size_t column;
  };
  struct Span {
    double length;  ///< The interval of an interval reliability.
    std::size_t column;
  };

  std::vector<std::vector<StateIndex>> ends;  ///< The closed classes.
  double relaxation_time = 1;
  std::vector<Integral> integrals;
  std::vector<Span> spans;

  [[nodiscard]] std::size_t columns() const {
    return fixed_columns + integrals.size() + spans.size();
  }
};

/// Observes only the closed classes: the way there, however long, is no part of the long run. With
/// several, one walk would see but one of them. So the time is cut into slices, and for each a new
/// walk from the start picks the class that goes on.
std::unique_ptr<Replication> make_long_walk(const Spec& spec, LongWalkPlan plan);

}  // namespace relsim::markov
