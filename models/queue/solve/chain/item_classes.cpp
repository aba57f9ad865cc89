#include "models/queue/solve/chain/item_classes.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_kinds_of_item = 100'000;
constexpr std::size_t no_source = ~std::size_t{0};

/// The sizes that a source's items can have. Where no station counts bytes, the mean will do.
std::vector<Law::Atom> sizes_of(const Spec& spec, const ChainScope& scope, std::size_t index) {
  const Source& source = spec.sources[index];
  if (!source.size) return {{0, 1}};
  bool fills_memory = false;
  int transmissions = 0;
  for (const std::size_t station : spec.stations_of(index)) {
    if (!scope.position_of(station)) continue;
    fills_memory = fills_memory || spec.stations[station].byte_capacity;
    if (!spec.stations[station].bandwidth) continue;
    transmissions += spec.downstream_of({station})[station] ? 2 : 1;
  }
  if (transmissions > 1) {
    throw NoExact(fmt::format("an item of `{}` keeps its size from one `bandwidth` to the next",
                              source.name));
  }
  if (!fills_memory) return {{source.size->mean(), 1}};
  if (!source.size->is_discrete() || source.size->max() == HUGE_VAL) {
    throw NoExact(fmt::format("the sizes of `{}` are not a few fixed values", source.name));
  }
  return source.size->atoms();
}

/// The first source that has the same service at this station.
std::size_t service_number(const Station& station, std::size_t source) {
  const Law& own = station.service_for(source);
  const auto like = std::ranges::find(station.service_of, own, &SourceService::law);
  return static_cast<std::size_t>(like - station.service_of.begin());
}

}  // namespace

ItemClasses::ItemClasses(const Spec& spec, const ChainScope& scope)
    : has_ranks_(scope.keeps_ranks) {
  for (const std::size_t station : scope.stations) {
    const std::vector<bool> reached = spec.downstream_of({station});
    std::vector<std::size_t>& ahead = ahead_.emplace_back();
    for (const std::size_t other : scope.stations) {
      if (other == station || reached[other]) ahead.push_back(other);
    }
  }
  classify(spec, scope);
  if (has_ranks_ || !ranks_change_numbers(spec, scope)) return;
  has_ranks_ = true;
  classify(spec, scope);
}

/// Where all items are alike, their numbers do not depend on who goes first, unless a time that is
/// under way belongs to an item that is set aside or passed.
bool ItemClasses::ranks_change_numbers(const Spec& spec, const ChainScope& scope) const {
  if (spec.ranks == 1) return false;
  for (std::size_t position = 0; position < scope.stations.size(); ++position) {
    const Station& station = spec.stations[scope.stations[position]];
    if (!station.obeys_priority() && station.when_full != WhenFull::push_out) continue;
    const std::vector<const ItemClass*> here = at(position);
    if (here.size() > 1 || (station.patience && !station.patience->exponential_rate())) return true;
    if (station.order == Order::preemptive && !here.empty() &&
        (station.patience || here.front()->service.stages() > 1)) {
      return true;
    }
  }
  return false;
}

ItemClasses::Future ItemClasses::future_of(const Spec& spec, const ChainScope& scope,
                                           const Item& item) const {
  const Source& source = spec.sources[item.source];
  std::vector<std::size_t> stations = ahead_[*scope.position_of(item.station)];
  std::vector<std::size_t> way;
  if (!source.route.empty()) {
    stations.clear();
    for (std::size_t leg = item.leg;
         leg < source.route.size() && scope.position_of(source.route[leg]); ++leg) {
      stations.push_back(source.route[leg]);
    }
    // At the end of its route it is like any other item that can only leave.
    const auto stays = [&](const Route& route) { return scope.position_of(route.to).has_value(); };
    if (stations.size() > 1 || std::ranges::any_of(spec.stations[item.station].next, stays)) {
      way.push_back(no_source);
    }
  }
  bool needs_rank = false;
  bool needs_size = scope.keeps_sizes;
  for (const std::size_t index : stations) {
    const Station& station = spec.stations[index];
    needs_rank = needs_rank || station.obeys_priority() || station.when_full == WhenFull::push_out;
    needs_size = needs_size || station.byte_capacity;
    way.insert(way.end(), {index, service_number(station, item.source)});
  }
  const bool stands_apart = source.arrivals.is_closed || scope.marked_source == item.source;
  return {item.station, stands_apart ? item.source : no_source,
          has_ranks_ && needs_rank ? static_cast<int>(source.rank) : 0, needs_size ? item.bytes : 0,
          std::move(way)};
}

