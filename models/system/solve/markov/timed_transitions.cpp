#include "models/system/solve/markov/timed_transitions.hpp"

namespace relsim::system::solver {
namespace {

bool keeps_order(Role role) {
  return role == Role::spares || role == Role::switching || role == Role::queue;
}

}  // namespace

template <class Event>
void TimedTransitions::happen(double weight, const Event& event) {
  if (weight == 0) return;
  do {
    now_.begin();
    event();
    spend(layout_.module.nodes.size() + now_.events().failed_units.size());
    if (chance_.probability() > 0) now_.finish();
    const double share = weight * chance_.probability();
    if (share > 0) (*take_)(now_.state(), share, now_.events());
  } while (chance_.next());
}

/// Moves each item on by a phase, or takes it out and calls `end` with it.
template <class End>
void TimedTransitions::run(const Clocks& clocks, const End& end) {
  const List list = clocks.list;
  int Item::*const phase_of = clocks.timer == Timer::life ? &Item::who : &Item::phase;
  std::size_t owner = list.owner;

  int position = 0;
  for (const StateEncoding::Run& run : now_.before()[list]) {
    const int running = std::min(run.count, clocks.running - position);
    if (running <= 0) return;
    if (list.role == Role::queue || list.role == Role::at_work) {
      owner = static_cast<std::size_t>(run.item.who);
    }
    const Phases& phases = layout_.phases(clocks.timer, owner);
    const double rate = clocks.pace * phases.rate(run.item.*phase_of);
    Item later = run.item;
    later.*phase_of = phases.after(run.item.*phase_of);
    if (later.*phase_of == Phases::over) {
      happen(running * rate, [&] { end(now_.state().take(list, position)); });
    } else if (!keeps_order(list.role)) {
      happen(running * rate, [&] {
        now_.state().take(list, position);
        now_.state().add(list, later);
      });
    } else {
      for (int at = position; at < position + running; ++at) {
        happen(rate, [&] {
          now_.state().take(list, at);
          now_.state().insert(list, at, later);
        });
      }
    }
    position += run.count;
  }
}

void TimedTransitions::spend(std::size_t work) {
  constexpr std::size_t work_between_checks = 1 << 14;
  constexpr std::size_t max_work = 300'000'000;
  if (work_ % work_between_checks + work >= work_between_checks) deadline_.check();
  if ((work_ += work) > max_work) throw NoExact("the Markov chain has too many transitions");
}

StateEncoding TimedTransitions::all_new(Chance& chance) const {
  const Spec& spec = layout_.spec;
  StateEncoding state;
  for (const NodeId node : layout_.module.nodes) {
    if (spec.is_part(node)) {
      const Phases& life = layout_.phases(Timer::life, node);
      const Part& part = spec.parts[node];
      const int in_use = layout_.is_pooled(node) ? part.count : part.need;
      for (int unit = 0; unit < in_use; ++unit)
        state.add({Role::in_use, node}, {life.first(chance)});
      for (int unit = in_use; unit < part.count; ++unit) {
        state.append({Role::spares, node}, {life.first(chance)});
      }
    } else if (layout_.dependence.tracks_members(node)) {
      for (int member = 0; member < spec.block(node).need; ++member) {
        state.add({Role::in_use, node}, {member});
      }
    }
  }
  for (const std::size_t stock : layout_.module.stocks) {
    state.add({Role::shelf, stock}, {}, spec.stocks[stock].spares);
    if (!spec.stocks[stock].demand) continue;
    state.add({Role::next_demand, stock}, {0, layout_.phases(Timer::demand, stock).first(chance)});
  }
  for (const std::size_t shock : layout_.module.shocks) {
    state.add({Role::next_shock, shock}, {0, layout_.phases(Timer::shock, shock).first(chance)});
  }
  return state;
}

void TimedTransitions::starts(const Take& take) {
  take_ = &take;
  const Spec& spec = layout_.spec;
  Chance first_phases;
  do {
    now_.stand_at(all_new(first_phases));
    happen(first_phases.probability(), [&] {
      for (const std::size_t stock : layout_.module.stocks) {
        if (spec.stocks[stock].reorder) now_.reorder(stock);
      }
      for (const NodeId node : layout_.parts()) {
        const Part& part = spec.parts[node];
        now_.strike(node, part.starts_down ? 1 : 1 - part.survival.value_or(1));
      }
    });
  } while (first_phases.next());
}

void TimedTransitions::from(const StateEncoding& state, const Take& take) {
  take_ = &take;
  now_.stand_at(state);
  const Module& module = layout_.module;
  const bool is_stopped = module.stops_while_down && !now_.was_up(*layout_.spec.system);
  for (const NodeId node : module.nodes) {
    run({{Role::switching, node}, Timer::switch_over},
        [&](Item spare) { now_.switched_over(node, spare.who); });
    if (!layout_.spec.is_part(node)) continue;
    run({{Role::repairing, node}, Timer::repair}, [&](Item) { now_.repaired(node); });
    if (!is_stopped) age(node);
  }
  for (const std::size_t crew : module.crews) work(crew);
  for (const std::size_t stock : module.stocks) supply(stock);
  for (const std::size_t shock : module.shocks) advance_shock(shock);
}

void TimedTransitions::at_end_of_period(const StateEncoding& state, const Take& take) {
  take_ = &take;
  now_.stand_at(state);
  happen(1, [&] { now_.end_period(); });
}

void TimedTransitions::age(NodeId part) {
  const Part& unit = layout_.spec.parts[part];
  const double load = unit.load_with(unit.count - layout_.sound_units(now_.before(), part));
  for (const Role role : {Role::in_use, Role::switching, Role::spares}) {
    const bool works = role == Role::in_use && !now_.was_idle(part);
    run({{role, part}, Timer::life, works ? load : load * unit.idle_ageing}, [&](Item) {
      now_.units_failed({role, part}, 1);
    });
  }
}

void TimedTransitions::work(std::size_t crew) {
  const List jobs{layout_.preempts(crew) ? Role::queue : Role::at_work, crew};
  run({jobs, Timer::repair, 1, layout_.spec.crews[crew].size}, [&](Item job) {
    now_.repaired(static_cast<NodeId>(job.who));
    now_.start_repairs(crew);
  });
}

void TimedTransitions::supply(std::size_t stock) {
  run({{Role::arriving, stock}, Timer::resupply}, [&](Item) {
    now_.delivered(stock);
    now_.start_orders(stock);
  });
  const List clock{Role::next_demand, stock};
  run({clock, Timer::demand}, [&](Item) {
    now_.state().add(clock, {0, layout_.phases(Timer::demand, stock).first(chance_)});
    now_.demand(stock, ImmediateTransitions::outsider);
  });
}

void TimedTransitions::advance_shock(std::size_t shock) {
  const List clock{Role::next_shock, shock};
  run({clock, Timer::shock}, [&](Item) {
    now_.state().add(clock, {0, layout_.phases(Timer::shock, shock).first(chance_)});
    for (const NodeId part : layout_.parts()) {
      const std::vector<std::size_t>& shocks = layout_.dependence.shocks_on(part);
      if (std::find(shocks.begin(), shocks.end(), shock) == shocks.end()) continue;
      now_.strike(part, layout_.spec.shocks[shock].probability);
    }
  });
}

}  // namespace relsim::system::solver
