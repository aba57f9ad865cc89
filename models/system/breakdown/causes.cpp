// One short run ranks the causes of the time down, what it waits for, and the costs.
#include "models/system/simulate/causes/causes.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/breakdown/cost_columns.hpp"
#include "models/system/simulate/rare/rare_method.hpp"
#include "sim/rare/rare_experiment.hpp"
#include "sim/store/memo.hpp"

namespace relsim::system {
namespace {

constexpr double events_for_causes = 1'200'000;
/// After this share of them, a plain run that has seen too little gives way to splitting.
constexpr double share_for_screening = 0.2;
constexpr double cost_of_following_a_node = 0.005;
constexpr double events_for_pilots = 4e6, events_for_splitting = 3e6;

/// The measure whose parts are ranked.
Measure outage_measure(const BreakdownSurvey& survey) {
  const Window& window = survey.window;
  return {.kind = window.is_long_run()                   ? Measure::Kind::availability
                  : window.kind == Window::Kind::mission ? Measure::Kind::mean_availability
                                                         : Measure::Kind::reliability,
          .subject = *survey.spec.system,
          .argument = window.is_long_run() ? 0 : window.length,
          .complement = true};
}

class OutageColumns {
 public:
  OutageColumns(const BreakdownSurvey& survey, ExperimentBuilder& builder)
      : survey_(survey), measure_(outage_measure(survey)) {
    using Owner = Measure::Owner;
    const Spec& spec = survey.spec;
    total_ = statistic_of(measure_, spec, builder);
    const auto add = [&](const Observable& observable) {
      builder.observables.push_back(survey.over_window(observable));
      return ShortRun::Sum{{builder.observables.size() - 1}};
    };
    const auto blame = [&](const std::string& name, Owner owner, std::size_t subject) {
      const auto kind = is_first_failure() ? Observable::Kind::blamed_first_failure
                                           : Observable::Kind::blamed_time;
      causes_.push_back({name, add({.kind = kind, .subject = subject, .owner = owner})});
    };
    for (const NodeId part : survey.written_parts())
      blame(spec.written_name(part), Owner::part, part);
    for (std::size_t id = 0; id < spec.shocks.size(); ++id)
      blame(spec.shocks[id].name, Owner::shock, id);
    const bool is_phased =
        !spec.is_part(measure_.subject) && spec.block(measure_.subject).kind == Block::Kind::phased;
    for (std::size_t id = 0; id < spec.phases.size() && is_phased; ++id)
      blame("start of " + spec.phases[id].name, Owner::phase, id);
    if (is_first_failure()) return;
    outages_ = add({Observable::Kind::failures, *spec.system});
    constexpr std::array<const char*, delay_kinds> names{
        "detection",    "a spare",       "a crew",   "the work itself",
        "planned work", "a switch-over", "no repair"};
    for (std::size_t delay = 0; delay < delay_kinds; ++delay)
      waits_.push_back({names.at(delay), add({Observable::Kind::delay_time, delay})});
  }

  [[nodiscard]] const Measure& measure() const { return measure_; }
  [[nodiscard]] bool is_first_failure() const {
    return survey_.window.kind == Window::Kind::first_failure;
  }
  /// From now on the total allows for these causes, which a run may have missed.
  void judge_by(const Statistic& total) { total_ = total; }
  [[nodiscard]] const Statistic& total() const { return total_; }

  /// Whether the total is known to this share of itself.
  [[nodiscard]] bool is_known(const ShortRun& run, double precision) const {
    const std::optional<Amount> total = run.amount(total_);
    if (is_first_failure() && total && total->value > 0.5) return true;
    return total && !total->is_rough && total->high - total->low <= 2 * precision * total->value;
  }

  /// Whether a plain run lacks outages, and not just replications.
  [[nodiscard]] bool needs_splitting(const ShortRun& run) const {
    constexpr double precision = 0.25, few_outages = 100;
    constexpr std::uint64_t many_samples = 16;
    if (is_known(run, precision) || run.is_unsettled()) return false;
    return run.samples() >= many_samples ||
           (survey_.window.is_long_run() && run.sum(outages_) < few_outages);
  }

  [[nodiscard]] bool is_enough(const ShortRun& run) const {
    constexpr double precision = 0.03, widest_share = 0.03;
    return is_known(run, precision) &&
           std::ranges::all_of(rank(Ranking::Kind::downtime, run, causes_).rows,
                               [](const Ranking::Row& row) {
                                 return row.share.high - row.share.low <= widest_share;
                               });
  }