Label ItemClasses::label_of(const Spec& spec, const ChainScope& scope, const Item& item) {
  const std::optional<std::size_t> position = scope.position_of(item.station);
  if (!position) return no_item;
  if (const auto known = labels_.find(item); known != labels_.end()) return known->second;
  if (labels_.size() == max_kinds_of_item) throw NoExact("there are too many kinds of item");
  const auto [entry, is_new] =
      by_future_.try_emplace(future_of(spec, scope, item), static_cast<Label>(classes_.size()));
  if (is_new) {
    const Station& station = spec.stations[item.station];
    classes_.push_back(
        {.station = *position,
         .source = item.source,
         .is_closed = spec.sources[item.source].arrivals.is_closed,
         .rank = std::get<2>(entry->first),
         .bytes = std::get<3>(entry->first),
         .service = PhaseType(
             station.service_for(item.source),
             fmt::format("the {} of `{}`", station.clocked() ? "clock's period" : "service",
                         station.name))});
  }
  ItemClass& found = classes_[static_cast<std::size_t>(entry->second)];
  found.has_one_source = found.has_one_source && found.source == item.source;
  unrouted_.push_back(item);
  return labels_[item] = entry->second;
}

void ItemClasses::classify(const Spec& spec, const ChainScope& scope) {
  classes_.clear();
  entries_.clear();
  labels_.clear();
  by_future_.clear();
  for (const std::size_t station : scope.stations) {
    for (const std::size_t source : spec.stations[station].sources) {
      if (entries_.contains(source)) continue;
      for (const auto& [bytes, probability] : sizes_of(spec, scope, source)) {
        Entry& entry = entries_[source].emplace_back(Entry{probability, bytes});
        for (const std::size_t first : spec.sources[source].entries()) {
          entry.labels.push_back(label_of(spec, scope, {source, bytes, first, 0}));
        }
      }
    }
  }
  while (!unrouted_.empty()) {
    const Item item = unrouted_.back();
    unrouted_.pop_back();
    const std::vector<std::size_t>& route = spec.sources[item.source].route;
    std::map<Label, double> ways;
    const auto go = [&](std::size_t station, std::size_t leg, double probability) {
      ways[label_of(spec, scope, {item.source, item.bytes, station, leg})] += probability;
    };
    if (route.empty()) {
      const Station& station = spec.stations[item.station];
      for (const Route& next : station.next) go(next.to, 0, next.probability);
      if (station.leaving > 0) ways[no_item] += station.leaving;
    } else if (item.leg + 1 < route.size()) {
      go(route[item.leg + 1], item.leg + 1, 1);
    } else {
      ways[no_item] = 1;
    }
    std::vector<ItemClass::Onward>& onward =
        classes_[static_cast<std::size_t>(labels_.at(item))].onward;
    if (!onward.empty()) continue;
    for (const auto& [label, probability] : ways) onward.push_back({label, probability});
  }
}

std::vector<const ItemClass*> ItemClasses::at(std::size_t station) const {
  std::vector<const ItemClass*> here;
  for (const ItemClass& each : classes_) {
    if (each.station == station) here.push_back(&each);
  }
  return here;
}

bool ItemClasses::tells_apart(std::size_t source, std::size_t station) const {
  return std::ranges::none_of(labels_, [&](const auto& entry) {
    const ItemClass& each = (*this)[entry.second];
    return entry.first.source == source && each.station == station && !each.has_one_source;
  });
}

}  // namespace relsim::queue
