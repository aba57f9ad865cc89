#include "sim/exact/renewal.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "models/life_test/solve/methods.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::life_test {
namespace {

constexpr int max_failures = 200;
constexpr double least_accuracy = 1e-6;
/// A test that is this unlikely to be still running adds nothing to the mean duration.
constexpr double negligible = 1e-13;

Exact on_meshes(const std::function<double(const Mesh&)>& value, double horizon, const Spec& spec,
                bool needs_mesh, const Deadline& deadline) {
  if (!needs_mesh) return {value({}), "renewal counts"};
  const bool has_kinks = spec.life.kinks().back() > 0;
  const Refined refined =
      refine(value, horizon, std::sqrt(spec.life.variance()), has_kinks, deadline);
  if (!(refined.relative_error <= least_accuracy)) {
    throw NoExact(fmt::format("the numerical convolution does not reach a relative error of {:g}",
                              least_accuracy));
  }
  return {refined.value, "renewal counts, by numerical convolution", std::nullopt,
          refined.relative_error};
}

Exact failures_in_set_time(const Spec& spec, const Deadline& deadline) {
  const Law at_once = Law::constant(0);
  if (!Renewal::can_solve(spec.life, at_once))
    throw NoExact("the life mixes fixed values with a continuous law");
  Renewal renewal(spec.life, at_once, false, deadline);
  const auto failures = [&](const Mesh& mesh) {
    return spec.units * renewal.at(spec.time, mesh).failures;
  };
  return on_meshes(failures, spec.time, spec, renewal.needs_mesh(), deadline);
}

/// The failures of all places together, counted as far as the one that stops the test.
class Count {
 public:
  Count(const Spec& spec, const Deadline& deadline)
      : spec_(spec),
        deadline_(deadline),
        times_(EventTimes::of(spec.life, *spec.failures, deadline)) {
    if (!times_) throw NoExact("the sums of such lives have no law that can be computed");
  }

  Exact failures() {
    const auto mean = [&](const Mesh& mesh) {
      const std::vector<double> tail = by(spec_.time, mesh).tail;
      return std::accumulate(tail.begin(), tail.end(), 0.0);
    };
    return on_meshes(mean, spec_.time, spec_, times_->needs_mesh(), deadline_);
  }

  /// The chance that the test is still running at its stop in time. The smaller side is refined.
  Exact lasts() {
    const Mesh coarse = times_->needs_mesh() ? Mesh::up_to(spec_.time, 480) : Mesh();
    const bool is_likely = still_running(spec_.time, coarse) > 0.5;
    const auto smaller = [&](const Mesh& mesh) {
      return is_likely ? by(spec_.time, mesh).tail.back() : still_running(spec_.time, mesh);
    };
    Exact exact = on_meshes(smaller, spec_.time, spec_, times_->needs_mesh(), deadline_);
    exact.complement = is_likely ? exact.value : 1 - exact.value;
    if (is_likely) exact.value = 1 - exact.value;
    return exact;
  }

  Exact duration() {
    const double end = sure_end();
    const auto mean = [&](const Mesh& mesh) {
      const auto running = [&](double t) { return still_running(t, mesh); };
      return times_->needs_mesh()
                 ? mesh.integral(running)
                 : area_under(running, end, breaks(), spec_.life.is_discrete(), deadline_);
    };
    return on_meshes(mean, end, spec_, times_->needs_mesh(), deadline_);
  }

 private:
  Lattice by(double t, const Mesh& mesh) {
    return Lattice::of(times_->come_by(t, mesh)).times(spec_.units, deadline_);
  }

  double still_running(double t, const Mesh& mesh) {
    const std::vector<double> mass = by(t, mesh).mass;
    return std::accumulate(mass.begin(), mass.end(), 0.0);
  }

  /// The stop at a time, or sooner if the test is all but sure to have ended.
  double sure_end() {
    constexpr std::size_t coarse = 480;
    const double some_failures =
        spec_.life.time_survived_with(std::exp(-0.5 * *spec_.failures / spec_.units));
    double end = std::clamp(some_failures, 1e-9 * spec_.life.mean(), spec_.life.mean());
    while (end < spec_.time && still_running(end, Mesh::up_to(end, coarse)) > negligible)
      end *= 1.5;
    return std::min(end, spec_.time);
  }

  [[nodiscard]] std::vector<double> breaks() const {
    std::vector<double> all;
    for (int lives = 1; lives <= *spec_.failures; ++lives) {
      const std::vector<double> kinks = law_of_sum({{spec_.life, lives}})->kinks();
      all.insert(all.end(), kinks.begin(), kinks.end());
    }
    return all;
  }

  const Spec& spec_;
  const Deadline& deadline_;
  std::optional<EventTimes> times_;
};

Exact duration_of(const Spec& spec, const Deadline& deadline) {
  if (!spec.failures) return {spec.time, "test of a set length"};
  if (spec.units == 1 && spec.time == never)
    return {*spec.failures * spec.life.mean(), "sum of lives"};
  return Count(spec, deadline).duration();
}

}  // namespace

Exact renewals_at_most(const Spec& spec, int count, const Deadline& deadline) {
  if (count >= max_failures) {
    throw NoExact(fmt::format("with replacement and this life, counts of {} or more are not solved",
                              max_failures));
  }
  Spec until_one_more = spec;
  until_one_more.failures = count + 1;
  return Count(until_one_more, deadline).lasts();
}

Exact by_renewal(const Spec& spec, Measure measure, const Deadline& deadline) {
  if (measure == Measure::failures && spec.time == never)
    return {1.0 * *spec.failures, "test to a set number of failures"};
  if (spec.failures > max_failures) {
    throw NoExact(fmt::format(
        "with replacement and this life, a stop at more than {} `failures` is not solved",
        max_failures));
  }
  if (measure == Measure::failures) {
    return spec.failures ? Count(spec, deadline).failures() : failures_in_set_time(spec, deadline);
  }
  Exact time = duration_of(spec, deadline);
  if (measure == Measure::total_time) time.value *= spec.units;
  return time;
}

}  // namespace relsim::life_test
