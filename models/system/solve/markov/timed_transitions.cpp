#include "models/system/solve/markov/timed_transitions.hpp"

#include <numeric>

#include "models/system/solve/markov/first_state.hpp"

namespace relsim::system::solver {
namespace {

bool keeps_order(Role role) {
  return role == Role::spares || role == Role::switching || role == Role::queue;
}

}  // namespace

template <class Event>
void TimedTransitions::happen(double weight, const Event& event) {
  // To sort the copies costs many times as much as the rest.
  const std::size_t work = layout_.module.nodes.size() * (lumping_.has_copies() ? 16 : 1);
  if (weight == 0) return;
  do {
    now_.begin();
    event();
    spend(std::accumulate(now_.events().outs.begin(), now_.events().outs.end(), work,
                          [](std::size_t sum, const InstantEvents::Out& out) {
                            return sum + static_cast<std::size_t>(out.units);
                          }));
    if (chance_.probability() > 0) now_.finish();
    const double share = weight * chance_.probability();
    if (share == 0) continue;
    lumping_.sort_copies(now_.state());
    (*take_)(now_.state(), share, now_.events());
  } while (chance_.next());
}

/// Ends a phase of one of so many like items. `next` returns it in its next phase, or nothing if
/// its time is over; then it is taken out and `end` is called. `ends` says that this is sure.
template <class Next, class End>
void TimedTransitions::advance(List list, int position, int items, double rate, bool ends,
                               const Next& next, const End& end) {
  const bool are_alike = ends || !keeps_order(list.role);
  for (int at = position; at < position + (are_alike ? 1 : items); ++at) {
    happen(are_alike ? items * rate : rate, [&] {
      const Item item = now_.state().take(list, at);
      const std::optional<Item> later = next(item);
      if (!later) {
        end(item);
      } else if (keeps_order(list.role)) {
        now_.state().insert(list, at, *later);
      } else {
        now_.state().add(list, *later);
      }
    });
  }
}

/// Runs the clocks of a list whose items are no units at work or in repair.
template <class End>
void TimedTransitions::run(List list, Timer timer, double pace, const End& end) {
  int position = 0;
  for (const StateEncoding::Run& run : now_.before()[list]) {
    const Phases& phases = layout_.phases(
        timer, timer == Timer::phase ? static_cast<std::size_t>(run.item.who) : list.owner);
    const auto next = [&](Item item) {
      item.phase = phases.after(item.phase, chance_);
      return item.phase == Phases::over ? std::nullopt : std::optional(item);
    };
    advance(list, position, run.count, pace * phases.rate(run.item.phase),
            phases.is_last(run.item.phase), next, end);
    position += run.count;
  }
}

void TimedTransitions::spend(std::size_t work) {
  constexpr std::size_t work_between_checks = 1 << 14;
  constexpr std::size_t max_work = 300'000'000;
  if (work_ % work_between_checks + work >= work_between_checks) deadline_.check();
  if ((work_ += work) > max_work) throw NoExact("the Markov chain has too many transitions");
}

void TimedTransitions::starts(const Take& take) {
  take_ = &take;
  const Spec& spec = layout_.spec;
  Chance first_phases;
  do {
    now_.stand_at(first_state(layout_, first_phases), true);
    happen(first_phases.probability(), [&] {
      for (const std::size_t stock : layout_.module.stocks) {
        if (spec.stocks[stock].reorder) now_.reorder(stock);
      }
      for (const NodeId node : layout_.parts()) {
        const Part& part = spec.parts[node];
        const Probability unsound{part.unsound_chance(), part.survival.value_or(1)};
        now_.strike(node, part.starts_down ? Probability{1, 0} : unsound, Cause::start);
      }
      now_.keep_date(layout_.timetable().at_time_zero());
    });
  } while (first_phases.next());
}

void TimedTransitions::from(const StateEncoding& state, const Take& take) {
  take_ = &take;
  now_.stand_at(state);
  lumping_.find_alike(state);
  const Module& module = layout_.module;
  for (const NodeId node : module.nodes) {
    if (lumping_.multiplicity(node) == 0) continue;
    run({Role::switching, node}, Timer::switch_over, lumping_.multiplicity(node),
        [&](Item spare) { now_.switched_over(node, spare.who); });
    if (!layout_.spec.is_part(node)) continue;
    work({Role::repairing, node}, std::nullopt);
    age(node);
  }
  for (const std::size_t crew : module.crews) {
    work({layout_.dependence.preempts(crew) ? Role::queue : Role::at_work, crew}, crew);
  }
  for (const std::size_t stock : module.stocks) supply(stock);
  for (const std::size_t shock : module.shocks) advance_shock(shock);
  run({Role::phase, 0}, Timer::phase, 1, [&](Item ended) {
    now_.phase_began((static_cast<std::size_t>(ended.who) + 1) % layout_.spec.phases.size());
  });
}

void TimedTransitions::on_occasion(std::size_t occasion, const StateEncoding& state,
                                   const Take& take) {
  take_ = &take;
  now_.stand_at(state);
  happen(1, [&] { now_.keep_date(layout_.timetable().occasions()[occasion]); });
}

/// Returns the product of all loads on the part, or nothing while it is stopped.
std::optional<double> TimedTransitions::load_on(NodeId part) const {
  const Spec& spec = layout_.spec;
  if (layout_.module.stops_while_down && !now_.was_up(*spec.system)) return std::nullopt;
  const Part& unit = spec.parts[part];
  double load = unit.load_with(unit.count - layout_.sound_units(now_.before(), part));
  if (const Phase* phase = layout_.phase(now_.before()); phase != nullptr && !phase->load.empty())
    load *= phase->load[part];
  for (const auto& [node, positions] : layout_.dependence.governors(part)) {
    const Block& block = spec.block(node);
    if (block.stops_while_down && !now_.was_up(node)) return std::nullopt;
    if (block.load.empty()) continue;
    const auto down = static_cast<std::size_t>(
        std::count_if(block.members.begin(), block.members.end(),
                      [&](NodeId member) { return !now_.was_up(member); }));
    double greatest = 0;
    for (const std::size_t position : positions) {
      const std::vector<double>& factors = block.load[position];
      greatest = std::max(greatest, factors[std::min(down, factors.size() - 1)]);
    }
    load *= greatest;
  }
  return load;
}

void TimedTransitions::age(NodeId part) {
  const std::optional<double> load = load_on(part);
  if (!load) return;
  const UnitLives& lives = layout_.lives(part);
  const double copies = lumping_.multiplicity(part);
  for (std::size_t mode = 0; mode < lives.modes().size(); ++mode) {
    const Phases& phases = lives.modes()[mode].phases;
    const double common_cause = lives.modes()[mode].common_cause;
    const auto next = [&](Item unit) -> std::optional<Item> {
      const int later = phases.after(lives.phase(unit.who, mode), chance_);
      if (later == Phases::over) return std::nullopt;
      return Item{lives.with_phase(unit.who, mode, later), unit.phase};
    };
    for (const Role role : {Role::in_use, Role::switching, Role::spares}) {
      const List list{role, part};
      const bool works = role == Role::in_use && !now_.was_idle(part);
      const double pace = copies * (1 - common_cause) *
                          (works ? *load : *load * layout_.spec.parts[part].idle_ageing);
      int position = 0;
      for (const StateEncoding::Run& run : now_.before()[list]) {
        const int phase = lives.phase(run.item.who, mode);
        advance(list, position, run.count, pace * phases.rate(phase), phases.is_last(phase), next,
                [&](Item unit) { now_.units_went_out(list, unit.who, 1, Cause::mode, mode); });
        position += run.count;
      }
    }
    happen(copies * common_cause * phases.rate(0), [&] {
      now_.strike(part, {1, 0}, Cause::mode, mode);
    });
  }
}

void TimedTransitions::work(List jobs, std::optional<std::size_t> crew) {
  if (!layout_.works(now_.before(), crew)) return;
  const int hands = crew ? layout_.spec.crews[*crew].size : std::numeric_limits<int>::max();
  int position = 0;
  for (const StateEncoding::Run& run : now_.before()[jobs]) {
    if (position >= hands) return;
    const Job& job = layout_.job(run.item.who);
    const auto next = [&](Item item) {
      item.phase = job.time->after(item.phase, chance_);
      return item.phase == Phases::over ? std::nullopt : std::optional(item);
    };
    advance(jobs, position, std::min(run.count, hands - position),
            lumping_.multiplicity(job.part) * job.time->rate(run.item.phase),
            job.time->is_last(run.item.phase), next, [&](Item done) {
              now_.repaired(done.who);
              if (crew) now_.start_repairs(*crew);
            });
    position += run.count;
  }
}

void TimedTransitions::supply(std::size_t stock) {
  run({Role::arriving, stock}, Timer::resupply, 1, [&](Item) {
    now_.delivered(stock);
    now_.start_orders(stock);
  });
  const List clock{Role::next_demand, stock};
  run(clock, Timer::demand, 1, [&](Item) {
    now_.state().add(clock, {0, layout_.phases(Timer::demand, stock).first(chance_)});
    now_.demand(stock, ImmediateTransitions::outsider);
  });
}

void TimedTransitions::advance_shock(std::size_t shock) {
  const List clock{Role::next_shock, shock};
  run(clock, Timer::shock, 1, [&](Item) {
    now_.state().add(clock, {0, layout_.phases(Timer::shock, shock).first(chance_)});
    now_.shock_came(shock);
  });
}

}  // namespace relsim::system::solver
