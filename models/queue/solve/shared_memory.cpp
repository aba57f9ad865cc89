#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>

#include "models/queue/solve/formulas.hpp"

namespace relsim::queue {
namespace {

constexpr double max_memory_steps = 6e8;

/// The items of one source that have one size.
struct SizeClass {
  std::size_t source;
  std::size_t cells;
  double rate;
  double service;
};

/// Sizes and the capacity in their greatest common measure.
struct Cells {
  std::vector<SizeClass> classes;
  std::size_t capacity = 0;
};

std::optional<Cells> cells_of(const Spec& spec, const Station& station) {
  constexpr double bits = 8;
  Cells cells;
  std::size_t unit = 0;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const double rate = station.traffic.by_source[index];
    if (rate == 0) continue;
    const Law& size = *spec.sources[index].size;
    if (!size.is_discrete() || size.min() == 0 || size.max() > 1e15) return std::nullopt;
    for (const auto& [bytes, share] : size.atoms()) {
      const double whole = std::round(bytes * bits);
      if (std::abs(bytes * bits - whole) > 1e-14 * whole) return std::nullopt;
      cells.classes.push_back(
          {index, static_cast<std::size_t>(whole), rate * share,
           station.bandwidth ? bytes / *station.bandwidth : station.service_for(index).mean()});
      unit = std::gcd(unit, cells.classes.back().cells);
    }
  }
  const double capacity =
      *station.byte_capacity * bits * (1 + byte_tolerance) / static_cast<double>(unit);
  if (capacity > max_counts) return std::nullopt;
  cells.capacity = static_cast<std::size_t>(capacity);
  for (SizeClass& each : cells.classes) each.cells /= unit;
  return cells;
}

/// For one size: the weight of the states in which it is lost, and of those in which it gets in by
/// the number of items that it finds.
struct Outcomes {
  ExtendedRange lost = 0;
  std::vector<ExtendedRange> admitted;
};

struct MemoryLaw {
  std::vector<ExtendedRange> items;  ///< It is empty if they were not counted.
  std::map<std::size_t, Outcomes> by_size;

