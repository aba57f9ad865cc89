#include "sim/exact/law_algebra.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exact/integrate.hpp"

namespace relsim {
namespace {

struct Scaler {
  double factor;

  Law::Family operator()(Law::Exponential law) const { return Law::Exponential{law.rate / factor}; }
  Law::Family operator()(Law::Discrete law) const {
    for (double& value : law.values) value *= factor;
    return law;
  }
  Law::Family operator()(Law::Uniform law) const {
    return Law::Uniform{law.min * factor, law.max * factor};
  }
  Law::Family operator()(Law::Triangular law) const {
    return Law::Triangular{law.min * factor, law.mode * factor, law.max * factor};
  }
  Law::Family operator()(Law::Gamma law) const { return Law::Gamma{law.shape, law.scale * factor}; }
  Law::Family operator()(Law::Weibull law) const {
    return Law::Weibull{law.shape, law.scale * factor};
  }
  Law::Family operator()(Law::Normal law) const {
    return Law::Normal{law.mean * factor, law.sd * factor};
  }
  Law::Family operator()(Law::Lognormal law) const {
    return Law::Lognormal{law.mu + std::log(factor), law.sigma};
  }
  Law::Family operator()(Law::Pareto law) const {
    return Law::Pareto{law.shape, law.scale * factor};
  }
  Law::Family operator()(Law::Beta law) const {
    return Law::Beta{law.a, law.b, law.scale * factor};
  }
  Law::Family operator()(Law::Counted law) const {
    return Law::Counted{law.kind, law.mean_count, law.step * factor, law.origin * factor};
  }
  Law::Family operator()(Law::Mixture mixture) const {
    for (Law& law : mixture.laws) law = scaled(law, factor);
    return mixture;
  }
};

/// A constant is one of shape 0.
std::optional<Law::Gamma> gamma_part(const Law& law) {
  if (const auto gamma = law.unshifted_gamma()) return gamma;
  return law.constant_value() ? std::optional(Law::Gamma{0, 0}) : std::nullopt;
}

std::optional<Law> add_gammas(const Law& sum, const Terms& terms) {
  const auto first = gamma_part(sum);
  const auto second = gamma_part(terms.law);
  if (!first || !second) return std::nullopt;
  const double scale = std::max(first->scale, second->scale);
  const bool scales_differ = std::abs(first->scale - second->scale) > 1e-15 * scale;
  if (first->shape > 0 && second->shape > 0 && scales_differ) return std::nullopt;
  const double shape = first->shape + terms.count * second->shape;
  const double shift = sum.min() + terms.count * terms.law.min();
  return shape == 0 ? Law::constant(shift) : Law(Law::Gamma{shape, scale}, shift);
}

std::optional<Law> add_discrete(const Law& sum, const Terms& terms) {
  constexpr std::size_t max_sums = 2'000'000;
  constexpr std::size_t max_atoms = 20'000;
  if (!sum.is_discrete() || !terms.law.is_discrete()) return std::nullopt;
  const std::vector<Law::Atom> term = terms.law.atoms();
  std::vector<Law::Atom> atoms = sum.atoms();
  std::size_t sums = 0;
  for (int added = 0; added < terms.count; ++added) {
    if ((sums += atoms.size() * term.size()) > max_sums) return std::nullopt;
    atoms = add_atoms(atoms, term, INFINITY);
  }
  if (atoms.size() > max_atoms) return std::nullopt;
  Law::Mixture mixture;
  for (const auto& [value, probability] : atoms) {
    mixture.weights.push_back(probability);
    mixture.laws.push_back(Law::constant(value));
  }
  return Law(std::move(mixture));
}

std::optional<Law> add(const Law& sum, const Terms& terms) {
  if (sum.max() == 0 && terms.count == 1) return terms.law;
  const std::optional<Law> gamma = add_gammas(sum, terms);
  return gamma ? gamma : add_discrete(sum, terms);
}

}  // namespace

Probability outlasts(const Law& law, double t) {
  const double ended = law.cdf(t);
  return {ended < 0.5 ? 1 - ended : law.survival(t), ended};
}

double ends_between(const Law& law, double from, double to) {
  const double ended = law.cdf(to);
  return std::max(0.0, ended < 0.5 ? ended - law.cdf(from) : law.survival(from) - law.survival(to));
}

double mean_up_to(const Law& law, double t) {
  const double mean = law.mean();
  const double difference = mean - law.excess(t);
  if (difference > 1e-3 * mean) return difference;
  return integrate([&](double x) { return law.survival(x); }, 0, t, landmarks(law), Deadline());
}

Law scaled(const Law& law, double factor) {
  return factor == 1 ? law : Law(std::visit(Scaler{factor}, law.family()), law.shift() * factor);
}

std::vector<Law::Atom> add_atoms(const std::vector<Law::Atom>& first,
                                 const std::vector<Law::Atom>& second, double limit) {
  std::vector<Law::Atom> sums;
  for (const Law::Atom& a : first) {
    for (const Law::Atom& b : second) {
      const Law::Atom sum{a.value + b.value, a.probability * b.probability};
      if (sum.value <= limit && sum.probability > 0) sums.push_back(sum);
    }
  }
  std::sort(sums.begin(), sums.end(), [](auto a, auto b) { return a.value < b.value; });
  std::vector<Law::Atom> merged;
  for (const Law::Atom& sum : sums) {
    if (!merged.empty() && sum.value <= merged.back().value * (1 + 1e-13)) {
      merged.back().probability += sum.probability;
    } else {
      merged.push_back(sum);
    }
  }
  return merged;
}

std::optional<Law> law_of_sum(const std::vector<Terms>& sum, double goes_on) {
  constexpr std::size_t max_partial_sums = 2000;
  std::optional<Law> total = Law::constant(0);
  if (goes_on == 1) {
    for (const Terms& terms : sum) total = total ? add(*total, terms) : total;
    return total;
  }
  Law::Mixture partial_sums;
  double reached = 1;
  for (const Terms& terms : sum) {
    for (int added = 0; added < terms.count && reached > 0; ++added) {
      total = add(*total, {terms.law});
      if (!total || partial_sums.laws.size() == max_partial_sums) return std::nullopt;
      partial_sums.laws.push_back(*total);
      partial_sums.weights.push_back(reached * (1 - goes_on));
      reached *= goes_on;
    }
  }
  partial_sums.weights.back() += reached;
  return Law(std::move(partial_sums));
}

}  // namespace relsim
