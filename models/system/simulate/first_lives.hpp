#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "models/system/simulate/draws.hpp"
#include "models/system/simulate/layout.hpp"

namespace relsim::system {

/// The first life of each unit, drawn for a run of neighbouring replications at once. In a short
/// mission those are nearly all the draws, and one at a time they would cost ten times as much.
class FirstLives {
 public:
  /// A larger system fills its batches within one replication, or has events enough to hide them.
  static constexpr Index max_units = 256;

  /// The layout must outlive this.
  explicit FirstLives(const Layout& layout) : layout_(&layout) {}

  /// Chooses a replication. The draws are borrowed, and must be restarted before any other use.
  void select(StreamAddress series, std::uint64_t index, Draws& draws) {
    const Run run{series.word(0), index / run_length};
    if (run != run_) draw_run(series / ~std::uint64_t{0} / run.second, draws);
    run_ = run;
    selected_ = index % run_length;
  }

  /// By unit.
  [[nodiscard]] std::span<const double> lives() const {
    return std::span(lives_).subspan(selected_ * layout_->units, layout_->units);
  }
  [[nodiscard]] double shortest() const { return shortest_[selected_]; }

 private:
  static constexpr std::size_t run_length = 64;
  using Run = std::pair<std::uint64_t, std::uint64_t>;

  void draw_run(StreamAddress address, Draws& draws);

  const Layout* layout_;
  std::optional<Run> run_;
  std::size_t selected_ = 0;
  std::vector<double> lives_;
  std::array<double, run_length> shortest_{};
};

}  // namespace relsim::system
