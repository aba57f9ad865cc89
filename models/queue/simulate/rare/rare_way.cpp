#include "models/queue/simulate/rare/rare_way.hpp"

#include "models/queue/simulate/rare/network_path.hpp"
#include "models/queue/simulate/rare/tilted_cycles.hpp"
#include "models/queue/simulate/simulate.hpp"

namespace relsim::queue {

std::shared_ptr<const RareWay> rare_way(const Spec& spec, const Measure& measure,
                                        std::size_t index) {
  const bool is_chance = measure.metric == Metric::loss || measure.metric == Metric::state ||
                         measure.metric == Metric::wait_exceeds;
  // A retrial in a queue that grows without end would never come down again.
  if (!is_chance || spec.deterministic || spec.overloaded(spec.stations[measure.station]))
    return nullptr;
  const std::vector<Experiment::Target> targets{{index, share_statistic(0, 1)}};
  auto way = std::make_shared<RareWay>();
  way->experiment = {.columns = 2,
                     .targets = targets,
                     .settling_time = settling_time(spec, {measure}),
                     .method = "splitting"};
  way->make_path = [&spec, measure](bool coarse, const Deadline& /*deadline*/) {
    return make_path(spec, measure, coarse);
  };
  way->specialised = tilted_cycles(spec, measure);
  if (way->specialised) way->specialised->targets = targets;
  return way;
}

}  // namespace relsim::queue
