#pragma once

#include <string>

#include "sim/study/explanation.hpp"

namespace relsim::cli {

struct ExplanationReport {
  std::string file;
  std::string title;
  std::string time_unit;
  Explanation explanation;
};

std::string explanation_text(const ExplanationReport& report, bool colour);
std::string explanation_json(const ExplanationReport& report);

}  // namespace relsim::cli
