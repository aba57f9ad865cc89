#pragma once

#include <string>
#include <vector>

namespace relsim::cli::html {

/// A scale with round ticks that covers some values.
class Axis {
 public:
  enum class Kind { linear, from_zero, whole, log };
  struct Tick {
    double value;
    std::string label;
  };

  /// Values that it cannot `show` are ignored. `snaps` widens it to end on ticks.
  Axis(Kind kind, const std::vector<double>& values, bool snaps);

  [[nodiscard]] bool shows(double value) const;
  /// From 0 at the low end to 1 at the high end; what lies beyond is put at the end.
  [[nodiscard]] double place(double value) const;
  [[nodiscard]] bool covers(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  [[nodiscard]] double position(double value) const;
  void tick_evenly(bool snaps);
  void tick_decades(bool snaps);

  Kind kind_;
  double low_ = 0, high_ = 1;  ///< On a log axis these are the exponents.
  std::vector<Tick> ticks_;
};

/// Whether the positive values lie more than this factor apart.
bool spans(const std::vector<double>& values, double factor);

}  // namespace relsim::cli::html