  void add_rankings(BreakdownSurvey& survey, const ShortRun& run) const {
    using enum Ranking::Kind;
    const std::optional<Amount> total = run.amount(total_);
    if (!total || total->value == 0) {
      survey.left_out.emplace_back("A short simulation saw no outage, so no causes are ranked.");
      return;
    }
    // What the run may have missed could belong to any cause.
    Statistic seen = total_;
    seen.causes = nullptr;
    const double unseen = (total->high - run.amount(seen).value_or(*total).high) / total->value;
    const bool is_rough = total->is_rough && !(is_first_failure() && total->value > 0.5);
    const auto add = [&](Ranking ranking) {
      ranking.total = is_first_failure() ? *total : total->times(survey.window.length);
      for (auto& [name, share] : ranking.rows) {
        share.is_rough |= is_rough;
        if (ranking.rows.size() == 1 || !(unseen > 0)) continue;
        share.low /= 1 + unseen;
        share.high = (share.high + unseen) / (1 + unseen);
      }
      survey.found.rankings.push_back(std::move(ranking));
    };
    add(rank(is_first_failure() ? first_failures : downtime, run, causes_));
    if (survey.window.length == never) survey.found.rankings.back().total = {NAN};
    if (waits_.empty()) return;
    std::vector<Portion> possible = waits_;
    std::erase_if(possible, [&](const Portion& wait) { return run.sum(wait.sum) == 0; });
    add(rank(waits, run, possible));
  }

 private:
  const BreakdownSurvey& survey_;
  Measure measure_;
  Statistic total_;
  std::vector<Portion> causes_, waits_;
  ShortRun::Sum outages_;
};

/// Returns whether splitting could rank the causes.
bool rank_by_splitting(BreakdownSurvey& survey) {
  ExperimentBuilder builder;
  OutageColumns outages(survey, builder);
  if (outages.measure().argument == never) return false;
  const auto method =
      rare_method(survey.layout, survey.analysis, outages.measure(), 0, builder.observables);
  if (!method) return false;
  RareEventMethod quick = *method;
  quick.max_pilot_events = events_for_pilots;
  // The plain run must keep some time, to stand in if this comes to nothing.
  const Deadline deadline = survey.deadline.share(0.7);
  try {
    Memo memo;
    const std::optional<Experiment> experiment =
        rare_experiment(quick, HUGE_VAL, 1, address_for_reports(survey.settings), deadline, memo);
    if (!experiment) return false;
    outages.judge_by(experiment->targets.front().statistic);
    ShortRun run(*experiment, survey.settings, 1);
    run.run(events_for_splitting, deadline, [&] { return outages.is_enough(run); });
    if (run.sum({{outages.total().column}}) == 0) return false;
    outages.add_rankings(survey, run);
    survey.found.method = experiment->method;
    survey.found.events += run.events();
  } catch (const OutOfTime&) {
    return false;
  }
  return true;
}

}  // namespace

void rank_causes_and_costs(BreakdownSurvey& survey) {
  ExperimentBuilder builder;
  std::optional<OutageColumns> outages;
  const Spec& spec = survey.spec;
  const bool ends_at_failure = survey.window.kind == Window::Kind::first_failure;
  if (spec.system && survey.analysis.nodes[*spec.system].up_before < survey.window.length)
    outages.emplace(survey, builder);
  if (outages && !ends_at_failure) {
    const StartingPhases phases(*survey.layout);
    Statistic total = outages->total();
    total.causes = CauseFinder(*survey.layout, phases).of(outages->measure());
    outages->judge_by(total);
  }
  std::optional<CostColumns> costs;
  if (!ends_at_failure) costs.emplace(survey, builder);
  if (!outages && (!costs || costs->empty())) return;

  ShortRun run(survey.experiment(builder.observables, cost_of_following_a_node), survey.settings,
               0);
  const auto is_enough = [&] {
    return (!outages || outages->is_enough(run)) && (!costs || costs->is_enough(run));
  };
  run.plan_for(events_for_causes, survey.deadline);
  run.run(share_for_screening * events_for_causes, survey.deadline, is_enough);
  const bool is_split = outages && outages->needs_splitting(run) && rank_by_splitting(survey);
  if (is_split) outages.reset();
  if (!is_enough())
    run.run((1 - share_for_screening) * events_for_causes, survey.deadline, is_enough);
  survey.found.events += run.events();
  if (outages) outages->add_rankings(survey, run);
  if (costs) costs->add_rankings(survey, run, is_split);
}

}  // namespace relsim::system
