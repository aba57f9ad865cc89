#include "models/system/simulate/relaxation_time.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/ageing_speeds.hpp"
#include "models/system/simulate/rough/rough_spec.hpp"
#include "models/system/simulate/standby_rotation.hpp"
#include "sim/events/calendar.hpp"
#include "sim/random/phases.hpp"

namespace relsim::system {
namespace {

/// Keeps the relaxation time of a queue finite at a load of just 1.
constexpr double min_spectral_gap = 1e-12;
/// A walk without drift over n places relaxes in about n^2 / 4 steps: its slowest mode takes
/// n^2 / pi^2, and the rest is a margin.
constexpr double squared_places_per_step = 4;
/// The last of n units lags the mean by about log(n) lives. A warm-up lasts four relaxation times,
/// so each need cover only a quarter of that lag.
constexpr double relaxation_times_in_warmup = 4;
/// Units that are replaced at a fixed age, and stocks that reorder in lots, begin in step. They are
/// given this many cycles to drift apart.
constexpr double cycles_to_drift_apart = 4;
/// A unit that is never renewed must be dead before the long run begins. With this many mean lives
/// to a relaxation time, an exponential life outlasts the warm-up with a chance of e^-12.
constexpr double lives_to_die_out = 3;

/// The mean of what is left of a time seen at a random moment, or the mean itself if that is more.
/// A heavy tail makes the first far the longer.
double residual_time(const Law& law) {
  const double mean = law.mean();
  if (mean == 0) return 0;
  // A tail with no variance has no such mean. The causes bound what lies beyond this time.
  constexpr double far_chance = 1e-6;
  const double variance = law.variance();
  return std::max(
      mean, variance < never ? (variance / mean + mean) / 2 : law.time_survived_with(far_chance));
}

/// Cycles of nearly equal length stay in step for many rounds. Past a point a random warm-up does
/// more against that than a longer one.
double renewal_relaxation(const Law& law) {
  if (law.exponential_rate()) return 0;
  const double spread = phase_lost_per_round(law.variance(), law.mean());
  return residual_time(law) *
         (spread * max_rounds_to_forget > 1 ? std::max(1.0, 1 / spread) : max_rounds_to_forget);
}

/// How many service times a queue of this load and at most this length takes to relax.
double queue_relaxation(double load, double longest) {
  const double free_walk = 1 / std::max(std::pow(1 - std::sqrt(load), 2), min_spectral_gap);
  const double filling = load > 1 ? longest / (load - 1) : 0;
  return std::min(std::max(free_walk, filling),
                  std::max(1.0, longest * longest / squared_places_per_step));
}

struct Workload {
  double rate = 0;  ///< Jobs per unit of time.
  double work = 0;  ///< Per unit of time.
  double longest_job = 0;
  double units = 0;
};

double mean_life(const Part& part, double shock_rate) {
  const double slowest = *std::min_element(part.load.begin(), part.load.end());
  const double life = std::min(part.failure.mean_life(), part.replace_at.value_or(INFINITY));
  return 1 / ((slowest > 0 ? slowest : 1) / life + shock_rate);
}

double part_relaxation(const Spec& spec, const QualitativeAnalysis& analysis, const Part& part,
                       double life) {
  double slowest_time =
      std::max({part.repair ? residual_time(*part.repair) : 0, residual_time(part.replacement),
                part.inspect_every.value_or(0),
                part.switch_over.delay ? residual_time(*part.switch_over.delay) : 0});
  if (std::isinf(life)) return slowest_time;
  const double turns = part.idle_ageing >= 1 ? 1 + std::log(part.count) / relaxation_times_in_warmup
                                             : 1.0 * part.count / part.need;
  if (part.failure.has_life()) {
    slowest_time = std::max(slowest_time, turns * renewal_relaxation(*part.failure.life) * life /
                                              part.failure.mean_life());
    if (part.replace_at)
      slowest_time = std::max(slowest_time, turns * life * cycles_to_drift_apart);
  }
  // What is never renewed must have died out before the long run begins.
  if (!part.repair) {
    const double lives =
        part.failure.has_life() && part.replace_at ? part.failure.chance_by(*part.replace_at) : 1;
    if (lives > 0) slowest_time = std::max(slowest_time, lives_to_die_out * turns * life / lives);
  }
  if (part.stock && analysis.stocks[*part.stock].runs_dry) {
    double spares = part.count;
    for (auto stock = part.stock; stock; stock = spec.stocks[*stock].from)
      spares += spec.stocks[*stock].spares;
    slowest_time = std::max(slowest_time, life * (lives_to_die_out + spares));
  }
  return slowest_time;
}

double stock_relaxation(const Stock& stock, const Workload& demand, double load) {
  double slowest_time = std::max(stock.refill_every.value_or(0),
                                 stock.demand ? renewal_relaxation(*stock.demand) : 0);
  if (!stock.resupply) return slowest_time;
  slowest_time = std::max(slowest_time, residual_time(*stock.resupply));
  const double batch = stock.reorder ? stock.reorder->quantity : 1;
  if (stock.reorder && demand.rate > 0) {
    slowest_time = std::max(slowest_time, std::max(cycles_to_drift_apart * batch,
                                                   1.0 * stock.spares - stock.reorder->at) /
                                              demand.rate);
  }
  if (!stock.channels) return slowest_time;
  const bool unlimited = load > 0;
  if (load >= 1) return slowest_time;
  const double busy =
      unlimited ? load : demand.rate / batch * stock.resupply->mean() / *stock.channels;
  const double longest = unlimited ? INFINITY : demand.units + stock.spares;
  return std::max(slowest_time, residual_time(*stock.resupply) / *stock.channels *
                                    queue_relaxation(busy, longest));
}

/// The time that the ages of a part's units take, if they age at this mean speed. The rough spec
/// has lost their memory.
double ageing_relaxation(const Part& part, double speed, double calls) {
  const bool is_serviced = part.service && part.service->restores > 0;
  const double renewal = is_serviced ? part.service->every / part.service->restores : never;
  double slowest = 0;
  const auto include = [&](double life_used, double at_most) {
    if (speed > 0) slowest = std::max(slowest, std::min(life_used / speed, at_most));
  };
  if (part.replace_at) include(cycles_to_drift_apart * *part.replace_at, never);
  for (const Mode& mode : part.all_modes()) {
    if (!mode.failure.life) continue;
    const double restores = mode.upkeep.restores > 0 ? mode.upkeep.restores : 1;
    include(renewal_relaxation(*mode.failure.life) / restores, 2 * renewal);
    if (!mode.upkeep.repair)
      include(lives_to_die_out * part.count * mode.failure.mean_life(), never);
  }
  if (part.fails_to_start > 0 && !part.repair && calls > 0)
    slowest = std::max(slowest, lives_to_die_out * part.count / (calls * part.fails_to_start));
  return slowest;
}

/// The longest that any calendar takes to begin and to go round.
double calendar_relaxation(const Layout& layout) {
  double slowest = 0;
  for (const Phase& phase : layout.spec.phases)
    slowest += phase.lasts ? residual_time(*phase.lasts) : 0;
  for (const Shift& shift : layout.shifts) slowest = std::max(slowest, shift.every);
  for (const JobTable::Inspection& each : layout.inspections)
    slowest = std::max({slowest, each.every, each.first});
  for (const Part& part : layout.spec.parts) {
    if (part.service) slowest = std::max({slowest, part.service->every, part.service->first});
  }
  return slowest;
}

/// `lives` are the mean times until a unit of each part goes out in use.
double plant_relaxation(const Layout& layout, const Spec& rough, const std::vector<double>& lives) {
  const Spec& spec = layout.spec;
  const std::vector<Usage> usages = usages_of(rough, lives);
  const std::vector<double> speeds = mean_ageing_speeds(spec);
  double longest_life = 0;
  for (const double life : lives) longest_life = std::max(longest_life, life < never ? life : 0);
  double slowest = calendar_relaxation(layout);
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    if (!layout.tracks_lives(id) && usages[id].share == 1 && speeds[id] == 1 &&
        part.fails_to_start == 0)
      continue;
    const double own_load = std::ranges::min(part.load) > 0 ? std::ranges::min(part.load) : 1;
    const double used =
        std::max(usages[id].share * part.need / part.count, std::min(part.idle_ageing, 1.0));
    const double calls =
        usages[id].share /
        (usages[id].call > 0 && usages[id].call < never ? usages[id].call : longest_life);
    slowest = std::max(slowest, ageing_relaxation(part, speeds[id] * own_load * used, calls));
  }
  return slowest;
}

}  // namespace

