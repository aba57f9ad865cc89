#include "sim/exact/integrate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

/// The points `end + reach * exp(s)`. Equal steps in s give every scale the same attention, and
/// turn a power of the distance from the end into a smooth exponential.
struct Ray {
  double end;
  double reach;         ///< It is negative for a ray that points to the left.
  double exponent = 0;  ///< Near an infinite end, f goes as this power of the distance.
};

struct Panel {
  Ray ray;
  double from, to;  ///< These are values of s.
  double value = 0, size = 0, error = 0;

  bool operator<(const Panel& other) const { return error < other.error; }
};

/// Global adaptive Gauss-Kronrod quadrature: always halves the panel with the largest error.
class Quadrature {
 public:
  Quadrature(const RealFunction& f, const Deadline& deadline) : f_(f), deadline_(deadline) {}

  /// Covers the range between `end` and `end + reach`.
  void add_inward(double end, double reach) {
    // Nearer than this, too few doubles lie between a point and the end.
    const double nearest = end == 0 ? 0x1p-960 : std::ldexp(1.0, std::ilogb(end) - 46);
    if (std::abs(reach) <= 4 * nearest) {
      const double middle = end + reach / 2;
      if (middle != end) add_fixed(f_(middle) * std::abs(reach), 0);
      return;
    }
    Ray ray{end, reach};
    const double power = add_remainder(end, std::copysign(nearest, reach), 2);
    if (end != 0 && power < 0.99) ray.exponent = power - 1;
    const double deepest = std::log(nearest) - std::log(std::abs(reach));
    double upper = 0;
    for (const double edge : {-4.0, -12.0, -33.0, -72.0, -150.0, -300.0, deepest}) {
      const double lower = std::max(edge, deepest);
      if (lower < upper) add({ray, lower, upper});
      upper = lower;
    }
  }

  /// Covers the range beyond `end + reach`, as far as f has not died out.
  void add_outward(double end, double reach) {
    double lower = 0;
    for (const double upper : {2, 4, 6, 9, 12, 16, 20, 28, 36, 50, 72, 100, 150, 230}) {
      if (reach * std::exp(upper) > 1e305) break;
      add({{end, reach}, lower, upper});
      lower = upper;
      if (totals().size > 0 && f_(end + reach * std::exp(upper)) == 0) return;
    }
    add_remainder(end, reach * std::exp(lower), 0.5);
  }

  double refine(double tolerance) {
    // Noise in f can keep the last digits out of reach, however small the panels.
    const std::size_t patience = 2 * panels_.size() + 150;
    for (std::size_t splits = 0;; splits += 1 + panels_.size() / 64) {
      const Panel total = totals();
      const double allowed = tolerance * total.size * (splits > patience ? 100 : 1) + 1e-300;
      if (!std::isfinite(total.size)) break;
      if (total.error <= allowed) return total.value;
      if (splits > patience + 3000 || panels_.empty()) break;
      for (std::size_t count = 1 + panels_.size() / 64; count > 0; --count) split_worst();
    }
    throw NoExact("an integral could not be found to ten digits");
  }

 private:
  [[nodiscard]] double integrand(const Ray& ray, double s) const {
    const double offset = ray.reach * std::exp(s);
    const double x = ray.end + offset;
    const double value = f_(x) * std::abs(offset);
    // Makes up for the rounding of x, to which f is very sensitive near a singularity.
    return ray.exponent == 0 ? value : value * std::pow(offset / (x - ray.end), ray.exponent);
  }

  void add(Panel panel) {
    deadline_.check();
    const double half = (panel.to - panel.from) / 2;
    const auto scaled = [&](double u) {
      return half * integrand(panel.ray, panel.from + half * (u + 1));
    };
    panel.value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
        scaled, -1.0, 1.0, 0, 0.0, &panel.error, &panel.size);
    if (!std::isfinite(panel.size)) throw NoExact("an integral is not finite");
    panels_.push_back(panel);
    std::push_heap(panels_.begin(), panels_.end());
  }

  void add_fixed(double value, double error) {
    fixed_.value += value;
    fixed_.size += std::abs(value);
    fixed_.error += error;
  }

  /// Adds what lies past `offset`, taking f for a power there, and returns how fast it dies out in
  /// s. Multiplying the offset by `back` leads into the range that the panels cover.
  double add_remainder(double end, double offset, double back) {
    std::array<double, 3> heights{};
    for (double& height : heights) {
      const double x = end + offset;
      height = f_(x) * std::abs(x - end);
      offset *= back;
    }
    const double power = std::log2(heights[1] / heights[0]);
    const double next_power = std::log2(heights[2] / heights[1]);
    if (power > 0 && next_power > 0 && std::isfinite(power + next_power)) {
      const double remainder = heights[0] / power;
      add_fixed(remainder, std::abs(remainder - heights[0] / next_power));
      return power;
    }
    add_fixed(heights[0], std::abs(heights[0]));
    return 1;
  }

  void split_worst() {
    std::pop_heap(panels_.begin(), panels_.end());
    const Panel worst = panels_.back();
    panels_.pop_back();
    const double middle = (worst.from + worst.to) / 2;
    add({worst.ray, worst.from, middle});
    add({worst.ray, middle, worst.to});
  }

  [[nodiscard]] Panel totals() const {
    Panel total = fixed_;
    for (const Panel& panel : panels_) {
      total.value += panel.value;
      total.size += panel.size;
      total.error += panel.error;
    }
    return total;
  }

  const RealFunction& f_;
  const Deadline& deadline_;
  std::vector<Panel> panels_;  ///< A heap.
  Panel fixed_{};              ///< The sum of what cannot be refined.
};

}  // namespace

double integrate(const RealFunction& f, double from, double to, const std::vector<double>& breaks,
                 const Deadline& deadline, double tolerance) {
  if (!(from < to)) return 0;
  std::vector<double> cuts{from};
  std::copy_if(breaks.begin(), breaks.end(), std::back_inserter(cuts),
               [&](double cut) { return cut > from && cut < to; });
  if (std::isfinite(to)) cuts.push_back(to);
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  Quadrature quadrature(f, deadline);
  for (std::size_t index = 1; index < cuts.size(); ++index) {
    const double half = (cuts[index] - cuts[index - 1]) / 2;
    quadrature.add_inward(cuts[index - 1], half);
    quadrature.add_inward(cuts[index], -half);
  }
  if (std::isinf(to)) {
    const double reach = cuts.back() == 0 ? 1 : std::abs(cuts.back());
    quadrature.add_inward(cuts.back(), reach);
    quadrature.add_outward(cuts.back(), reach);
  }
  return quadrature.refine(tolerance);
}

}  // namespace relsim
