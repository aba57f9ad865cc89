#include "models/system/solve/structure/network.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

#include "models/system/solve/structure/frontier.hpp"
#include "models/system/solve/structure/link_order.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::system {
namespace {

using Ref = DecisionDiagram::Ref;

constexpr std::size_t max_frontiers = 4'000'000;
/// The frontiers after a step are numbered from here, behind the two constants.
constexpr Ref first_frontier = DecisionDiagram::always + 1;

/// Gives a vertex its slot or decides a link.
struct Step {
  std::optional<NodeId> member;
  int slot = 0;
  std::optional<int> far_slot;  ///< The slot of a link's other end.
  bool one_way = false;
  bool is_source = false, is_target = false;
  int released = 0;
  bool source_is_seen = false, terminals_are_seen = false;
};

std::vector<Step> steps_through(const Network& network) {
  std::vector<int> links_left(network.vertices.size(), 0);
  for (const Network::Link& link : network.links) {
    ++links_left[link.from];
    ++links_left[link.to];
  }
  std::vector<bool> is_terminal(network.vertices.size(), false);
  is_terminal[network.source] = true;
  for (const std::size_t target : network.targets) is_terminal[target] = true;
  auto terminals_left = std::count(is_terminal.begin(), is_terminal.end(), true);

  std::vector<Step> steps;
  std::vector<std::optional<int>> slot_of(network.vertices.size());
  unsigned taken = 0;
  const auto add = [&](Step step) {
    step.source_is_seen = slot_of[network.source].has_value();
    step.terminals_are_seen = terminals_left == 0;
    steps.push_back(step);
  };
  for (const Network::Link& link : ordered_links(network)) {
    int released = 0;
    for (const std::size_t vertex : {link.from, link.to}) {
      if (!slot_of[vertex]) {
        const int slot = std::countr_one(taken);
        if (slot >= Frontier::max_slots) {
          throw NoExact(fmt::format("the network is more than {} nodes wide", slot));
        }
        slot_of[vertex] = slot;
        taken |= 1U << slot;
        if (is_terminal[vertex]) --terminals_left;
        add({.member = network.vertices[vertex].member,
             .slot = slot,
             .is_source = vertex == network.source,
             .is_target = is_terminal[vertex] && vertex != network.source});
      }
      if (--links_left[vertex] == 0) released |= 1 << *slot_of[vertex];
    }
    add({.member = link.member,
         .slot = *slot_of[link.from],
         .far_slot = slot_of[link.to],
         .one_way = link.one_way,
         .released = released});
    taken &= ~static_cast<unsigned>(released);
  }
  return steps;
}

/// Whether the network is up, if this step settles it.
std::optional<bool> take(const Step& step, bool is_up, Frontier& frontier) {
  if (!step.far_slot) {
    if (!is_up && (step.is_source || step.is_target)) return false;
    if (!is_up) frontier.fail(step.slot);
    if (step.is_source) frontier.add_source(step.slot);
    if (step.is_target) frontier.add_target(step.slot);
  } else if (is_up) {
    frontier.join(step.slot, *step.far_slot);
    if (!step.one_way) frontier.join(*step.far_slot, step.slot);
  }
  frontier.release(step.released);
  if (step.terminals_are_seen && frontier.targets_are_reached()) return true;
  if (frontier.a_target_is_cut_off()) return false;
  if (step.source_is_seen && frontier.source_is_cut_off()) return false;
  return std::nullopt;
}

/// For each frontier before a step, what follows if its member is down, and if it is up.
using Layer = std::vector<std::array<Ref, 2>>;

std::vector<Layer> layers_of(const std::vector<Step>& steps, const Deadline& deadline) {
  int last_slot = 0;
  for (const Step& step : steps) last_slot = std::max(last_slot, step.slot);
  Frontier frontier(static_cast<std::size_t>(last_slot) + 1);
  State code;
  frontier.store(code);
  StateTable before;
  before.add(code);

  std::vector<Layer> layers;
  std::size_t frontiers = 0;
  for (const Step& step : steps) {
    StateTable after;
    const auto follow = [&](const State& from, bool is_up) {
      frontier.load(from);
      if (const auto settled = take(step, is_up, frontier)) return static_cast<Ref>(*settled);
      frontier.store(code);
      return first_frontier + after.add(code);
    };
    Layer& layer = layers.emplace_back();
    for (StateIndex index = 0; index < before.size(); ++index) {
      if (++frontiers % 4096 == 0) deadline.check();
      const State from = before[index];
      const Ref if_up = follow(from, true);
      layer.push_back({step.member ? follow(from, false) : if_up, if_up});
    }
    if (frontiers + after.size() > max_frontiers) {
      throw NoExact(
          fmt::format("the network's decision diagram has more than {} nodes", max_frontiers));
    }
    before = std::move(after);
  }
  return layers;
}

}  // namespace

std::vector<NodeId> members_in_order(const Network& network) {
  std::vector<NodeId> members;
  for (const Step& step : steps_through(network)) {
    if (step.member) members.push_back(*step.member);
  }
  return members;
}

Ref network_diagram(const Network& network, const std::function<Ref(NodeId)>& up,
                    DecisionDiagram& diagram, const Deadline& deadline) {
  const std::vector<Step> steps = steps_through(network);
  const std::vector<Layer> layers = layers_of(steps, deadline);
  std::vector<Ref> after;
  const auto resolve = [&](Ref next) {
    if (next < first_frontier) return next;
    return after.empty() ? DecisionDiagram::never : after[next - first_frontier];
  };
  for (std::size_t index = steps.size(); index-- > 0;) {
    const Ref member = steps[index].member ? up(*steps[index].member) : DecisionDiagram::always;
    std::vector<Ref> before;
    for (const auto& [if_down, if_up] : layers[index]) {
      before.push_back(diagram.choose(member, resolve(if_up), resolve(if_down)));
    }
    after = std::move(before);
  }
  return resolve(first_frontier);
}

bool is_connected(const Network& network, const std::function<bool(NodeId)>& is_up) {
  std::vector<bool> reached(network.vertices.size(), false);
  const auto enter = [&](std::size_t vertex) {
    const auto& member = network.vertices[vertex].member;
    if (reached[vertex] || (member && !is_up(*member))) return false;
    reached[vertex] = true;
    return true;
  };
  for (bool grew = enter(network.source); grew;) {
    grew = false;
    for (const Network::Link& link : network.links) {
      if (reached[link.from] == reached[link.to] || !is_up(link.member)) continue;
      grew |= reached[link.from] ? enter(link.to) : !link.one_way && enter(link.from);
    }
  }
  return reached[network.source] &&
         std::all_of(network.targets.begin(), network.targets.end(),
                     [&](std::size_t target) { return reached[target]; });
}

}  // namespace relsim::system
