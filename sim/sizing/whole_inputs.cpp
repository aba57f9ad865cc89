#include "sim/sizing/whole_inputs.hpp"

#include <cmath>

#include <fmt/format.h>

namespace relsim::sizing {

void check_whole_inputs(const Problem& problem, const VaryingParameters& varying) {
  if (!problem.space.has_real_axis()) return;
  const Space& space = problem.space;
  Design design = space.design(problem.valid, {});
  const auto watched = std::make_shared<Scope>(*design.scope);
  watched->on_expression = [&](std::string_view text, const Place& place,
                               const ParameterRole& role) {
    if (!role.is_whole) return;
    for (const std::size_t index : varying.axes_in(text)) {
      const Axis& axis = space.axes[index];
      if (!axis.real || axis.last == 0) continue;
      // No whole number lies at the golden section, unless the text itself rounds.
      Position position = problem.valid;
      position[index] = static_cast<std::int64_t>(0.3819660113 * static_cast<double>(axis.last));
      const auto scope = space.scenario->scope(space.parameters(position));
      const double value = parse_expression(text, place, *scope).evaluate();
      if (value == std::round(value)) continue;
      throw InputError(
          place,
          fmt::format("`{}` must be a whole number here, but `{}` is varied with `real: true`; "
                      "remove that, or write `ceil({})`",
                      text, axis.name, text));
    }
  };
  std::ignore = space.scenario->read_model(watched);
  for (const GoalMeasure& measure : problem.measures)
    design.add_measure(measure.name.with_scope(watched));
}

}  // namespace relsim::sizing
