#include "models/system/solve/state_graph.hpp"

#include <fmt/format.h>

#include "models/system/solve/context.hpp"

namespace relsim::system {
namespace {

using namespace solver;

/// Puts a state into words, leaving out what is as it was at the start.
class Description {
 public:
  Description(const ChainLayout& layout, const StateEncoding& state)
      : layout_(layout), spec_(layout.spec), state_(state) {
    for (const NodeId node : layout.module.nodes) {
      if (spec_.is_part(node)) describe_part(node);
      if (layout.dependence.tracks_members(node)) describe_block(node);
    }
    for (const std::size_t crew : layout.module.crews) describe_crew(crew);
    for (const std::size_t stock : layout.module.stocks) describe_stock(stock);
    for (const std::size_t shock : layout.module.shocks) {
      note_phases({Role::next_shock, shock}, Timer::shock, "in phase");
      close(spec_.shocks[shock].name);
    }
    if (const Phase* phase = layout.phase(state)) {
      const int stage = state[{Role::phase, 0}].front().item.phase;
      if (clauses_.empty()) clauses_.emplace_back("all sound");
      clauses_.push_back(stage > 0 ? fmt::format("during {} (phase {})", phase->name, stage + 1)
                                   : "during " + phase->name);
    }
  }

  [[nodiscard]] std::string text() const {
    return clauses_.empty() ? "all sound" : fmt::format("{}", fmt::join(clauses_, "; "));
  }

 private:
  template <class Name>
  void note_list(List list, const std::string& label, const Name& name) {
    std::vector<std::string> items;
    for (const StateEncoding::Run& run : state_[list]) {
      items.push_back(run.count == 1 ? name(run.item)
                                     : fmt::format("{} x {}", run.count, name(run.item)));
    }
    if (!items.empty()) notes_.push_back(fmt::format("{} {}", label, fmt::join(items, " and ")));
  }

  void note_count(int count, const char* label) {
    if (count > 0) notes_.push_back(fmt::format("{} {}", count, label));
  }

  void note_phases(List list, Timer timer, const std::string& label) {
    if (state_[list].empty() || layout_.phases(timer, list.owner).is_single()) return;
    note_list(list, label, [&](Item item) { return std::to_string(1 + item.phase); });
  }

  void note_lives(List list, const std::string& label) {
    const UnitLives& lives = layout_.lives(list.owner);
    if (lives.combinations() == 1) return;
    note_list(list, label, [&](Item unit) {
      std::vector<int> phases;
      for (std::size_t mode = 0; mode < lives.modes().size(); ++mode)
        phases.push_back(1 + lives.phase(unit.who, mode));
      return fmt::format("{}", fmt::join(phases, "/"));
    });
  }

  /// Names the part of a unit that is out, and its mode if it has some.
  [[nodiscard]] std::string name_of_job(int unit) const {
    const NodeId node = layout_.job(unit).part;
    const Part& part = spec_.parts[node];
    const auto mode = static_cast<std::size_t>(layout_.job_number(unit) - layout_.first_job(node));
    return mode < part.modes.size() ? part.name + "." + part.modes[mode].name : part.name;
  }

  void note_repairs(NodeId node) {
    const List repairing{Role::repairing, node};
    if (!spec_.parts[node].modes.empty())
      note_list(repairing, "repair of", [&](Item job) { return name_of_job(job.who); });
    const auto has_phases = [&](const StateEncoding::Run& run) {
      return !layout_.job(run.item.who).time->is_single();
    };
    if (std::ranges::none_of(state_[repairing], has_phases)) return;
    note_list(repairing, "repair in phase", [](Item job) { return std::to_string(1 + job.phase); });
  }

  void close(const std::string& name) {
    if (!notes_.empty()) clauses_.push_back(fmt::format("{}: {}", name, fmt::join(notes_, ", ")));
    notes_.clear();
  }

