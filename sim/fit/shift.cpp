// Fits a time before which no unit fails. For each shift the other parameters are fitted as ever,
// which leaves a search in one dimension: the logarithm of the gap to the first failure.
#include <algorithm>
#include <map>
#include <memory>

#include <boost/math/tools/minima.hpp>

#include "sim/fit/fit.hpp"
#include "sim/fit/maximize.hpp"
#include "sim/fit/region.hpp"

namespace relsim::fit {
namespace {

/// A depth d stands for the shift that leaves e^-d of the time to the first failure.
class ShiftProfile {
 public:
  struct Slice {
    double shift;
    Likelihood likelihood;
    std::optional<Point> best;
    double height;
  };

  static constexpr int steps = 56;
  static constexpr double step = 0.25;

  ShiftProfile(const Family& family, const Sample& sample) : family_(family), sample_(sample) {}

  [[nodiscard]] double shift_at(double depth) const {
    return -sample_.first_failure() * std::expm1(-depth);
  }

  const Slice& at(double depth) {
    if (const auto found = slices_.find(depth); found != slices_.end()) return found->second;
    const Sample sample = sample_.shifted(shift_at(depth));
    Likelihood likelihood(sample, family_.kind);
    const auto best = maximize_likelihood(family_, sample, likelihood);
    const double height = best ? likelihood(*best) : -1e300;
    return slices_.emplace(depth, Slice{shift_at(depth), std::move(likelihood), best, height})
        .first->second;
  }

  /// The depth of the highest maximum that is short of the first failure, where the likelihood of
  /// most families grows without bound.
  std::optional<double> summit() {
    std::optional<int> best;
    for (int i = 0; i < steps; ++i) {
      const double height = at(i * step).height;
      const bool is_peak = at(i * step).best && at((i + 1) * step).best &&
                           height > at((i + 1) * step).height + 1e-9 &&
                           (i == 0 || height >= at((i - 1) * step).height);
      if (is_peak && (!best || height > at(*best * step).height)) best = i;
    }
    if (!best) return std::nullopt;
    const double depth =
        boost::math::tools::brent_find_minima([this](double each) { return -at(each).height; },
                                              std::max(*best - 1, 0) * step, (*best + 1) * step, 24)
            .first;
    return *best == 0 && at(0).height >= at(depth).height ? 0 : depth;
  }

  /// Where the likelihood falls to `level` on one side of the summit, or else stops falling.
  double edge(double summit, double level, double sign) {
    double inside = summit;
    while (true) {
      double outside = std::clamp(inside + sign * step, 0.0, std::max(steps * step, summit));
      if (outside == inside) return inside;
      if (sign > 0 && at(outside).height > at(inside).height) return inside;
      if (at(outside).height >= level) {
        inside = outside;
        continue;
      }
      for (int halvings = 0; halvings < 24; ++halvings) {
        const double middle = (inside + outside) / 2;
        (at(middle).height >= level ? inside : outside) = middle;
      }
      return inside;
    }
  }

  /// The union of the intervals that `of` gives for each shift between two depths.
  template <class Of>
  Interval widest(Interval depths, double level, const Of& of) {
    Interval all{INFINITY, -INFINITY};
    std::map<double, Interval> known;
    const auto interval_at = [&](double depth) {
      if (known.contains(depth)) return known[depth];
      const Slice& slice = at(depth);
      if (!slice.best) return all;
      const Region region(family_, slice.likelihood, *slice.best,
                          std::max(slice.height - level, 1e-9));
      const Interval ends = known[depth] = of(region, slice.shift);
      all = {std::min(all.low, ends.low), std::max(all.high, ends.high)};
      return ends;
    };
    // A coarse scan finds the stretch that holds each extreme, and Brent's method refines it.
    constexpr int parts = 6;
    const auto depth_of = [&](int i) {
      return depths.low + (depths.high - depths.low) * std::clamp(i, 0, parts) / parts;
    };
    for (const double sign : {1, -1}) {
      const auto end_at = [&](double depth) {
        const Interval ends = interval_at(depth);
        return std::clamp(sign > 0 ? ends.low : -ends.high, -1e300, 1e300);
      };
      int extreme = 0;
      for (int i = 0; i <= parts; ++i)
        extreme = end_at(depth_of(i)) < end_at(depth_of(extreme)) ? i : extreme;
      std::uintmax_t tries = 10;
      if (depths.high > depths.low)
        boost::math::tools::brent_find_minima(end_at, depth_of(extreme - 1), depth_of(extreme + 1),
                                              12, tries);
    }
    return all;
  }

