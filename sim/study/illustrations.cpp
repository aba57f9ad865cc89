#include "sim/study/illustrations.hpp"

#include <algorithm>

namespace relsim {

Illustrations illustrate(const Scenario& scenario, const PointResult& point, Sides sides,
                         const Deadline& deadline) {
  constexpr std::size_t max_states = 16;
  constexpr std::size_t max_stations = 6;
  using Depth = ExplainRequest::Depth;
  Illustrations found{point.parameters};
  try {
    deadline.check();
    const ExplainRequest request{
        .limit = max_states,
        .depth = sides == Sides::simulated_only ? Depth::as_written : Depth::for_a_report};
    found.explanation =
        scenario.design(point.parameters, deadline).model->explain(request, deadline);
    std::vector<StationSize>& stations = found.explanation.stations;
    stations.resize(std::min(stations.size(), max_stations));
    for (const StationSize& station : stations) {
      if (auto shares = occupancy_of(station, scenario, point.parameters, sides, deadline))
        found.occupancy.push_back(std::move(*shares));
      deadline.check();
    }
    deadline.check();
  } catch (const OutOfTime&) {
    found.missing = "there was no time for them";
  } catch (const std::exception& error) {
    found.missing = error.what();
  }
  return found;
}

}  // namespace relsim
