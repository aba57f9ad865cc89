#include "models/system/solve/node_measures.hpp"

#include <cmath>
#include <stdexcept>

#include "models/system/solve/life_measures.hpp"
#include "models/system/solve/over_time.hpp"
#include "models/system/solve/totals.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::system::solver {
namespace {

Side side_of(bool complement) { return complement ? &Probability::no : &Probability::yes; }

}  // namespace

Exact NodeMeasures::solve(const Measure& measure) {
  using enum Measure::Kind;
  const double t = measure.argument;
  switch (measure.kind) {
    case reliability:
      return probability(View::first_failure, {.time = t}, measure.complement);
    case mttf:
      return mean_life(subject(View::first_failure));
    case life_sd:
      return solver::life_sd(subject(View::first_failure));
    case life_quantile:
      return solver::life_quantile(subject(View::first_failure), measure.argument);
    case density:
      return solver::density(subject(View::first_failure), t);
    case hazard:
      return solver::hazard(subject(View::first_failure), t);
    case availability:
      return probability(View::long_run, {}, measure.complement);
    case availability_at:
      return probability(View::running, {.time = t}, measure.complement);
    case mean_availability:
      return this->mean_availability(t, measure.complement);
    case interval_reliability:
      return probability(t > 0 ? View::staying_up : View::long_run, {.window = t},
                         measure.complement);
    case mean_up_time:
      return mean_spell(false);
    case mean_down_time:
      return mean_spell(true);
    case failure_frequency:
      return this->failures({});
    case failures:
      return this->failures(Span::until(t));
    case failure_frequency_at:
      return this->failures(Span::at(t));
    case downtime:
      return time_down(Span::until(t));
    case downtime_quantile:
    case downtime_exceeds:
      return law_of_total(*context_, solver::time_down(*context_, node_), 0, measure,
                          measure.kind == downtime_quantile);
    case outage_exceeds:
    case outage_quantile:
      return outage_length(measure);
    default:
      throw std::logic_error("not a measure of being up or down");
  }
}

Subject& NodeMeasures::subject(View view) {
  // Without repair, all views are one, and that of the first failure has the most methods.
  if (!context_->dependence.recovers(node_)) view = View::first_failure;
  return subjects_.get(view, [&] { return std::make_unique<Subject>(context_, node_, view); });
}

/// Several modules are integrated from date to date. Where the dates are too many for that, one
/// chain of them all may still serve.
Exact NodeMeasures::of_subject(View view, const std::function<Exact(Subject&)>& value) {
  Subject& seen = subject(view);
  try {
    return value(seen);
  } catch (const TooManyDates&) {
    const std::exception_ptr reason = std::current_exception();
    if (!seen.has_several_modules()) throw;
    try {
      Subject joint = seen.as_one_module();
      return value(joint);
    } catch (const NoExact&) {
      std::rethrow_exception(reason);
    }
  }
}

Exact NodeMeasures::probability(View view, const Query& query, bool complement) {
  return of_subject(view, [&](Subject& seen) {
    const auto result = [&](const Mesh& mesh, Side side) {
      if (query.time != forever) return seen.read({.time = query.time, .mesh = mesh}).up.*side;
      return long_run_mean(seen.traits(), seen.deadline(), [&](Query now) {
        now.window = query.window;
        return seen.read(now).up.*side;
      });
    };
    return exact_probability(seen.traits(), query.time, side_of(complement), seen.deadline(),
                             result);
  });
}

Exact NodeMeasures::mean_availability(double t, bool complement) {
  return of_subject(View::running, [&](Subject& seen) {
    const auto result = [&](const Mesh& mesh, Side side) {
      return mean_until(t, seen.traits(), mesh, seen.deadline(),
                        [&](const Query& now) { return seen.read(now).up.*side; });
    };
    return exact_probability(seen.traits(), t, side_of(complement), seen.deadline(), result);
  });
}