 private:
  const Family& family_;
  const Sample& sample_;
  std::map<double, Slice> slices_;
};

}  // namespace

Outcome fit_shifted_law(const Family& family, const Sample& sample, const Request& request) {
  const std::size_t estimated = family.free_parameters() + 1;
  const double first = sample.first_failure();
  if (first == 0) return NoFit{family.name, "a failure at time 0 leaves no room for a shift"};
  if (sample.failure_spans() < estimated)
    return NoFit{family.name, "its shift needs more failures"};
  if (const auto reason = obstacle_to_a_fit(family, sample)) return NoFit{family.name, *reason};
  ShiftProfile profile(family, sample);
  std::optional<double> depth = profile.summit();
  // The exponential law's likelihood is bounded, and highest at the first failure itself.
  constexpr double deepest = ShiftProfile::steps * ShiftProfile::step;
  const bool is_at_first = !depth && family.fixed_shape == 1 && !sample.is_grouped() &&
                           profile.at(deepest).height > profile.at(0).height + 1e-9;
  if (is_at_first) depth = deepest;
  if (!depth)
    return NoFit{family.name, "its likelihood has no maximum at a shift below the first failure"};

  Outcome outcome =
      fit_law(family, sample, request, is_at_first ? first : profile.shift_at(*depth));
  Fit* fit = std::get_if<Fit>(&outcome);
  if (fit == nullptr) return outcome;
  const double drop = likelihood_drop(estimated, sample.failures(), request.alpha);
  // At the first failure, twice the fall is chi-square with two degrees of freedom, not with one.
  const double spare = std::max(sample.failures() - 1, 1.0);
  const double level = profile.at(*depth).height -
                       (is_at_first ? -sample.failures() / spare * std::log(request.alpha) : drop);
  const Interval depths{profile.edge(*depth, level, -1), profile.edge(*depth, level, 1)};
  const auto widen = [&](Bounded& estimate, const auto& of) {
    const Interval ends = profile.widest(depths, level, of);
    estimate = {estimate.value, std::min(ends.low, estimate.value),
                std::max(ends.high, estimate.value)};
  };
  for (std::size_t i = 0; i < family.parameters.size(); ++i) {
    widen(fit->parameters[i].estimate,
          [&](const Region& region, double) { return region.parameter(family.parameters[i]); });
  }
  for (Prediction& each : fit->reliability) {
    widen(each.estimate,
          [&](const Region& region, double shift) { return region.reliability(each.at - shift); });
  }
  for (Prediction& each : fit->quantiles) {
    widen(each.estimate, [&](const Region& region, double shift) {
      const Interval ends = region.quantile(each.at);
      return Interval{shift + ends.low, shift + ends.high};
    });
  }
  FittedParameter& shift = fit->parameters.back();
  const bool reaches_first = profile.at(depths.high).height > level + 1e-3;
  shift.estimate.low = profile.shift_at(depths.low);
  shift.estimate.high = reaches_first ? first : profile.shift_at(depths.high);
  shift.is_held = fit->can_be_tested = false;
  fit->interval_method = "profile likelihood";
  fit->covariance_root.clear();
  fit->score(sample);
  return outcome;
}

}  // namespace relsim::fit
