#include "sim/exact/transient.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"
#include "sim/exact/transient/squaring.hpp"
#include "sim/exact/transient/tick_series.hpp"

namespace relsim {
namespace {

// Work is counted in steps of about a nanosecond.
constexpr double max_work = 2e10;
/// What is spent on the mere hope that a chain settles.
constexpr double max_work_on_trial = 5e9;
constexpr double max_recorded_means = 1e7;

}  // namespace

class Transient::Methods {
 public:
  Methods(Chain chain, Distribution initial, std::vector<Weights> observed,
          const Deadline& deadline)
      : chain_(std::move(chain)),
        jumps_(chain_),
        initial_(std::move(initial)),
        observed_(std::move(observed)),
        series_(chain_, jumps_, initial_, observed_, deadline),
        squaring_(jumps_, initial_, observed_, deadline) {}

  Means means(double t) {
    if (observed_.empty()) return {};
    if (!std::isfinite(t)) throw NoExact("the time is beyond 1e308");
    const FlushToZero flush;
    const bool small = chain_.size() <= Squaring::max_states;
    const double squaring_work = 2 * std::pow(chain_.size(), 3);
    const double needed = series_.ticks_for(t);
    if (needed <= ticks_within(small ? squaring_work : max_work)) {
      series_.settles_within(needed / 2);
      return series_.means(t);
    }
    const double trial = ticks_within(small ? squaring_work / 4 : max_work_on_trial);
    if (series_.settles_within(trial)) return series_.means(t);
    if (small) return squaring_.means(t);
    throw NoExact(fmt::format(
        "the Markov chain of {} states mixes fast and slow rates: time {:g} is {:.2g} of its "
        "fastest steps away, and it has not settled after {:.0f}",
        chain_.size(), t, needed, trial));
  }

 private:
  [[nodiscard]] double ticks_within(double work) const {
    return std::min(work / (jumps_.work() + 100),
                    max_recorded_means / static_cast<double>(observed_.size() + 1));
  }

  Chain chain_;
  JumpChain jumps_;
  Distribution initial_;
  std::vector<Weights> observed_;
  TickSeries series_;
  Squaring squaring_;
};

Transient::Transient(const Chain& chain, const Distribution& initial,
                     const std::vector<Weights>& observed, const Deadline& deadline)
    : methods_(std::make_unique<Methods>(chain, initial, observed, deadline)) {}
Transient::Transient(Transient&&) noexcept = default;
Transient& Transient::operator=(Transient&&) noexcept = default;
Transient::~Transient() = default;

std::vector<double> Transient::at(double t) { return methods_->means(t).at; }
std::vector<double> Transient::integral(double t) { return methods_->means(t).integral; }

}  // namespace relsim
