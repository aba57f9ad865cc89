#include "models/queue/solve/chain/long_run_sums.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

void add_contents(StationSums& sums, const MarkovStation& rules, const ItemClasses& classes,
                  const Contents& contents, double probability) {
  const int items = contents.items();
  const int busy = rules.is_shared() ? std::min(items, rules.on_duty(contents)) : contents.busy();
  sums.weights.resize(std::max(sums.weights.size(), static_cast<std::size_t>(items) + 1));
  sums.weights[static_cast<std::size_t>(items)] += probability;
  sums.busy += probability * busy;
  sums.queued += probability * (items - busy);
  for (const std::vector<Group>* groups : {&contents.servers, &contents.line}) {
    const bool is_served = groups == &rules.in_service(contents);
    for (const Group& group : *groups) {
      if (!group.item.is_there()) continue;
      const double weight = probability * group.count;
      for (ItemSums* part : {&sums.all, &sums.by_source[classes[group.item.label].source]}) {
        part->present += weight;
        part->delayed += is_served ? weight * rules.delay(contents, group) : weight;
      }
      if (group.item.is_blocked())
        sums.blocked += rules.is_shared() ? weight * busy / items : weight;
    }
  }
}

}  // namespace

ItemSums StationSums::of(std::optional<std::size_t> source,
                         std::optional<std::size_t> phase) const {
  if (!source && !phase) return all;
  const std::map<std::size_t, ItemSums>& parts = source ? by_source : by_phase;
  const auto found = parts.find(source ? *source : *phase);
  return found == parts.end() ? ItemSums() : found->second;
}

void LongRunSums::add_state(const MarkovNetwork& network, const NetworkState& state,
                            double probability) {
  stations.resize(network.stations().size());
  if (network.is_at_cut(state)) at_cut += probability;
  for (std::size_t station = 0; station < stations.size(); ++station) {
    add_contents(stations[station], network.stations()[station], network.classes(),
                 state.stations[station], probability);
  }
  network.list_moves(
      state, {[](NetworkState& /*next*/, double /*rate*/) {},
              [&](const Event& event, double rate) { add_event(event, probability * rate); }});
}

void LongRunSums::add_event(const Event& event, double rate) {
  StationSums& sums = stations[event.station];
  const auto kind = static_cast<std::size_t>(event.kind);
  for (ItemSums* part : {&sums.all, &sums.by_source[event.source],
                         &sums.by_phase[static_cast<std::size_t>(event.phase)]}) {
    part->items[kind] += rate;
    part->bytes[kind] += rate * event.bytes;
  }
}

}  // namespace relsim::queue
