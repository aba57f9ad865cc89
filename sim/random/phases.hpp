#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "sim/random/law.hpp"
#include "sim/random/stream.hpp"

namespace relsim {

/// Something that repeats: the arrivals of a source, a clock, the life and repair of a unit.
struct Cycle {
  /// One that is the sum of independent times with these laws.
  static Cycle of(std::initializer_list<const Law*> laws);
  static Cycle fixed(double period) { return {period, period, true}; }

  double mean = 0;
  /// Every length that it can have is a multiple of this. It is 0 if the lengths are continuous.
  double span = 0;
  /// Whether it stays in step with itself for more rounds than any warm-up would wait.
  bool keeps_phase = false;
};

/// Whether cycles that vary so much stay in step for longer than a warm-up would wait.
bool keeps_phase(double variance, double mean);
/// The share of its phase that a renewal process forgets in each round.
double phase_lost_per_round(double variance, double mean);
/// No warm-up waits longer than this many rounds for phases to be forgotten.
inline constexpr double max_rounds_to_forget = 8;

/// Starts cycles at the phases that they have at a random time in the long run. Those whose lengths
/// have a common measure, such as 20 and 30, keep the phases that the start gave them for ever, and
/// only such phases are drawn.
class Phases {
 public:
  Phases() = default;
  explicit Phases(std::vector<Cycle> cycles);

  /// False if a run from the usual start goes through all phases soon enough.
  [[nodiscard]] bool matter() const { return matter_; }
  /// How long to put off each cycle's start. `stratum` is uniform, and decides the first phase.
  [[nodiscard]] std::vector<double> delays(double stratum, Stream& stream) const;

 private:
  /// Cycles whose spans are whole multiples of one unit.
  struct Lattice {
    double unit;
    std::vector<std::size_t> cycles;
    std::vector<std::uint64_t> multiples;

    bool admit(std::size_t cycle, double span);
    /// The units after which all are in step again; approximate if that is past 2^53.
    [[nodiscard]] double period() const;
  };

  std::vector<Cycle> cycles_;
  std::vector<Lattice> lattices_;
  bool matter_ = false;
};

}  // namespace relsim
