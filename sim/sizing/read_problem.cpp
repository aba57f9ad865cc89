#include <algorithm>
#include <exception>

#include <fmt/format.h>

#include "sim/random/stream.hpp"
#include "sim/sizing/problem.hpp"
#include "sim/sizing/read_goal.hpp"
#include "sim/sizing/structure.hpp"
#include "sim/sizing/whole_inputs.hpp"
#include "sim/study/parameter_values.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim::sizing {
namespace {

/// Divided by the number of axes, since each makes the scenario longer to read.
constexpr std::size_t max_scattered_designs = 2000;

std::vector<Axis> read_axes(const Field& vary, const Scenario& scenario) {
  const std::vector<Field> entries = vary.entries();
  if (entries.empty()) vary.fail("`vary` names no parameter; add one, as in `m: {from: 0, to: 9}`");
  const std::optional<Field> sweep = scenario.fields(scenario.scope()).find("sweep");
  std::vector<Axis> axes;
  for (const Field& entry : entries) {
    check_is_parameter(entry);
    if (sweep && sweep->peek(entry.key())) {
      entry.fail_at_key(fmt::format("`{}` is both swept and varied; keep one", entry.key()));
    }
    forbid_names(entry, entries);
    Axis axis = Axis::read(with_certain_scope(entry));
    if (!scenario.is_set(axis.name)) axes.push_back(std::move(axis));
  }
  return axes;
}

/// Where to look for a valid design: as the file has it, along the diagonal, and then all over.
std::vector<Position> likely_designs(const Space& space, const Scope& scope) {
  std::vector<Position> positions(1);
  for (const Axis& axis : space.axes) {
    positions[0].push_back(axis.index_near(scope.find(axis.name)->quantity.value));
  }
  for (Position& sample : diagonal_designs(space.axes)) positions.push_back(std::move(sample));
  Stream stream(StreamAddress(0));
  for (std::size_t i = 0; i < max_scattered_designs / (space.axes.size() + 1); ++i) {
    Position& position = positions.emplace_back();
    for (const Axis& axis : space.axes) {
      const auto index =
          static_cast<std::int64_t>(stream.uniform() * static_cast<double>(axis.last + 1));
      position.push_back(std::min(index, axis.last));
    }
  }
  return positions;
}

/// The first position at which `read` throws no InputError. With none, the first one's error is
/// most likely a fault of the file.
template <class Read>
const Position& first_valid(const std::vector<Position>& positions, const Read& read) {
  // A large model is slow to read. When the whole diagonal and more give one message, it is not
  // about the design.
  constexpr int telling_repeats = 56;
  const Deadline patience = Deadline::after(0.5);
  std::exception_ptr first_error;
  std::string first_message;
  int tried = 0;
  int alike = 0;
  for (const Position& position : positions) {
    try {
      read(position);
      return position;
    } catch (const InputError& error) {
      if (++tried == 1) {
        first_error = std::current_exception();
        first_message = error.what();
      }
      alike += first_message == error.what() ? 1 : 0;
      if (alike == tried && alike >= telling_repeats && patience.passed()) break;
    }
  }
  std::rethrow_exception(first_error);
}

}  // namespace

Problem Problem::read(const Scenario& scenario, std::vector<Parameter> fixed,
                      const Deadline& deadline) {
  const std::shared_ptr<const Scope> scope = scenario.scope(fixed);
  const Fields size =
      scenario.fields(scope)["size"].keys({"vary", "require", "minimize", "maximize"});
  std::vector<Axis> axes = read_axes(size["vary"], scenario);
  Space space{&scenario, std::move(fixed), std::move(axes), deadline};
  const std::vector<Position> likely = likely_designs(space, *scope);

  Design bare;
  first_valid(likely, [&](const Position& position) { bare = space.design(position, {}); });
  const VaryingParameters varying(space, bare.scope);
  // The first reading finds the measures, and the second knows which of them have units.
  std::vector<GoalMeasure> measures;
  read_goal(size, space, varying, bare, measures);
  const Position& valid = first_valid(likely, [&](const Position& position) {
    const Design design = space.design(position, measures);
    for (std::size_t i = 0; i < measures.size(); ++i) {
      measures[i].kind = design.measures[i].kind;
      measures[i].is_derived = design.measures[i].derivation != nullptr;
    }
    if (design.uncertainty) design.uncertainty->check(design.measures, deadline);
    std::ignore = scenario.design(space.parameters(position), deadline);
  });
  Goal goal = read_goal(size, space, varying, bare, measures);

  Problem problem{std::move(space), std::move(goal), std::move(measures), valid, bare.settings};
  check_whole_inputs(problem, varying);
  learn_structure(problem, varying);
  return problem;
}

}  // namespace relsim::sizing
