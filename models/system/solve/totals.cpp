#include "models/system/solve/totals.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exact/integrate.hpp"
#include "sim/exact/occupation_time.hpp"

namespace relsim::system::solver {
namespace {

/// The total is `least` if the level is low throughout, and rises by `gain` for each unit of time
/// at the high level.
struct TwoLevels {
  double least, gain;
  std::vector<bool> is_high;
};

TwoLevels two_levels(const Weights& levels, double start, double t) {
  const auto [low, high] = std::ranges::minmax(levels);
  TwoLevels found{start + low * t, high - low, {}};
  for (const double level : levels) {
    if (!std::isfinite(level) || (level != low && level != high)) {
      throw NoExact("the law of a total is known only if it grows at one of two rates");
    }
    found.is_high.push_back(level == high);
  }
  return found;
}

/// The time at the high level, found from that at the level which is left sooner.
class TimeHigh {
 public:
  TimeHigh(const ModuleChain& chain, const std::vector<bool>& is_high, double t,
           const Deadline& deadline)
      : t_(t),
        marks_high_(fastest_rate(chain.chain(), is_high, true) >=
                    fastest_rate(chain.chain(), is_high, false)),
        time_(chain.chain(), chain.initial(), marks_high_ ? is_high : flipped(is_high), t,
              deadline) {}

  /// The time must lie from 0 up to, but not at, the horizon. The chance is that of a longer one.
  Probability exceeds(double x) {
    return marks_high_ ? time_.exceeds(x) : time_.exceeds(t_ - x).opposite();
  }

  /// Returns the least time that is not exceeded with this probability.
  double quantile(double p, const Deadline& deadline) {
    // The search starts from the short end of the marked time, where the work is least.
    const Probability wanted = marks_high_ ? Probability{1 - p, p} : Probability{p, 1 - p};
    const double tie = (marks_high_ ? 1e-13 : -1e-13) * std::min(p, 1 - p);
    const auto is_past = [&](double x) {
      if (x > t_) return 1.0;
      const Probability longer = time_.exceeds(x, std::min(p, 1 - p));
      return tie + (wanted.yes < 0.5 ? wanted.yes - longer.yes : longer.no - wanted.no);
    };
    double guess = 1e-3 * t_;
    while (is_past(guess) < 0) guess *= 2;
    const double marked = std::min(t_, first_crossing(is_past, guess, deadline));
    return marks_high_ ? marked : t_ - marked;
  }

 private:
  static double fastest_rate(const Chain& chain, const std::vector<bool>& marks, bool mark) {
    double fastest = 0;
    for (StateIndex state = 0; state < chain.size(); ++state) {
      if (marks[state] == mark) fastest = std::max(fastest, chain.exit_rate(state));
    }
    return fastest;
  }
  static std::vector<bool> flipped(std::vector<bool> marks) {
    marks.flip();
    return marks;
  }

  double t_;
  bool marks_high_;
  OccupationTime time_;
};

}  // namespace

ChainLevel time_down(Context& context, NodeId node) {
  const auto layout = context.layout(context.joint_module({.roots = {node}, .tagged = node}), {});
  return {layout, [layout, node](const StateEncoding& state) {
            return layout->up_nodes(state)[node] ? 0.0 : 1.0;
          }};
}

ChainLevel reward_level(Context& context, const Expression& level) {
  const Spec& spec = context.spec;
  Focus focus;
  // For each variable of the expression that is no phase, the nodes that it adds up.
  std::vector<std::pair<std::size_t, std::vector<NodeId>>> sums;
  for (const std::size_t variable : level.variables()) {
    focus.with_phases |= variable > spec.nodes();
    if (variable > spec.nodes()) continue;
    const std::vector<NodeId> nodes =
        spec.copies_of(variable == spec.nodes() ? *spec.system : variable);
    focus.roots.insert(focus.roots.end(), nodes.begin(), nodes.end());
    sums.emplace_back(variable, nodes);
  }
  if (focus.roots.empty() && !focus.with_phases) throw NoExact("the reward is a constant");
  const auto layout = context.layout(context.joint_module(focus), {});
  std::vector<double> values(spec.nodes() + 1 + spec.phases.size(), 0);
  return {layout, [layout, sums, values, &level, &spec](const StateEncoding& state) mutable {
            const NodeFlags up = layout->up_nodes(state);
            for (const auto& [variable, nodes] : sums) {
              values[variable] = 0;
              for (const NodeId node : nodes)
                values[variable] += spec.is_part(variable) ? layout->sound_units(state, node)
                                                           : static_cast<int>(up[node]);
            }
            for (std::size_t phase = 0; phase < spec.phases.size(); ++phase)
              values[spec.nodes() + 1 + phase] =
                  layout->phase(state) == &spec.phases[phase] ? 1 : 0;
            return level.evaluate(values);
          }};
}

Exact law_of_total(Context& context, const ChainLevel& level, double start, const Measure& measure,
                   bool is_quantile) {
  if (level.layout->timetable().has_dates()) {
    throw NoExact("the law of a total is known only where nothing takes place at fixed times");
  }
  constexpr std::size_t max_states = 20'000;
  const ModuleChain& chain = context.chain(level.layout, max_states);
  const double t = measure.argument;
  const TwoLevels levels = two_levels(chain.levels(level.of), start, t);
  const std::string method = "occupation time of a " + chain.method();
  const double range = levels.gain * t;
  // A total that differs from the limit only by rounding does not exceed it.
  const double rounding = 1e-13 * (std::abs(levels.least) + range);
  const double above_least = measure.level - levels.least;
  if (is_quantile && range == 0) return {levels.least, method};
  if (!is_quantile && above_least < -rounding) return Exact::of({1, 0}, method);
  if (!is_quantile && above_least >= range - rounding) return Exact::of({0, 1}, method);

  TimeHigh time(chain, levels.is_high, t, context.deadline);
  if (is_quantile)
    return {levels.least + levels.gain * time.quantile(measure.level, context.deadline), method};
  return Exact::of(time.exceeds(std::max(0.0, above_least) / levels.gain), method);
}

}  // namespace relsim::system::solver