Exact NodeMeasures::time_down(Span span) {
  Exact time = span.is_long_run() ? probability(View::long_run, {}, true)
                                  : mean_availability(span.time, true);
  if (!span.is_long_run()) time.value *= span.time;
  time.complement.reset();
  return time;
}

Exact NodeMeasures::failures(Span span) {
  const bool recovers = context_->dependence.recovers(node_);
  if (!recovers && span.kind == Span::Kind::at)
    return density(subject(View::first_failure), span.time);
  const View view = span.is_long_run() ? View::long_run : View::running;
  if (recovers && subject(view).traits().falls_at_dates) return failures_by_chain(span);
  return of_subject(view, [&](Subject& seen) { return failures_by_flows(seen, span); });
}

Exact NodeMeasures::failures_by_flows(Subject& seen, Span span) {
  const bool recovers = context_->dependence.recovers(node_);
  if (recovers && seen.traits().jumps && !span.is_long_run()) {
    throw NoExact("failures at fixed times are counted only where there is no repair");
  }
  const Observable rate = [&](Query now) {
    now.with_flows = true;
    return seen.read(now).failure_rate;
  };
  const double t = span.time;
  return exact_number(seen.traits(), t, seen.deadline(), [&](const Mesh& mesh) {
    if (span.is_long_run()) return long_run_mean(seen.traits(), seen.deadline(), rate);
    if (span.kind == Span::Kind::at) return rate({.time = t, .mesh = mesh});
    if (t == 0) return 0.0;
    if (recovers) return t * mean_until(t, seen.traits(), mesh, seen.deadline(), rate);
    const Probability at_end = seen.read({.time = t, .mesh = mesh}).up;
    const Probability at_start = seen.read({.time = 0}).up;
    return at_end.no < 0.5 ? at_end.no - at_start.no : at_start.yes - at_end.yes;
  });
}

/// Modules that go down on one date do so together, which only their joint chain shows.
Exact NodeMeasures::failures_by_chain(Span span) {
  const ChainLevel down = solver::time_down(*context_, node_);
  ModuleChain& chain = context_->chain(down.layout);
  const auto falls = [&](const StateEncoding& after, const InstantEvents& events) {
    return events.before != nullptr && down.of(after) > 0 && down.of(*events.before) == 0;
  };
  return {chain.counted(span, falls), chain.method()};
}

Exact NodeMeasures::mean_spell(bool of_being_down) {
  Exact exact = failures({});
  if (exact.value < 1e-300)
    throw NoExact("in the long run it fails never, or too seldom to compute");
  exact.value = probability(View::long_run, {}, of_being_down).value / exact.value;
  return exact;
}

// The share of outages that outlast a time is the rate at which such ones end, over that of all.
Exact NodeMeasures::outage_length(const Measure& measure) {
  Subject& seen = subject(View::staying_down);
  const auto ends_after = [&](double length) {
    return long_run_mean(seen.traits(), seen.deadline(), [&](Query now) {
      now.window = length;
      now.with_flows = true;
      return seen.read(now).failure_rate;
    });
  };
  const double all = ends_after(0);
  if (all < 1e-300) throw NoExact("in the long run it fails never, or too seldom to compute");
  if (measure.kind == Measure::Kind::outage_exceeds)
    return {std::min(1.0, ends_after(measure.argument) / all), seen.traits().method};
  // Where the law is flat at just this level, rounding must not decide which end is taken.
  const auto is_past = [&](double length) {
    return 1 - measure.argument - ends_after(length) / all + 1e-15;
  };
  Exact quantile{first_crossing(is_past, seen.read({}).up.no / all, seen.deadline()),
                 seen.traits().method};
  if (!std::isfinite(quantile.value)) throw NoExact("it has no finite value that can be computed");
  quantile.relative_error =
      std::max(quantile.relative_error, 1e-13 / std::min(measure.argument, 1 - measure.argument));
  return quantile;
}

}  // namespace relsim::system::solver
