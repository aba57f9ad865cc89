#include "models/system/solve/non_markov/pair.hpp"

#include <algorithm>

#include "models/system/solve/non_markov/methods.hpp"
#include "models/system/solve/non_markov/unit.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::system::solver {
namespace {

struct Moment {
  double time;
  double tolerance;
  const Deadline& deadline;
};

/// Next to a kink, the rounding of t itself leaves fewer digits to be found.
double tolerance_at(double t, const std::vector<double>& kinks) {
  double tolerance = 1e-11;
  for (const double kink : kinks) {
    if (kink > 0 && kink != t) tolerance = std::max(tolerance, 1e-15 * t / std::abs(t - kink));
  }
  return std::min(tolerance, 1.0);
}

/// The course of events in which `first` fails while the other unit is still sound.
struct FailureSequence {
  Law first, other;
  double other_ageing;  ///< The other unit ages at this pace until then.
  double success, overload;
  std::vector<double> landmarks = relsim::landmarks(other);

  /// The mean of f(age of the other at the first failure, its age at t), if that failure is by t.
  template <class Function>
  [[nodiscard]] double mean(const Moment& moment, const Function& f) const {
    const double t = moment.time;
    std::vector<double> breaks{t};
    for (const double age : landmarks) {
      if (other_ageing > 0) breaks.push_back(age / other_ageing);
      if (other_ageing != overload) {
        breaks.push_back((age - overload * t) / (other_ageing - overload));
      }
    }
    std::erase_if(breaks, [t](double x) { return x <= 0 || x > t; });
    const auto given = [&](double x) {
      return x < t ? f(other_ageing * x, other_ageing * x + overload * (t - x)) : 0;
    };
    return expectation(first, given, breaks, moment.deadline, moment.tolerance);
  }

  [[nodiscard]] double survives(const Moment& moment) const {
    return success * mean(moment, [&](double, double now) { return other.survival(now); });
  }
  [[nodiscard]] double fails(const Moment& moment) const {
    return mean(moment, [&](double then, double now) {
      return (1 - success) * other.survival(then) + success * ends_between(other, then, now);
    });
  }
  [[nodiscard]] double density(const Moment& moment) const {
    const double t = moment.time;
    const double later = mean(moment, [&](double, double now) { return other.density(now); });
    return success * overload * later +
           (success < 1 ? (1 - success) * first.density(t) * other.survival(other_ageing * t) : 0);
  }
};

/// Where the survival of the pair can bend: where one unit ends a piece of its law after the other
/// has failed at the end of one of its own.
std::vector<double> kinks_of(const std::vector<FailureSequence>& courses) {
  std::vector<double> kinks;
  for (const FailureSequence& course : courses) {
    for (const double failure : course.first.kinks()) {
      kinks.push_back(failure);
      for (const double age : course.other.kinks()) {
        const double left = std::max(0.0, age - course.other_ageing * failure);
        kinks.push_back(failure + left / course.overload);
      }
    }
  }
  return kinks;
}

/// The life of a unit in use, if it has a density.
std::optional<Law> plain_life(const Part& part) {
  return part.failure.has_continuous_life() ? life_in_use(part) : std::nullopt;
}

std::optional<Pair> sharing_a_load(const Law& one, const Law& other,
                                   const std::vector<std::vector<double>>& load) {
  const auto factor = [&](std::size_t member, std::size_t down) {
    return load[member][std::min(down, load[member].size() - 1)];
  };
  if (factor(0, 0) * factor(0, 1) * factor(1, 0) * factor(1, 1) == 0) return std::nullopt;
  return Pair{scaled(one, 1 / factor(0, 0)), scaled(other, 1 / factor(1, 0)), 1, 1,
              factor(0, 1) / factor(0, 0),   factor(1, 1) / factor(1, 0)};
}

std::optional<Pair> pair_in(const Spec& spec, const Module& module) {
  if (module.nodes.size() == 1) {
    const Part* part = &spec.parts[module.nodes.front()];
    const std::optional<Law> life = plain_life(*part);
    if (!life || part->count != 2 || part->need != 1 || part->load_with(1) == 0)
      return std::nullopt;
    const double overload = part->load_with(1) / part->load_with(0);
    return Pair{*life, *life, part->idle_ageing, part->switch_over.success, overload, overload};
  }
  const NodeId node = module.outputs.front().node;
  if (module.nodes.size() != 3 || node != module.nodes.back() || spec.is_part(node) ||
      !spec.is_part(module.nodes[1])) {
    return std::nullopt;
  }
  const Block& block = spec.block(node);
  const bool is_standby = block.kind == Block::Kind::standby;
  if (is_standby == !block.load.empty() || block.members.size() != 2 || block.need != 1 ||
      block.switch_over.part) {
    return std::nullopt;
  }
  const Part& main = spec.parts[block.members[0]];
  const Part& spare = spec.parts[block.members[1]];
  if (main.count != 1 || spare.count != 1 || !plain_life(main) || !plain_life(spare)) {
    return std::nullopt;
  }
  if (!is_standby) return sharing_a_load(*plain_life(main), *plain_life(spare), block.load);
  const bool is_idle = !spec.holders[block.members[1]].empty();
  return Pair{*plain_life(main), *plain_life(spare), is_idle ? spare.idle_ageing : 1,
              block.switch_over.success};
}

std::optional<Process> unrepaired_pair_process(Context& context, const Module& module,
                                               View /*view*/) {
  if (!module.has_plain_output() || context.dependence.recovers(module.outputs.front().node)) {
    return std::nullopt;
  }
  const std::optional<Pair> pair = pair_in(context.spec, module);
  return pair ? std::optional(pair_process(*pair, context.deadline)) : std::nullopt;
}

}  // namespace

Process pair_process(const Pair& pair, const Deadline& deadline) {
  std::vector<FailureSequence> courses{
      {pair.main, pair.spare, pair.idle_ageing, pair.success, pair.spare_overload}};
  if (pair.idle_ageing > 0) {
    courses.push_back(
        {scaled(pair.spare, 1 / pair.idle_ageing), pair.main, 1, 1, pair.main_overload});
  }
  const std::vector<double> kinks = kinks_of(courses);
  const auto read = [=](const Query& query) {
    const double t = query.time;
    if (t == forever) return InstantValue{{0, 1}};
    const Moment moment{t, tolerance_at(t, kinks), deadline};
    const auto sum = [&](double (FailureSequence::*term)(const Moment&) const) {
      double total = 0;
      for (const FailureSequence& course : courses) total += (course.*term)(moment);
      return total;
    };
    const double both_sound = pair.main.survival(t) * pair.spare.survival(pair.idle_ageing * t);
    const double up = both_sound > 0.9 ? 1 : both_sound + sum(&FailureSequence::survives);
    const double down = up > 0.9 ? sum(&FailureSequence::fails) : 1 - up;
    return InstantValue{{up > 0.9 ? 1 - down : up, down},
                        query.with_flows ? sum(&FailureSequence::density) : 0};
  };
  Process process = up_or_down({"convolution by quadrature", kinks}, read);
  process.is_last_resort = true;
  return process;
}

constexpr Method unrepaired_pair{
    {"the convolution of a pair",
     {Feature::redundancy, Feature::standby_ageing, Feature::load_factor, Feature::load_sharing,
      Feature::imperfect_switch, Feature::standby_block, Feature::switch_back,
      Feature::voting_block, Feature::block_load}},
    unrepaired_pair_process};

}  // namespace relsim::system::solver
