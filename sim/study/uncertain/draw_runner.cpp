#include "sim/study/uncertain/draw_runner.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/study/derived/point_estimation.hpp"
#include "sim/study/origin.hpp"

namespace relsim {
namespace {

/// A mean is taken over at least so many draws of about equal weight.
constexpr double least_pooled_draws = 32;

DrawValue draw_value(const DerivedEstimate& found, const std::optional<Estimate>& early,
                     double effort) {
  if (!found.estimate) return {.effort = effort, .remark = found.no_estimate};
  const Estimate& late = *found.estimate;
  DrawValue value{.value = late.value,
                  .complement = late.complement ? late.complement->value : 1 - late.value,
                  .error = late.doubt.empty() ? late.std_error : late.half_width() / 2,
                  .bias = found.bias,
                  .effort = effort,
                  .is_doubted = !late.doubt.empty(),
                  .method = late.method,
                  .remark = found.distrust};
  if (!std::isfinite(value.error)) value.error = std::abs(late.value);
  if (early) {
    value.drift = late.complement && early->complement ? early->complement->value - value.complement
                                                       : late.value - early->value;
  }
  return value;
}

}  // namespace

DrawRunner::DrawRunner(const Design& design)
    : uncertainty_(design.uncertainty),
      measures_(design.measures),
      formulas_(ParameterFormula::all_of(measures_)),
      settings_(design.settings) {
  // What a draw gives must not depend on these two, or stored work could not serve a stricter run.
  settings_.confidence = RunSettings().confidence;
  settings_.precision = RunSettings().precision;
  if (!design.origin || is_quick()) return;
  store_ = design.origin->context->store;
  key_ = simulation_key(design);
}

DrawResult DrawRunner::run(const Request& request, const Deadline& deadline) const {
  Digest key;
  if (store_ != nullptr) {
    key = digest_of(key_, std::vector(request.scores.begin(), request.scores.end()),
                    request.address.word(0),
                    std::vector(request.levels.begin(), request.levels.end()), request.method,
                    request.replications);
    if (const auto record = store_->find(key)) return from_bytes<DrawResult>(record->value);
  }
  DrawResult result;
  try {
    result =
        is_quick() ? evaluate(uncertainty_->draw_at(request.scores)) : simulate(request, deadline);
  } catch (const InputError&) {
    const auto is_remote = [](double score) { return std::abs(score) > Uncertainty::remote_score; };
    if (std::ranges::none_of(request.scores, is_remote)) throw;
  }
  if (store_ != nullptr) store_->put(key, Record::Kind::memo, to_bytes(result));
  return result;
}

DrawResult DrawRunner::evaluate(const std::vector<double>& values) const {
  DrawResult result{std::vector<DrawValue>(formulas_.size()), 1};
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    const double value = formulas_[i](values);
    if (std::isfinite(value)) {
      result.values[i].value = value;
      result.values[i].complement = 1 - value;
      if (measures_[i].derivation->inputs.empty()) result.values[i].method = "structure";
    } else {
      result.values[i].remark =
          fmt::format("at {}, it is no finite number", uncertainty_->describe(values));
    }
  }
  return result;
}

DrawResult DrawRunner::simulate(const Request& request, const Deadline& deadline) const {
  deadline.check();
  std::vector<std::size_t> places;
  std::vector<MeasureRequest> measures;
  std::vector<double> efforts;
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    if (!request.levels[i]) continue;
    places.push_back(i);
    measures.push_back(measures_[i]);
    efforts.push_back(std::ldexp(0.25, *request.levels[i]));
  }
  const std::vector<double> values = uncertainty_->draw_at(request.scores);
  Design design = uncertainty_->design_at(values, measures, deadline);
  design.settings = settings_;
  design.settings.method = request.method;

  std::optional<PointEstimation> estimation;
  const auto start = [&](std::uint64_t stream, std::uint64_t divisor) {
    design.settings.seed = request.address.word(stream);
    if (request.replications) design.settings.replications = *request.replications / divisor;
    estimation.emplace(design);
    estimation->pool_with(least_pooled_draws);
  };
  start(0, 4);
  if (!estimation->spend(efforts, deadline)) throw OutOfTime();
  std::vector<std::optional<Estimate>> early(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) early[k] = estimation->estimate(k);
  if (request.replications) start(1, 1);
  // Long lives take more events, so the rest goes by length and not by effort.
  if (!estimation->lengthen(4, deadline)) throw OutOfTime();

  DrawResult result{std::vector<DrawValue>(measures_.size()), estimation->replications(),
                    estimation->events()};
  for (std::size_t k = 0; k < places.size(); ++k) {
    DrawValue& value = result.values[places[k]];
    value = draw_value(estimation->details(k), early[k], estimation->effort_of(k));
    if (!value.value)
      value.remark = fmt::format("at {}, {}", uncertainty_->describe(values), value.remark);
  }
  return result;
}

}  // namespace relsim
