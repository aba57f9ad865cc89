#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "sim/run/execution_context.hpp"

namespace relsim::cli {

/// Tells how the running scenario is getting on: as a bar on a terminal, and elsewhere as a line
/// now and then. Times are in seconds on any one clock.
class Progress {
 public:
  struct Subject {
    std::string file;
    std::string position;  ///< This is its place in the batch, such as "[3/12] ", or nothing.
    std::size_t points = 1;
    std::optional<double> precision;  ///< This is the precision asked for.
    double end = 0;                   ///< Its turn ends at this time.
    std::optional<double> end_of_all;
  };
  using Write = std::function<void(const std::string& text)>;

  /// `columns` gives the width of the terminal; it is empty for a log.
  Progress(ExecutionContext& context, Write write, std::function<std::size_t()> columns,
           double now);
  /// Writes to standard error.
  explicit Progress(ExecutionContext& context);

  void begin(Subject subject, double now);
  /// Wipes the bar, so that other text can be printed until the next `begin`.
  void end();
  /// Writes if it is time to. Another thread may call it.
  void tick(double now);

 private:
  struct Measurement {
    std::optional<double> precision;
    std::size_t points = 0;
    double share = 0;
    double time = 0;
  };

  [[nodiscard]] Measurement measure(double now) const;
  std::optional<double> seconds_needed(const Measurement& measurement);
  [[nodiscard]] std::string state_text(const Measurement& measurement,
                                       std::optional<double> needed) const;
  [[nodiscard]] std::string bar_text(double share, const std::string& state) const;

  ExecutionContext* context_;
  Write write_;
  std::function<std::size_t()> columns_;

  std::mutex mutex_;
  std::optional<Subject> subject_;
  double began_ = 0;
  std::optional<Measurement> baseline_;
  double latest_share_ = 0;
  double next_measurement_ = 0;
  double next_line_;
  double gap_;
  bool shows_bar_ = false;
};

}  // namespace relsim::cli
