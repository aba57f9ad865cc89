#pragma once

#include <array>
#include <string>

#include "cli/report/html/markup.hpp"
#include "cli/report/html/scenario_view.hpp"
#include "cli/report/outcome.hpp"
#include "cli/report/table.hpp"

namespace relsim::cli::html {

/// The class of the style sheet.
const char* class_of(Tone tone);

/// A word in its tone, with a sign that tells the tone without colour. Nothing for an empty cell.
Markup badge(const Cell& cell);

/// The box at the top of a page.
Markup banner(const Cell& headline, const Markup& below);

/// Whether its verdict is `differs` or its claim fails.
bool is_refuted(const MeasureResult& measure);

/// How often each outcome occurs in some scenarios.
class Verdicts {
 public:
  Verdicts() = default;
  explicit Verdicts(const ScenarioView& view);
  Verdicts& operator+=(const Verdicts& more);

  /// The outcomes of one tone: "5 estimates agree, 1 claim holds".
  [[nodiscard]] std::string phrase(Tone tone) const;
  /// The gravest things that there are to say, in a few words.
  [[nodiscard]] Cell headline() const;
  [[nodiscard]] Markup counts() const;

 private:
  void add(const MeasureResult& measure);
  void add(Outcome outcome) { ++counts_.at(static_cast<std::size_t>(outcome)); }
  [[nodiscard]] std::size_t count(Outcome outcome) const {
    return counts_.at(static_cast<std::size_t>(outcome));
  }

  std::array<std::size_t, static_cast<std::size_t>(Outcome::estimate_only) + 1> counts_{};
  std::size_t scenarios_ = 0;
};

}  // namespace relsim::cli::html
