#include "models/system/solve/node_measures.hpp"

#include "models/system/solve/life_measures.hpp"
#include "models/system/solve/over_time.hpp"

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
      return this->failure_frequency();
    case failures:
      return this->failures(t);
    default:
      throw NoExact("no method gives this measure");
  }
}

Subject& NodeMeasures::subject(View view) {
  // Without repair, all views are one, and that of the first failure has the most methods.
  if (!context_->dependence.recovers(node_)) view = View::first_failure;
  return subjects_.get(view, [&] { return std::make_unique<Subject>(context_, node_, view); });
}

Exact NodeMeasures::probability(View view, const Query& query, bool complement) {
  Subject& seen = subject(view);
  const auto result = [&](const Mesh& mesh, Side side) {
    if (query.time != forever) return seen.read({.time = query.time, .mesh = mesh}).up.*side;
    return long_run_mean(seen.traits(), seen.deadline(), [&](Query now) {
      now.window = query.window;
      return seen.read(now).up.*side;
    });
  };
  return exact_probability(seen.traits(), query.time, side_of(complement), seen.deadline(), result);
}

Exact NodeMeasures::mean_availability(double t, bool complement) {
  Subject& seen = subject(View::running);
  const auto result = [&](const Mesh& mesh, Side side) {
    return mean_until(t, seen.traits(), mesh, seen.deadline(),
                      [&](const Query& now) { return seen.read(now).up.*side; });
  };
  return exact_probability(seen.traits(), t, side_of(complement), seen.deadline(), result);
}

Exact NodeMeasures::failures(double t) {
  Subject& seen = subject(View::running);
  const bool recovers = context_->dependence.recovers(node_);
  if (recovers && seen.traits().jumps) {
    throw NoExact("failures at fixed times are counted only where there is no repair");
  }
  return exact_number(seen.traits(), t, seen.deadline(), [&](const Mesh& mesh) {
    if (t == 0) return 0.0;
    if (!recovers) {
      const Probability at_end = seen.read({.time = t, .mesh = mesh}).up;
      const Probability at_start = seen.read({.time = 0}).up;
      return at_end.no < 0.5 ? at_end.no - at_start.no : at_start.yes - at_end.yes;
    }
    return t * mean_until(t, seen.traits(), mesh, seen.deadline(), [&](Query now) {
             now.with_flows = true;
             return seen.read(now).failure_rate;
           });
  });
}

Exact NodeMeasures::failure_frequency() {
  Subject& seen = subject(View::long_run);
  return exact_number(seen.traits(), forever, seen.deadline(), [&](const Mesh&) {
    return long_run_mean(seen.traits(), seen.deadline(), [&](Query now) {
      now.with_flows = true;
      return seen.read(now).failure_rate;
    });
  });
}

Exact NodeMeasures::mean_spell(bool of_being_down) {
  Exact exact = failure_frequency();
  if (exact.value < 1e-300)
    throw NoExact("in the long run it fails never, or too seldom to compute");
  exact.value = probability(View::long_run, {}, of_being_down).value / exact.value;
  return exact;
}

}  // namespace relsim::system::solver
