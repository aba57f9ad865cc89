// A unit with several modes, an age at the start, imperfect repairs or a crew that travels.
#include <algorithm>
#include <cmath>
#include <memory>

#include "models/system/solve/non_markov/unit.hpp"
#include "models/system/solve/non_markov/unit_life.hpp"
#include "sim/exact/renewal.hpp"

namespace relsim::system::solver {
namespace {

Unit until_it_fails(const UnitLife& life, const Deadline& deadline) {
  Unit unit{.traits = life.traits(life.risks().size() > 1 ? "competing risks" : "life law"),
            .long_run_failures = 0,
            .share_in_repair = 0};
  unit.read = [life](const Query& query) {
    return InstantValue{life.outlasts(query.time), query.with_flows ? life.density(query.time) : 0};
  };
  unit.failures = [life](const Query& query) {
    return query.with_flows ? life.density(query.time) : life.outlasts(query.time).no;
  };
  unit.failures_in = [life, deadline](std::size_t mode, const Query& query) {
    const auto density = [&](double t) { return life.density(t, mode); };
    return query.with_flows ? density(query.time) : life.integral(density, query.time, deadline);
  };
  return unit;
}

/// Every failure must be followed by the same repair, which leaves the unit new.
std::optional<Unit> renewed_whole(const Part& part, const UnitLife& first,
                                  const Deadline& deadline) {
  const std::vector<Mode> modes = part.all_modes();
  const Law& repair = *modes[first.risks().front().mode].upkeep.repair;
  const auto is_alike = [&](const UnitLife::Risk& risk) {
    const Mode& mode = modes[risk.mode];
    const bool is_renewed =
        mode.upkeep.restores == 1 && (mode.renews_unit || first.risks().size() == 1);
    return mode.upkeep.repair == repair && (is_renewed || is_memoryless(part));
  };
  if (!std::ranges::all_of(first.risks(), is_alike)) return std::nullopt;
  const UnitLife later(first.risks(), 0);
  Unit unit{.traits = first.traits("renewal equation"), .is_last_resort = true};
  unit.traits.add(later.traits(""));
  for (const double kink : repair.kinks()) unit.traits.kinks.push_back(kink);
  unit.traits.need_mesh(
      std::sqrt(std::min(first.as_lives(deadline).variance, later.as_lives(deadline).variance)));
  const auto renewal =
      std::make_shared<Renewal>(first.lifetime(), later.lifetime(), repair, deadline);
  const auto state = [renewal, first](const Query& query) {
    return query.time == 0 ? Renewal::State{{1, 0}, 0, first.density(0)}
                           : renewal->at(query.time, query.mesh);
  };
  unit.failures = [state](const Query& query) {
    return query.with_flows ? state(query).intensity : state(query).failures;
  };
  unit.read = [state, is_outage = repair.survival(0)](const Query& query) {
    const Renewal::State now = state(query);
    return InstantValue{now.up, now.intensity * is_outage};
  };
  return unit;
}

}  // namespace

std::optional<Unit> general_unit(const Spec& spec, const Part& part, View view,
                                 const Deadline& deadline) {
  const std::vector<Task> tasks = tasks_of(part, false);
  const auto all = [&](const auto& holds) { return std::ranges::all_of(tasks, holds); };
  const auto travels = [&](const Task& task) { return task.crew && spec.crews[*task.crew].travel; };
  const bool is_never_out = all([&](const Task& task) {
    return task.time != nullptr && is_zero(*task.time) && !task.is_inspected && !travels(task);
  });
  const bool is_never_repaired = all([](const Task& task) { return task.time == nullptr; });
  const bool stays_out =
      all([](const Task& task) { return task.time == nullptr || task.time->cdf(0) == 0; });
  const bool starts_up = !part.starts_down;
  const std::optional<UnitLife> life = UnitLife::of(part, part.age);

  if (is_never_repaired && !starts_up) return unchanging({0, 1});
  if (life && starts_up && !part.has_planned_work()) {
    if (is_never_repaired || (view == View::first_failure && stays_out))
      return until_it_fails(*life, deadline);
    const bool starts_at_once = all([&](const Task& task) {
      return task.time != nullptr && !task.is_inspected && !travels(task);
    });
    // A unit that is never out needs the renewal equation only to count its failures.
    if (view == View::running && starts_at_once) {
      std::optional<Unit> unit = renewed_whole(part, *life, deadline);
      if (unit || !is_never_out) return unit;
    }
  }
  if (is_never_out) {
    Unit unit = unchanging({1, 0});
    unit.long_run_failures.reset();
    unit.failures = nullptr;
    return unit;
  }
  if (view != View::long_run && view != View::staying_down) return std::nullopt;
  const std::optional<Cycle> cycle = Cycle::of(spec, part, deadline);
  if (!cycle) return std::nullopt;
  return view == View::long_run ? in_long_run(*cycle) : staying_down(*cycle);
}

}  // namespace relsim::system::solver
