#pragma once

#include <optional>
#include <vector>

#include "sim/sizing/problem.hpp"

namespace relsim::sizing {

/// The goal rewritten as sums in which each summand depends on one group of axes. A product of
/// probabilities becomes a sum of logarithms.
struct Separation {
  struct Summand {
    enum class Form { term, log_of_term, log_of_factor };

    Form form;
    double coefficient;
    std::size_t index;  ///< The index of the term or of the measure.
    std::size_t factor = 0;
    AxisSet axes;
    std::size_t group = 0;
  };
  /// A sum that is to be small, or at most `limit`.
  struct Row {
    const Formula* formula;
    std::vector<Summand> summands;
    double limit = 0;
  };
  /// A requirement that concerns one group alone.
  struct Filter {
    const Formula* formula;
    std::size_t group;
  };

  std::vector<AxisSet> groups;
  std::vector<Row> rows;  ///< The objective, and then the requirements that span groups.
  std::vector<Filter> filters;

  /// From the form of the expressions and what the model says of its measures, never from their
  /// values. Nothing if all axes hang together. It refers to the problem.
  static std::optional<Separation> of(const Problem& problem);
};

}  // namespace relsim::sizing