double relaxation_time(const Layout& layout, const QualitativeAnalysis& analysis) {
  const std::shared_ptr<const Spec> rough = rough_spec(layout, never);
  const Spec& spec = *rough;
  double slowest_time = 0;
  std::vector<double> shock_rates(spec.parts.size());
  for (const Shock& shock : spec.shocks) {
    slowest_time = std::max(slowest_time, renewal_relaxation(shock.every));
    for (const NodeId part : shock.parts)
      shock_rates[part] += shock.probability / shock.every.mean();
  }
  std::vector<Workload> crews(spec.crews.size());
  std::vector<Workload> stocks(spec.stocks.size());
  const auto draw_on = [&](std::optional<std::size_t> stock, double rate, double units) {
    for (; stock; stock = spec.stocks[*stock].from) {
      stocks[*stock].rate += rate;
      stocks[*stock].units += units;
    }
  };
  double longest_life = 0;
  std::vector<double> lives;
  for (NodeId id = 0; id < spec.parts.size(); ++id) {
    const Part& part = spec.parts[id];
    const double life = lives.emplace_back(mean_life(part, shock_rates[id]));
    slowest_time = std::max(slowest_time, part_relaxation(spec, analysis, part, life));
    // The copies go through their turns side by side.
    const bool is_later_copy =
        spec.is_copied(id) && spec.copies[*spec.copy_group[id]].nodes[0] != id;
    if (std::isfinite(life) && !is_later_copy && may_keep_its_place(spec, id)) longest_life += life;
    draw_on(part.stock, part.count / life, part.count);
    if (!part.crew || !part.repair) continue;
    Workload& crew = crews[*part.crew];
    crew = {0, crew.work + part.count / life * part.repair->mean(),
            std::max(crew.longest_job, residual_time(*part.repair)), crew.units + part.count};
  }
  // Where nothing switches back, the member of a standby block in use changes only by failures.
  slowest_time = std::max({slowest_time, longest_life, longest_rotation(spec, lives),
                           plant_relaxation(layout, spec, lives)});

  for (std::size_t id = 0; id < crews.size(); ++id) {
    const double size = spec.crews[id].size;
    slowest_time =
        std::max(slowest_time, crews[id].longest_job / size *
                                   queue_relaxation(crews[id].work / size, crews[id].units));
  }
  for (std::size_t id = 0; id < stocks.size(); ++id) {
    if (spec.stocks[id].demand) draw_on(id, 1 / spec.stocks[id].demand->mean(), 0);
  }
  for (std::size_t id = 0; id < stocks.size(); ++id) {
    slowest_time = std::max(
        slowest_time, stock_relaxation(spec.stocks[id], stocks[id], analysis.stocks[id].load));
  }
  for (const Block& block : spec.blocks) {
    slowest_time =
        std::max({slowest_time, block.time_reserve,
                  block.switch_over.delay ? residual_time(*block.switch_over.delay) : 0});
  }
  return slowest_time > 0 ? slowest_time : 1;
}

}  // namespace relsim::system
