#pragma once

#include <algorithm>
#include <vector>

namespace relsim {

/// Follows something that is up or down, and totals what its reliability measures need.
class UpDownWatch {
 public:
  struct Totals {
    double up_time = 0;
    double down_time = 0;
    double failures = 0;
    /// For each span: the time that it was down or had been up for less than the span. In the long
    /// run that equals the time at which it would not stay up for the span to come.
    std::vector<double> unready_time;
  };

  /// Returns the index of the span in `Totals::unready_time`.
  std::size_t add_span(double span) {
    spans_.push_back(span);
    totals_.unready_time.push_back(0);
    return spans_.size() - 1;
  }

  /// Sets the state at time 0. Being down then is a first failure, but is not counted in
  /// `failures`.
  void start(bool up) {
    up_ = up;
    has_failed_ = !up;
    counted_to_ = 0;
    up_for_ = 0;
    clear_totals();
  }

  void set(bool up, double now) {
    if (up == up_) return;
    count_to(now);
    up_ = up;
    up_for_ = 0;
    has_failed_ = true;
    totals_.failures += up ? 0 : 1;
  }

  /// Brings the totals up to `now`.
  void count_to(double now) {
    const double passed = now - counted_to_;
    counted_to_ = now;
    (up_ ? totals_.up_time : totals_.down_time) += passed;
    for (std::size_t i = 0; i < spans_.size(); ++i) {
      totals_.unready_time[i] += up_ ? std::clamp(spans_[i] - up_for_, 0.0, passed) : passed;
    }
    up_for_ += passed;
  }

  /// Makes `now` the new time zero.
  void rebase(double now) {
    count_to(now);
    counted_to_ = 0;
  }

  void clear_totals() {
    totals_.up_time = totals_.down_time = totals_.failures = 0;
    std::fill(totals_.unready_time.begin(), totals_.unready_time.end(), 0);
  }

  [[nodiscard]] bool is_up() const { return up_; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }
  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  std::vector<double> spans_;
  Totals totals_;
  bool up_ = true;
  bool has_failed_ = false;
  double counted_to_ = 0;
  double up_for_ = 0;
};

}  // namespace relsim
