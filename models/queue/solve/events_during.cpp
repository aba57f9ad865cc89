#include "models/queue/solve/events_during.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

// P(A > j) is the integral of survival(t) rate Poisson(j; rate t) over t. One set of nodes serves
// all j at once, which is hundreds of times faster than an adaptive integral for each.

namespace relsim::queue {
namespace {

using Rule = boost::math::quadrature::gauss<double, 20>;

/// Cuts between which the law's survival is smooth and falls by no great factor. The last is where
/// it has vanished, or the first beyond `end`.
std::vector<double> cuts_of_law(const Law& law, double end) {
  std::vector<double> cuts;
  for (int power = 24; power > 0; --power) {
    cuts.push_back(law.time_survived_with(1 - std::pow(4.0, -power)));
  }
  if (std::isfinite(law.max())) {
    cuts.push_back(law.max());
    return cuts;
  }
  for (int power = 1; power < 700 && cuts.back() < end; power += std::min(power, 12)) {
    cuts.push_back(law.time_survived_with(std::exp(-power)));
  }
  const double step = cuts.back() - cuts[cuts.size() - 2];
  for (int more = 0; more < 6 && cuts.back() < end; ++more) cuts.push_back(cuts.back() + step);
  return cuts;
}

/// The ends ascend from 0 to at most `limit`.
std::vector<double> panel_ends(const Law& law, double rate, double limit) {
  std::vector<double> cuts = cuts_of_law(law, limit);
  const double end = std::min(limit, cuts.back());
  std::vector<double> kinks = law.kinks();
  kinks.insert(kinks.end(), {0.0, law.min()});
  for (const double kink : kinks) {
    cuts.push_back(kink);
    for (int power = 0; power < 26; ++power) {
      const double distance = std::ldexp(kink > 0 ? kink : end, -2 * power);
      cuts.insert(cuts.end(), {kink - distance, kink + distance});
    }
  }
  // On the scale of the square root, every Poisson term is a bump of the same width.
  for (int root = 1; root < std::sqrt(end * rate); ++root) cuts.push_back(root / rate * root);
  std::erase_if(cuts, [end](double cut) { return cut < 0 || cut >= end; });
  cuts.push_back(end);
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

class Summation {
 public:
  Summation(EventsDuring& sums, double rate, std::int64_t most, const Deadline& deadline)
      : sums_(sums), rate_(rate), max_(most), deadline_(deadline) {}

  void add_law(const Law& law, ExtendedRange weight) {
    if (const auto* mixture = law.mixture()) {
      for (std::size_t index = 0; index < mixture->laws.size(); ++index) {
        const Law& part = mixture->laws[index];
        add_law(Law(part.family(), part.shift() + law.shift()), weight * mixture->weights[index]);
      }
    } else if (law.is_discrete()) {
      for (const Law::Atom& atom : law.atoms()) add_atom(atom.value, weight * atom.probability);
    } else {
      // Nodes stop short by the terms so far, which must be of this law alone.
      const std::vector<ExtendedRange> others = std::exchange(sums_.more_than, {});
      add_continuous(law, weight);
      for (std::size_t count = 0; count < others.size(); ++count) {
        term(static_cast<std::int64_t>(count)) += others[count];
      }
    }
  }

  void finish() {
    std::vector<ExtendedRange>& terms = sums_.more_than;
    const auto kept = static_cast<std::size_t>(max_);
    for (; terms.size() > kept; terms.pop_back()) sums_.beyond_most += terms.back();
  }

 private:
  /// With a greater mean, a Poisson count is as good as surely beyond `max_`.
  [[nodiscard]] double greatest_mean() const {
    const auto most = static_cast<double>(max_);
    return most + 12 * std::sqrt(most) + 100;
  }

  ExtendedRange& term(std::int64_t count) {
    const auto index = static_cast<std::size_t>(count);
    if (index >= sums_.more_than.size()) sums_.more_than.resize(index + 1);
    return sums_.more_than[index];
  }

  void add_atom(double time, ExtendedRange weight) {
    deadline_.check();
    const ExtendedRange mean = static_cast<ExtendedRange>(rate_) * time;
    sums_.none += weight * std::exp(-mean);
    if (mean > greatest_mean()) {
      for (std::int64_t count = 0; count < max_; ++count) term(count) += weight;
      sums_.beyond_most += weight * (mean - static_cast<ExtendedRange>(max_));
      return;
    }
    const Counts events = Counts::poisson(mean);
    for (std::int64_t count = 0; count < events.last(); ++count) {
      term(count) += weight * events.at_least(count + 1);
    }
  }

  void add_continuous(const Law& law, ExtendedRange weight) {
    const std::vector<double> ends = panel_ends(law, rate_, greatest_mean() / rate_);
    sums_.beyond_most += weight * rate_ * law.excess(ends.back());
    sums_.none +=
        weight * law.cdf(ends.back()) * std::exp(-static_cast<ExtendedRange>(rate_) * ends.back());
    // Latest first: the far terms then get their bulk first, and earlier nodes can stop short.
    for (std::size_t panel = ends.size() - 1; panel > 0; --panel) {
      deadline_.check();
      const double half = (ends[panel] - ends[panel - 1]) / 2;
      for (std::size_t node = 0; node < Rule::abscissa().size(); ++node) {
        for (const double side : {1.0, -1.0}) {
          const double time = ends[panel - 1] + half * (1 + side * Rule::abscissa()[node]);
          add_node(law, time, weight * rate_ * half * Rule::weights()[node]);
        }
      }
    }
  }

  void add_node(const Law& law, double time, ExtendedRange weight) {
    constexpr ExtendedRange unseen = 1e-22L;
    const ExtendedRange mean = static_cast<ExtendedRange>(rate_) * time;
    const double survival = law.survival(time);
    sums_.none += weight * std::exp(-mean) * (survival < 0.5 ? 1 - survival : law.cdf(time));
    if (survival == 0 || mean == 0) return;

    const auto mode = static_cast<std::int64_t>(mean);
    const auto peak_at = static_cast<ExtendedRange>(mode);
    const ExtendedRange peak =
        weight * survival * std::exp(peak_at * std::log(mean) - mean - std::lgamma(peak_at + 1));
    ExtendedRange value = peak;
    for (std::int64_t count = mode; value > negligible && value > unseen * term(count);) {
      term(count) += value;
      value *= mean / static_cast<ExtendedRange>(++count);
    }
    value = peak;
    for (std::int64_t count = mode; count > 0 && value > unseen * peak; --count) {
      value *= static_cast<ExtendedRange>(count) / mean;
      term(count - 1) += value;
    }
  }

  EventsDuring& sums_;
  double rate_;
  std::int64_t max_;
  const Deadline& deadline_;
};

}  // namespace

EventsDuring::EventsDuring(const Law& time, double rate, std::int64_t most,
                           const Deadline& deadline) {
  Summation summation(*this, rate, most, deadline);
  summation.add_law(time, 1);
  summation.finish();
}

}  // namespace relsim::queue
