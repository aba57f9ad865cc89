#include "models/system/solve/modules.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_set>

namespace relsim::system::solver {
namespace {

/// Gathers what the focus depends on. Nodes, crews, stocks, shocks and the phases are numbered
/// together as elements, and those that act on each other are united.
class Splitter {
 public:
  Splitter(const Spec& spec, const Dependence& dependence, const Focus& focus)
      : spec_(spec),
        dependence_(dependence),
        focus_(focus),
        first_stock_(spec.nodes() + spec.crews.size()),
        first_shock_(first_stock_ + spec.stocks.size()),
        phases_(first_shock_ + spec.shocks.size()),
        leaders_(phases_ + 1),
        inside_(leaders_.size(), false),
        rivals_joined_(spec.crews.size(), 0) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
  }

  std::vector<Module> modules() {
    if (focus_.stock) include(first_stock_ + *focus_.stock);
    for (const NodeId block : focus_.as_one ? focus_.roots : focus_.whole) include(block);
    if (focus_.with_phases) include(phases_);
    const std::vector<bool> visible = visible_nodes();
    for (NodeId node = 0; node < spec_.nodes(); ++node) {
      if (visible[node] && has_own_state(node)) include(node);
    }
    while (!open_.empty()) {
      const std::size_t element = open_.back();
      open_.pop_back();
      follow(element);
    }
    if (focus_.as_one) unite_all();
    for (NodeId node = spec_.parts.size(); node < spec_.nodes(); ++node) {
      if (visible[node] && !inside_[node]) absorb(node);
    }
    return collect();
  }

 private:
  [[nodiscard]] bool has_own_state(NodeId node) const {
    return spec_.is_part(node) || dependence_.tracks_members(node) ||
           spec_.block(node).time_reserve > 0 || spec_.block(node).kind == Block::Kind::phased;
  }

  /// The roots, and the members of the visible blocks that lie in no module.
  [[nodiscard]] std::vector<bool> visible_nodes() const {
    std::vector<bool> visible(spec_.nodes(), false);
    for (const NodeId root : focus_.roots) visible[root] = true;
    for (NodeId node = spec_.nodes(); node-- > spec_.parts.size();) {
      if (!visible[node] || inside_[node] || has_own_state(node)) continue;
      for (const NodeId member : spec_.block(node).members) visible[member] = true;
    }
    return visible;
  }

  std::size_t leader(std::size_t element) {
    while (leaders_[element] != element) element = leaders_[element] = leaders_[leaders_[element]];
    return element;
  }

  void include(std::size_t element) {
    if (!inside_[element]) open_.push_back(element);
    inside_[element] = true;
  }

  void join(std::size_t element, std::size_t cause) {
    include(cause);
    const std::size_t head = leader(element);
    leaders_[leader(cause)] = head;
  }

  void unite_all() {
    const auto first =
        static_cast<std::size_t>(std::find(inside_.begin(), inside_.end(), true) - inside_.begin());
    for (std::size_t element = first; element < inside_.size(); ++element) {
      if (inside_[element]) join(first, element);
    }
  }

  void follow(std::size_t element) {
    if (element < spec_.nodes()) {
      follow_node(element);
    } else if (element >= first_stock_ && element < first_shock_) {
      const std::size_t stock = element - first_stock_;
      for (const NodeId user : dependence_.stock_users(stock)) join(element, user);
      for (const auto other : dependence_.linked_stocks(stock)) join(element, first_stock_ + other);
    }
  }

  void follow_node(NodeId node) {
    const Switch* switch_over = dependence_.imperfect_switch(node);
    if (switch_over != nullptr && switch_over->part) join(node, *switch_over->part);
    if (dependence_.feels_idleness(node)) {
      for (const NodeId holder : spec_.holders[node]) join(node, holder);
    }
    if (dependence_.feels_phases(node) && !dependence_.has_fixed_phases()) join(node, phases_);
    if (spec_.is_part(node)) {
      follow_part(node);
      return;
    }
    for (const NodeId member : spec_.block(node).members) {
      join(node, member);
      if (!spec_.block(node).exclusive) continue;
      for (const NodeId other : dependence_.exclusive_users(member)) join(node, other);
    }
  }

  void follow_part(NodeId node) {
    for (const std::size_t stock : dependence_.stocks_of(node)) join(node, first_stock_ + stock);
    for (const auto& governor : dependence_.governors(node)) join(node, governor.block);
    for (const std::size_t shock : dependence_.shocks_on(node)) join(node, first_shock_ + shock);
    if (dependence_.stops_with_system(node)) join(node, *spec_.system);
    for (const auto& [crew, rivals] : dependence_.crew_ties(node)) {
      if (rivals == 0) continue;
      join(node, spec_.nodes() + crew);
      for (std::size_t& joined = rivals_joined_[crew]; joined < rivals;) {
        join(node, dependence_.crew_users(crew)[joined++]);
      }
    }
  }

  /// A block over several nodes of one module is one output in place of many.
  void absorb(NodeId block) {
    const std::vector<NodeId>& members = spec_.block(block).members;
    const std::size_t head = leader(members.front());
    const auto is_with_first = [&](NodeId node) { return inside_[node] && leader(node) == head; };
    const auto is_first = [&](NodeId node) { return node == members.front(); };
    if (std::all_of(members.begin(), members.end(), is_with_first) &&
        !std::all_of(members.begin(), members.end(), is_first)) {
      inside_[block] = true;
      leaders_[block] = head;
    }
  }

