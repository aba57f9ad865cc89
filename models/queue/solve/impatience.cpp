#include <algorithm>
#include <cmath>
#include <memory>

#include "models/queue/solve/formulas.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/law_algebra.hpp"

namespace relsim::queue {
namespace {

/// M/M/c with any patience, after Baccelli and Hebuterne. All follows from the offered wait, which
/// is what an arrival would wait if it never gave up. Above 0 its density is in proportion to
/// exp(arrival rate * E[min(patience, x)] - full service rate * x).
class OfferedWait {
 public:
  explicit OfferedWait(const IsolatedStation& isolated)
      : patience_(*isolated.station.patience),
        deadline_(isolated.deadline),
        arrivals_(isolated.station.traffic.total()),
        services_(isolated.station.greatest_throughput()),
        peak_(arrivals_ > services_ ? patience_.time_survived_with(services_ / arrivals_) : 0),
        top_(exponent(peak_)),
        breaks_(landmarks(patience_)) {
    breaks_.insert(breaks_.end(), {peak_, peak_ + 1 / services_});
    const std::int64_t servers = isolated.station.servers;
    const ExtendedRange offered = arrivals_ * isolated.station.service.mean();
    // The states with a free server, in multiples of the last of them.
    ExtendedRange free = 0;
    ExtendedRange term = 1;
    for (std::int64_t items = servers - 1; items >= 0 && term > 1e-25L * free; --items) {
      check_spread(static_cast<std::size_t>(servers - items));
      free += term;
      term *= static_cast<ExtendedRange>(items) / offered;
    }
    const ExtendedRange no_wait = free / arrivals_ * std::exp(-static_cast<ExtendedRange>(top_));
    const ExtendedRange total = no_wait + weighted(0, HUGE_VAL, [](double /*x*/) { return 1.0; });
    if (!std::isfinite(total) || top_ > 1e5) throw NoExact("the load is too far from 1");
    none_ = static_cast<double>(no_wait / total);
    scale_ = static_cast<double>(1 / total);
  }

  [[nodiscard]] double mean_wait() const {
    return mean(0, HUGE_VAL, [this](double x) { return mean_up_to(patience_, x); });
  }
  [[nodiscard]] double abandoned() const {
    return mean(0, HUGE_VAL, [this](double x) { return patience_.cdf(x); });
  }
  /// Shares of all arrivals: served after a wait up to t, and after a longer one.
  [[nodiscard]] double served_within(double t) const { return none_ + served_between(0, t); }
  [[nodiscard]] double served_after(double t) const { return served_between(t, HUGE_VAL); }
  [[nodiscard]] double wait_of_the_served() const {
    return mean(0, HUGE_VAL, [this](double x) { return x * patience_.survival(x); });
  }
  [[nodiscard]] Probability wait_exceeds(double t) const {
    const auto one = [](double /*x*/) { return 1.0; };
    const double longer = mean(t, HUGE_VAL, one);
    return {longer * patience_.survival(t), none_ + mean(0, t, one) + longer * patience_.cdf(t)};
  }

 private:
  [[nodiscard]] double exponent(double x) const {
    return arrivals_ * mean_up_to(patience_, x) - services_ * x;
  }
  [[nodiscard]] double weighted(double from, double to, const RealFunction& f) const {
    if (from >= to) return 0;
    const auto term = [&](double x) {
      // Beyond this the density has underflowed, whatever the patience.
      if (arrivals_ * patience_.mean() - services_ * x - top_ < -750) return 0.0;
      const double density = std::exp(exponent(x) - top_);
      return density == 0 ? 0 : density * f(x);
    };
    return integrate(term, from, to, breaks_, deadline_, 1e-11);
  }
  [[nodiscard]] double mean(double from, double to, const RealFunction& f) const {
    return scale_ * weighted(from, to, f);
  }
  [[nodiscard]] double served_between(double from, double to) const {
    return mean(from, to, [this](double x) { return patience_.survival(x); });
  }

  const Law& patience_;
  const Deadline& deadline_;
  double arrivals_;
  double services_;
  double peak_;
  double top_;  ///< The exponent at the peak.
  std::vector<double> breaks_;
  double none_ = 0;  ///< The chance of a free server.
  double scale_ = 0;
};

Profile offered_wait_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  const auto offered = std::make_shared<const OfferedWait>(isolated);
  const double rate = station.traffic.total();
  const Probability abandoned{offered->abandoned(), offered->served_within(HUGE_VAL)};
  Profile profile{
      .method = isolated.named(station.patience->exponential_rate() ? "Erlang A" : "M/M/c+G"),
      .throughput = rate * abandoned.no,
      .wait = offered->mean_wait(),
      .wait_exceeds = [offered](double t) { return offered->wait_exceeds(t); }};
  profile.queue_length = rate * *profile.wait;
  profile.patience = {
      abandoned, offered->wait_of_the_served() / abandoned.no,
      [offered](double t) {
        return probability_of(offered->served_after(t), offered->served_within(t));
      },
      [offered, abandoned](double t) {
        return Probability{offered->served_within(t), offered->served_after(t) + abandoned.yes};
      }};
  return profile;
}

std::optional<Profile> impatient_callers_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson || !station.patience || !station.service.exponential_rate() ||
      !is_first_come_first_served(station)) {
    return std::nullopt;
  }
  try {
    return offered_wait_profile(isolated);
  } catch (const NoExact&) {
    return std::nullopt;  // The chain may still give it.
  }
}

}  // namespace

constexpr StationFormula impatient_callers{
    {"Erlang A", any_service.with({Feature::several_servers, Feature::patience})},
    impatient_callers_profile};

}  // namespace relsim::queue
