#include "models/queue/explain/probe.hpp"

#include <algorithm>
#include <numeric>

#include "models/queue/read/existence.hpp"
#include "sim/study/short_run.hpp"

namespace relsim::queue {

Probe::Probe(const Spec& spec, const ModelVariant& variant, const ExplainRequest& request,
             const Deadline& deadline)
    : spec_(spec),
      variant_(variant),
      request_(request),
      deadline_(deadline),
      solving_share_(request.solving_share / 2) {
  // A short simulation is at hand, so nobody should wait long for an exact value.
  constexpr double max_seconds_a_step = 1;
  if (request.depth == ExplainRequest::Depth::full && request.simulation)
    solving_share_ = std::min(solving_share_, max_seconds_a_step / request.simulation->max_seconds);
}

Probe::Values Probe::solve(const Group& measures, const SpecChange& change) {
  Values values(measures.size());
  if (!request_.solves() || measures.empty()) return values;
  const Deadline deadline = deadline_.share(solving_share_);
  obstacle_to([&] {
    const std::vector<Solution> solutions = variant_(change, measures)->solve(deadline);
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      if (solutions[i].exact) values[i] = Amount{solutions[i].exact->value};
    }
  });
  // A model that is slow to solve would spend its whole share again at every later step.
  if (deadline.passed()) solving_share_ /= 4;
  return values;
}

Probe::Values Probe::simulate(const Group& measures, double events,
                              const SpecChange& change) const {
  Values values(measures.size());
  if (!request_.simulation || measures.empty()) return values;
  const std::unique_ptr<Model> model = variant_(change, measures);
  const Simulation simulation = model->simulation();
  for (const auto& [measure, value] : simulation.fixed) values[measure] = {value, value, value};
  for (const Experiment& experiment : simulation.experiments) {
    ShortRun run(experiment, *request_.simulation, 0);
    const auto is_clear = [&](const Experiment::Target& target) {
      constexpr double relative_width = 0.1, faintest_share = 1e-3;
      const std::optional<Amount> found = run.amount(target.statistic);
      const bool is_faint = found && experiment.targets.size() > 1 &&
                            target.statistic.ceiling == 1 && found->high < faintest_share;
      return is_faint || (found && !found->is_rough &&
                          found->high - found->low <= relative_width * found->value);
    };
    run.run(events * request_.effort / static_cast<double>(simulation.experiments.size()),
            deadline_, [&] { return std::ranges::all_of(experiment.targets, is_clear); });
    for (const auto& [measure, statistic] : experiment.targets)
      values[measure] = run.amount(statistic);
  }
  return values;
}

std::vector<Probe::Values> Probe::find(const std::vector<Group>& groups, double events,
                                       const SpecChange& change) {
  deadline_.check();
  Spec changed = spec_;
  change(changed);
  std::vector<Values> found;
  found.reserve(groups.size());
  for (const Group& group : groups) found.emplace_back(group.size());
  std::vector<std::size_t> open(groups.size());
  std::iota(open.begin(), open.end(), 0);

  for (const bool is_exact : {true, false}) {
    Group measures;
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (const std::size_t group : open) {
      for (std::size_t i = 0; i < groups[group].size(); ++i) {
        if (!why_nonexistent(changed, groups[group][i]).empty()) continue;
        measures.push_back(groups[group][i]);
        places.emplace_back(group, i);
      }
    }
    const Values values = is_exact ? solve(measures, change) : simulate(measures, events, change);
    open.clear();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto [group, place] = places[i];
      found[group][place] = values[i];
      if (!values[i] && (open.empty() || open.back() != group)) open.push_back(group);
    }
  }
  return found;
}

}  // namespace relsim::queue