  std::vector<Module> collect() {
    std::vector<Module> modules;
    std::vector<std::optional<std::size_t>> index_of(leaders_.size());
    const auto module_of = [&](std::size_t element) -> Module& {
      auto& index = index_of[leader(element)];
      if (!index) {
        index = modules.size();
        modules.emplace_back();
      }
      return modules[*index];
    };
    if (focus_.stock) module_of(first_stock_ + *focus_.stock);
    for (std::size_t element = 0; element < leaders_.size(); ++element) {
      if (inside_[element]) enter(element, module_of(element));
    }
    for (const Module::Output& output : outputs()) module_of(output.node).outputs.push_back(output);
    for (Module& module : modules) {
      std::sort(module.crews.begin(), module.crews.end());
      module.crews.erase(std::unique(module.crews.begin(), module.crews.end()), module.crews.end());
    }
    return modules;
  }

  void enter(std::size_t element, Module& module) const {
    if (element == phases_) {
      module.follows_phases = true;
    } else if (element >= first_shock_) {
      module.shocks.push_back(element - first_shock_);
    } else if (element >= first_stock_) {
      module.stocks.push_back(element - first_stock_);
    } else if (element < spec_.nodes()) {
      module.nodes.push_back(element);
      module.stops_while_down |= spec_.is_part(element) && dependence_.stops_with_system(element);
      module.follows_phases |= dependence_.feels_phases(element);
      // A crew with a member for each unit ties nothing, so several modules may have it.
      for (const auto& tie : dependence_.crew_ties(element)) module.crews.push_back(tie.crew);
    }
  }

  [[nodiscard]] std::vector<Module::Output> outputs() const {
    std::vector<Module::Output> all(spec_.nodes());
    for (const NodeId node : focus_.decisive) all[node].decisive = true;
    for (const NodeId root : focus_.roots) {
      if (!focus_.counts_units || !spec_.is_part(root)) continue;
      const auto units = static_cast<unsigned>(spec_.parts[root].count);
      all[root].count_bits = static_cast<int>(std::bit_width(units));
    }
    const std::vector<bool> visible = visible_nodes();
    for (NodeId node = 0; node < all.size(); ++node) all[node].node = node;
    std::erase_if(all, [&](const auto& one) { return !visible[one.node] || !inside_[one.node]; });
    return all;
  }

  const Spec& spec_;
  const Dependence& dependence_;
  const Focus& focus_;
  std::size_t first_stock_, first_shock_, phases_;
  std::vector<std::size_t> leaders_;
  std::vector<bool> inside_;
  std::vector<std::size_t> open_;
  std::vector<std::size_t> rivals_joined_;  ///< Each crew has an entry.
};

bool is_plain(const Block& block, Joint joint) {
  return block.kind == Block::Kind::at_least && block.time_reserve == 0 &&
         block.need == (joint == Joint::series ? std::ssize(block.members) : 1);
}

}  // namespace

Outcome Module::outcome(const std::function<bool(NodeId)>& is_up,
                        const std::function<int(NodeId)>& sound_units) const {
  Outcome bits;
  for (const Output& output : outputs) {
    bits.push_back(is_up(output.node));
    const int units = output.count_bits > 0 ? sound_units(output.node) : 0;
    for (int bit = 0; bit < output.count_bits; ++bit) bits.push_back((units >> bit) % 2 == 1);
  }
  return bits;
}

Features features_in(const Spec& spec, const Dependence& dependence, const Module& module) {
  Features features = spec.declared_features;
  features.add(Feature::stops_while_down, module.stops_while_down);
  features.add(Feature::phases, module.follows_phases);
  for (const NodeId node : module.nodes) {
    // A crew counts only if it can keep a unit waiting, and is then among the module's crews.
    Features without_effect{Feature::crew};
    without_effect.add(Feature::imperfect_switch, dependence.imperfect_switch(node) == nullptr);
    // A spare that is never switched to never has to start.
    without_effect.add(Feature::failed_start, dependence.imperfect_switch(node) == nullptr &&
                                                  !dependence.feels_idleness(node));
    const Features own =
        spec.is_part(node) ? features_of(spec.parts[node]) : features_of(spec.block(node));
    features |= own.without(without_effect);
  }
  for (const std::size_t crew : module.crews) features |= features_of(spec.crews[crew]);
  for (const std::size_t stock : module.stocks) features |= features_of(spec.stocks[stock]);
  for (const std::size_t shock : module.shocks) features |= features_of(spec.shocks[shock]);
  return features;
}

std::vector<Module> split(const Spec& spec, const Dependence& dependence, const Focus& focus) {
  return Splitter(spec, dependence, focus).modules();
}

Opened open_up(const Spec& spec, NodeId subject, Joint joint) {
  Opened opened;
  std::unordered_set<NodeId> seen_blocks;
  for (std::vector<NodeId> open{subject}; !open.empty();) {
    const NodeId node = open.back();
    open.pop_back();
    if (spec.is_part(node) || !is_plain(spec.block(node), joint)) {
      opened.members.push_back(node);
    } else if (seen_blocks.insert(node).second) {
      opened.blocks.push_back(node);
      open.insert(open.end(), spec.block(node).members.begin(), spec.block(node).members.end());
    }
  }
  std::sort(opened.members.begin(), opened.members.end());
  opened.members.erase(std::unique(opened.members.begin(), opened.members.end()),
                       opened.members.end());
  return opened;
}

}  // namespace relsim::system::solver
