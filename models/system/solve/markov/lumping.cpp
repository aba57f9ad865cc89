#include "models/system/solve/markov/lumping.hpp"

#include <functional>
#include <numeric>

namespace relsim::system::solver {
namespace {

bool belongs_to_a_node(Role role) { return role <= Role::repairing; }

}  // namespace

Lumping::Lumping(const ChainLayout& layout) : layout_(layout) {
  std::map<std::size_t, Level, std::greater<>> by_depth;
  for (const Symmetry& set : layout.module.symmetries) {
    Level& level = by_depth[set.multitude];
    level.places.resize(layout.spec.nodes());
    for (const std::vector<NodeId>& copy : set.copies) {
      for (std::size_t node = 0; node < copy.size(); ++node) {
        level.places[copy[node]] = {static_cast<int>(level.copies.size()), static_cast<int>(node)};
      }
      level.copies.push_back(&copy);
    }
    level.set_ends.push_back(level.copies.size());
  }
  for (auto& [depth, level] : by_depth) levels_.push_back(std::move(level));
}

bool Lumping::holds_units_out(const StateEncoding::Run& run) const {
  const Role role = run.where().role;
  return role == Role::unnoticed || role == Role::repairing || role == Role::queue ||
         role == Role::at_work || role == Role::due || (role == Role::waiting && run.item.who >= 0);
}

void Lumping::describe(const Level& level, const StateEncoding& state) {
  descriptions_.resize(std::max(descriptions_.size(), level.copies.size()));
  for (auto& description : descriptions_) description.clear();
  int position = 0;
  int list = -1;
  for (const StateEncoding::Run& run : state.runs()) {
    position = std::exchange(list, run.list) == run.list ? position + 1 : 0;
    const auto [role, owner] = run.where();
    const bool is_out = holds_units_out(run);
    if (!is_out && !belongs_to_a_node(role)) continue;
    const NodeId node = is_out ? layout_.job(run.item.who).part : owner;
    const Level::Place place = level.places[node];
    if (place.copy < 0) continue;
    // The order of the jobs at work follows from the copies' numbers, so it says nothing.
    descriptions_[static_cast<std::size_t>(place.copy)].push_back(
        {belongs_to_a_node(role) ? -1 - static_cast<int>(role) : run.list, place.node,
         role == Role::at_work ? 0 : position,
         run.item.who - (is_out ? layout_.first_job(node) : 0), run.item.phase, run.count});
  }
  for (auto& description : descriptions_) std::sort(description.begin(), description.end());
}

void Lumping::sort_copies(StateEncoding& state) {
  for (const Level& level : levels_) {
    describe(level, state);
    std::vector<std::size_t> order(level.copies.size());
    std::iota(order.begin(), order.end(), 0);
    std::size_t first = 0;
    for (const std::size_t end : level.set_ends) {
      std::stable_sort(
          order.begin() + static_cast<std::ptrdiff_t>(std::exchange(first, end)),
          order.begin() + static_cast<std::ptrdiff_t>(end),
          [&](std::size_t a, std::size_t b) { return descriptions_[a] < descriptions_[b]; });
    }
    if (std::is_sorted(order.begin(), order.end())) continue;
    std::vector<std::size_t> rank(order.size());
    for (std::size_t index = 0; index < order.size(); ++index) rank[order[index]] = index;
    const auto moved = [&](NodeId node) {
      const auto [copy, within] = level.places[node];
      if (copy < 0) return node;
      return (
          *level.copies[rank[static_cast<std::size_t>(copy)]])[static_cast<std::size_t>(within)];
    };
    state.rename([&](const StateEncoding::Run& run) {
      List list = run.where();
      Item item = run.item;
      if (holds_units_out(run)) {
        const NodeId part = layout_.job(item.who).part;
        item.who += layout_.first_job(moved(part)) - layout_.first_job(part);
      }
      if (belongs_to_a_node(list.role)) list.owner = moved(list.owner);
      return std::pair(list, item);
    });
  }
}

void Lumping::find_alike(const StateEncoding& state) {
  if (!has_copies()) return;
  multiplicities_.assign(layout_.spec.nodes(), 1);
  for (const Level& level : levels_) {
    describe(level, state);
    std::size_t first = 0;
    for (const std::size_t set_end : level.set_ends) {
      while (first < set_end) {
        std::size_t end = first + 1;
        for (; end < set_end && descriptions_[end] == descriptions_[first]; ++end) {
          for (const NodeId node : *level.copies[end]) multiplicities_[node] = 0;
        }
        for (const NodeId node : *level.copies[first])
          multiplicities_[node] *= static_cast<double>(end - first);
        first = end;
      }
    }
  }
}

}  // namespace relsim::system::solver
