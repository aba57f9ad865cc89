#include <algorithm>
#include <array>
#include <numbers>

#include "sim/fit/fit.hpp"
#include "sim/fit/region.hpp"

namespace relsim::fit {
namespace {

constexpr std::size_t mixture_parameters = 5;
/// A law that shrinks onto one failure makes the likelihood as high as one likes.
constexpr double max_mixed_shape = 100;
constexpr double min_failures_of_a_law = 3;

double log_of_sum(double a, double b) {
  const double most = std::max(a, b);
  return std::isfinite(most) ? most + std::log1p(std::exp(std::min(a, b) - most)) : most;
}

/// Its coordinates are the logit of the first law's weight, and then the logarithms of shape and
/// scale of each law.
class TwoWeibulls {
 public:
  explicit TwoWeibulls(const Coordinates& at)
      : log_weights_{-log_of_sum(0, -at[0]), -log_of_sum(0, at[0])},
        forms_{Form(Form::Kind::weibull, {at[2], -at[1]}),
               Form(Form::Kind::weibull, {at[4], -at[3]})} {}

  [[nodiscard]] double log_density(double position) const {
    return mixed([&](const Form& form) { return form.log_density(position); });
  }
  [[nodiscard]] double log_survival(double position) const {
    // Early on, the share that has failed keeps the digits that the share that works loses.
    const double failed =
        -std::exp(log_weights_[0]) * std::expm1(forms_[0].log_survival(position)) -
        std::exp(log_weights_[1]) * std::expm1(forms_[1].log_survival(position));
    if (failed < 0.5) return std::log1p(-failed);
    return mixed([&](const Form& form) { return form.log_survival(position); });
  }
  [[nodiscard]] double log_chance_between(double from, double to) const {
    return mixed([&](const Form& form) {
      return std::isfinite(form.log_survival(from)) ? form.log_chance_between(from, to) : -INFINITY;
    });
  }

  /// The logarithm of the time by which this share has failed lies between those of the two laws.
  [[nodiscard]] double log_quantile(double share) const {
    const double wanted = std::log1p(-share);
    const double one = std::log(forms_[0].time_with_log_survival(wanted));
    const double other = std::log(forms_[1].time_with_log_survival(wanted));
    double low = std::min(one, other), high = std::max(one, other);
    for (int halvings = 0; halvings < 56; ++halvings) {
      const double middle = (low + high) / 2;
      (log_survival(middle) > wanted ? low : high) = middle;
    }
    return low;
  }

  /// How many of the sample's failures are expected to be the first law's.
  [[nodiscard]] double failures_of_first(const Sample& sample) const {
    double sum = 0;
    for (const LifeRecord& record : sample.records()) {
      if (record.is_censored() || record.count == 0) continue;
      const double position = std::log(middle_of(record));
      sum += record.count *
             std::exp(log_weights_[0] + forms_[0].log_density(position) - log_density(position));
    }
    return sum;
  }

 private:
  template <class Of>
  [[nodiscard]] double mixed(const Of& of) const {
    return log_of_sum(log_weights_[0] + of(forms_[0]), log_weights_[1] + of(forms_[1]));
  }

