#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/report/outcome.hpp"
#include "cli/report/table.hpp"
#include "sim/study/evaluate.hpp"

namespace relsim::cli {

/// Names a measure: "availability", or "reliability(500)" for a point of a curve.
std::string label_of(const MeasureResult& measure);

/// With only one side there is no comparison, but a reader must still see what the estimate is
/// worth.
bool shows_verdict(Outcome outcome, Sides sides);
/// The estimate must have a doubt.
std::string doubt_text(const Estimate& estimate);
Cell claim_cell(const std::optional<ClaimResult>& claim);

/// The lines under a table. Measures with the same remark share a line.
class Remarks {
 public:
  /// All that there is to say of a measure. `where` tells the point of a sweep: " at m = 3".
  void add(const MeasureResult& measure, Sides sides, const std::string& where = "");
  void add(const std::string& label, const std::string& text, Tone tone);

  [[nodiscard]] std::vector<Cell> lines() const;
  [[nodiscard]] std::string text(bool colour) const;

 private:
  struct Remark {
    std::string text;
    Tone tone = Tone::plain;
    std::vector<std::string> labels;
  };
  std::vector<Remark> remarks_;
  std::map<std::string, std::size_t> indices_;
};

}  // namespace relsim::cli
