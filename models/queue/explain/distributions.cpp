#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/queue/explain/figures.hpp"

namespace relsim::queue {
namespace {

/// A distribution that is sought: the measure without its argument, and the means that give its
/// scale.
struct Sought {
  std::string subject, name;
  Measure measure;
  Probe::Group scale;
};

std::vector<Sought> sought_distributions(const Spec& spec,
                                         const std::vector<std::size_t>& stations) {
  constexpr std::size_t max_sources = 4;
  std::vector<Sought> sought;
  for (const std::size_t index : stations) {
    const Station& station = spec.stations[index];
    if (station.capacity() == 0) continue;
    sought.push_back({station.name,
                      "state",
                      {Metric::state, index},
                      {{Metric::in_system, index}, {Metric::state, index}}});
    const Measure tail{Metric::wait_exceeds, index};
    sought.push_back({station.name, "wait_exceeds", tail, {{Metric::wait, index}, tail}});
  }
  for (std::size_t index = 0, added = 0; index < spec.sources.size() && added < max_sources;
       ++index) {
    const Source& source = spec.sources[index];
    if (spec.stations_of(index).size() < 2) continue;
    sought.push_back({source.name,
                      "sojourn_exceeds",
                      {Metric::source_sojourn_exceeds, source.to, index},
                      {{Metric::source_sojourn, source.to, index}}});
    ++added;
  }
  return sought;
}

/// The least of 1, 2 and 5 times a power of ten that is no smaller.
double rounded_up(double rough) {
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
}

/// Returns arguments in equal steps, as far as even a geometric tail is down to a thousandth.
std::vector<double> arguments_for(const Spec& spec, const Sought& sought,
                                  const Probe::Values& scale) {
  const bool is_count = sought.measure.metric == Metric::state;
  if (!scale.front() || !(scale.front()->value < 1e12 || !is_count)) return {};
  // The scale is the mean given that it is not 0.
  const double second = scale.size() > 1 && scale.back() ? scale.back()->value : is_count ? 0 : 1;
  const double positive = is_count ? 1 - second : second;
  const double mean = positive > 0 ? scale.front()->value / positive : 0;
  if (!std::isfinite(mean) || (!is_count && mean <= 0)) return {};
  double last = (sought.measure.source ? 5 : 7) * mean, step = 0;
  if (is_count) {
    const double max_levels = scale.front()->is_exact() ? 250 : 40;
    const auto capacity = static_cast<double>(spec.stations[sought.measure.station].capacity());
    last = capacity < max_levels ? capacity : std::min(capacity, std::round(last) + 6);
    step = std::floor(last / max_levels) + 1;
  } else {
    constexpr double max_steps = 32;
    step = rounded_up(last / max_steps);
  }
  std::vector<double> arguments;
  for (int i = 0; i * step <= last; ++i) arguments.push_back(i * step);
  return arguments;
}

/// Drops the far end where there is nothing to see.
void trim(Tabulation& table, double least_share_of_peak) {
  double peak = 0;
  for (const Tabulation::Point& point : table.points) peak = std::max(peak, point.y.value);
  while (table.points.size() > 4 && table.points.back().y.value <= least_share_of_peak * peak)
    table.points.pop_back();
}

void keep(QueueFigures& figures, const Spec& spec, const Sought& sought, Tabulation table) {
  if (sought.measure.metric != Metric::state) {
    trim(table, table.is_exact() ? 1e-6 : 1e-4);
    figures.delays.push_back(std::move(table));
    return;
  }
  const Station& station = spec.stations[sought.measure.station];
  if (table.points.back().x < static_cast<double>(station.capacity())) trim(table, 1e-3);
  figures.occupancy.push_back(
      {std::move(table), station.finite() ? std::optional(station.capacity()) : std::nullopt});
}

}  // namespace

void add_distributions(Explanation& explanation, Probe& probe,
                       const std::vector<std::size_t>& stations) {
  constexpr double events_for_scales = 200'000, events = 1'500'000;
  const Spec& spec = probe.spec();
  const std::vector<Sought> sought = sought_distributions(spec, stations);
  std::vector<Probe::Group> groups;
  groups.reserve(sought.size());
  for (const Sought& each : sought) groups.push_back(each.scale);
  const std::vector<Probe::Values> scales = probe.find(groups, events_for_scales);
  for (std::size_t i = 0; i < sought.size(); ++i) {
    groups[i].clear();
    for (const double argument : arguments_for(spec, sought[i], scales[i]))
      groups[i].emplace_back(sought[i].measure).argument = argument;
  }
  const std::vector<Probe::Values> found = probe.find(groups, events);
  std::vector<std::string> lacking;
  for (std::size_t i = 0; i < sought.size(); ++i) {
    Tabulation table{sought[i].subject, sought[i].name};
    for (std::size_t k = 0; k < found[i].size(); ++k) {
      if (found[i][k]) table.points.push_back({groups[i][k].argument, *found[i][k]});
    }
    const bool never_waits = scales[i].front() && scales[i].front()->value == 0;
    if (!table.points.empty()) {
      keep(explanation.queues, spec, sought[i], std::move(table));
    } else if (!never_waits) {
      lacking.push_back(fmt::format(
          "the {} of `{}`", sought[i].name == "state" ? "occupancy" : "delay", sought[i].subject));
    }
  }
  if (lacking.empty()) return;
  const bool grows = std::ranges::any_of(explanation.queues.stations, &StationLoad::is_overloaded);
  explanation.left_out.push_back(
      fmt::format("No distribution is shown for {}: {}.", fmt::join(lacking, ", "),
                  grows               ? "a queue grows without end"
                  : probe.simulates() ? "a short simulation saw too little"
                                      : "there is no exact one, and `relsim run` simulates it"));
}

}  // namespace relsim::queue
