#pragma once

#include <array>

#include "sim/study/uncertain/draw_runner.hpp"

namespace relsim {

/// The draws are dealt into so many independent Sobol' sequences, whose scatter gives the interval.
inline constexpr std::size_t sobol_sequences = 16;

/// The weighted sums of one measure over the draws.
class DrawTotals {
 public:
  /// `centre` is the measure at the medians.
  void add(std::size_t sequence, double weight, bool is_remote, const DrawValue& draw,
           const DrawValue& centre);

  struct Summary {
    std::optional<Estimate> estimate;
    std::string no_estimate;
    /// What is in the way of a narrower interval, if more draws are not the mend.
    enum class Need { draws, less_noise, less_bias, sound_runs } need = Need::draws;
    double level = 0;  ///< The power of 2 of a typical draw's effort; 0 if nothing is simulated.
  };
  /// `may_jump` says that the measure need not be continuous in the draws' scores.
  [[nodiscard]] Summary summarize(MeasureKind kind, const RunSettings& settings,
                                  bool may_jump) const;

 private:
  struct Sequence {
    double count = 0;
    double weight = 0;
    double value = 0;
    double complement = 0;
    double drift = 0;
  };

  [[nodiscard]] double bias_of_short_runs(double weight) const;

  std::array<Sequence, sobol_sequences> sequences_;
  double noise_ =
      0;  ///< The variance that the errors of the draws' own runs give the weighted sum.
  double unseen_ = 0;            ///< The weighted sum of their allowances.
  double largest_ = 0;           ///< The most that one draw moves the weighted sum.
  double moves_ = 0;             ///< The sum of all such moves.
  bool has_sure_draws_ = false;  ///< Some draw left nothing to chance, which hints at a jump.
  double distrusted_ = 0;
  double levels_ = 0;
  double simulated_ = 0;
  bool is_structural_ = true;  ///< The model's structure gave one and the same value at every draw.
  std::string method_ = "plain";
  std::string missing_;
  std::string distrust_;
};

}  // namespace relsim
