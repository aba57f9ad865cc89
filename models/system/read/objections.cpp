#include "models/system/read/objections.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/system/measure_traits.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

std::string node_objection(Kind kind, double argument, const NodeProperties& properties) {
  const bool never_fails = std::isinf(properties.up_before);
  switch (kind) {
    case Kind::mttf:
    case Kind::life_sd:
      if (!properties.may_never_fail) return "";
      return fmt::format("it {} never fail, so its mean life is infinite; ask for `reliability(t)`",
                         never_fails ? "can" : "may");
    case Kind::life_quantile:
      return never_fails ? "it can never fail; ask for `reliability(t)`" : "";
    case Kind::hazard:
      return argument >= properties.down_from ? "by then it has surely failed; ask earlier" : "";
    case Kind::mean_up_time:
    case Kind::mean_down_time:
    case Kind::outage_exceeds:
    case Kind::outage_quantile:
      if (properties.may_alternate) return "";
      return properties.ends_up ? "in the long run it never fails; ask for `availability`"
                                : "with no repair, or no spares left, it does not keep failing and "
                                  "coming back; add `repair` or `resupply`, or ask for `mttf` or "
                                  "`reliability(t)`";
    default:
      return "";
  }
}

std::string stock_objection(Kind kind, const StockProperties& properties) {
  if (kind == Kind::sufficiency) return "";
  if (properties.runs_dry) {
    return "the stock is never refilled, so it has no long run; add `resupply` or `refill_every`, "
           "or ask for `sufficiency(t)`";
  }
  if (!properties.has_lasting_demand) return "nothing keeps drawing on the stock; add a `demand`";
  if (properties.load >= 1) {
    return fmt::format(
        "the load on the `channels` is {:.4g}, so the backlog grows without end; "
        "add channels until it is below 1",
        properties.load);
  }
  return "";
}

std::string share_objection(const Measure& measure, const NodeProperties& system) {
  if (measure.kind == Kind::downtime_share) {
    return system.may_alternate ? ""
                                : "the system does not keep failing and coming back; give a time, "
                                  "as in `downtime_share(1 y)`";
  }
  return measure.argument > system.up_before ? "" : "the system is never down by then; ask later";
}

bool has_jobs(const Spec& spec, std::size_t crew, const QualitativeAnalysis& analysis) {
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    const auto is_served = [&](const Mode& mode) { return mode.upkeep.crew == crew; };
    if (std::isfinite(analysis.no_unit_out_before[id]) &&
        (part.crew == crew || std::ranges::any_of(part.modes, is_served))) {
      return !analysis.repairs_end;
    }
  }
  return false;
}

}  // namespace

std::string objection_to(const Measure& measure, const Spec& spec,
                         const QualitativeAnalysis& analysis) {
  const Kind kind = measure.kind;
  if (analysis.ages_without_end && family_of(kind) == Family::long_run) {
    return fmt::format(
        "with `restores: 0` and nothing that renews it, `{}` grows older for ever, so there is no "
        "long run; add `replace_at` or `service`, or measure up to a time",
        spec.written_name(*analysis.ages_without_end));
  }
  if (is_of_a_node(kind))
    return node_objection(kind, measure.argument, analysis.nodes[measure.subject]);
  if (is_of_a_stock(kind)) return stock_objection(kind, analysis.stocks[measure.subject]);
  if (kind == Kind::downtime_share || kind == Kind::downtime_share_by)
    return spec.system ? share_objection(measure, analysis.nodes[*spec.system])
                       : "there are no `parts`";
  if (kind == Kind::crew_wait && !has_jobs(spec, measure.subject, analysis))
    return "the crew does no jobs in the long run; name it as the `crew` of a part";
  return "";
}

}  // namespace relsim::system
