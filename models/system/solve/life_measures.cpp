#include "models/system/solve/life_measures.hpp"

#include <algorithm>
#include <cmath>

#include "models/system/solve/over_time.hpp"
#include "sim/exact/integrate.hpp"

namespace relsim::system::solver {
namespace {

/// The share of lives that may be left out of a sum over a mesh, or over periods.
constexpr double negligible = 1e-17;

/// The least time at which `up` is reached or passed.
double time_to_reach(Probability up, const Deadline& deadline,
                     const std::function<Probability(double)>& up_at, double guess) {
  const auto is_past = [&](double t) {
    const Probability now = up_at(t);
    // Where the curve is flat at just this level, rounding must not decide which end is taken.
    const double distance = up.no < 0.5 ? now.no - up.no : up.yes - now.yes;
    return distance + 4e-16 * std::min(up.no, up.yes);
  };
  return first_crossing(is_past, guess, deadline);
}

/// The same; roughly, if it needs a mesh.
double time_to_reach(Probability up, Subject& subject) {
  const std::optional<double> step = subject.traits().mesh_spread;
  const auto up_at = [&](double t) {
    const double steps = step ? std::clamp(t / *step, 200.0, 2000.0) : 1;
    return subject.read({.time = t, .mesh = Mesh::up_to(t, static_cast<std::size_t>(steps))}).up;
  };
  return time_to_reach(up, subject.deadline(), up_at, step.value_or(1));
}

Exact exactly_known(Subject& subject, double value) {
  return exact_number(subject.traits(), forever, subject.deadline(),
                      [value](const Mesh&) { return value; });
}

void check_is_mortal(Subject& subject) {
  if (subject.read({}).up.yes > 0) throw NoExact("it may never fail, so its mean life is infinite");
}

/// Where to cut an integral over the whole life. Nothing if that takes too many cuts.
std::optional<std::vector<double>> breaks_of_life(Subject& subject) {
  const Traits& traits = subject.traits();
  const double starts_up = subject.read({.time = 0}).up.yes;
  const auto time_with = [&](double share) {
    return time_to_reach({starts_up * share, 1 - starts_up * share}, subject);
  };
  const double median = time_with(0.5);
  if (!breaks_until(median, traits)) return std::nullopt;
  const bool is_smooth = traits.beats.empty() && traits.kinks.size() < 10;
  const double end = is_smooth ? forever : time_with(negligible);
  std::optional<std::vector<double>> breaks = breaks_until(end, traits);
  if (!breaks) return std::nullopt;
  std::erase_if(*breaks, [end](double time) { return time > end; });
  breaks->push_back(median);
  if (!is_smooth) breaks->push_back(end);
  return breaks;
}

/// The integral of `weight` times a side of the reliability.
double integral(Subject& subject, Side side, double from, double to,
                const std::vector<double>& breaks, const RealFunction& weight) {
  // Past the last break no beats are listed, and too little is left to count.
  if (!subject.traits().beats.empty())
    to = std::min(to, *std::max_element(breaks.begin(), breaks.end()));
  const auto f = [&](double t) { return weight(t) * (subject.read({.time = t}).up.*side); };
  return integrate(f, from, to, breaks, subject.deadline(), quadrature_tolerance);
}

Exact moment_on_mesh(Subject& subject, const std::function<double(double, double)>& of_moments) {
  const double horizon = time_to_reach({negligible, 1}, subject);
  return exact_number(subject.traits(), horizon, subject.deadline(), [&](const Mesh& mesh) {
    double square = 0;
    const double mean = integral_on(mesh, subject.traits(), [&](double t) {
      const double up = subject.read({.time = t, .mesh = mesh}).up.yes;
      square += 2 * t * up * mesh.step;
      return up;
    });
    return of_moments(mean, square);
  });
}

Exact from_flow(Subject& subject, double t, const std::function<double(InstantValue)>& value) {
  const Traits& traits = subject.traits();
  if (traits.jumps && !traits.mesh_spread && t > 0) {
    const Probability before = subject.read({.time = t * (1 - 1e-11)}).up;
    const Probability after = subject.read({.time = t}).up;
    if (before.yes - after.yes > 1e-6 * std::min(before.yes, after.no) + 1e-15) {
      throw NoExact("it can fail at just that time, where it has no density");
    }
  }
  return exact_number(traits, t, subject.deadline(), [&](const Mesh& mesh) {
    return value(subject.read({.time = t, .with_flows = true, .mesh = mesh}));
  });
}

}  // namespace

Exact mean_life(Subject& subject) {
  const Process* sole = subject.sole_process();
  if (sole != nullptr && sole->mean_life) return exactly_known(subject, sole->mean_life());
  check_is_mortal(subject);
  if (subject.traits().mesh_spread) {
    return moment_on_mesh(subject, [](double mean, double) { return mean; });
  }
  if (const auto breaks = breaks_of_life(subject)) {
    return exactly_known(subject, integral(subject, &Probability::yes, 0, forever, *breaks,
                                           [](double) { return 1.0; }));
  }
  if (sole != nullptr) throw NoExact("its life spans too many periods to sum over");
  Subject joint = subject.as_one_module();
  return mean_life(joint);
}

Exact life_sd(Subject& subject) {
  const Process* sole = subject.sole_process();
  if (sole != nullptr && sole->life_variance) {
    return exactly_known(subject, std::sqrt(std::max(0.0, sole->life_variance())));
  }
  check_is_mortal(subject);
  if (subject.traits().mesh_spread) {
    return moment_on_mesh(subject, [](double mean, double square) {
      return std::sqrt(std::max(0.0, square - mean * mean));
    });
  }
  const auto breaks = breaks_of_life(subject);
  if (!breaks) throw NoExact("its life spans too many periods to sum over");
  // About the mean, so that nothing cancels where the life is nearly fixed.
  const double mean = mean_life(subject).value;
  const auto lever = [mean](double t) { return 2 * std::abs(t - mean); };
  return exactly_known(
      subject, std::sqrt(integral(subject, &Probability::no, 0, mean, *breaks, lever) +
                         integral(subject, &Probability::yes, mean, forever, *breaks, lever)));
}

Exact life_quantile(Subject& subject, double unreliability) {
  const Probability up{1 - unreliability, unreliability};
  if (subject.traits().beats.empty() && subject.read({}).up.no < unreliability) {
    throw NoExact("its unreliability never gets so high");
  }
  const double rough = time_to_reach(up, subject);
  if (!subject.traits().mesh_spread) return exactly_known(subject, rough);
  const double horizon = 1.25 * rough;
  Traits traits = subject.traits();
  traits.kinks.push_back(rough);  // Like a kink, it lies anywhere within a cell.
  return exact_number(traits, horizon, subject.deadline(), [&](const Mesh& mesh) {
    const auto up_at = [&](double t) { return subject.read({.time = t, .mesh = mesh}).up; };
    return time_to_reach(up, subject.deadline(), up_at, rough);
  });
}

Exact density(Subject& subject, double t) {
  return from_flow(subject, t, [](InstantValue now) { return now.failure_rate; });
}

Exact hazard(Subject& subject, double t) {
  return from_flow(subject, t, [](InstantValue now) {
    if (now.up.yes < 1e-270) throw NoExact("it has almost surely failed by then");
    return now.failure_rate / now.up.yes;
  });
}

}  // namespace relsim::system::solver
