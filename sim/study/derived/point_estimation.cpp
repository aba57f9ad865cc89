#include "sim/study/derived/point_estimation.hpp"

#include <algorithm>
#include <cmath>

namespace relsim {
namespace {

bool owes_nothing_to_chance(const Estimate& estimate) {
  return estimate.half_width() == 0 && estimate.doubt.empty();
}

}  // namespace

PointEstimation::PointEstimation(const Design& design, JobContext job_context)
    : simulator_(design.model->simulation(), design.settings, std::move(job_context)),
      measures_(design.measures),
      terms_(design.terms),
      scope_(design.scope),
      settings_(design.settings),
      measure_of_(terms_.size()),
      least_efforts_(terms_.size()) {
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    if (!measures_[i].derivation) measure_of_[measures_[i].term] = i;
  }
}

void PointEstimation::show_precision(Simulator::PrecisionOf precision_of) {
  simulator_.show_precision(
      [this, of = std::move(precision_of)](std::size_t term, const Estimate& estimate) {
        if (measure_of_[term]) return of(*measure_of_[term], estimate);
        return estimate.half_width() > 0 ? estimate.half_width() / std::abs(estimate.value) : 0;
      });
}

bool PointEstimation::advance(const StopRule& enough, const Deadline& deadline) {
  const StopRule for_terms = [&](std::size_t term, const Estimate& estimate) {
    if (least_efforts_[term] > 0 && simulator_.effort_of(term) < least_efforts_[term]) return false;
    return !measure_of_[term] || enough(*measure_of_[term], estimate);
  };
  while (simulator_.advance(for_terms, deadline)) {
    bool goes_on = false;
    for (std::size_t i = 0; i < measures_.size() && !settings_.replications; ++i) {
      if (!measures_[i].derivation) continue;
      const DerivedEstimate found = details(i);
      if (found.estimate && enough(i, *found.estimate)) continue;
      goes_on |= ask_more_of_terms(*measures_[i].derivation, found);
    }
    if (!goes_on) return true;
  }
  return false;
}

bool PointEstimation::ask_more_of_terms(const Derivation& derivation,
                                        const DerivedEstimate& found) {
  constexpr double growth = 1.2;
  // What a term's next stretch buys is about its share of the variance over its effort so far.
  std::vector<double> gains(found.contributions.size());
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const double effort =
        derivation.inputs[i].is_term ? simulator_.effort_of(derivation.inputs[i].index) : 0;
    gains[i] = effort > 0 ? found.contributions[i] / std::sqrt(effort) : -1;
  }
  const double best = gains.empty() ? -1 : *std::ranges::max_element(gains);
  if (best < 0 || (!found.estimate && best == 0)) return false;
  // Near a jump the slopes say nothing of what decides it.
  const bool asks_all = has_jumps(derivation.formula) && std::isfinite(best);
  for (std::size_t i = 0; i < gains.size(); ++i) {
    if (gains[i] < (asks_all ? 0 : best / growth)) continue;
    const std::size_t term = derivation.inputs[i].index;
    least_efforts_[term] = growth * simulator_.effort_of(term);
  }
  return true;
}

bool PointEstimation::spend(std::span<const double> efforts, const Deadline& deadline) {
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    for (const std::size_t term : terms_of(i))
      least_efforts_[term] = std::max(least_efforts_[term], efforts[i]);
  }
  return simulator_.advance(
      [&](std::size_t term, const Estimate& estimate) {
        return owes_nothing_to_chance(estimate) ||
               simulator_.effort_of(term) >= least_efforts_[term];
      },
      deadline);
}

bool PointEstimation::lengthen(double factor, const Deadline& deadline) {
  std::vector<double> extents(terms_.size());
  for (std::size_t term = 0; term < extents.size(); ++term)
    extents[term] = factor * simulator_.extent_of(term);
  return simulator_.advance(
      [&](std::size_t term, const Estimate& estimate) {
        return owes_nothing_to_chance(estimate) || simulator_.extent_of(term) >= extents[term];
      },
      deadline);
}

std::vector<std::size_t> PointEstimation::terms_of(std::size_t measure) const {
  const MeasureRequest& request = measures_[measure];
  if (!request.derivation) return {request.term};
  std::vector<std::size_t> terms;
  for (const Derivation::Input& input : request.derivation->inputs) {
    if (input.is_term) terms.push_back(input.index);
  }
  return terms;
}

double PointEstimation::effort_of(std::size_t measure) const {
  double least = 0;
  for (const std::size_t term : terms_of(measure)) {
    const double effort = simulator_.effort_of(term);
    if (effort > 0 && (least == 0 || effort < least)) least = effort;
  }
  return least;
}

DerivedEstimate PointEstimation::details(std::size_t measure) const {
  const MeasureRequest& request = measures_[measure];
  if (request.derivation) {
    return derived_estimate(*request.derivation, simulator_, terms_, *scope_, settings_.confidence);
  }
  Simulator::Error error = simulator_.error_of(request.term);
  return {.estimate = simulator_.estimate(request.term),
          .no_estimate = simulator_.no_estimate(request.term),
          .bias = error.parts.bias,
          .distrust = std::move(error.distrust)};
}

std::optional<Estimate> PointEstimation::estimate(std::size_t measure) const {
  const MeasureRequest& request = measures_[measure];
  return request.derivation ? details(measure).estimate : simulator_.estimate(request.term);
}

std::string PointEstimation::no_estimate(std::size_t measure) const {
  return details(measure).no_estimate;
}

}  // namespace relsim
