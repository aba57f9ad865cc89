#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "models/queue/simulate/items/item_state.hpp"
#include "models/queue/simulate/rare/effective_bandwidth.hpp"
#include "models/queue/simulate/rare/tilt.hpp"
#include "sim/random/variates.hpp"

namespace relsim::queue {

/// The draws from one law, as it is and tilted.
class TiltedVariates {
 public:
  /// The law must outlive this.
  TiltedVariates(const Law& law, double slope)
      : tilt_(std::make_unique<const Tilt>(law, slope)),
        own_(law),
        tilted_(tilt_->tilted()),
        is_plain_(slope == 0 || law.constant_value()) {}

  void restart(StreamAddress address) {
    own_.restart(address / 0);
    tilted_.restart(address / 1);
  }
  [[nodiscard]] const Tilt& tilt() const { return *tilt_; }
  /// Whether the tilt leaves the law as it is.
  [[nodiscard]] bool is_plain() const { return is_plain_; }
  Variates& variates(bool is_tilted) { return is_tilted ? tilted_ : own_; }

 private:
  std::unique_ptr<const Tilt> tilt_;
  Variates own_, tilted_;
  bool is_plain_;
};

/// Independent open sources, with or without phases, whose laws can be tilted for a while. It keeps
/// the likelihood ratio of all that has been drawn through it meanwhile.
class TiltedSources {
 public:
  /// The spec must outlive this.
  TiltedSources(const Spec& spec, const QueueGrowth& growth, double rounding, double resolution);

  void start(StreamAddress address);

  [[nodiscard]] double next_time() const { return state_.calendar.next_time(); }
  [[nodiscard]] bool is_arrival_next() const {
    const Sender& sender = state_.senders[state_.calendar.next_slot()];
    return sender.gap.timer.end <= sender.phase.timer.end + rounding_;
  }
  void change_phase();
  /// Handles the arrival that is next, and returns its source's place in the `QueueGrowth`.
  std::size_t arrive() {
    const std::size_t slot = state_.calendar.next_slot();
    Sender& sender = state_.senders[slot];
    state_.now = next_time();
    begin(sender.gap, *phase_of(sender).gaps);
    state_.calendar.set(slot, std::min(sender.gap.timer.end, sender.phase.timer.end));
    return sender.source;
  }
  /// Makes the time of the next event the clock's zero, and returns that time.
  double rebase();

  double draw(TiltedVariates& variates) {
    const double value = variates.variates(is_tilted_).next();
    if (is_tilted_) log_ratio_ += variates.tilt().log_likelihood(value);
    return value;
  }

  /// Sets the state aside just before an arrival, and goes on under the tilted laws.
  void branch_off();
  /// Goes on under the true laws, and returns the likelihood ratio of the path since `branch_off`.
  double end_tilt();
  void return_to_branch();
  [[nodiscard]] bool is_tilted() const { return is_tilted_; }
  [[nodiscard]] std::size_t size() const { return state_.senders.size(); }

 private:
  struct PhaseDraws {
    std::optional<TiltedVariates> lasts, gaps;
  };
  struct Pending {
    Timer timer;
    bool is_tilted = false;  ///< The ratio holds that of its whole length.
  };
  struct Sender {
    Pending gap, phase;
    std::uint32_t source = 0;
    std::uint32_t step = 0;
  };
  struct State {
    Calendar calendar;
    std::vector<Sender> senders;
    double now = 0;
  };

  PhaseDraws& phase_of(const Sender& sender) { return draws_[sender.source][sender.step]; }
  void begin(Pending& pending, TiltedVariates& variates) {
    const double length = draw(variates);
    pending = {{state_.now + length, length}, is_tilted_ && !variates.is_plain()};
  }
  void begin_phase(Sender& sender);
  [[nodiscard]] double age_of(const Pending& pending) const {
    return std::max(0.0, pending.timer.length - (pending.timer.end - state_.now));
  }
  void switch_law(Pending& pending, std::optional<TiltedVariates>& variates);
  void set_all_timers();

  std::vector<std::vector<PhaseDraws>> draws_;  ///< By source and phase.
  State state_;
  State branch_;
  Stream stream_;
  double rounding_, resolution_;
  double log_ratio_ = 0;
  bool is_tilted_ = false;
};

}  // namespace relsim::queue
