#include "sim/fit/growth.hpp"

#include <algorithm>
#include <numbers>

#include <boost/math/tools/minima.hpp>

#include "sim/fit/growth_models.hpp"

namespace relsim::fit {
namespace {

/// Bisects between a point where `holds` is true and one where it is not.
template <class Predicate>
double last_where(double inside, double outside, const Predicate& holds) {
  if (holds(outside)) return outside;
  for (int halvings = 0; halvings < 50; ++halvings) {
    const double middle = (inside + outside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

/// The likelihood has one maximum, but is flat towards the limits, so a scan comes first.
double best_form(const GrowthModel& model) {
  constexpr double farthest = GrowthModel::farthest_form, step = 1e-4;
  double best = -farthest;
  double top = model.height(best);
  for (int form = 1 - static_cast<int>(farthest); form < farthest; ++form) {
    const double height = model.height(form);
    if (height <= top + 1e-12 * std::abs(top)) continue;
    best = form;
    top = height;
  }
  if (best == -farthest) return best;
  return last_where(best - 1, best + 1, [&](double form) {
    return model.height(form + step) > model.height(form - step);
  });
}

/// The forms and factors whose log-likelihood is within a drop of the best.
class GrowthRegion {
 public:
  GrowthRegion(const GrowthModel& model, double failures, double drop)
      : model_(model),
        failures_(failures),
        best_(best_form(model)),
        level_(model.height(best_) - drop) {
    constexpr double farthest = GrowthModel::farthest_form;
    const auto is_inside = [this](double form) { return model_.height(form) >= level_; };
    const double low = last_where(best_, -farthest, is_inside);
    const double high = last_where(best_, farthest, is_inside);
    for (int i = 0; i <= parts; ++i) {
      const double share = (1 - std::cos(std::numbers::pi * i / parts)) / 2;
      slices_.push_back(slice_at(i == parts ? high : low + share * (high - low)));
    }
  }

  [[nodiscard]] double best() const { return best_; }

  template <class Quantity>
  [[nodiscard]] Bounded range(const Quantity& quantity) const {
    const double value = quantity(best_, 1);
    const auto least = [&](double sign) {
      const auto least_in = [&](const Slice& slice) {
        constexpr int steps = 8;
        double result = INFINITY;
        for (int i = 0; i <= steps; ++i)
          result = std::min(
              result,
              sign * quantity(slice.form, slice.low + (slice.high - slice.low) * i / steps));
        return result;
      };
      const auto found = std::ranges::min_element(slices_, {}, least_in);
      if (std::isinf(least_in(*found))) return least_in(*found);
      const double refined =
          boost::math::tools::brent_find_minima(
              [&](double form) { return std::clamp(least_in(slice_at(form)), -1e300, 1e300); },
              (found == slices_.begin() ? found : found - 1)->form,
              (found + 1 == slices_.end() ? found : found + 1)->form, 20)
              .second;
      return std::min({least_in(*found), refined, sign * value});
    };
    return {value, least(1), -least(-1)};
  }

 private:
  static constexpr int parts = 64;

  /// The ratios that go with one form.
  struct Slice {
    double form, low, high;
  };

  [[nodiscard]] Slice slice_at(double form) const {
    const double room = std::max(model_.height(form) - level_, 0.0) / failures_;
    const auto is_inside = [&](double log_ratio) {
      return std::expm1(log_ratio) - log_ratio <= room;
    };
    return {form, std::exp(last_where(0, -1 - room, is_inside)),
            std::exp(last_where(0, 2 + room, is_inside))};
  }

  const GrowthModel& model_;
  double failures_, best_, level_;
  std::vector<Slice> slices_;
};

GrowthFit fit_model(const GrowthModel& model, double failures, double alpha,
                    std::optional<double> target) {
  const GrowthRegion region(model, failures, std::pow(student_factor(failures - 1, alpha), 2) / 2);
  GrowthFit fit{model.name(), model.parameters(region.best(), 1), model.height(region.best())};
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) {
    fit.parameters[i].estimate = region.range(
        [&](double form, double ratio) { return model.parameters(form, ratio)[i].estimate.value; });
  }
  fit.present_rate =
      region.range([&](double form, double ratio) { return model.present_rate(form, ratio); });
  if (target) {
    fit.further_time = region.range(
        [&](double form, double ratio) { return model.further_time(form, ratio, *target); });
  }
  if (const auto constant = model.height_without_growth()) {
    const double tail = std::erfc(std::sqrt(std::max(fit.log_likelihood - *constant, 0.0))) / 2;
    const bool worsens = fit.parameters[0].name == "shape" && fit.parameters[0].estimate.value > 1;
    fit.p_value = worsens ? 1 - tail : tail;
  }
  fit.expected = model.expected_failures(region.best());
  return fit;
}

}  // namespace

const GrowthFit* Growth::best_with_failures_to_come() const {
  const auto found =
      std::ranges::find_if(fits, [](const GrowthFit& fit) { return fit.present_rate.value > 0; });
  return found == fits.end() ? nullptr : &*found;
}

const GrowthFit* Growth::find(std::string_view name) const {
  const auto found = std::ranges::find(fits, name, &GrowthFit::name);
  return found == fits.end() ? nullptr : &*found;
}

Growth fit_growth(const FailureHistory& history, double confidence,
                  std::optional<double> target_rate) {
  constexpr std::size_t telling_run = 8;
  const std::vector<LifeRecord>& records = history.records;
  Growth growth;
  for (const LifeRecord& record : records) {
    growth.failures += record.is_censored() ? 0 : record.count;
    growth.total_time = history.is_counted ? record.to : growth.total_time + record.from;
  }
  growth.looks_cumulative = !history.is_counted && records.size() >= telling_run &&
                            std::ranges::is_sorted(records, {}, &LifeRecord::from) &&
                            records.front().from < records.back().from;
  if (growth.failures < 2) return growth;
  for (const std::unique_ptr<GrowthModel>& model : growth_models(history)) {
    if (std::string reason = model->obstacle(); !reason.empty()) {
      growth.not_fitted.push_back({model->name(), std::move(reason)});
    } else {
      growth.fits.push_back(fit_model(*model, growth.failures, 1 - confidence, target_rate));
    }
  }
  std::stable_sort(growth.fits.begin(), growth.fits.end(), [](const auto& a, const auto& b) {
    return a.log_likelihood > b.log_likelihood;
  });
  growth.grows = growth.find(history.is_counted ? "exponential" : jelinski_moranda) != nullptr;
  return growth;
}

}  // namespace relsim::fit
