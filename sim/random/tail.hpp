#pragma once

#include <optional>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim {

/// The rare values at one end of a law, cut into strata that are each a few times rarer than the
/// one before. A draw that falls there can be forced, and is then known to the importance function.
class Tail {
 public:
  /// The longest times, which are at most one in 32. Nothing if no time is that rare.
  static std::optional<Tail> upper(const Law& law);
  /// The early failures of a life: those that come far sooner than the mean rate of failure up to
  /// `span` would have them. Nothing if there are none.
  static std::optional<Tail> lower(const Law& law, double span);

  [[nodiscard]] bool is_upper() const { return is_upper_; }
  /// The tail holds the values above this, or else those up to it.
  [[nodiscard]] double edge() const { return edges_.front(); }
  [[nodiscard]] bool holds(double value) const { return (value > edge()) == is_upper_; }
  /// The probability of each stratum, the commonest first.
  [[nodiscard]] const std::vector<double>& chances() const { return chances_; }
  /// How often each should be forced. They add up to 1.
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }
  /// Draws from a stratum by inversion.
  [[nodiscard]] double value_in(std::size_t stratum, double uniform) const;

 private:
  Tail(const Law& law, bool is_upper, double edge);
  void share_out();
  [[nodiscard]] double mass_beyond(double value) const;

  const Law* law_;
  bool is_upper_;
  std::vector<double> edges_;   ///< Where each stratum begins and, at the end, where the last ends.
  std::vector<double> masses_;  ///< The probability beyond each edge.
  std::vector<double> chances_;
  std::vector<double> shares_;
};

/// Whether the law can give times far longer than its usual ones suggest.
bool has_long_tail(const Law& law);

/// A range of a law's values, from half of `most` up to it.
struct ValueBand {
  double most;
  double middle;  ///< A typical value.
  double chance;
};

/// Bands that double from about the mean upward, for as long as they could matter to any moment up
/// to the third. The first also holds all shorter values.
std::vector<ValueBand> value_bands(const Law& law);

}  // namespace relsim
