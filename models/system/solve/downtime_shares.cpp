#include "models/system/solve/downtime_shares.hpp"

#include "models/system/solve/choose_process.hpp"

namespace relsim::system::solver {
namespace {

/// Returns the long-run time down that each part causes, where no two are ever out together.
std::optional<Exact> share_without_overlap(Context& context, const Module& module,
                                           const Measure& measure) {
  if (measure.kind != Measure::Kind::downtime_share) return std::nullopt;
  const std::optional<Process> process = process_without_chain(context, module, View::long_run);
  if (!process || process->time_down_by_part.empty()) return std::nullopt;
  Probability share{0, 0};
  for (const auto& [part, time] : process->time_down_by_part) {
    const bool is_own = measure.owner == Measure::Owner::part &&
                        written_order(context.spec, part).first == measure.subject;
    (is_own ? share.yes : share.no) += time;
  }
  return Exact::of(share, process->traits.method);
}

Exact share_by_chain(Context& context, const Module& module, const Measure& measure) {
  const auto layout = context.layout(module, {.blames = measure});
  ModuleChain chain(layout, context.deadline);
  const Span span =
      measure.kind == Measure::Kind::downtime_share ? Span() : Span::until(measure.argument);
  const auto time_down = [&](bool is_blamed) {
    return chain.accrued(span, [&](const StateEncoding& state) {
      return state[{Role::blamed, 0}].empty() != is_blamed &&
             !layout->up_nodes(state)[*context.spec.system];
    });
  };
  return Exact::of({time_down(true), time_down(false)}, chain.method());
}

}  // namespace

Exact downtime_share(Context& context, const Measure& measure) {
  const Spec& spec = context.spec;
  const Module module = context.joint_module({.roots = {*spec.system}});
  std::optional<Exact> times = share_without_overlap(context, module, measure);
  if (!times) times = share_by_chain(context, module, measure);
  const double all = times->value + *times->complement;
  if (all < 1e-300) throw NoExact("the system is down never, or too seldom to compute");
  const double copies = measure.owner == Measure::Owner::part
                            ? static_cast<double>(spec.copies_of(measure.subject).size())
                            : 1;
  const double own = times->value / all;
  return Exact::of({own / copies, *times->complement / all + own * (1 - 1 / copies)},
                   times->method);
}

}  // namespace relsim::system::solver
