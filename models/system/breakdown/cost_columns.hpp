#pragma once

#include "models/system/breakdown/survey.hpp"

namespace relsim::system {

/// The columns that divide a system's costs by kind and by who bears them.
class CostColumns {
 public:
  CostColumns(const BreakdownSurvey& survey, ExperimentBuilder& builder);

  [[nodiscard]] bool empty() const { return kinds_.empty(); }
  [[nodiscard]] bool is_enough(const ShortRun& run) const;
  /// Where outages are rare, the run has met too few to know what they cost.
  void add_rankings(BreakdownSurvey& survey, const ShortRun& run, bool has_rare_outages) const;

 private:
  std::vector<Portion> kinds_, owners_;
  ShortRun::Sum time_;
};

}  // namespace relsim::system
