#include "models/system/breakdown/survey.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "models/system/simulate/relaxation_time.hpp"
#include "models/system/simulate/replications.hpp"
#include "models/system/simulate/starting_phases.hpp"

namespace relsim::system {

Observable BreakdownSurvey::over_window(Observable observable) const {
  if (window.is_long_run()) return observable;
  observable.time = window.length;
  observable.integrated = window.kind == Window::Kind::mission;
  return observable;
}

Experiment BreakdownSurvey::experiment(std::vector<Observable> observables,
                                       double node_cost) const {
  const auto shared = std::make_shared<const std::vector<Observable>>(std::move(observables));
  const auto make = window.is_long_run() ? make_long_run : make_mission;
  Experiment experiment{
      .span = window.is_long_run() ? Experiment::Span::long_run : Experiment::Span::from_start,
      .columns = shared->size(),
      .event_cost = 1 + node_cost * static_cast<double>(spec.nodes()),
      .make_replication = [kept = layout, shared, make] { return make(*kept, *shared); }};
  if (!window.is_long_run()) return experiment;
  experiment.relaxation_time = relaxation_time(*layout, analysis);
  experiment.is_dispersed = StartingPhases(*layout).matter() || has_unsound_units(spec);
  return experiment;
}

std::vector<NodeId> BreakdownSurvey::written_parts() const {
  std::vector<NodeId> parts;
  for (NodeId part = 0; part < spec.parts.size(); ++part) {
    if (!spec.is_copied(part) || spec.copies[*spec.copy_group[part]].nodes.front() == part)
      parts.push_back(part);
  }
  return parts;
}

ShortRun::Sum sum_of(const std::vector<Portion>& portions) {
  ShortRun::Sum all;
  for (const Portion& portion : portions)
    all.insert(all.end(), portion.sum.begin(), portion.sum.end());
  return all;
}

Ranking rank(Ranking::Kind kind, const ShortRun& run, std::vector<Portion> portions) {
  constexpr std::size_t max_rows = 12;
  const ShortRun::Sum whole = sum_of(portions);
  Ranking ranking{.kind = kind};
  ranking.unseen =
      std::erase_if(portions, [&](const Portion& portion) { return !(run.sum(portion.sum) > 0); });
  std::ranges::stable_sort(portions, std::greater(),
                           [&](const Portion& portion) { return run.sum(portion.sum); });
  if (portions.size() > max_rows) {
    const std::vector<Portion> rest(portions.begin() + max_rows - 1, portions.end());
    portions.resize(max_rows - 1);
    portions.push_back({fmt::format("{} others", rest.size()), sum_of(rest)});
  }
  for (const auto& [name, sum] : portions) {
    std::optional<Amount> share = run.ratio(sum, whole, 1);
    if (!share) continue;
    // A share of all that was seen has no scatter, and is sure only if nothing else can have one.
    if (portions.size() == 1) share = {1, 1, 1, ranking.unseen > 0};
    ranking.rows.push_back({name, *share});
  }
  return ranking;
}

}  // namespace relsim::system
