#include "models/queue/simulate/lanes/pack.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <string_view>
#include <utility>

#include "models/queue/simulate/lanes/buffers.hpp"

namespace relsim::queue {
namespace {

/// With one source, the order of service changes no mean.
constexpr Support<Feature> simd_lanes{"simulation in SIMD lanes",
                                      {Feature::batches, Feature::clock, Feature::finite_capacity,
                                       Feature::preemption, Feature::last_in_first_out}};

/// Each state that is measured costs a pass over the lanes' history.
constexpr std::size_t max_states = 64;
/// With gaps and services further apart in size, the shorter would lose digits within a burst.
constexpr double widest_ratio = 1e4;

bool lanes_are_allowed() {
  const char* const value = std::getenv("RELSIM_LANES");
  const std::string_view setting = value == nullptr ? "" : value;
  if (setting.empty() || setting == "on" || setting == "off") return setting != "off";
  throw InputError(Place::of("RELSIM_LANES"), "this must be `on` or `off`");
}

std::vector<std::int64_t> states_of(const std::vector<Measure>& measures) {
  std::set<std::int64_t> states;
  for (const Measure& measure : measures) {
    if (measure.metric == Metric::state) states.insert(measure.items());
  }
  return {states.begin(), states.end()};
}

bool needs_each_wait(const Measure& measure) { return measure.traits().needs_each_wait(); }

/// Only the general engine can tell the user that time stands still.
bool is_nearly_always_zero(const Law& law) {
  return law.survival(law.mean() / widest_ratio) < 1 / widest_ratio;
}

class BufferPack : public Pack {
 public:
  BufferPack(Buffers buffers, const Station& station, std::vector<Measure> measures)
      : buffers_(std::move(buffers)), station_(station), measures_(std::move(measures)) {
    for (Measure& measure : measures_) {
      measure.source.reset();  // There is only one.
      tally_.watch(measure, 0);
    }
  }

  void start(StreamAddress address) override {
    buffers_.start(address);
    times_ = {};
  }

  void advance(const PerLane& durations, const Deadline& deadline) override {
    buffers_.run(durations, deadline);
    for (std::size_t lane = 0; lane < lanes; ++lane) times_[lane] += durations[lane];
  }

  void collect(std::size_t lane, Observations& sums) override {
    tally_.clear();
    buffers_.move_to(tally_, lane);
    const double time = std::exchange(times_[lane], 0);
    for (std::size_t index = 0; index < measures_.size(); ++index) {
      observed(measures_[index], station_, tally_, time).add_to(sums.columns, index);
    }
  }

  [[nodiscard]] std::uint64_t events() const override { return buffers_.events(); }

 private:
  Buffers buffers_;
  const Station& station_;
  std::vector<Measure> measures_;
  Tally tally_;
  PerLane times_{};
};

bool fits_lanes(const Spec& spec, const std::vector<Measure>& measures) {
  if (spec.sources.size() != 1 || spec.stations.size() != 1 || spec.deterministic) return false;
  const Station& station = spec.stations.front();
  const Law& gap = spec.sources.front().arrivals.gap;
  const double ratio = gap.mean() / station.service.mean();
  return lanes_are_allowed() && simd_lanes.handles(features_of(spec)) &&
         !spec.overloaded(station) && ratio < widest_ratio && ratio > 1 / widest_ratio &&
         !is_nearly_always_zero(gap) && std::ranges::none_of(measures, needs_each_wait) &&
         std::ranges::all_of(measures, &Measure::is_core) &&
         states_of(measures).size() <= max_states;
}

}  // namespace

std::function<std::unique_ptr<Pack>()> pack_maker(const Spec& spec,
                                                  const std::vector<Measure>& measures) {
  if (!fits_lanes(spec, measures)) return nullptr;
  const auto pattern = std::make_shared<const Buffers>(spec, states_of(measures));
  return [pattern, &spec, measures] {
    return std::make_unique<BufferPack>(*pattern, spec.stations.front(), measures);
  };
}

}  // namespace relsim::queue