  std::array<double, 2> log_weights_;
  std::array<Form, 2> forms_;
};

/// The logarithms of shape and scale that suit the failures between two shares of them all.
std::array<double, 2> weibull_of_part(const Sample& sample, double from, double to) {
  double passed = 0, weight = 0, sum = 0, squares = 0;
  for (const LifeRecord& record : sample.records()) {
    if (record.is_censored()) continue;
    const double start = std::max(passed, from * sample.failures());
    const double part = std::min(passed += record.count, to * sample.failures()) - start;
    if (part <= 0) continue;
    const double position = std::log(middle_of(record));
    weight += part;
    sum += part * position;
    squares += part * position * position;
  }
  const double mean = sum / weight;
  const double spread = std::sqrt(std::max(squares / weight - mean * mean, 0.0) + 0.003);
  return {-std::log(spread), mean + std::numbers::egamma * spread};
}

/// The likelihood has several maxima, so the search starts from many ways to share the failures.
std::vector<Coordinates> mixture_starts(const Sample& sample) {
  const auto logit = [](double share) { return std::log(share / (1 - share)); };
  const double failed = sample.failures() / sample.units();
  std::vector<Coordinates> starts;
  for (const double cut : {0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92}) {
    const auto [shape, scale] = weibull_of_part(sample, 0, cut);
    const auto [late_shape, late_scale] = weibull_of_part(sample, cut, 1);
    const double last = std::log(end_of(sample.records().back()));
    starts.push_back({logit(cut * failed), shape, scale, std::min(late_shape, 1.5),
                      late_scale + (1 - failed) * (last - late_scale + 0.5)});
  }
  const auto [shape, scale] = weibull_of_part(sample, 0, 1);
  for (const double from : {0.1, 0.35, 0.6}) {
    const auto [narrow, middle] = weibull_of_part(sample, from, from + 0.3);
    starts.push_back({logit(0.3 * failed), narrow, middle, shape - 0.2, scale + 1 - failed});
  }
  return starts;
}

}  // namespace

Outcome fit_mixture(const Sample& sample, const Request& request) {
  const std::string name = "mixture";
  if (sample.first_failure() == 0) return NoFit{name, "it cannot give a failure at time 0"};
  if (sample.failures() < 2 * mixture_parameters || sample.failure_spans() <= mixture_parameters)
    return NoFit{name, "five parameters need ten failures at least, at six times or more"};
  const Likelihood likelihood(sample, Form::Kind::weibull);
  const Surface surface = [&](const Coordinates& at) {
    const bool is_spike = std::max(at[1], at[3]) > std::log(max_mixed_shape);
    return is_spike ? -INFINITY : likelihood.of(TwoWeibulls(at));
  };
  std::optional<Summit> best;
  for (const Coordinates& start : mixture_starts(sample)) {
    const Summit summit = ascend(surface, start);
    if (!summit.is_reached || (best && summit.height <= best->height)) continue;
    const double of_first = TwoWeibulls(summit.at).failures_of_first(sample);
    if (std::min(of_first, sample.failures() - of_first) >= min_failures_of_a_law) best = summit;
  }
  if (!best) return NoFit{name, "no second law accounts for three failures or more"};
  Coordinates at = best->at;
  if (at[2] > at[4]) at = {-at[0], at[3], at[4], at[1], at[2]};

  const auto weight_of = [](double logit) { return 1 / (1 + std::exp(-logit)); };
  const auto weibull = [&](std::size_t i) {
    return Law(Law::Weibull{std::exp(at[i]), std::exp(at[i + 1])});
  };
  Law::Mixture mixture;
  mixture.weights = {weight_of(at[0]), weight_of(-at[0])};
  mixture.laws = {weibull(1), weibull(3)};
  Fit fit{name, {}, Law(std::move(mixture)), {}, "profile likelihood", best->height};
  if (!std::isfinite(fit.law.variance()))
    return NoFit{name, "its mean or spread is beyond what a number can hold"};
  const double drop = likelihood_drop(mixture_parameters, sample.failures(), request.alpha);
  const auto bounded = [&](const Surface& quantity, const auto& back) {
    const Interval ends = profile_range(surface, at, quantity, drop);
    const double one = back(ends.low), other = back(ends.high);
    return Bounded{back(quantity(at)), std::min(one, other), std::max(one, other)};
  };
  const auto exponential = [](double logarithm) { return std::exp(logarithm); };
  for (const char* parameter : {"weight", "shape_1", "scale_1", "shape_2", "scale_2"}) {
    const std::size_t i = fit.parameters.size();
    const Surface coordinate = [i](const Coordinates& each) { return each[i]; };
    fit.parameters.push_back(
        {parameter, i == 2 || i == 4,
         i == 0 ? bounded(coordinate, weight_of) : bounded(coordinate, exponential)});
  }
  for (const double time : request.times) {
    fit.reliability.push_back(
        {time, bounded(
                   [&](const Coordinates& each) {
                     return std::log(-TwoWeibulls(each).log_survival(std::log(time)));
                   },
                   [](double log_hazard) { return std::exp(-std::exp(log_hazard)); })});
  }
  for (const double share : request.shares) {
    fit.quantiles.push_back(
        {share,
         bounded([&](const Coordinates& each) { return TwoWeibulls(each).log_quantile(share); },
                 exponential)});
  }
  fit.covariance_root = covariance_root(surface, at).value_or(Triangle());
  fit.can_be_tested = false;
  fit.score(sample);
  return fit;
}

}  // namespace relsim::fit
