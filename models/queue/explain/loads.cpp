#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "models/queue/explain/figures.hpp"

namespace relsim::queue {
namespace {

std::string number_of(std::int64_t count, const char* thing) {
  return count == unlimited ? fmt::format("unlimited {}s", thing)
                            : fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string equipment_of(const Station& station) {
  std::string text = station.clocked() ? "a clock" : number_of(station.servers, "server");
  if (!station.phases.empty()) text = "up to " + text;
  if (station.finite()) text += ", " + number_of(station.places, "place");
  if (station.byte_capacity) text += fmt::format(", {:.10g} B", *station.byte_capacity);
  return text;
}

/// The bottleneck has the greatest load. Where the flows depend on the queues, it is the station
/// whose servers work most, since time spent blocked is no work.
void mark_bottleneck(std::vector<StationLoad>& stations) {
  const bool goes_by_load = std::ranges::all_of(
      stations, [](const StationLoad& station) { return station.is_load_exact || !station.load; });
  const auto pressure = [&](const StationLoad& station) {
    if (goes_by_load) return station.load.value_or(0);
    return station.utilization.value_or(Amount{}).value - station.blocked.value_or(Amount{}).value;
  };
  double greatest = 0;
  for (const StationLoad& station : stations) greatest = std::max(greatest, pressure(station));
  if (stations.size() < 2 || greatest == 0) return;
  for (StationLoad& station : stations) {
    // A simulation cannot tell apart stations whose intervals reach the greatest value.
    const auto& busy = station.utilization;
    const double slack = goes_by_load || !busy || busy->is_exact() ? 0 : busy->high - busy->low;
    station.is_bottleneck = pressure(station) + slack >= greatest * (1 - 1e-9);
  }
}

Drawing::Node station_box(const StationLoad& station) {
  std::string label = station.name + "\n" + station.equipment;
  if (station.load && station.is_load_exact) {
    label += fmt::format("\nload {:.3g}", *station.load);
  } else if (station.utilization) {
    label += fmt::format("\nbusy {:.0f}%", 100 * station.utilization->value);
    if (station.blocked && station.blocked->value >= 0.005)
      label += fmt::format(", blocked {:.0f}%", 100 * station.blocked->value);
  }
  if (station.is_bottleneck) label += "\nbottleneck";
  return {label, Drawing::Shape::box, station.is_bottleneck};
}

Drawing network_drawing(const Spec& spec, const std::vector<StationLoad>& loads) {
  Drawing drawing{.title = "Network", .caption = "Ovals are sources, and boxes stations."};
  for (std::size_t index = 0; index < loads.size(); ++index) {
    drawing.nodes.push_back(station_box(loads[index]));
    for (const auto& [to, probability] : spec.stations[index].next) {
      drawing.lines.push_back(
          {index, to, probability < 1 ? fmt::format("{:.3g}%", 100 * probability) : ""});
    }
  }
  for (const Source& source : spec.sources) {
    const ArrivalProcess& arrivals = source.arrivals;
    std::string label = source.name;
    if (arrivals.count > 1)
      label +=
          fmt::format(arrivals.is_closed ? fmt::runtime("\npopulation {}") : fmt::runtime("\n× {}"),
                      arrivals.count);
    const std::vector<std::size_t> entries = source.entries();
    for (std::size_t turn = 0; turn < entries.size(); ++turn) {
      const std::string choice =
          source.pick == Pick::shortest ? "if shortest" : fmt::format("choice {}", turn + 1);
      drawing.lines.push_back(
          {drawing.nodes.size(), entries[turn], entries.size() > 1 ? choice : ""});
    }
    drawing.nodes.push_back({label, Drawing::Shape::oval});
    std::set<std::pair<std::size_t, std::size_t>> legs;
    for (std::size_t leg = 1; leg < source.route.size(); ++leg) {
      if (legs.emplace(source.route[leg - 1], source.route[leg]).second)
        drawing.lines.push_back({source.route[leg - 1], source.route[leg], source.name});
    }
  }
  return drawing;
}

}  // namespace

void add_loads(Explanation& explanation, Probe& probe, bool draws_any_size) {
  constexpr double events = 400'000;
  constexpr std::size_t max_nodes = 30;
  const Spec& spec = probe.spec();
  std::vector<StationLoad>& loads = explanation.queues.stations;
  std::vector<Probe::Group> groups;
  for (const Station& station : spec.stations) {
    Probe::Group& group = groups.emplace_back(Probe::Group{{Metric::utilization, loads.size()}});
    if (spec.can_be_blocked(station)) group.push_back({Metric::blocked, loads.size()});
    loads.push_back(
        {.name = station.name,
         .equipment = equipment_of(station),
         .load = station.servers == unlimited ? std::nullopt : std::optional(station.load()),
         .is_load_exact = station.traffic.exact,
         .is_overloaded = station.traffic.is_known() && spec.overloaded(station)});
  }
  const std::vector<Probe::Values> found = probe.find(groups, events);
  for (std::size_t index = 0; index < loads.size(); ++index) {
    loads[index].utilization = found[index].front();
    if (found[index].size() > 1) loads[index].blocked = found[index].back();
  }
  mark_bottleneck(loads);
  const std::size_t nodes = spec.sources.size() + spec.stations.size();
  if (draws_any_size || (loads.size() > 1 && nodes <= max_nodes)) {
    explanation.drawings.push_back(network_drawing(spec, loads));
  } else if (nodes > max_nodes) {
    explanation.left_out.emplace_back(
        "The network is too large to draw here; `relsim explain --dot-structure` draws it.");
  }
}

}  // namespace relsim::queue
