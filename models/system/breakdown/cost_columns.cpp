#include "models/system/breakdown/cost_columns.hpp"

#include <algorithm>

#include "models/system/costs.hpp"

namespace relsim::system {

CostColumns::CostColumns(const BreakdownSurvey& survey, ExperimentBuilder& builder) {
  using Seen = Observable::Kind;
  using Owner = Measure::Owner;
  const Spec& spec = survey.spec;
  const auto add = [&](const char* kind, const std::string& owner, const Observable& observable,
                       double factor = 1) {
    const ShortRun::Term term{builder.column(survey.over_window(observable)), factor};
    auto same = std::ranges::find(kinds_, kind, &Portion::name);
    if (same == kinds_.end()) same = kinds_.insert(same, {kind});
    same->sum.push_back(term);
    if (owners_.empty() || owners_.back().name != owner) owners_.push_back({owner});
    owners_.back().sum.push_back(term);
  };
  for (const NodeId id : survey.written_parts()) {
    const Part& part = spec.parts[id];
    const auto costs = [](const Mode& mode) { return mode.upkeep.failure_cost > 0; };
    const std::string& name = spec.written_name(id);
    if (part.failure_cost > 0 || std::ranges::any_of(part.modes, costs))
      add("repairs", name, {.kind = Seen::failure_cost, .subject = id, .owner = Owner::part});
    if (part.planned_cost > 0)
      add("planned work", name, {.kind = Seen::planned_cost, .subject = id, .owner = Owner::part});
  }
  for (std::size_t id = 0; id < spec.crews.size(); ++id) {
    if (!has_running_costs(spec, Owner::crew, id)) continue;
    add("labour", "crew " + spec.crews[id].name,
        {.kind = Seen::cost, .subject = id, .owner = Owner::crew});
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    const Stock& stock = spec.stocks[id];
    const bool has_outlay = !survey.window.is_long_run() && stock.cost.initial * stock.spares > 0;
    if (!has_outlay && !has_running_costs(spec, Owner::stock, id)) continue;
    add("spares", "stock " + stock.name,
        {.kind = Seen::cost, .subject = id, .owner = Owner::stock});
  }
  const std::string whole = "the system being down";
  if (spec.down_cost_rate > 0)
    add("downtime", whole, {Seen::down, *spec.system}, spec.down_cost_rate);
  if (spec.outage_cost > 0) add("outages", whole, {Seen::failures, *spec.system}, spec.outage_cost);
  if (!empty()) time_ = {{builder.column(survey.over_window({Seen::one}))}};
}

bool CostColumns::is_enough(const ShortRun& run) const {
  constexpr double precision = 0.02;
  if (empty()) return true;
  const std::optional<Amount> rate = run.ratio(sum_of(kinds_), time_);
  return rate && !rate->is_rough && rate->high - rate->low <= 2 * precision * rate->value;
}

void CostColumns::add_rankings(BreakdownSurvey& survey, const ShortRun& run,
                               bool has_rare_outages) const {
  const std::optional<Amount> rate = empty() ? std::nullopt : run.ratio(sum_of(kinds_), time_);
  if (!rate) return;
  const Spec& spec = survey.spec;
  const bool is_rough = has_rare_outages && spec.down_cost_rate + spec.outage_cost > 0;
  for (Ranking ranking : {rank(Ranking::Kind::cost_kinds, run, kinds_),
                          rank(Ranking::Kind::cost_owners, run, owners_)}) {
    ranking.total = rate->times(survey.window.length);
    ranking.total.is_rough |= is_rough;
    for (Ranking::Row& row : ranking.rows) row.share.is_rough |= is_rough;
    survey.found.rankings.push_back(std::move(ranking));
  }
}

}  // namespace relsim::system