  /// Adds the states with one more item than the last, by the cells that they fill.
  void add_level(const std::vector<ExtendedRange>& weights, std::size_t first, bool has_place,
                 std::size_t capacity) {
    for (auto& [size, outcomes] : by_size) {
      const std::size_t fitting =
          has_place && first + size <= capacity ? capacity - size - first + 1 : 0;
      const auto end =
          weights.begin() + static_cast<std::ptrdiff_t>(std::min(fitting, weights.size()));
      outcomes.admitted.push_back(std::accumulate(weights.begin(), end, ExtendedRange{0}));
      outcomes.lost += std::accumulate(end, weights.end(), ExtendedRange{0});
    }
  }
};

/// The load that each size offers.
std::map<std::size_t, ExtendedRange> loads_of(const Cells& cells) {
  std::map<std::size_t, ExtendedRange> loads;
  for (const SizeClass& each : cells.classes) loads[each.cells] += each.rate * each.service;
  return loads;
}

/// A row of items has the weight that it would have with endless memory, if it fits.
std::optional<MemoryLaw> by_items_and_cells(const Station& station, const Cells& cells,
                                            const Deadline& deadline) {
  const std::map<std::size_t, ExtendedRange> loads = loads_of(cells);
  const std::size_t smallest = loads.begin()->first;
  const std::size_t largest = loads.rbegin()->first;
  const double levels =
      std::min(static_cast<double>(cells.capacity) / static_cast<double>(smallest),
               static_cast<double>(station.capacity()));
  const double width = std::min(static_cast<double>(cells.capacity) / 2,
                                levels * static_cast<double>(largest - smallest));
  if (2 * levels * (width + 1) * static_cast<double>(loads.size()) > max_memory_steps) {
    return std::nullopt;
  }
  MemoryLaw law;
  for (const auto& entry : loads) law.by_size[entry.first];
  std::vector<ExtendedRange> level{1};
  for (std::int64_t items = 0;; ++items) {
    deadline.check();
    const std::size_t first = static_cast<std::size_t>(items) * smallest;
    law.items.push_back(std::accumulate(level.begin(), level.end(), ExtendedRange{0}));
    law.add_level(level, first, items < station.capacity(), cells.capacity);
    if (!(law.items.back() < 1e4000L)) return std::nullopt;
    if (items == station.capacity() || first + smallest > cells.capacity ||
        law.items.back() < negligible) {
      return law;
    }
    std::vector<ExtendedRange> next(
        std::min(level.size() + largest - smallest, cells.capacity - first - smallest + 1));
    for (const auto& [size, load] : loads) {
      const ExtendedRange factor =
          load / static_cast<ExtendedRange>(std::min(items + 1, station.servers));
      for (std::size_t at = 0; at < level.size() && at + size - smallest < next.size(); ++at) {
        next[at + size - smallest] += factor * level[at];
      }
    }
    level = std::move(next);
  }
}

/// With a server for every item, the cells that are filled have a recursion of their own.
std::optional<MemoryLaw> by_cells(const Cells& cells, const Deadline& deadline) {
  const std::map<std::size_t, ExtendedRange> loads = loads_of(cells);
  std::vector<ExtendedRange> weights(cells.capacity + 1);
  weights[0] = 1;
  for (std::size_t filled = 1; filled <= cells.capacity; ++filled) {
    if (filled % 1024 == 0) deadline.check();
    for (const auto& [size, load] : loads) {
      if (size <= filled) weights[filled] += load * size * weights[filled - size] / filled;
    }
    if (weights[filled] < 1e4000L) continue;
    for (std::size_t at = 0; at <= filled; ++at) weights[at] *= 1e-3000L;
  }
  MemoryLaw law;
  for (const auto& entry : loads) law.by_size[entry.first];
  law.add_level(weights, 0, true, cells.capacity);
  return law;
}

Profile profile_in_memory(const Station& station, const Cells& cells, const MemoryLaw& law,
                          std::optional<std::size_t> source) {
  ExtendedRange lost = 0;
  ExtendedRange admitted = 0;
  ExtendedRange lost_cells = 0;
  ExtendedRange admitted_cells = 0;
  ExtendedRange work = 0;
  ExtendedRange waits = 0;
  std::vector<ExtendedRange> found;
  for (const SizeClass& each : cells.classes) {
    if (source.value_or(each.source) != each.source) continue;
    const Outcomes& outcomes = law.by_size.at(each.cells);
    lost += each.rate * outcomes.lost;
    lost_cells += each.rate * outcomes.lost * each.cells;
    found.resize(outcomes.admitted.size());
    for (std::size_t items = 0; items < found.size(); ++items) {
      const ExtendedRange flow = each.rate * outcomes.admitted[items];
      const std::int64_t ahead = static_cast<std::int64_t>(items) + 1 - station.servers;
      found[items] += flow;
      admitted += flow;
      admitted_cells += flow * each.cells;
      work += flow * each.service;
      if (ahead > 0) waits += flow * each.service * ahead / station.servers;
    }
  }
  Profile profile{.loss = probability_of(lost, admitted),
                  .byte_loss = probability_of(lost_cells, admitted_cells)};
  if (!source) profile.throughput = station.traffic.total() * profile.loss->no;
  if (admitted == 0) return profile;
  profile.wait = static_cast<double>(waits / admitted);
  profile.service = static_cast<double>(work / admitted);
  if (waits == 0) {
    profile.wait_exceeds = [](double /*t*/) { return Probability{}; };
  } else {
    add_markov_wait_tail(profile, station, Counts(0, std::move(found)));
  }
  return profile;
}

std::optional<Profile> memory_profile(const IsolatedStation& isolated, bool counts_items) {
  const Station& station = isolated.station;
  if (!isolated.poisson || !station.byte_capacity) return std::nullopt;
  const std::optional<Cells> cells = cells_of(isolated.spec, station);
  if (!cells) return std::nullopt;
  const std::size_t max_items = cells->capacity / loads_of(*cells).begin()->first;
  const bool has_ample_servers = static_cast<std::int64_t>(max_items) <= station.servers;
  const bool is_insensitive = has_ample_servers || is_symmetric(station) || station.places == 0;
  const bool is_markov = station.service.exponential_rate() && !station.ranks_items();
  if (counts_items ? !is_insensitive && !is_markov : !has_ample_servers) return std::nullopt;
  std::optional<MemoryLaw> found = counts_items
                                       ? by_items_and_cells(station, *cells, isolated.deadline)
                                       : by_cells(*cells, isolated.deadline);
  if (!found) return std::nullopt;
  const auto law = std::make_shared<const MemoryLaw>(std::move(*found));
  Profile profile = profile_in_memory(station, *cells, *law, std::nullopt);
  profile.method = isolated.named(counts_items ? "product form within the capacity"
                                               : "recursion of Kaufman and Roberts");
  profile.of_source = [&station, cells = *cells, law](std::size_t source) {
    return profile_in_memory(station, cells, *law, source);
  };
  if (counts_items) {
    profile.state = [items = Counts(0, law->items)](std::int64_t count) { return items.is(count); };
  }
  return profile;
}

constexpr Features any_memory = any_service.with(
    {Feature::several_servers, Feature::unlimited_servers, Feature::finite_capacity,
     Feature::processor_sharing, Feature::byte_capacity});

}  // namespace

constexpr StationFormula kaufman_roberts{
    {"the recursion of Kaufman and Roberts", any_memory},
    [](const IsolatedStation& isolated) { return memory_profile(isolated, false); }};

constexpr StationFormula shared_memory{
    {"the product form within a capacity", any_memory},
    [](const IsolatedStation& isolated) { return memory_profile(isolated, true); }};

}  // namespace relsim::queue
