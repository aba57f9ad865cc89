#include "sim/rare/rare_experiment.hpp"

#include <algorithm>

#include "sim/rare/calibration.hpp"
#include "sim/rare/splitter.hpp"
#include "sim/store/memo.hpp"

namespace relsim {

template <>
inline constexpr int member_count<Calibration> = 2;

void write_to(ByteWriter& writer, const Ladder& ladder) { writer(ladder.all_copies()); }

void read_from(ByteReader& reader, Ladder& ladder) {
  std::vector<double> copies;
  reader(copies);
  ladder = Ladder(std::move(copies));
}

std::optional<Experiment> rare_experiment(RareWay way, Method method, StreamAddress address,
                                          const Deadline& deadline, Memo& memo) {
  /// With fewer copies than this at the top, splitting would not pay for its bookkeeping.
  constexpr double least_useful_copies = 200;
  const bool automatic = method == Method::automatic;
  if (way.specialised) return way.specialised;
  // The shortest run lasts some 800 settling times, and so meets 80 such steps.
  way.experiment.settling_time = std::max(way.experiment.settling_time, way.longest_gap / 10);

  std::optional<Calibration> calibration =
      memo.recall(address, [&] { return calibrate(way, address, deadline); });
  if (!calibration) return std::nullopt;
  const auto ladder = std::make_shared<const Ladder>(std::move(calibration->ladder));
  if (automatic && ladder->most_copies() < least_useful_copies) return std::nullopt;
  if (calibration->event_rate.value_or(0) * way.least_gap > 1) return std::nullopt;

  Experiment experiment = way.experiment;
  experiment.make_replication = [make_path = way.make_path, ladder, columns = experiment.columns] {
    return std::make_unique<Splitter>(make_path(false, Deadline()), ladder, columns);
  };
  Statistic& statistic = experiment.targets.front().statistic;
  // A replication now gives a weighted sum of outcomes, not a 0 or a 1.
  if (statistic.form == Statistic::Form::chance) statistic.form = Statistic::Form::mean;
  return experiment;
}

}  // namespace relsim
