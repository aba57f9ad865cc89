#pragma once

#include <string>

#include "cli/report/display_unit.hpp"
#include "sim/study/breakdown.hpp"
#include "sim/study/queue_figures.hpp"

/// The wording of illustrations, which the page and the terminal share.
namespace relsim::cli {

/// Writes "35.1 ± 1.2 h", "about 35 h" if it is rough, or "35.12 h" if it is exact.
std::string amount_text(const Amount& amount, const DisplayUnit& unit = {});
/// Writes "62% ± 2", "about 3%" or "62.1%".
std::string share_text(const Amount& share);

class BreakdownWords {
 public:
  /// The breakdown must outlive this.
  BreakdownWords(const Breakdown& breakdown, std::string time_unit)
      : breakdown_(&breakdown), time_unit_(std::move(time_unit)) {}

  [[nodiscard]] std::string title(const Ranking& ranking) const;
  /// Writes "a year" or "in 20 y".
  [[nodiscard]] std::string period() const;
  [[nodiscard]] DisplayUnit unit(const Ranking& ranking) const;
  /// Writes the total without its period, as in "35.1 ± 1.2 h".
  [[nodiscard]] std::string total(const Ranking& ranking) const;
  /// Says what the total is, as in "down a year".
  [[nodiscard]] std::string meaning(const Ranking& ranking) const;
  /// Returns the part of the total that a share is, or nothing where that has no meaning.
  [[nodiscard]] std::string part_of_total(const Ranking& ranking, const Amount& share) const;
  /// Says how the shares were found.
  [[nodiscard]] std::string method() const;

 private:
  /// Gives the mean of a year where the period is several.
  [[nodiscard]] std::string yearly(const Ranking& ranking) const;

  const Breakdown* breakdown_;
  std::string time_unit_;
};

std::string load_text(const StationLoad& station);
/// Returns "bottleneck", "overloaded" or nothing.
std::string standing_of(const StationLoad& station);
/// Names a delay, as in "Wait at desk".
std::string title_of_delay(const Tabulation& delay);

}  // namespace relsim::cli
