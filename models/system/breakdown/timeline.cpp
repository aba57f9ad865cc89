#include <algorithm>

#include <fmt/core.h>

#include "models/system/breakdown/survey.hpp"
#include "models/system/simulate/blame.hpp"

namespace relsim::system {
namespace {

constexpr std::size_t max_lanes = 14, max_spells = 240;

struct LaneUnit {
  Index unit;
  std::string name;
};

/// Returns the units of the parts that cause most, with a few of each part before more of any.
std::vector<LaneUnit> units_with_lanes(const BreakdownSurvey& survey) {
  const Spec& spec = survey.spec;
  std::vector<NodeId> parts = survey.written_parts();
  if (const std::vector<Ranking>& rankings = survey.found.rankings; !rankings.empty()) {
    const std::vector<Ranking::Row>& rows = rankings.front().rows;
    std::ranges::stable_sort(parts, {}, [&](NodeId part) {
      return std::ranges::find(rows, spec.written_name(part), &Ranking::Row::name) - rows.begin();
    });
  }
  parts.resize(std::min(parts.size(), max_lanes));
  std::vector<std::vector<LaneUnit>> by_part(parts.size());
  for (std::size_t turn = 0, taken = 0; turn < max_lanes; ++turn) {
    for (std::size_t i = 0; i < parts.size() && taken < max_lanes; ++i) {
      const std::vector<NodeId> copies = spec.copies_of(parts[i]);
      const auto count = static_cast<std::size_t>(spec.parts[parts[i]].count);
      if (turn >= copies.size() * count) continue;
      const NodeId part = copies[turn / count];
      by_part[i].push_back(
          {survey.layout->parts[part].first_unit + static_cast<Index>(turn % count),
           spec.name_of(part) + (count > 1 ? fmt::format("#{}", turn % count + 1) : "")});
      ++taken;
    }
  }
  std::vector<LaneUnit> units;
  for (const std::vector<LaneUnit>& each : by_part)
    units.insert(units.end(), each.begin(), each.end());
  return units;
}

std::optional<Timeline::State> state_of_unit(Index unit, const Layout& layout,
                                             const SystemSimulator& simulator) {
  using enum Timeline::State;
  if (simulator.status(unit) == SystemSimulator::Status::sound) return std::nullopt;
  // A unit never waits for a switch-over, which is the sixth kind of delay.
  constexpr std::array<Timeline::State, delay_kinds> states{detection, spare, crew, work,
                                                            planned,   work,  lost};
  return states.at(static_cast<std::size_t>(delay_of(unit, layout, simulator)));
}

/// Returns the number of spells.
std::size_t follow(Timeline& timeline, const BreakdownSurvey& survey,
                   const std::vector<LaneUnit>& units, double length) {
  constexpr std::uint64_t max_events = 100'000;
  const Layout& layout = *survey.layout;
  timeline = {.lanes = {{"system"}}, .left_out = layout.units - units.size()};
  for (const LaneUnit& each : units) timeline.lanes.push_back({each.name});
  Draws draws(layout);
  SystemSimulator simulator(layout, draws);
  simulator.watch_everything();
  draws.restart(address_for_reports(survey.settings) / 3);
  simulator.start();
  std::size_t spells = 0;
  std::vector<std::optional<Timeline::State>> states(timeline.lanes.size());
  double& now = timeline.length;
  while (now < length && spells < max_spells && simulator.events() < max_events) {
    states[0] =
        simulator.is_up(*survey.spec.system) ? std::nullopt : std::optional(Timeline::State::down);
    for (std::size_t i = 0; i < units.size(); ++i)
      states[i + 1] = state_of_unit(units[i].unit, layout, simulator);
    const SystemSimulator::Stretch stretch = simulator.run(length - now, survey.deadline);
    const double then = std::exchange(now, stretch.complete ? length : now + stretch.length);
    for (std::size_t i = 0; i < states.size() && now > then; ++i) {
      std::vector<Timeline::Spell>& lane = timeline.lanes[i].spells;
      if (!states[i]) continue;
      if (lane.empty() || lane.back().to < then || lane.back().state != states[i]) {
        lane.push_back({then, now, *states[i]});
        ++spells;
      }
      lane.back().to = now;
    }
  }
  return spells;
}

}  // namespace

void record_timeline(BreakdownSurvey& survey) {
  if (survey.window.length == never) return;
  const std::vector<LaneUnit> units = units_with_lanes(survey);
  Timeline& timeline = survey.found.timeline;
  constexpr std::size_t few_spells = 12;
  std::size_t spells = follow(timeline, survey, units, survey.window.length);
  if (spells < few_spells && survey.window.is_long_run())
    spells = follow(timeline, survey, units, 10 * survey.window.length);
  if (spells > 0) return;
  timeline = {};
  survey.left_out.emplace_back("No timeline is drawn, as no unit was out in its replication.");
}

}  // namespace relsim::system
