#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "models/system/ageing_speeds.hpp"
#include "models/system/simulate/causes/causes.hpp"
#include "sim/rare/chernoff.hpp"

namespace relsim::system {
namespace {

/// A value for each of the times at which lives are judged.
using ByTime = std::vector<double>;

/// Times that double from well below the shortest likely life, and quantiles of some of the laws:
/// a life that hardly varies needs finer steps.
std::vector<double> times_to_judge(const Spec& spec, const std::vector<NodeId>& support,
                                   const UnitRates& rates) {
  constexpr int doublings = 72;
  constexpr int quantile_decades = 9;
  int laws_left = 4;
  double rate = 0;
  std::vector<double> times;
  for (const NodeId id : support) {
    if (!spec.is_part(id)) continue;
    const Part& part = spec.parts[id];
    rate += part.count * rates.parts[id].total();
    if (part.failure.is_memoryless() || laws_left-- <= 0) continue;
    for (int decade = 1; decade <= quantile_decades; ++decade) {
      const double chance = std::pow(10.0, -decade);
      times.insert(times.end(), {part.failure.life->time_survived_with(chance),
                                 part.failure.life->time_survived_with(1 - chance)});
    }
  }
  for (int i = 0; i < doublings && rate > 0; ++i) times.push_back(std::ldexp(1 / rate, i - 2));
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// Rough upper bounds on the chance that a node lasts beyond each time.
class Longevity {
 public:
  Longevity(const Spec& spec, const Spec& exact, const OutageApproximation& usual,
            const std::vector<double>& times, bool with_repairs)
      : spec_(spec), exact_(exact), usual_(usual), times_(times), with_repairs_(with_repairs) {}

  const ByTime& of(NodeId node) {
    if (const auto known = found_.find(node); known != found_.end()) return known->second;
    ByTime lasts = spec_.is_part(node) ? of_part(spec_.parts[node]) : of_block(spec_.block(node));
    // What repairs can keep up fails at about a constant rate.
    const double rate = usual_.profiles[node].rate[usual_.grid.last()];
    const bool is_extended = with_repairs_ && is_kept_up(node);
    for (std::size_t i = 0; i < times_.size() && is_extended; ++i) {
      lasts[i] = std::max(lasts[i], std::exp(-rate * times_[i]));
    }
    return found_[node] = std::move(lasts);
  }

 private:
  [[nodiscard]] bool is_kept_up(NodeId node) const {
    if (spec_.is_part(node)) {
      const Part& part = spec_.parts[node];
      return part.repair && (part.count > part.need || part.replace_at || part.repair->cdf(0) > 0);
    }
    const Block& block = spec_.block(node);
    const auto is_repaired = [&](NodeId id) { return spec_.is_part(id) && spec_.parts[id].repair; };
    return static_cast<std::size_t>(block.need) < block.members.size() &&
           std::ranges::any_of(support_of(spec_, node), is_repaired);
  }

  [[nodiscard]] ByTime of_part(const Part& part) const {
    const double ageing = (part.need + part.idle_ageing * (part.count - part.need)) / part.count;
    const double speed = std::min(ageing, 1.0) * *std::ranges::min_element(part.load);
    const auto id = static_cast<NodeId>(&part - spec_.parts.data());
    const std::vector<Mode> modes = exact_.parts[id].all_modes();
    const double age = exact_.parts[id].age;
    const auto survival = [&](double used) {
      double chance = 1;
      for (const Mode& mode : modes) {
        if (const auto& life = mode.failure.life)
          chance *= life->survival(age + used * speeds_[id]) / (age > 0 ? life->survival(age) : 1);
      }
      return exact_.parts[id].service ? std::max(chance, part.failure.life->survival(used))
                                      : chance;
    };
    ByTime lasts(times_.size(), 1);
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (part.failure.has_life())
        lasts[i] = binomial_at_least(part.need, part.count, survival(times_[i] * speed));
      if (part.survival) lasts[i] = binomial_at_least(part.need, part.count, *part.survival);
    }
    for (const Shock& shock : spec_.shocks) {
      const double fatal = usual_.parts[id].chance_after_shock(0, shock.probability) / part.count;
      for (std::size_t i = 0; i < times_.size() && std::ranges::count(shock.parts, id) > 0; ++i) {
        lasts[i] *= std::max(shock.every.survival(times_[i]),
                             std::exp(-fatal * times_[i] / shock.every.mean()));
      }
    }
    return lasts;
  }

  ByTime of_block(const Block& block) {
    const auto members = static_cast<double>(block.members.size());
    const bool is_series = block.need == members && block.kind != Block::Kind::network;
    const double speed = block.kind == Block::Kind::standby ? block.need / members : 1;
    ByTime lasts(times_.size(), is_series ? 1 : 0);
    for (const NodeId member : block.members) {
      const ByTime& own = of(member);
      for (std::size_t i = 0; i < times_.size(); ++i) {
        const auto earlier = std::ranges::upper_bound(times_, times_[i] * speed) - times_.begin();
        const double chance = earlier > 0 ? own[earlier - 1] : 1;
        lasts[i] = is_series ? lasts[i] * chance : lasts[i] + chance / members;
      }
    }
    for (double& chance : lasts)
      chance = is_series ? chance : binomial_at_least(block.need, members, std::min(chance, 1.0));
    return lasts;
  }

  const Spec& spec_;
  const Spec& exact_;  ///< The model itself, whose lives have their true tails.
  const OutageApproximation& usual_;
  const std::vector<double>& times_;
  bool with_repairs_;
  std::vector<double> speeds_ = mean_ageing_speeds(exact_);
  std::map<NodeId, ByTime> found_;
};

/// A bound on the chance that anything at all fails by this time.
double chance_of_early_failure(const Spec& spec, const std::vector<NodeId>& support, double time) {
  double chance = 0;
  for (const Shock& shock : spec.shocks) chance += shock.every.cdf(time);
  for (const NodeId id : support) {
    if (!spec.is_part(id)) continue;
    const Part& part = spec.parts[id];
    chance += part.count *
              (part.failure.has_life() ? part.failure.chance_by(time) : part.unsound_chance());
    if (part.count > part.need) chance += 1 - part.switch_over.success;
    chance += part.fails_to_start;
  }
  return std::min(chance, 1.0);
}

}  // namespace

void add_life_causes(const Spec& spec, const Spec& exact, const Measure& measure,
                     const OutageApproximation& usual, CauseList& list) {
  const std::vector<NodeId> support = support_of(spec, measure.subject);
  const std::vector<double> times = times_to_judge(spec, support, usual.rates);
  const ByTime lasts = Longevity(spec, exact, usual, times, false).of(measure.subject);
  // Lives that repairs keep up have a light tail, which any run sees. But nearly all may end early.
  const std::vector<double> usual_life{1 / usual.profiles[measure.subject].rate[usual.grid.last()]};
  if (usual_life[0] < never) {
    list.add_apart({fmt::format("the lives of about {}", roughly(usual_life[0])),
                    Longevity(spec, exact, usual, usual_life, true).of(measure.subject)[0],
                    2 * usual_life[0]});
  }
  double early = 0;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double from = i > 0 ? times[i - 1] : 0;
    list.add_apart({fmt::format("the lives of about {}", roughly(times[i])),
                    (i > 0 ? lasts[i - 1] : 1) - lasts[i], times[i]});
    if (early == 1 || measure.kind != Measure::Kind::life_sd) continue;
    const double earlier = std::exchange(early, chance_of_early_failure(spec, support, times[i]));
    list.add_apart(
        {fmt::format("the lives that end before {:.1g}", times[i]), early - earlier, from});
  }
}

}  // namespace relsim::system
