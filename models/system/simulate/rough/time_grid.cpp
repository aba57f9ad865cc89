#include "models/system/simulate/rough/time_grid.hpp"

#include <cmath>

#include "sim/events/calendar.hpp"

namespace relsim::system {
namespace {

constexpr double least_bin_ratio = 2.5;
/// A grid has at least three bins, so that it can follow a chance that grows with time.
constexpr double least_span = 6;

/// A time that the law, and each of its branches, all but never exceeds.
double far_time(const Law& law) {
  constexpr double far_chance = 1e-12;
  const auto* mixture = law.mixture();
  if (mixture == nullptr) return law.time_survived_with(far_chance);
  double farthest = 0;
  for (const Law& branch : mixture->laws) farthest = std::max(farthest, far_time(branch));
  return farthest;
}

struct Span {
  double shortest = never;
  double longest = 0;

  void add(double least, double most) {
    if (least > 0) shortest = std::min(shortest, least);
    longest = std::max(longest, most);
  }
  void add(const Law& law, double before = 0) { add(law.mean(), before + far_time(law)); }
};

Span span_of(const Spec& spec, double limit) {
  /// What is never renewed has all but surely ended after so many mean lives.
  constexpr double lives_to_end = 16;
  Span span;
  for (const Part& part : spec.parts) {
    const double inspection = part.inspect_every.value_or(0);
    span.add(inspection / 2, inspection);
    span.add(part.replacement);
    if (part.switch_over.delay) span.add(*part.switch_over.delay);
    if (part.repair) span.add(*part.repair, inspection);
    if (!part.repair)
      span.add(0, limit < never || !part.failure.has_life()
                      ? limit
                      : lives_to_end * part.failure.mean_life());
  }
  for (const Stock& stock : spec.stocks) {
    const double shelf = stock.spares + 1.0;
    if (stock.refill_every) span.add(*stock.refill_every / shelf, *stock.refill_every);
    if (stock.resupply) {
      span.add(stock.resupply->mean() / shelf, far_time(*stock.resupply));
      // A backlog at a few channels takes many turns to clear.
      if (stock.channels) span.add(0, lives_to_end * shelf * stock.resupply->mean());
    }
    if (!stock.resupply && !stock.refill_every) span.add(0, limit);
  }
  for (const Phase& phase : spec.phases) {
    if (phase.lasts && !phase.uses.empty()) span.add(phase.lasts->mean(), 0);
  }
  double reserves = 0;
  for (const Block& block : spec.blocks) {
    if (block.switch_over.delay) span.add(*block.switch_over.delay);
    span.add(block.time_reserve, block.reserve_refills ? 0 : limit);
    reserves = std::max(reserves, block.time_reserve);
  }
  // Outages follow one another, and wait for each other.
  span.longest = 4 * (span.longest + reserves);
  return span;
}

}  // namespace

TimeGrid::TimeGrid(const Spec& spec, double limit, double now) : horizon(limit), epoch(now) {
  /// For the long run of something that is never renewed, any far time will do.
  constexpr double widest_span = 1e15;
  const Span span = span_of(spec, limit);
  const double shortest = span.shortest < never ? span.shortest : std::min(limit, span.longest);
  double longest = std::min(span.longest > 0 ? span.longest : 1, limit);
  if (longest == never) longest = shortest < never ? shortest * widest_span : widest_span;
  const double ratio = std::max(least_span, shortest > 0 ? 2 * longest / shortest : 0);
  size = std::min(start.size(), 1 + static_cast<std::size_t>(
                                        std::ceil(std::log(ratio) / std::log(least_bin_ratio))));
  for (std::size_t bin = 0; bin < size; ++bin) {
    const double end =
        longest * std::pow(ratio, -static_cast<double>(last() - bin) / static_cast<double>(last()));
    start[bin] = bin > 0 ? start[bin - 1] + width[bin - 1] : 0;
    width[bin] = end - start[bin];
    per_width[bin] = 1 / width[bin];
    middle[bin] = start[bin] + width[bin] / 2;
  }
}

Curve TimeGrid::time_beyond(const Law& law, double from) const {
  Curve curve{};
  const double chance = law.survival(from);
  const double whole = law.excess(from);
  double rest = whole;
  for (std::size_t bin = 0; bin < size; ++bin) {
    if (rest > 0) rest = law.excess(from + start[bin] + width[bin]);
    curve[bin] = std::min(chance * middle[bin], std::max(0.0, whole - rest));
  }
  return curve;
}

Curve TimeGrid::survival(const Law& law) const {
  Curve curve{};
  double beyond = law.mean();
  for (std::size_t bin = 0; bin < size && beyond > 0; ++bin) {
    const double end = start[bin] + width[bin];
    const double rest = law.excess(end);
    // The bounds keep the digits where the difference has lost them.
    curve[bin] = std::max(law.survival(end),
                          std::min((beyond - rest) / width[bin], law.survival(start[bin])));
    beyond = rest;
  }
  return curve;
}

}  // namespace relsim::system
