#include "sim/study/illustrations.hpp"

#include <algorithm>
#include <utility>

namespace relsim {
namespace {

/// Returns the best that the run found of a measure, or of its complement.
std::optional<Amount> measured(const PointResult& point, std::string_view name, bool complement) {
  for (const MeasureResult& measure : point.measures) {
    if (measure.name != name || measure.at) continue;
    if (const auto& exact = measure.solution.exact)
      return Amount{complement ? exact->complement.value_or(1 - exact->value) : exact->value};
    const auto& found = measure.estimate;
    if (!found) continue;
    const bool is_rough = !found->doubt.empty();
    if (!complement) return Amount{found->value, found->low, found->high, is_rough};
    if (const auto& rest = found->complement)
      return Amount{rest->value, rest->interval.low, rest->interval.high, is_rough};
  }
  return std::nullopt;
}

/// The run knows a total better than the short one that divides it, and a page should not give two
/// figures for one thing.
void adopt_measured_totals(Breakdown& breakdown, const PointResult& point) {
  using enum Ranking::Kind;
  if (!point.uncertain.empty()) return;
  for (Ranking& ranking : breakdown.rankings) {
    std::optional<Amount> total;
    if (ranking.kind == first_failures && breakdown.period == 0) {
      ranking.total = measured(point, "mttf", false).value_or(ranking.total);
    } else if (ranking.kind == downtime || ranking.kind == waits) {
      total = measured(point, "unavailability", false);
      if (!total) total = measured(point, "availability", true);
    } else if (ranking.kind == cost_kinds || ranking.kind == cost_owners) {
      total = measured(point, "cost_rate", false);
    }
    if (!total || total->is_rough || !breakdown.is_long_run) continue;
    const Amount own = std::exchange(ranking.total, total->times(breakdown.period));
    // A short run that is far from the true total has missed a cause.
    const double slack =
        own.high - own.low + (total->is_exact() ? 0 : ranking.total.high - ranking.total.low);
    if (std::abs(own.value - ranking.total.value) <= slack + 1e-3 * own.value) continue;
    for (Ranking::Row& row : ranking.rows) row.share.is_rough = true;
  }
}

}  // namespace

ExplainRequest request_for(const Design& design) {
  return {.simulation = design.settings, .year = with_unit(1, "y", design.scope->time_unit)->value};
}

Illustrations illustrate(const Scenario& scenario, const PointResult& point, Sides sides,
                         Medium medium, const Deadline& deadline, double seconds) {
  constexpr std::size_t max_states = 16;
  constexpr double solving_for_a_page = 0.25, solving_for_json = 0.05, effort_for_json = 0.25;
  using Depth = ExplainRequest::Depth;
  Illustrations found{point.parameters};
  // The terminal shows only the causes among parts, so no other model is read again for it.
  const bool has_parts = scenario.has("parts") || scenario.has("parts_from");
  if (medium == Medium::terminal && (!has_parts || sides == Sides::exact_only)) return found;
  try {
    deadline.check();
    const Design design = scenario.design(point.parameters, deadline);
    ExplainRequest request = request_for(design);
    request.limit = max_states;
    request.depth = medium == Medium::terminal       ? Depth::top_causes
                    : sides == Sides::simulated_only ? Depth::as_written
                                                     : Depth::for_a_report;
    if (sides == Sides::exact_only) request.simulation.reset();
    const bool is_page = medium == Medium::page;
    request.effort = is_page ? 1 : effort_for_json;
    request.solving_share =
        std::min(1.0, (is_page ? solving_for_a_page : solving_for_json) / seconds);
    found.explanation = design.model->explain(request, deadline);
    if (auto& breakdown = found.explanation.breakdown) adopt_measured_totals(*breakdown, point);
    if (found.explanation.left_out.empty()) deadline.check();
  } catch (const OutOfTime&) {
    found.missing = "there was no time for them";
  } catch (const std::exception& error) {
    found.missing = error.what();
  }
  return found;
}

}  // namespace relsim
