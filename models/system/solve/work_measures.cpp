#include "models/system/solve/work_measures.hpp"

#include <algorithm>
#include <functional>

#include "models/system/solve/choose_process.hpp"
#include "models/system/solve/exact_sum.hpp"
#include "models/system/solve/non_markov/instant_repairs.hpp"
#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/over_time.hpp"

namespace relsim::system::solver {
namespace {

/// Adds up a value over the modules that hold these parts. Copies of a module are solved once.
Exact sum_over_modules(Context& context, const std::vector<NodeId>& parts,
                       const std::function<Exact(const Module&)>& value) {
  const std::vector<Module> modules = context.modules({.roots = parts});
  std::map<std::vector<std::size_t>, Exact> solved;
  ExactSum sum;
  for (const Module& module : modules) {
    context.deadline.check();
    const auto [entry, is_new] = solved.try_emplace(signature_of(context.spec, module));
    if (is_new) entry->second = value(module);
    sum.add(entry->second);
  }
  return sum.total();
}

/// If both fail, the reason of the first is given.
Exact first_that_works(const std::function<Exact()>& first, const std::function<Exact()>& second) {
  try {
    return first();
  } catch (const NoExact&) {
    try {
      return second();
    } catch (const NoExact&) {
      // The outer handler passes its own reason on.
    }
    throw;
  }
}

View view_over(Span span) { return span.is_long_run() ? View::long_run : View::running; }

/// Returns the module's process, unless only its chain could give one.
std::optional<Process> process_by_formula(Context& context, const Module& module, Span span) {
  Process process = choose_process(context, module, view_over(span));
  return process.is_a_chain ? std::nullopt : std::optional(std::move(process));
}

double weight_of(const InstantEvents::Out& out, const OutWeights& weights) {
  if (out.cause == Cause::start) return 0;
  if (out.cause == Cause::mode) return weights.modes[out.mode];
  return out.cause == Cause::service ? weights.planned : weights.other_failure;
}

Exact units_out_in(Context& context, const Module& module, NodeId part, const OutWeights& weights,
                   Span span) {
  const Spec& spec = context.spec;
  const auto is_counted = [&](NodeId node) { return written_order(spec, node).first == part; };
  if (const auto exact = with_instant_repairs(context, module, weights, span)) return *exact;
  // A chain may leave out replacements that change nothing, so it cannot count them.
  const bool counts_replacements = spec.parts[part].replace_at && weights.planned > 0;
  std::optional<Process> process = counts_replacements
                                       ? process_without_chain(context, module, view_over(span))
                                       : process_by_formula(context, module, span);
  const auto by_formula = [&] {
    if (process->mesh_spread_of_failures)
      process->traits.need_mesh(*process->mesh_spread_of_failures);
    return exact_number(process->traits, span.time, context.deadline, [&](const Mesh& mesh) {
      const Query query{.time = span.time, .with_flows = span.kind == Span::Kind::at, .mesh = mesh};
      double sum = 0;
      for (const NodeId node : module.nodes)
        sum += is_counted(node) ? process->units_out(node, weights, query) : 0;
      return sum;
    });
  };
  const bool has_formula =
      process && process->units_out && !(span.kind == Span::Kind::at && process->traits.jumps);
  if (counts_replacements && !(has_formula && span.is_long_run())) {
    throw NoExact(
        "replacements at a fixed age are counted only in the long run, for units on which nothing "
        "else acts");
  }
  const auto count = [&](const StateEncoding&, const InstantEvents& events) {
    double sum = 0;
    for (const InstantEvents::Out& out : events.outs)
      sum += is_counted(out.part) ? out.units * weight_of(out, weights) : 0;
    return sum;
  };
  const auto by_chain = [&] {
    ModuleChain& chain =
        context.chain(context.layout(module, {.long_run_only = span.is_long_run()}));
    return Exact{chain.counted(span, count), chain.method()};
  };
  return has_formula ? first_that_works(by_formula, by_chain) : by_chain();
}

Exact time_at_work_in(Context& context, const Module& module, std::size_t crew, Span span) {
  const std::optional<Process> process = process_by_formula(context, module, span);
  if (process && process->jobs_under_way) {
    const Observable jobs = [&](const Query& query) {
      return process->jobs_under_way(crew, query);
    };
    return exact_number(process->traits, span.time, context.deadline, [&](const Mesh& mesh) {
      return span.is_long_run()
                 ? jobs({})
                 : span.time * mean_until(span.time, process->traits, mesh, context.deadline, jobs);
    });
  }
  const auto layout = context.layout(module, {.long_run_only = span.is_long_run()});
  ModuleChain& chain = context.chain(layout);
  return {
      chain.accrued(
          span, [&](const StateEncoding& state) { return layout->jobs_under_way(state, crew); }),
      chain.method()};
}

/// Whether a job of the part can find no member of the crew ready for it.
bool may_wait_for(const Context& context, NodeId part, std::size_t crew) {
  const bool pauses = !context.spec.crews[crew].shifts.empty() ||
                      !std::ranges::all_of(context.spec.phases, &Phase::repairs);
  return pauses || std::ranges::any_of(context.dependence.crew_ties(part),
                                       [crew](const Dependence::CrewTie& tie) {
                                         return tie.crew == crew && tie.rivals > 0;
                                       });
}

}  // namespace

Exact units_out(Context& context, NodeId part, const OutWeights& weights, Span span) {
  if (weights.are_all_zero()) return {0, "a constant"};
  return sum_over_modules(context, context.spec.copies_of(part), [&](const Module& module) {
    return units_out_in(context, module, part, weights, span);
  });
}

Exact time_at_work(Context& context, std::size_t crew, Span span) {
  return sum_over_modules(context, context.dependence.crew_users(crew), [&](const Module& module) {
    return time_at_work_in(context, module, crew, span);
  });
}

Exact utilization(Context& context, std::size_t crew) {
  Exact share = time_at_work(context, crew, {});
  share.value /= context.spec.crews[crew].size * share_on_shift(context.spec, crew);
  return share;
}

// By Little's law, it is the mean number of jobs that wait over the rate at which they come.
Exact crew_wait(Context& context, std::size_t crew) {
  const std::vector<NodeId>& users = context.dependence.crew_users(crew);
  if (std::ranges::none_of(users, [&](NodeId part) { return may_wait_for(context, part, crew); })) {
    return {0, "no job ever waits"};
  }
  const ChainUse use{.counts_waits = context.dependence.preempts(crew)};
  const auto joined = [crew](const StateEncoding&, const InstantEvents& events) {
    return static_cast<double>(std::count(events.jobs.begin(), events.jobs.end(), crew));
  };
  const Exact jobs = sum_over_modules(context, users, [&](const Module& module) {
    ModuleChain& chain = context.chain(context.layout(module, use));
    return Exact{chain.counted({}, joined), chain.method()};
  });
  if (jobs.value < 1e-300) throw NoExact("in the long run the crew gets no jobs");
  Exact wait = sum_over_modules(context, users, [&](const Module& module) {
    const auto layout = context.layout(module, use);
    ModuleChain& chain = context.chain(layout);
    return Exact{
        chain.accrued(
            {}, [&](const StateEncoding& state) { return layout->jobs_not_started(state, crew); }),
        chain.method()};
  });
  wait.value /= jobs.value;
  return wait;
}

}  // namespace relsim::system::solver
