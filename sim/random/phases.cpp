#include "sim/random/phases.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

namespace relsim {
namespace {

struct Ratio {
  std::uint64_t over, under;
};

/// The fraction of small whole numbers that equals `value` but for rounding, by Euclid's method.
std::optional<Ratio> as_ratio(double value) {
  constexpr double rounding = 0x1p-48;
  /// With larger terms, any number would pass for a fraction.
  constexpr double largest_product = 0x1p42;
  double over = 1, under = 0, last_over = 0, last_under = 1;
  for (double rest = value;;) {
    const double whole = std::floor(rest);
    last_over = std::exchange(over, whole * over + last_over);
    last_under = std::exchange(under, whole * under + last_under);
    if (!(over * under <= largest_product)) return std::nullopt;
    if (std::abs(over - value * under) <= rounding * over) {
      return Ratio{static_cast<std::uint64_t>(over), static_cast<std::uint64_t>(under)};
    }
    rest = 1 / (rest - whole);
  }
}

/// The greatest common measure, or 0 if there is none. A time of 0 has every measure.
double common_measure(double a, double b) {
  if (a == 0 || b == 0) return a + b;
  const auto ratio = as_ratio(a / b);
  return ratio ? b / static_cast<double>(ratio->under) : 0;
}

}  // namespace

double phase_lost_per_round(double variance, double mean) {
  return 2 * std::numbers::pi * std::numbers::pi * variance / (mean * mean);
}

bool keeps_phase(double variance, double mean) {
  return phase_lost_per_round(variance, mean) * max_rounds_to_forget < 1;
}

Cycle Cycle::of(std::initializer_list<const Law*> laws) {
  /// A law of more values than this is taken for a continuous one.
  constexpr std::size_t max_atoms = 64;
  Cycle cycle;
  double variance = 0;
  double usual = 0;
  double chance_of_usual = 1;
  bool on_lattice = true;
  std::vector<double> steps;
  for (const Law* law : laws) {
    cycle.mean += law->mean();
    variance += law->variance();
    const std::vector<Law::Atom> atoms = law->atoms();
    const auto commonest = std::ranges::max_element(atoms, {}, &Law::Atom::probability);
    chance_of_usual *= atoms.empty() ? 0 : commonest->probability;
    usual += atoms.empty() ? 0 : commonest->value;
    on_lattice &= law->is_discrete() && atoms.size() <= max_atoms;
    for (std::size_t i = 0; i < atoms.size() && on_lattice; ++i) {
      steps.push_back(atoms[i].value);
    }
    if (atoms.size() == 1 && on_lattice) steps.pop_back();
  }
  cycle.keeps_phase =
      cycle.mean > 0 && (relsim::keeps_phase(variance, cycle.mean) ||
                         (usual > 0 && (1 - chance_of_usual) * max_rounds_to_forget < 1));
  if (!on_lattice) return cycle;
  cycle.span = usual;
  for (const double step : steps) {
    if (step == 0) continue;
    cycle.span = common_measure(cycle.span, step);
    if (cycle.span == 0) break;
  }
  return cycle;
}

bool Phases::Lattice::admit(std::size_t cycle, double span) {
  constexpr double largest_multiple = 0x1p42;
  const auto ratio = as_ratio(span / unit);
  const auto largest = static_cast<double>(*std::ranges::max_element(multiples));
  if (!ratio || largest * static_cast<double>(ratio->under) > largest_multiple) return false;
  if (ratio->under > 1) {
    for (std::uint64_t& multiple : multiples) multiple *= ratio->under;
  }
  unit /= static_cast<double>(ratio->under);
  cycles.push_back(cycle);
  multiples.push_back(ratio->over);
  return true;
}

double Phases::Lattice::period() const {
  constexpr double exact_wholes = 0x1p53;
  double period = 1;
  for (std::size_t i = 0; i < multiples.size() && period < exact_wholes; ++i) {
    const std::uint64_t factor =
        multiples[i] / std::gcd(static_cast<std::uint64_t>(period), multiples[i]);
    period *= static_cast<double>(factor);
  }
  return period;
}

Phases::Phases(std::vector<Cycle> cycles) : cycles_(std::move(cycles)) {
  /// Cycles that are in step again within so many rounds of the slowest show all their phases.
  constexpr double min_rounds = 4;
  if (std::ranges::count_if(cycles_, &Cycle::keeps_phase) < 2) return;
  double slowest = 0;
  for (std::size_t i = 0; i < cycles_.size(); ++i) {
    const Cycle& cycle = cycles_[i];
    if (cycle.keeps_phase) slowest = std::max(slowest, cycle.mean);
    matter_ |= cycle.keeps_phase && cycle.span < cycle.mean * (1 - 0x1p-40);
    const auto admits = [&](Lattice& lattice) { return lattice.admit(i, cycle.span); };
    if (cycle.span > 0 && std::ranges::none_of(lattices_, admits)) {
      lattices_.push_back({cycle.span, {i}, {1}});
    }
  }
  matter_ |= lattices_.size() > 1;
  for (const Lattice& lattice : lattices_) {
    matter_ |= lattice.period() * lattice.unit > min_rounds * slowest * (1 + 0x1p-40);
  }
}

std::vector<double> Phases::delays(double stratum, Stream& stream) const {
  constexpr double max_strata = 0x1p48;
  std::vector<double> delays(cycles_.size());
  bool is_spent = false;
  const auto uniform = [&] { return std::exchange(is_spent, true) ? stream.uniform() : stratum; };
  for (std::size_t i = 0; i < cycles_.size(); ++i) {
    const Cycle& cycle = cycles_[i];
    if (!cycle.keeps_phase || cycle.span >= cycle.mean * (1 - 0x1p-40)) continue;
    const double share = uniform();
    delays[i] = cycle.span > 0
                    ? cycle.span * std::floor(share * std::round(cycle.mean / cycle.span))
                    : share * cycle.mean;
  }
  for (const Lattice& lattice : lattices_) {
    const double period = lattice.period();
    const std::uint64_t units =
        period < max_strata ? static_cast<std::uint64_t>(uniform() * period) : stream();
    const double offset = &lattice == lattices_.data() ? 0 : uniform() * lattice.unit;
    for (std::size_t i = 0; i < lattice.cycles.size(); ++i) {
      const std::uint64_t multiple = lattice.multiples[i];
      const double step = cycles_[lattice.cycles[i]].span / static_cast<double>(multiple);
      delays[lattice.cycles[i]] += offset + static_cast<double>(units % multiple) * step;
    }
  }
  return delays;
}

}  // namespace relsim
