#include "models/system/simulate/settling.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/simulate/tenure.hpp"
#include "sim/random/phases.hpp"

namespace relsim::system {
namespace {

/// The mean of what is left of a time seen at a random moment, or the mean itself if that is more.
/// A heavy tail makes the first far the longer.
double lingering(const Law& law) {
  const double mean = law.mean();
  return mean == 0 ? 0 : std::max(mean, (law.variance() / mean + mean) / 2);
}

/// Cycles of nearly equal length stay in step for many rounds. Past a point a random warm-up does
/// more against that than a longer one.
double renewal_memory(const Law& law) {
  if (law.exponential_rate()) return 0;
  const double spread = phase_lost_per_round(law.variance(), law.mean());
  return lingering(law) *
         (spread * most_rounds_to_forget > 1 ? std::max(1.0, 1 / spread) : most_rounds_to_forget);
}

/// How many service times a queue of this load and at most this length takes to relax.
double queue_memory(double load, double longest) {
  const double free_walk = 1 / std::max(std::pow(1 - std::sqrt(load), 2), 1e-12);
  const double filling = load > 1 ? longest / (load - 1) : 0;
  return std::min(std::max(free_walk, filling), std::max(1.0, longest * longest / 4));
}

struct Workload {
  double rate = 0;  ///< Of jobs.
  double work = 0;  ///< Per unit of time.
  double longest_job = 0;
  double units = 0;
};

double mean_life(const Part& part, double shock_rate) {
  const double slowest = *std::min_element(part.load.begin(), part.load.end());
  const double life =
      part.life ? std::min(part.life->mean(), part.replace_at.value_or(INFINITY)) : INFINITY;
  return 1 / ((slowest > 0 ? slowest : 1) / life + shock_rate);
}

double part_memory(const Spec& spec, const QualitativeAnalysis& analysis, const Part& part,
                   double life) {
  double memory = std::max({part.repair ? lingering(*part.repair) : 0, lingering(part.replacement),
                            part.inspect_every.value_or(0),
                            part.switch_over.delay ? lingering(*part.switch_over.delay) : 0});
  if (std::isinf(life)) return memory;
  const double turns =
      part.idle_ageing >= 1 ? 1 + std::log(part.count) / 4 : 1.0 * part.count / part.need;
  if (part.life) {
    memory = std::max(memory, turns * renewal_memory(*part.life) * life / part.life->mean());
    if (part.replace_at) memory = std::max(memory, turns * life * 4);
  }
  // What is never renewed must have died out before the long run begins.
  if (!part.repair) {
    const double lives = part.life && part.replace_at ? part.life->cdf(*part.replace_at) : 1;
    if (lives > 0) memory = std::max(memory, 3 * turns * life / lives);
  }
  if (part.stock && analysis.stocks[*part.stock].runs_dry) {
    double spares = part.count;
    for (auto stock = part.stock; stock; stock = spec.stocks[*stock].from)
      spares += spec.stocks[*stock].spares;
    memory = std::max(memory, life * (3 + spares));
  }
  return memory;
}

double stock_memory(const Stock& stock, const Workload& demand, double load) {
  double memory =
      std::max(stock.refill_every.value_or(0), stock.demand ? renewal_memory(*stock.demand) : 0);
  if (!stock.resupply) return memory;
  memory = std::max(memory, lingering(*stock.resupply));
  const double batch = stock.reorder ? stock.reorder->quantity : 1;
  if (stock.reorder && demand.rate > 0) {
    memory =
        std::max(memory, std::max(4 * batch, 1.0 * stock.spares - stock.reorder->at) / demand.rate);
  }
  if (!stock.channels) return memory;
  const bool unlimited = load > 0;
  if (load >= 1) return memory;
  const double busy =
      unlimited ? load : demand.rate / batch * stock.resupply->mean() / *stock.channels;
  const double longest = unlimited ? INFINITY : demand.units + stock.spares;
  return std::max(memory,
                  lingering(*stock.resupply) / *stock.channels * queue_memory(busy, longest));
}

}  // namespace

double settling_time(const Spec& spec, const QualitativeAnalysis& analysis) {
  double memory = 0;
  std::vector<double> shock_rates(spec.parts.size());
  for (const Shock& shock : spec.shocks) {
    memory = std::max(memory, renewal_memory(shock.every));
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
    memory = std::max(memory, part_memory(spec, analysis, part, life));
    if (std::isfinite(life) && !spec.holders[id].empty()) longest_life += life;
    draw_on(part.stock, part.count / life, part.count);
    if (!part.crew || !part.repair) continue;
    Workload& crew = crews[*part.crew];
    crew = {0, crew.work + part.count / life * part.repair->mean(),
            std::max(crew.longest_job, lingering(*part.repair)), crew.units + part.count};
  }
  // Nothing switches back, so which member of a standby block is in use changes only by failures.
  memory = std::max({memory, longest_life, longest_rotation(spec, lives)});

  for (std::size_t id = 0; id < crews.size(); ++id) {
    const double size = spec.crews[id].size;
    memory = std::max(memory, crews[id].longest_job / size *
                                  queue_memory(crews[id].work / size, crews[id].units));
  }
  for (std::size_t id = 0; id < stocks.size(); ++id) {
    if (spec.stocks[id].demand) draw_on(id, 1 / spec.stocks[id].demand->mean(), 0);
  }
  for (std::size_t id = 0; id < stocks.size(); ++id) {
    memory = std::max(memory, stock_memory(spec.stocks[id], stocks[id], analysis.stocks[id].load));
  }
  for (const Block& block : spec.blocks) {
    memory = std::max({memory, block.time_reserve,
                       block.switch_over.delay ? lingering(*block.switch_over.delay) : 0});
  }
  return memory > 0 ? memory : 1;
}

}  // namespace relsim::system
