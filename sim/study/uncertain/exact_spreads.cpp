#include <algorithm>
#include <bit>
#include <cmath>

#include "sim/random/sobol.hpp"
#include "sim/run/threads.hpp"
#include "sim/study/derived/derivation.hpp"
#include "sim/study/uncertain/draw_solver.hpp"
#include "sim/study/uncertain/exact_means.hpp"
#include "sim/study/uncertain/spread.hpp"

namespace relsim {

std::vector<std::optional<Spread>> exact_spreads(const Design& design, const Deadline& deadline) {
  const Uncertainty& uncertainty = *design.uncertainty;
  std::vector<std::optional<Spread>> spreads(design.measures.size());
  const std::vector<Solution> central = at_medians(design, deadline);
  std::vector<std::size_t> solved;
  std::vector<MeasureRequest> measures;
  for (std::size_t i = 0; i < central.size(); ++i) {
    if (!central[i].exact) continue;
    solved.push_back(i);
    measures.push_back(design.measures[i]);
  }
  if (solved.empty()) return spreads;
  const DrawSolver solver(uncertainty, std::move(measures), deadline);

  /// Fills in the spreads from these draws, and returns the values at each.
  const auto sample_at = [&](const std::vector<std::vector<double>>& scores) {
    std::vector<std::vector<DrawSample::Value>> values(scores.size());
    for_each_in_parallel(scores.size(), [&](std::size_t draw) {
      const auto choose = [&](std::size_t law, const Quantiles& quantiles) {
        return quantiles.at_score(scores[draw][law]);
      };
      for (const SolvedValue& each : solver.at(choose, true)) {
        values[draw].push_back({each.failure.empty() ? each.value : std::nan(""), each.complement});
      }
    });
    DrawSample sample;
    for (std::size_t draw = 0; draw < scores.size(); ++draw)
      sample.add(1, scores[draw], values[draw]);
    for (std::size_t k = 0; k < solved.size(); ++k) {
      std::optional<Spread>& spread = spreads[solved[k]];
      if (spread && !spread->is_simulated) continue;
      const bool is_whole =
          std::ranges::none_of(values, [&](const auto& each) { return std::isnan(each[k].value); });
      spread = is_whole ? sample.spread(k, solver.measures()[k].kind, uncertainty) : std::nullopt;
    }
    return values;
  };

  std::vector<std::vector<double>> scores;
  if (uncertainty.size() == 1) {
    // Where a measure only rises or only falls, its quantiles are its values at those of the law.
    // Of these 59 even steps, the 3rd, the 30th and the 57th stand at 5%, 50% and 95%.
    for (int step = 1; step < 60; ++step) scores.push_back({normal_score(step / 60.0)});
    const auto values = sample_at(scores);
    for (std::size_t k = 0; k < solved.size(); ++k) {
      const auto value_of = [&](const auto& each) { return each[k].value; };
      const bool is_monotone = std::ranges::is_sorted(values, std::less(), value_of) ||
                               std::ranges::is_sorted(values, std::greater(), value_of);
      const auto& derivation = solver.measures()[k].derivation;
      if (spreads[solved[k]])
        spreads[solved[k]]->is_simulated =
            !is_monotone || (derivation && has_jumps(derivation->formula));
    }
    if (std::ranges::none_of(spreads, [](const auto& each) { return each && each->is_simulated; }))
      return spreads;
  }
  const ScrambledSobol points(uncertainty.size());
  const std::size_t most = solver.is_quick() ? 32'768 : 1024;
  const std::size_t room = 4'000'000 / (solved.size() + uncertainty.size());
  scores.assign(std::clamp<std::size_t>(std::bit_floor(room), 256, most), {});
  for (std::size_t draw = 0; draw < scores.size(); ++draw) {
    for (std::size_t law = 0; law < uncertainty.size(); ++law) {
      scores[draw].push_back(normal_score(points.coordinate(SplitMix64(0), draw, law)));
    }
  }
  sample_at(scores);
  return spreads;
}

}  // namespace relsim