  void describe_part(NodeId node) {
    const Part& part = spec_.parts[node];
    const int out = part.count - layout_.sound_units(state_, node);
    if (part.count == 1 && out == 1) notes_.emplace_back("failed");
    if (part.count > 1) note_count(out, "failed");
    note_count(state_.count({Role::switching, node}), "switching over");
    if (!state_[{Role::spares, node}].empty()) {
      note_count(
          part.need - state_.count({Role::in_use, node}) - state_.count({Role::switching, node}),
          "not switched over");
    }
    note_lives({Role::in_use, node}, "life in phase");
    note_lives({Role::spares, node}, "spares in phase");
    note_lives({Role::switching, node}, "incoming in phase");
    note_phases({Role::switching, node}, Timer::switch_over, "switch-over in phase");
    note_repairs(node);
    close(part.name);
  }

  void describe_block(NodeId node) {
    const Block& block = spec_.block(node);
    const auto member = [&](Item item) {
      const std::string& name = spec_.name_of(block.members[static_cast<std::size_t>(item.who)]);
      return name.empty() ? fmt::format("member {}", item.who + 1) : name;
    };
    note_list({Role::in_use, node}, "uses", member);
    note_list({Role::switching, node}, "switches to", member);
    note_phases({Role::switching, node}, Timer::switch_over, "in phase");
    if (notes_.empty()) notes_.emplace_back("uses none");
    close(block.name.empty() ? "standby" : block.name);
  }

  void describe_crew(std::size_t crew) {
    const auto job = [&](Item item) {
      const std::string name = name_of_job(item.who);
      return item.phase > 0 ? fmt::format("{} (phase {})", name, item.phase + 1) : name;
    };
    const auto is_past_first_phase = [](const StateEncoding::Run& run) {
      return run.item.phase > 0;
    };
    const auto at_work = state_[{Role::at_work, crew}];
    const std::vector<NodeId>& users = layout_.dependence.crew_users(crew);
    if (users.size() == 1 && spec_.parts[users.front()].modes.empty() &&
        std::none_of(at_work.begin(), at_work.end(), is_past_first_phase)) {
      return;
    }
    note_list({Role::at_work, crew}, "repairs", job);
    note_list({Role::queue, crew}, layout_.dependence.preempts(crew) ? "repairs in turn" : "then",
              job);
    close(spec_.crews[crew].name);
  }

  void describe_stock(std::size_t stock) {
    notes_.push_back(fmt::format("{} on the shelf", state_.count({Role::shelf, stock})));
    note_count(state_.count({Role::arriving, stock}) + state_.count({Role::ordered, stock}),
               "on order");
    note_count(state_.count({Role::gathered, stock}), "set aside");
    note_phases({Role::arriving, stock}, Timer::resupply, "resupply in phase");
    note_phases({Role::next_demand, stock}, Timer::demand, "demand in phase");
    note_list({Role::waiting, stock}, "waited for by", [&](Item item) -> std::string {
      if (item.who >= 0) return name_of_job(item.who);
      if (item.who == ImmediateTransitions::outsider) return "demand";
      return spec_
          .stocks[static_cast<std::size_t>(ImmediateTransitions::stock_as_customer(0) - item.who)]
          .name;
    });
    close(spec_.stocks[stock].name);
  }

  const ChainLayout& layout_;
  const Spec& spec_;
  const StateEncoding& state_;
  std::vector<std::string> clauses_, notes_;
};

}  // namespace

StateGraph state_graph(const Spec& spec, NodeId subject, std::size_t max_states,
                       const Deadline& deadline) {
  const Context context(spec, deadline);
  const auto layout = context.layout(
      split(spec, context.dependence, {.roots = {subject}, .whole = {subject}}).front(), {});
  if (layout->timetable().has_dates()) {
    throw NoExact(
        "inspections, refills or other dates come at fixed times, so there is no Markov chain");
  }
  const ModuleChain chain(layout, deadline, {}, max_states);
  StateGraph graph{chain.chain(), chain.initial()};
  for (StateIndex index = 0; index < graph.chain.size(); ++index) {
    const StateEncoding state = *chain.state(index);
    graph.up.push_back(layout->up_nodes(state)[subject]);
    graph.descriptions.push_back(Description(*layout, state).text());
  }
  return graph;
}

}  // namespace relsim::system
