#include "sim/study/uncertain/tail_survey.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "sim/run/threads.hpp"

namespace relsim {
namespace {

/// The effort of each run, as a power of 2.
constexpr int survey_level = 13;
constexpr std::array survey_scores{2.0, 3.5, 5.0, 7.0};

/// The index of each measure's growth in one tail of one law.
std::vector<double> growth_indices(const DrawRunner& runner, DrawRunner::Request request,
                                   std::size_t law, double side, const DrawResult& centre,
                                   const Deadline& deadline) {
  std::vector<std::optional<int>> levels(request.levels.begin(), request.levels.end());
  std::vector<double> scores(request.scores.size());
  request.levels = levels;
  request.scores = scores;
  std::vector<double> sizes(levels.size());
  std::vector<double> indices(levels.size());
  for (std::size_t step = 0; step < survey_scores.size(); ++step) {
    if (std::ranges::none_of(levels, &std::optional<int>::has_value)) break;
    scores[law] = side * survey_scores.at(step);
    const DrawResult found = runner.run(request, deadline);
    if (found.values.empty()) break;
    const double rarer = step == 0 ? 0
                                   : std::log(normal_below(-survey_scores.at(step - 1)) /
                                              normal_below(-survey_scores.at(step)));
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (!levels[i]) continue;
      const DrawValue& value = found.values[i];
      if (!value.value) {
        levels[i].reset();
        continue;
      }
      // Growth from a value that is near 0, or lost in its error, would tell nothing.
      const double size = std::max(
          {std::abs(*value.value), std::abs(centre.values[i].value.value_or(0)), value.error});
      const double before = std::exchange(
          indices[i], sizes[i] > 0 && size > 0 ? std::log(size / sizes[i]) / rarer : 0);
      sizes[i] = size;
      // A power of the chance keeps its index, while a lognormal tail loses a third with each step.
      const bool is_power =
          indices[i] >= 0.95 && indices[i] > 0.9 * before && indices[i] < 1.5 * before;
      if (step > 1 && (is_power || indices[i] < 0.6)) levels[i].reset();
    }
  }
  return indices;
}

}  // namespace

TailSurvey TailSurvey::run(const DrawRunner& runner, std::size_t laws,
                           std::span<const MeasureRequest> measures, const RunSettings& settings,
                           StreamAddress address, const Deadline& deadline) {
  const std::vector<double> medians(laws);
  std::vector<std::optional<int>> levels(measures.size(), survey_level);
  DrawRunner::Request request{medians, address, levels, settings.method};
  if (settings.replications) request.replications = 64;
  TailSurvey survey{
      runner.run(request, deadline), std::vector<Growth>(measures.size()), {}, settings.method};

  // Each replication of a time to failure lasts until the event, however rare a draw makes that.
  const auto is_time = [](const MeasureRequest& each) {
    return each.kind == MeasureKind::time || each.derivation;
  };
  const auto is_common = [](const DrawValue& each) {
    return each.method == "plain" || each.method == "structure";
  };
  if (settings.method == Method::automatic && std::ranges::none_of(measures, is_time) &&
      std::ranges::all_of(survey.centre.values, is_common)) {
    request.method = survey.method = Method::plain;
  }

  for (std::size_t i = 0; i < measures.size(); ++i) {
    if (measures[i].kind == MeasureKind::probability) levels[i].reset();
  }
  std::vector<std::vector<double>> indices(2 * laws);
  for_each_in_parallel(indices.size(), [&](std::size_t tail) {
    indices[tail] =
        growth_indices(runner, request, tail / 2, tail % 2 == 0 ? -1 : 1, survey.centre, deadline);
  });

  // The weights of many laws multiply, so each is widened less.
  const double usual = std::sqrt(1 + 1.25 / static_cast<double>(laws));
  survey.widths.assign(laws, usual);
  for (std::size_t tail = 0; tail < indices.size(); ++tail) {
    for (std::size_t i = 0; i < measures.size(); ++i) {
      const Growth growth{indices[tail][i], tail / 2};
      if (growth.index > survey.growths[i].index) survey.growths[i] = growth;
      if (growth.has_no_mean() || growth.index <= 0) continue;
      // With this width the weighted values stay bounded.
      double& width = survey.widths[growth.law];
      width = std::max(width, std::min(2.0, 1 / std::sqrt(1 - growth.index)));
    }
  }
  return survey;
}

}  // namespace relsim
