#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace relsim::cli {

/// Plays a capture once into a link, first come first served. A packet keeps its bytes until it is
/// sent.
class CaptureReplay {
 public:
  struct Memory {
    double bytes = 0;
    bool is_least = false;  ///< If not, a byte less fails, and not all below that were tried.
  };

  /// The times and sizes must outlive this.
  CaptureReplay(const std::vector<double>& times, const std::vector<double>& sizes,
                double bandwidth);

  /// The least whole number of bytes that loses nothing.
  [[nodiscard]] double lossless() const;
  /// The least that loses at most this share of the packets, or of their bytes.
  [[nodiscard]] Memory least_for(double share, bool of_bytes) const;

 private:
  /// Rows between two moments at which a link with endless memory is empty. Any other is then too.
  struct BusyPeriod {
    std::size_t first, end;
    double peak;
  };
  class Link;

  /// Returns nothing if the memory loses no more than `allowed`. Otherwise all memories fail from
  /// this one to just below the one returned. It adds the rows that it plays to `work`.
  std::optional<double> fails_below(double memory, double allowed, bool of_bytes,
                                    double& work) const;

  const std::vector<double>& times_;
  const std::vector<double>& sizes_;
  double bandwidth_;
  std::vector<BusyPeriod> periods_;  ///< The one with the highest peak is first.
};

}  // namespace relsim::cli
