#include "sim/random/tail.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include <boost/math/tools/toms748_solve.hpp>

namespace relsim {
namespace {

/// Commoner outcomes come often enough by themselves.
constexpr double max_tail_mass = 1.0 / 32;
constexpr double stratum_ratio = 4;
/// These reach a probability of 1e-21, and of 1e-9 for early failures.
constexpr std::size_t max_upper_strata = 32;
constexpr std::size_t max_lower_strata = 12;

/// The least value above `low`, and at most `high`, for which `is_beyond` holds. Positive doubles
/// are ordered like their bits, so 64 halvings reach the very number.
template <class IsBeyond>
double first_beyond(double low, double high, const IsBeyond& is_beyond) {
  auto below = std::bit_cast<std::uint64_t>(low);
  auto above = std::bit_cast<std::uint64_t>(high);
  while (above > below + 1) {
    const std::uint64_t middle = below + (above - below) / 2;
    (is_beyond(std::bit_cast<double>(middle)) ? above : below) = middle;
  }
  return std::bit_cast<double>(above);
}

}  // namespace

Tail::Tail(const Law& law, bool is_upper, double edge)
    : law_(&law), is_upper_(is_upper), edges_{edge}, masses_{mass_beyond(edge)} {
  const std::size_t max_strata = is_upper ? max_upper_strata : max_lower_strata;
  while (masses_.back() > 0) {
    const double mass = masses_.back() / stratum_ratio;
    double next = is_upper ? std::numeric_limits<double>::max() : -1;
    const bool is_last = edges_.size() == max_strata;
    if (is_upper && !is_last) {
      next = first_beyond(edges_.back(), next, [&](double t) { return law.survival(t) <= mass; });
    } else if (!is_last && law.cdf(0) <= mass) {
      const double first =
          first_beyond(0, edges_.back(), [&](double t) { return law.cdf(t) > mass; });
      next = std::nextafter(first, 0.0);
    }
    edges_.push_back(next);
    masses_.push_back(is_last ? 0 : mass_beyond(next));
    chances_.push_back(masses_[masses_.size() - 2] - masses_.back());
  }
  share_out();
}

/// What a long time adds to a measure grows like some power of it, or starts at some threshold. So
/// the strata that carry each of the first moments get a share, and every stratum gets a little.
void Tail::share_out() {
  constexpr double offset = 4;
  shares_.assign(chances_.size(), 0);
  const std::vector<int> powers = is_upper_ ? std::vector{0, 0, 1, 2, 3, 5} : std::vector{0};
  for (const int power : powers) {
    std::vector<double> logs;
    for (std::size_t i = 0; i < chances_.size(); ++i) {
      logs.push_back(power > 0 ? std::log(chances_[i]) + power * std::log(value_in(i, 0.5))
                               : -std::log(offset + static_cast<double>(i)));
    }
    const double greatest = *std::ranges::max_element(logs);
    for (double& each : logs) each = std::exp(each - greatest);
    const double total =
        std::accumulate(logs.begin(), logs.end(), 0.0) * static_cast<double>(powers.size());
    for (std::size_t i = 0; i < logs.size(); ++i) shares_[i] += logs[i] / total;
  }
}

double Tail::mass_beyond(double value) const {
  return is_upper_ ? law_->survival(value) : law_->cdf(value);
}

std::optional<Tail> Tail::upper(const Law& law) {
  const double edge = law.time_survived_with(max_tail_mass);
  return law.survival(edge) > 0 ? std::optional(Tail(law, true, edge)) : std::nullopt;
}

std::optional<Tail> Tail::lower(const Law& law, double span) {
  constexpr double least_excess_rate = 4;
  constexpr int max_halvings = 64;
  if (law.exponential_rate()) return std::nullopt;
  span = std::min(span, law.mean());
  const double usual_rate = law.cdf(span) / span;
  for (int halvings = 2; halvings <= max_halvings; ++halvings) {
    const double edge = std::ldexp(span, -halvings);
    const double mass = law.cdf(edge);
    if (mass == 0) break;
    if (mass <= max_tail_mass && mass > least_excess_rate * usual_rate * edge) {
      return Tail(law, false, edge);
    }
  }
  return std::nullopt;
}

double Tail::value_in(std::size_t stratum, double uniform) const {
  const double mass =
      std::min(masses_[stratum + 1] + uniform * chances_[stratum], masses_[stratum]);
  // Where the law is smooth, interpolation takes a tenth of the steps that halving does.
  if (masses_[stratum + 1] > 0 && edges_[stratum] > 0 && edges_[stratum + 1] > 0 &&
      !law_->has_atoms()) {
    constexpr int bits = 36;
    std::uintmax_t max_steps = 100;
    const auto error = [&](double t) { return std::log(mass_beyond(t) / mass); };
    const std::size_t low = is_upper_ ? stratum : stratum + 1;
    const std::size_t high = is_upper_ ? stratum + 1 : stratum;
    const auto [below, above] = boost::math::tools::toms748_solve(
        error, edges_[low], edges_[high], std::log(masses_[low] / mass),
        std::log(masses_[high] / mass), boost::math::tools::eps_tolerance<double>(bits), max_steps);
    return is_upper_ ? above : below;
  }
  if (is_upper_) {
    return first_beyond(edges_[stratum], edges_[stratum + 1],
                        [&](double t) { return law_->survival(t) <= mass; });
  }
  if (edges_[stratum + 1] < 0 && law_->cdf(0) >= mass) return 0;
  return first_beyond(std::max(0.0, edges_[stratum + 1]), edges_[stratum],
                      [&](double t) { return law_->cdf(t) >= mass; });
}

bool has_long_tail(const Law& law) {
  /// An exponential time exceeds 14 means once in a million.
  constexpr double far_means = 20;
  constexpr double far_chance = 1e-6;
  return std::holds_alternative<Law::Mixture>(law.family()) || law.is_discrete() ||
         law.survival(far_means * law.mean()) > far_chance;
}

std::vector<ValueBand> value_bands(const Law& law) {
  constexpr double negligible_moment = 1e-18;
  constexpr int max_bands = 200;
  const double mean = law.mean();
  const double longest = law.max();
  std::vector<ValueBand> bands;
  double beyond = 1;
  for (int i = 0; i < max_bands && mean > 0; ++i) {
    const double most = std::min(std::ldexp(mean, i), longest);
    const double rest = law.survival(most);
    if (rest < beyond)
      bands.push_back({most, law.has_atom_at(most) ? most : 0.75 * most, beyond - rest});
    beyond = rest;
    // A mixture may still have a branch to come, however little is left.
    const bool may_resume = std::holds_alternative<Law::Mixture>(law.family());
    if (rest == 0 || (!may_resume && std::ldexp(rest, 3 * i) < negligible_moment)) break;
  }
  return bands;
}

}  // namespace relsim
