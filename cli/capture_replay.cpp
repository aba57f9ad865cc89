#include "cli/capture_replay.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace relsim::cli {

class CaptureReplay::Link {
 public:
  explicit Link(const CaptureReplay& replay) : replay_(replay) {}

  /// The bytes that are held when the packet of this row comes.
  double held_at(std::size_t row) {
    constexpr double rounding = 1e-14;
    now_ = replay_.times_[row] - replay_.times_.front();
    for (; !held_.empty() && held_.front().leaves <= now_ * (1 + rounding); held_.pop_front()) {
      bytes_ -= held_.front().bytes;
    }
    if (held_.empty()) restart();
    return bytes_;
  }
  void admit(double bytes) {
    sent_ += bytes;
    bytes_ += bytes;
    held_.push_back({start_ + sent_ / replay_.bandwidth_, bytes});
  }
  void restart() {
    held_.clear();
    start_ = now_;
    bytes_ = sent_ = 0;
  }

 private:
  struct Packet {
    double leaves, bytes;
  };

  const CaptureReplay& replay_;
  std::deque<Packet> held_;
  double now_ = 0;
  double bytes_ = 0;
  // Times are counted from the start of the busy period, so that rounding does not pile up.
  double start_ = 0;
  double sent_ = 0;
};

CaptureReplay::CaptureReplay(const std::vector<double>& times, const std::vector<double>& sizes,
                             double bandwidth)
    : times_(times), sizes_(sizes), bandwidth_(bandwidth) {
  Link link(*this);
  for (std::size_t row = 0; row < times.size(); ++row) {
    const double held = link.held_at(row);
    if (held == 0) periods_.push_back({row, row, 0});
    periods_.back().end = row + 1;
    periods_.back().peak = std::max(periods_.back().peak, held + sizes[row]);
    link.admit(sizes[row]);
  }
  std::sort(periods_.begin(), periods_.end(),
            [](const BusyPeriod& a, const BusyPeriod& b) { return a.peak > b.peak; });
}

double CaptureReplay::lossless() const { return std::ceil(periods_.front().peak); }

std::optional<double> CaptureReplay::fails_below(double memory, double allowed, bool of_bytes,
                                                 double& work) const {
  Link link(*this);
  double lost = 0;
  double least_needed = HUGE_VAL;
  for (const BusyPeriod& period : periods_) {
    if (period.peak <= memory) break;
    link.restart();
    for (std::size_t row = period.first; row < period.end; ++row, ++work) {
      const double needed = link.held_at(row) + sizes_[row];
      if (needed <= memory) {
        link.admit(sizes_[row]);
        continue;
      }
      least_needed = std::min(least_needed, needed);
      lost += of_bytes ? sizes_[row] : 1;
      if (lost > allowed) return std::ceil(least_needed);
    }
  }
  return std::nullopt;
}

// More memory can lose more, by admitting a packet that keeps out several. So halving only finds a
// memory that will do, and all below it must then be tried.
CaptureReplay::Memory CaptureReplay::least_for(double share, bool of_bytes) const {
  constexpr double max_rows_played = 3e8;
  const double whole = of_bytes ? std::accumulate(sizes_.begin(), sizes_.end(), 0.0)
                                : static_cast<double>(sizes_.size());
  const double allowed = share * whole * (1 + 1e-12);
  double work = 0;
  double fails = 0;
  double suffices = lossless();
  while (suffices - fails > 1 && suffices < 1e15) {
    const double middle = std::floor((fails + suffices) / 2);
    (fails_below(middle, allowed, of_bytes, work) ? fails : suffices) = middle;
  }
  work = 0;
  for (double memory = 1; work < max_rows_played;) {
    const std::optional<double> next = fails_below(memory, allowed, of_bytes, work);
    if (!next) return {memory, true};
    memory = *next;
  }
  return {suffices, false};
}

}  // namespace relsim::cli
